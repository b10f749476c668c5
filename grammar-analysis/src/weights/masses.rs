//! A grammar as equations, and moving weight between its productions.

use super::equations::{Equations, Solver};
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Symbol, Weight};

/// Each nonterminal is the sum of its alternatives, and each alternative is its weight times its
/// nonterminals.
pub(crate) struct Masses<'a, K, W> {
    grammar: &'a Grammar,
    known: K,
    weight: W,
}

impl<K, W> Equations for Masses<'_, K, W>
where
    K: Fn(Nonterminal) -> Option<Weight>,
    W: Fn(Production<'_>) -> Weight,
{
    fn terms(
        &self,
        unknown: usize,
    ) -> impl Iterator<Item = (Weight, impl Iterator<Item = usize> + Clone)> {
        let head = Nonterminal::new(unknown);
        let known = (self.known)(head);
        let alternatives = known.is_none().then(|| self.grammar.alternatives(head));
        let alternatives = alternatives.into_iter().flatten();
        let terms = alternatives.map(|it| ((self.weight)(it), it.body));
        let terms = terms.chain(known.map(|value| (value, &[][..])));
        let unknown = |symbol: &Symbol| Some(symbol.nonterminal()?.index());
        terms
            .filter(|(weight, _)| !weight.is_zero())
            .map(move |(weight, body)| (weight, body.iter().filter_map(unknown)))
    }
}

/// For the masses of the nonterminals that are not `known`, by these weights.
pub(crate) fn solver<K, W>(grammar: &Grammar, known: K, weight: W) -> Solver<Masses<'_, K, W>>
where
    K: Fn(Nonterminal) -> Option<Weight>,
    W: Fn(Production<'_>) -> Weight,
{
    let count = grammar.nonterminal_count();
    let masses = Masses {
        grammar,
        known,
        weight,
    };
    Solver::new(masses, count, 0..count)
}

/// By nonterminal: the total weight of its derivations of ε.
pub fn epsilon_weights(grammar: &Grammar, budget: &mut Budget<'_>) -> Result<Vec<Weight>, Stop> {
    let nullable = crate::Closure::nullable(grammar);
    let vanishes = |symbol: &Symbol| symbol.nonterminal().is_some_and(|it| nullable.contains(it));
    let solver = solver(
        grammar,
        |_| None,
        |it| match it.body.iter().all(vanishes) {
            true => grammar.weight(it.id),
            false => Weight::ZERO,
        },
    );
    Ok(solver.solved(budget)?.values)
}

/// Multiplies each weight by the masses of its body, and divides it by that of its head. In a tree
/// these cancel, but for the root's: so each word of a symbol is divided by that symbol's mass.
///
/// Only a symbol whose words all weigh 0 may have a mass of 0. Its uses then weigh 0, and so its
/// own alternatives can share 1 equally.
pub(crate) fn rescaled(grammar: &Grammar, masses: &[Weight]) -> Grammar {
    grammar.clone().with_weights(|id| {
        let production = grammar.production(id);
        let head = masses[production.head.index()];
        if head.is_zero() {
            return equal_share(grammar, production.head);
        }
        let body = production.nonterminals().map(|it| masses[it.index()]);
        grammar.weight(id) * (body.product::<Weight>() / head)
    })
}

pub(super) fn equal_share(grammar: &Grammar, head: Nonterminal) -> Weight {
    Weight::new(1.0 / grammar.alternatives(head).len() as f64)
}
