//! Checks that relate automata to sentential forms.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::proof::Dfa;
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Symbol, Terminal};

pub(super) fn is_well_formed(dfa: &Dfa) -> bool {
    !dfa.states.is_empty()
        && dfa.states.iter().all(|state| {
            state.edges.is_sorted_by(|a, b| a.0 < b.0)
                && state.edges.iter().all(|edge| edge.1 < dfa.states.len())
        })
}

/// Whether `dfa` accepts every word of `form`.
///
/// It finds the states to which the words of each nonterminal lead from each state. `None` is the
/// state after a missing edge.
pub(in crate::proof) fn accepts_all(
    dfa: &Dfa,
    grammar: &Grammar,
    form: &[Symbol],
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    type States = BTreeSet<Option<usize>>;
    type Table = IndexMap<(Nonterminal, Option<usize>), States, FxBuildHasher>;
    let mut run = |table: &mut Table, form: &[Symbol], from| {
        let mut states = States::from([from]);
        for &symbol in form {
            let mut next = States::new();
            for state in states {
                match symbol {
                    Symbol::Terminal(it) => next.extend([state.and_then(|at| dfa.after(at, it))]),
                    Symbol::Nonterminal(it) => next.extend(&*table.entry((it, state)).or_default()),
                }
                budget.spend(12 + 3 * next.len())?;
            }
            states = next;
        }
        Ok(states)
    };
    let mut table = Table::default();
    loop {
        let known = table.len();
        let ends = run(&mut table, form, Some(0))?;
        if !(ends.iter()).all(|end| end.is_some_and(|end| dfa.states[end].accepting)) {
            return Ok(false);
        }
        let mut has_grown = false;
        for index in (0..table.len()).rev() {
            let (&(head, from), _) = table.get_index(index).expect("the table only grows");
            for production in grammar.alternatives(head) {
                for end in run(&mut table, production.body, from)? {
                    has_grown |= table[index].insert(end);
                }
            }
        }
        if !has_grown && table.len() == known {
            return Ok(true);
        }
    }
}

/// Whether `head` derives every word of its lower bound, provided that all lower bounds hold for
/// shorter words. If that is so for every nonterminal, they all hold by induction.
pub(in crate::proof) fn is_lower_bound(
    head: Nonterminal,
    bounds: &BTreeMap<Nonterminal, Dfa>,
    grammar: &Grammar,
    nullable: &Closure,
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let dfa = &bounds[&head];
    if dfa.states[0].accepting && !nullable.contains(head) {
        return Ok(false);
    }
    let bodies = bodies_for_parts(head, grammar, nullable, budget)?;
    let cuts = Cuts {
        forms: &bodies,
        bounds,
    };
    cuts.cover(dfa, true, budget)
}

/// The bodies of `head`, and of each nonterminal that can take all of a word of `head`.
pub(super) fn bodies_for_parts<'a>(
    head: Nonterminal,
    grammar: &'a Grammar,
    nullable: &Closure,
    budget: &mut Budget<'_>,
) -> Result<Vec<&'a [Symbol]>, Stop> {
    let (mut seen, mut pending) = (FxHashSet::from_iter([head]), vec![head]);
    let mut bodies = Vec::new();
    while let Some(next) = pending.pop() {
        for production in grammar.alternatives(next) {
            budget.spend(10 + 2 * production.body.len())?;
            bodies.push(production.body);
            let vanishes = |it: &Symbol| it.nonterminal().is_some_and(|it| nullable.contains(it));
            let solid = Vec::from_iter(production.body.iter().copied().filter(|it| !vanishes(it)));
            let alone = match solid.len() {
                0 => production.body,
                1 => &solid,
                _ => &[],
            };
            let alone = alone.iter().filter_map(|it| it.nonterminal());
            pending.extend(alone.filter(|&it| seen.insert(it)));
        }
    }
    Ok(bodies)
}

/// The ways to cut a word along one of the `forms`, with each nonterminal's part in its lower bound.
pub(super) struct Cuts<'a> {
    pub(super) forms: &'a [&'a [Symbol]],
    pub(super) bounds: &'a BTreeMap<Nonterminal, Dfa>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    form: usize,
    position: usize,
    /// The state of the lower bound of the nonterminal at `position`.
    state: usize,
    read: Read,
}

/// Where the letters that have been read lie.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Read {
    Nothing,
    AllInThisPart,
    AllInAnEarlierPart,
    /// No nonterminal's part has them all.
    Spread,
}

impl Cuts<'_> {
    /// Whether every word of `dfa` can be cut. With `into_shorter`, each nonterminal's part must be
    /// shorter than the word, and the empty word is left out.
    pub(super) fn cover(
        &self,
        dfa: &Dfa,
        into_shorter: bool,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let start = |form| Place {
            form,
            position: 0,
            state: 0,
            read: if into_shorter {
                Read::Nothing
            } else {
                Read::Spread
            },
        };
        let first = self.closed((0..self.forms.len()).map(start));
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(0, first, into_shorter)]);
        while let Some((state, places, is_left_out)) = pending.pop() {
            let is_complete =
                |it: &Place| it.position == self.forms[it.form].len() && it.read == Read::Spread;
            if dfa.states[state].accepting && !is_left_out && !places.iter().any(is_complete) {
                return Ok(false);
            }
            for &(letter, target) in &dfa.states[state].edges {
                let next = self.closed(places.iter().filter_map(|&it| self.after(it, letter)));
                budget.spend(30 + 3 * places.len() + 15 * next.len())?;
                if seen.insert((target, next.clone())) {
                    pending.push((target, next, false));
                }
            }
        }
        Ok(true)
    }

    fn after(&self, place: Place, letter: Terminal) -> Option<Place> {
        match *self.forms[place.form].get(place.position)? {
            Symbol::Terminal(terminal) => (terminal == letter).then_some(Place {
                position: place.position + 1,
                read: Read::Spread,
                ..place
            }),
            Symbol::Nonterminal(it) => Some(Place {
                state: self.bounds.get(&it)?.after(place.state, letter)?,
                read: match place.read {
                    Read::Nothing | Read::AllInThisPart => Read::AllInThisPart,
                    Read::AllInAnEarlierPart | Read::Spread => Read::Spread,
                },
                ..place
            }),
        }
    }

    /// The places, and those reached by ending parts.
    fn closed(&self, places: impl Iterator<Item = Place>) -> Vec<Place> {
        let end_part = |place: &Place| {
            let part = self.forms[place.form].get(place.position)?.nonterminal()?;
            (self.bounds.get(&part)?.states[place.state].accepting).then_some(Place {
                form: place.form,
                position: place.position + 1,
                state: 0,
                read: match place.read {
                    Read::AllInThisPart => Read::AllInAnEarlierPart,
                    other => other,
                },
            })
        };
        let mut all = BTreeSet::new();
        for place in places {
            let mut next = Some(place);
            while let Some(place) = next.filter(|&it| all.insert(it)) {
                next = end_part(&place);
            }
        }
        Vec::from_iter(all)
    }
}
