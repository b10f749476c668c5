//! The shortest words in which each symbol and production takes part.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::derivation::{Complete, Direction};
use super::frontier::Link;
use super::magnitude::Cost;
use super::{Derivation, Magnitude, Shortest};
use crate::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

/// For each useful symbol X, the shortest u and v with S ⇒* u X v.
///
/// The `words` that its methods take must be [`Shortest::words`] of the same grammar.
#[derive(Clone, Debug)]
pub struct Contexts {
    /// For each nonterminal, then each terminal, the cost of its context and the last link to it. A
    /// vector suits a search that covers the whole grammar.
    best: Vec<Option<(Cost, Option<Link>)>>,
    nonterminals: usize,
}

impl Contexts {
    /// Finds the shortest context of every useful symbol.
    pub fn of(grammar: &Grammar, words: &Shortest) -> Self {
        let (start, nonterminals) = (grammar.start(), grammar.nonterminal_count());
        let best = vec![None; nonterminals + grammar.terminal_count()];
        let mut found = Self { best, nonterminals };
        found.best[start.index()] = words.cost(start.into()).map(|_| Default::default());
        let mut queue = BinaryHeap::from([Reverse((Cost::default(), start))]);
        let mut costs = Vec::new();
        while let Some(Reverse((cost, head))) = queue.pop() {
            if found.cost(head.into()) != Some(cost) {
                continue;
            }
            for production in grammar.alternatives(head) {
                if !production
                    .nonterminals()
                    .all(|used| words.production(used).is_some())
                {
                    continue;
                }
                words.costs_around(production.body, &mut costs);
                for (position, &symbol) in production.body.iter().enumerate() {
                    let (slot, cost) = (found.slot(symbol), cost + costs[position]);
                    if found.best[slot].is_none_or(|(known, _)| cost < known) {
                        found.best[slot] = Some((cost, Some(Link::new(production.id, position))));
                        queue.extend(symbol.nonterminal().map(|used| Reverse((cost, used))));
                    }
                }
            }
        }
        found
    }

    /// The length of u and v together. `None` if the symbol is useless.
    pub fn length(&self, symbol: impl Into<Symbol>) -> Option<Magnitude> {
        Some(self.cost(symbol.into())?.length)
    }

    /// u and v, unless the symbol is useless or together they are longer than `max_length`.
    pub fn around(
        &self,
        grammar: &Grammar,
        words: &Shortest,
        nonterminal: Nonterminal,
        max_length: usize,
    ) -> Option<(Vec<Terminal>, Vec<Terminal>)> {
        self.length(nonterminal).filter(|n| n.at_most(max_length))?;
        let derivation = self.derivation(grammar, words, nonterminal)?;
        let subject = derivation.subject();
        let side = |direction| -> Vec<Terminal> {
            let leaves = derivation.leaves_beside(&subject, direction);
            leaves.filter_map(Symbol::terminal).collect()
        };
        let mut before = side(Direction::Leftwards);
        before.reverse();
        Some((before, side(Direction::Rightwards)))
    }

    /// A shortest word of the language whose derivation holds `symbol`.
    pub fn derivation<'a>(
        &self,
        grammar: &'a Grammar,
        words: &'a Shortest,
        symbol: impl Into<Symbol>,
    ) -> Option<Derivation<'a>> {
        let symbol = symbol.into();
        let inner = match symbol {
            Symbol::Nonterminal(nonterminal) => words.derivation(grammar, nonterminal)?,
            Symbol::Terminal(_) => Derivation::of(grammar, Some(words), symbol),
        };
        self.surround(grammar, inner)
    }

    /// A shortest word of the language whose derivation applies `production`.
    pub fn derivation_by<'a>(
        &self,
        grammar: &'a Grammar,
        words: &'a Shortest,
        production: ProductionId,
    ) -> Option<Derivation<'a>> {
        self.surround(grammar, words.derivation_by(grammar, production)?)
    }

    fn surround<'a>(&self, grammar: &Grammar, inner: Derivation<'a>) -> Option<Derivation<'a>> {
        let symbol = inner.start();
        self.cost(symbol)?;
        let link = |symbol| self.best[self.slot(symbol)]?.1;
        let links = std::iter::successors(link(symbol), |below| link(below.head(grammar).into()));
        Some(inner.under(links, Complete::Both))
    }

    fn cost(&self, symbol: Symbol) -> Option<Cost> {
        Some(self.best[self.slot(symbol)]?.0)
    }

    fn slot(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal.index(),
            Symbol::Terminal(terminal) => self.nonterminals + terminal.index(),
        }
    }
}
