//! The tokens of a Bison file, up to its second `%%`. Code is skipped, not understood.

use crate::exchange::at_line;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// `'+'` or `"<="`: its quote, and its text without escapes.
    Literal(char, String),
    /// With its `%`.
    Directive(&'a str),
    /// `%%`
    Section,
    Code,
    /// A number, a `<type>` or a `[name]`.
    Annotation,
    Mark(char),
}

/// Each with its offset.
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, String> {
    let (mut tokens, mut at, mut sections) = (Vec::new(), 0, 0);
    while at < text.len() && sections < 2 {
        let unclosed = |what| at_line(text, at, format_args!("this {what} is never closed"));
        let (length, token) = next_token(&text[at..]).map_err(unclosed)?;
        sections += usize::from(token == Some(Token::Section));
        tokens.extend(token.map(|token| (at, token)));
        at += length;
    }
    Ok(tokens)
}

pub(super) fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}

/// The length of what `text` starts with, and its token unless it is a space or a comment.
fn next_token(text: &str) -> Result<(usize, Option<Token<'_>>), &'static str> {
    let first = text.chars().next().unwrap_or_default();
    let is_in_name = |c: char| is_name_character(c) || c.is_alphanumeric();
    let name_end = |from: usize| text.len() - text[from..].trim_start_matches(is_in_name).len();
    let (length, token) = match text.as_bytes() {
        _ if first.is_whitespace() => return Ok((first.len_utf8(), None)),
        [b'/', b'*' | b'/', ..] => return Ok((comment_length(text).ok_or("comment")?, None)),
        [b'%', b'%', ..] => (2, Token::Section),
        [b'%', b'{', ..] => (code_length(text).ok_or("`%{`")?, Token::Annotation),
        [b'%', b'?', ..] => (2, Token::Annotation),
        [b'%', ..] => (name_end(1), Token::Directive(&text[..name_end(1)])),
        [b'{', ..] => (code_length(text).ok_or("`{`")?, Token::Code),
        [b'<', ..] => (tag_length(text).ok_or("`<`")?, Token::Annotation),
        [b'[', ..] => (text.find(']').ok_or("`[`")? + 1, Token::Annotation),
        [b'0'..=b'9', ..] => (name_end(0), Token::Annotation),
        // The wrapper of a translated alias, `_("number")`.
        [b'_', b'(', ..] => (2, Token::Annotation),
        [b'\'' | b'"', ..] => {
            let length = literal_length(text).ok_or("quote")?;
            (
                length,
                Token::Literal(first, unescape(&text[1..length - 1])),
            )
        }
        _ if is_in_name(first) => (name_end(0), Token::Name(&text[..name_end(0)])),
        _ => (first.len_utf8(), Token::Mark(first)),
    };
    Ok((length, Some(token)))
}

fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => Some(inside.find("*/")? + 4),
        None => Some(text.find(['\n', '\r']).unwrap_or(text.len())),
    }
}

/// From `{` to its partner, or from `%{` to `%}`.
fn code_length(text: &str) -> Option<usize> {
    let is_prologue = text.starts_with('%');
    let (mut at, mut depth) = (0, 0);
    loop {
        at += match &text.as_bytes()[at..] {
            [] => return None,
            [b'%', b'}', ..] if is_prologue => return Some(at + 2),
            [b'/', b'*' | b'/', ..] => comment_length(&text[at..])?,
            [b'\\', b'"', ..] => 2,
            [b'"', ..] => literal_length(&text[at..]).unwrap_or(1),
            // A longer one is a lifetime or a digit separator, not a character.
            [b'\'', b'\\', _, b'\'', ..] => 4,
            [b'\'', _, b'\'', ..] => 3,
            [b'}', ..] if depth == 1 && !is_prologue => return Some(at + 1),
            [byte, ..] => {
                depth += i32::from(*byte == b'{') - i32::from(*byte == b'}');
                1
            }
        };
    }
}

/// `<std::vector<int>>` nests, and the `>` of `->` closes nothing.
fn tag_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut brackets = text
        .match_indices(['<', '>'])
        .filter(|&(at, it)| it == "<" || !text[..at].ends_with('-'));
    let (end, _) = brackets.find(|&(_, bracket)| {
        depth += if bracket == "<" { 1 } else { -1 };
        depth == 0
    })?;
    Some(end + 1)
}

fn literal_length(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        at += match *bytes.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => 1,
        };
    }
}

/// A control character stays as it was written, `\n`, because a grammar file cannot hold one.
fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escaped_character(after).unwrap_or(('\\', 0));
        text += before;
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

/// What follows a backslash, if it stands for a visible character, and its length.
fn escaped_character(text: &str) -> Option<(char, usize)> {
    let (skip, radix, most) = match text.chars().next()? {
        itself @ ('\\' | '\'' | '"' | '?') => return Some((itself, 1)),
        'x' => (1, 16, 2),
        'u' => (1, 16, 4),
        'U' => (1, 16, 8),
        _ => (0, 8, 3),
    };
    let digits = text[skip..]
        .chars()
        .take(most)
        .take_while(|c| c.is_digit(radix));
    let end = skip + digits.count();
    let character = char::from_u32(u32::from_str_radix(&text[skip..end], radix).ok()?)?;
    (!character.is_control()).then_some((character, end))
}
