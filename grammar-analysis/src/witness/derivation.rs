//! A derivation held as a tree with shared subtrees, so that its size is linear
//! in the grammar even when it has exponentially many steps.

use std::ops::Range;

use super::frontier::Link;
use super::{Magnitude, Shortest};
use crate::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};

/// A derivation of a word or a sentential form from one nonterminal, left to right.
#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    grammar: &'a Grammar,
    shortest: Option<&'a Shortest>,
    choices: Vec<Choice>,
    pub(super) root: Node,
}

/// One step of a [`Derivation`]: a nonterminal of the current form is replaced by one of its
/// bodies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DerivationStep {
    /// The production that is applied.
    pub production: ProductionId,
    /// The index of the replaced nonterminal in the current form.
    pub position: usize,
}

impl<'a> Derivation<'a> {
    /// The symbol that the derivation starts from.
    pub fn start(&self) -> Symbol {
        match self.root {
            Node::Leaf(symbol) => symbol,
            Node::Completed(nonterminal) => nonterminal.into(),
            Node::Chosen(index) => self.choices[index].head.into(),
        }
    }

    /// The steps in order. They are made on demand, as there may be exponentially many.
    pub fn steps(&self) -> impl Iterator<Item = DerivationStep> {
        let mut cursor = Some(Cursor::new());
        let mut position = 0;
        std::iter::from_fn(move || {
            let at = cursor.as_mut()?;
            let production = self.production(self.node_at(at))?.id;
            let step = DerivationStep {
                production,
                position,
            };
            match self.advance(at) {
                Some(passed) => position += passed,
                None => cursor = None,
            }
            Some(step)
        })
    }

    /// The number of steps, found without taking them.
    pub fn step_count(&self) -> Magnitude {
        let steps = self.frontier().map(|node| match (node, self.shortest) {
            (Node::Completed(head), Some(table)) => table.cost(head.into()).unwrap_or_default(),
            _ => Default::default(),
        });
        Magnitude::new(self.choices.len() as u64) + steps.map(|cost| cost.steps).sum()
    }

    /// The number of symbols in the last form.
    pub fn length(&self) -> Magnitude {
        self.frontier().map(|node| self.width(node)).sum()
    }

    /// The last form, lazily.
    pub fn result(&self) -> impl Iterator<Item = Symbol> {
        self.leaves_of(self.root, Direction::Rightwards)
    }

    /// The last form, if it is a word of at most `max_length` terminals.
    pub fn word(&self, max_length: usize) -> Option<Vec<Terminal>> {
        let fits = self.length().at_most(max_length);
        fits.then(|| self.result().map(Symbol::terminal).collect())?
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Node {
    /// Never rewritten.
    Leaf(Symbol),
    /// Rewritten to its shortest word.
    Completed(Nonterminal),
    /// Rewritten by the [`Choice`] with this index.
    Chosen(usize),
}

/// An inner node whose production is chosen explicitly, not taken from the shortest words.
#[derive(Clone, Debug)]
struct Choice {
    head: Nonterminal,
    production: ProductionId,
    /// The positions that are rewritten to their shortest words, unless they are in `given`.
    completed: Range<usize>,
    /// Positions with their subtrees. The first leads to the symbol that the derivation is about.
    given: [Option<(usize, Node)>; 2],
}

/// Which of the symbols beside a path are rewritten to their shortest words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Complete {
    Neither,
    Left,
    Right,
    Both,
}

/// Building, from the bottom of the tree to its root.
impl<'a> Derivation<'a> {
    /// The derivation of no steps from `symbol`. `shortest` must have a word for every symbol that
    /// is completed later.
    pub(super) fn of(grammar: &'a Grammar, shortest: Option<&'a Shortest>, symbol: Symbol) -> Self {
        Self {
            grammar,
            shortest,
            choices: Vec::new(),
            root: Node::Leaf(symbol),
        }
    }

    pub(super) fn completing(grammar: &'a Grammar, table: &'a Shortest, head: Nonterminal) -> Self {
        Self {
            root: Node::Completed(head),
            ..Self::of(grammar, Some(table), head.into())
        }
    }

    pub(super) fn applying(grammar: &'a Grammar, table: &'a Shortest, id: ProductionId) -> Self {
        let mut derivation = Self::of(grammar, Some(table), grammar.production(id).head.into());
        derivation.choose(id, 0..usize::MAX, [None, None]);
        derivation
    }

    /// Extends the derivation upwards through each of `links`, the innermost first. `side` says
    /// which symbols beside the path are rewritten to their shortest words.
    pub(super) fn under(mut self, links: impl IntoIterator<Item = Link>, side: Complete) -> Self {
        for link in links {
            let completed = match side {
                Complete::Neither => 0..0,
                Complete::Left => 0..link.position,
                Complete::Right => link.position..usize::MAX,
                Complete::Both => 0..usize::MAX,
            };
            let given = [Some((link.position, self.root)), None];
            self.choose(link.production, completed, given);
        }
        self
    }

    /// Puts `left`, an earlier root, and the present root under one production,
    /// and completes what stands between them.
    pub(super) fn forked(mut self, left: Node, at: Link, right_position: usize) -> Self {
        let given = [Some((at.position, left)), Some((right_position, self.root))];
        self.choose(at.production, at.position..right_position, given);
        self
    }

    fn choose(&mut self, id: ProductionId, range: Range<usize>, given: [Option<(usize, Node)>; 2]) {
        self.root = Node::Chosen(self.choices.len());
        self.choices.push(Choice {
            head: self.grammar.production(id).head,
            production: id,
            completed: range,
            given,
        });
    }
}

/// A node of the tree, as its ancestors and the child taken at each.
pub(super) type Cursor = Vec<(Node, usize)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Leftwards,
    Rightwards,
}

/// Walking. Steps are the inner nodes in preorder.
impl<'a> Derivation<'a> {
    pub(super) fn production(&self, node: Node) -> Option<Production<'a>> {
        let id = match node {
            Node::Leaf(_) => return None,
            Node::Completed(head) => self.shortest?.production(head)?,
            Node::Chosen(index) => self.choices[index].production,
        };
        Some(self.grammar.production(id))
    }

    pub(super) fn body(&self, node: Node) -> &'a [Symbol] {
        self.production(node).map_or(&[], |found| found.body)
    }

    pub(super) fn node_at(&self, cursor: &Cursor) -> Node {
        let parent = cursor.last();
        parent.map_or(self.root, |&(node, position)| self.child(node, position))
    }

    /// Where the symbol that the derivation is about stands.
    pub(super) fn subject(&self) -> Cursor {
        let (mut cursor, mut node) = (Cursor::new(), self.root);
        while let Node::Chosen(index) = node
            && let Some((position, child)) = self.choices[index].given[0]
        {
            cursor.push((node, position));
            node = child;
        }
        cursor
    }

    /// Moves to the next step and counts the leaves passed; `None` after the last step.
    pub(super) fn advance(&self, cursor: &mut Cursor) -> Option<usize> {
        let (mut node, mut from) = (self.node_at(cursor), 0);
        let mut passed = 0;
        loop {
            let end = self.body(node).len();
            if let Some(position) = (from..end).find(|&position| self.is_step(node, position)) {
                cursor.push((node, position));
                return Some(passed + position - from);
            }
            passed += end - from;
            let (parent, position) = cursor.pop()?;
            (node, from) = (parent, position + 1);
        }
    }

    /// Moves to the previous step; `None` before the first.
    pub(super) fn retreat(&self, cursor: &mut Cursor) -> Option<()> {
        let (node, end) = cursor.pop()?;
        self.descend_to_last(cursor, node, end);
        Some(())
    }

    pub(super) fn last_step(&self) -> Cursor {
        let mut cursor = Cursor::new();
        self.descend_to_last(&mut cursor, self.root, self.body(self.root).len());
        cursor
    }

    /// The leaves on one side of the cursor, the nearest first.
    pub(super) fn leaves_beside(
        &self,
        cursor: &Cursor,
        direction: Direction,
    ) -> impl Iterator<Item = Symbol> {
        let pending = cursor.iter().map(|&(node, position)| match direction {
            Direction::Leftwards => (node, 0..position),
            Direction::Rightwards => (node, position + 1..self.body(node).len()),
        });
        self.leaves(None, pending.collect(), direction)
    }

    pub(super) fn leaves_of(&self, node: Node, towards: Direction) -> impl Iterator<Item = Symbol> {
        self.leaves(Some(node), Vec::new(), towards)
    }

    fn leaves(
        &self,
        mut next: Option<Node>,
        mut pending: Vec<(Node, Range<usize>)>,
        direction: Direction,
    ) -> impl Iterator<Item = Symbol> {
        std::iter::from_fn(move || {
            loop {
                match next.take() {
                    Some(Node::Leaf(symbol)) => return Some(symbol),
                    // A subtree that derives ε may be huge, and holds no leaf.
                    Some(node @ Node::Completed(_)) if self.width(node) == Magnitude::ZERO => {}
                    Some(node) => pending.push((node, 0..self.body(node).len())),
                    None => {}
                }
                let (node, positions) = pending.last_mut()?;
                let position = match direction {
                    Direction::Leftwards => positions.next_back(),
                    Direction::Rightwards => positions.next(),
                };
                next = position.map(|position| self.child(*node, position));
                if next.is_none() {
                    pending.pop();
                }
            }
        })
    }

    fn descend_to_last(&self, cursor: &mut Cursor, mut node: Node, mut end: usize) {
        while let Some(position) = (0..end).rfind(|&position| self.is_step(node, position)) {
            cursor.push((node, position));
            node = self.child(node, position);
            end = self.body(node).len();
        }
    }

    fn is_step(&self, parent: Node, position: usize) -> bool {
        !matches!(self.child(parent, position), Node::Leaf(_))
    }

    fn child(&self, parent: Node, position: usize) -> Node {
        let symbol = self.body(parent)[position];
        if let Node::Chosen(index) = parent {
            let choice = &self.choices[index];
            if let Some(given) = choice.given.iter().flatten().find(|g| g.0 == position) {
                return given.1;
            }
            if !choice.completed.contains(&position) {
                return Node::Leaf(symbol);
            }
        }
        let nonterminal = symbol.nonterminal();
        nonterminal.map_or(Node::Leaf(symbol), Node::Completed)
    }

    /// The root and the children of all chosen nodes.
    fn frontier(&self) -> impl Iterator<Item = Node> {
        let children = (0..self.choices.len())
            .map(Node::Chosen)
            .flat_map(move |node| {
                (0..self.body(node).len()).map(move |position| self.child(node, position))
            });
        std::iter::once(self.root).chain(children)
    }

    /// The leaves below a node of the frontier, other than those below chosen nodes.
    fn width(&self, node: Node) -> Magnitude {
        match (node, self.shortest) {
            (Node::Leaf(_), _) => Magnitude::ONE,
            (Node::Completed(head), Some(table)) => table.length(head).unwrap_or_default(),
            _ => Magnitude::ZERO,
        }
    }
}
