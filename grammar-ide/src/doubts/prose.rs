//! A comment that stands for an alternative, and describes it in words.

use grammar_syntax::Span;

use super::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;

/// `c ::= "a" | /* any printable character */`
static PROSE_IN_COMMENT: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this alternative is read as ε, but its comment may describe what it matches".into()
    },
    settlements: |snapshot, doubt| {
        let comment = snapshot.slice(doubt.span);
        let prose = format!(
            "? {} ?",
            comment[2..comment.len() - 2].trim().replace('?', "")
        );
        let epsilon = format!("{} ", snapshot.visible_epsilon());
        vec![
            Settlement::edit(
                "Make it a special sequence",
                Edit::replace(doubt.span, prose),
            ),
            Settlement::edit(
                "Write ε before the comment",
                Edit::insert(doubt.span.start, &epsilon),
            ),
        ]
    },
};

/// A comment that starts so describes text.
const DESCRIPTIONS: [&str; 5] = ["any ", "all ", "anything", "every ", "a sequence of "];

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    if !tree.dialect().has_strict_ebnf() || tree.dialect().standard.is_some() {
        return;
    }
    for empty in tree
        .all_alternatives()
        .iter()
        .filter(|it| it.span.is_empty())
    {
        let line = Span {
            end: snapshot.line_end(empty.span.start),
            ..empty.span
        };
        let describes = |comment: &&Span| {
            let (text, gap) = (
                snapshot.slice(**comment).to_lowercase(),
                Span {
                    end: comment.start,
                    ..line
                },
            );
            (text.starts_with("/*") || text.starts_with("(*"))
                && snapshot.slice(gap).trim().is_empty()
                && DESCRIPTIONS
                    .iter()
                    .any(|it| text[2..].trim_start().starts_with(it))
        };
        let comment = tree.comments_in(line).first().filter(describes);
        doubts.extend(comment.map(|&it| PROSE_IN_COMMENT.at(it)));
    }
}
