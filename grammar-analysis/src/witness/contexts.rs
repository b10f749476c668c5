//! The shortest words in which each symbol and production takes part.

use super::count::Cost;
use super::derivation::{Complete, Direction};
use super::frontier::{Frontier, Link};
use super::{Count, Derivation, Shortest};
use crate::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

/// For each useful symbol X, the shortest u and v with S ⇒* u X v.
///
/// `words` is always [`Shortest::words`].
#[derive(Clone, Debug)]
pub struct Contexts {
    paths: Frontier<Cost>,
}

impl Contexts {
    pub fn of(grammar: &Grammar, words: &Shortest) -> Self {
        let start = Symbol::from(grammar.start());
        let mut paths = Frontier::at(words.cost(start).map(|_| start));
        let mut costs = Vec::new();
        while let Some((symbol, cost)) = paths.settle() {
            let Some(head) = symbol.nonterminal() else {
                continue;
            };
            let alternatives = grammar.alternatives(head);
            for production in alternatives.filter(|&p| words.cost_by(p).is_some()) {
                words.costs_around(production.body, &mut costs);
                for (position, &symbol) in production.body.iter().enumerate() {
                    let link = Link::new(production.id, position);
                    paths.offer(symbol, cost + costs[position], link);
                }
            }
        }
        Self { paths }
    }

    /// The length of u and v together.
    pub fn length(&self, symbol: impl Into<Symbol>) -> Option<Count> {
        Some(self.paths.cost(symbol.into())?.length)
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
        self.paths.cost(symbol)?;
        Some(inner.under(self.paths.links_above(grammar, symbol), Complete::Both))
    }
}
