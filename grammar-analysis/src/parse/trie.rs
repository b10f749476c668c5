//! Each head's generating alternatives as a prefix tree, built when first needed.

use std::ops::Range;

use crate::{Closure, Grammar, Nonterminal, ProductionId, Symbol, Terminal};

pub(super) type StateId = u32;

/// A prefix of one or more bodies of one head.
#[derive(Clone, Debug)]
pub(super) struct State {
    /// The prefix's last symbol; for the empty prefix, the head.
    pub(super) symbol: Symbol,
    pub(super) completes: Option<ProductionId>,
    pub(super) after_nonterminal: Range<StateId>,
    pub(super) after_terminal: Range<StateId>,
}

pub(super) struct Trie {
    /// Alternatives that derive no word are left out, so every prefix that the parser reads can be
    /// completed to a word of the language.
    generating: Closure,
    roots: Vec<Option<StateId>>,
    states: Vec<State>,
}

impl Trie {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            generating: Closure::generating(grammar),
            roots: vec![None; grammar.nonterminal_count()],
            states: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn state(&self, id: StateId) -> &State {
        &self.states[id as usize]
    }

    #[inline]
    pub(super) fn root(&mut self, grammar: &Grammar, head: Nonterminal) -> StateId {
        self.roots[head.index()].unwrap_or_else(|| self.build(grammar, head))
    }

    #[inline]
    pub(super) fn after(&self, state: &State, terminal: Terminal) -> Option<StateId> {
        let Range { start, end } = state.after_terminal;
        let children = &self.states[start as usize..end as usize];
        let found = children.binary_search_by_key(&terminal.into(), |child| child.symbol);
        found.ok().map(|offset| start + offset as StateId)
    }

    fn build(&mut self, grammar: &Grammar, head: Nonterminal) -> StateId {
        let alternatives = grammar.alternatives(head);
        let mut sorted: Vec<_> = alternatives
            .filter(|&p| self.generating.covers(p))
            .collect();
        // Nonterminals sort before terminals, so each kind of child is one run of states.
        sorted.sort_unstable_by_key(|production| production.body);
        let root = self.push(head.into());
        let mut pending = vec![(root, &sorted[..], 0)];
        while let Some((id, mut sharing, depth)) = pending.pop() {
            if let Some(whole) = sharing.first().filter(|p| p.body.len() == depth) {
                self.states[id as usize].completes = Some(whole.id);
                sharing = &sharing[1..];
            }
            let first = self.states.len() as StateId;
            let mut middle = first;
            for group in sharing.chunk_by(|a, b| a.body[depth] == b.body[depth]) {
                let symbol = group[0].body[depth];
                middle += StateId::from(symbol.nonterminal().is_some());
                pending.push((self.push(symbol), group, depth + 1));
            }
            let end = self.states.len() as StateId;
            self.states[id as usize].after_nonterminal = first..middle;
            self.states[id as usize].after_terminal = middle..end;
        }
        self.roots[head.index()] = Some(root);
        root
    }

    fn push(&mut self, symbol: Symbol) -> StateId {
        self.states.push(State {
            symbol,
            completes: None,
            after_nonterminal: 0..0,
            after_terminal: 0..0,
        });
        self.states.len() as StateId - 1
    }
}
