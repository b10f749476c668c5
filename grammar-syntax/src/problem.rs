//! What the parser found wrong or doubtful. The wording is the caller's.

use crate::{Key, Span};

/// How deep EBNF brackets and operators may nest.
pub const MAX_NESTING: usize = 200;

/// A place that is wrong, or could be read two ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Where it is.
    pub span: Span,
    /// What it is.
    pub kind: ProblemKind,
}

/// What is wrong, or doubtful.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A quote that its line does not close.
    UnclosedQuote,
    /// The span is the opening bracket.
    UnclosedBracket,
    /// A closing bracket without its partner.
    UnopenedBracket,
    /// A block comment that runs to the end of the text.
    UnclosedComment,
    /// A weight that does not end its alternative.
    MisplacedWeight,
    /// Nesting beyond [`MAX_NESTING`].
    TooDeep,
    /// `NP[NUM=?n]`
    Features,
    /// A line that is no rule, comment or note.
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
    /// A `# cfg:` key that does not exist.
    UnknownSetting,
    /// A value that this key does not take.
    BadSettingValue(Key),

    /// `{3,2}`, or a number too large for 32 bits.
    BadCount,
    /// An ABNF `%` that starts no character code.
    BadCharacterCode,
    /// A second rule of a head in GBNF, where it would replace the first.
    Redefinition,
    /// Text that was read as plain symbols, and looks like syntax.
    UnreadSyntax(Lookalike),
    /// Lines that were read as one alternative, and may be one each.
    JoinedLines,
    /// Text that is read, though the file's standard does not allow it.
    NonStandard(Breach),
}

/// What some plain symbols look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lookalike {
    /// `(a | b)` or `{ , x }`: most likely EBNF.
    Group,
    /// `{ x }` or `[ x ]`: as likely terminals as EBNF.
    Brackets,
    /// `x*`
    Repetition,
    /// `[abc]`
    Class,
    /// `a..f`
    Range,
    /// `\d+`
    Regex,
    /// `{ $$ = $1; }`
    Action,
    /// A decimal number at either end of an alternative.
    Weight,
}

/// How a file departs from its standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breach {
    /// A name with more than ASCII letters, digits and `-`.
    Name,
    /// `|` in ABNF.
    Bar,
    /// An alternative with no text, where the standard needs `""`.
    EmptyAlternative,
    /// In ABNF, more than printable ASCII in quotes; in GBNF, single quotes.
    String,
    /// In GBNF, a line break outside brackets that follows no bar or arrow.
    LineBreak,
    /// An escape that GBNF does not have.
    Escape,
    /// `{,3}` in GBNF.
    Count,
    /// In ABNF, `=` in a second rule of a head, or `=/` in the first.
    Arrow,
}

impl ProblemKind {
    /// The text was read one way, and its author may have meant another.
    pub fn is_doubt(self) -> bool {
        !self.is_error()
            && !matches!(
                self,
                Self::UnknownSetting | Self::BadSettingValue(_) | Self::NonStandard(_)
            )
    }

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
                | BadCount
                | BadCharacterCode
                | Redefinition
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
