//! Shows the work of a rewrite, pass by pass. It changes nothing.

use grammar_analysis::rewrite::{Form, Method};

use super::rewrite_file::applicable;
use super::{Action, Cursor};
use crate::edit;
use crate::rewrite::Rewrite;

/// The rewrites that take several passes, each with its method and its name in the title.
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

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    if edit::validate(cursor.snapshot).is_err() {
        return Vec::new();
    }
    let has_work = |form| {
        applicable(cursor.snapshot)
            .iter()
            .any(|it| it.0 == Rewrite::Form(form))
    };
    let with_work = WITH_STEPS.iter().filter(|it| has_work(it.0));
    let actions = with_work.map(|&(form, method, subject)| {
        Action::show_steps(format!("Show the steps of {subject}"), form, method)
    });
    actions.collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered, offered};

    #[test]
    fn each_method_is_offered_and_changes_nothing() {
        let (_, actions) = offered("Show the steps of conversion to CNF", "$0S -> aSb | c\n");
        assert_eq!(actions.len(), 2);
        check_action(
            "Show the steps of removing",
            "$0S -> Sa | b\n",
            "S -> Sa | b\n",
        );
    }

    #[test]
    fn not_where_the_rewrite_has_no_work_or_is_refused() {
        check_not_offered("Show the steps of removing", "$0S -> aSb | c\n");
        check_not_offered("Show the steps", "$0S -> Sa\n");
    }
}
