//! Factors the common prefixes out of one head's alternatives.
//!
//! ```text
//! $0S -> a b | a c
//! ```
//! becomes
//! ```text
//! S -> a S'
//! S' -> b | c
//! ```

use grammar_analysis::Nonterminal;
use grammar_analysis::rewrite as theory;

use super::{Action, Cursor};
use crate::document::Snapshot;

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    cursor.for_head(left_factor)
}

pub(crate) fn left_factor(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    theory::can_left_factor(snapshot.grammar(), head).then(|| {
        let title = format!("Left-factor `{}`", snapshot.show(head));
        Action::refactoring(snapshot, title, move |it| {
            theory::left_factor_rule(it, head, &Default::default())
        })
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn only_the_rule_at_the_cursor_changes() {
        check_action(
            "Left-factor `S`",
            "$0S -> if C S | if C S else S | x\nC -> c | c c\n",
            "S -> if C S S' | x\nS' -> ε | else S\nC -> c | c c\n",
        );
    }

    #[test]
    fn not_without_a_common_prefix() {
        check_not_offered("Left-factor `", "$0S -> a C | b\nC -> c | c c\n");
    }
}
