//! The likeliest meaning of a line that is no rule.

use grammar_syntax::{LineShape, Problem, ProblemKind, Span};

use crate::document::Snapshot;
use crate::edit::Edit;

/// A rule with another arrow gets the file's own. Any other line that is no rule becomes a comment,
/// unless it may be a rule with a mistake in it.
pub(crate) fn mended_line(snapshot: &Snapshot, problem: &Problem) -> Option<Edit> {
    let shape = match problem.kind {
        ProblemKind::NotARule(shape) => shape,
        ProblemKind::BadDirective => LineShape::NoArrow,
        _ => return None,
    };
    let text = snapshot.slice(problem.span);
    let first = text
        .split(|c: char| c.is_whitespace() || "=:(".contains(c))
        .next()?;
    // Above the rules, `PLUS = +` belongs to a table of tokens.
    let is_in_table = snapshot.tree.rule_before(problem.span.start).is_none()
        && !text[first.len()..].contains(|c: char| c.is_alphanumeric() || "\"'".contains(c));
    let may_be_head = shape == LineShape::WeakArrow && !is_in_table;
    // Quotes and bars show a rule, though only another such line may use its head.
    let has_body = may_be_head && text.contains(['"', '\'']) && text.contains('|');
    let is_used = snapshot
        .symbol_named(first)
        .is_some_and(|it| it.nonterminal().is_some() || may_be_head);
    let is_name = has_body || (is_used && !is_heading(snapshot, problem.span));
    if shape == LineShape::WeakArrow && is_name {
        return other_arrow(snapshot, problem.span)
            .map(|it| Edit::replace(it, snapshot.style().shown_arrow()));
    }
    let marker = format!("{} ", snapshot.tree.dialect().comment_marker());
    let has_arrow =
        text.contains(snapshot.style().shown_arrow()) && text.starts_with(char::is_alphabetic);
    (!is_name && !has_arrow && !text.starts_with('|'))
        .then(|| Edit::insert(problem.span.start, marker))
}

/// What a line has in place of the file's arrow.
pub(crate) fn other_arrow(snapshot: &Snapshot, line: Span) -> Option<Span> {
    let text = snapshot.slice(line);
    let at = text
        .find("->")
        .into_iter()
        .chain(text.find(['=', ':', '→']))
        .min()?;
    let arrow = [
        ":: =", ": :=", ": =", "::\"=\"", "::=", ":=", "::", "->", "=>", "→",
    ]
    .into_iter()
    .find(|it| text[at..].starts_with(it));
    let start = line.start as usize + at;
    Some(Span::new(start, start + arrow.map_or(1, str::len)))
}

pub(super) fn mended_lines(snapshot: &Snapshot) -> Vec<Edit> {
    let problems = snapshot.tree.problems().iter();
    problems
        .filter_map(|it| mended_line(snapshot, it))
        .collect()
}

/// A name alone on its line is a heading, unless the line below goes on with a body.
fn is_heading(snapshot: &Snapshot, line: Span) -> bool {
    let mut below = snapshot.text.bytes_at(line.end as usize);
    !snapshot
        .slice(line)
        .trim_end_matches(':')
        .contains([' ', '\t', '=', ':'])
        && below
            .find(|it| !it.is_ascii_whitespace())
            .is_none_or(|it| !b"|:;=-'\"".contains(&it))
}
