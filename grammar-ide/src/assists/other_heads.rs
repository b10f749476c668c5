//! Ways to read a file whose lines are rules, but were not taken for any.
//!
//! ```cfg
//! S, aS        # cfg: arrow=,
//! S, b    ->   S, aS
//!              S, b
//! ```

use std::sync::LazyLock;

use grammar_syntax::{ProblemKind, Span, is_compact_name};
use regex_lite::Regex;

use super::Action;
use super::settle_all::LARGEST_FILE;
use crate::document::Snapshot;
use crate::edit::Edit;

/// For a refused file in which most lines start with a capital and then the same mark, or a space.
/// Its other lines become comments, since without an arrow any line would be a rule.
pub(crate) fn state_arrow(snapshot: &Snapshot) -> Option<Action> {
    let text = (snapshot.text.len_bytes() <= LARGEST_FILE).then(|| snapshot.text.to_string())?;
    let lines = text
        .split(['\n', '\r'])
        .map(|it| it.trim_matches([' ', '\t', '\u{FEFF}']))
        .filter(|it| !it.is_empty());
    let (mark, others) = [',', ';', '-', '>', '~', ' ']
        .into_iter()
        .find_map(|mark| {
            let is_rule = |line: &&str| {
                line.split_once(mark)
                    .is_some_and(|it| is_compact_name(it.0.trim_end()))
            };
            let (rules, others): (Vec<_>, Vec<_>) = lines.clone().partition(is_rule);
            (rules.len() >= others.len().max(2)).then_some((mark, others))
        })?;
    let (title, setting) = match mark {
        ' ' => (
            "Read each line as a head and then its body".into(),
            "arrow=none".into(),
        ),
        _ => (
            format!("Read `{mark}` as the arrow"),
            format!("arrow={mark}"),
        ),
    };
    let starts = others
        .into_iter()
        .map(|it| (it.as_ptr().addr() - text.as_ptr().addr()) as u32);
    let mut edits = Vec::from_iter(starts.map(|at| Edit::comment_out(snapshot, at)));
    Edit::first_line(snapshot, &snapshot.style().setting_line(&setting)).put_first(&mut edits);
    Some(Action::edits(title, edits))
}

/// For several lines such as `SUM <expr> ::= …`. Each label moves to a comment above its rule.
pub(crate) fn move_labels(snapshot: &Snapshot) -> Option<Action> {
    static LABELLED: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^(\w+)[ \t]+<[^<>]+>\s*(::=|:=|->|→)").expect("it is a constant")
    });
    let strays = snapshot.tree.problems().iter().filter(|it| {
        matches!(it.kind, ProblemKind::NotARule(_)) && snapshot.text.len_bytes() <= LARGEST_FILE
    });
    let moves = strays.filter_map(|stray| {
        let line = snapshot.slice(stray.span);
        let label = LABELLED.captures(&line)?.get(1)?.as_str();
        let head = Span {
            end: stray.span.start + line.find('<')? as u32,
            ..stray.span
        };
        Some(Edit::replace(
            head,
            format!("## {label}{}", snapshot.style().newline),
        ))
    });
    let edits = Vec::from_iter(moves);
    (edits.len() > snapshot.tree.rules().len().max(1))
        .then(|| Action::edits("Make the word before each head a comment", edits))
}

#[cfg(test)]
mod tests {
    use crate::document::Snapshot;
    use crate::fixture::{after, check_not_offered};

    #[test]
    fn a_mark_or_a_space_after_each_head() {
        for (title, text) in [
            ("Read `,`", "$0S, aS\nS, b\nB, b\nU, SB\nV, c\n"),
            ("Read each line", "$04\nS a S\nS b A\nA c\nabc\n"),
        ] {
            let read = Snapshot::new(&after(title, text), None);
            assert_eq!(read.show(read.grammar().start()), "S");
        }
        check_not_offered("Read each line", "$0set speed 1\nset level 2\nrun it\n");
    }

    #[test]
    fn a_label_before_each_head() {
        assert_eq!(
            after(
                "Make the word",
                "$0ADD <sum> ::= <sum> + x\nONE <sum> ::= x\n"
            ),
            "## ADD\n<sum> ::= <sum> + x\n## ONE\n<sum> ::= x\n"
        );
    }
}
