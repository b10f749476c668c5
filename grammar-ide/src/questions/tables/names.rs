//! The symbols, productions and items of the grammar over letters, as a table shows them.

use std::cell::RefCell;

use grammar_analysis::tables::Lookahead;
use grammar_analysis::{Origin, ProductionId, Symbol, Terminal};
use rustc_hash::FxHashMap;

use crate::document::characters::Expanded;

/// The symbols shown on each side of an item's dot, and in a production's body.
const LONGEST_SIDE: usize = 40;

/// Each symbol gets its name when it is first asked for, and no two of one kind share one.
pub(crate) struct Names<'a> {
    pub expanded: Expanded<'a>,
    /// The end of input.
    end: &'static str,
    given: RefCell<FxHashMap<Symbol, String>>,
    /// How many terminals, or else nonterminals, look like this.
    lookalikes: RefCell<FxHashMap<(bool, String), usize>>,
}

impl<'a> Names<'a> {
    pub fn new(expanded: Expanded<'a>) -> Self {
        // It stands in lists that spaces part, so it has none.
        let end = if expanded.snapshot.symbol_named("$").is_some() {
            "end-of-input"
        } else {
            "$"
        };
        Self {
            expanded,
            end,
            given: RefCell::default(),
            lookalikes: RefCell::default(),
        }
    }

    pub fn symbol(&self, symbol: impl Into<Symbol>) -> String {
        let symbol = symbol.into();
        let mut given = self.given.borrow_mut();
        given
            .entry(symbol)
            .or_insert_with(|| self.fresh(symbol))
            .clone()
    }

    pub fn lookahead(&self, lookahead: Lookahead) -> String {
        match lookahead.terminal() {
            Some(letter) => self.symbol(letter),
            None => self.end.into(),
        }
    }

    /// Spaces part the symbols, unless the notation needs none.
    pub fn body(&self, body: &[Symbol]) -> String {
        let shown = body
            .iter()
            .take(LONGEST_SIDE)
            .map(|&it| self.symbol(it).into());
        let gap = (body.len() > LONGEST_SIDE).then_some("…".into());
        self.expanded.snapshot.join(shown.chain(gap))
    }

    /// `None` is the added `S' -> S`.
    pub fn production(&self, id: Option<ProductionId>) -> String {
        self.with_body(id, |body| self.body(body))
    }

    /// `E -> E • + T`
    pub fn item(&self, id: Option<ProductionId>, position: usize) -> String {
        self.with_body(id, |body| {
            let (read, rest) = body.split_at(position);
            let skipped = read.len().saturating_sub(LONGEST_SIDE);
            let side = |symbols: &[Symbol]| (!symbols.is_empty()).then(|| self.body(symbols));
            let parts = [
                (skipped > 0).then(|| "…".into()),
                side(&read[skipped..]),
                Some("•".into()),
                side(rest),
            ];
            Vec::from_iter(parts.into_iter().flatten()).join(" ")
        })
    }

    fn with_body(&self, id: Option<ProductionId>, show: impl Fn(&[Symbol]) -> String) -> String {
        let (snapshot, grammar) = (self.expanded.snapshot, self.expanded.grammar());
        let arrow = snapshot.style().shown_arrow();
        let Some(production) = id.map(|id| grammar.production(id)) else {
            let (start, mut primes) = (grammar.start(), String::from("'"));
            while snapshot
                .symbol_named(&format!("{}{primes}", snapshot.name(start)))
                .is_some()
            {
                primes.push('\'');
            }
            return format!(
                "{}{primes} {arrow} {}",
                self.symbol(start),
                show(&[start.into()])
            );
        };
        format!(
            "{} {arrow} {}",
            self.symbol(production.head),
            show(production.body)
        )
    }

    fn fresh(&self, symbol: Symbol) -> String {
        let (expanded, grammar) = (self.expanded, self.expanded.grammar());
        let letters = |letters: &[Terminal]| {
            let members = expanded.members(letters);
            Vec::from_iter(members.iter().map(|it| expanded.show_in_rule(it))).join("|")
        };
        let name = match symbol {
            Symbol::Terminal(letter) if expanded.is_plain() => {
                expanded.snapshot.show(letter).into()
            }
            Symbol::Terminal(letter) => letters(&[letter]),
            // A class has no row or column, so it may look like another.
            Symbol::Nonterminal(class) if grammar.origin(class) == Origin::Class => {
                let members = grammar
                    .alternatives(class)
                    .filter_map(|it| it.body.first()?.terminal());
                return letters(&Vec::from_iter(members));
            }
            Symbol::Nonterminal(head) => {
                let written = expanded.spelled_by(head).map_or(symbol, Symbol::from);
                expanded.snapshot.show(written).into()
            }
        };
        let mut lookalikes = self.lookalikes.borrow_mut();
        let count = lookalikes
            .entry((symbol.terminal().is_some(), name.clone()))
            .or_default();
        *count += 1;
        if *count == 1 {
            name
        } else {
            format!("{name}#{count}")
        }
    }
}
