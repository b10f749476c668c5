//! Towards LL(1): remove left recursion, then factor and substitute in turn until no conflict is left.
//!
//! That need not end, since not every language is LL(1). So the rounds are limited, and the best of
//! them is kept.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::factor::{KnownTails, has_common_prefix, left_factor_reusing};
use super::refactor::inline;
use super::run::{Outcome, Run};
use super::useless::retain;
use super::{Pass, left_recursion, merge};
use crate::components::Components;
use crate::forms::{LeftRecursion, left_corners};
use crate::tables::{Clash, Tables};
use crate::witness::first_follow::{is_nullable, trailing};
use crate::{Closure, Facts, Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};

const MOST_ROUNDS: usize = 200;
/// Rounds in a row that leave no fewer conflicts. Each looks behind one more nonterminal.
const MOST_FRUITLESS: usize = 40;
/// The rounds get one part in this many of the work that a rewrite may do.
const SHARE_OF_WORK: u64 = 10;
/// The grammar may grow to this many times its size, plus a fixed room.
const MOST_GROWTH: usize = 10;
const ROOM: usize = 5_000;

/// For some productions, the position of the nonterminal whose bodies are to take its place.
type Places = BTreeMap<ProductionId, usize>;

pub(super) fn towards_ll1(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    if run.solve(|budget| Tables::new(&grammar, budget)?.is_ll1(budget))? {
        return Ok(grammar);
    }
    let facts = Facts::of(&grammar);
    let recursion = LeftRecursion::of(&grammar, &facts.nullable);
    let useful = facts.useful.members().iter();
    let groups = FxHashSet::from_iter(useful.map(|&it| recursion.group(it)));
    // After this, no useful nonterminal is left-recursive.
    let grammar = left_recursion::remove(grammar, |it| groups.contains(&recursion.group(it)), run)?;
    // After this, the same holds, and there are as few conflicts as any round had.
    let grammar = run.with_share_of_work(SHARE_OF_WORK, |run| resolve_conflicts(grammar, run));
    // After this, the rules that only substituted symbols needed are gone.
    let grammar = remove_orphans(grammar, &facts.reachable, run);
    // After this, no two symbols that were made for one head have the same rules.
    merge::merge_new_symbols(grammar, run)
}

fn resolve_conflicts(mut grammar: Grammar, run: &mut Run<'_>) -> Grammar {
    let largest = MOST_GROWTH * grammar.size() + ROOM;
    let (mut best, mut steps) = (grammar.clone(), run.steps_so_far());
    let (mut known, mut fewest, mut best_round) = (KnownTails::default(), usize::MAX, 0);
    for round in 0..MOST_ROUNDS {
        let Ok((factored, tables, clashes)) = factor(grammar, &mut known, run) else {
            break;
        };
        let count = clashes.iter().map(|it| it.alternatives.len() - 1).sum();
        if count < fewest {
            (best, steps) = (factored.clone(), run.steps_so_far());
            (fewest, best_round) = (count, round);
        }
        let substituted = hiding_places(&factored, &tables, &clashes, run)
            .and_then(|places| substitute(&factored, &places, largest, &mut known, run));
        match substituted {
            Ok(Some(next)) if round < best_round + MOST_FRUITLESS => grammar = next,
            _ => break,
        }
    }
    run.forget_steps_after(steps);
    best
}

/// Factors the heads that have a conflict, and finds the conflicts that are left.
fn factor(
    grammar: Grammar,
    known: &mut KnownTails,
    run: &mut Run<'_>,
) -> Outcome<(Grammar, Tables, Vec<Clash>)> {
    let analyse = |grammar: Grammar, run: &mut Run<'_>| {
        run.solve(|budget| {
            let tables = Tables::new(&grammar, budget)?;
            let clashes = tables.ll1_clashes(budget)?;
            Ok((grammar, tables, clashes))
        })
    };
    let (grammar, tables, clashes) = analyse(grammar, run)?;
    let mut heads = BTreeSet::from_iter(clashes.iter().map(|it| it.head));
    heads.retain(|&it| has_common_prefix(&grammar, it));
    if heads.is_empty() {
        return Ok((grammar, tables, clashes));
    }
    heads.iter().for_each(|&it| known.add_rules(&grammar, it));
    let factored = left_factor_reusing(grammar, |it| heads.contains(&it), Some(known), run)?;
    analyse(factored, run)
}

/// The nonterminals behind which the common prefixes of the `clashes` hide.
fn hiding_places(
    grammar: &Grammar,
    tables: &Tables,
    clashes: &[Clash],
    run: &mut Run<'_>,
) -> Outcome<Places> {
    let facts = Facts::of(grammar);
    let heights = heights(grammar, &facts.nullable);
    let (mut places, mut followed) = (Places::new(), BTreeMap::<_, Vec<_>>::new());
    for clash in clashes {
        let next = clash.lookaheads[0].terminal();
        let alternatives = clash.alternatives.iter().map(|&id| grammar.production(id));
        let begins = |it: &Production<'_>| next.is_some_and(|next| tables.can_begin(it.body, next));
        let mut rivals = Vec::from_iter(alternatives.clone().filter(begins));
        if rivals.len() < 2 {
            let vanishes =
                |it: &Production<'_>| it.body.iter().all(|&it| is_nullable(it, &facts.nullable));
            rivals = alternatives.filter(vanishes).collect();
        }
        if rivals.len() < 2 {
            if let Some(next) = next {
                followed.entry(next).or_default().push(clash.head);
            }
            continue;
        }
        // A lower first symbol may begin a higher one, and can then be factored out whole.
        let height = |it: &Production<'_>| Some(heights[it.body.first()?.nonterminal()?.index()]);
        let highest = rivals.iter().filter_map(height).max();
        let chosen = rivals
            .iter()
            .filter(|it| highest.is_some() && height(it) == highest);
        places.extend(chosen.map(|it| (it.id, 0)));
    }
    for (next, heads) in followed {
        run.spend(grammar.size())?;
        for (id, position) in places_before(grammar, &facts, tables, heads, next) {
            places.entry(id).or_insert(position);
        }
    }
    Ok(places)
}

/// By nonterminal, the length of its longest chain of left corners.
fn heights(grammar: &Grammar, nullable: &Closure) -> Vec<usize> {
    let corners = |head| {
        let alternatives = grammar.alternatives(Nonterminal::new(head));
        alternatives.flat_map(|it| left_corners(it, nullable).map(|(corner, _)| corner.index()))
    };
    let components = Components::new(grammar.nonterminal_count(), corners);
    let mut heights = vec![0; grammar.nonterminal_count()];
    for head in (0..components.count()).flat_map(|it| components.members(it)) {
        heights[head] = corners(head).map(|it| heights[it] + 1).max().unwrap_or(0);
    }
    heights
}

/// Where `next` comes to follow one of the `heads`, which can vanish or begin with `next`. It is a common
/// prefix there, as in `S -> A a` with `A -> a | ε`.
fn places_before(
    grammar: &Grammar,
    facts: &Facts,
    tables: &Tables,
    heads: Vec<Nonterminal>,
    next: Terminal,
) -> Places {
    let mut seen = FxHashSet::from_iter(heads.iter().copied());
    let (mut places, mut pending) = (Places::new(), heads);
    while let Some(ending) = pending.pop() {
        let mut users = grammar.uses(ending).to_vec();
        users.dedup();
        for user in users
            .into_iter()
            .map(|id| grammar.production(id))
            .filter(|&it| facts.is_useful(it))
        {
            let (body, symbol) = (user.body, Symbol::from(ending));
            let is_before_next =
                |&at: &usize| body[at] == symbol && tables.can_begin(&body[at + 1..], next);
            if let Some(position) = (0..body.len()).find(is_before_next) {
                let first = places.entry(user.id).or_insert(position);
                *first = position.min(*first);
            }
            if trailing(body, &facts.nullable).contains(&symbol) && seen.insert(user.head) {
                pending.push(user.head);
            }
        }
    }
    places
}

/// `None` if there is no place, or the grammar's size would be over `largest`.
fn substitute(
    grammar: &Grammar,
    places: &Places,
    largest: usize,
    known: &mut KnownTails,
    run: &mut Run<'_>,
) -> Outcome<Option<Grammar>> {
    if places.is_empty() {
        return Ok(None);
    }
    for head in BTreeSet::from_iter(places.keys().map(|&id| grammar.production(id).head)) {
        known.add_rules(grammar, head);
    }
    let mut out = Builder::like(grammar);
    for production in grammar.productions() {
        match places.get(&production.id) {
            Some(&position) => inline(grammar, production, position, &mut out, run)?,
            None => run.copy(&mut out, grammar, production)?,
        }
        if out.rules.body_symbol_count() > largest {
            return Ok(None);
        }
    }
    let result = out.finish(grammar.start());
    run.record(&result, || Pass::ExposeTerminals);
    Ok(Some(result))
}

/// A rule that was unreachable before is the user's to delete, and keeps what it uses.
fn remove_orphans(grammar: Grammar, reachable_before: &Closure, run: &mut Run<'_>) -> Grammar {
    let given = run.input.nonterminals();
    let roots = given
        .filter(|&it| !reachable_before.contains(it))
        .chain([grammar.start()]);
    let mut pending = Vec::from_iter(roots);
    let mut needed = FxHashSet::from_iter(pending.iter().copied());
    while let Some(head) = pending.pop() {
        let used = grammar
            .alternatives(head)
            .flat_map(Production::nonterminals);
        pending.extend(used.filter(|&it| needed.insert(it)));
    }
    let reachable = Closure::reachable(&grammar);
    let grammar = retain(grammar, |it| needed.contains(&it.head));
    run.record_if_changed(&grammar, || Pass::RemoveUnreachable { reachable });
    grammar
}
