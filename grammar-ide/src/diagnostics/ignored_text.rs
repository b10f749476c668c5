//! Once: the titles and header lines that are kept like comments.
//!
//! Why: One of them may have been meant as a rule.
//!
//! ```cfg
//! Exercise 3
//! S -> aSb | ab
//! ```
//!
//! Fixes: make them comments.

use grammar_syntax::{Key, Note, NoteKind};

use super::{Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::wording::counted;

pub(super) static DEFINITION: Definition = Definition {
    route: Route::Working,
    ..Definition::new("ignored-text", Severity::Warning, check)
};

const MOST_LINKS: usize = 8;

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let notes = snapshot.tree.notes().iter();
    let notes: Vec<&Note> = notes.filter(|it| it.kind != NoteKind::Frame).collect();
    let Some((first, others)) = notes.split_first() else {
        return;
    };
    sink.report(first.span, |finding| {
        for other in others.iter().take(MOST_LINKS) {
            finding.relate(other.span, "this is no rule either");
        }
        finding.fixes(|| [comment_out(snapshot, &notes)]);
        let mut message = match others.len() {
            0 => "this line is no rule, and is kept like a comment".to_owned(),
            count => format!(
                "this and {} are no rules, and are kept like comments",
                counted(count, "more line")
            ),
        };
        if let Some(setting) = snapshot.header_start() {
            let line = snapshot.line_number(setting.line.start);
            message += &format!("; line {line} makes `{}` the start symbol", setting.value);
        }
        message
    });
}

/// What the header said is then said by settings.
fn comment_out(snapshot: &Snapshot, notes: &[&Note]) -> Action {
    let mut edits: Vec<_> = notes
        .iter()
        .map(|note| Edit::comment_out(snapshot, note.span.start))
        .collect();

    let stated = snapshot
        .tree
        .settings()
        .iter()
        .filter(|it| snapshot.is_note(it.line) && it.key != Key::Nonterminals);
    let stated: Vec<_> = stated
        .map(|it| format!("{}={}", it.key.name(), it.value))
        .collect();
    if !stated.is_empty() {
        Edit::first_line(snapshot, &snapshot.style().setting_line(&stated.join(" ")))
            .put_first(&mut edits);
    }
    let title = if notes.len() == 1 {
        "Make this line a comment"
    } else {
        "Make these lines comments"
    };
    Action::edits(title, edits)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, found};

    #[test]
    fn all_lines_get_one_warning() {
        check(
            Code::IgnoredText,
            "
            S
            ^ this and 1 more line are no rules, and are kept like comments; line 1 makes `S` the start symbol
            a,b
            A -> a
            S -> aSb | Ab
            ",
        );
    }

    #[test]
    fn the_fix_keeps_the_start_symbol() {
        check_action("Make this line", "$0Title\nS -> a", "# Title\nS -> a");
        check_action(
            "Make this line",
            "$0Start: S\nA -> a\nS -> bA",
            "# cfg: start=S\n# Start: S\nA -> a\nS -> bA",
        );
    }

    #[test]
    fn not_for_dividers_numbers_or_a_rule_without_its_arrow() {
        assert_eq!(found("=====\n1. S -> aA\n(2) A -> b\n-----\n"), [""; 0]);
        assert_eq!(found("S -> aA\nA bS | b\n"), ["syntax-error 2:1 -"]);
    }
}
