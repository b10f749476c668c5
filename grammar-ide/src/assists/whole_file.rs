//! The rewrites of the whole file and their steps, offered wherever the cursor is.

use grammar_analysis::rewrite::{Form, Method};
use grammar_syntax::Span;

use super::{Action, Effect, Kind};
use crate::document::Snapshot;
use crate::edit;
use crate::rewrite::Rewrite;

/// The rewrites of several passes, with their method. Simplification shows the steps of its parts.
const WITH_STEPS: &[(Form, Option<Method>, &str)] = &[
    (Form::Simplify, None, "simplification"),
    (Form::Cnf, None, "conversion to CNF"),
    (
        Form::Cnf,
        Some(Method::Textbook),
        "conversion to CNF (textbook method)",
    ),
    (Form::Gnf, None, "conversion to GNF"),
    (
        Form::Gnf,
        Some(Method::Textbook),
        "conversion to GNF (textbook method)",
    ),
    (Form::RemoveLeftRecursion, None, "removing left recursion"),
];

pub(super) fn offer(snapshot: &Snapshot, _selection: Span, actions: &mut Vec<Action>) {
    let mut offered = Vec::new();
    for rewrite in Rewrite::all() {
        if let Some(title) = rewrite.offer(snapshot) {
            actions.push(Action::whole_file(snapshot, rewrite, title).of_kind(Kind::Rewrite));
            offered.push(rewrite);
        }
    }
    if edit::validate(snapshot).is_err() {
        return;
    }
    let with_steps = WITH_STEPS
        .iter()
        .filter(|it| offered.contains(&Rewrite::Form(it.0)));
    actions.extend(with_steps.map(|&(form, method, subject)| Action {
        title: format!("Show the steps of {subject}"),
        kind: Kind::Rewrite,
        effect: Effect::ShowSteps { form, method },
    }));
}

impl Action {
    pub fn whole_file(snapshot: &Snapshot, rewrite: Rewrite, title: String) -> Self {
        let keeps_weights = snapshot.is_weighted() && removes_whole_heads(snapshot, rewrite);
        Self::rewrite_with(snapshot, title, keeps_weights, move |snapshot, options| {
            rewrite.run(snapshot, options)
        })
    }
}

/// Whole heads go with their weights; any other rewrite may have to change some.
fn removes_whole_heads(snapshot: &Snapshot, rewrite: Rewrite) -> bool {
    let facts = snapshot.facts();
    let staying = match rewrite {
        Rewrite::Form(Form::RemoveUnreachable) => return true,
        Rewrite::Form(Form::RemoveNonGenerating) => &facts.generating,
        Rewrite::Form(Form::Reduce) => &facts.useful,
        _ => return false,
    };
    let mut productions = snapshot.grammar().productions();
    productions.all(|it| !staying.contains(it.head) || facts.generating.covers(it))
}
