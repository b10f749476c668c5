//! An immutable grammar of distinct productions, and its builder.

use std::hash::Hasher;
use std::sync::OnceLock;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxHasher;

use crate::groups::Groups;
use crate::occurrences::Occurrences;
use crate::{Nonterminal, Origin, ProductionId, Symbol, Terminal, Weight};

/// A context-free grammar: a start symbol, and distinct productions in the order they were added. A
/// nonterminal may have no production.
///
/// It is made by a [`GrammarBuilder`]. Methods may panic on a symbol or an id of another grammar.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) start: Nonterminal,
    origins: Vec<Origin>,
    terminal_count: usize,
    table: ProductionTable,
    pub(crate) by_head: Groups<ProductionId>,
    occurrences: OnceLock<Occurrences>,
    /// By production.
    pub(crate) weights: Option<Vec<Weight>>,
}

/// One production `head -> body`, borrowed from its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Production<'a> {
    /// Its index in the grammar.
    pub id: ProductionId,
    /// The left-hand side.
    pub head: Nonterminal,
    /// The right-hand side, which is empty for ε.
    pub body: &'a [Symbol],
}

impl<'a> Production<'a> {
    /// `B`, if this is a unit production `A -> B`.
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
    /// The start symbol.
    pub fn start(&self) -> Nonterminal {
        self.start
    }

    /// The number of nonterminals, including those without productions.
    pub fn nonterminal_count(&self) -> usize {
        self.origins.len()
    }

    /// The number of terminals, including those in no body.
    pub fn terminal_count(&self) -> usize {
        self.terminal_count
    }

    /// The number of productions.
    pub fn production_count(&self) -> usize {
        self.table.heads.len()
    }

    /// All nonterminals, sorted by index.
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminal_count()).map(Nonterminal::new)
    }

    /// All terminals, sorted by index.
    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        (0..self.terminal_count).map(Terminal::new)
    }

    /// Whether `nonterminal` came with the grammar, or why a rewrite made it.
    pub fn origin(&self, nonterminal: Nonterminal) -> Origin {
        self.origins[nonterminal.index()]
    }

    /// The terminals of `symbol`, if it is a nonterminal of [`Origin::Class`].
    #[inline]
    pub(crate) fn class_members(&self, symbol: Symbol) -> Option<impl Iterator<Item = Symbol>> {
        let class = symbol.nonterminal()?;
        let members = || self.alternatives(class).flat_map(|it| it.body).copied();
        (self.origin(class) == Origin::Class).then(members)
    }

    /// The production with this id.
    #[inline]
    pub fn production(&self, id: ProductionId) -> Production<'_> {
        self.table.get(id)
    }

    /// All productions, in the order they were added.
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

    /// Whether `head` has at least one production.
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

    /// The grammar's size: the number of nonterminals that have productions, plus the lengths of
    /// all bodies.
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

/// For the [`Reviser`](crate::incremental::Reviser).
impl Grammar {
    pub(crate) fn swap_contents(&mut self, builder: &mut GrammarBuilder) {
        std::mem::swap(&mut self.origins, &mut builder.origins);
        std::mem::swap(&mut self.terminal_count, &mut builder.terminal_count);
        std::mem::swap(&mut self.table, &mut builder.table);
    }

    /// Calls `edit` on each list in which the production belongs, with how many times it does.
    pub(crate) fn edit_lists_of(
        &mut self,
        id: ProductionId,
        edit: impl Fn(&mut Vec<ProductionId>, usize),
    ) {
        let production = self.production(id);
        let (head, mut used) = (production.head, Vec::from_iter(production.nonterminals()));
        edit(self.by_head.edit(head.index()), 1);
        used.sort_unstable();
        for same in used.chunk_by(|one, next| one == next) {
            edit(
                self.occurrences_mut().by_used.edit(same[0].index()),
                same.len(),
            );
        }
    }

    pub(crate) fn refresh_occurrences(&mut self, head: Nonterminal) {
        let alternatives = self.alternatives(head);
        let used = alternatives.flat_map(|it| it.nonterminals().map(move |used| (used, it.id)));
        *self.occurrences_mut().by_head.edit(head.index()) = used.collect();
    }

    /// Makes a production that is in no list `void -> ε`, which `known` does not find.
    pub(crate) fn erase(
        &mut self,
        id: ProductionId,
        void: Nonterminal,
        known: &mut HashTable<ProductionId>,
    ) {
        if let Ok(entry) = known.find_entry(hash_of(self.table.key(id)), |&it| it == id) {
            entry.remove();
        }
        self.table.heads[id.index()] = void;
        self.table.bounds[id.index()] = (0, 0);
    }

    fn occurrences_mut(&mut self) -> &mut Occurrences {
        (self.occurrences.get_mut()).expect("the first facts of a revised grammar index its uses")
    }
}

/// The same symbols, start, productions and weights, in the same order.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start
            && self.terminal_count == other.terminal_count
            && self.origins == other.origins
            && self.table == other.table
            && self.weights == other.weights
    }
}

impl Eq for Grammar {}

/// Collects symbols and productions for a [`Grammar`]. The [crate's example](crate) uses one.
#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    origins: Vec<Origin>,
    terminal_count: usize,
    table: ProductionTable,
    pub(crate) known: HashTable<ProductionId>,
}

impl GrammarBuilder {
    /// An empty builder with room for this many productions.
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

    /// Adds a nonterminal with the next free index.
    pub fn new_nonterminal(&mut self, origin: Origin) -> Nonterminal {
        self.origins.push(origin);
        Nonterminal::new(self.origins.len() - 1)
    }

    /// Adds a terminal with the next free index.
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

    /// The number of distinct productions so far.
    pub fn production_count(&self) -> usize {
        self.table.heads.len()
    }

    /// The total length of all bodies so far.
    pub fn body_symbol_count(&self) -> usize {
        self.table.symbols.len()
    }

    /// The grammar of these productions, with `start` as its start symbol.
    pub fn finish(self, start: Nonterminal) -> Grammar {
        let heads = self.table.heads.iter().enumerate();
        let pairs = heads.map(|(id, head)| (head.index(), ProductionId::new(id)));
        Grammar {
            start,
            by_head: Groups::new(self.origins.len(), pairs),
            occurrences: OnceLock::new(),
            weights: None,
            origins: self.origins,
            terminal_count: self.terminal_count,
            table: self.table,
        }
    }
}

/// Hashes each symbol as a single number, which is faster than the derived `Hash`.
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
