//! Left factoring: `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`.
//!
//! `α A'` weighs the sum of what it replaces, and each of those has its share of 1 in `A'`.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Pass;
use super::patch::{Patch, followed_by, heads};
use super::run::{Outcome, Run};
use crate::{Grammar, Nonterminal, Origin, Symbol, Weight};

type Body<'a> = (&'a [Symbol], Weight);

/// Afterwards no two alternatives of a `chosen` head, or of its tails, start with the same symbol.
pub(super) fn left_factor(
    grammar: Grammar,
    chosen: impl Fn(Nonterminal) -> bool,
    run: &mut Run<'_>,
) -> Outcome {
    let mut patch = Patch::new(&grammar);
    for owner in heads(&grammar).filter(|&head| chosen(head) && has_common_prefix(&grammar, head)) {
        let bodies: Vec<_> = grammar
            .alternatives(owner)
            .map(|p| (p.body, grammar.weight(p.id)))
            .collect();
        let mut pending = VecDeque::from([(owner, bodies)]);
        while let Some((head, bodies)) = pending.pop_front() {
            for group in by_first_symbol(bodies) {
                let total = group.iter().map(|it| it.1).sum();
                let body = if let [(only, _)] = group[..] {
                    only.to_vec()
                } else {
                    let common = common_prefix(&group);
                    let tail = patch.fresh(Origin::Tail(owner));
                    let rests = group
                        .iter()
                        .map(|&(body, weight)| (&body[common..], weight.share_of(total)));
                    pending.push_back((tail, rests.collect()));
                    followed_by(&group[0].0[..common], tail)
                };
                for &(_, weight) in &group {
                    run.term(head, &body, [weight]);
                }
                patch.add(owner, head, body, total, run)?;
            }
        }
    }
    let grammar = patch.finish();
    run.record(&grammar, || Pass::LeftFactor);
    Ok(grammar)
}

pub(super) fn has_common_prefix(grammar: &Grammar, head: Nonterminal) -> bool {
    let mut firsts: Vec<_> = grammar.alternatives(head).map(|p| p.body.first()).collect();
    firsts.sort_unstable();
    firsts.windows(2).any(|pair| pair[0] == pair[1])
}

/// In the order of each group's first body.
fn by_first_symbol(bodies: Vec<Body<'_>>) -> Vec<Vec<Body<'_>>> {
    let mut places = FxHashMap::default();
    let mut groups: Vec<Vec<_>> = Vec::new();
    for body in bodies {
        let place = *places.entry(body.0.first()).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(body);
    }
    groups
}

fn common_prefix(bodies: &[Body<'_>]) -> usize {
    let agree =
        |&(at, symbol): &(usize, &Symbol)| bodies.iter().all(|b| b.0.get(at) == Some(symbol));
    bodies[0].0.iter().enumerate().take_while(agree).count()
}
