//! Earley's chart. Only the current column's items are kept, and those earlier items that wait for
//! a nonterminal to be completed.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Parser;
use super::filter::Nonterminals;
use super::forest::{Forest, NONE, NodeId, Packs};
use super::lattice::{Edge, Lattice};
use super::trie::StateId;
use crate::{Budget, Nonterminal, ProductionId, Stop, Symbol, Terminal};

/// What comes after the current column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next<'e> {
    /// One of these terminals, of which there is at least one.
    Edges(&'e [Edge]),
    End,
    Any,
}

pub(super) struct Chart<'p, 'a> {
    parser: &'p mut Parser<'a>,
    column: u32,
    packs: Packs,
    goals: Vec<Goal>,
    waiters: Vec<Waiter>,
    /// Each nonterminal's goal in this column.
    predicted: FxHashMap<Nonterminal, GoalId>,
    /// This column's items whose last symbol read is a nonterminal. Only those can arise twice.
    advanced: FxHashMap<(StateId, GoalId), NodeId>,
    agenda: Vec<Item>,
    /// The items of later columns, each with its column.
    scanned: Vec<(u32, Item)>,
    expected: Vec<Terminal>,
    /// The forest's size when a FOLLOW filter was last made.
    size_at_last_filter: usize,
}

type GoalId = u32;

/// A nonterminal that is looked for from one column on.
struct Goal {
    head: Nonterminal,
    column: u32,
    first_waiter: u32,
    /// The latest span found for it, and the column where that ends.
    span: NodeId,
    span_end: u32,
}

/// A prefix of some of a goal's bodies, read up to the current column.
#[derive(Clone, Copy)]
struct Item {
    state: StateId,
    goal: GoalId,
    node: NodeId,
}

/// An item that waits for a goal. Its state is the one it will move to.
#[derive(Clone, Copy)]
struct Waiter {
    item: Item,
    next: u32,
}

const STEPS_PER_ITEM: usize = 4;

impl<'p, 'a> Chart<'p, 'a> {
    pub(super) fn new(parser: &'p mut Parser<'a>) -> Self {
        let start = parser.root;
        let mut chart = Self {
            parser,
            column: 0,
            packs: Packs::default(),
            goals: Vec::new(),
            waiters: Vec::new(),
            predicted: FxHashMap::default(),
            advanced: FxHashMap::default(),
            agenda: Vec::new(),
            scanned: Vec::new(),
            expected: Vec::new(),
            size_at_last_filter: 0,
        };
        chart.predict(start);
        chart
    }

    /// Reads `lattice` as far as it begins some word of the language, up to `end`, and gives the
    /// position reached.
    pub(super) fn read(
        &mut self,
        lattice: &Lattice,
        end: u32,
        budget: &mut Budget<'_>,
    ) -> Result<u32, Stop> {
        let mut columns = lattice.edges.chunk_by(|a, b| a.from == b.from).peekable();
        while self.column < end {
            while let Some(edges) = columns.next_if(|edges| edges[0].from <= self.column) {
                if edges[0].from == self.column {
                    self.close(Next::Edges(edges), budget)?;
                }
            }
            let Some(next) = self.scanned.iter().map(|&(column, _)| column).min() else {
                break;
            };
            self.column = next;
            self.predicted.clear();
            self.advanced.clear();
            self.agenda.clear();
            let due = self.scanned.extract_if(.., |(column, _)| *column == next);
            self.agenda.extend(due.map(|(_, item)| item));
        }
        Ok(self.column)
    }

    /// Predicts, completes and scans until the current column is whole.
    pub(super) fn close(&mut self, next: Next<'_>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (mut beginning, mut preceding) = (None, None);
        if let Next::Edges(edges) = next {
            for &Edge { terminal, .. } in edges {
                let begin = self.parser.filter.beginning_with(terminal, budget)?;
                let precede = self.follow_filter(terminal, &begin);
                (beginning, preceding) = match beginning {
                    None => (Some(begin), precede),
                    Some(_) => (union(beginning, Some(begin)), union(preceding, precede)),
                };
            }
        }
        while let Some(item) = self.agenda.pop() {
            let size = self.packs.len();
            let state = self.parser.trie.state(item.state).clone();
            if let Some(production) = state.completes {
                self.complete(item, production, preceding.as_ref());
            }
            for after in state.after_nonterminal.clone() {
                if let Symbol::Nonterminal(wanted) = self.parser.trie.state(after).symbol {
                    let begins = match &beginning {
                        Some(beginning) => beginning.contains(wanted.index()),
                        None => next == Next::Any,
                    };
                    let moved = Item {
                        state: after,
                        ..item
                    };
                    self.expect(wanted, moved, begins);
                }
            }
            match next {
                Next::Edges(edges) => {
                    for edge in edges {
                        if let Some(state) = self.parser.trie.after(&state, edge.terminal) {
                            let node = self.packs.node();
                            self.packs.add(node, [item.node, NONE], None);
                            let goal = item.goal;
                            self.scanned.push((edge.to, Item { state, goal, node }));
                        }
                    }
                }
                Next::Any => {
                    let children = state.after_terminal.map(|id| self.parser.trie.state(id));
                    let terminals = children.filter_map(|child| child.symbol.terminal());
                    self.expected.extend(terminals);
                }
                Next::End => {}
            }
            let made = 1 + self.packs.len() - size;
            budget.spend(made * STEPS_PER_ITEM + state.after_nonterminal.len())?;
            budget.hold(self.bytes())?;
        }
        Ok(())
    }

    /// The terminals that a column closed with [`Next::Any`] can scan.
    pub(super) fn expected(&mut self) -> Vec<Terminal> {
        self.expected.sort_unstable();
        self.expected.dedup();
        std::mem::take(&mut self.expected)
    }

    pub(super) fn into_forest(self) -> Option<Forest<'a>> {
        let start = &self.goals[0];
        (start.span_end == self.column).then_some(Forest {
            grammar: self.parser.grammar,
            packs: self.packs,
            root: start.span,
        })
    }

    /// The nonterminals that `terminal` can follow. Completing only those keeps right recursion
    /// linear. The set costs a walk over the grammar, so a new one is made only when the chart has
    /// grown by that much since the last.
    fn follow_filter(
        &mut self,
        terminal: Terminal,
        beginning: &Nonterminals,
    ) -> Option<Nonterminals> {
        let Parser {
            grammar,
            nullable,
            filter,
            ..
        } = self.parser;
        filter.known_preceding(terminal).or_else(|| {
            let grown = self.packs.len() - self.size_at_last_filter;
            (grown > 4 * grammar.production_count() + self.column as usize).then(|| {
                self.size_at_last_filter = self.packs.len();
                filter.preceding(grammar, nullable, terminal, beginning)
            })
        })
    }

    fn complete(&mut self, item: Item, production: ProductionId, preceding: Option<&Nonterminals>) {
        let goal = &self.goals[item.goal as usize];
        // An empty span advances no item here: `expect` has moved them past nullable symbols.
        let is_empty = goal.column == self.column;
        if !is_empty && preceding.is_some_and(|set| !set.contains(goal.head.index())) {
            return;
        }
        let is_new_span = !is_empty && goal.span_end != self.column;
        let mut waiter = if is_new_span { goal.first_waiter } else { NONE };
        let span = self.span(item.goal);
        self.packs.add(span, [item.node, NONE], Some(production));
        while let Some(&Waiter { item, next }) = self.waiters.get(waiter as usize) {
            self.advance(item, span);
            waiter = next;
        }
    }

    /// Handles an item whose next symbol is `wanted`. `item` is that item with `wanted` read, and
    /// `begins` says whether `wanted` can start with the next terminal.
    #[inline]
    fn expect(&mut self, wanted: Nonterminal, item: Item, begins: bool) {
        if begins {
            let goal = self.predict(wanted);
            let first_waiter = &mut self.goals[goal as usize].first_waiter;
            let next = std::mem::replace(first_waiter, self.waiters.len() as u32);
            self.waiters.push(Waiter { item, next });
        }
        if self.parser.nullable.contains(wanted) {
            let goal = self.predict(wanted);
            let span = self.span(goal);
            self.advance(item, span);
        }
    }

    fn predict(&mut self, head: Nonterminal) -> GoalId {
        *self.predicted.entry(head).or_insert_with(|| {
            let goal = self.goals.len() as GoalId;
            self.goals.push(Goal {
                head,
                column: self.column,
                first_waiter: NONE,
                span: NONE,
                span_end: NONE,
            });
            self.agenda.push(Item {
                state: self.parser.trie.root(self.parser.grammar, head),
                goal,
                node: NONE,
            });
            goal
        })
    }

    /// The node for the goal's head from the goal's column to this one.
    fn span(&mut self, goal: GoalId) -> NodeId {
        let goal = &mut self.goals[goal as usize];
        if goal.span_end != self.column {
            goal.span_end = self.column;
            goal.span = self.packs.node();
        }
        goal.span
    }

    fn advance(&mut self, item: Item, span: NodeId) {
        let node = match self.advanced.entry((item.state, item.goal)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                let node = self.packs.node();
                self.agenda.push(Item { node, ..item });
                *slot.insert(node)
            }
        };
        self.packs.add(node, [item.node, span], None);
    }

    fn bytes(&self) -> usize {
        self.packs.bytes() + size_of_val(&self.goals[..]) + size_of_val(&self.waiters[..])
    }
}

/// `None` is a filter that lets everything pass.
fn union(one: Option<Nonterminals>, other: Option<Nonterminals>) -> Option<Nonterminals> {
    Some(Rc::new(&*one? | &*other?))
}
