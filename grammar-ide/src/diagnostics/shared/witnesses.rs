//! Derivations in a message, and the productions that they point at.

use grammar_analysis::parse::Order;
use grammar_analysis::witness::{Elision, Stage};
use grammar_analysis::{Nonterminal, ProductionId};

use crate::diagnostics::Finding;
use crate::document::Snapshot;
use crate::questions::drawn_tree::DrawnTree;

/// How much of a derivation fits in a message.
const IN_A_MESSAGE: Elision = Elision {
    opening: 10,
    closing: 0,
    width: 20,
};

/// Shows the derivation, and links to the last production that it shows. Editors put each
/// link on a line of its own above the hover, and the message already holds the other steps.
pub(crate) fn show_witness(
    snapshot: &Snapshot,
    head: Nonterminal,
    stages: Option<Vec<Stage>>,
    finding: &mut Finding<'_>,
) -> String {
    let stages = stages.unwrap_or_default();
    let applied = stages.iter().filter_map(|stage| match *stage {
        Stage::Step(_, production) => Some(snapshot.grammar().production(production)),
        _ => None,
    });
    let mut written = applied.filter(|it| it.head == head || !snapshot.model.is_helper(it.head));
    if let Some(last) = written.next_back() {
        finding.relate(
            snapshot.production_span(last.id),
            format!("by `{}`", snapshot.show_production(last.id)),
        );
    }
    snapshot.show_derivation(&stages)
}

pub(crate) fn leftmost_derivation(snapshot: &Snapshot, drawn_tree: &DrawnTree) -> String {
    snapshot.show_derivation(&drawn_tree.stages(Order::Leftmost, IN_A_MESSAGE))
}

/// The index of the rule that gives the production.
pub(crate) fn rule_of(snapshot: &Snapshot, production: ProductionId) -> usize {
    snapshot.tree.rule_of(snapshot.model.source(production))
}

/// Names the head of the production's rule, which is never an EBNF helper.
pub(crate) fn about_head_of(
    snapshot: &Snapshot,
    production: ProductionId,
    finding: &mut Finding<'_>,
) {
    finding.about(snapshot.model.rule_heads()[rule_of(snapshot, production)]);
}
