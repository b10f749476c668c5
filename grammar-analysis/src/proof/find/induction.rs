//! The search for an induction: work on the most promising claims until the goals are proved.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::agenda::Agenda;
use super::claims::{ClaimId, Rule, Stage};
use super::prover::Prover;
use super::samples::Samples;
use super::{bounds, counts};
use crate::proof::check::counts::{are_exact, count_alike};
use crate::proof::{Case, Claim, Counts, Form, Induction, Pair, Piece, Step};
use crate::search::unless_cancelled;
use crate::{Budget, Closure, Facts, Grammar, Stop};

/// A search that has met this many claims is lost, and they hold much memory.
const MOST_CLAIMS: usize = 40_000;
/// A round costs in proportion to the claims met so far, so it works on more of them as they grow.
const CLAIMS_FOR_ONE_MORE_A_ROUND: usize = 100;
/// Once a sample word tells the languages apart, the other inclusion is worth only this much.
const STEPS_IF_DIFFERENT: u64 = 3_000_000;
const COUNTING_STEPS: u64 = 10_000_000;

/// A proof of as many of the `wanted` inclusions as it finds. It may have no claims.
pub(in crate::proof) fn inclusions(
    pair: &Pair,
    wanted: [bool; 2],
    budget: &mut Budget<'_>,
) -> Result<Induction, Stop> {
    budget.spend(40 * pair.grammar.size())?;
    let grammar = useful_part(pair);
    let mut samples = Samples::new(&grammar, budget)?;
    let share = budget.left() / 3;
    let lower = budget.within(share, |budget| {
        bounds::lower(&grammar, &mut samples, budget)
    })?;
    let mut prover = Prover::new(pair, &grammar, samples, lower);
    let mut goals = Vec::new();
    for side in (0..2).filter(|&side| wanted[side]) {
        goals.push(prover.goal(side, budget)?);
    }
    let mut counts = None;
    if !goals.iter().all(|&it| prover.claims.is_proved(it)) {
        let share = (budget.left() / 4).min(COUNTING_STEPS);
        let counted = budget.within(share, |budget| by_counting(&mut prover, &goals, budget));
        counts = unless_cancelled(counted)?.flatten();
    }
    let mut agenda = Agenda::default();
    // Some of the budget is held back for what the last round has found.
    let share = budget.left() / 10 * 9;
    unless_cancelled(budget.within(share, |budget| {
        let at_first = budget.left();
        while prover.claims.nodes.len() < MOST_CLAIMS {
            let is_false = |&it: &ClaimId| prover.claims.nodes[it].stage == Stage::False;
            if at_first - budget.left() > STEPS_IF_DIFFERENT && goals.iter().any(is_false) {
                break;
            }
            let count = 1 + prover.claims.nodes.len() / CLAIMS_FOR_ONE_MORE_A_ROUND;
            let batch = agenda.next(&prover.claims, &goals, count, budget)?;
            if batch.is_empty() {
                break;
            }
            for claim in batch {
                prover.work_on(claim, budget)?;
            }
            prover.claims.solve(budget)?;
        }
        Ok(())
    }))?;
    unless_cancelled(prover.claims.solve(budget))?;
    goals.retain(|&it| prover.claims.is_proved(it));
    Ok(Induction {
        counts: counts.unwrap_or_default(),
        ..written_out(&prover, &goals)
    })
}

/// Proves the goals that counting decides, and gives the counts if there are any such.
fn by_counting(
    prover: &mut Prover<'_>,
    goals: &[ClaimId],
    budget: &mut Budget<'_>,
) -> Result<Option<Counts>, Stop> {
    let grammar = prover.grammar;
    let Some(counts) = counts::of(grammar, budget)? else {
        return Ok(None);
    };
    if !are_exact(
        &counts,
        grammar,
        [&Closure::generating(grammar), &Closure::nullable(grammar)],
        budget,
    )? {
        return Ok(None);
    }
    let mut proved = Vec::new();
    for &goal in goals.iter().filter(|&&it| !prover.claims.is_proved(it)) {
        let node = &prover.claims.nodes[goal];
        let [left, right] = [node.left, node.right[0]].map(|it| prover.samples.form(it).to_vec());
        proved.extend(count_alike(&counts, grammar, (&left, &[right]), budget)?.then_some(goal));
    }
    proved
        .iter()
        .for_each(|&it| prover.claims.conclude(it, Rule::Counted));
    Ok((!proved.is_empty()).then_some(counts))
}

/// The productions that some word of either grammar needs.
fn useful_part(pair: &Pair) -> Grammar {
    let copy = |keep: &dyn Fn(crate::Production<'_>) -> bool, start| {
        let mut builder = pair.grammar.empty_builder();
        for production in pair.grammar.productions().filter(|&it| keep(it)) {
            builder.add(production.head, production.body);
        }
        builder.finish(start)
    };
    let facts = pair.starts.map(|start| Facts::of(&copy(&|_| true, start)));
    copy(
        &|it| facts.iter().any(|facts| facts.is_useful(it)),
        pair.starts[0],
    )
}

/// The claims that the `goals` rest on, numbered in the order they are cited.
fn written_out(prover: &Prover<'_>, goals: &[ClaimId]) -> Induction {
    let (claims, grammar) = (&prover.claims, prover.grammar);
    let form = |id| prover.samples.form(id).to_vec();
    let way_of = |claim: ClaimId| &claims.ways[claims.nodes[claim].proof.expect("it is proved")];
    let mut order = IndexSet::<ClaimId>::default();
    let mut proof = Induction::default();
    let mut bounded = Vec::new();
    for &goal in goals {
        order.insert(goal);
        while let Some(&claim) = order.get_index(proof.claims.len()) {
            let (node, way) = (&claims.nodes[claim], way_of(claim));
            let (left, right) = (
                form(node.left),
                Vec::from_iter(node.right.iter().map(|&it| form(it))),
            );
            let cases = |forms: Vec<Form>, order: &mut IndexSet<ClaimId>| {
                let case = |own: Form| {
                    let mut cited = way.cases.iter().copied();
                    let cited =
                        cited.find(|&it| **prover.samples.form(claims.nodes[it].left) == own);
                    let cited = cited.filter(|&it| !matches!(way_of(it).rule, Rule::Derived));
                    Case {
                        form: own,
                        claim: cited.map(|it| order.insert_full(it).0),
                    }
                };
                forms.into_iter().map(case).collect()
            };
            let step = match &way.rule {
                Rule::Derived => Step::Derived,
                Rule::Counted => Step::Counted,
                Rule::Between(dfa) => {
                    bounded.extend(right.iter().flatten().filter_map(|it| it.nonterminal()));
                    Step::Between(dfa.clone())
                }
                &Rule::Alternatives(position) => Step::Alternatives {
                    position,
                    cases: cases(prover.alternatives(&left, position), &mut order),
                },
                Rule::Replace(own) => Step::Replace {
                    pieces: Vec::from_iter(own.iter().map(|piece| Piece {
                        length: piece.length,
                        claim: piece.claim.map(|it| order.insert_full(it).0),
                    })),
                    cases: cases(prover.replacements(&left, own), &mut order),
                },
            };
            proof.claims.push(Claim { left, right, step });
        }
    }
    let mut seen = BTreeSet::new();
    while let Some(head) = bounded.pop() {
        if seen.insert(head) {
            bounded.extend(grammar.alternatives(head).flat_map(|it| it.nonterminals()));
            let bound = prover.lower_bounds.get(&head);
            proof
                .lower_bounds
                .extend(bound.map(|it| (head, it.clone())));
        }
    }
    proof
}
