//! The letter counts of each nonterminal's words, which by Parikh's theorem are a union of linear
//! sets. Newton's method finds them in as many rounds as a recursion has nonterminals.

use std::collections::BTreeSet;

use super::bounds::groups;
use crate::proof::check::counts::{is_zero, sums};
use crate::proof::{Counts, Linear, Vector};
use crate::{Budget, Grammar, Nonterminal, Stop, Symbol, Terminal};

const MOST_LETTERS: usize = 16;
const MOST_LINEAR_SETS: usize = 48;
const LARGEST_COUNT: u64 = 1000;

type Set = Vec<Linear>;

/// The counts, if all words of the grammar have their letters in one order.
pub(super) fn of(grammar: &Grammar, budget: &mut Budget<'_>) -> Result<Option<Counts>, Stop> {
    let groups = groups(grammar);
    let Some(letters) = order(grammar, &groups) else {
        return Ok(None);
    };
    let sets = Default::default();
    let mut counts = Counts { letters, sets };
    for group in &groups {
        counts.sets.extend(group.iter().map(|&it| (it, Set::new())));
        for _ in 0..=group.len() {
            let next = newton_step(grammar, group, &counts, budget)?;
            if group
                .iter()
                .zip(&next)
                .all(|(head, set)| counts.sets[head] == *set)
            {
                break;
            }
            counts.sets.extend(group.iter().copied().zip(next));
        }
    }
    Ok(Some(counts))
}

fn order(grammar: &Grammar, groups: &[Vec<Nonterminal>]) -> Option<Vec<Terminal>> {
    let used = grammar.productions().flat_map(|it| it.body);
    let used = Vec::from_iter(BTreeSet::from_iter(used.filter_map(|it| it.terminal())));
    if used.len() > MOST_LETTERS {
        return None;
    }
    // Sets of letters are bits.
    let mut within = vec![0u32; grammar.nonterminal_count()];
    let letters = |within: &[u32], symbol: Symbol| match symbol {
        Symbol::Nonterminal(it) => within[it.index()],
        Symbol::Terminal(it) => 1 << used.partition_point(|&other| other < it),
    };
    for group in groups {
        let bodies = group.iter().flat_map(|&it| grammar.alternatives(it));
        let all = bodies
            .flat_map(|it| it.body)
            .fold(0, |all, &it| all | letters(&within, it));
        group.iter().for_each(|it| within[it.index()] = all);
    }
    let mut before = vec![0u32; used.len()];
    for production in grammar.productions() {
        let mut earlier = 0;
        for own in production.body.iter().map(|&it| letters(&within, it)) {
            (0..used.len())
                .filter(|it| own >> it & 1 == 1)
                .for_each(|it| before[it] |= earlier & !(1 << it));
            earlier |= own;
        }
    }
    let mut placed = 0;
    let next = |_| {
        let next =
            (0..used.len()).find(|&it| placed >> it & 1 == 0 && before[it] & !placed == 0)?;
        placed |= 1 << next;
        Some(used[next])
    };
    (0..used.len()).map(next).collect()
}

/// Solves the group's rules with one recursive occurrence in each body left free, and the sets so
/// far in the others.
fn newton_step(
    grammar: &Grammar,
    group: &[Nonterminal],
    counts: &Counts,
    budget: &mut Budget<'_>,
) -> Result<Vec<Set>, Stop> {
    // Row `i` says: head `i` is the union of `row[j]` plus head `j`, and of its last entry.
    let size = group.len();
    budget.spend(size * size)?;
    let mut rows = vec![vec![Set::new(); size + 1]; size];
    for (row, &head) in rows.iter_mut().zip(group) {
        for body in grammar.alternatives(head).map(|it| it.body) {
            let own = |at: usize| Some((at, group.binary_search(&body[at].nonterminal()?).ok()?));
            let calls = Vec::from_iter((0..body.len()).filter_map(own));
            if calls.is_empty() {
                row[size].extend(counts.of(body, budget)?.unwrap_or_default());
            }
            for (at, called) in calls {
                let rest = [&body[..at], &body[at + 1..]].concat();
                row[called].extend(counts.of(&rest, budget)?.unwrap_or_default());
            }
        }
    }
    for pivot in 0..size {
        let mut own = std::mem::take(&mut rows[pivot]);
        let loops = star(
            std::mem::take(&mut own[pivot]),
            counts.letters.len(),
            budget,
        )?;
        for entry in &mut own {
            *entry = simplified(sums(&loops, entry, budget)?, budget)?;
        }
        for row in rows.iter_mut().filter(|it| !it.is_empty()) {
            let factor = std::mem::take(&mut row[pivot]);
            for (entry, added) in row.iter_mut().zip(&own) {
                entry.extend(sums(&factor, added, budget)?);
                *entry = simplified(std::mem::take(entry), budget)?;
            }
        }
        rows[pivot] = own;
    }
    Ok(rows.into_iter().filter_map(|mut it| it.pop()).collect())
}

/// All sums of any number of members.
fn star(set: Set, dimension: usize, budget: &mut Budget<'_>) -> Result<Set, Stop> {
    let zero = Linear::point(vec![0; dimension]);
    let mut all = vec![zero.clone()];
    for mut linear in simplified(set, budget)? {
        linear
            .periods
            .extend((!is_zero(&linear.base)).then(|| linear.base.clone()));
        let own = simplified(vec![zero.clone(), linear], budget)?;
        all = simplified(sums(&all, &own, budget)?, budget)?;
    }
    Ok(all)
}

/// The same set with fewer periods and fewer linear sets.
fn simplified(mut set: Set, budget: &mut Budget<'_>) -> Result<Set, Stop> {
    let mut kept = Set::new();
    while let Some(mut linear) = set.pop() {
        budget.spend(50)?;
        if linear.base.iter().any(|&it| it > LARGEST_COUNT) || kept.len() > MOST_LINEAR_SETS {
            return Err(Stop::OutOfMemory);
        }
        for period in linear.periods.clone() {
            linear.periods.remove(&period);
            if !is_sum(&period, &linear.periods, budget)? {
                linear.periods.insert(period);
            }
        }
        let mut joined = None;
        for (index, other) in kept.iter().enumerate() {
            if let Some(both) = union(&linear, other, budget)?.or(union(other, &linear, budget)?) {
                joined = Some((index, both));
                break;
            }
        }
        match joined {
            Some((index, both)) => {
                kept.swap_remove(index);
                set.push(both);
            }
            None => kept.push(linear),
        }
    }
    kept.sort_unstable();
    Ok(kept)
}

/// The union as one linear set, if `high` lies within `low`, or goes on from it by a new period.
fn union(low: &Linear, high: &Linear, budget: &mut Budget<'_>) -> Result<Option<Linear>, Stop> {
    budget.spend(15)?;
    let Some(gap) = minus(&high.base, &low.base) else {
        return Ok(None);
    };
    let mut is_within = true;
    for vector in high.periods.iter().chain([&gap]) {
        is_within = is_within && is_sum(vector, &low.periods, budget)?;
    }
    let mut extended = low.clone();
    if !is_within {
        extended.periods.insert(gap);
    }
    Ok((is_within || extended.periods == high.periods).then_some(extended))
}

fn minus(one: &[u64], other: &[u64]) -> Option<Vector> {
    one.iter()
        .zip(other)
        .map(|(a, &b)| a.checked_sub(b))
        .collect()
}

fn is_sum(
    vector: &Vector,
    periods: &BTreeSet<Vector>,
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let mut pending = BTreeSet::from([vector.clone()]);
    // The largest comes first, so none comes twice.
    while let Some(rest) = pending.pop_last() {
        budget.spend(20 + 20 * periods.len())?;
        if is_zero(&rest) {
            return Ok(true);
        }
        pending.extend(periods.iter().filter_map(|it| minus(&rest, it)));
    }
    Ok(false)
}
