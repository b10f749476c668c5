//! One parse tree, flat, and the derivations that it stands for.

use crate::witness::{Elision, Part, Stage};
use crate::{Grammar, Nonterminal, ProductionId, Symbol};

/// A parse tree. Its nodes are in preorder, so the root is node 0. A nonterminal that is rewritten
/// to ε has no children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: Vec<Node>,
}

/// One node of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// The node's label.
    pub symbol: Symbol,
    /// The production applied here. `None` for a terminal, and for a nonterminal where a truncated
    /// tree was cut.
    pub production: Option<ProductionId>,
    /// The index of the parent node. `None` for the root.
    pub parent: Option<usize>,
}

/// Which nonterminal a derivation rewrites at each step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The first nonterminal of the sentential form.
    Leftmost,
    /// The last nonterminal of the sentential form.
    Rightmost,
}

/// Where two trees of one word first differ: the lowest node that covers the same part of the word
/// in both, and derives it in two ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fork {
    /// The node's index, which is the same in both trees.
    pub node: usize,
    /// The production that each tree applies there. If they are equal, the trees divide that part
    /// of the word differently among its symbols.
    pub productions: [ProductionId; 2],
}

impl Tree {
    /// A tree is truncated at about this many nodes. Even a tree for ε can have 2^200.
    pub const MAX_NODES: usize = 500_000;

    pub(super) fn from_leftmost(grammar: &Grammar, productions: &[ProductionId]) -> Self {
        let mut productions = productions.iter().copied();
        let mut nodes = Vec::new();
        let mut pending = vec![(Symbol::from(grammar.start()), None)];
        while let Some((symbol, parent)) = pending.pop() {
            let production = symbol.nonterminal().and_then(|_| productions.next());
            if let Some(id) = production {
                let body = grammar.production(id).body.iter().rev();
                pending.extend(body.map(|&child| (child, Some(nodes.len()))));
            }
            nodes.push(Node {
                symbol,
                production,
                parent,
            });
        }
        Self { nodes }
    }

    /// The tree of these nodes, which must be in preorder.
    #[doc(hidden)]
    pub fn from_nodes(nodes: Vec<Node>) -> Self {
        Self { nodes }
    }

    /// All nodes, in preorder.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Whether the tree was cut at [`Tree::MAX_NODES`], leaving nonterminals unexpanded.
    pub fn is_truncated(&self) -> bool {
        let mut open = self.nodes.iter().filter(|node| node.production.is_none());
        open.any(|node| node.symbol.nonterminal().is_some())
    }

    /// Each node's children, from left to right.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(parent) = node.parent {
                children[parent].push(index);
            }
        }
        children
    }

    /// The tree in which the children of each `hidden` nonterminal take its place. The root stays.
    pub fn without(&self, hidden: impl Fn(Nonterminal) -> bool) -> Self {
        let mut nodes = Vec::new();
        let mut stand_in: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let parent = node.parent.map(|parent| stand_in[parent]);
            match (parent, node.symbol.nonterminal()) {
                (Some(parent), Some(head)) if hidden(head) => stand_in.push(parent),
                _ => {
                    stand_in.push(nodes.len());
                    nodes.push(Node { parent, ..*node });
                }
            }
        }
        Self { nodes }
    }

    /// The node that each step of the derivation rewrites, with its place in the sentential form.
    pub fn steps(&self, order: Order) -> Vec<(usize, usize)> {
        let children = self.children();
        let mut steps = Vec::new();
        let (mut pending, mut passed) = (vec![0], 0);
        while let Some(node) = pending.pop() {
            if self.nodes[node].production.is_none() {
                passed += 1;
            } else if order == Order::Leftmost {
                steps.push((node, passed));
                pending.extend(children[node].iter().rev());
            } else {
                steps.push((node, pending.len()));
                pending.extend(&children[node]);
            }
        }
        steps
    }

    /// The derivation, shortened to the steps and symbols that `elision` keeps.
    pub fn outline(&self, order: Order, elision: Elision) -> Vec<Stage> {
        let (children, steps) = (self.children(), self.steps(order));
        let left_out = elision.opening..steps.len().saturating_sub(elision.closing);
        // The form is `before`, then `after` backwards, so a step moves few symbols.
        let (mut before, mut after) = (Vec::new(), vec![self.nodes[0].symbol]);
        let mut stages = Vec::new();
        for (step, &(node, position)) in steps.iter().enumerate() {
            while before.len() > position {
                after.extend(before.pop());
            }
            while before.len() < position {
                before.extend(after.pop());
            }
            let Node {
                symbol, production, ..
            } = self.nodes[node];
            after.pop();
            if !left_out.contains(&step) {
                let form = window(&before, Some(symbol), &after, elision.width);
                stages.extend(production.map(|production| Stage::Step(form, production)));
            } else if step == left_out.start {
                stages.push(Stage::Gap);
            }
            after.extend(
                children[node]
                    .iter()
                    .rev()
                    .map(|&child| self.nodes[child].symbol),
            );
        }
        after.extend(before.into_iter().rev());
        stages.push(Stage::End(window(&[], None, &after, elision.width)));
        stages
    }

    /// Where this tree and another of the same word first differ. `None` if they are equal, or if
    /// truncation hides the place.
    pub fn fork(&self, other: &Self) -> Option<Fork> {
        let mut pairs = self.nodes.iter().zip(&other.nodes);
        let first_difference = pairs.position(|(ours, theirs)| ours != theirs)?;
        let (ours, theirs) = (self.widths(), other.widths());
        let mut above =
            std::iter::successors(Some(first_difference), |&node| self.nodes[node].parent);
        let node = above.find(|&node| ours[node] == theirs[node])?;
        Some(Fork {
            node,
            productions: [self.nodes[node].production?, other.nodes[node].production?],
        })
    }

    /// The number of terminals under each node.
    fn widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            widths[index] += usize::from(node.symbol.terminal().is_some());
            if let Some(parent) = node.parent {
                widths[parent] += widths[index];
            }
        }
        widths
    }
}

/// About `width` symbols around `marked`. `after` runs backwards.
fn window(before: &[Symbol], marked: Option<Symbol>, after: &[Symbol], width: usize) -> Vec<Part> {
    let right = after.len().min(width - before.len().min(width / 2));
    let left = before.len().min(width - right);
    let plain = |&symbol: &Symbol| Part::Symbol(symbol);
    let mut parts = Vec::from_iter((left < before.len()).then_some(Part::Gap));
    parts.extend(before[before.len() - left..].iter().map(plain));
    parts.extend(marked.map(Part::Marked));
    parts.extend(after.iter().rev().take(right).map(plain));
    parts.extend((right < after.len()).then_some(Part::Gap));
    parts
}
