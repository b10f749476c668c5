//! What the cursor is on, and what is selected.

use grammar_analysis::forms::Occurrence;
use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Alternative, Rule, Span};

use super::Action;
use crate::document::Snapshot;

pub(super) struct Cursor<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) selection: Span,
    /// The rule on the cursor's line and its head, unless that rule has a syntax error.
    rule: Option<(&'a Rule, Nonterminal)>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, selection: Span) -> Self {
        let rule = rule_on_line(snapshot, selection.start)
            .map(|index| {
                (
                    &snapshot.tree.rules()[index],
                    snapshot.model.rule_heads()[index],
                )
            })
            .filter(|(rule, _)| !rule.broken);
        Self {
            snapshot,
            selection,
            rule,
        }
    }

    /// Offers a refactoring of the head whose rule the cursor is in.
    pub(super) fn for_head(
        &self,
        refactor: fn(&Snapshot, Nonterminal) -> Option<Action>,
    ) -> Vec<Action> {
        Vec::from_iter(
            self.rule
                .and_then(|(_, head)| refactor(self.snapshot, head)),
        )
    }

    /// The nonterminal at the cursor. In a body, and outside EBNF, also its position there.
    pub(super) fn nonterminal(&self) -> Option<(Nonterminal, Option<Occurrence>)> {
        let (rule, head) = self.rule?;
        nonterminal_in_body(self.snapshot, self.selection).or_else(|| {
            rule.head_span
                .touches(self.selection)
                .then_some((head, None))
        })
    }

    /// The indices of the alternatives that the selection overlaps, if it stays in one rule's body.
    pub(super) fn selected_alternatives(&self) -> Vec<usize> {
        let (snapshot, selection) = (self.snapshot, self.selection);
        let rule = self.rule.map(|(rule, _)| rule).filter(|rule| {
            !selection.is_empty()
                && selection.start >= rule.arrow.end
                && selection.end <= snapshot.line_end(rule.span.end)
        });
        let indices = rule.into_iter().flat_map(|rule| rule.alternative_indices());
        indices
            .filter(|&it| self.overlaps(snapshot.tree.all_alternatives()[it].span))
            .collect()
    }

    pub(super) fn overlaps(&self, span: Span) -> bool {
        span.start < self.selection.end && self.selection.start < span.end
    }
}

/// The cursor may be in a rule's indentation or in its trailing comment.
fn rule_on_line(snapshot: &Snapshot, offset: u32) -> Option<usize> {
    let index = snapshot.tree.rule_before(snapshot.line_end(offset))?;
    (snapshot.line_start(offset) <= snapshot.tree.rules()[index].span.end).then_some(index)
}

fn nonterminal_in_body(
    snapshot: &Snapshot,
    selection: Span,
) -> Option<(Nonterminal, Option<Occurrence>)> {
    let index = snapshot.alternative_at(selection.start)?;
    let written = symbols(snapshot, &snapshot.tree.all_alternatives()[index]);
    // Between two symbols that touch, the cursor is on the second.
    let at_cursor = written
        .clone()
        .filter(|&(span, symbol)| span.contains(selection) && symbol.nonterminal().is_some());
    let (span, symbol) = at_cursor.last()?;
    let spans: Vec<_> = written.filter(|it| it.1 == symbol).map(|it| it.0).collect();
    let production = snapshot.model.alternative_productions()[index];
    let body = snapshot.grammar().production(production).body;
    let positions: Vec<_> = (0..body.len()).filter(|&at| body[at] == symbol).collect();
    let place = spans
        .iter()
        .position(|&it| it == span)
        .filter(|_| spans.len() == positions.len());
    let occurrence = place.map(|place| Occurrence {
        production,
        position: positions[place],
    });
    Some((symbol.nonterminal()?, occurrence))
}

/// The terminals and nonterminals that an alternative writes.
pub(super) fn symbols<'a>(
    snapshot: &'a Snapshot,
    alternative: &Alternative,
) -> impl Iterator<Item = (Span, Symbol)> + Clone + use<'a> {
    let nodes = snapshot.tree.nodes(alternative).iter();
    let nodes = nodes.zip(&snapshot.model.node_symbols()[alternative.node_indices()]);
    let written = nodes.filter(|(node, _)| node.is_symbol());
    written.filter_map(|(node, &symbol)| Some((node.span, symbol?)))
}
