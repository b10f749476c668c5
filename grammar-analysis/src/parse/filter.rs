//! The inverses of FIRST and FOLLOW: the nonterminals whose set holds a given terminal.
//!
//! A word uses few of a large grammar's terminals, so each set is made on demand.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::groups::Groups;
use crate::witness::first_follow::is_nullable;
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Symbol, Terminal};

pub(super) type Nonterminals = Rc<FixedBitSet>;

pub(super) struct Filter {
    nonterminal_count: usize,
    terminal_count: usize,
    /// For each nonterminal, then each terminal: the heads with a body that can begin with it.
    heads_by_corner: Groups<Nonterminal>,
    beginning: FxHashMap<Terminal, Nonterminals>,
    preceding: FxHashMap<Terminal, Nonterminals>,
}

const CACHED_BITS: usize = 1 << 28;

impl Filter {
    pub(super) fn new(grammar: &Grammar, nullable: &Closure) -> Self {
        let (nonterminal_count, terminal_count) =
            (grammar.nonterminal_count(), grammar.terminal_count());
        let mut corners = Vec::with_capacity(grammar.production_count());
        for production in grammar.productions() {
            for &symbol in production.body {
                let key = match symbol {
                    Symbol::Nonterminal(corner) => corner.index(),
                    Symbol::Terminal(corner) => nonterminal_count + corner.index(),
                };
                corners.push((key, production.head));
                if !is_nullable(symbol, nullable) {
                    break;
                }
            }
        }
        Self {
            nonterminal_count,
            terminal_count,
            heads_by_corner: Groups::new(
                nonterminal_count + terminal_count,
                corners.iter().copied(),
            ),
            beginning: FxHashMap::default(),
            preceding: FxHashMap::default(),
        }
    }

    /// The nonterminals that can begin with `terminal`.
    pub(super) fn beginning_with(
        &mut self,
        terminal: Terminal,
        budget: &mut Budget<'_>,
    ) -> Result<Nonterminals, Stop> {
        if let Some(known) = self.beginning.get(&terminal) {
            return Ok(known.clone());
        }
        budget.spend(self.nonterminal_count / 1024)?;
        let mut set = FixedBitSet::with_capacity(self.nonterminal_count);
        let mut corners = Vec::new();
        if terminal.index() < self.terminal_count {
            corners.push(self.nonterminal_count + terminal.index());
        }
        while let Some(corner) = corners.pop() {
            let heads = self.heads_by_corner.get(corner);
            budget.spend(heads.len())?;
            let heads = heads.iter().map(|head| head.index());
            corners.extend(heads.filter(|&head| !set.put(head)));
        }
        Ok(remember(&mut self.beginning, terminal, set))
    }

    /// The result of an earlier call of [`preceding`](Self::preceding).
    pub(super) fn known_preceding(&self, terminal: Terminal) -> Option<Nonterminals> {
        self.preceding.get(&terminal).cloned()
    }

    /// The nonterminals that `terminal` can follow. This walks the whole grammar.
    pub(super) fn preceding(
        &mut self,
        grammar: &Grammar,
        nullable: &Closure,
        terminal: Terminal,
        beginning: &FixedBitSet,
    ) -> Nonterminals {
        let mut set = FixedBitSet::with_capacity(self.nonterminal_count);
        let mut found = Vec::new();
        for production in grammar.productions() {
            let mut follows = false;
            for &symbol in production.body.iter().rev() {
                follows = match symbol {
                    Symbol::Terminal(other) => other == terminal,
                    Symbol::Nonterminal(used) => {
                        if follows && !set.put(used.index()) {
                            found.push(used);
                        }
                        beginning.contains(used.index()) || follows && nullable.contains(used)
                    }
                };
            }
        }
        while let Some(head) = found.pop() {
            for production in grammar.alternatives(head) {
                for &symbol in production.body.iter().rev() {
                    found.extend(symbol.nonterminal().filter(|last| !set.put(last.index())));
                    if !is_nullable(symbol, nullable) {
                        break;
                    }
                }
            }
        }
        remember(&mut self.preceding, terminal, set)
    }
}

fn remember(
    cache: &mut FxHashMap<Terminal, Nonterminals>,
    terminal: Terminal,
    set: FixedBitSet,
) -> Nonterminals {
    if cache.len() * set.len() > CACHED_BITS {
        cache.clear();
    }
    cache.entry(terminal).or_insert(Rc::new(set)).clone()
}
