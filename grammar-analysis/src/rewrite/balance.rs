//! Keeps the heads of a probabilistic grammar summing to 1.
//!
//! The passes keep what the words of each symbol weigh, and pay no heed to sums. Meanwhile each
//! symbol's mass is followed: 1 at first, less the ε that it loses, and for a new symbol whatever
//! its rules come to. Rescaling by these at the end changes no word of the start symbol, whose mass
//! stays 1. Solving for all masses then would not do, since it finds less than 1 where
//! derivations may be endless.

use crate::weights::{masses, sums_to_one};
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Weight};

#[derive(Clone)]
pub(super) struct Balance {
    masses: Vec<Weight>,
}

impl Balance {
    /// `None` unless the grammar's heads sum to 1.
    pub(super) fn of(input: &Grammar) -> Option<Self> {
        sums_to_one(input).then(|| Self {
            masses: vec![Weight::ONE; input.nonterminal_count()],
        })
    }

    /// Finds the masses of the symbols that a pass has made.
    pub(super) fn add_new_symbols(
        &mut self,
        grammar: &Grammar,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        if grammar.nonterminal_count() > self.masses.len() {
            let known = |it: Nonterminal| self.masses.get(it.index()).copied();
            let solver = masses::solver(grammar, known, |it| grammar.weight(it.id));
            self.masses = solver.solved(budget)?.values;
        }
        Ok(())
    }

    pub(super) fn lose_epsilon(&mut self, symbol: Nonterminal, weight: Weight) {
        let mass = &mut self.masses[symbol.index()];
        *mass = mass.excess_over(weight);
    }

    /// Rescales the result of the last pass. Afterwards [`Self::masses`] are those that were used.
    pub(super) fn apply(&mut self, grammar: &Grammar) -> Grammar {
        let generating = Closure::generating(grammar);
        for (symbol, mass) in grammar.nonterminals().zip(&mut self.masses) {
            // Any positive number keeps the words' weights, but 0 does only where there is no word.
            if mass.is_infinite() {
                *mass = Weight::ONE;
            } else if mass.to_f64() < 1e-12 {
                *mass = if generating.contains(symbol) {
                    Weight::ONE
                } else {
                    Weight::ZERO
                };
            }
        }
        masses::rescaled(grammar, &self.masses)
    }

    pub(super) fn masses(self) -> Vec<Weight> {
        self.masses
    }
}
