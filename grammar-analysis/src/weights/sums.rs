//! Heads whose weights sum to 1, and how to make them do so again.

use super::equations::{Equations, Solver};
use super::masses::{self, equal_share, rescaled};
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Weight};

/// A head sums to 1 if it is less than this far from it, as in NLTK.
pub const SUM_TOLERANCE: f64 = 0.01;
const MOST_RAISES: usize = 20;

/// The total weight of a head's alternatives.
pub fn head_sum(grammar: &Grammar, head: Nonterminal) -> Weight {
    let alternatives = grammar.alternatives(head);
    alternatives.map(|it| grammar.weight(it.id)).sum()
}

/// Whether the grammar has weights, and each head that the start symbol reaches sums to 1.
pub fn sums_to_one(grammar: &Grammar) -> bool {
    let is_near = |&head: &Nonterminal| deviation(grammar, head) < SUM_TOLERANCE;
    grammar.is_weighted() && Closure::reachable(grammar).members().iter().all(is_near)
}

/// With the weights of each `chosen` head divided by their sum. This changes what words weigh.
pub fn with_unit_sums(grammar: &Grammar, chosen: impl Fn(Nonterminal) -> bool) -> Grammar {
    let sum = |head| chosen(head).then(|| head_sum(grammar, head));
    let sums = Vec::from_iter(grammar.nonterminals().map(sum));
    grammar.clone().with_weights(|id| {
        let head = grammar.production(id).head;
        match sums[head.index()] {
            None => grammar.weight(id),
            Some(sum) if sum.is_zero() => equal_share(grammar, head),
            Some(sum) => grammar.weight(id) / sum,
        }
    })
}

/// What [`normalize`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Normalized {
    /// The same productions, with weights that sum to 1.
    pub grammar: Grammar,
    /// What every word's weight was multiplied by.
    pub factor: Weight,
    /// By nonterminal. Each weight was multiplied by the masses of its body, and divided by that
    /// of its head.
    pub masses: Vec<Weight>,
}

impl Normalized {
    /// The grammar as it is.
    pub fn unchanged(grammar: Grammar) -> Self {
        Self {
            masses: vec![Weight::ONE; grammar.nonterminal_count()],
            factor: Weight::ONE,
            grammar,
        }
    }

    /// The factor, unless it is 1 but for rounding errors.
    pub fn rescaled_by(&self) -> Option<Weight> {
        Some(self.factor).filter(|it| !it.is_close_to(Weight::ONE, 1e-9))
    }
}

/// Makes the heads of `result`, a rewrite of `input`, sum to 1 if those of `input` did.
///
/// A rewrite sees to that itself, unless it deletes derivations that had weight and gave no word.
/// Then the words cannot keep their weights, and here they keep their ratios. Only the heads that
/// lost weight change, and those that lead to them. `None` if no weights keep the ratios.
pub fn normalize(
    input: &Grammar,
    result: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<Option<Normalized>, Stop> {
    let deviations = Vec::from_iter(input.nonterminals().map(|it| deviation(input, it)));
    let near = deviations.iter().filter(|&&it| it < SUM_TOLERANCE);
    let rounding = near.fold(0.0, |most, &it| it.max(most));
    // The input's rounded weights are multiplied and added, and so their errors grow.
    let tolerance = (1e-9 + 100.0 * rounding).min(0.9 * SUM_TOLERANCE);
    let tolerance = tolerance.max(rounding + 1e-12);
    let is_off = |head| deviation(result, head) > tolerance;
    // NLTK refuses a weight above 1, even by a rounding error.
    let has_excess = |it: &Grammar| {
        it.productions()
            .any(|p| exceeds(it.weight(p.id), Weight::ONE))
    };
    let must_trim = has_excess(result) && !has_excess(input);
    if !sums_to_one(input) || !(must_trim || result.nonterminals().any(is_off)) {
        return Ok(Some(Normalized::unchanged(result.clone())));
    }

    let (generating, reachable) = (Closure::generating(result), Closure::reachable(result));
    let had_stray_heads = deviations.iter().any(|&it| it >= SUM_TOLERANCE);
    let is_stray = |head| had_stray_heads && !reachable.contains(head);
    // A dead symbol that stays keeps its share.
    let known = |head| (is_stray(head) || !generating.contains(head)).then_some(Weight::ONE);
    let mut solver = masses::solver(result, known, |it| result.weight(it.id));
    for component in 0..solver.components.count() {
        let members = Vec::from_iter(solver.components.members(component));
        let can_stay = solver.try_one(&members, tolerance, budget)?;
        if !can_stay || must_trim && !raise_to_heaviest_terms(&mut solver, &members, tolerance) {
            solver.solve(component, budget)?;
        }
    }
    let total = solver.values[result.start().index()];
    if total.is_zero() || solver.values.iter().any(|it| it.is_infinite()) {
        return Ok(None);
    }
    let scaled = rescaled(result, &solver.values);
    // No word depends on the weights of a dead head.
    let is_dead = |head| !is_stray(head) && !generating.contains(head);
    Ok(Some(Normalized {
        grammar: with_unit_sums(&scaled, |it| {
            is_dead(it) && deviation(&scaled, it) > tolerance
        }),
        factor: Weight::ONE / total,
        masses: solver.values,
    }))
}

/// Raises the masses of a component until no rescaled weight is above 1. False if they do not
/// settle, or if a sum then strays beyond the `tolerance`.
fn raise_to_heaviest_terms(
    solver: &mut Solver<impl Equations>,
    members: &[usize],
    tolerance: f64,
) -> bool {
    for _ in 0..MOST_RAISES {
        let (mut is_settled, mut is_near) = (true, true);
        for &member in members.iter().rev() {
            let terms = solver.equations.terms(member);
            let terms = terms.map(|(own, used)| used.fold(own, |all, it| all * solver.values[it]));
            let (sum, heaviest) = terms.fold((Weight::ZERO, Weight::ZERO), |(sum, most), it| {
                (sum + it, most.max(it))
            });
            let mass = &mut solver.values[member];
            is_near &= ((sum / *mass).to_f64() - 1.0).abs() <= tolerance;
            if exceeds(heaviest, *mass) {
                (*mass, is_settled) = (heaviest, false);
            }
        }
        if is_settled {
            return is_near;
        }
    }
    false
}

fn exceeds(weight: Weight, limit: Weight) -> bool {
    weight > limit && !weight.is_close_to(limit, 1e-12)
}

/// How far a head's sum is from 1; 0 for a nonterminal without rules.
fn deviation(grammar: &Grammar, head: Nonterminal) -> f64 {
    match grammar.has_rules(head) {
        true => (head_sum(grammar, head).to_f64() - 1.0).abs(),
        false => 0.0,
    }
}
