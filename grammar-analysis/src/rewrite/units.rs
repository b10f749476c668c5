//! Unit removal: a head inherits the other bodies of all that it reaches by `A -> B`.
//!
//! An inherited body weighs what it did, times the sum of all chains of units that lead to its head.
//! The bodies are put in their places first, with no weight, and those sums are added afterwards.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Pass;
use super::builder::Builder;
use super::run::{Outcome, Run};
use super::useless::drop_emptied;
use crate::components::Components;
use crate::weights::Chains;
use crate::{Grammar, Nonterminal, Production, ProductionId, Weight};

const MOST_TRACED_PAIRS: usize = 2000;
/// A component of the unit graph without a kept head caches its bodies only if finding them takes
/// at most this many steps.
const QUICK_SEARCH: usize = 32;

/// The heads whose rules are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heads {
    All,
    /// All but those that only unit productions use. A chain of n units then costs n productions
    /// instead of n².
    StillReachable,
}

/// Afterwards there is no unit production.
pub(super) fn remove(grammar: Grammar, heads: Heads, run: &mut Run<'_>) -> Outcome {
    if grammar.productions().all(|p| p.unit_target().is_none()) {
        run.record(&grammar, || unit_pairs(&grammar));
        return Ok(grammar);
    }
    let kept = kept_heads(&grammar, heads);
    let inheritance = Inheritance::new(&grammar, &kept, run)?;
    let mut out = Builder::like(&grammar);
    for production in grammar.productions().filter(|p| kept[p.head.index()]) {
        let head = production.head;
        let is_last = grammar
            .alternatives(head)
            .next_back()
            .is_some_and(|last| last.id == production.id);
        // If ε was the last alternative, it stays last, after the inherited bodies.
        let ends_in_epsilon = is_last && production.body.is_empty();
        if production.unit_target().is_none() && !ends_in_epsilon {
            run.add(&mut out, head, production.body, Weight::ZERO)?;
        }
        if is_last {
            for &id in inheritance
                .bodies(head)
                .iter()
                .filter(|&&id| id != production.id)
            {
                run.add(&mut out, head, grammar.production(id).body, Weight::ZERO)?;
            }
        }
        if ends_in_epsilon {
            run.add(&mut out, head, &[], Weight::ZERO)?;
        }
    }
    if grammar.is_weighted() {
        let mut chains = Chains::of_units(&grammar, |_| true);
        for head in grammar.nonterminals().filter(|it| kept[it.index()]) {
            for (reached, chain) in
                run.solve(|budget| chains.from([(head, Weight::ONE)], budget))?
            {
                let chain = Some(chain).filter(|&it| reached != head || it != Weight::ONE);
                for inherited in grammar
                    .alternatives(reached)
                    .filter(|it| it.unit_target().is_none())
                {
                    let factors = chain.into_iter().chain([grammar.weight(inherited.id)]);
                    let weight = run.term(head, inherited.body, factors);
                    run.add(&mut out, head, inherited.body, weight)?;
                }
            }
        }
    }
    let result = drop_emptied(&grammar, out.finish(grammar.start()));
    run.record(&result, || unit_pairs(&grammar));
    Ok(result)
}

/// Replaces the units of `head` that are `chosen`, following further units where they are `followed`.
pub(super) fn replace(
    grammar: &Grammar,
    head: Nonterminal,
    chosen: impl Fn(Production<'_>) -> bool,
    followed: impl Fn(Nonterminal) -> bool,
    run: &mut Run<'_>,
) -> Outcome {
    let mut out = Builder::like(grammar);
    // The head's other alternatives stay, so a path back to it brings nothing new.
    let mut seen = FxHashSet::from_iter([head]);
    for production in grammar.productions() {
        if production.head != head {
            run.copy(&mut out, grammar, production)?;
            continue;
        } else if !chosen(production) {
            run.add(&mut out, head, production.body, Weight::ZERO)?;
            continue;
        }
        let mut pending = vec![production];
        while let Some(next) = pending.pop() {
            match next.unit_target().filter(|&target| followed(target)) {
                Some(target) if seen.insert(target) => {
                    pending.extend(grammar.alternatives(target).rev());
                }
                Some(_) => {}
                None => run.add(&mut out, head, next.body, Weight::ZERO)?,
            }
        }
    }
    if grammar.is_weighted() {
        let is_followed = |it: Production<'_>| match it.head == head {
            true => chosen(it),
            false => it.unit_target().is_some_and(&followed),
        };
        let mut chains = Chains::of_units(grammar, is_followed);
        for (reached, chain) in run.solve(|budget| chains.from([(head, Weight::ONE)], budget))? {
            for inherited in grammar.alternatives(reached).filter(|&it| !is_followed(it)) {
                run.add(
                    &mut out,
                    head,
                    inherited.body,
                    chain * grammar.weight(inherited.id),
                )?;
            }
        }
    }
    Ok(drop_emptied(grammar, out.finish(grammar.start())))
}

fn kept_heads(grammar: &Grammar, heads: Heads) -> Vec<bool> {
    let mut kept = vec![heads == Heads::All; grammar.nonterminal_count()];
    if heads == Heads::StillReachable {
        kept[grammar.start().index()] = true;
        let others = grammar.productions().filter(|p| p.unit_target().is_none());
        for used in others.flat_map(Production::nonterminals) {
            kept[used.index()] = true;
        }
    }
    kept
}

/// The distinct non-unit bodies that each component of the unit graph reaches.
struct Inheritance {
    components: Components,
    bodies: Vec<Option<Vec<ProductionId>>>,
}

impl Inheritance {
    fn new(grammar: &Grammar, kept: &[bool], run: &mut Run<'_>) -> Outcome<Self> {
        let components = Components::new(grammar.nonterminal_count(), |head| {
            let alternatives = grammar.alternatives(Nonterminal::new(head));
            alternatives.filter_map(|production| Some(production.unit_target()?.index()))
        });
        let count = components.count();
        let mut this = Self {
            components,
            bodies: vec![None; count],
        };
        let mut search = Search::new(grammar, count);
        let (mut productions, mut symbols) = (0, 0);
        for component in 0..count {
            let members = this.components.members(component);
            let kept_members = members.filter(|&member| kept[member]).count() as u64;
            let step_limit = if kept_members == 0 {
                QUICK_SEARCH
            } else {
                usize::MAX
            };
            let (found, work) = search.collect(&this, component, step_limit);
            run.spend(work)?;
            if let Some(found) = &found {
                let lengths = found
                    .iter()
                    .map(|&id| grammar.production(id).body.len() as u64);
                productions += kept_members * found.len() as u64;
                symbols += kept_members * lengths.sum::<u64>();
                run.check_size(productions, symbols)?;
            }
            this.bodies[component] = found;
        }
        Ok(this)
    }

    fn bodies(&self, head: Nonterminal) -> &[ProductionId] {
        self.bodies[self.components.of(head.index())]
            .as_deref()
            .unwrap_or_default()
    }
}

/// A walk down the unit graph that stops at components whose bodies are known.
struct Search<'a> {
    grammar: &'a Grammar,
    /// For each production, the first one with the same body.
    first_alike: Vec<ProductionId>,
    /// The component whose search last saw each body, and each component.
    body_seen: Vec<usize>,
    component_seen: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, components: usize) -> Self {
        let mut first = FxHashMap::default();
        first.reserve(grammar.production_count());
        let productions = grammar.productions();
        Self {
            grammar,
            first_alike: productions
                .map(|p| *first.entry(p.body).or_insert(p.id))
                .collect(),
            body_seen: vec![usize::MAX; grammar.production_count()],
            component_seen: vec![usize::MAX; components],
        }
    }

    /// The non-unit bodies that component `root` reaches, and the steps taken to find them. The
    /// bodies are `None` if that takes more than `step_limit` steps.
    fn collect(
        &mut self,
        known: &Inheritance,
        root: usize,
        step_limit: usize,
    ) -> (Option<Vec<ProductionId>>, usize) {
        let (grammar, mut found, mut work) = (self.grammar, Vec::new(), 0);
        let mut pending = vec![root];
        while let Some(component) = pending.pop() {
            if std::mem::replace(&mut self.component_seen[component], root) == root {
                continue;
            }
            let mut take = |id: ProductionId| {
                let id = self.first_alike[id.index()];
                if std::mem::replace(&mut self.body_seen[id.index()], root) != root {
                    found.push(id);
                }
            };
            if let Some(bodies) = &known.bodies[component] {
                work += bodies.len();
                if work > step_limit {
                    return (None, step_limit);
                }
                bodies.iter().copied().for_each(take);
                continue;
            }
            let waiting = pending.len();
            let members = known.components.members(component).map(Nonterminal::new);
            for production in members.flat_map(|member| grammar.alternatives(member)) {
                work += 1;
                if work > step_limit {
                    return (None, step_limit);
                }
                match production.unit_target() {
                    Some(target) => pending.push(known.components.of(target.index())),
                    None => take(production.id),
                }
            }
            pending[waiting..].reverse();
        }
        (Some(found), work)
    }
}

fn unit_pairs(grammar: &Grammar) -> Pass {
    let mut pairs = Vec::new();
    for head in grammar.nonterminals() {
        let mut seen = FxHashSet::from_iter([head]);
        let mut pending = std::collections::VecDeque::from([head]);
        while let Some(next) = pending.pop_front() {
            let targets = grammar
                .alternatives(next)
                .filter_map(Production::unit_target);
            for target in targets.filter(|&target| seen.insert(target)) {
                if pairs.len() == MOST_TRACED_PAIRS {
                    return Pass::RemoveUnits {
                        pairs,
                        truncated: true,
                    };
                }
                pairs.push((head, target));
                pending.push_back(target);
            }
        }
    }
    Pass::RemoveUnits {
        pairs,
        truncated: false,
    }
}
