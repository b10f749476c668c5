//! A terminal that may mean ε, and a `λ` that may be a terminal.

use grammar_analysis::Terminal;
use grammar_syntax::{NodeKind, Role, Spelling, is_possible_epsilon};

use super::terminals::{is_declared_terminal, name_of, occurrences};
use super::{DOUBTFUL_READING, Doubt, Kind, POSSIBLE_EPSILON, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;

/// The `$` of `A -> bA | $`.
static LONE_TERMINAL: Kind = Kind {
    code: POSSIBLE_EPSILON,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!("`{name}` is read as a terminal, but it only ever stands alone, so it may mean ε")
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        vec![
            Settlement::read_as_epsilon(snapshot, &name),
            Settlement::keep_terminal(snapshot, &name),
        ]
    },
};

/// `E -> λ x . E` is the lambda calculus.
static LAMBDA_IN_BODY: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`λ` is read as the empty word, so it adds nothing to this body; it may be a terminal"
            .into()
    },
    settlements: |snapshot, doubt| {
        vec![
            Settlement::setting(snapshot, "Read `λ` as a terminal", "terminals=λ"),
            Settlement::edit("Delete this `λ`", Edit::replace(doubt.span, "")),
        ]
    },
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    lambdas_in_bodies(snapshot, doubts);
    for terminal in possible_epsilons(snapshot) {
        let spans = occurrences(snapshot, terminal.into());
        doubts.extend(spans.map(|span| LONE_TERMINAL.about(terminal, span)));
    }
}

fn lambdas_in_bodies(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let Some(lambda) = snapshot.tree.names().find("λ") else {
        return;
    };
    let inside = NodeKind::Symbol {
        word: lambda,
        spelling: Spelling::Bare,
        alone: false,
    };
    if snapshot.model.roles.of_node(inside) == Some((lambda, Role::Epsilon)) {
        let nodes = snapshot.tree.all_nodes().iter();
        let lambdas = nodes.filter(|node| node.kind == inside);
        doubts.extend(lambdas.map(|node| LAMBDA_IN_BODY.at(node.span)));
    }
}

/// The terminals that are spelled like ε and only ever stand alone and bare, in a file that has no other ε.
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
