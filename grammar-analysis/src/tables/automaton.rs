//! The LR(0) automaton, and the canonical LR(1) automaton, whose items also have lookaheads.
//! State 0 is the initial one.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Tables, set_steps};
use crate::witness::first_follow::{is_nullable, leading};
use crate::witness::{Magnitude, Shortest};
use crate::{Budget, Grammar, Nonterminal, ProductionId, Stop, Symbol};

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
    /// The lookaheads of each item of the kernel, and of each reduction. LR(0) has neither.
    pub(super) kernel_lookaheads: Vec<FixedBitSet>,
    pub(super) reduction_lookaheads: Vec<FixedBitSet>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Items {
    Lr0,
    Lr1,
}

/// For each state, the length of the shortest input that leads there, and the last edge taken.
pub(super) struct Paths(Vec<(Magnitude, Option<(usize, Symbol)>)>);

impl Automaton {
    /// It is left unfinished as soon as it has more than `most_states`.
    pub(super) fn of(
        tables: &Tables,
        kind: Items,
        most_states: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let grammar = &tables.grammar;
        let mut states = vec![State::default()];
        let mut known: FxHashMap<(Rc<[Item]>, Vec<FixedBitSet>), u32> = FxHashMap::default();
        let mut closer = Closer::new(grammar);
        let (mut current, mut bytes) = (0, 0);
        let (mut moves, accept) = (Vec::new(), (accepting_production(grammar), 1));
        let set_bytes = 64 + grammar.terminal_count() / 8;
        while current < states.len() && states.len() <= most_states {
            moves.clear();
            if current == 0 {
                moves.push((Symbol::from(grammar.start()), accept));
            }
            for &(id, read) in closer.close(&states[current].kernel) {
                match grammar.production(id).body.get(read as usize) {
                    Some(&next) => match grammar.class_members(next) {
                        Some(members) => moves.extend(members.map(|it| (it, (id, read + 1)))),
                        None => moves.push((next, (id, read + 1))),
                    },
                    None => states[current].reductions.push(id),
                }
            }
            budget.spend(30 + moves.len() * 14)?;
            states[current].reductions.sort_unstable();
            moves.sort_unstable();
            let lookaheads =
                (kind == Items::Lr1).then(|| ItemLookaheads::of(tables, &states[current], budget));
            let lookaheads = lookaheads.transpose()?;
            if let Some(lookaheads) = &lookaheads {
                let ends = states[current]
                    .reductions
                    .iter()
                    .map(|&id| (id, grammar.production(id).body.len() as u32));
                states[current].reduction_lookaheads = ends.map(|it| lookaheads.get(it)).collect();
                let sets = moves.len() + states[current].reductions.len();
                budget.spend(sets * (10 + set_steps(grammar)))?;
                bytes += states[current].reductions.len() * set_bytes;
            }
            for group in moves.chunk_by(|a, b| a.0 == b.0) {
                let kernel: Rc<[Item]> = group.iter().map(|&(_, item)| item).collect();
                let sets = lookaheads
                    .iter()
                    .flat_map(|it| kernel.iter().map(|&(id, read)| it.get((id, read - 1))));
                let sets = Vec::from_iter(sets);
                let target = *known
                    .entry((kernel, sets))
                    .or_insert_with_key(|(kernel, sets)| {
                        bytes += 280 + size_of_val(&kernel[..]) + 2 * sets.len() * set_bytes;
                        states.push(State {
                            kernel: kernel.clone(),
                            kernel_lookaheads: sets.clone(),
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

    /// Replaces the `states` by those that `symbol` leads to. Only a class leads to several.
    pub(super) fn advance(&self, grammar: &Grammar, states: &mut Vec<usize>, symbol: Symbol) {
        let after = |state: usize, symbol| {
            let target = self.states[state].after(symbol);
            target.expect("a predicted body can be read")
        };
        match grammar.class_members(symbol) {
            None => states.iter_mut().for_each(|it| *it = after(*it, symbol)),
            Some(members) => {
                let targets = members.flat_map(|it| states.iter().map(move |&at| after(at, it)));
                *states = targets.collect();
            }
        }
        states.sort_unstable();
        states.dedup();
    }

    /// `body` with a member in place of each class, so that it leads from `source` to `target`.
    pub(super) fn route(
        &self,
        grammar: &Grammar,
        source: usize,
        body: &[Symbol],
        mut target: usize,
    ) -> Vec<Symbol> {
        let (mut layers, mut states) = (Vec::new(), vec![source]);
        for &symbol in body {
            layers.push(states.clone());
            self.advance(grammar, &mut states, symbol);
        }
        let mut route = body.to_vec();
        for (symbol, layer) in route.iter_mut().zip(layers).rev() {
            let members = grammar.class_members(*symbol);
            let members = members.map_or(vec![*symbol], Vec::from_iter).into_iter();
            (*symbol, target) = members
                .flat_map(|member| layer.iter().map(move |&state| (member, state)))
                .find(|&(member, state)| self.states[state].after(member) == Some(target))
                .expect("the body leads to the target");
        }
        route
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

/// Stands for `S' -> S`, which the grammar does not have.
pub(super) fn accepting_production(grammar: &Grammar) -> ProductionId {
    ProductionId::new(grammar.production_count())
}

/// Closes one kernel after another, in the same memory.
pub(super) struct Closer<'a> {
    grammar: &'a Grammar,
    items: Vec<Item>,
    /// By nonterminal, the number of the last closure that predicted it.
    predicted_in: Vec<usize>,
    count: usize,
}

impl<'a> Closer<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            items: Vec::new(),
            predicted_in: vec![0; grammar.nonterminal_count()],
            count: 0,
        }
    }

    /// The kernel, then what it predicts, without the items of `S' -> S`. State 0 has an empty kernel.
    pub(super) fn close(&mut self, kernel: &[Item]) -> &[Item] {
        let grammar = self.grammar;
        self.count += 1;
        self.items.clear();
        (self.items).extend(
            kernel
                .iter()
                .filter(|it| it.0 != accepting_production(grammar)),
        );
        if kernel.is_empty() {
            self.predict(grammar.start());
        }
        let mut next = 0;
        while let Some(&(id, read)) = self.items.get(next) {
            next += 1;
            if let Some(&Symbol::Nonterminal(head)) = grammar.production(id).body.get(read as usize)
                && grammar.class_members(head.into()).is_none()
            {
                self.predict(head);
            }
        }
        &self.items
    }

    fn predict(&mut self, head: Nonterminal) {
        if std::mem::replace(&mut self.predicted_in[head.index()], self.count) != self.count {
            (self.items).extend(self.grammar.alternatives(head).map(|it| (it.id, 0)));
        }
    }
}

/// The lookaheads of the items of one LR(1) state.
pub(super) struct ItemLookaheads<'a> {
    grammar: &'a Grammar,
    kernel: FxHashMap<Item, FixedBitSet>,
    /// All items that a state predicts for one head have the same lookaheads.
    predicted: FxHashMap<Nonterminal, FixedBitSet>,
}

impl<'a> ItemLookaheads<'a> {
    pub(super) fn of(
        tables: &'a Tables,
        state: &State,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (grammar, nullable) = (&tables.grammar, &tables.facts.nullable);
        let kernel = state
            .kernel
            .iter()
            .copied()
            .zip(state.kernel_lookaheads.iter().cloned());
        let mut all = Self {
            grammar,
            kernel: kernel.collect(),
            predicted: FxHashMap::default(),
        };
        let predicted = |head| grammar.alternatives(head).map(|it| (it.id, 0));
        let mut pending = VecDeque::from_iter(state.kernel.iter().copied());
        pending.retain(|it| it.0 != accepting_production(grammar));
        if state.kernel.is_empty() {
            all.predicted.insert(grammar.start(), all.only_end());
            pending.extend(predicted(grammar.start()));
        }
        while let Some(item @ (id, read)) = pending.pop_front() {
            budget.spend(4)?;
            let [Symbol::Nonterminal(next), rest @ ..] =
                &grammar.production(id).body[read as usize..]
            else {
                continue;
            };
            let mut set = all.get(item);
            if !rest.iter().all(|&it| is_nullable(it, nullable)) {
                set.clear();
            }
            for &symbol in leading(rest, nullable) {
                match symbol {
                    Symbol::Terminal(it) => set.insert(it.index()),
                    Symbol::Nonterminal(it) => set.union_with(tables.sets.first_bits(it)),
                }
            }
            budget.spend(20 + (2 + rest.len()) * set_steps(grammar))?;
            let known = all.predicted.entry(*next).or_default();
            if !set.is_subset(known) {
                known.union_with(&set);
                pending.extend(predicted(*next));
            }
        }
        Ok(all)
    }

    pub(super) fn get(&self, item @ (id, read): Item) -> FixedBitSet {
        match read {
            _ if id == accepting_production(self.grammar) => self.only_end(),
            0 => self.predicted[&self.grammar.production(id).head].clone(),
            _ => self.kernel[&item].clone(),
        }
    }

    fn only_end(&self) -> FixedBitSet {
        let end = self.grammar.terminal_count();
        let mut set = FixedBitSet::with_capacity(end + 1);
        set.insert(end);
        set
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
