//! The ways to tell terminals from nonterminals, and the notations that a specification fixes.

use std::fmt;

/// How a file tells its terminals from its nonterminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// `<expr> ::= <expr> + <term>`: nonterminals have angle brackets.
    Bnf,
    /// `NP -> Det N | 'I'`: terminals have quotes.
    Quoted,
    /// `S -> aSb | ε`: each character is a symbol, and capitals are nonterminals.
    Compact,
    /// `E -> E + T | id`: each word is a symbol, and those with a rule are nonterminals.
    Spaced,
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

impl Notation {
    /// Every notation.
    pub const ALL: [Self; 4] = [Self::Bnf, Self::Quoted, Self::Compact, Self::Spaced];

    /// As `# cfg: notation=` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bnf => "bnf",
            Self::Quoted => "quoted",
            Self::Compact => "compact",
            Self::Spaced => "spaced",
        }
    }

    /// The notation with this name, in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|notation| notation.name().eq_ignore_ascii_case(name))
    }
}

impl Standard {
    /// Every standard.
    pub const ALL: &[Self] = &[Self::Abnf, Self::Gbnf];

    /// As `# cfg: notation=` takes it; also the extension of its files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Abnf => "abnf",
            Self::Gbnf => "gbnf",
        }
    }

    /// The standard with this name, in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|standard| standard.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name().to_uppercase())
    }
}
