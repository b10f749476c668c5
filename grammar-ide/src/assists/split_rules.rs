//! Gives each alternative of a head a rule of its own.
//!
//! ```text
//! $0S -> a | b
//! ```
//! becomes
//! ```text
//! S -> a
//! S -> b
//! ```

use grammar_analysis::Nonterminal;

use super::{Action, Cursor};
use crate::document::Snapshot;
use crate::edit;

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    cursor.for_head(split)
}

fn split(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    snapshot
        .rules_of(head)
        .any(|rule| rule.alternative_indices().len() > 1 && snapshot.tree.dialect().repeats_heads())
        .then(|| {
            let title = format!(
                "Split `{}` into one rule for each alternative",
                snapshot.show(head)
            );
            Action::new(title, move |it| Ok(edit::split_rules(it, head)?.edits))
                .unless(snapshot.read_whole())
        })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn weights_and_comments_stay_with_their_alternatives() {
        check_action(
            "Split",
            "$0S -> 'a' S [0.4] | 'b' [0.6]\n",
            "S -> 'a' S [0.4]\nS -> 'b' [0.6]\n",
        );
        check_action(
            "Split",
            "$0S -> a S # more\n  # or\n  | b ;\nA -> a ;\n",
            "S -> a S ;  # more\n# or\nS -> b ;\nA -> a ;\n",
        );
    }

    #[test]
    fn not_for_rules_of_one_alternative() {
        check_not_offered("Split", "$0S -> a S\nS -> b\n");
    }
}
