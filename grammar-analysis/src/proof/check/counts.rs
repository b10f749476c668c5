//! Checks arguments by counting: a word of a* b* c* is known by how often it has each letter.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::regular::{accepts_all, bodies_for_parts};
use crate::proof::{Counts, Dfa, DfaState, Form, Linear, Vector};
use crate::{Budget, Closure, Grammar, Stop, Symbol};

/// Sums of such numbers cannot overflow.
const LARGEST_COUNT: u64 = 1 << 24;

impl Linear {
    pub(in crate::proof) fn point(base: Vector) -> Self {
        let periods = BTreeSet::new();
        Self { base, periods }
    }
}

impl Counts {
    /// The counts of the words of `form`. `None` if it has a symbol that is not counted.
    pub(in crate::proof) fn of(
        &self,
        form: &[Symbol],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Linear>>, Stop> {
        let mut all = vec![Linear::point(vec![0; self.letters.len()])];
        for &symbol in form {
            let Some(own) = self.of_symbol(symbol) else {
                return Ok(None);
            };
            all = sums(&all, &own, budget)?;
        }
        Ok(Some(all))
    }

    fn of_symbol(&self, symbol: Symbol) -> Option<Vec<Linear>> {
        let Symbol::Terminal(letter) = symbol else {
            return self.sets.get(&symbol.nonterminal()?).cloned();
        };
        let unit = self.letters.iter().map(|&it| u64::from(it == letter));
        (self.letters.contains(&letter)).then(|| vec![Linear::point(unit.collect())])
    }

    /// The counts of the words of `body` of which no nonterminal takes all.
    fn of_spread(&self, body: &[Symbol], budget: &mut Budget<'_>) -> Result<Vec<Linear>, Stop> {
        let Some(all) = self.of(body, budget)? else {
            return Ok(Vec::new());
        };
        if body.iter().any(|it| it.terminal().is_some()) {
            return Ok(all);
        }
        let mut spread = Vec::new();
        for middle in 1..body.len() {
            let (before, after) = body.split_at(middle);
            let [before, after] = [self.of(before, budget)?, self.of(after, budget)?]
                .map(|it| without_zero(&it.unwrap_or_default()));
            spread.extend(sums(&before, &after, budget)?);
        }
        Ok(spread)
    }
}

/// Whether each set holds just the counts of its nonterminal's words.
///
/// It holds them all if it holds those of each body. It holds no more if each nonzero member is a
/// sum of smaller ones along a body.
pub(in crate::proof) fn are_exact(
    counts: &Counts,
    grammar: &Grammar,
    [generating, nullable]: [&Closure; 2],
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let is_vector =
        |it: &Vector| it.len() == counts.letters.len() && it.iter().all(|&it| it <= LARGEST_COUNT);
    let is_linear = |it: &Linear| {
        is_vector(&it.base) && it.periods.iter().all(|it| is_vector(it) && !is_zero(it))
    };
    if !counts.sets.values().flatten().all(is_linear)
        || BTreeSet::from_iter(&counts.letters).len() < counts.letters.len()
    {
        return Ok(false);
    }
    for (&head, own) in &counts.sets {
        for production in grammar
            .alternatives(head)
            .filter(|&it| generating.covers(it))
        {
            match counts.of(production.body, budget)? {
                Some(body) if includes(own, &body, budget)? => {}
                _ => return Ok(false),
            }
        }
        let mut spread = Vec::new();
        for body in bodies_for_parts(head, grammar, nullable, budget)? {
            spread.extend(counts.of_spread(body, budget)?);
        }
        let has_zero = own.iter().any(|it| is_zero(&it.base));
        if has_zero && !nullable.contains(head) || !includes(&spread, &without_zero(own), budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether all words of the forms have their letters in order, and the right has the left's counts.
pub(in crate::proof) fn count_alike(
    counts: &Counts,
    grammar: &Grammar,
    (left, right): (&[Symbol], &[Form]),
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let state = |from: usize| {
        let edges = (from..counts.letters.len()).map(|to| (counts.letters[to], to));
        DfaState {
            accepting: true,
            edges: Vec::from_iter(BTreeSet::from_iter(edges)),
        }
    };
    let in_order = Dfa {
        states: (0..=counts.letters.len()).map(state).collect(),
    };
    let mut sets = Vec::new();
    for form in std::iter::once(left).chain(right.iter().map(Vec::as_slice)) {
        match counts.of(form, budget)? {
            Some(set) if accepts_all(&in_order, grammar, form, budget)? => sets.push(set),
            _ => return Ok(false),
        }
    }
    includes(&sets[1..].concat(), &sets[0], budget)
}

pub(in crate::proof) fn is_zero(vector: &[u64]) -> bool {
    vector.iter().all(|&it| it == 0)
}

fn plus(one: &[u64], other: &[u64]) -> Vector {
    one.iter().zip(other).map(|(a, b)| a + b).collect()
}

pub(in crate::proof) fn sums(
    one: &[Linear],
    other: &[Linear],
    budget: &mut Budget<'_>,
) -> Result<Vec<Linear>, Stop> {
    let mut all = BTreeSet::new();
    for (one, other) in one.iter().flat_map(|a| other.iter().map(move |b| (a, b))) {
        budget.spend(60 + 20 * (one.periods.len() + other.periods.len()))?;
        all.insert(Linear {
            base: plus(&one.base, &other.base),
            periods: &one.periods | &other.periods,
        });
    }
    Ok(Vec::from_iter(all))
}

fn without_zero(set: &[Linear]) -> Vec<Linear> {
    let mut rest = Vec::new();
    for linear in set {
        let from = |base: &Vector| Linear {
            base: base.clone(),
            periods: linear.periods.clone(),
        };
        match is_zero(&linear.base) {
            true => rest.extend(linear.periods.iter().map(from)),
            false => rest.push(linear.clone()),
        }
    }
    rest
}

/// Whether `outer` has every member of `inner`.
///
/// An automaton recognises a linear set by reading one binary digit of each count at a time, the
/// lowest first. It guesses a digit of each period's factor, and its state is what it carries.
fn includes(outer: &[Linear], inner: &[Linear], budget: &mut Budget<'_>) -> Result<bool, Stop> {
    let moves = |linear: &Linear, carry: &Vector, budget: &mut Budget<'_>| {
        let mut totals = BTreeSet::from([carry.clone()]);
        for period in &linear.periods {
            budget.spend(30 * totals.len())?;
            totals.extend(Vec::from_iter(totals.iter().map(|it| plus(it, period))));
        }
        budget.spend(40 * totals.len())?;
        let halve = |it: &Vector| {
            [
                it.iter().map(|n| n % 2).collect(),
                it.iter().map(|n| n / 2).collect(),
            ]
        };
        Ok(Vec::<[Vector; 2]>::from_iter(totals.iter().map(halve)))
    };
    let starts = BTreeSet::from_iter(outer.iter().map(|it| it.base.clone()).enumerate());
    for linear in inner.iter().filter(|it| !outer.contains(it)) {
        let (mut seen, mut pending) = (
            FxHashSet::default(),
            vec![(linear.base.clone(), starts.clone())],
        );
        while let Some((carry, others)) = pending.pop() {
            if is_zero(&carry) && !others.iter().any(|it| is_zero(&it.1)) {
                return Ok(false);
            }
            let mut by_digits = BTreeMap::<Vector, BTreeSet<_>>::new();
            for (index, carry) in &others {
                for [digits, carry] in moves(&outer[*index], carry, budget)? {
                    by_digits.entry(digits).or_default().insert((*index, carry));
                }
            }
            for [digits, carry] in moves(linear, &carry, budget)? {
                let next = (carry, by_digits.get(&digits).cloned().unwrap_or_default());
                budget.spend(30 * next.1.len())?;
                if seen.insert(next.clone()) {
                    pending.push(next);
                }
            }
        }
    }
    Ok(true)
}
