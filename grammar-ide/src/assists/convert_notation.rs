//! Writes the whole file in one of the other notations. Converted to quoted,
//!
//! ```text
//! S -> aSb | c
//! ```
//! becomes
//! ```text
//! S -> 'a' S 'b' | 'c'
//! ```

use std::borrow::Cow;

use grammar_syntax::{Notation, Span, is_compact_name};

use super::{Action, Cursor};
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::exchange::convert;
use crate::guard::Basis;
use crate::refusal::Refusal;

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    let (snapshot, mut actions) = (cursor.snapshot, Vec::new());
    let precondition = snapshot.read_whole();
    let has_ebnf = snapshot.model.has_helpers();
    for notation in Notation::ALL
        .into_iter()
        .filter(|&it| it.name() != snapshot.tree.dialect().name())
    {
        let mut title = format!("Convert notation to {notation}");
        if has_ebnf && matches!(notation, Notation::Compact | Notation::Spaced) {
            title += ", expanding EBNF";
        }
        if notation == Notation::Compact
            && !snapshot
                .heads()
                .all(|it| is_compact_name(&snapshot.name(it)))
        {
            title += ", shortening names";
        }
        let action = Action::new(title, move |snapshot| {
            let source = Cow::from(&snapshot.text);
            let edit = Edit::replace(Span::new(0, source.len()), converted(snapshot, notation)?);
            Ok(edit.trimmed(&source).into_iter().collect())
        });
        actions.push(action.based_on(Basis::File).unless(precondition.clone()));
    }
    actions
}

/// The text stays in its project, whose defaults must not change its meaning.
fn converted(snapshot: &Snapshot, notation: Notation) -> Result<String, Refusal> {
    let text = convert(snapshot, notation)?.text;
    let is_misread = snapshot.tree.may_rely_on_project()
        && Snapshot::read(&text, snapshot.tree.hints()).grammar()
            != Snapshot::new(&text, None).grammar();
    if is_misread {
        Err(Refusal::ReadsBackDifferently)
    } else {
        Ok(text)
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered, offered};

    #[test]
    fn the_file_is_written_in_the_other_notation() {
        check_action(
            "Convert notation to quoted",
            "$0S -> aSb | c\n",
            "S -> 'a' S 'b' | 'c'\n",
        );
    }

    #[test]
    fn the_title_says_what_else_changes() {
        let (_, actions) = offered("Convert notation to compact", "$0list -> 'a'*\n");
        assert_eq!(
            actions[0].title,
            "Convert notation to compact, expanding EBNF, shortening names"
        );
    }

    #[test]
    fn not_to_the_notation_that_the_file_has() {
        check_not_offered("Convert notation to compact", "$0S -> aSb | c\n");
    }
}
