//! The tokens of a Bison file, up to its second `%%`. Code is skipped, not understood.

use crate::exchange::Unreadable;
use crate::exchange::code::{code_length, comment_length, line_length, literal_length, unescape};

const ESCAPES: &str = r#"\'"?abtnvfrxuU01234567"#;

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
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, Unreadable> {
    let (mut tokens, mut at, mut sections) = (Vec::new(), 0, 0);
    while at < text.len() && sections < 2 {
        let unclosed = |what| Unreadable::new(format!("this {what} is never closed")).at(text, at);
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
        // Bison takes a comma for a space.
        [b',', ..] => return Ok((1, None)),
        _ if text.starts_with("#line") => return Ok((line_length(text), None)),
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
                Token::Literal(first, unescape(&text[1..length - 1], ESCAPES)),
            )
        }
        _ if is_in_name(first) => (name_end(0), Token::Name(&text[..name_end(0)])),
        _ => (first.len_utf8(), Token::Mark(first)),
    };
    Ok((length, Some(token)))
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
