//! A terminal that may mean ε, and a `λ` that may be a terminal.

use grammar_analysis::Terminal;
use grammar_syntax::{NodeKind, Role, Spelling, is_possible_epsilon};

use super::super::{Code, Sink};
use super::terminals::keep_terminal;
use super::{is_declared_terminal, occurrences};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;

/// Gives the terminals that it reported.
pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) -> Vec<Terminal> {
    vanishing_lambdas(snapshot, sink);
    let suspects = possible_epsilons(snapshot);
    for &terminal in &suspects {
        for span in occurrences(snapshot, terminal) {
            sink.report(Code::PossibleEpsilon, span, |finding| {
                let name = snapshot.name(terminal);
                finding.about(terminal);
                finding.fixes(|| [declare(snapshot, &name), keep_terminal(snapshot, &name)]);
                format!("`{name}` is read as a terminal, but it only ever stands alone, so it may mean ε")
            });
        }
    }
    suspects
}

pub(super) fn declare(snapshot: &Snapshot, name: &str) -> Action {
    Action::setting(
        snapshot,
        format!("Read `{name}` as ε"),
        &format!("epsilon={name}"),
    )
}

/// `E -> λ x . E` is the lambda calculus.
fn vanishing_lambdas(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let Some(lambda) = snapshot.tree.names().find("λ") else {
        return;
    };
    let inside = NodeKind::Symbol {
        word: lambda,
        spelling: Spelling::Bare,
        alone: false,
    };
    if snapshot.model.roles.of_node(inside) != Some((lambda, Role::Epsilon)) {
        return;
    }
    for node in snapshot
        .tree
        .all_nodes()
        .iter()
        .filter(|node| node.kind == inside)
    {
        sink.report(Code::DoubtfulReading, node.span, |finding| {
            finding.fixes(|| {
                [
                    Action::setting(snapshot, "Read `λ` as a terminal", "terminals=λ"),
                    Action::edit("Delete this `λ`", Edit::replace(node.span, "")),
                ]
            });
            "`λ` is read as the empty word, so it adds nothing to this body; it may be a terminal"
                .into()
        });
    }
}

/// The likely terminals that only ever stand alone and bare, in a file that has no other ε.
fn possible_epsilons(snapshot: &Snapshot) -> Vec<Terminal> {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let is_candidate =
        |name: &str| is_possible_epsilon(name) && !is_declared_terminal(snapshot, name);
    let mut suspects: Vec<_> = snapshot
        .grammar()
        .terminals()
        .filter(|&it| is_candidate(&snapshot.name(it)))
        .collect();
    for (node, &symbol) in tree.all_nodes().iter().zip(model.node_symbols()) {
        match (node.kind, symbol) {
            _ if suspects.is_empty() => return suspects,
            (
                NodeKind::Symbol {
                    spelling: Spelling::Bare,
                    alone: true,
                    ..
                },
                Some(_),
            ) => {}
            (_, Some(symbol)) => suspects.retain(|&suspect| symbol != suspect.into()),
            (kind, None) if matches!(model.roles.of_node(kind), Some((_, Role::Epsilon))) => {
                suspects.clear()
            }
            (_, None) => {}
        }
    }
    let has_empty_alternative = || {
        tree.all_alternatives()
            .iter()
            .any(|alternative| alternative.span.is_empty())
    };
    suspects.retain(|_| !has_empty_alternative());
    suspects
}
