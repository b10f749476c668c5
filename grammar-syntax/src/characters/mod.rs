//! What a terminal stands for: a token, a pattern of characters, or something that is not modelled.
//!
//! A spelling that is not understood whole is opaque, so that nothing is proved about a guess.

mod abnf;
mod class;
mod range;
mod regex;
mod set;
#[cfg(test)]
mod tests;

pub use set::CharSet;

use crate::{Dialect, Standard};

/// The character that all of `\x20`, `\u0020` or `\t` stands for.
pub(crate) fn escaped_char(text: &str) -> Option<char> {
    match class::escaped_member(text)? {
        (class::Member::Char(code), "") => char::from_u32(code),
        _ => None,
    }
}

/// The meaning of one terminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// One indivisible token of that name.
    Token,
    /// Any text that the pattern matches.
    Pattern(Pattern),
    /// Prose, a difference, a lookahead or the like.
    Opaque,
}

/// A regular expression over sets of characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// One character of the set, which is not empty.
    Set(CharSet),
    /// Each part in turn.
    Sequence(Vec<Pattern>),
    /// Any one of the parts.
    Choice(Vec<Pattern>),
    /// From `min` to `max` matches in a row.
    Repeat {
        /// What is repeated.
        pattern: Box<Pattern>,
        /// The fewest matches.
        min: u32,
        /// The most matches, if there is a bound.
        max: Option<u32>,
    },
}

impl Meaning {
    /// The meaning of the terminal with this name. `is_class` is [`Names::is_class`](crate::Names::is_class).
    pub fn of(name: &str, is_class: bool, dialect: &Dialect) -> Self {
        if is_class {
            return written_pattern(name, dialect).map_or(Self::Opaque, Self::Pattern);
        }
        match dialect.standard {
            _ if !dialect.words_are_text => Self::Token,
            Some(Standard::Abnf) => Self::Pattern(abnf::without_case(name)),
            Some(_) => Self::Pattern(Pattern::literal(name)),
            None => Self::Pattern(Pattern::literal(&with_controls(name))),
        }
    }
}

impl Pattern {
    /// Exactly this text.
    pub fn literal(text: &str) -> Self {
        Self::sequence(text.chars().map(|c| Self::Set(CharSet::from(c))).collect())
    }

    fn sequence(parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::Sequence(parts),
        }
    }

    /// `None` for the empty set: the facts of a grammar take every terminal to match something.
    fn set(set: CharSet) -> Option<Self> {
        (!set.is_empty()).then_some(Self::Set(set))
    }
}

fn written_pattern(name: &str, dialect: &Dialect) -> Option<Pattern> {
    match name.chars().next()? {
        _ if dialect.standard == Some(Standard::Abnf) => abnf::pattern(name),
        '.' if name.len() == 1 => Pattern::set(CharSet::default().complement()),
        '[' => Pattern::set(class::written(name, dialect)?),
        '/' => regex::pattern(name),
        'r' if name[1..].starts_with(['"', '\'']) => {
            let source = name.get(2..name.len() - 1).filter(|it| !it.contains('/'))?;
            regex::pattern(&format!("/{source}/"))
        }
        '%' => abnf::pattern(name),
        _ => Pattern::set(range::written(name)?),
    }
}

/// Resolves `\n`, `\r` and `\t`. Any other backslash stands for itself.
fn with_controls(name: &str) -> String {
    let (mut text, mut chars) = (String::new(), name.chars().peekable());
    while let Some(c) = chars.next() {
        match chars.next_if(|next| c == '\\' && matches!(next, 'n' | 'r' | 't' | '\\')) {
            Some('n') => text.push('\n'),
            Some('r') => text.push('\r'),
            Some('t') => text.push('\t'),
            backslash => text.extend([c].into_iter().chain(backslash)),
        }
    }
    text
}
