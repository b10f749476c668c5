//! Builds the grammar over letters, and its variants.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use grammar_analysis::{Grammar, GrammarBuilder, Nonterminal, Origin, Symbol, Terminal};
use grammar_syntax::characters::CharSet;
use rustc_hash::FxHashMap;

use super::definition::Definition;
use super::letters::Letters;
use super::pattern::Piece;
use crate::document::{Analysis, Snapshot};

pub struct Expansion {
    pub(super) letters: Arc<Letters>,
    pub(super) analysis: Arc<Analysis>,
    /// By written terminal.
    pub(super) definitions: Arc<[Definition]>,
    /// By written terminal: the symbols in its place.
    pub(super) bodies: Vec<Vec<Symbol>>,
    /// No two of those begin alike, so productions that are written differently stay different.
    pub(super) by_first: FxHashMap<Symbol, Terminal>,
    /// For each added nonterminal, the written terminal that it was made for.
    pub(super) owners: Vec<Terminal>,
    /// Each opaque terminal with its nonterminal. Their productions come last.
    pub(super) opaque: Vec<(Terminal, Nonterminal)>,
    /// The written terminals that have characters without a letter.
    pub(super) sampled: Vec<Terminal>,
    /// A nonterminal without a rule, if there is a difference.
    dead_end: Option<Nonterminal>,
    for_parsing: OnceLock<Grammar>,
    without_opaque: OnceLock<Grammar>,
}

/// The latest expansion of one written grammar. An edit that keeps it keeps what was found out.
#[derive(Default)]
struct Latest(Mutex<Option<Arc<Analysis>>>);

impl Expansion {
    pub(super) fn of(snapshot: &Snapshot) -> Self {
        let [mut own] = Self::common([snapshot]);
        let latest = &snapshot.analysis.memo.get::<Latest>().0;
        let mut latest = latest.lock().unwrap_or_else(PoisonError::into_inner);
        match &*latest {
            Some(same) if same.grammar == own.analysis.grammar && own.opaque.is_empty() => {
                own.analysis = same.clone();
            }
            _ => *latest = own.opaque.is_empty().then(|| own.analysis.clone()),
        }
        own
    }

    /// The files over the same letters. If the words of one are text, those of all are.
    pub fn common<const N: usize>(snapshots: [&Snapshot; N]) -> [Self; N] {
        let is_text = snapshots.iter().any(|it| it.tree.dialect().words_are_text);
        let mut files = snapshots.map(|it| (it, Definition::all(it, is_text)));
        let letters = Arc::new(Letters::of(&mut files, is_text));
        files.map(|(it, definitions)| Self::build(it, definitions.into(), letters.clone()))
    }

    pub(super) fn listed(&self, snapshot: &Snapshot) -> Self {
        let letters = self.letters.listed(self.analysis.grammar.size());
        Self::build(snapshot, self.definitions.clone(), letters.into())
    }

    fn build(snapshot: &Snapshot, definitions: Arc<[Definition]>, letters: Arc<Letters>) -> Self {
        let written = snapshot.grammar();
        let mut speller = Speller {
            letters: &letters,
            builder: GrammarBuilder::with_capacity(written.production_count()),
            productions: Vec::new(),
            classes: FxHashMap::default(),
            by_first: FxHashMap::default(),
            owners: Vec::new(),
            opaque: Vec::new(),
            sampled: Vec::new(),
        };
        for _ in written.nonterminals() {
            speller.builder.new_nonterminal(Origin::Given);
        }
        for _ in 0..letters.count() {
            speller.builder.new_terminal();
        }
        let terminals = written.terminals().zip(&*definitions);
        let bodies = Vec::from_iter(terminals.map(|(it, definition)| speller.body(it, definition)));
        let Speller {
            mut builder,
            productions,
            by_first,
            mut owners,
            opaque,
            sampled,
            ..
        } = speller;
        let difference = written
            .terminals()
            .find(|&it| snapshot.model.is_difference(it.into()));
        let dead_end = difference.map(|owner| {
            owners.push(owner);
            builder.new_nonterminal(Origin::Given)
        });
        for production in written.productions() {
            builder.add(
                production.head,
                &spell_body(snapshot, &bodies, production.body, dead_end),
            );
        }
        for (head, body) in &productions {
            builder.add(*head, body);
        }
        for &(_, head, letter) in &opaque {
            builder.add(head, &[letter.into()]);
        }
        Self {
            analysis: Arc::new(Analysis::of(builder.finish(written.start()))),
            opaque: Vec::from_iter(opaque.iter().map(|it| (it.0, it.1))),
            letters,
            definitions,
            bodies,
            by_first,
            owners,
            sampled,
            dead_end,
            for_parsing: OnceLock::new(),
            without_opaque: OnceLock::new(),
        }
    }

    /// `H -> x H | ε` becomes `H -> H x | ε`, which Earley's algorithm reads in linear time.
    ///
    /// Leo's optimisation would not do: it needs each repetition to start in one way, and where
    /// white space can belong to either of two items, it starts in several.
    pub(super) fn for_parsing(&self, snapshot: &Snapshot) -> &Grammar {
        self.for_parsing.get_or_init(|| {
            let grammar = &self.analysis.grammar;
            let is_star = |head: Nonterminal| {
                let mut lasts = grammar.alternatives(head).map(|it| it.body.last());
                snapshot.model.is_helper(head)
                    && lasts.all(|it| it.is_none_or(|&it| it == head.into()))
            };
            let stars = Vec::from_iter(grammar.nonterminals().map(is_star));
            let mut builder = grammar.empty_builder();
            for production in grammar.productions() {
                let mut body = production.body.to_vec();
                if stars[production.head.index()] && !body.is_empty() {
                    body.rotate_right(1);
                }
                builder.add(production.head, &body);
            }
            builder.finish(grammar.start())
        })
    }

    /// The grammar in which the opaque terminals match nothing, if it has any.
    pub(super) fn without_opaque(&self) -> Option<&Grammar> {
        let build = || self.modelled_part().finish(self.analysis.grammar.start());
        (!self.opaque.is_empty()).then(|| self.without_opaque.get_or_init(build))
    }

    /// The grammar in which the opaque terminals match everything.
    pub fn with_any_opaque(&self) -> Grammar {
        let (grammar, mut builder) = (&self.analysis.grammar, self.modelled_part());
        let any = builder.new_nonterminal(Origin::Given);
        builder.add(any, &[]);
        for letter in grammar.terminals() {
            builder.add(any, &[any.into(), letter.into()]);
        }
        for &(_, head) in &self.opaque {
            builder.add(head, &[any.into()]);
        }
        builder.finish(grammar.start())
    }

    /// The grammar with a new nonterminal wherever `terminal` is written.
    pub(super) fn with_marker(
        &self,
        snapshot: &Snapshot,
        terminal: Terminal,
    ) -> (Grammar, Nonterminal) {
        let (written, grammar) = (snapshot.grammar(), &self.analysis.grammar);
        let (mut builder, mut bodies) = (grammar.empty_builder(), self.bodies.clone());
        let marker = builder.new_nonterminal(Origin::Given);
        let own = std::mem::replace(&mut bodies[terminal.index()], vec![marker.into()]);
        builder.add(marker, &own);
        for production in written.productions() {
            builder.add(
                production.head,
                &spell_body(snapshot, &bodies, production.body, self.dead_end),
            );
        }
        for production in grammar.productions().skip(written.production_count()) {
            builder.add(production.head, production.body);
        }
        (builder.finish(grammar.start()), marker)
    }

    /// The written terminals in an alphabet where two are the same if they mean the same.
    pub fn shared_terminals(pair: &[Self; 2]) -> [Vec<Terminal>; 2] {
        let mut numbers = FxHashMap::default();
        pair.each_ref().map(|expansion| {
            let mut seen = FxHashMap::<_, usize>::default();
            let number = |definition| {
                let repeats = seen
                    .entry(definition)
                    .and_modify(|it| *it += 1)
                    .or_default();
                let fresh = Terminal::new(numbers.len());
                *numbers.entry((definition, *repeats)).or_insert(fresh)
            };
            expansion.definitions.iter().map(number).collect()
        })
    }

    fn modelled_part(&self) -> GrammarBuilder {
        let grammar = &self.analysis.grammar;
        let (mut builder, count) = (grammar.empty_builder(), grammar.production_count());
        for production in grammar.productions().take(count - self.opaque.len()) {
            builder.add(production.head, production.body);
        }
        builder
    }
}

/// A body that only mentions an operand of a difference keeps its number, but derives no word.
fn spell_body(
    snapshot: &Snapshot,
    bodies: &[Vec<Symbol>],
    body: &[Symbol],
    dead_end: Option<Nonterminal>,
) -> Vec<Symbol> {
    let mut spelled = spell(bodies, body);
    if let Some(dead_end) = dead_end.filter(|_| snapshot.model.is_mention(body)) {
        spelled[0] = dead_end.into();
    }
    spelled
}

pub(super) fn spell(bodies: &[Vec<Symbol>], symbols: &[Symbol]) -> Vec<Symbol> {
    let parts = symbols.iter().flat_map(|symbol| match symbol {
        Symbol::Terminal(terminal) => &bodies[terminal.index()][..],
        Symbol::Nonterminal(_) => std::slice::from_ref(symbol),
    });
    parts.copied().collect()
}

/// Spells out one terminal after another.
struct Speller<'a> {
    letters: &'a Letters,
    builder: GrammarBuilder,
    /// Held back, so that the written productions keep their numbers.
    productions: Vec<(Nonterminal, Vec<Symbol>)>,
    /// Each set's symbol, and whether that has all its characters.
    classes: FxHashMap<&'a CharSet, (Symbol, bool)>,
    by_first: FxHashMap<Symbol, Terminal>,
    owners: Vec<Terminal>,
    /// The written terminal, its nonterminal and its letter.
    opaque: Vec<(Terminal, Nonterminal, Terminal)>,
    sampled: Vec<Terminal>,
}

impl<'a> Speller<'a> {
    fn body(&mut self, owner: Terminal, definition: &'a Definition) -> Vec<Symbol> {
        let letter = |name, is_opaque| {
            let letter = self.letters.of_name(name, is_opaque);
            letter.expect("the letters come from the definitions")
        };
        let body = match definition {
            Definition::Token(name) => vec![letter(name, false).into()],
            Definition::Opaque(name) => {
                let letter = letter(name, true);
                let head = self.nonterminal(owner, Origin::Class);
                self.opaque.push((owner, head, letter));
                vec![head.into()]
            }
            Definition::Characters(rules) => {
                let helpers = rules.helpers.iter();
                let heads = Vec::from_iter(helpers.map(|_| self.nonterminal(owner, Origin::Given)));
                for (&head, alternatives) in heads.iter().zip(&rules.helpers) {
                    for pieces in alternatives {
                        let body = self.symbols(owner, pieces, &heads);
                        self.productions.push((head, body));
                    }
                }
                let mut body = self.symbols(owner, &rules.body, &heads);
                match rules.body.first() {
                    Some(Piece::Set(set)) if self.by_first.contains_key(&body[0]) => {
                        body[0] = self.class(owner, self.letters.members(set));
                    }
                    Some(_) => {}
                    None => {
                        let head = self.nonterminal(owner, Origin::Given);
                        self.productions.push((head, Vec::new()));
                        body.push(head.into());
                    }
                }
                body
            }
        };
        self.by_first.insert(body[0], owner);
        body
    }

    fn symbols(
        &mut self,
        owner: Terminal,
        pieces: &'a [Piece],
        helpers: &[Nonterminal],
    ) -> Vec<Symbol> {
        let symbol = |piece: &'a Piece| match piece {
            Piece::Helper(index) => helpers[*index].into(),
            Piece::Set(set) => self.set(owner, set),
        };
        pieces.iter().map(symbol).collect()
    }

    fn set(&mut self, owner: Terminal, set: &'a CharSet) -> Symbol {
        if !self.classes.contains_key(set) {
            let members = self.letters.members(set);
            let is_whole = self.letters.union(members.iter().copied()) == *set;
            let symbol = match members[..] {
                [only] => only.into(),
                _ => self.class(owner, members),
            };
            self.classes.insert(set, (symbol, is_whole));
        }
        let (symbol, is_whole) = self.classes[set];
        self.sampled.extend((!is_whole).then_some(owner));
        symbol
    }

    fn class(&mut self, owner: Terminal, members: Vec<Terminal>) -> Symbol {
        let head = self.nonterminal(owner, Origin::Class);
        let bodies = members.into_iter().map(|it| (head, vec![it.into()]));
        self.productions.extend(bodies);
        head.into()
    }

    fn nonterminal(&mut self, owner: Terminal, origin: Origin) -> Nonterminal {
        self.owners.push(owner);
        self.builder.new_nonterminal(origin)
    }
}
