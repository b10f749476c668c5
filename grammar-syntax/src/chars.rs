//! The smallest pieces of the format: spaces, names, arrows and comment markers.

use unicode_normalization::char::is_combining_mark;

use crate::Dialect;

/// Longest first, where one starts with another.
const ARROWS: [&str; 19] = [
    "->", "-->", "→", "::=", ":==", ":=", "=>", "−>", "–>", "—>", "⟶", "↦", "⇒", "⟹", "➝", "➞",
    "➔", // What slides in the Symbol and Wingdings fonts leave on the clipboard.
    "\u{F0AE}", "\u{F0E0}",
];

/// Around a name in BNF: as typed, and as typeset.
pub(crate) const ANGLE_BRACKETS: [(char, char); 4] = [
    ('<', '>'),
    ('⟨', '⟩'),
    ('\u{2329}', '\u{232A}'),
    ('\u{3008}', '\u{3009}'),
];

/// `<name>` or `⟨name⟩` without its brackets.
pub fn unbracketed(text: &str) -> Option<&str> {
    let inside = |(open, close): (char, char)| text.strip_prefix(open)?.strip_suffix(close);
    ANGLE_BRACKETS.into_iter().find_map(inside)
}

#[inline]
pub(crate) fn opens_name(c: char) -> bool {
    matches!(c, '<' | '⟨' | '\u{2329}' | '\u{3008}')
}

/// A capital letter with an optional suffix: `S`, `E'`, `A_1`, `C_a`, `B₁`, `S1`.
pub fn is_compact_name(name: &str) -> bool {
    !name.is_empty() && compact_name_len(name) == name.len()
}

/// A compact name such as `C_a`, `B₁` or `S1`. Written against its neighbours, it reads as one name with them.
pub fn has_subscript(name: &str) -> bool {
    name.contains(|c: char| c == '_' || c.is_ascii_digit() || is_subscript(c))
        && is_compact_name(name)
}

/// The longest compact name at the start of `text`, or 0.
pub(crate) fn compact_name_len(text: &str) -> usize {
    if !text.starts_with(is_capital) {
        return 0;
    }
    let mut end = letter_len(text);
    loop {
        let rest = &text[end..];
        end += match rest.strip_prefix('_') {
            Some(index) if index.starts_with(char::is_alphanumeric) => 1 + letter_len(index),
            _ if rest
                .starts_with(|c: char| c.is_ascii_digit() || is_prime(c) || is_subscript(c)) =>
            {
                letter_len(rest)
            }
            _ => return end,
        };
    }
}

/// `Λ` is left out: textbooks write it for the empty word.
pub(crate) fn is_capital(c: char) -> bool {
    c.is_uppercase() && c != 'Λ'
}

pub(crate) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″')
}

fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ')
}

/// One character with its accents.
pub(crate) fn letter_len(text: &str) -> usize {
    let first = text.chars().next().map_or(0, char::len_utf8);
    first + prefix_len(&text[first..], is_accent)
}

fn is_accent(c: char) -> bool {
    !c.is_ascii() && is_combining_mark(c)
}

#[inline]
pub(crate) fn prefix_len(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(belongs).len()
}

/// A space within a line; byte-order marks and zero-width spaces count.
#[inline]
pub(crate) fn is_space(c: char) -> bool {
    (c.is_whitespace() && !is_line_end(c)) || matches!(c, '\u{FEFF}' | '\u{200B}')
}

#[inline]
pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

#[inline]
pub(crate) fn skip_spaces(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~' | b'\n', ..] => text,
        [b' ', b'!'..=b'~' | b'\n', ..] => &text[1..],
        _ => text.trim_start_matches(is_space),
    }
}

#[inline]
pub(crate) fn line_len(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// The LF, CRLF or CR at the start of `text`.
#[inline]
pub(crate) fn line_break_len(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

pub(crate) fn at_line_end(text: &str) -> bool {
    text.is_empty() || text.starts_with(is_line_end)
}

static ASCII_NAME_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric()
            || matches!(byte, b'_' | b'-' | b'/' | b'^' | b'<' | b'>' | b'$');
        byte += 1;
    }
    table
};

/// The name at the start of `text`, or 0. Covers all of NLTK's names; primes are left out.
#[inline]
pub(crate) fn name_len(text: &str) -> usize {
    if text.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '/') {
        name_tail_len(text)
    } else {
        0
    }
}

#[inline]
fn name_tail_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut end = 0;
    loop {
        let ascii = bytes[end..]
            .iter()
            .position(|&byte| !ASCII_NAME_BYTES[byte as usize]);
        end = ascii.map_or(bytes.len(), |length| end + length);
        if bytes.get(end).is_none_or(u8::is_ascii) {
            return end;
        }
        let is_letter =
            |c: char| c.is_alphanumeric() || is_accent(c) || matches!(c, '\u{200C}' | '\u{200D}');
        match prefix_len(&text[end..], is_letter) {
            0 => return end,
            length => end += length,
        }
    }
}

/// A name that may hold primes, as a head may.
#[inline]
pub(crate) fn primed_name_len(text: &str) -> usize {
    let mut end = name_len(text);
    while end > 0 && text[end..].starts_with(is_prime) {
        end += prefix_len(&text[end..], is_prime);
        end += name_tail_len(&text[end..]);
    }
    end
}

/// `<name>`, which may hold spaces; `<`, `<=` and `< a >` are not names.
pub(crate) fn bracketed_name_len(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let (open, close) = ANGLE_BRACKETS.into_iter().find(|it| it.0 == first)?;
    let inner = &text[open.len_utf8()..];
    let length = inner.find([close, open, '|', '\n', '\r'])?;
    let name = &inner[..length];
    let is_name = inner[length..].starts_with(close)
        && !name.starts_with(|c| is_space(c) || matches!(c, '=' | '"' | '\''))
        && !name.ends_with(is_space)
        && name.contains(char::is_alphanumeric);
    is_name.then_some(open.len_utf8() + length + close.len_utf8())
}

#[inline]
pub(crate) fn arrow_len(text: &str) -> Option<usize> {
    ARROWS
        .iter()
        .find(|&arrow| text.starts_with(arrow))
        .map(|arrow| arrow.len())
}

/// The offset of the first arrow.
pub(crate) fn find_arrow(text: &str) -> Option<usize> {
    text.char_indices()
        .map(|(at, _)| at)
        .find(|&at| arrow_len(&text[at..]).is_some())
}

pub(crate) enum LineComment {
    Closed(usize),
    /// A block comment that runs to the end of the text.
    Unclosed,
}

/// The comment at the start of a line, after its indentation.
#[inline]
pub(crate) fn line_comment(text: &str, dialect: &Dialect) -> Option<LineComment> {
    let whole_line = || Some(LineComment::Closed(line_len(text)));
    match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z', ..] => None,
        _ if dialect
            .comment
            .is_some_and(|marker| text.starts_with(marker)) =>
        {
            whole_line()
        }
        [b'%', ..] if dialect.is_latex() => whole_line(),
        [b'{', ..] if dialect.actions => braces_len(text).map(LineComment::Closed),
        [b'#', ..] => whole_line(),
        _ if dialect.standard.is_some() => None,
        [b'/', b'/', ..] => whole_line(),
        // The end-of-file mark of DOS editors.
        [0x1A] => whole_line(),
        [b'-', b'-', b'>', b' ', ..] => None,
        [b'-', b'-', ..] => whole_line(),
        [b';', b';', ..] if dialect.doubles_terminator && at_line_end(skip_spaces(&text[2..])) => {
            None
        }
        [b';', ..] if !at_line_end(skip_spaces(&text[1..])) => whole_line(),
        [b'/' | b'(', b'*', ..] => Some(
            block_comment_len(text, dialect.nests_comments)
                .map_or(LineComment::Unclosed, LineComment::Closed),
        ),
        _ => None,
    }
}

/// Below a head line, an indented `; rest`, `-- x` or lone `#` is an alternative and no comment.
#[inline]
pub(crate) fn is_alternative_if_indented(text: &str, dialect: &Dialect) -> bool {
    let is_lone_hash = || {
        text.strip_prefix('#')
            .map(skip_spaces)
            .is_some_and(at_line_end)
    };
    dialect.has_head_lines()
        && !dialect
            .comment
            .is_some_and(|marker| text.starts_with(marker))
        && (text.starts_with(';') || text.starts_with("--") || is_lone_hash())
}

/// `text` starts with `/*` or `(*`.
pub(crate) fn block_comment_len(text: &str, nests: bool) -> Option<usize> {
    let (opener, closer) = if text.starts_with('/') {
        ("/*", "*/")
    } else {
        ("(*", "*)")
    };
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let end = at + text[at..].find(closer)?;
        // The `/*` of `docs/*.txt` opens nothing.
        let opens =
            |&(found, _): &(usize, &str)| !text[..at + found].ends_with(char::is_alphanumeric);
        depth += if nests {
            text[at..end].match_indices(opener).filter(opens).count()
        } else {
            0
        };
        (depth, at) = (depth - 1, end + 2);
    }
    Some(at)
}

/// `{ … }` with the braces inside it, on one line.
pub(crate) fn braces_len(text: &str) -> Option<usize> {
    const LONGEST: usize = 1000;
    let mut depth = 0;
    let mut line = text
        .bytes()
        .take(LONGEST)
        .take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    let closer = line.position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    closer.map(|at| at + 1)
}

/// `#push`, in a dialect with such action symbols.
#[inline]
pub(crate) fn action_symbol_len(text: &str, dialect: &Dialect) -> Option<usize> {
    let name = text.strip_prefix('#').filter(|it| {
        dialect.action_symbols && it.starts_with(char::is_alphabetic) && !it.starts_with("cfg:")
    })?;
    Some(1 + prefix_len(name, |c| c.is_alphanumeric() || c == '_'))
}

/// Words with spaces between them, as a name of ISO EBNF.
pub(crate) fn spaced_name_len(text: &str) -> usize {
    let mut end = name_len(text);
    while end > 0 {
        let next = skip_spaces(&text[end..]);
        if next.len() == text.len() - end || !next.starts_with(char::is_alphanumeric) {
            break;
        }
        end = text.len() - next.len() + name_len(next);
    }
    end
}
