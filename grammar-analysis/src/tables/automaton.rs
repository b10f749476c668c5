//! The LR(0) automaton. State 0 is the initial one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::witness::{Magnitude, Shortest};
use crate::{Budget, Grammar, ProductionId, Stop, Symbol};

/// A production, and how many symbols of its body have been read.
pub(super) type Item = (ProductionId, u32);

pub(super) struct Automaton {
    pub(super) states: Vec<State>,
    /// The state after the start symbol, where the end of input is accepted.
    pub(super) accepting: Option<usize>,
    pub(super) bytes: usize,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) kernel: Rc<[Item]>,
    /// Each symbol with the state that it leads to. They are sorted, so nonterminals come first.
    pub(super) edges: Vec<(Symbol, u32)>,
    pub(super) reductions: Vec<ProductionId>,
}

/// For each state, the length of the shortest input that leads there, and the last edge taken.
pub(super) struct Paths(Vec<(Magnitude, Option<(usize, Symbol)>)>);

impl Automaton {
    pub(super) fn of(grammar: &Grammar, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let mut states = vec![State::default()];
        let mut known: FxHashMap<Rc<[Item]>, u32> = FxHashMap::default();
        let mut predicted_in = vec![usize::MAX; grammar.nonterminal_count()];
        let (mut current, mut bytes) = (0, 0);
        let (mut items, mut moves) = (Vec::new(), Vec::new());
        // Stands for the item `S' -> S •`, which has no production of its own.
        let accept: Item = (ProductionId::new(grammar.production_count()), 1);
        while current < states.len() {
            items.extend(
                states[current]
                    .kernel
                    .iter()
                    .filter(|&&item| item != accept),
            );
            moves.clear();
            let mut predict = |symbol: Symbol, items: &mut Vec<Item>| {
                if let Some(head) = symbol.nonterminal()
                    && std::mem::replace(&mut predicted_in[head.index()], current) != current
                {
                    items.extend(grammar.alternatives(head).map(|p| (p.id, 0)));
                }
            };
            if current == 0 {
                moves.push((Symbol::from(grammar.start()), accept));
                predict(grammar.start().into(), &mut items);
            }
            while let Some((id, read)) = items.pop() {
                match grammar.production(id).body.get(read as usize) {
                    Some(&next) => {
                        moves.push((next, (id, read + 1)));
                        predict(next, &mut items);
                    }
                    None => states[current].reductions.push(id),
                }
            }
            budget.spend(30 + moves.len() * 14)?;
            states[current].reductions.sort_unstable();
            moves.sort_unstable();
            for group in moves.chunk_by(|a, b| a.0 == b.0) {
                let kernel: Rc<[Item]> = group.iter().map(|&(_, item)| item).collect();
                let target = *known.entry(kernel).or_insert_with_key(|kernel| {
                    bytes += 200 + size_of_val(&kernel[..]);
                    states.push(State {
                        kernel: kernel.clone(),
                        ..State::default()
                    });
                    states.len() as u32 - 1
                });
                states[current].edges.push((group[0].0, target));
            }
            states[current].edges.shrink_to_fit();
            bytes += size_of_val(&states[current].edges[..])
                + size_of_val(&states[current].reductions[..]);
            budget.hold(bytes)?;
            current += 1;
        }
        Ok(Self {
            accepting: states[0].after(grammar.start().into()),
            states,
            bytes,
        })
    }

    pub(super) fn shortest_paths(&self, shortest: &Shortest) -> Paths {
        let mut paths = vec![(Magnitude::ZERO, None); self.states.len()];
        let mut queue = BinaryHeap::from([Reverse((Magnitude::ZERO, 0))]);
        while let Some(Reverse((length, state))) = queue.pop() {
            if length > paths[state].0 {
                continue;
            }
            for &(symbol, target) in &self.states[state].edges {
                let length = length + shortest.length(symbol).unwrap_or_default();
                let best = &mut paths[target as usize];
                if best.1.is_none() || length < best.0 {
                    *best = (length, Some((state, symbol)));
                    queue.push(Reverse((length, target as usize)));
                }
            }
        }
        Paths(paths)
    }
}

impl State {
    pub(super) fn edge(&self, symbol: Symbol) -> Option<usize> {
        self.edges.binary_search_by_key(&symbol, |edge| edge.0).ok()
    }

    pub(super) fn after(&self, symbol: Symbol) -> Option<usize> {
        Some(self.edges[self.edge(symbol)?].1 as usize)
    }
}

impl Paths {
    pub(super) fn length(&self, state: usize) -> Magnitude {
        self.0[state].0
    }

    pub(super) fn symbols(&self, state: usize) -> Vec<Symbol> {
        let edges = std::iter::successors(self.0[state].1, |&(from, _)| self.0[from].1);
        let mut symbols: Vec<_> = edges.map(|(_, symbol)| symbol).collect();
        symbols.reverse();
        symbols
    }
}
