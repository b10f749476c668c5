//! Ordered substitution (Paull's algorithm), for left recursion and for Greibach normal form.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Pass;
use super::left_corner::{Ending, first_nonterminal};
use super::patch::{Patch, followed_by, heads};
use super::run::{Outcome, Run};
use super::useless::drop_emptied;
use crate::components::Components;
use crate::{Grammar, Nonterminal, Origin, Symbol, Weight};

/// Takes the heads of `order` in turn: substitutes the earlier ones that are `related` to it
/// where they start a body, then removes its direct left recursion.
pub(super) fn in_order(
    grammar: &Grammar,
    order: &[Nonterminal],
    related: impl Fn(Nonterminal, Nonterminal) -> bool,
    ending: Ending,
    run: &mut Run<'_>,
) -> Outcome {
    let mut patch = Patch::new(grammar);
    let mut done = FxHashSet::default();
    run.record(grammar, || Pass::Order {
        order: order.to_vec(),
    });
    for &head in order {
        let is_earlier = |first| done.contains(&first) && related(head, first);
        let bodies = expand(grammar, &patch, head, is_earlier, run)?;
        let is_recursive = |&(body, _): &(&Vec<Symbol>, _)| first_nonterminal(body) == Some(head);
        let (loops, seeds): (Vec<_>, Vec<_>) = bodies.iter().partition(is_recursive);
        let originals = grammar.alternatives(head).map(|production| production.body);
        if run.is_exercise() && !originals.eq(bodies.keys().map(Vec::as_slice)) {
            run.record_made(|run| {
                let mut draft = patch.clone();
                draft.replace(head);
                bodies.iter().try_for_each(|(body, &weight)| {
                    draft.add(head, head, body.clone(), weight, run)
                })?;
                Ok((Pass::SubstituteEarlier { head }, draft.finish()))
            })?;
        }
        patch.replace(head);
        let tail =
            (!loops.is_empty() && !seeds.is_empty()).then(|| patch.fresh(Origin::Tail(head)));
        for last in ending.choices(tail) {
            for &(seed, &weight) in &seeds {
                patch.add(head, head, followed_by(seed, last), weight, run)?;
            }
        }
        if let Some(tail) = tail {
            for last in ending.choices(Some(tail)) {
                for &(body, &weight) in &loops {
                    patch.add(head, tail, followed_by(&body[1..], last), weight, run)?;
                }
            }
            if ending == Ending::Epsilon {
                patch.add(head, tail, Vec::new(), Weight::ONE, run)?;
            }
        }
        if run.is_exercise() && !loops.is_empty() {
            run.record_made(|_| {
                Ok((Pass::RemoveDirectRecursion { head }, patch.clone().finish()))
            })?;
        }
        done.insert(head);
    }
    let result = drop_emptied(grammar, patch.finish());
    run.record_if_changed(&result, || Pass::OrderedSubstitution);
    Ok(result)
}

/// Substitutes for first symbols until every body starts with a terminal. The grammar must have no
/// left recursion, and no nullable symbol in a body.
pub(super) fn expose_terminals(grammar: &Grammar, run: &mut Run<'_>) -> Outcome {
    let firsts = |head| {
        let alternatives = grammar.alternatives(head);
        alternatives.map(|production| (first_nonterminal(production.body), production.body))
    };
    let components = Components::new(grammar.nonterminal_count(), |head| {
        firsts(Nonterminal::new(head)).filter_map(|(first, _)| Some(first?.index()))
    });
    let mut order: Vec<_> = heads(grammar).collect();
    order.sort_by_key(|head| components.of(head.index()));

    let mut sizes = vec![Size::default(); grammar.nonterminal_count()];
    let mut total = Size::default();
    for &head in &order {
        for (first, body) in firsts(head) {
            let size = match first {
                Some(first) => sizes[first.index()].each_longer_by(body.len() - 1),
                None => Size {
                    productions: 1,
                    symbols: body.len() as u64,
                },
            };
            sizes[head.index()].grow(size);
            total.grow(size);
        }
    }
    run.check_size(total.productions, total.symbols)?;

    let mut patch = Patch::new(grammar);
    for head in order {
        for (body, weight) in expand(grammar, &patch, head, |_| true, run)? {
            patch.add(head, head, body, weight, run)?;
        }
    }
    let result = patch.finish();
    run.record(&result, || Pass::ExposeTerminals);
    Ok(result)
}

#[derive(Clone, Copy, Default)]
struct Size {
    productions: u64,
    symbols: u64,
}

impl Size {
    fn grow(&mut self, by: Self) {
        self.productions = self.productions.saturating_add(by.productions);
        self.symbols = self.symbols.saturating_add(by.symbols);
    }

    fn each_longer_by(self, length: usize) -> Self {
        let added = self.productions.saturating_mul(length as u64);
        Self {
            symbols: self.symbols.saturating_add(added),
            ..self
        }
    }
}

/// The bodies of `head`, where each first symbol that is `ready` is replaced by its new bodies from
/// `patch`, repeatedly.
fn expand(
    grammar: &Grammar,
    patch: &Patch<'_>,
    head: Nonterminal,
    ready: impl Fn(Nonterminal) -> bool,
    run: &mut Run<'_>,
) -> Outcome<IndexMap<Vec<Symbol>, Weight, FxBuildHasher>> {
    let mut pending: Vec<_> = grammar
        .alternatives(head)
        .rev()
        .map(|p| (p.body.to_vec(), grammar.weight(p.id), None))
        .collect();
    let mut bodies = IndexMap::default();
    let mut held: usize = pending.iter().map(|it| it.0.len()).sum();
    // The last factor of a weight is kept apart, for the trace.
    while let Some((body, outer, inner)) = pending.pop() {
        let Some(first) = first_nonterminal(&body).filter(|&first| ready(first)) else {
            let weight = run.term(head, &body, std::iter::once(outer).chain(inner));
            *bodies.entry(body).or_insert(Weight::ZERO) += weight;
            continue;
        };
        held -= body.len();
        let outer = inner.map_or(outer, |inner| outer * inner);
        for (start, inner) in patch.bodies(first).rev() {
            let longer = [start, &body[1..]].concat();
            held += longer.len();
            run.spend(8 + longer.len())?;
            pending.push((longer, outer, Some(inner)));
            run.check_size((pending.len() + bodies.len()) as u64, held as u64)?;
        }
    }
    Ok(bodies)
}
