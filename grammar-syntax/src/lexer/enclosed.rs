//! Tokens with an opener and a closer: quotes and features.

use std::borrow::Cow;

use crate::chars::{is_line_end, prefix_len};

/// Bounds the search for `]`, so that a line of `[` stays linear.
const LONGEST_BRACKETED: usize = 200;
/// Likewise the search for quotes.
const LONGEST_LINE: usize = 500;

#[inline]
pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '‘' | '’' | '“' | '”' | '„')
}

/// The length of the quoted text at the start of `text`, if it closes on its line.
#[inline]
pub(crate) fn quoted_len(text: &str, escapes: bool) -> Option<usize> {
    if is_quoted_quote(text.as_bytes()) {
        return Some(3);
    }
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
    // Word processors often curl both quotes the same way.
    let closers = match opener {
        '‘' | '’' => ['‘', '’'],
        '“' | '”' | '„' => ['“', '”'],
        _ => [opener; 2],
    };
    // They may also curl only the first, which shows where no curled one follows.
    let straight = if closers[0] == '‘' {
        '\''
    } else if closers[0] == '“' {
        '"'
    } else {
        opener
    };
    let (mut escaped, mut fallback) = (false, None);
    for (at, c) in chars.take_while(|&(_, c)| !is_line_end(c)) {
        if !escaped && c == straight && matches!(opener, '‘' | '“') {
            fallback.get_or_insert(at + 1);
        }
        if !escaped && closers.contains(&c) {
            // In `“1" | “2”` the next curled quote opens another terminal.
            let opens_next = c == opener && text[..at].ends_with(' ') && text[..at].contains('|');
            return fallback.filter(|_| opens_next).or(Some(at + c.len_utf8()));
        }
        escaped = escapes && !escaped && c == '\\';
    }
    fallback
}

/// `"""` is one quote, if the line's other quotes pair up without it.
#[inline]
fn is_quoted_quote(text: &[u8]) -> bool {
    let [quote @ (b'"' | b'\''), second, third, rest @ ..] = text else {
        return false;
    };
    let line = rest
        .iter()
        .take(LONGEST_LINE)
        .take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    second == quote
        && third == quote
        && rest
            .first()
            .is_none_or(|next| b" \t\r\n|)]},;".contains(next))
        && (line.filter(|&byte| byte == quote).count() % 2 == 0 || closes_with_triple(rest, *quote))
}

/// The rest of `""" text """`.
fn closes_with_triple(rest: &[u8], quote: u8) -> bool {
    let line = rest[..rest.len().min(LONGEST_LINE)]
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .next();
    line.is_some_and(|it| it.windows(4).any(|it| it == [b' ', quote, quote, quote]))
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

/// `[NUM=?n]` or `[+WH]`
pub(super) fn features_len(text: &str) -> Option<usize> {
    let inner = bracketed(text)?;
    let unquoted = &inner[..prefix_len(inner, |c| !is_quote(c))];
    let is_flag = inner
        .strip_prefix(['+', '-'])
        .is_some_and(|name| name.starts_with(char::is_alphabetic));
    (unquoted.contains('=') || is_flag).then_some(inner.len() + 2)
}

pub(super) fn bracketed(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('[')?;
    let mut nearby = inner
        .char_indices()
        .take(LONGEST_BRACKETED)
        .take_while(|&(_, c)| !is_line_end(c));
    nearby
        .find(|&(_, c)| c == ']')
        .map(|(end, _)| &inner[..end])
}
