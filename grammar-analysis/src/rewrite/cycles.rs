//! Derivations A ⇒+ A, and how to turn them into cycles of unit productions.

use super::patch::{Patch, heads};
use super::run::{Outcome, Run};
use super::useless::drop_emptied;
use super::{Pass, epsilon};
use crate::components::Components;
use crate::weights::Chains;
use crate::{Closure, Grammar, Nonterminal, Production, Weight, witness};

pub(super) struct Cycles {
    nullable: Closure,
    components: Components,
}

impl Cycles {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let nullable = Closure::nullable(grammar);
        let components = witness::cycles::components(grammar, &nullable);
        Self {
            nullable,
            components,
        }
    }

    pub(super) fn contains(&self, nonterminal: Nonterminal) -> bool {
        self.components.on_cycle(nonterminal.index())
    }

    pub(super) fn are_mutual(&self, a: Nonterminal, b: Nonterminal) -> bool {
        self.components.of(a.index()) == self.components.of(b.index())
    }

    /// The nullable symbols that must derive ε for a cycle through a `chosen` head to close, such
    /// as `B` in `A -> A B`. Once they are not nullable, those cycles consist of unit productions.
    pub(super) fn companions(
        &self,
        grammar: &Grammar,
        chosen: impl Fn(Nonterminal) -> bool,
    ) -> Vec<Nonterminal> {
        let mut companions = Vec::new();
        for production in grammar.productions().filter(|p| chosen(p.head)) {
            let survivors = survivors(production, &self.nullable);
            let onward = survivors.filter(|&(_, to)| self.are_mutual(production.head, to));
            // Two positions are enough: every symbol stands beside at least one of them.
            for (at, _) in onward.take(2) {
                let others = production.body[..at]
                    .iter()
                    .chain(&production.body[at + 1..]);
                companions.extend(others.filter_map(|other| other.nonterminal()));
            }
        }
        companions
    }
}

/// Afterwards no `chosen` head derives itself. The first head of each cycle takes the bodies
/// of all, and the others lead to it, so the grammar at most doubles. With weights, the others
/// also need the bodies that they reach without passing the first.
pub(super) fn remove(
    mut grammar: Grammar,
    chosen: impl Fn(Nonterminal) -> bool,
    run: &mut Run<'_>,
) -> Outcome {
    let mut cycles = Cycles::of(&grammar);
    let companions = cycles.companions(&grammar, &chosen);
    if !companions.is_empty() {
        grammar = epsilon::remove_obstacles(grammar, &companions, run)?;
        cycles = Cycles::of(&grammar);
    }
    let cyclic: Vec<_> = heads(&grammar)
        .filter(|&h| chosen(h) && cycles.contains(h))
        .collect();
    if cyclic.is_empty() {
        return Ok(grammar);
    }
    let mut patch = Patch::new(&grammar);
    let mut leaders = vec![None; cycles.components.count()];
    let goes_round = |it: Production<'_>| {
        it.unit_target()
            .is_some_and(|to| cycles.are_mutual(it.head, to))
    };
    for &head in &cyclic {
        let leader = *leaders[cycles.components.of(head.index())].get_or_insert(head);
        patch.replace(head);
        for production in grammar.alternatives(head) {
            if !goes_round(production) {
                patch.add(leader, leader, production.body.to_vec(), Weight::ZERO, run)?;
            }
            if head != leader {
                let body = if goes_round(production) {
                    vec![leader.into()]
                } else {
                    production.body.to_vec()
                };
                patch.add(head, head, body, Weight::ZERO, run)?;
            }
        }
    }
    if grammar.is_weighted() {
        let is_leader = |it: Nonterminal| leaders[cycles.components.of(it.index())] == Some(it);
        let mut all = Chains::of_units(&grammar, goes_round);
        let mut up_to_leader =
            Chains::of_units(&grammar, |it| goes_round(it) && !is_leader(it.head));
        for head in cyclic {
            let chains = if is_leader(head) {
                &mut all
            } else {
                &mut up_to_leader
            };
            for (reached, chain) in
                run.solve(|budget| chains.from([(head, Weight::ONE)], budget))?
            {
                if reached != head && is_leader(reached) {
                    patch.add(head, head, vec![reached.into()], chain, run)?;
                    continue;
                }
                for inherited in grammar.alternatives(reached).filter(|&it| !goes_round(it)) {
                    let weight =
                        run.term(head, inherited.body, [chain, grammar.weight(inherited.id)]);
                    patch.add(head, head, inherited.body.to_vec(), weight, run)?;
                }
            }
        }
    }
    let result = drop_emptied(&grammar, patch.finish());
    run.record(&result, || Pass::RemoveCycles);
    Ok(result)
}

/// The nonterminals of a body beside which every other symbol is nullable, with their positions.
fn survivors<'a>(
    production: Production<'a>,
    nullable: &Closure,
) -> impl Iterator<Item = (usize, Nonterminal)> + use<'a> {
    let positions = witness::cycles::survivors(production, nullable);
    positions.filter_map(move |at| Some((at, production.body[at].nonterminal()?)))
}
