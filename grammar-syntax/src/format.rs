//! The formatter. It changes only spaces within lines, and reads its result back.
//!
//! ```text
//! Expr->Expr '+' T|T   # sums        Expr -> Expr '+' T | T  # sums
//! T -> 'x'                      =>   T    -> 'x'
//!  |'(' Expr ')'                           | '(' Expr ')'
//! ```

mod atoms;
mod check;

use std::fmt;

use unicode_width::UnicodeWidthStr;

use self::atoms::{Atom, Kind, RuleText};
use crate::chars::{is_line_end, line_break_len, line_len};
use crate::{Span, Tree};

/// A wider head does not push its neighbours' arrows, nor a wider line their comments.
const WIDEST_HEAD: usize = 40;
const WIDEST_LINE: usize = 80;
/// For alternatives that cannot stand under the arrow.
const HANGING_INDENT: usize = 4;

/// Why a text was not formatted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatError {
    /// It is some other kind of file.
    NotAGrammar,
    /// With other spaces, the text from this offset on would be read differently.
    WouldChange(u32),
}

impl fmt::Display for FormatError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::NotAGrammar => "this file is not a grammar",
            Self::WouldChange(_) => "with other spacing, this rule would be read differently",
        })
    }
}

impl std::error::Error for FormatError {}

/// The replacements that format `text`, in order, at most one a line. `tree` is its tree.
pub fn format(text: &str, tree: &Tree) -> Result<Vec<(Span, String)>, FormatError> {
    if !tree.is_grammar() {
        return Err(FormatError::NotAGrammar);
    }
    let rules = tree.rules().iter();
    let rules: Vec<_> = rules
        .filter_map(|rule| RuleText::of(text, tree, rule))
        .collect();
    let mut edits = Vec::new();
    for block in rules.chunk_by(|above, below| share_a_block(text, above, below)) {
        let lines = lay_out(text, block).into_iter();
        edits.extend(lines.filter_map(|line| difference(text, line.span, &line.text)));
    }
    edits.extend(blank_lines(text, tree));
    edits.sort_by_key(|(span, _)| *span);
    end_last_line(text, tree, &mut edits);
    if !edits.is_empty() {
        check::same_reading(text, tree, &edits).map_err(FormatError::WouldChange)?;
    }
    Ok(edits)
}

/// The new text of a line, and what is yet to be aligned at its end.
struct Line<'a> {
    span: Span,
    text: String,
    weight: Option<&'a str>,
    comment: Option<&'a str>,
}

/// They have one indentation, and no blank line between them.
fn share_a_block(text: &str, above: &RuleText<'_>, below: &RuleText<'_>) -> bool {
    let between = Span::new(above.span.end as usize, below.span.start as usize);
    above.indent == below.indent
        && !lines(text, between)
            .skip(1)
            .any(|line| is_blank(text, line))
}

fn lay_out<'a>(text: &'a str, block: &[RuleText<'a>]) -> Vec<Line<'a>> {
    let aligned = block.iter().filter(|rule| rule.aligns(text));
    let widths = aligned.map(|rule| rule.head.width());
    let head_width = widths.filter(|&width| width <= WIDEST_HEAD).max();
    let mut lines = Vec::new();
    for rule in block {
        let head_width = head_width.filter(|_| rule.aligns(text)).unwrap_or(0);
        lay_out_rule(text, rule, head_width.max(rule.head.width()), &mut lines);
    }
    align_ends(text, &mut lines, 1, |line| line.weight);
    align_ends(text, &mut lines, 2, |line| line.comment);
    lines
}

fn lay_out_rule<'a>(text: &'a str, rule: &RuleText<'a>, head: usize, lines: &mut Vec<Line<'a>>) {
    // Columns are counted from the rule's indentation.
    let arrow_width = rule.arrow.width();
    let arrow = if rule.arrow_is_on_first_line() {
        head + usize::from(!rule.has_tight_colon(text))
    } else {
        HANGING_INDENT
    };
    let hangs = rule.body_starts_below() || head > WIDEST_LINE;
    let bar = if hangs {
        HANGING_INDENT
    } else {
        (arrow + arrow_width).saturating_sub(1)
    };
    for (index, (span, atoms)) in rule.lines().enumerate() {
        let (atoms, comment) = split_last(text, atoms, Kind::Comment);
        let weights = atoms
            .iter()
            .filter(|atom| atom.kind == Kind::Weight)
            .count();
        let (atoms, weight) = match weights {
            1 if atoms.len() > 1 => split_last(text, atoms, Kind::Weight),
            _ => (atoms, None),
        };
        let Some(first) = atoms.first() else { continue };
        // The first line keeps its own indentation, with any byte-order mark.
        let (span, indent) = match index {
            0 => (first.span.to(span), ""),
            _ => (span, rule.indent),
        };
        let mut line = String::new();
        for (place, atom) in atoms.iter().enumerate() {
            let before = place.checked_sub(1).map(|place| atoms[place]);
            let column = match (before.map(|before| before.kind), atom.kind) {
                (None, Kind::Head) => 0,
                (None, Kind::Arrow) if hangs => HANGING_INDENT,
                (None | Some(Kind::Head), Kind::Arrow) => arrow,
                (None | Some(Kind::Head), Kind::Bar | Kind::Terminator) => bar,
                (None, _) if hangs && !rule.has_leading_bars() => bar + 2 * atom.depth,
                (None, _) => bar + 2 + 2 * atom.depth,
                _ => 0,
            };
            let space = before.is_some_and(|before| rule.space_between(text, before, *atom));
            let padding = if column > 0 {
                column.saturating_sub(line.width())
            } else {
                0
            };
            line.extend(std::iter::repeat_n(' ', padding.max(space.into())));
            line.push_str(&text[atom.span.range()]);
        }
        line.insert_str(0, indent);
        lines.push(Line {
            span,
            text: line,
            weight,
            comment,
        });
    }
}

fn split_last<'a, 't>(
    text: &'t str,
    atoms: &'a [Atom],
    kind: Kind,
) -> (&'a [Atom], Option<&'t str>) {
    match atoms.split_last() {
        Some((last, rest)) if last.kind == kind => (rest, Some(&text[last.span.range()])),
        _ => (atoms, None),
    }
}

/// Appends each line's `end`, in one column with those of its neighbours.
fn align_ends<'a>(
    text: &str,
    lines: &mut [Line<'a>],
    gap: usize,
    end: fn(&Line<'a>) -> Option<&'a str>,
) {
    let width = |line: &Line<'_>| {
        let kept = text[..line.span.start as usize]
            .rsplit(is_line_end)
            .next()
            .unwrap_or_default();
        let visible = |part: &str| part.split('\t').map(|part| part.width() + 8).sum::<usize>() - 8;
        visible(kept) + visible(&line.text)
    };
    for run in lines.chunk_by_mut(|above, below| end(above).is_some() && end(below).is_some()) {
        let widths = run.iter().filter(|line| end(line).is_some()).map(width);
        let column = widths
            .filter(|&width| width <= WIDEST_LINE)
            .max()
            .unwrap_or(0);
        for line in run {
            if let Some(end) = end(line) {
                let padding = gap + column.saturating_sub(width(line));
                line.text.extend(std::iter::repeat_n(' ', padding));
                line.text.push_str(end);
            }
        }
    }
}

/// Empties the lines of spaces, other than those in comments and broken rules.
fn blank_lines(text: &str, tree: &Tree) -> impl Iterator<Item = (Span, String)> {
    let is_kept = |line: Span| {
        let comments = tree.comments();
        let before = comments.partition_point(|comment| comment.start < line.start);
        // Without the spaces, a CR before them and an LF after them would be one line end.
        (text[..line.start as usize].ends_with('\r') && text[line.end as usize..].starts_with('\n'))
            || comments[..before]
                .last()
                .is_some_and(|comment| comment.contains(line))
            || tree
                .rule_at(line.start)
                .is_some_and(|rule| tree.rules()[rule].broken)
    };
    lines(text, Span::new(0, text.len()))
        .filter(move |&line| !line.is_empty() && is_blank(text, line) && !is_kept(line))
        .map(|line| (line, String::new()))
}

fn end_last_line(text: &str, tree: &Tree, edits: &mut Vec<(Span, String)>) {
    let end = Span::new(text.len(), text.len());
    let last_line = Span::new(text.rfind(is_line_end).map_or(0, |at| at + 1), text.len());
    if is_blank(text, last_line) || tree.first_error().is_some() {
        return;
    }
    let first_break = &text[line_len(text)..];
    let newline = match line_break_len(first_break) {
        0 => "\n",
        length => &first_break[..length],
    };
    match edits.last_mut() {
        Some((span, new)) if span.start >= last_line.start => {
            new.extend([&text[span.end as usize..], newline]);
            *span = span.to(end);
        }
        _ => edits.push((end, newline.to_owned())),
    }
}

/// The smallest one replacement that turns the text at `span` into `new`.
fn difference(text: &str, span: Span, new: &str) -> Option<(Span, String)> {
    fn shared(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
        let pairs = old.zip(new).take_while(|(old, new)| old == new);
        pairs.map(|(same, _)| same.len_utf8()).sum()
    }
    let old = Some(&text[span.range()]).filter(|&old| old != new)?;
    let prefix = shared(old.chars(), new.chars());
    let suffix = shared(old[prefix..].chars().rev(), new[prefix..].chars().rev());
    let span = Span::new(span.start as usize + prefix, span.end as usize - suffix);
    Some((span, new[prefix..new.len() - suffix].to_owned()))
}

/// The lines that start within `span`, without their ends.
fn lines(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let line_at = move |start: usize| {
        (start < span.end as usize).then(|| Span::new(start, start + line_len(&text[start..])))
    };
    std::iter::successors(line_at(span.start as usize), move |line| {
        line_at(line.end as usize + line_break_len(&text[line.end as usize..]))
    })
}

fn is_blank(text: &str, line: Span) -> bool {
    text[line.range()]
        .bytes()
        .all(|byte| matches!(byte, b' ' | b'\t'))
}
