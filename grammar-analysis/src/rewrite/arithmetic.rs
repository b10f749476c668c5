//! The record of how the passes worked out the weights.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{Grammar, Nonterminal, ProductionId, Symbol, Weight};

/// A pass records no more terms than this.
const MOST_TERMS: usize = 20_000;

/// The arithmetic behind a [`Trace`](super::Trace) of a weighted grammar.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Arithmetic {
    /// For each step of the trace, the weights that it computed. On a large grammar, only some.
    pub steps: Vec<Vec<WeightSum>>,
    /// If the heads summed to 1: by nonterminal, its mass after the last step. To make them do so
    /// again, each weight was multiplied by the masses of its body and divided by that of its head.
    pub masses: Option<Vec<Weight>>,
}

/// The weight of a production, as a sum of products.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightSum {
    /// A production of the step's grammar.
    pub production: ProductionId,
    /// The factors of each term.
    pub terms: Vec<Vec<Weight>>,
}

type Terms = Vec<Vec<Weight>>;

/// The terms of the pass that is running.
#[derive(Default)]
pub(super) struct Ledger {
    terms: IndexMap<(Nonterminal, Vec<Symbol>), Terms, FxBuildHasher>,
    count: usize,
}

impl Ledger {
    pub(super) fn note(
        &mut self,
        head: Nonterminal,
        body: &[Symbol],
        factors: impl Iterator<Item = Weight>,
    ) {
        if self.count < MOST_TERMS {
            self.count += 1;
            let terms = self.terms.entry((head, body.to_vec())).or_default();
            terms.push(factors.collect());
        }
    }

    /// The sums that give a production of `grammar` its whole weight, and are more than a copy.
    pub(super) fn close(&mut self, grammar: &Grammar) -> Vec<WeightSum> {
        let mut all = std::mem::take(self).terms;
        if all.is_empty() {
            return Vec::new();
        }
        let sums = grammar.productions().filter_map(|it| {
            let terms = all.swap_remove(&(it.head, it.body.to_vec()))?;
            let total: Weight = terms.iter().map(|it| it.iter().copied().product()).sum();
            let is_copy = terms.len() == 1 && terms[0].len() == 1;
            (!is_copy && total.is_close_to(grammar.weight(it.id), 1e-12)).then_some(WeightSum {
                production: it.id,
                terms,
            })
        });
        sums.collect()
    }
}
