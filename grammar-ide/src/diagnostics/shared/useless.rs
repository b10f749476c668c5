//! Symbols that are in no derivation of a word: their causes, and removing them.

use grammar_analysis::rewrite::remove_symbol;
use grammar_analysis::witness::{Block, blocks};
use grammar_analysis::{Nonterminal, ProductionId};

use crate::assists::{Action, Weights};
use crate::diagnostics::Finding;
use crate::document::Snapshot;

/// Causes named in one message; the hover has the rest.
pub(crate) const MOST_CAUSES: usize = 3;

pub(crate) fn remove(snapshot: &Snapshot, symbol: Nonterminal) -> Action {
    let (name, is_used) = (
        snapshot.show(symbol),
        !snapshot.grammar().uses(symbol).is_empty(),
    );
    let title = match (snapshot.grammar().has_rules(symbol), is_used) {
        (true, true) => format!("Remove `{name}` and the alternatives that use it"),
        (true, false) => format!("Remove `{name}`"),
        (false, _) => format!("Remove the alternatives that use `{name}`"),
    };
    let weights = if is_used {
        Weights::Ratios
    } else {
        Weights::Untouched
    };
    Action::rewrite_with(snapshot, title, weights, move |_, grammar| {
        remove_symbol(grammar, symbol)
    })
}

/// Says what blocks each alternative of a non-generating head.
pub(crate) fn derives_no_word(
    snapshot: &Snapshot,
    head: Nonterminal,
    finding: &mut Finding<'_>,
) -> String {
    let grammar = snapshot.grammar();
    let own = blocks(grammar, &snapshot.facts().generating, head)
        .take(grammar.alternatives(head).len().max(1));
    let causes = own.map(|block| match block {
        Block::NoRules(_) => (None, "it has no rule".to_owned()),
        Block::Alternative {
            production,
            blocker,
        } => {
            let trouble = match grammar.has_rules(blocker) {
                _ if blocker == head => " again",
                true => ", which derives none",
                false => ", which has no rule",
            };
            (
                Some(production),
                format!(
                    "`{}` needs `{}`{trouble}",
                    snapshot.show_production(production),
                    snapshot.show(blocker)
                ),
            )
        }
    });
    format!(
        "`{}` derives no word: {}",
        snapshot.show(head),
        join_causes(snapshot, causes, finding)
    )
}

/// Joins the first few causes, and links each to its production.
pub(crate) fn join_causes(
    snapshot: &Snapshot,
    causes: impl Iterator<Item = (Option<ProductionId>, String)>,
    finding: &mut Finding<'_>,
) -> String {
    let mut shown = Vec::new();
    for (production, cause) in causes {
        if shown.len() == MOST_CAUSES {
            shown.push("and so on".to_owned());
            break;
        }
        if let Some(production) = production {
            finding.relate(snapshot.production_span(production), &cause);
        }
        shown.push(cause);
    }
    // Several alternatives of one head give the same words.
    shown.dedup();
    shown.join("; ")
}
