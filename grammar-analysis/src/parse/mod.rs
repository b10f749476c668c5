//! A general parser: Earley's algorithm on the grammar as written, with a shared forest.
//!
//! It handles ε, cycles and left recursion. A head's alternatives share their common prefixes, and
//! nothing is predicted that cannot begin with the next terminal, so the cost depends on the word
//! far more than on the grammar.

mod chart;
mod count;
mod cyk;
mod filter;
mod forest;
mod lattice;
mod ranked;
mod smallest;
mod tree;
mod trie;
mod weighed;

pub use crate::compat::parse::*;
pub use count::TreeCount;
pub use cyk::Triangle;
pub use forest::Forest;
pub use lattice::Lattice;
pub use tree::{Fork, Node, Order, Tree};
pub use weighed::WeighedForest;

use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Terminal};
use chart::{Chart, Next};
use filter::Filter;
use trie::Trie;

/// A parser for one grammar. It caches its tables, so later words parse faster.
pub struct Parser<'a> {
    grammar: &'a Grammar,
    root: Nonterminal,
    nullable: Closure,
    trie: Trie,
    filter: Filter,
}

/// Where a word leaves the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The length of the longest prefix that some word of the language starts with.
    pub position: usize,
    /// The terminals that can follow that prefix, in order.
    pub expected: Vec<Terminal>,
    /// Whether the prefix is itself a word of the language.
    pub could_end: bool,
}

impl<'a> Parser<'a> {
    /// A parser for the words that the start symbol derives.
    pub fn new(grammar: &'a Grammar) -> Self {
        Self::rooted_at(grammar, grammar.start())
    }

    /// For the words of another symbol. Its forests can be counted and weighed, but give no trees.
    pub(crate) fn rooted_at(grammar: &'a Grammar, root: Nonterminal) -> Self {
        let nullable = Closure::nullable(grammar);
        Self {
            grammar,
            root,
            trie: Trie::new(grammar),
            filter: Filter::new(grammar, &nullable),
            nullable,
        }
    }

    /// All trees of `word`, or `None` if it is not in the language.
    ///
    /// A terminal whose index the grammar does not have matches nothing.
    pub fn parse(
        &mut self,
        word: &[Terminal],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Forest<'a>>, Stop> {
        Ok(self.parse_lattice(&Lattice::of_word(word), budget)?.ok())
    }

    /// All trees of all words of `lattice`. If it has none, the furthest position that the
    /// beginning of a word of the language leads to.
    pub fn parse_lattice(
        &mut self,
        lattice: &Lattice,
        budget: &mut Budget<'_>,
    ) -> Result<Result<Forest<'a>, usize>, Stop> {
        let mut chart = Chart::new(self);
        let position = chart.read(lattice, lattice.end, budget)?;
        if position < lattice.end {
            return Ok(Err(position as usize));
        }
        chart.close(Next::End, budget)?;
        Ok(chart.into_forest().ok_or(position as usize))
    }

    /// Why [`parse`](Self::parse) rejects `word`.
    pub fn failure(&mut self, word: &[Terminal], budget: &mut Budget<'_>) -> Result<Failure, Stop> {
        let lattice = Lattice::of_word(word);
        let position = Chart::new(self).read(&lattice, lattice.end, budget)?;
        self.failure_at(&lattice, position as usize, budget)
    }

    /// What was expected at the `position` where [`parse_lattice`](Self::parse_lattice) stopped.
    pub fn failure_at(
        &mut self,
        lattice: &Lattice,
        position: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Failure, Stop> {
        // The last column was filtered by the terminal that failed, so it is built again.
        let mut chart = Chart::new(self);
        chart.read(lattice, position as u32, budget)?;
        chart.close(Next::Any, budget)?;
        Ok(Failure {
            position,
            expected: chart.expected(),
            could_end: chart.into_forest().is_some(),
        })
    }
}
