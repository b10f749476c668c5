//! An immutable grammar of distinct productions, and its builder.

use std::hash::Hasher;
use std::sync::OnceLock;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxHasher;

use crate::groups::Groups;
use crate::occurrences::Occurrences;
use crate::{Nonterminal, Origin, ProductionId, Symbol, Terminal};

/// Distinct productions in the order they were added. A nonterminal may have none.
#[derive(Clone, Debug)]
pub struct Grammar {
    start: Nonterminal,
    origins: Vec<Origin>,
    terminal_count: usize,
    table: ProductionTable,
    by_head: Groups<ProductionId>,
    occurrences: OnceLock<Occurrences>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Production<'a> {
    pub id: ProductionId,
    pub head: Nonterminal,
    pub body: &'a [Symbol],
}

impl<'a> Production<'a> {
    /// The `B` of `A -> B`.
    #[inline]
    pub fn unit_target(self) -> Option<Nonterminal> {
        match self.body {
            [only] => only.nonterminal(),
            _ => None,
        }
    }

    /// The nonterminals of the body, with repeats.
    #[inline]
    pub fn nonterminals(self) -> impl Iterator<Item = Nonterminal> + Clone + 'a {
        self.body.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

impl Grammar {
    pub fn start(&self) -> Nonterminal {
        self.start
    }

    pub fn nonterminal_count(&self) -> usize {
        self.origins.len()
    }

    pub fn terminal_count(&self) -> usize {
        self.terminal_count
    }

    pub fn production_count(&self) -> usize {
        self.table.heads.len()
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminal_count()).map(Nonterminal::new)
    }

    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        (0..self.terminal_count).map(Terminal::new)
    }

    pub fn origin(&self, nonterminal: Nonterminal) -> Origin {
        self.origins[nonterminal.index()]
    }

    #[inline]
    pub fn production(&self, id: ProductionId) -> Production<'_> {
        self.table.get(id)
    }

    pub fn productions(&self) -> impl ExactSizeIterator<Item = Production<'_>> + Clone {
        self.table.iter()
    }

    /// The productions of one head, in order.
    pub fn alternatives(
        &self,
        head: Nonterminal,
    ) -> impl ExactSizeIterator<Item = Production<'_>> + DoubleEndedIterator + Clone {
        let ids = self.by_head.get(head.index());
        ids.iter().map(|&id| self.production(id))
    }

    pub fn has_rules(&self, head: Nonterminal) -> bool {
        !self.by_head.get(head.index()).is_empty()
    }

    /// The productions whose body holds `nonterminal`, once for each occurrence.
    #[inline]
    pub fn uses(&self, nonterminal: Nonterminal) -> &[ProductionId] {
        self.occurrences().by_used.get(nonterminal.index())
    }

    #[inline]
    pub(crate) fn occurrences(&self) -> &Occurrences {
        self.occurrences.get_or_init(|| {
            let ProductionTable {
                heads,
                bounds,
                symbols,
            } = &self.table;
            let ends = bounds.iter().map(|&(_, end)| end);
            Occurrences::of(self.nonterminal_count(), heads, ends, symbols)
        })
    }

    /// Each head once, plus all body symbols.
    pub fn size(&self) -> usize {
        let heads = self.nonterminals().filter(|&head| self.has_rules(head));
        heads.count() + self.table.symbols.len()
    }

    /// A builder with this grammar's symbols and no productions.
    pub fn empty_builder(&self) -> GrammarBuilder {
        GrammarBuilder {
            origins: self.origins.clone(),
            terminal_count: self.terminal_count,
            ..GrammarBuilder::with_capacity(self.production_count())
        }
    }
}

/// The same symbols, start and productions, in the same order.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start
            && self.terminal_count == other.terminal_count
            && self.origins == other.origins
            && self.table == other.table
    }
}

impl Eq for Grammar {}

#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    origins: Vec<Origin>,
    terminal_count: usize,
    table: ProductionTable,
    known: HashTable<ProductionId>,
}

impl GrammarBuilder {
    pub fn with_capacity(productions: usize) -> Self {
        Self {
            table: ProductionTable {
                heads: Vec::with_capacity(productions),
                bounds: Vec::with_capacity(productions),
                symbols: Vec::with_capacity(productions * 2),
            },
            known: HashTable::with_capacity(productions),
            ..Self::default()
        }
    }

    pub fn new_nonterminal(&mut self, origin: Origin) -> Nonterminal {
        self.origins.push(origin);
        Nonterminal::new(self.origins.len() - 1)
    }

    pub fn new_terminal(&mut self) -> Terminal {
        self.terminal_count += 1;
        Terminal::new(self.terminal_count - 1)
    }

    /// Adds the production unless it is there already; either way, gives its id.
    #[inline]
    pub fn add(&mut self, head: Nonterminal, body: &[Symbol]) -> ProductionId {
        let table = &mut self.table;
        let entry = self.known.entry(
            hash_of((head, body)),
            |&id| table.key(id) == (head, body),
            |&id| hash_of(table.key(id)),
        );
        match entry {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => *slot.insert(table.push(head, body)).get(),
        }
    }

    pub fn production_count(&self) -> usize {
        self.table.heads.len()
    }

    /// The symbols in all bodies so far.
    pub fn body_symbol_count(&self) -> usize {
        self.table.symbols.len()
    }

    pub fn finish(self, start: Nonterminal) -> Grammar {
        let heads = self.table.heads.iter().enumerate();
        let pairs = heads.map(|(id, head)| (head.index(), ProductionId::new(id)));
        Grammar {
            start,
            by_head: Groups::new(self.origins.len(), pairs),
            occurrences: OnceLock::new(),
            origins: self.origins,
            terminal_count: self.terminal_count,
            table: self.table,
        }
    }
}

/// One step a symbol, and no branch on its kind.
#[inline]
fn hash_of((head, body): (Nonterminal, &[Symbol])) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write_usize(head.index());
    for symbol in body {
        hasher.write_usize(match symbol {
            Symbol::Nonterminal(nonterminal) => 2 * nonterminal.index(),
            Symbol::Terminal(terminal) => 2 * terminal.index() + 1,
        });
    }
    hasher.finish()
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct ProductionTable {
    heads: Vec<Nonterminal>,
    bounds: Vec<(u32, u32)>,
    symbols: Vec<Symbol>,
}

impl ProductionTable {
    #[inline]
    fn key(&self, id: ProductionId) -> (Nonterminal, &[Symbol]) {
        let (start, end) = self.bounds[id.index()];
        let body = &self.symbols[start as usize..end as usize];
        (self.heads[id.index()], body)
    }

    #[inline]
    fn get(&self, id: ProductionId) -> Production<'_> {
        let (head, body) = self.key(id);
        Production { id, head, body }
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = Production<'_>> + Clone {
        (0..self.heads.len()).map(|id| self.get(ProductionId::new(id)))
    }

    #[inline]
    fn push(&mut self, head: Nonterminal, body: &[Symbol]) -> ProductionId {
        let start = self.symbols.len() as u32;
        self.symbols.extend_from_slice(body);
        self.bounds.push((start, self.symbols.len() as u32));
        self.heads.push(head);
        ProductionId::new(self.heads.len() - 1)
    }
}
