//! Whether the derivations of a probabilistic grammar end with probability 1.

use super::equations::Equations;
use super::{masses, sums_to_one, with_unit_sums};
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Weight};

/// A smaller loss can come from rounding the weights of a grammar that has none.
const LEAST_LOSS: f64 = 1e-6;

/// Mutually recursive nonterminals that bring in more of each other than they finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EndlessRecursion {
    /// The one of them with the lowest index.
    pub head: Nonterminal,
    /// The probability that a derivation from it ends.
    pub ends: Weight,
}

/// The reachable recursions that may go on for ever, though all that they use do not.
///
/// There are none unless the heads sum to 1. A derivation ends at a nonterminal without rules.
pub fn endless_recursions(
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<Vec<EndlessRecursion>, Stop> {
    if !sums_to_one(grammar) {
        return Ok(Vec::new());
    }
    // Weights that were rounded down must not pass for a loss.
    let (exact, reachable) = (
        with_unit_sums(grammar, |_| true),
        Closure::reachable(grammar),
    );
    let known = |head| (!exact.has_rules(head) || !reachable.contains(head)).then_some(Weight::ONE);
    let solver = masses::solver(&exact, known, |it| exact.weight(it.id)).solved(budget)?;
    let (components, ends) = (&solver.components, &solver.values);
    let loses = |it: usize| ends[it].to_f64() < 1.0 - LEAST_LOSS;
    let recursion = |component| {
        let members = components.members(component);
        let head = members.clone().filter(|&it| loses(it)).min()?;
        let mut used = (members.flat_map(|it| solver.equations.terms(it))).flat_map(|it| it.1);
        let is_cause = used.all(|it| components.of(it) == component || !loses(it));
        (is_cause && components.on_cycle(head)).then(|| EndlessRecursion {
            head: Nonterminal::new(head),
            ends: ends[head],
        })
    };
    Ok((0..components.count()).filter_map(recursion).collect())
}
