//! The bodies as they nest, for the families that look at an item's neighbours.

use std::borrow::Cow;
use std::sync::OnceLock;

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Bracket, NodeKind, Repeat, Rule, Span};

use crate::document::Snapshot;

/// A symbol or a group, with the marks that repeat it.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) span: Span,
    /// The index of the symbol's or the group's node.
    pub(super) core: usize,
    pub(super) is_repeated: bool,
}

pub(super) struct Sequence {
    pub(super) span: Span,
    pub(super) items: Vec<Item>,
}

/// The alternatives of a rule, or the choices of a group.
pub(super) struct Choices {
    /// The index of the rule.
    pub(super) rule: usize,
    pub(super) group: Option<Group>,
    pub(super) sequences: Vec<Sequence>,
}

#[derive(Clone, Copy)]
pub(super) struct Group {
    pub(super) span: Span,
    pub(super) bracket: Bracket,
    /// The mark that follows it.
    pub(super) repeat: Option<Repeat>,
}

impl Group {
    /// It may be left out or repeated.
    pub(super) fn varies(self) -> bool {
        self.bracket != Bracket::Round || self.repeat.is_some()
    }
}

impl Item {
    /// None if it is a group, is repeated, or is ε.
    pub(super) fn symbol(self, snapshot: &Snapshot) -> Option<Symbol> {
        let is_plain = !self.is_repeated && snapshot.tree.all_nodes()[self.core].is_symbol();
        snapshot.model.node_symbols()[self.core].filter(|_| is_plain)
    }

    pub(super) fn nonterminal(self, snapshot: &Snapshot) -> Option<Nonterminal> {
        self.symbol(snapshot)?.nonterminal()
    }

    pub(super) fn terminal(self, snapshot: &Snapshot) -> Option<Cow<'_, str>> {
        Some(snapshot.name(self.symbol(snapshot)?.terminal()?))
    }

    pub(super) fn is_class(self, snapshot: &Snapshot) -> bool {
        (self.symbol(snapshot).and_then(Symbol::terminal))
            .is_some_and(|it| snapshot.model.is_class(it))
    }
}

#[derive(Default)]
struct All(OnceLock<Vec<Choices>>);

/// Those of every rule without an error, inner ones first. A difference has none.
pub(super) fn choices(snapshot: &Snapshot) -> &[Choices] {
    snapshot.memo.get::<All>().0.get_or_init(|| {
        let (tree, mut all) = (&snapshot.tree, Vec::new());
        for (rule, written) in tree.rules().iter().enumerate().filter(|it| !it.1.broken) {
            let sequences = tree.alternatives(written).iter().map(|it| Sequence {
                span: it.span,
                items: items(snapshot, rule, it.node_indices(), &mut all),
            });
            let sequences = sequences.collect();
            all.push(Choices {
                rule,
                group: None,
                sequences,
            });
        }
        all
    })
}

/// The alternatives of each rule, without its groups.
pub(super) fn rules(snapshot: &Snapshot) -> impl Iterator<Item = &Choices> + Clone {
    choices(snapshot).iter().filter(|it| it.group.is_none())
}

/// The bar between two offsets, if only white space stands beside it.
pub(super) fn bar_between(snapshot: &Snapshot, start: u32, end: u32) -> Option<Span> {
    let gap = snapshot.slice(Span {
        start,
        end: end.max(start),
    });
    let at = start as usize + gap.find('|').filter(|_| gap.trim() == "|")?;
    Some(Span::new(at, at + 1))
}

pub(super) fn rule_around(snapshot: &Snapshot, span: Span) -> Option<&Rule> {
    Some(&snapshot.tree.rules()[snapshot.tree.rule_at(span.start)?])
}

pub(super) fn sequences(snapshot: &Snapshot) -> impl Iterator<Item = &Sequence> {
    choices(snapshot).iter().flat_map(|it| &it.sequences)
}

pub(super) fn groups(snapshot: &Snapshot) -> impl Iterator<Item = (Group, &Choices)> + Clone {
    choices(snapshot)
        .iter()
        .filter_map(|it| Some((it.group?, it)))
}

/// Adds the groups among these nodes to `all`.
fn items(
    snapshot: &Snapshot,
    rule: usize,
    range: std::ops::Range<usize>,
    all: &mut Vec<Choices>,
) -> Vec<Item> {
    let nodes = snapshot.tree.all_nodes();
    let (mut items, mut sequences) = (Vec::<Item>::new(), Vec::new());
    for core in range {
        let span = nodes[core].span;
        let item = Item {
            span,
            core,
            is_repeated: false,
        };
        match nodes[core].kind {
            NodeKind::Symbol { .. } => items.push(item),
            NodeKind::Choice { items: count } => sequences.push(Sequence {
                span,
                items: items.split_off(items.len() - count as usize),
            }),
            // Its two operands are items, and no choices.
            NodeKind::Group { .. } if snapshot.tree.operator(&nodes[core]).is_some() => {
                items.truncate(items.len() - 2);
                items.push(item);
            }
            NodeKind::Group { bracket, choices } => {
                let sequences = sequences.split_off(sequences.len() - choices as usize);
                let repeat = match nodes.get(core + 1).map(|it| it.kind) {
                    Some(NodeKind::Repeat(repeat)) => Some(repeat),
                    _ => None,
                };
                let group = Some(Group {
                    span,
                    bracket,
                    repeat,
                });
                all.push(Choices {
                    rule,
                    group,
                    sequences,
                });
                items.push(item);
            }
            NodeKind::Repeat(_) => {
                if let Some(last) = items.last_mut() {
                    (last.span, last.is_repeated) = (span, true);
                }
            }
        }
    }
    items
}
