//! Building automata: nondeterministic ones from pieces, then the minimal deterministic one.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::proof::{Dfa, DfaState};
use crate::{Budget, Nonterminal, Stop, Symbol, Terminal};

/// A larger automaton would be too slow to check.
const MOST_STATES: usize = 5000;

#[derive(Default)]
pub(super) struct Nfa {
    edges: Vec<Vec<(Terminal, usize)>>,
    empty_edges: Vec<Vec<usize>>,
}

impl Nfa {
    pub(super) fn with_states(count: usize) -> Self {
        Self {
            edges: vec![Vec::new(); count],
            empty_edges: vec![Vec::new(); count],
        }
    }

    fn new_state(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.empty_edges.push(Vec::new());
        self.edges.len() - 1
    }

    pub(super) fn link(&mut self, from: usize, to: usize) {
        self.empty_edges[from].push(to);
    }

    /// Reads `symbol` after the state `from`, and gives the state after it. A nonterminal without
    /// a `bound` has no words.
    pub(super) fn append<'a>(
        &mut self,
        from: usize,
        symbol: Symbol,
        bound: impl Fn(Nonterminal) -> Option<&'a Dfa>,
        budget: &mut Budget<'_>,
    ) -> Result<usize, Stop> {
        let end = self.new_state();
        budget.spend(20)?;
        match symbol {
            Symbol::Terminal(letter) => self.edges[from].push((letter, end)),
            Symbol::Nonterminal(it) => {
                let Some(dfa) = bound(it) else { return Ok(end) };
                let first = self.edges.len();
                self.link(from, first);
                for state in &dfa.states {
                    budget.spend(30 + 4 * state.edges.len())?;
                    let own = self.new_state();
                    self.edges[own].extend(state.edges.iter().map(|it| (it.0, first + it.1)));
                    self.empty_edges[own].extend(state.accepting.then_some(end));
                }
            }
        }
        Ok(end)
    }

    /// The minimal automaton of the words that lead from `start` to `end`.
    pub(super) fn between(
        &self,
        start: usize,
        end: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Dfa, Stop> {
        budget.spend(self.edges.len())?;
        let (mut visited_in, mut visit) = (vec![0; self.edges.len()], 0);
        let mut close = |mut pending: Vec<usize>, budget: &mut Budget<'_>| {
            visit += 1;
            let (mut set, mut work) = (Vec::new(), 25);
            while let Some(state) = pending.pop() {
                work += 3;
                if std::mem::replace(&mut visited_in[state], visit) != visit {
                    pending.extend(&self.empty_edges[state]);
                    // The other states cannot tell two sets apart.
                    set.extend((state == end || !self.edges[state].is_empty()).then_some(state));
                }
            }
            set.sort_unstable();
            budget.spend(work + 2 * set.len()).map(|()| set)
        };
        let mut sets = IndexSet::with_hasher(FxBuildHasher);
        sets.insert(close(vec![start], budget)?);
        let mut states = Vec::new();
        while let Some(set) = sets.get_index(states.len()) {
            if sets.len() > MOST_STATES {
                return Err(Stop::OutOfMemory);
            }
            let mut state = DfaState {
                accepting: set.contains(&end),
                edges: Vec::new(),
            };
            let mut moves = Vec::from_iter(set.iter().flat_map(|&it| &self.edges[it]).copied());
            budget.spend(20 + 5 * moves.len())?;
            moves.sort_unstable();
            for group in moves.chunk_by(|a, b| a.0 == b.0) {
                let target = close(group.iter().map(|it| it.1).collect(), budget)?;
                state.edges.push((group[0].0, sets.insert_full(target).0));
            }
            states.push(state);
        }
        minimal(Dfa { states }, budget)
    }
}

pub(super) fn no_words() -> Dfa {
    Dfa {
        states: vec![DfaState::default()],
    }
}

/// Drops the edges that lead to no accepting state, and merges states by Moore's algorithm.
pub(super) fn minimal(mut dfa: Dfa, budget: &mut Budget<'_>) -> Result<Dfa, Stop> {
    let size = dfa.states.iter().map(|it| 15 + 2 * it.edges.len()).sum();
    let mut is_live = Vec::from_iter(dfa.states.iter().map(|it| it.accepting));
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        budget.spend(size / 4)?;
        for (index, state) in dfa.states.iter().enumerate().rev() {
            if !is_live[index] && state.edges.iter().any(|it| is_live[it.1]) {
                (is_live[index], has_grown) = (true, true);
            }
        }
    }
    for state in &mut dfa.states {
        state.edges.retain(|it| is_live[it.1]);
    }
    let (mut classes, mut count) = (vec![0; dfa.states.len()], 1);
    let merged = |state: &DfaState, classes: &[usize]| DfaState {
        accepting: state.accepting,
        edges: state.edges.iter().map(|it| (it.0, classes[it.1])).collect(),
    };
    loop {
        budget.spend(size)?;
        let mut known = FxHashMap::default();
        let refined = dfa.states.iter().map(|state| {
            let fresh = known.len();
            *known.entry(merged(state, &classes)).or_insert(fresh)
        });
        classes = refined.collect();
        if std::mem::replace(&mut count, known.len()) == known.len() {
            break;
        }
    }
    // Numbering the states as they are reached makes equal languages equal automata.
    let mut order = IndexSet::with_hasher(FxBuildHasher);
    let mut member = vec![0; count];
    (classes.iter().enumerate()).for_each(|(state, &class)| member[class] = state);
    order.insert(classes[0]);
    let mut states = Vec::new();
    while let Some(&class) = order.get_index(states.len()) {
        let mut state = merged(&dfa.states[member[class]], &classes);
        (state.edges.iter_mut()).for_each(|it| it.1 = order.insert_full(it.1).0);
        states.push(state);
    }
    Ok(Dfa { states })
}
