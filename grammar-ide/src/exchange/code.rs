//! What grammar tools take over from C: comments, quoted literals, and code in braces.

/// Of the comment that `text` starts with, unless it is never closed.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => Some(inside.find("*/")? + 4),
        None => Some(line_length(text)),
    }
}

pub(super) fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// From `{` or `[` to its partner, or from `%{` to `%}`. The code is skipped, not understood.
pub(super) fn code_length(text: &str) -> Option<usize> {
    let is_prologue = text.starts_with('%');
    let (open, close) = if text.starts_with('[') {
        (b'[', b']')
    } else {
        (b'{', b'}')
    };
    let (mut at, mut depth) = (0, 0);
    loop {
        at += match &text.as_bytes()[at..] {
            [] => return None,
            [b'%', b'}', ..] if is_prologue => return Some(at + 2),
            [b'/', b'*' | b'/', ..] => comment_length(&text[at..])?,
            [b'\\', b'"' | b'\'' | b'\\', ..] => 2,
            [b'\'', ..] if !opens_literal(&text[..at], &text[at + 1..]) => 1,
            [b'"' | b'\'', ..] => literal_length(&text[at..]).unwrap_or(1),
            [byte, ..] if *byte == close && depth == 1 && !is_prologue => return Some(at + 1),
            [byte, ..] => {
                depth += i32::from(*byte == open) - i32::from(*byte == close);
                1
            }
        };
    }
}

/// An apostrophe may also separate digits, as in `1'000`, or start a lifetime, as in `&'a`.
fn opens_literal(before: &str, after: &str) -> bool {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let word_before = &before[before.trim_end_matches(is_in_word).len()..];
    let after_word = after.trim_start_matches(is_in_word);
    let is_lifetime = after_word.len() < after.len()
        && !after_word.starts_with('\'')
        && (before.ends_with(['<', '&']) || after_word.starts_with('>'));
    !is_lifetime && !word_before.starts_with(|c: char| c.is_ascii_digit())
}

/// Of the quoted text that `text` starts with, unless its line ends first.
pub(super) fn literal_length(text: &str) -> Option<usize> {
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

/// The characters that a literal stands for. A backslash before anything but `escapes` is itself.
pub(super) fn unescape(mut rest: &str, escapes: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let escaped =
            escaped_character(after).filter(|_| after.starts_with(|c| escapes.contains(c)));
        let (character, length) = escaped.unwrap_or(('\\', 0));
        text += before;
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

const CONTROLS: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0B'),
    ('f', '\x0C'),
    ('r', '\r'),
];

/// What follows a backslash, and its length.
fn escaped_character(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    if let Some(&(_, control)) = CONTROLS.iter().find(|(letter, _)| *letter == first) {
        return Some((control, 1));
    }
    let (skip, radix, most) = match first {
        '\\' | '\'' | '"' | '?' => return Some((first, 1)),
        'x' => (1, 16, 2),
        'u' if text.starts_with("u{") => (2, 16, 6),
        'u' => (1, 16, 4),
        'U' => (1, 16, 8),
        _ => (0, 8, 3),
    };
    let digits = text[skip..].chars().take(most);
    let end = skip + digits.take_while(|c| c.is_digit(radix)).count();
    let character = char::from_u32(u32::from_str_radix(&text[skip..end], radix).ok()?)?;
    let is_braced = skip == 2 && text[end..].starts_with('}');
    Some((character, end + usize::from(is_braced)))
}

/// A terminal's name. A grammar file cannot hold a control character, so it gets its escape: `\n`.
pub(super) fn visible(literal: &str) -> String {
    let mut name = String::with_capacity(literal.len());
    for character in literal.chars() {
        match CONTROLS.iter().find(|(_, control)| *control == character) {
            Some(&(letter, _)) => name.extend(['\\', letter]),
            None if character.is_control() => name += &format!("\\x{:02x}", character as u32),
            None => name.push(character),
        }
    }
    name
}
