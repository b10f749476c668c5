//! Rules that do not keep to lines: several on one, or one that runs on to its terminator.

use super::{Item, start};
use crate::chars::{
    action_symbol_len, at_line_end, block_comment_len, find_arrow, is_line_end, is_space,
    line_break_len, line_len, skip_spaces,
};
use crate::dialect::Markup;
use crate::lexer::{classes, latex, quoted_len};
use crate::{Dialect, NoteKind, Span, Standard};

/// A terminator is looked for in this many lines.
const LINES_AHEAD: usize = 50;
/// A closing quote or comment mark is looked for in this many bytes, so that layout stays linear.
const BYTES_AHEAD: usize = 2000;

/// What is known of a rule from its text so far.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    open_brackets: usize,
    /// Outside comments; none just after the arrow.
    last: Option<char>,
}

impl Progress {
    pub(super) fn is_terminated(self) -> bool {
        matches!(self.last, Some(';' | '.'))
    }

    /// Reads to the end of the line, or to the start of another rule with this arrow, and gives
    /// the length. A block comment may take it over more lines.
    pub(super) fn scan(&mut self, text: &str, arrow: &str, dialect: &Dialect) -> usize {
        let mut at = 0;
        while let Some(mark) = text[at..].chars().next().filter(|&c| !is_line_end(c)) {
            let (rest, after_space) = (&text[at..], at == 0 || text[..at].ends_with(is_space));
            if starts_line_comment(rest, after_space, dialect) {
                return at + line_len(rest);
            }
            let near = &rest[..rest.floor_char_boundary(BYTES_AHEAD)];
            let is_block =
                dialect.standard.is_none() && (rest.starts_with("(*") || rest.starts_with("/*"));
            if is_block && let Some(length) = block_comment_len(near, dialect.nests_comments) {
                at += length;
                continue;
            }
            let enclosed = match mark {
                '\\' if dialect.is_latex() => near[1..]
                    .chars()
                    .next()
                    .filter(|&c| !is_line_end(c))
                    .map(|c| 1 + c.len_utf8()),
                '"' => quoted_len(near, dialect.escapes),
                '\'' if !text[..at].ends_with(char::is_alphanumeric) => {
                    quoted_len(near, dialect.escapes)
                }
                '[' if dialect.classes => classes::any_len(near, dialect),
                _ => None,
            };
            at += enclosed.unwrap_or(mark.len_utf8());
            match mark {
                _ if is_space(mark) => continue,
                '(' | '[' | '{' if enclosed.is_none() => self.open_brackets += 1,
                ')' | ']' | '}' => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
            self.last = Some(mark);
            let may_end_rule = match mark {
                _ if dialect.standard.is_some() => false,
                '\\' => dialect.is_latex() && rest.starts_with("\\\\"),
                // Among `=` rules a comma joins symbols.
                ',' => arrow.len() > 1 && !dialect.is_latex(),
                _ => matches!(mark, ';' | '.'),
            };
            if may_end_rule && starts_rule(skip_spaces(&text[at..]), arrow, dialect) {
                *self = Self {
                    open_brackets: 0,
                    last: Some(';'),
                };
                break;
            }
        }
        at
    }

    /// The rule is unfinished, and the line that starts `text` can be more of it.
    pub(super) fn needs(self, text: &str, dialect: &Dialect) -> bool {
        let has_terminator = || {
            let next = |rest: &&'_ str| {
                let rest = &rest[line_len(rest)..];
                Some(rest.len() - line_break_len(rest)).filter(|&left| left > 0)
            };
            let rests = std::iter::successors(Some(text), |rest| {
                Some(skip_spaces(&text[text.len() - next(rest)?..]))
            });
            rests
                .take(LINES_AHEAD)
                .take_while(|rest| !at_line_end(rest) && start::find(rest, dialect, true).is_none())
                .any(|rest| rest[..line_len(rest)].trim_end().ends_with(';'))
        };
        match self.last {
            _ if dialect.markup == Markup::Tuple => false,
            _ if dialect.standard.is_none() && has_early_arrow(text) => false,
            None => true,
            Some(';' | '.') if dialect.standard.is_none() => false,
            Some(last) if self.open_brackets > 0 || dialect.is_separator(last) => true,
            Some(last) => dialect.standard.is_none() && (last == ',' || has_terminator()),
        }
    }
}

/// A rule with a mistake in its head is still no part of the rule above.
pub(super) fn has_early_arrow(text: &str) -> bool {
    let near = &text[..text.floor_char_boundary(BYTES_AHEAD)];
    let line = &near[..line_len(near)];
    find_arrow(line).is_some_and(|at| {
        let head = line[..at].trim();
        !head.is_empty() && !head.contains(|c| is_space(c) || "'\"|".contains(c))
    })
}

fn starts_rule(text: &str, arrow: &str, dialect: &Dialect) -> bool {
    let near = &text[..text.floor_char_boundary(BYTES_AHEAD)];
    start::find(near, dialect, false).is_some_and(|found| near[found.arrow.range()] == *arrow)
}

fn starts_line_comment(text: &str, after_space: bool, dialect: &Dialect) -> bool {
    match dialect.standard {
        Some(Standard::Abnf) => text.starts_with(';'),
        Some(Standard::Gbnf) => text.starts_with('#'),
        None if dialect.is_latex() => text.starts_with('%'),
        None => {
            let markers = ["#", "//"].into_iter().chain(dialect.comment);
            after_space
                && classes::code_len(text).is_none()
                && action_symbol_len(text, dialect).is_none()
                && markers.into_iter().any(|it| text.starts_with(it))
        }
    }
}

/// What opens the rules on their own line: `P = {`, `G = ({S}, {a}, {` or `\begin{align*}`.
#[inline]
pub(super) fn frame_len(text: &str, dialect: &Dialect) -> Option<usize> {
    match dialect.markup {
        Markup::Latex => latex::environment_len(text),
        Markup::Tuple if start::find(text, dialect, false).is_none() => {
            let near = &text[..text.floor_char_boundary(BYTES_AHEAD)];
            let line = &near[..line_len(near)];
            let mut openers = line.match_indices(['{', ':', '=']).map(|(at, _)| at + 1);
            openers.find(|&end| start::find(skip_spaces(&line[end..]), dialect, false).is_some())
        }
        _ => None,
    }
}

/// Cuts the brace that closes the set of rules, and all after it, off the last rule.
pub(super) fn close_frame(text: &str, items: &mut Vec<Item>) {
    let Some(index) = items.iter().rposition(|item| matches!(item, Item::Rule(_))) else {
        return;
    };
    let text_of = |item: &Item| match *item {
        Item::Note(span, _) | Item::Stray(span, _) => &text[span.range()],
        _ => "",
    };
    let count = |items: &[Item], brace| {
        items
            .iter()
            .map(|it| text_of(it).matches(brace).count())
            .sum::<usize>()
    };
    let is_open = count(items, '{') > count(items, '}');
    let Item::Rule(rule) = &mut items[index] else {
        return;
    };
    let body = &text[rule.arrow.end as usize..rule.end as usize];
    let mut depth = 0;
    let closer = body.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth < 0
    });
    if let Some(at) = closer.filter(|&at| is_open && !body[at..].contains(is_line_end)) {
        let frame = Span::new(
            rule.arrow.end as usize + at,
            rule.arrow.end as usize + body.trim_end().len(),
        );
        rule.end = frame.start;
        items.insert(index + 1, Item::Note(frame, NoteKind::Frame));
    }
}
