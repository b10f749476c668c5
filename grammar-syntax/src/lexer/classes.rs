//! Terminals that stand for many words: character classes, ranges, regular expressions and special sequences.

use super::enclosed::{bracketed, is_quote, quoted_len};
use crate::characters::escaped_char;
use crate::chars::at_line_end;
use crate::chars::{is_line_end, is_space, line_len, opens_name, prefix_len, skip_spaces};
use crate::{Dialect, Notation, Standard};

/// Bounds the search for a closer, so that a line of openers stays linear.
const LONGEST: usize = 1000;

/// The class at the start of `text`, which is a `[`.
pub(super) fn len(text: &str, dialect: &Dialect) -> Option<usize> {
    if dialect.classes {
        return any_len(text, dialect);
    }
    let inner = bracketed(text)?;
    let (ranges, loose_letters) = census(inner, dialect);
    let has_escape = ["\\t", "\\n", "\\r", "\\s", "\\d", "\\w", "#x"]
        .iter()
        .any(|it| inner.contains(it));
    let is_class = if dialect.has_strict_ebnf() {
        // `[sign]` and `[else-part]` are options.
        let holds_symbols = inner.starts_with(|c| is_quote(c) || is_space(c) || opens_name(c))
            || inner.contains(['[', '(']) && ranges == 0;
        // The quote of `["\n]` opens nothing.
        let has_lone_quote = inner.contains('\\')
            && !inner.contains(is_space)
            && !inner.ends_with(|c| is_quote(c) || c == '\\')
            && !text[inner.len() + 2..].starts_with(is_quote)
            && inner.matches(is_quote).count() == 1;
        inner.starts_with(['^', '\\'])
            || has_lone_quote
            || matches!(*inner.as_bytes(), [one, other] if one != other && one.eq_ignore_ascii_case(&other))
            || (inner == " " && text[3..].starts_with(['*', '+']))
            || (has_escape && !inner.contains(is_quote))
            || (!holds_symbols && !inner.is_empty() && loose_letters <= ranges.saturating_sub(1))
    } else {
        // Here brackets are terminals, unless it is plain that they are not.
        let is_negated =
            inner.len() > 1 && inner.starts_with('^') && dialect.notation != Notation::Compact;
        let is_tight = !inner.contains(is_space) && !inner.contains(['<', '[']);
        has_escape || (is_tight && (is_negated || (ranges > 0 && loose_letters < ranges)))
    };
    // A class that ends in `\]` goes on.
    is_class.then(|| any_len(text, dialect).unwrap_or(inner.len() + 2))
}

/// Whatever stands in square brackets on one line.
pub(crate) fn any_len(text: &str, dialect: &Dialect) -> Option<usize> {
    let mut escaped = false;
    let mut line = text
        .char_indices()
        .skip(1)
        .take_while(|&(at, c)| !is_line_end(c) && at < 100 * LONGEST);
    let with_escapes = line.find(|&(_, c)| {
        let closes = c == ']' && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    });
    let with_escapes = with_escapes.map(|(at, _)| at + 1);
    if dialect.standard == Some(Standard::Gbnf) {
        return with_escapes;
    }
    // The W3C has no escapes, and writes `[^"\]`.
    let first =
        text[..with_escapes.unwrap_or(text.floor_char_boundary(LONGEST))].find([']', '\n', '\r']);
    let first = first.filter(|&at| text[at..].starts_with(']'))? + 1;
    let ends_there = text[first..].starts_with(|c| is_space(c) || is_line_end(c));
    Some(with_escapes.filter(|_| !ends_there).unwrap_or(first)).filter(|&length| length > 2)
}

/// The ranges in a class, and the letters outside them.
fn census(inner: &str, dialect: &Dialect) -> (usize, usize) {
    let chars: Vec<char> = inner.chars().collect();
    let is_range = |&[low, dash, high]: &[char; 3]| {
        // `[E-T]` is a difference in brackets, where capitals are nonterminals.
        let is_likely = dialect.has_strict_ebnf()
            || !low.is_uppercase()
            || low == 'A' && high >= 'F'
            || high >= 'Y';
        dash == '-' && are_ends_of_range(low, high) && is_likely
    };
    let (mut ranges, mut loose_letters, mut rest) = (0, 0, &chars[..]);
    while let Some(first) = rest.first() {
        let range = rest.first_chunk().is_some_and(is_range);
        ranges += usize::from(range);
        loose_letters += usize::from(!range && first.is_alphabetic());
        rest = &rest[if range { 3 } else { 1 }..];
    }
    (ranges, loose_letters)
}

/// Two digits or two letters of one case, in order.
pub(crate) fn are_ends_of_range(low: char, high: char) -> bool {
    let alike = |test: fn(char) -> bool| test(low) && test(high);
    low < high
        && (alike(|c| c.is_ascii_digit()) || alike(char::is_lowercase) || alike(char::is_uppercase))
}

/// `#x20`, as the W3C writes a character.
pub(crate) fn code_len(text: &str) -> Option<usize> {
    let digits = prefix_len(text.strip_prefix("#x")?, |c| c.is_ascii_hexdigit());
    let is_whole = !text[2 + digits..].starts_with(char::is_alphanumeric);
    (is_whole && (1..=6).contains(&digits)).then_some(2 + digits)
}

/// `..`, `...` or `…`, or 0.
pub(crate) fn ellipsis_len(text: &str) -> usize {
    let length = prefix_len(text, |c| matches!(c, '.' | '…'));
    if length > 1 { length } else { 0 }
}

/// The one character that a token such as `a`, `"a"` or `"\x61"` stands for.
pub(super) fn single_character(token: &str) -> Option<char> {
    let mut chars = token.chars();
    match [chars.next(), chars.next(), chars.next(), chars.next()] {
        [only, None, ..] => only,
        [Some(quote), only, Some(_), None] if is_quote(quote) => only,
        [Some(quote), Some('\\'), ..] if is_quote(quote) => {
            escaped_char(token[quote.len_utf8()..].strip_suffix(is_quote)?)
        }
        _ => None,
    }
}

/// The rest of `"a".."z"` or `'a'-'z'`, after its `first` terminal.
#[inline]
pub(super) fn quoted_range_len(first: &str, rest: &str, escapes: bool) -> Option<usize> {
    let marks = skip_spaces(rest);
    let dots = ellipsis_len(marks);
    let last = skip_spaces(if dots > 0 {
        &marks[dots..]
    } else {
        marks.strip_prefix(['-', '–'])?
    });
    let near = &last[..last.floor_char_boundary(16)];
    let length = quoted_len(near, escapes).filter(|_| last.starts_with(is_quote))?;
    let (low, high) = (single_character(first)?, single_character(&last[..length])?);
    let is_tight = rest.len() - last.len() == 1;
    let is_range = are_ends_of_range(low, high) || (low < high && (dots > 0 || is_tight));
    is_range.then_some(rest.len() - last.len() + length)
}

/// `0..9` or `a ... z`; with `dashes`, also `0-9`, `1-9`, `a-z` and `A-F`.
pub(crate) fn bare_range_len(text: &str, dashes: bool) -> Option<usize> {
    let low = text.chars().next().filter(char::is_ascii_alphanumeric)?;
    let marks = skip_spaces(&text[1..]);
    let last = match ellipsis_len(marks) {
        0 => text[1..].strip_prefix('-').filter(|_| dashes)?,
        dots => skip_spaces(&marks[dots..]),
    };
    let high = last.chars().next().filter(char::is_ascii)?;
    let is_usual = matches!(
        (low, high),
        ('0' | '1', '7' | '9') | ('a', 'f' | 'z') | ('A', 'F' | 'Z')
    );
    let is_whole = !last[1..].starts_with(|c: char| c.is_alphanumeric() || "_-".contains(c));
    let is_range = is_usual
        || (ellipsis_len(marks) > 0 && !low.is_uppercase() && are_ends_of_range(low, high));
    (is_range && is_whole).then_some(text.len() - last.len() + 1)
}

/// `/[a-z]+/i`. Without a class, an escape, a wildcard or a repetition it may be a name, or two divisions.
pub(super) fn regex_len(text: &str, dialect: &Dialect) -> Option<usize> {
    let inner = text
        .strip_prefix('/')
        .filter(|it| !it.starts_with(|c| is_space(c) || "/*|)".contains(c)))?;
    let (mut escaped, mut in_class) = (false, false);
    let mut line = inner
        .char_indices()
        .take(LONGEST)
        .take_while(|&(_, c)| !is_line_end(c));
    let (end, _) = line.find(|&(_, c)| {
        let closes = c == '/' && !escaped && !in_class;
        in_class = if escaped {
            in_class
        } else {
            c == '[' || (in_class && c != ']')
        };
        escaped = c == '\\' && !escaped;
        closes
    })?;
    let (pattern, rest) = (&inner[..end], &inner[end + 1..]);
    let flags = prefix_len(rest, |c| "gimsux".contains(c));
    let is_whole =
        !rest[flags..].starts_with(char::is_alphanumeric) && !pattern.ends_with(is_space);
    let repeats = |pair: &[u8]| {
        (pair[0].is_ascii_alphanumeric() || pair[0] == b')') && b"*+?{".contains(&pair[1])
    };
    let has_repetition = !dialect.glues_symbols()
        && !pattern.contains(|c| is_space(c) || is_quote(c) || opens_name(c))
        && pattern.as_bytes().windows(2).any(repeats);
    ((is_telling(pattern) || has_repetition) && is_whole).then_some(end + 2 + flags)
}

/// It holds something that only a regular expression would.
pub(super) fn is_telling(pattern: &str) -> bool {
    pattern == "."
        || pattern.contains(['[', '\\'])
        || pattern.contains(".*")
        || pattern.contains(".+")
}

/// `? any letter ?`, as in ISO EBNF.
pub(super) fn special_sequence_len(text: &str, may_span_lines: bool) -> Option<usize> {
    let inner = text.strip_prefix('?')?;
    let near = &inner[..inner.floor_char_boundary(LONGEST)];
    let near = if may_span_lines {
        near
    } else {
        &near[..line_len(near)]
    };
    // A question mark in quotes closes nothing, unless no other does. Nor does the first of `? [+-]? ?`.
    let marks = near.match_indices('?').map(|(at, _)| at);
    let mut unquoted = marks
        .clone()
        .filter(|&at| near[..at].matches('"').count() % 2 == 0)
        .peekable();
    let first = unquoted.peek().copied().or_else(|| marks.clone().next())?;
    let is_inner = |at: usize| {
        let rest = skip_spaces(&near[at + 1..]);
        near.starts_with(' ')
            && near[..at].ends_with([')', ']'])
            && !at_line_end(rest)
            && !rest.starts_with([',', ';', '|'])
    };
    let ends_item = |&at: &usize| {
        let rest = skip_spaces(&near[at + 1..]);
        near[..at].ends_with(' ')
            && (at_line_end(rest) || rest.starts_with([',', ';', '|', '.', ')', ']', '}']))
    };
    let end = unquoted
        .find(|&at| !is_inner(at))
        .filter(ends_item)
        .unwrap_or(first);
    let is_alternatives =
        skip_spaces(near).starts_with('|') || near[..end].trim_end().ends_with('|');
    let is_set_apart = end > 3 && near.starts_with(' ') && near[..end].ends_with(' ');
    ((near[..end].contains(char::is_alphanumeric) || is_set_apart) && !is_alternatives)
        .then_some(end + 2)
}
