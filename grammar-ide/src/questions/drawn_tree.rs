//! A parse tree as the user wrote its rules: drawn, derived, or as data for an editor.

use std::borrow::Cow;

use grammar_analysis::parse::{Order, Tree};
use grammar_analysis::witness::{Elision, Stage};
use grammar_analysis::{Symbol, Terminal, Weight};
use grammar_syntax::Span;
use rustc_hash::FxHashMap;

use crate::document::Snapshot;
use crate::document::characters::{Expanded, quoting};
use crate::wording::counted;

/// In preorder, with a leaf for each ε and without EBNF helpers.
pub struct DrawnTree {
    pub nodes: Vec<DrawnNode>,
    /// The nodes after these that were too many to show.
    pub omitted: usize,
    /// The product of its productions' weights, if the file has weights and the tree is whole.
    pub weight: Option<Weight>,
    tree: Tree,
}

pub struct DrawnNode {
    /// `None` is ε.
    pub symbol: Option<Symbol>,
    pub parent: Option<usize>,
    /// The alternative that a nonterminal applies, or that a leaf stands in.
    pub span: Option<Span>,
    /// The text that a class stands for here.
    pub matched: Option<String>,
}

const MOST_NODES: usize = 2000;
/// Deeper levels would push the labels off any screen.
const DEEPEST_INDENT: usize = 100;
const ELISION: Elision = Elision {
    opening: 60,
    closing: 20,
    width: 60,
};
const LINE_WIDTH: usize = 90;

impl DrawnTree {
    pub fn of(snapshot: &Snapshot, tree: &Tree) -> Self {
        let weight =
            (snapshot.weighted_grammar().filter(|_| !tree.is_truncated())).map(|grammar| {
                let applied = tree.nodes().iter().filter_map(|node| node.production);
                applied.map(|id| grammar.weight(id)).product()
            });
        let tree = tree.without(|nonterminal| snapshot.model.is_helper(nonterminal));
        let (mut nodes, mut places) = (Vec::<DrawnNode>::new(), Vec::new());
        for (index, node) in tree.nodes().iter().enumerate().take(MOST_NODES) {
            let parent: Option<usize> = node.parent.map(|parent| places[parent]);
            let applied = node.production.map(|id| snapshot.production_span(id));
            let span = applied.or_else(|| nodes.get(parent?)?.span);
            places.push(nodes.len());
            nodes.push(DrawnNode {
                symbol: Some(node.symbol),
                parent,
                span,
                matched: None,
            });
            let first_child = tree
                .nodes()
                .get(index + 1)
                .filter(|next| next.parent == Some(index));
            if applied.is_some() && first_child.is_none() {
                nodes.push(DrawnNode {
                    symbol: None,
                    parent: Some(places[index]),
                    span,
                    matched: None,
                });
            }
        }
        Self {
            nodes,
            omitted: tree.nodes().len().saturating_sub(MOST_NODES),
            weight,
            tree,
        }
    }

    /// A tree of the expanded grammar. `texts` has the text of each of its letters.
    pub fn of_letters(
        expanded: Expanded<'_>,
        tree: &Tree,
        mut texts: impl Iterator<Item = impl AsRef<str>>,
    ) -> Self {
        let (tree, widths) = expanded.written_tree(tree);
        let mut drawn = Self::of(expanded.snapshot, &tree);
        let terminals =
            (drawn.nodes.iter_mut()).filter_map(|it| Some((it.symbol?.terminal()?, it)));
        for ((terminal, node), width) in terminals.zip(widths) {
            let own = texts.by_ref().take(width);
            let text = own.fold(String::new(), |all, text| all + text.as_ref());
            let is_news =
                expanded.snapshot.is_class(terminal) && text != expanded.snapshot.name(terminal);
            node.matched = is_news.then(|| quoting::show(&text).into());
        }
        drawn
    }

    /// The written terminals of its word.
    pub fn terminals(&self) -> Vec<Terminal> {
        leaves(&self.tree).collect()
    }

    /// One line a node, with box characters.
    pub fn draw(&self, snapshot: &Snapshot) -> String {
        let mut last_child = vec![0; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(parent) = node.parent {
                last_child[parent] = index;
            }
        }
        let mut text = String::new();
        let mut above: Vec<usize> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            while above.last().is_some_and(|&open| Some(open) != node.parent) {
                above.pop();
            }
            let hidden = above.len().saturating_sub(DEEPEST_INDENT);
            text += if hidden > 0 { "… " } else { "" };
            for &ancestor in &above[hidden..] {
                text += match (Some(ancestor) == node.parent, last_child[ancestor] > index) {
                    (true, true) => "├─ ",
                    (true, false) => "└─ ",
                    (false, true) => "│  ",
                    (false, false) => "   ",
                };
            }
            text += &node.label(|symbol| snapshot.show(symbol));
            text.push('\n');
            above.push(index);
        }
        if self.omitted > 0 {
            let bound = if self.tree.is_truncated() {
                "at least "
            } else {
                ""
            };
            text += &format!("… and {bound}{}\n", counted(self.omitted, "more node"));
        }
        text
    }

    pub fn stages(&self, order: Order, elision: Elision) -> Vec<Stage> {
        self.tree.outline(order, elision)
    }

    /// On one line if it fits, or else one step a line.
    pub fn derivation(&self, snapshot: &Snapshot, order: Order) -> String {
        let stages = self.stages(order, ELISION);
        let line = snapshot.show_derivation(&stages);
        if line.chars().count() <= LINE_WIDTH {
            return line;
        }
        let forms: Vec<_> = stages
            .chunks(1)
            .map(|stage| snapshot.show_derivation(stage))
            .collect();
        format!("  {}", forms.join("\n⇒ "))
    }
}

impl DrawnNode {
    /// Its `kind` in JSON.
    pub fn kind(&self) -> &'static str {
        match self.symbol {
            Some(Symbol::Nonterminal(_)) => "nonterminal",
            Some(Symbol::Terminal(_)) => "terminal",
            None => "epsilon",
        }
    }

    /// `[0-9] → 4`, with the symbol as `show` gives it.
    pub fn label<'a>(&self, show: impl Fn(Symbol) -> Cow<'a, str>) -> Cow<'a, str> {
        let symbol = self.symbol.map_or("ε".into(), show);
        match &self.matched {
            Some(text) => format!("{symbol} → {text}").into(),
            None => symbol,
        }
    }
}

pub(super) fn leaves(tree: &Tree) -> impl Iterator<Item = Terminal> {
    tree.nodes()
        .iter()
        .filter_map(|node| node.symbol.terminal())
}

/// Each tree, numbered if there are several, with its derivation.
pub fn describe(snapshot: &Snapshot, drawn_trees: &[DrawnTree], order: Order) -> String {
    let side = match order {
        Order::Leftmost => "Leftmost",
        Order::Rightmost => "Rightmost",
    };
    let (mut text, mut drawn) = (String::new(), FxHashMap::default());
    for (number, drawn_tree) in (1..).zip(drawn_trees) {
        text.push('\n');
        match drawn_tree.weight {
            Some(weight) => {
                text += &format!("Tree {number}, with {} {weight}\n", snapshot.weight_noun())
            }
            None if drawn_trees.len() > 1 => text += &format!("Tree {number}\n"),
            None => {}
        }
        let drawing = drawn_tree.draw(snapshot);
        let has_ebnf = snapshot.tree.dialect().ebnf;
        if let Some(&earlier) = drawn
            .get(&drawing)
            .filter(|_| has_ebnf && drawn_tree.omitted == 0)
        {
            text += &format!(
                "It looks like tree {earlier}: the two differ only in how they match EBNF.\n"
            );
            continue;
        }
        text += &drawing;
        drawn.insert(drawing, number);
        text += &format!(
            "\n{side} derivation\n{}\n",
            drawn_tree.derivation(snapshot, order)
        );
    }
    text
}
