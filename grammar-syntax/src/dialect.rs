//! Everything about a whole file that decides how one rule is lexed.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::names::normalized;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// `<expr> ::= <expr> + <term>`
    Bnf,
    /// `NP -> Det N | 'I'`
    Quoted,
    /// `S -> aSb | ε`
    Compact,
    /// `E -> E + T | id`
    Spaced,
}

impl Notation {
    pub const ALL: [Self; 4] = [Self::Bnf, Self::Quoted, Self::Compact, Self::Spaced];

    pub fn name(self) -> &'static str {
        match self {
            Self::Bnf => "bnf",
            Self::Quoted => "quoted",
            Self::Compact => "compact",
            Self::Spaced => "spaced",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|notation| notation.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// A notation that a specification fixes. Its symbols are told apart as in [`Notation::Quoted`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Standard {
    /// RFC 5234 and RFC 7405.
    Abnf,
    /// The grammars of llama.cpp.
    Gbnf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialect {
    pub notation: Notation,
    /// The specification that the file follows, if any.
    pub standard: Option<Standard>,
    /// Words are text: spaces count, and `"ab"` is `"a" "b"`. Otherwise they are sequences of tokens.
    pub words_are_text: bool,
    /// Brackets, `?`, `*` and `+` are operators.
    pub ebnf: bool,
    /// In quotes, a backslash escapes a quote or a backslash.
    pub escapes: bool,
    /// The character that ends a rule.
    pub terminator: Option<char>,
    /// Commas stand between symbols, as in ISO EBNF.
    pub commas_join: bool,
    /// A quote that touches a name is a prime; only detection reads so.
    pub(crate) primes_only: bool,
    /// Names that would be split if the file did not define or declare them.
    pub(crate) whole_names: NameSet,
    /// Declared terminals that would be split in compact notation, or taken for a comment.
    pub(crate) long_terminals: NameSet,
}

impl Dialect {
    pub fn plain(notation: Notation) -> Self {
        Self {
            notation,
            standard: None,
            words_are_text: false,
            ebnf: notation == Notation::Quoted,
            escapes: false,
            terminator: None,
            commas_join: false,
            primes_only: false,
            whole_names: NameSet::default(),
            long_terminals: NameSet::default(),
        }
    }

    /// Tells the lexer that a rule has this head, so `S1` or `E'` stays whole.
    pub fn define(&mut self, head: &str) {
        self.whole_names.insert(head);
    }

    /// Slides end all rules with a comma but the last, which may have a full stop.
    pub(crate) fn ends_rule(&self, mark: char) -> bool {
        self.terminator == Some(mark) || (self.terminator == Some(',') && mark == '.')
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct NameSet {
    names: FxHashSet<Box<str>>,
    longest: usize,
}

impl NameSet {
    pub(crate) fn insert(&mut self, name: &str) {
        self.longest = self.longest.max(name.len());
        self.names.insert(normalized(name).into());
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.names.contains(&*normalized(name))
    }

    /// The length of the longest name that `text` starts with.
    pub(crate) fn longest_prefix(&self, text: &str) -> Option<usize> {
        let ends = (1..=self.longest.min(text.len())).rev();
        ends.filter(|&end| text.is_char_boundary(end))
            .find(|&end| self.contains(&text[..end]))
    }
}
