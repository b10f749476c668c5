//! Removes the left recursion of one head.
//!
//! ```text
//! $0E -> E + T | T
//! ```
//! becomes
//! ```text
//! E -> T E'
//! E' -> + T E' | ε
//! ```

use grammar_analysis::Nonterminal;
use grammar_analysis::rewrite as theory;

use super::{Action, Cursor};
use crate::document::Snapshot;

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    cursor.for_head(remove_left_recursion)
}

pub(crate) fn remove_left_recursion(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    snapshot.analysis.left_recursion().contains(head).then(|| {
        let title = format!("Remove the left recursion of `{}`", snapshot.show(head));
        Action::rewrite(snapshot, title, move |it| {
            theory::remove_left_recursion_of(it, head, &Default::default())
        })
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn only_the_rule_at_the_cursor_changes() {
        check_action(
            "Remove the left recursion of `T`",
            "E -> E + T | T\nT -> T * x | x$0\n",
            "E -> E + T | T\nT -> x T'\nT' -> * x T' | ε\n",
        );
    }

    #[test]
    fn not_for_a_head_that_only_uses_a_left_recursive_one() {
        check_not_offered("Remove the left recursion", "$0S -> a T\nT -> T x | x\n");
    }
}
