//! Joins a head's rules into one.
//!
//! ```text
//! $0S -> a
//! S -> b
//! ```
//! becomes
//! ```text
//! S -> a | b
//! ```

use grammar_analysis::Nonterminal;

use super::{Action, Cursor};
use crate::document::Snapshot;
use crate::edit;
use crate::wording::counted;

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    cursor.for_head(join)
}

fn join(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    let count = snapshot.rules_of(head).count();
    (count > 1
        && snapshot.tree.dialect().separator.is_some()
        && !snapshot.tree.has_leading_weights())
    .then(|| {
        let title = format!(
            "Join the {} of `{}` into one",
            counted(count, "rule"),
            snapshot.show(head)
        );
        Action::new(title, move |it| Ok(edit::join_rules(it, head)?.edits))
            .unless(snapshot.read_whole())
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn the_first_rule_takes_the_alternatives_and_comments() {
        check_action(
            "Join",
            "$0S -> a S\nA -> a\nS -> A\nS ->\n",
            "S -> a S | A |\nA -> a\n",
        );
        check_action(
            "Join",
            "$0S -> a S # more\nS -> b # last\n",
            "S -> a S  # more\n   | b  # last\n",
        );
    }

    #[test]
    fn not_for_a_head_with_one_rule() {
        check_not_offered("Join", "$0S -> a A | b\nA -> a\nA -> b\n");
    }
}
