//! Regular languages above and below that of each nonterminal.
//!
//! Both are exact where no nonterminal embeds itself, and often where the language is regular anyway.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::automata::{Nfa, minimal, no_words};
use super::samples::Samples;
use crate::components::Components;
use crate::proof::check::regular::is_lower_bound;
use crate::proof::{Dfa, DfaState};
use crate::search::unless_cancelled;
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Symbol, Terminal};

pub(super) type Bounds = BTreeMap<Nonterminal, Dfa>;

/// What guessing at the languages of one group of self-embedding nonterminals may cost, each time.
const GUESS_STEPS: u64 = 1_500_000;
const ROUNDS_FROM_BELOW: usize = 4;
const MOST_GUESSED_STATES: usize = 16;
const MOST_SUFFIXES: usize = 40;

/// The groups of mutually recursive nonterminals, each after those that it uses.
pub(super) fn groups(grammar: &Grammar) -> Vec<Vec<Nonterminal>> {
    let components = Components::new(grammar.nonterminal_count(), |head| {
        let bodies = grammar.alternatives(Nonterminal::new(head));
        bodies.flat_map(|it| it.nonterminals().map(Nonterminal::index))
    });
    let group = |it| BTreeSet::from_iter(components.members(it).map(Nonterminal::new));
    let groups = (0..components.count()).map(|it| Vec::from_iter(group(it)));
    groups.filter(|it| grammar.has_rules(it[0])).collect()
}

/// The approximation of Mohri and Nederhof, which forgets where a recursive call returns to.
/// Each of the `refinements` then puts the bounds into the rules, which restores the outermost call.
pub(super) fn upper(
    grammar: &Grammar,
    refinements: usize,
    budget: &mut Budget<'_>,
) -> Result<Vec<Dfa>, Stop> {
    let mut bounds = Bounds::new();
    for group in groups(grammar) {
        bounds.extend(solve(grammar, &group, &bounds, |_, _| true, budget)?);
    }
    for _ in 0..refinements {
        let mut tighter = Bounds::new();
        for &head in bounds.keys() {
            tighter.extend(solve(grammar, &[head], &bounds, |_, _| false, budget)?);
        }
        bounds = tighter;
    }
    let all = grammar.nonterminals();
    Ok(all
        .map(|it| bounds.remove(&it).unwrap_or_else(no_words))
        .collect())
}

/// Lower bounds for as many nonterminals as the budget allows.
pub(super) fn lower(
    grammar: &Grammar,
    samples: &mut Samples<'_>,
    budget: &mut Budget<'_>,
) -> Result<Bounds, Stop> {
    let (mut bounds, nullable) = (Bounds::new(), Closure::nullable(grammar));
    for group in groups(grammar) {
        let is_linear = |is_at_end: fn(usize, usize) -> bool| {
            let mut bodies = group.iter().flat_map(|&it| grammar.alternatives(it));
            bodies.all(|production| {
                let is_own = |it: Symbol| {
                    it.nonterminal()
                        .is_some_and(|it| group.binary_search(&it).is_ok())
                };
                let mut symbols = production.body.iter().enumerate();
                symbols.all(|(at, &it)| is_at_end(at, production.body.len()) || !is_own(it))
            })
        };
        if is_linear(is_first) || is_linear(is_last) {
            let exact = solve(grammar, &group, &bounds, |_, _| true, budget);
            bounds.extend(unless_cancelled(exact)?.into_iter().flatten());
            continue;
        }
        let mut guess = Guess {
            grammar,
            group: &group,
            nullable: &nullable,
            bounds: &mut bounds,
        };
        let share = GUESS_STEPS.min(budget.left() / 4);
        let is_exact = budget.within(share, |budget| {
            let above = solve(grammar, &group, guess.bounds, |_, _| true, budget)?;
            guess.adopt(above, budget)
        });
        if unless_cancelled(is_exact)? != Some(true) {
            unless_cancelled(budget.within(share, |budget| guess.learn(samples, budget)))?;
            unless_cancelled(budget.within(share / 4, |budget| guess.grow(budget)))?;
        }
    }
    Ok(bounds)
}

fn is_first(position: usize, _: usize) -> bool {
    position == 0
}

fn is_last(position: usize, length: usize) -> bool {
    position + 1 == length
}

/// An automaton for each nonterminal of `group`. An occurrence of one of them for which `is_call`
/// holds, given its position and the body's length, jumps to its rules. Any other nonterminal
/// stands for its bound.
fn solve(
    grammar: &Grammar,
    group: &[Nonterminal],
    bounds: &Bounds,
    is_call: fn(usize, usize) -> bool,
    budget: &mut Budget<'_>,
) -> Result<Bounds, Stop> {
    let mut nfa = Nfa::with_states(2 * group.len());
    for (index, &head) in group.iter().enumerate() {
        for production in grammar.alternatives(head) {
            let mut state = 2 * index;
            for (position, &symbol) in production.body.iter().enumerate() {
                let own = symbol
                    .nonterminal()
                    .and_then(|it| group.binary_search(&it).ok());
                match own.filter(|_| is_call(position, production.body.len())) {
                    Some(called) => {
                        nfa.link(std::mem::replace(&mut state, 2 * called + 1), 2 * called)
                    }
                    None => state = nfa.append(state, symbol, |it| bounds.get(&it), budget)?,
                }
            }
            nfa.link(state, 2 * index + 1);
        }
    }
    let automaton = |(index, &head)| Ok((head, nfa.between(2 * index, 2 * index + 1, budget)?));
    group.iter().enumerate().map(automaton).collect()
}

/// The search for the lower bounds of one self-embedding group.
struct Guess<'a> {
    grammar: &'a Grammar,
    group: &'a [Nonterminal],
    nullable: &'a Closure,
    bounds: &'a mut Bounds,
}

impl Guess<'_> {
    /// Takes the `guessed` bounds if they hold, and says whether they do.
    fn adopt(&mut self, guessed: Bounds, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let before = Vec::from_iter(
            self.group
                .iter()
                .filter_map(|it| self.bounds.remove_entry(it)),
        );
        self.bounds.extend(guessed);
        let mut checks = (self.group.iter())
            .map(|&it| is_lower_bound(it, self.bounds, self.grammar, self.nullable, budget));
        let holds = checks.find(|it| *it != Ok(true)).unwrap_or(Ok(true));
        if holds != Ok(true) {
            self.group
                .iter()
                .for_each(|it| drop(self.bounds.remove(it)));
            self.bounds.extend(before);
        }
        holds
    }

    /// Solves the recursion at one end of the bodies, then at the other, with the bounds so far in
    /// the remaining places.
    fn grow(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        for is_call in [is_last, is_first]
            .into_iter()
            .cycle()
            .take(ROUNDS_FROM_BELOW)
        {
            let larger = solve(self.grammar, self.group, self.bounds, is_call, budget)?;
            if larger
                .values()
                .any(|it| it.states.len() > 2 * MOST_GUESSED_STATES)
            {
                break;
            }
            self.adopt(larger, budget)?;
        }
        Ok(())
    }

    /// Guesses that two prefixes lead to one state if the same short suffixes complete them.
    fn learn(&mut self, samples: &mut Samples<'_>, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let letters = samples.letters(self.group[0], budget)?;
        let mut suffixes = vec![Vec::new()];
        for index in 0..MOST_SUFFIXES {
            let Some(suffix) = suffixes.get(index).cloned() else {
                break;
            };
            suffixes.extend(letters.iter().map(|&it| [&suffix[..], &[it]].concat()));
        }
        suffixes.truncate(MOST_SUFFIXES);
        let mut guessed = Bounds::new();
        for &head in self.group {
            let mut row = |prefix: &[Terminal], budget: &mut Budget<'_>| {
                let words = suffixes.iter().map(|it| [prefix, it].concat());
                Result::<Vec<bool>, Stop>::from_iter(
                    words.map(|it| samples.derives(head, &it, budget)),
                )
            };
            let mut prefixes = IndexMap::from([(row(&[], budget)?, Vec::new())]);
            let mut states = Vec::new();
            while let Some((completed, prefix)) = prefixes.get_index(states.len()) {
                if prefixes.len() > MOST_GUESSED_STATES {
                    return Ok(false);
                }
                let (accepting, prefix, mut edges) = (completed[0], prefix.clone(), Vec::new());
                for &letter in &letters {
                    let longer = [&prefix[..], &[letter]].concat();
                    let entry = prefixes.entry(row(&longer, budget)?);
                    edges.push((letter, entry.index()));
                    entry.or_insert(longer);
                }
                states.push(DfaState { accepting, edges });
            }
            guessed.insert(head, minimal(Dfa { states }, budget)?);
        }
        self.adopt(guessed, budget)
    }
}
