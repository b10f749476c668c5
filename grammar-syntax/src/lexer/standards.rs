//! The tokens of ABNF, of GBNF and of treebank grammars, which share little with the other dialects.

use super::enclosed::{is_quote, quoted_len};
use super::operators::{bracket, checked, count_len, repeat};
use super::weights::square_len;
use super::{BARE, Kind, Lexer, classes};
use crate::chars::{is_line_end, is_space, letter_len, line_len, prefix_len, skip_spaces};
use crate::{ProblemKind, Spelling, Standard};

/// The rules that RFC 5234 defines for every grammar, in lower case.
const CORE_RULES: [&str; 16] = [
    "alpha", "bit", "char", "cr", "crlf", "ctl", "digit", "dquote", "hexdig", "htab", "lf", "lwsp",
    "octet", "sp", "vchar", "wsp",
];

const CLASS: Kind = Kind::Symbol(Spelling::Class);
const QUOTED: Kind = Kind::Symbol(Spelling::Quoted);

impl Standard {
    /// The rules that every grammar may use without defining them, in lower case.
    pub fn core_rules(self) -> &'static [&'static str] {
        match self {
            Self::Abnf => &CORE_RULES,
            Self::Gbnf => &[],
        }
    }
}

pub(crate) fn is_core_rule(name: &str) -> bool {
    CORE_RULES.iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// Neither standard has `_`, but many files do.
fn name_len(text: &str) -> usize {
    prefix_len(text, |c| c.is_alphanumeric() || matches!(c, '-' | '_'))
}

impl Lexer<'_> {
    pub(super) fn abnf_token(&mut self, rest: &str) -> (Kind, usize) {
        let first = &rest[..letter_len(rest)];
        let counted = &rest[..prefix_len(rest, |c| c.is_ascii_digit() || c == '*')];
        match first {
            "/" | "|" => (Kind::Bar, 1),
            // Some RFCs leave the name out before `=/`.
            "=" if rest.starts_with("=/") => (Kind::Bar, 2),
            "(" | ")" | "[" | "]" if let Some(kind) = bracket(first) => (kind, 1),
            "\"" => self.string(rest, QUOTED),
            "<" if let Some(end) =
                self.closed_on_line('<', || rest[..line_len(rest)].find('>')) =>
            {
                (CLASS, end + 1)
            }
            "%" if matches!(rest.get(1..3), Some("s\"" | "i\"" | "S\"" | "I\"")) => {
                let (kind, length) = self.string(&rest[2..], CLASS);
                (kind, length + 2)
            }
            "%" => {
                let length = 1 + prefix_len(&rest[1..], |c| {
                    c.is_ascii_alphanumeric() || matches!(c, '.' | '-')
                });
                let error = Kind::Error(ProblemKind::BadCharacterCode);
                (
                    if is_numeric_value(&rest[1..length]) {
                        CLASS
                    } else {
                        error
                    },
                    length,
                )
            }
            _ if !counted.is_empty() => {
                let next = skip_spaces(&rest[counted.len()..]);
                let has_item =
                    next.starts_with(|c: char| c.is_alphabetic() || "([\"%<_".contains(c));
                match has_item && counted.matches('*').count() < 2 {
                    true => checked(Kind::Prefix, counted),
                    false => (BARE, counted.len()),
                }
            }
            _ => {
                let name = &rest[..name_len(rest).max(first.len())];
                let is_core = is_core_rule(name)
                    && !self
                        .dialect
                        .whole_names
                        .contains(&name.to_ascii_lowercase());
                (if is_core { CLASS } else { BARE }, name.len())
            }
        }
    }

    pub(super) fn gbnf_token(&mut self, rest: &str) -> (Kind, usize) {
        let first = &rest[..letter_len(rest)];
        let follows_item = self.tokens.last().is_some_and(|last| last.ends_item());
        let is_token = rest.strip_prefix('!').unwrap_or(rest).starts_with('<');
        match first {
            "|" => (Kind::Bar, 1),
            "(" | ")" if let Some(kind) = bracket(first) => (kind, 1),
            "\"" | "'" => self.string(rest, QUOTED),
            "." => (CLASS, 1),
            "[" => {
                let dialect = self.dialect;
                let length = self.closed_on_line('[', || classes::any_len(rest, dialect));
                length.map_or((Kind::Error(ProblemKind::UnclosedBracket), 1), |length| {
                    (CLASS, length)
                })
            }
            "{" if follows_item && let Some(length) = count_len(rest) => {
                checked(Kind::Count, &rest[..length])
            }
            _ if follows_item && let Some(kind) = repeat(first) => (kind, 1),
            _ if is_token
                && let Some(end) =
                    self.closed_on_line('<', || rest[..line_len(rest)].find('>')) =>
            {
                (CLASS, end + 1)
            }
            _ => (BARE, name_len(rest).max(first.len())),
        }
    }

    pub(super) fn treebank_token(&self, rest: &str) -> (Kind, usize) {
        let word = &rest[..prefix_len(rest, |c| !is_space(c) && !is_line_end(c))];
        let near = &rest[..rest.floor_char_boundary(word.len() + 200)];
        // `''` is the tag of a closing quote.
        let quoted = rest
            .starts_with(is_quote)
            .then(|| quoted_len(near, self.dialect.escapes))
            .flatten();
        match quoted.filter(|&length| length > 2 && length >= word.len()) {
            Some(length) => (QUOTED, length),
            // No name of a treebank starts with a bar and a letter.
            None if word == "|"
                || word
                    .strip_prefix('|')
                    .is_some_and(|it| it.starts_with(char::is_alphabetic)) =>
            {
                (Kind::Bar, 1)
            }
            None if square_len(word) == Some(word.len()) => (Kind::Weight, word.len()),
            None if let Some(length) = self.weight_len(rest, true) => (Kind::Weight, length),
            None => (BARE, word.len()),
        }
    }

    fn string(&mut self, rest: &str, kind: Kind) -> (Kind, usize) {
        let unclosed = || {
            (
                Kind::Error(ProblemKind::UnclosedQuote),
                1 + name_len(&rest[1..]),
            )
        };
        self.closed_quote_len(rest)
            .map_or_else(unclosed, |length| (kind, length))
    }
}

/// `x41`, `d13.10` or `x30-39`, after the `%`.
fn is_numeric_value(text: &str) -> bool {
    let radix = match text.as_bytes().first().map(u8::to_ascii_lowercase) {
        Some(b'x') => 16,
        Some(b'd') => 10,
        Some(b'b') => 2,
        _ => return false,
    };
    let code = |digits| u32::from_str_radix(digits, radix).ok();
    match text[1..].split_once('-') {
        Some((low, high)) => code(low)
            .zip(code(high))
            .is_some_and(|(low, high)| low <= high),
        None => text[1..].split('.').all(|digits| code(digits).is_some()),
    }
}

/// The character that a GBNF escape stands for, and the length after its backslash.
pub(crate) fn gbnf_escape(text: &str) -> Option<(char, usize)> {
    let digits = match text.chars().next()? {
        'x' => 2,
        'u' => 4,
        'U' => 8,
        't' => return Some(('\t', 1)),
        'r' => return Some(('\r', 1)),
        'n' => return Some(('\n', 1)),
        itself @ ('\\' | '"' | '[' | ']' | '-') => return Some((itself, 1)),
        _ => return None,
    };
    let code = text
        .get(1..=digits)
        .filter(|code| code.bytes().all(|it| it.is_ascii_hexdigit()))?;
    Some((
        char::from_u32(u32::from_str_radix(code, 16).ok()?)?,
        1 + digits,
    ))
}

/// The text of a string with GBNF's escapes, or C's others. Before any other letter or digit, the
/// backslash stays.
pub(crate) fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = gbnf_escape(after)
            .or_else(|| other_escape(after))
            .unwrap_or(('\\', 0));
        text += before;
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

fn other_escape(text: &str) -> Option<(char, usize)> {
    let mut chars = text.chars();
    let character = match chars.next()? {
        // With more digits it is an octal number.
        '0' if !chars.next().is_some_and(|it| it.is_ascii_digit()) => '\0',
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'v' => '\x0B',
        mark => return (!mark.is_alphanumeric()).then_some((mark, mark.len_utf8())),
    };
    Some((character, 1))
}

#[cfg(test)]
mod tests {
    use super::unescape;

    #[test]
    fn an_escape_never_becomes_its_own_letter() {
        assert_eq!(
            unescape(r"\0\a\b\f\v\n\x41\'\\"),
            "\0\x07\x08\x0C\x0B\nA'\\"
        );
        assert_eq!(unescape(r"\d\012\"), r"\d\012\");
    }
}
