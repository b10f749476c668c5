//! What the parser found wrong or doubtful. The wording is the caller's.

use crate::{Key, Span};

/// How deep EBNF brackets and operators may nest.
pub const MAX_NESTING: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Problem {
    pub span: Span,
    pub kind: ProblemKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    UnclosedQuote,
    /// The span is the opening bracket.
    UnclosedBracket,
    UnopenedBracket,
    UnclosedComment,
    /// A weight that does not end its alternative.
    MisplacedWeight,
    TooDeep,
    /// `NP[NUM=?n]`
    Features,
    NotARule(LineShape),
    /// A `%` line other than `%start NAME`.
    BadDirective,

    /// An arrow in a body: a terminal, or a second rule on the line.
    ArrowInBody,
    /// `E + T` where `+` is an EBNF operator.
    SpacedOperator,
    /// Punctuation without quotes where terminals have them.
    BarePunctuation,
    /// `a || b`: an empty alternative, or a terminal.
    DoubleBar,
    /// The other rules have a terminator.
    MissingTerminator,
    /// `S_1` read as three symbols, because only `S` has a rule.
    SplitSuffix,
    /// A head without angle brackets, where uses need them.
    BareHead,

    /// `ab /* why */`, where only EBNF would have a comment. The span runs to the end of the line.
    ForeignComment,
    /// `0 | ... | 9` or `"a".."z"`
    Ellipsis,
    UnknownSetting,
    BadSettingValue(Key),
}

impl ProblemKind {
    /// Part of the text could not be read.
    pub fn is_error(self) -> bool {
        use ProblemKind::*;
        matches!(
            self,
            UnclosedQuote
                | UnclosedBracket
                | UnopenedBracket
                | UnclosedComment
                | MisplacedWeight
                | TooDeep
                | Features
                | NotARule(_)
                | BadDirective
        )
    }
}

/// What a line that is no rule looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineShape {
    /// A title, a list of symbols, or a rule without its arrow.
    NoArrow,
    /// `=` or `:` in a file that has real arrows.
    WeakArrow,
    /// An arrow or a bar with no rule before it.
    NoHead,
    /// `a B -> x`: Chomsky type 0 or 1.
    SeveralSymbols,
    /// A head that is no name, such as a quoted one.
    BadHead,
    /// `G = (N, T, P, S)`, `N = {S}`
    Tuple,
    /// `1. S -> a`
    Numbered,
}
