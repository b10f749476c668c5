//! Left factoring: `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`.
//!
//! `α A'` weighs the sum of what it replaces, and each of those has its share of 1 in `A'`.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Pass;
use super::patch::{Patch, followed_by, founder, heads};
use super::run::{Outcome, Run};
use crate::{Grammar, Nonterminal, Origin, Symbol, Weight};

type Body<'a> = (&'a [Symbol], Weight);

/// Afterwards no two alternatives of a `chosen` head, or of its tails, start with the same symbol.
pub(super) fn left_factor(
    grammar: Grammar,
    chosen: impl Fn(Nonterminal) -> bool,
    run: &mut Run<'_>,
) -> Outcome {
    left_factor_reusing(grammar, chosen, None, run)
}

/// The same, but where one of the `known` symbols derives just what a tail would, it is the tail.
pub(super) fn left_factor_reusing(
    grammar: Grammar,
    chosen: impl Fn(Nonterminal) -> bool,
    mut known: Option<&mut KnownTails>,
    run: &mut Run<'_>,
) -> Outcome {
    let mut patch = Patch::new(&grammar);
    for owner in heads(&grammar).filter(|&head| chosen(head) && has_common_prefix(&grammar, head)) {
        let bodies = bodies_of(&grammar, owner);
        let family = known.as_ref().map_or(owner, |_| founder(&grammar, owner));
        let mut pending = VecDeque::from([(owner, bodies)]);
        while let Some((head, bodies)) = pending.pop_front() {
            for group in by_first_symbol(bodies) {
                let mut total: Weight = group.iter().map(|it| it.1).sum();
                let body = if let [(only, _)] = group[..] {
                    only.to_vec()
                } else {
                    let common = common_prefix(&group);
                    let rests = group
                        .iter()
                        .map(|&(body, weight)| (&body[common..], weight.share_of(total)));
                    let mut rests = Vec::from_iter(rests);
                    if known.is_some() {
                        // The tails of left recursion, beside which these stand, have ε last.
                        rests.sort_by_key(|it| it.0.is_empty());
                    }
                    let found = known.as_ref().and_then(|it| it.find(family, &rests));
                    let (tail, sum) = found.unwrap_or_else(|| {
                        let tail = patch.fresh(Origin::Tail(family));
                        if let Some(known) = &mut known {
                            known.add(family, tail, &rests);
                        }
                        pending.push_back((tail, rests));
                        (tail, Weight::ONE)
                    });
                    total = total / sum;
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

/// The bodies that symbols have had. A symbol still derives what those do, whatever became of its rules.
///
/// Each head of the input shares only with the symbols that were made for it, so that no rule comes to
/// use an unrelated one.
#[derive(Default)]
pub(super) struct KnownTails(FxHashMap<(Nonterminal, Shares), (Nonterminal, Weight)>);

/// Sorted bodies, each with its share of their weight.
type Shares = Vec<(Vec<Symbol>, Weight)>;

impl KnownTails {
    /// Notes the bodies that `head` has now.
    pub(super) fn add_rules(&mut self, grammar: &Grammar, head: Nonterminal) {
        self.add(founder(grammar, head), head, &bodies_of(grammar, head));
    }

    fn add(&mut self, family: Nonterminal, head: Nonterminal, bodies: &[Body<'_>]) {
        let (shares, sum) = shares(bodies);
        if !sum.is_zero() && !sum.is_infinite() {
            self.0.entry((family, shares)).or_insert((head, sum));
        }
    }

    /// A symbol that had these bodies in the same ratios, and how many times heavier they were there.
    fn find(&self, family: Nonterminal, bodies: &[Body<'_>]) -> Option<(Nonterminal, Weight)> {
        let (shares, sum) = shares(bodies);
        let &(head, its_sum) = self.0.get(&(family, shares))?;
        Some((head, its_sum / sum))
    }
}

fn shares(bodies: &[Body<'_>]) -> (Shares, Weight) {
    let sum = bodies.iter().map(|it| it.1).sum();
    let share = |&(body, weight): &Body<'_>| (body.to_vec(), weight.share_of(sum).rounded());
    let mut shares = Vec::from_iter(bodies.iter().map(share));
    shares.sort_unstable();
    (shares, sum)
}

fn bodies_of(grammar: &Grammar, head: Nonterminal) -> Vec<Body<'_>> {
    let alternatives = grammar.alternatives(head);
    alternatives
        .map(|it| (it.body, grammar.weight(it.id)))
        .collect()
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
