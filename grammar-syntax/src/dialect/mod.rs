//! How one file writes its rules, as data that layout, the lexer and the printer share.
//!
//! Each part of a dialect has a `# cfg:` setting, so the user can state whatever detection can choose.

mod name_set;
mod notation;
mod stated;

use std::borrow::Cow;

use crate::Spelling;
use crate::chars::{action_symbol_len, unbracketed};
use crate::lexer::standards::unescape;
use crate::lexer::{latex, unquote};
use crate::names::normalized;
use name_set::NameSet;
pub use notation::{Notation, Standard};
pub(crate) use stated::Stated;

/// All that is needed to read one rule of a file, or to write one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialect {
    /// How terminals are told from nonterminals.
    pub notation: Notation,
    /// The specification that the file follows, if any.
    pub standard: Option<Standard>,
    /// Words are text: spaces count, and `"ab"` is `"a" "b"`. Otherwise they are sequences of tokens.
    pub words_are_text: bool,
    /// Brackets, `?`, `*` and `+` can be operators.
    pub ebnf: bool,
    /// In quotes, a backslash escapes a quote or a backslash.
    pub escapes: bool,
    /// The character that ends a rule.
    pub terminator: Option<char>,
    /// Commas stand between symbols, as in ISO EBNF.
    pub commas_join: bool,
    /// What stands between alternatives. Without one, each rule has one alternative.
    pub separator: Option<char>,
    /// In quotes, `\n` and `\x41` are one character each.
    pub(crate) decodes_escapes: bool,
    pub(crate) arrows: Arrows,
    pub(crate) lines: Lines,
    pub(crate) markup: Markup,
    pub(crate) names: NameShape,
    pub(crate) operators: Operators,
    pub(crate) weights: Weights,
    /// Besides `#` and `//`, this starts a comment after a rule.
    pub(crate) comment: Option<&'static str>,
    /// A block comment ends at the closer that pairs with its opener.
    pub(crate) nests_comments: bool,
    /// `{x}+` is `(x)+`.
    pub(crate) groups_with_braces: bool,
    /// The terminator is written twice: `;;`.
    pub(crate) doubles_terminator: bool,
    /// Square brackets always hold a character class, and never an option.
    pub(crate) classes: bool,
    /// `A - B` is A except B.
    pub(crate) difference: bool,
    /// Braces at the end of an alternative hold code, which is kept like a comment.
    pub(crate) actions: bool,
    /// `#push` is an action, and the body goes on after it.
    pub(crate) action_symbols: bool,
    /// `f(Args);` is five symbols, though it has no spaces.
    pub(crate) splits_punctuation: bool,
    /// A name without a rule, in another case than the heads, is a lexer's token.
    pub(crate) tokens: bool,
    /// A quote that touches a name is a prime; only detection reads so.
    pub(crate) primes_only: bool,
    /// Names that would be split if the file did not define or declare them.
    pub(crate) whole_names: NameSet,
    /// Declared terminals that would be split in compact notation, or taken for a comment.
    pub(crate) long_terminals: NameSet,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Arrows {
    /// `->`, `::=` and their like.
    Usual,
    /// `=` and `:` too, because the file has none of the usual ones.
    Weak,
    Only(Box<str>),
    /// The first word of a line is the head.
    Absent,
}

/// What a line break inside a rule means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lines {
    /// The rule goes on if the next line is indented, or a bar stands at the break.
    Indented,
    /// Nothing: a rule runs to its terminator, and several may share a line.
    Free,
    /// In a rule without bars, each line is an alternative. Without arrows, each indented line is one.
    Alternatives,
}

/// What stands round the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    None,
    Latex,
    /// Each rule starts with `#`.
    Hash,
    /// `P = { S -> a, S -> b }`
    Tuple,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameShape {
    Plain,
    /// `digit list`, as in ISO EBNF.
    Spaces,
    /// Anything between spaces: `S|<VP-.>`, `,` or `''`.
    Treebank,
}

/// Where EBNF's marks are operators, if the dialect has EBNF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operators {
    /// Wherever they can be: a terminal would have quotes.
    Always,
    /// Terminals are bare, so only brackets that pair up and do something, and `?`, `*` or `+` that touch an item.
    Bare,
    /// The same, but square and curly brackets are terminals.
    Postfix,
}

/// How a weight is written, besides NLTK's `[0.5]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weights {
    /// At the end of an alternative, as in this example.
    After(&'static str),
    /// A number before the head.
    Before,
}

impl Weights {
    pub(crate) const USUAL: Self = Self::After("[0.5]");
    /// The values of `# cfg: weights=`.
    pub(crate) const NAMES: &[&str] = &[
        "[0.5]", "(0.5)", "{0.5}", "<0.5>", ":0.5", ";0.5", ",0.5", "@0.5", "#0.5", "0.5", "before",
    ];

    /// What stands before and after the number.
    pub(crate) fn marks(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::After(example) => example.split_once("0.5"),
            Self::Before => None,
        }
    }
}

impl Dialect {
    /// The notation with nothing unusual.
    pub fn plain(notation: Notation) -> Self {
        Self {
            notation,
            standard: None,
            words_are_text: false,
            ebnf: notation == Notation::Quoted,
            escapes: false,
            decodes_escapes: false,
            terminator: None,
            commas_join: false,
            separator: Some('|'),
            arrows: Arrows::Usual,
            lines: Lines::Indented,
            markup: Markup::None,
            names: NameShape::Plain,
            operators: Operators::Always,
            weights: Weights::USUAL,
            comment: None,
            nests_comments: false,
            groups_with_braces: false,
            doubles_terminator: false,
            classes: false,
            difference: false,
            actions: false,
            action_symbols: false,
            splits_punctuation: false,
            tokens: false,
            primes_only: false,
            whole_names: NameSet::default(),
            long_terminals: NameSet::default(),
        }
    }

    /// The dialect that the standard fixes.
    pub fn of_standard(standard: Standard) -> Self {
        let common = Self {
            standard: Some(standard),
            words_are_text: true,
            lines: Lines::Free,
            ..Self::plain(Notation::Quoted)
        };
        match standard {
            Standard::Abnf => Self {
                arrows: Arrows::Only("=".into()),
                separator: Some('/'),
                comment: Some(";"),
                ..common
            },
            Standard::Gbnf => Self {
                arrows: Arrows::Only("::=".into()),
                escapes: true,
                classes: true,
                ..common
            },
        }
    }

    /// That of its standard, or else of its notation.
    pub fn name(&self) -> &'static str {
        self.standard.map_or(self.notation.name(), Standard::name)
    }

    /// Tells the lexer that a rule has this head, so `S1` or `E'` stays whole.
    pub fn define(&mut self, head: &str) {
        match self.ignores_case() {
            true => self.whole_names.insert(&head.to_ascii_lowercase()),
            false => self.whole_names.insert(head),
        }
    }

    /// The name that a token stands for: without its quotes, brackets or escapes.
    #[inline]
    pub fn name_of<'a>(&self, token: &'a str, spelling: Spelling) -> Cow<'a, str> {
        match spelling {
            _ if self.is_latex() => latex::name(token).into(),
            // Not normalised: other tools match a terminal byte for byte.
            Spelling::Quoted if self.decodes_escapes || self.standard == Some(Standard::Gbnf) => {
                unescape(&unquote(token, false)).into()
            }
            Spelling::Quoted => unquote(token, self.escapes),
            Spelling::Class if token.contains(['\n', '\r']) => {
                Vec::from_iter(token.split_whitespace()).join(" ").into()
            }
            Spelling::Class => token.into(),
            Spelling::Bracketed => normalized(unbracketed(token).unwrap_or(token)),
            Spelling::Bare if self.names == NameShape::Spaces => {
                let words: Vec<_> = token.split_whitespace().collect();
                normalized(&words.join(" ")).into_owned().into()
            }
            Spelling::Bare => normalized(token),
        }
    }

    /// Nonterminals stand in angle brackets.
    pub fn brackets_names(&self) -> bool {
        self.notation == Notation::Bnf
    }

    /// Symbols need no spaces between them.
    pub fn glues_symbols(&self) -> bool {
        self.notation == Notation::Compact
    }

    /// Every bare name is a nonterminal.
    pub fn quotes_terminals(&self) -> bool {
        self.notation == Notation::Quoted
    }

    /// EBNF's marks are operators wherever they can be, so a terminal among them needs quotes.
    #[inline]
    pub fn has_strict_ebnf(&self) -> bool {
        self.ebnf && self.operators == Operators::Always
    }

    /// `Rule` and `rule` are one nonterminal.
    pub fn ignores_case(&self) -> bool {
        self.standard == Some(Standard::Abnf)
    }

    /// The name that the start symbol must have.
    pub fn fixed_start(&self) -> Option<&'static str> {
        (self.standard == Some(Standard::Gbnf)).then_some("root")
    }

    /// A head may have more than one rule.
    pub fn repeats_heads(&self) -> bool {
        self.standard != Some(Standard::Gbnf)
    }

    /// A line break alone can part two alternatives.
    pub fn has_line_alternatives(&self) -> bool {
        self.lines == Lines::Alternatives
    }

    /// A head has a line to itself and no arrow after it, and each indented line is an alternative.
    #[doc(hidden)]
    #[inline]
    pub fn has_head_lines(&self) -> bool {
        self.lines == Lines::Alternatives && self.arrows == Arrows::Absent
    }

    /// The length of the terminator that `text` ends in, or 0.
    #[doc(hidden)]
    #[inline]
    pub fn terminator_len(&self, text: &str) -> usize {
        match text.ends_with(|mark| self.ends_rule(mark)) {
            true => 1 + usize::from(self.doubles_terminator && text.ends_with(";;")),
            false => 0,
        }
    }

    /// This comment is an action, which belongs to its place in a body.
    #[doc(hidden)]
    pub fn is_action(&self, comment: &str) -> bool {
        comment.starts_with('{') || action_symbol_len(comment, self) == Some(comment.len())
    }

    /// Any word between spaces is a name.
    #[doc(hidden)]
    pub fn has_treebank_names(&self) -> bool {
        self.names == NameShape::Treebank
    }

    /// Names without a rule can be a lexer's tokens.
    pub fn has_tokens(&self) -> bool {
        self.tokens
    }

    /// Takes over what the symbols of a file in the `other` dialect need in order to mean the same.
    #[doc(hidden)]
    pub fn keep_meaning_of(&mut self, other: &Self, has_classes: bool) {
        (self.words_are_text, self.difference) = (other.words_are_text, other.difference);
        self.classes = has_classes && (other.classes || !self.ebnf);
    }

    /// The rules are LaTeX source.
    pub fn is_latex(&self) -> bool {
        self.markup == Markup::Latex
    }

    /// What starts a comment line.
    pub fn comment_marker(&self) -> &'static str {
        match self.standard {
            Some(Standard::Abnf) => ";",
            _ if self.is_latex() => "%",
            _ => "#",
        }
    }

    /// Without the file's names, which may be many.
    pub(crate) fn for_one_rule(&self) -> Self {
        Self {
            arrows: self.arrows.clone(),
            whole_names: NameSet::default(),
            long_terminals: NameSet::default(),
            ..*self
        }
    }

    /// Where `/` parts alternatives, so does `|`.
    #[inline]
    pub(crate) fn is_separator(&self, mark: char) -> bool {
        self.separator.is_some_and(|it| mark == '|' || mark == it)
    }

    /// Slides end all rules with a comma but the last, which may have a full stop.
    pub(crate) fn ends_rule(&self, mark: char) -> bool {
        self.terminator == Some(mark) || (self.terminator == Some(',') && mark == '.')
    }

    /// A rule can end, and the next one start, within a line.
    pub(crate) fn shares_lines(&self) -> bool {
        self.lines == Lines::Free || matches!(self.markup, Markup::Latex | Markup::Tuple)
    }
}
