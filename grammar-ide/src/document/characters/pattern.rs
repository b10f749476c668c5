//! A pattern as unambiguous rules. A terminal matches a text or does not, so `/a*a*/` adds no trees.

use grammar_syntax::characters::{CharSet, Pattern};
use indexmap::IndexSet;

use super::letters::Cuts;

/// The rules of one terminal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Rules {
    /// What stands in the terminal's place.
    pub(super) body: Vec<Piece>,
    /// The alternatives of each helper.
    pub(super) helpers: Vec<Vec<Vec<Piece>>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Piece {
    Set(CharSet),
    Helper(usize),
}

/// The most states in each of a pattern's two automata.
const MOST_STATES: usize = 500;

impl Rules {
    /// `None` if the pattern is too large to make unambiguous.
    pub(super) fn of(pattern: &Pattern) -> Option<Self> {
        let mut rules = Self::default();
        rules.body = rules.pieces(pattern)?;
        Some(rules)
    }

    pub(super) fn sets(&self) -> impl Iterator<Item = &CharSet> + Clone {
        let pieces = self.helpers.iter().flatten().flatten().chain(&self.body);
        pieces.filter_map(|piece| match piece {
            Piece::Set(set) => Some(set),
            Piece::Helper(_) => None,
        })
    }

    fn pieces(&mut self, pattern: &Pattern) -> Option<Vec<Piece>> {
        match pattern {
            Pattern::Set(set) => return Some(vec![Piece::Set(set.clone())]),
            Pattern::Sequence(parts) if parts.iter().all(|it| matches!(it, Pattern::Set(_))) => {}
            _ => {
                if let Some(states) = deterministic(pattern, self.helpers.len()) {
                    let start = Piece::Helper(self.helpers.len());
                    self.helpers.extend(states);
                    return Some(vec![start]);
                }
            }
        }
        // Without an automaton, the lengths of the parts must settle how a text divides among them.
        match pattern {
            Pattern::Sequence(parts)
                if parts.iter().filter(|it| width(it).is_none()).count() < 2 =>
            {
                let parts = parts.iter().map(|part| self.pieces(part));
                Some(parts.collect::<Option<Vec<_>>>()?.concat())
            }
            Pattern::Repeat { pattern, min, max } if width(pattern)? > 0 => {
                let once = self.pieces(pattern)?;
                let once = self.helper(vec![once]);
                let mut pieces = self.exactly(once.clone(), *min);
                match max {
                    Some(max) => pieces.extend(self.at_most(once, max - min)),
                    None => {
                        let again = Piece::Helper(self.helpers.len());
                        pieces.push(self.helper(vec![vec![once, again], Vec::new()]));
                    }
                }
                Some(pieces)
            }
            _ => None,
        }
    }

    /// One piece for each binary digit of `count`.
    fn exactly(&mut self, mut power: Piece, mut count: u32) -> Vec<Piece> {
        let mut pieces = Vec::new();
        while count > 0 {
            pieces.extend((count % 2 == 1).then(|| power.clone()));
            power = self.helper(vec![vec![power; 2]]);
            count /= 2;
        }
        pieces
    }

    fn at_most(&mut self, once: Piece, count: u32) -> Vec<Piece> {
        if count == 0 {
            Vec::new()
        } else if count % 2 == 1 {
            let twice = self.helper(vec![vec![once.clone(); 2]]);
            let mut pieces = self.at_most(twice, count / 2);
            pieces.push(self.helper(vec![vec![once], Vec::new()]));
            pieces
        } else {
            let mut some = self.at_most(once.clone(), count - 1);
            some.insert(0, once);
            vec![self.helper(vec![some, Vec::new()])]
        }
    }

    fn helper(&mut self, alternatives: Vec<Vec<Piece>>) -> Piece {
        self.helpers.push(alternatives);
        Piece::Helper(self.helpers.len() - 1)
    }
}

/// The length of its matches, if they all have one.
fn width(pattern: &Pattern) -> Option<u64> {
    match pattern {
        Pattern::Set(_) => Some(1),
        Pattern::Sequence(parts) => {
            (parts.iter()).try_fold(0u64, |sum, part| sum.checked_add(width(part)?))
        }
        Pattern::Choice(parts) => {
            let first = width(parts.first()?);
            first.filter(|_| parts[1..].iter().all(|part| width(part) == first))
        }
        Pattern::Repeat { pattern, min, max } if Some(*min) == *max => {
            width(pattern)?.checked_mul((*min).into())
        }
        Pattern::Repeat { .. } => None,
    }
}

/// The subset construction: a right-linear rule for each state, numbered from `first`.
fn deterministic(pattern: &Pattern, first: usize) -> Option<Vec<Vec<Vec<Piece>>>> {
    let mut automaton = Automaton(vec![(None, Vec::new())]);
    let start = automaton.add(pattern, ACCEPTING)?;
    let sets = IndexSet::<_>::from_iter(automaton.0.iter().filter_map(|state| state.0));
    let atoms = Cuts::of(sets.iter().copied()).atoms(sets.iter().copied());
    let mut known = IndexSet::from([automaton.closure(vec![start])]);
    let mut rules = Vec::new();
    while let Some(states) = known.get_index(rules.len()).cloned() {
        let mut moves: Vec<(usize, &CharSet)> = Vec::new();
        for atom in &atoms {
            let reading = states.iter().map(|&state| &automaton.0[state]);
            let reading =
                reading.filter(|it| it.0.is_some_and(|set| set.contains(atom.ranges()[0].0)));
            let next = automaton.closure(reading.map(|state| state.1[0]).collect());
            if !next.is_empty() {
                moves.push((known.insert_full(next).0, atom));
            }
        }
        if known.len() > MOST_STATES {
            return None;
        }
        moves.sort_by_key(|&(target, _)| target);
        let bodies = moves.chunk_by(|a, b| a.0 == b.0).map(|alike| {
            let set = CharSet::of(alike.iter().flat_map(|it| it.1.code_points()));
            vec![Piece::Set(set), Piece::Helper(first + alike[0].0)]
        });
        let end = states.contains(&ACCEPTING).then(Vec::new);
        rules.push(bodies.chain(end).collect());
    }
    Some(rules)
}

/// Thompson's automaton. A state reads a set and moves on, or reads nothing and branches.
struct Automaton<'a>(Vec<(Option<&'a CharSet>, Vec<usize>)>);

const ACCEPTING: usize = 0;

impl<'a> Automaton<'a> {
    /// The state from which a match of `pattern` leads to `next`.
    fn add(&mut self, pattern: &'a Pattern, next: usize) -> Option<usize> {
        match pattern {
            Pattern::Set(set) => self.state(Some(set), vec![next]),
            Pattern::Sequence(parts) if parts.is_empty() => self.state(None, vec![next]),
            Pattern::Sequence(parts) => parts.iter().try_rfold(next, |next, it| self.add(it, next)),
            Pattern::Choice(parts) => {
                let starts = parts.iter().map(|part| self.add(part, next));
                let starts = starts.collect::<Option<_>>()?;
                self.state(None, starts)
            }
            Pattern::Repeat { pattern, min, max } => {
                let mut start = self.state(None, vec![next])?;
                match *max {
                    None => {
                        let again = self.add(pattern, start)?;
                        self.0[start].1.push(again);
                    }
                    Some(max) => {
                        for _ in *min..max {
                            let more = self.add(pattern, start)?;
                            start = self.state(None, vec![more, next])?;
                        }
                    }
                }
                (0..*min).try_fold(start, |next, _| self.add(pattern, next))
            }
        }
    }

    fn state(&mut self, set: Option<&'a CharSet>, next: Vec<usize>) -> Option<usize> {
        self.0.push((set, next));
        (self.0.len() <= MOST_STATES).then_some(self.0.len() - 1)
    }

    /// The states that read or accept, among those that `pending` reach without reading.
    fn closure(&self, mut pending: Vec<usize>) -> Vec<usize> {
        let (mut seen, mut found) = (vec![false; self.0.len()], Vec::new());
        while let Some(state) = pending.pop() {
            match &self.0[state] {
                _ if std::mem::replace(&mut seen[state], true) => {}
                (None, next) if state != ACCEPTING => pending.extend(next),
                _ => found.push(state),
            }
        }
        found.sort_unstable();
        found
    }
}
