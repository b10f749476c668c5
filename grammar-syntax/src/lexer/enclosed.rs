//! Tokens with an opener and a closer: quotes, weights, character classes and features.

use std::borrow::Cow;

use crate::chars::{is_line_end, is_space, opens_name, prefix_len};

/// Bounds the search for `]`, so that a line of `[` stays linear.
const LONGEST_BRACKETED: usize = 200;

#[inline]
pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '‘' | '’' | '“' | '”' | '„')
}

/// The length of the quoted text at the start of `text`, if it closes on its line.
#[inline]
pub(crate) fn quoted_len(text: &str, escapes: bool) -> Option<usize> {
    if let [opener @ (b'"' | b'\''), inner @ ..] = text.as_bytes()
        && !escapes
    {
        let end = inner
            .iter()
            .position(|byte| byte == opener || matches!(byte, b'\n' | b'\r'))?;
        return (inner[end] == *opener).then_some(end + 2);
    }
    let mut chars = text.char_indices();
    let (_, opener) = chars.next()?;
    // Name processors often curl both quotes the same way.
    let closers = match opener {
        '‘' | '’' => ['‘', '’'],
        '“' | '”' | '„' => ['“', '”'],
        _ => [opener; 2],
    };
    let mut escaped = false;
    for (at, c) in chars.take_while(|&(_, c)| !is_line_end(c)) {
        if !escaped && closers.contains(&c) {
            return Some(at + c.len_utf8());
        }
        escaped = escapes && !escaped && c == '\\';
    }
    None
}

/// The terminal that a quoted token stands for.
#[inline]
pub(crate) fn unquote(token: &str, escapes: bool) -> Cow<'_, str> {
    let mut chars = token.chars();
    chars.next();
    chars.next_back();
    if !escapes || !chars.as_str().contains('\\') {
        return chars.as_str().into();
    }
    let mut chars = chars.peekable();
    let mut name = String::new();
    while let Some(c) = chars.next() {
        let escaped = chars.next_if(|&next| c == '\\' && matches!(next, '\\' | '"' | '\''));
        name.push(escaped.unwrap_or(c));
    }
    name.into()
}

/// `[0.5]`, `[1]` or `[2e-3]`; `[01]` is a character class.
pub(super) fn weight_len(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('[')?;
    let number = &inner[..prefix_len(inner, |c| {
        c.is_ascii_digit() || matches!(c, '.' | 'e' | '-')
    })];
    let is_weight = inner[number.len()..].starts_with(']')
        && number.parse::<f64>().is_ok_and(f64::is_sign_positive)
        && (number.contains(['.', 'e']) || matches!(number, "0" | "1"));
    is_weight.then_some(number.len() + 2)
}

/// `[0-9]`, `[^"]` or `[+-]`; `[sign]` and `[else-part]` are options.
pub(super) fn class_len(text: &str) -> Option<usize> {
    let inner = bracketed(text)?;
    let chars: Vec<char> = inner.chars().collect();
    let is_range = |&[low, dash, high]: &[char; 3]| {
        let alike = |test: fn(&char) -> bool| test(&low) && test(&high);
        dash == '-'
            && low < high
            && (alike(char::is_ascii_digit)
                || alike(|c| c.is_lowercase())
                || alike(|c| c.is_uppercase()))
    };
    let (mut ranges, mut loose_letters, mut rest) = (0, 0, &chars[..]);
    while let Some(first) = rest.first() {
        let range = rest.first_chunk().is_some_and(is_range);
        ranges += usize::from(range);
        loose_letters += usize::from(!range && first.is_alphabetic());
        rest = &rest[if range { 3 } else { 1 }..];
    }
    let holds_symbols = inner.starts_with(|c| is_quote(c) || is_space(c) || opens_name(c))
        || inner.contains(['[', '(']) && ranges == 0;
    let is_class = inner.starts_with(['^', '\\'])
        || (!holds_symbols && !inner.is_empty() && loose_letters <= ranges.saturating_sub(1));
    is_class.then_some(inner.len() + 2)
}

/// `[NUM=?n]` or `[+WH]`
pub(super) fn features_len(text: &str) -> Option<usize> {
    let inner = bracketed(text)?;
    let unquoted = &inner[..prefix_len(inner, |c| !is_quote(c))];
    let is_flag = inner
        .strip_prefix(['+', '-'])
        .is_some_and(|name| name.starts_with(char::is_alphabetic));
    (unquoted.contains('=') || is_flag).then_some(inner.len() + 2)
}

fn bracketed(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('[')?;
    let mut nearby = inner
        .char_indices()
        .take(LONGEST_BRACKETED)
        .take_while(|&(_, c)| !is_line_end(c));
    nearby
        .find(|&(_, c)| c == ']')
        .map(|(end, _)| &inner[..end])
}
