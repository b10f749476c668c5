//! An alternative that is a regular expression without its slashes: `[0-9]+(\.[0-9]+)?` or `"[^"]*"`.

use super::classes::{are_ends_of_range, is_telling};
use super::{Kind, Lexer};
use crate::chars::{at_line_end, bracketed_name_len, is_line_end, is_space, skip_spaces};
use crate::{Span, Spelling};

/// Bounds the search for its end, so that a long line stays linear.
const LONGEST: usize = 500;

impl Lexer<'_> {
    /// It is named as if it had slashes, which is how a rewrite writes it.
    #[inline]
    pub(super) fn bare_regex(&mut self, rest: &str, at: usize) -> Option<(Kind, usize)> {
        if self.depth > 0
            || !self.at_alternative_start()
            || rest.as_bytes()[0].is_ascii_alphabetic()
        {
            return None;
        }
        let near = &rest[..rest.floor_char_boundary(LONGEST)];
        let text = self
            .marked_regex(near)
            .or_else(|| self.unmarked_regex(near))?;
        let after = skip_spaces(&rest[text.len()..]);
        // Statistics are taken before the terminator is known.
        let after = after.strip_prefix(';').map_or(after, skip_spaces);
        let is_whole = at_line_end(after)
            || after.starts_with("//")
            || after.starts_with('#')
            || self.at_alternative_end(&rest[text.len()..]);
        is_whole.then(|| {
            self.made_up_names
                .push((Span::new(at, at + text.len()), with_slashes(text)));
            (Kind::Symbol(Spelling::Class), text.len())
        })
    }

    /// A word with an anchor or a group such as `(?=…)`. It may hold any letters and quotes.
    fn marked_regex<'t>(&self, text: &'t str) -> Option<&'t str> {
        if !text.starts_with(['^', '(', '[', '\\', '-']) || self.dialect.glues_symbols() {
            return None;
        }
        let (mut length, mut has_group) = (0, false);
        for piece in pieces(text) {
            let rest = &text[length..];
            if piece.starts_with(|c| is_space(c) || is_line_end(c)) {
                break;
            } else if bracketed_name_len(rest).is_some() && !text[..length].ends_with("(?") {
                return None;
            }
            has_group |= ["(?:", "(?=", "(?!", "(?<"]
                .iter()
                .any(|it| rest.starts_with(it));
            length += piece.len();
        }
        let word = &text[..length];
        let word = &word[..length - self.dialect.terminator_len(word)];
        let word = word
            .strip_suffix(';')
            .filter(|_| self.dialect.terminator.is_none())
            .unwrap_or(word);
        let is_anchored = word.strip_prefix('^').is_some_and(|it| !may_be_negated(it));
        ((has_group || is_anchored) && is_telling(word) && !word.ends_with('\\')).then_some(word)
    }

    /// A word that only its classes and escapes set apart.
    fn unmarked_regex<'t>(&self, text: &'t str) -> Option<&'t str> {
        let (dialect, word) = (self.dialect, Word::at_start_of(text)?);
        // Strict EBNF reads groups and repetition itself.
        let repeats_more_than_a_class = !dialect.has_strict_ebnf()
            && [")*", ")+", ")?"]
                .iter()
                .any(|it| word.outside.contains(it));
        let is_telling = word.outside.contains('\\')
            || word.outside.starts_with("-?")
            || word.is_string
            || repeats_more_than_a_class;
        (is_telling && word.has_set)
            .then(|| &word.text[..word.text.len() - dialect.terminator_len(word.text)])
    }
}

/// Text up to a space, of which no part can be a name or a quoted terminal.
struct Word<'a> {
    text: &'a str,
    /// What stands outside its classes.
    outside: String,
    /// It has a range, a negated class or `\d`.
    has_set: bool,
    /// It is in quotes that its class excludes, as the pattern of a string is.
    is_string: bool,
}

impl<'a> Word<'a> {
    fn at_start_of(text: &'a str) -> Option<Self> {
        let quote = text.chars().next().filter(|it| matches!(it, '"' | '\''));
        // Most alternatives start with a quoted word, and end here.
        if quote.is_some() && !text[1..].starts_with(['[', '(', '\\']) {
            return None;
        }
        let (mut outside, mut has_set, mut excludes_quote) = (String::new(), false, false);
        let (mut quotes, mut rest) = (0, text);
        while let Some(first) = rest
            .chars()
            .next()
            .filter(|&it| !is_space(it) && !is_line_end(it))
        {
            let length = match first {
                '[' => {
                    let class = &rest[..class_len(rest)?];
                    let members: Vec<_> = class.chars().collect();
                    has_set |= class.starts_with("[^")
                        || members
                            .windows(3)
                            .any(|it| it[1] == '-' && are_ends_of_range(it[0], it[2]));
                    // With two quotes and a space in it, `'[^' x ']'` is two terminals.
                    excludes_quote |= class.starts_with("[^")
                        && quote.is_some_and(|it| {
                            class.contains(it)
                                && (class.matches(it).count() == 1 || !class.contains(is_space))
                        });
                    rest = &rest[class.len()..];
                    outside.push('[');
                    continue;
                }
                '\\' => {
                    has_set |=
                        rest[1..].starts_with(['d', 'w']) && rest[2..].starts_with(['*', '+']);
                    1 + rest[1..]
                        .chars()
                        .next()
                        .filter(char::is_ascii_graphic)?
                        .len_utf8()
                }
                '"' | '\'' if Some(first) == quote => {
                    quotes += 1;
                    1
                }
                // The `x` of `0x`.
                _ if first.is_alphabetic() && outside.ends_with('0') => first.len_utf8(),
                _ if first.is_alphabetic() || "<>\"'/".contains(first) => return None,
                _ => first.len_utf8(),
            };
            outside += &rest[..length];
            rest = &rest[length..];
        }
        let is_string = excludes_quote && quotes == 2;
        (quote.is_none() || is_string).then(|| Self {
            text: &text[..text.len() - rest.len()],
            outside,
            has_set,
            is_string,
        })
    }
}

fn class_len(text: &str) -> Option<usize> {
    let mut escaped = false;
    let mut line = text.char_indices().take_while(|it| !is_line_end(it.1));
    let closer = line.find(|&(_, mark)| {
        let closes = mark == ']' && !escaped;
        escaped = mark == '\\' && !escaped;
        closes
    });
    closer.map(|it| it.0 + 1)
}

/// Each class, escape or other character of a pattern.
fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut chars = text.chars();
        let length = match chars.next()? {
            '[' => class_len(text).unwrap_or(1),
            '\\' => 1 + usize::from(chars.next().is_some_and(|it| it.is_ascii_graphic())),
            other => other.len_utf8(),
        };
        let (piece, rest) = text.split_at(length);
        text = rest;
        Some(piece)
    })
}

/// Some notations write "not" as `^`: before a quoted character, a group, a class, or a repeated class of marks.
fn may_be_negated(operand: &str) -> bool {
    let item = operand.trim_end_matches(['*', '+', '?']);
    match item.as_bytes() {
        [b'[', ..] if class_len(item) == Some(item.len()) => {
            let has_letters =
                item.contains('-') || ["\\d", "\\w"].iter().any(|it| item.contains(it));
            item == operand || !has_letters
        }
        [b'"' | b'\'', ..] => !pieces(item).any(|it| it.len() > 2 && it.starts_with('[')),
        [b'(', b'"' | b'\'', ..] => true,
        _ => false,
    }
}

/// Anchors say only that the whole token must match.
fn with_slashes(pattern: &str) -> String {
    let mut pieces = Vec::from_iter(pieces(pattern));
    if pieces.first() == Some(&"^") {
        pieces.remove(0);
        pieces.pop_if(|it| *it == "$");
    }
    let escaped = pieces
        .into_iter()
        .map(|it| if it == "/" { "\\/" } else { it });
    format!("/{}/", String::from_iter(escaped))
}
