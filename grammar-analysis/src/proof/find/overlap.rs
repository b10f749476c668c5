//! Looks for arguments against every overlap of a grammar, the plainest first.

use std::collections::BTreeSet;

use super::bounds;
use super::remainders::{MODULI, remainders};
use crate::proof::check::{excludes, is_balanced, overlaps, visible};
use crate::proof::{Approximation, Argument, NoOverlap, Overlap, Range, Weighing};
use crate::search::unless_cancelled;
use crate::{Budget, Facts, Grammar, GrammarBuilder, Nonterminal, Origin, Stop, Symbol, Terminal};

const DEEPEST_UNFOLDING: usize = 4;
const MOST_REFINEMENTS: usize = 2;
const MOST_BRACKET_SETS: usize = 4;
const MOST_COUNTED_TERMINALS: usize = 8;
/// The weights tried for a pair of terminals.
const RATIOS: [[i32; 2]; 7] = [
    [1, -1],
    [2, -1],
    [1, -2],
    [3, -1],
    [1, -3],
    [3, -2],
    [2, -3],
];

pub(in crate::proof) fn no_overlap(
    whole: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<Option<NoOverlap>, Stop> {
    budget.spend(30 * whole.size())?;
    let facts = Facts::of(whole);
    let mut useful = whole.empty_builder();
    for production in whole.productions().filter(|&it| facts.is_useful(it)) {
        useful.add(production.head, production.body);
    }
    let useful = useful.finish(whole.start());
    let all = overlaps(whole, &facts, budget)?;
    let mut search = Search {
        grammar: whole,
        excluded: all.into_iter().map(|it| (it, None)).collect(),
        arguments: Vec::new(),
    };
    for refinements in 0..=MOST_REFINEMENTS {
        search.try_with(
            |budget| approximation(&useful, &[], 0, refinements, budget),
            budget,
        )?;
    }
    for brackets in bracket_sets(&useful, budget)? {
        for depth in 0..=DEEPEST_UNFOLDING {
            let build =
                |budget: &mut Budget<'_>| approximation(&useful, &brackets, depth, 0, budget);
            if !search.try_with(build, budget)? {
                break;
            }
        }
    }
    for weights in weightings(&useful) {
        search.try_with(|budget| weighing(&useful, weights, budget), budget)?;
    }
    for modulus in MODULI {
        let letters = useful.terminals().take(MOST_COUNTED_TERMINALS).map(Some);
        for counted in std::iter::once(None).chain(letters) {
            search.try_with(
                |budget| remainders(&useful, counted, modulus, budget),
                budget,
            )?;
        }
    }
    for reversed in [false, true] {
        search.try_with(|_| Ok(Argument::Lr1 { reversed }), budget)?;
    }
    let excluded = search.excluded.iter().map(|&(it, by)| Some((it, by?)));
    Ok(excluded.collect::<Option<_>>().map(|excluded| NoOverlap {
        arguments: search.arguments,
        excluded,
    }))
}

struct Search<'a> {
    grammar: &'a Grammar,
    excluded: Vec<(Overlap, Option<usize>)>,
    arguments: Vec<Argument>,
}

impl Search<'_> {
    /// Tries an argument on the overlaps that are left. Says whether that was done in full.
    fn try_with(
        &mut self,
        build: impl FnOnce(&mut Budget<'_>) -> Result<Argument, Stop>,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        budget.spend(self.excluded.len())?;
        if self.excluded.iter().all(|it| it.1.is_some()) {
            return Ok(false);
        }
        let share = budget.left() / 3;
        let Some(argument) = unless_cancelled(budget.within(share, build))? else {
            return Ok(false);
        };
        let index = Some(self.arguments.len());
        let tried = budget.within(share, |budget| {
            for (overlap, by) in self.excluded.iter_mut().filter(|it| it.1.is_none()) {
                if excludes(&argument, *overlap, self.grammar, budget)? {
                    *by = index;
                }
            }
            Ok(())
        });
        if self.excluded.iter().any(|it| it.1 == index) {
            self.arguments.push(argument);
        }
        Ok(unless_cancelled(tried)?.is_some())
    }
}

/// Makes a grammar with a copy of each nonterminal for each depth, and approximates that.
fn approximation(
    grammar: &Grammar,
    brackets: &[[Terminal; 2]],
    deepest: usize,
    refinements: usize,
    budget: &mut Budget<'_>,
) -> Result<Argument, Stop> {
    budget.spend(30 * grammar.size() * (deepest + 1))?;
    let (count, mut unfolded) = (grammar.nonterminal_count(), GrammarBuilder::default());
    let copy = |it: Nonterminal, depth: usize| Nonterminal::new(depth * count + it.index());
    for _ in 0..count * (deepest + 1) {
        unfolded.new_nonterminal(Origin::Given);
    }
    for _ in grammar.terminals() {
        unfolded.new_terminal();
    }
    for depth in 0..=deepest {
        for production in grammar.productions() {
            let body = visible(brackets, production.body, depth)
                .map(|(it, depth)| it.nonterminal().map_or(it, |it| copy(it, depth).into()));
            unfolded.add(copy(production.head, depth), &Vec::from_iter(body));
        }
    }
    let bounds = bounds::upper(&unfolded.finish(grammar.start()), refinements, budget)?;
    Ok(Argument::Regular(Approximation {
        brackets: brackets.to_vec(),
        upper_bounds: bounds.chunks(count).map(<[_]>::to_vec).collect(),
    }))
}

/// As many pairs of brackets as fit together, and then each pair that did not fit.
fn bracket_sets(
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<[Terminal; 2]>>, Stop> {
    // The two brackets of a pair occur in the same productions, equally often.
    let mut places = vec![Vec::new(); grammar.terminal_count()];
    for production in grammar.productions() {
        for terminal in production.body.iter().filter_map(|it| it.terminal()) {
            places[terminal.index()].push(production.id);
        }
    }
    let mut terminals = Vec::from_iter(
        grammar
            .terminals()
            .filter(|it| !places[it.index()].is_empty()),
    );
    terminals.sort_by_key(|it| &places[it.index()]);
    let mut pairs = Vec::new();
    for alike in terminals.chunk_by(|a, b| places[a.index()] == places[b.index()]) {
        let places = &places[alike[0].index()];
        let bodies = || places.iter().map(|&id| grammar.production(id).body);
        for pair in alike
            .iter()
            .flat_map(|&a| alike.iter().map(move |&b| [a, b]))
        {
            budget.spend(bodies().map(|it| 2 * it.len()).sum())?;
            let encloses = |body: &[Symbol]| {
                let inside = body.iter().skip_while(|&&it| it != pair[0].into());
                (inside.take_while(|&&it| it != pair[1].into()))
                    .any(|it| it.nonterminal().is_some())
            };
            if bodies().all(|it| is_balanced(&[pair], it))
                && pair[0] != pair[1]
                && bodies().any(encloses)
            {
                pairs.push(pair);
            }
        }
    }
    let mut sets: Vec<Vec<[Terminal; 2]>> = Vec::new();
    for pair in pairs {
        match sets.first_mut() {
            Some(all) if !all.iter().flatten().any(|it| pair.contains(it)) => all.push(pair),
            _ => sets.push(vec![pair]),
        }
    }
    sets.truncate(MOST_BRACKET_SETS);
    Ok(sets)
}

/// Weights that set one terminal against another, or against all others.
fn weightings(grammar: &Grammar) -> Vec<Vec<(Terminal, i32)>> {
    let used = grammar.productions().flat_map(|it| it.body);
    let used = Vec::from_iter(BTreeSet::from_iter(used.filter_map(|it| it.terminal())));
    let mut all = Vec::new();
    if used.len() > MOST_COUNTED_TERMINALS {
        return all;
    }
    for [own, other] in RATIOS {
        for (index, &one) in used.iter().enumerate() {
            all.extend(
                used[index + 1..]
                    .iter()
                    .map(|&it| vec![(one, own), (it, other)]),
            );
            let against_all = used
                .iter()
                .map(|&it| (it, if it == one { own } else { other }));
            all.extend((used.len() > 2).then(|| against_all.collect()));
        }
    }
    all
}

/// Finds the least and greatest weights of each nonterminal's words, as Bellman and Ford find
/// shortest paths: a limit that still moves after a round for each nonterminal moves for ever.
fn weighing(
    grammar: &Grammar,
    weights: Vec<(Terminal, i32)>,
    budget: &mut Budget<'_>,
) -> Result<Argument, Stop> {
    let count = grammar.nonterminal_count();
    let open = Range {
        least: None,
        most: None,
    };
    let mut weighing = Weighing {
        weights,
        ranges: vec![open; count],
    };
    let mut has_word = vec![false; count];
    for round in 0.. {
        budget.spend(6 * grammar.size())?;
        let mut has_moved = false;
        for production in grammar.productions() {
            if !production.nonterminals().all(|it| has_word[it.index()]) {
                continue;
            }
            let (head, body) = (production.head.index(), weighing.range_of(production.body));
            let old = weighing.ranges[head];
            let widen = |old: Option<i64>, new: Option<i64>, pick: fn(i64, i64) -> i64| {
                Some(pick(old?, new?)).filter(|&it| round <= count || Some(it) == old)
            };
            let new = Range {
                least: widen(old.least, body.least, i64::min),
                most: widen(old.most, body.most, i64::max),
            };
            let is_first = !std::mem::replace(&mut has_word[head], true);
            has_moved |= is_first || new != old;
            weighing.ranges[head] = if is_first { body } else { new };
        }
        if !has_moved {
            break;
        }
    }
    Ok(Argument::Weighing(weighing))
}
