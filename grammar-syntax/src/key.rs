//! The names of the `# cfg:` settings, and the values that each takes.

use crate::dialect::Weights;

macro_rules! keys {
    ($($(#[doc = $doc:literal])* $key:ident = $name:literal, $values:expr;)*) => {
        /// What a setting is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Key {
            $($(#[doc = $doc])* $key,)*
        }

        impl Key {
            /// Every setting.
            pub fn all() -> &'static [Self] {
                &[$(Self::$key,)*]
            }

            /// As it is written before the `=`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$key => $name,)*
                }
            }

            /// The values it takes; none if they are symbols, marks or diagnostic codes.
            pub fn choices(self) -> &'static [&'static str] {
                match self {
                    $(Self::$key => $values,)*
                }
            }

            /// What it does, in a sentence.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$key => concat!($($doc),*).trim_ascii(),)*
                }
            }
        }
    };
}

const YES_OR_NO: &[&str] = &["yes", "no"];

keys! {
    /// How symbols are written, in place of the detected notation.
    Notation = "notation", &["bnf", "quoted", "compact", "spaced", "abnf", "gbnf"];
    /// A symbol that means the empty word when it is a whole alternative.
    Epsilon = "epsilon", &[];
    /// The start symbol, in place of the first head.
    Start = "start", &[];
    /// Names that are terminals, whatever they look like.
    Terminals = "terminals", &[];
    /// Names that are nonterminals, even without a rule.
    Nonterminals = "nonterminals", &[];
    /// The mark that ends each rule.
    Terminator = "terminator", &["none", ";", ".", ",", ";;"];
    /// Whether brackets and repetition marks are EBNF operators.
    Ebnf = "ebnf", &["yes", "no", "bare", "postfix"];
    /// Whether a backslash escapes a quote inside quotes; with all, it also writes a line break, a tab or a code.
    Escapes = "escapes", &["yes", "no", "all"];
    /// Silences these diagnostics in the rule below, or on this line.
    Allow = "allow", &[];
    /// Silences these diagnostics in the whole file.
    AllowFile = "allow-file", &[];
    /// Reports whatever keeps the grammar out of this class or form.
    Expect = "expect", &["ll1", "lalr1", "cnf", "gnf"];
    /// A test: the grammar must derive this word.
    Accept = "accept", &[];
    /// A test: the grammar must not derive this word.
    Reject = "reject", &[];
    /// Whether a word is text, in which spaces count, or a sequence of tokens.
    Words = "words", &["text", "tokens"];
    /// The mark between a head and its alternatives; or usual, or none.
    Arrow = "arrow", &[];
    /// The mark between alternatives.
    Separator = "separator", &["|", "/", "none"];
    /// What a line break inside a rule means.
    Lines = "lines", &["indented", "free", "alternatives"];
    /// What stands round the rules.
    Markup = "markup", &["none", "latex", "hash", "tuple"];
    /// Which characters a name may hold.
    Names = "names", &["plain", "spaces", "treebank"];
    /// How a weight is written.
    Weights = "weights", Weights::NAMES;
    /// Another mark that starts a comment after a rule.
    Comment = "comment", &["none", ";", "--", "%"];
    /// Whether a block comment may hold another.
    Nesting = "nesting", YES_OR_NO;
    /// What curly brackets do before a repetition mark, as in {x}+.
    Braces = "braces", &["repeat", "group"];
    /// Whether braces at the end of an alternative hold code, which is kept like a comment; with hash, each #name is kept so.
    Actions = "actions", &["yes", "no", "hash"];
    /// Whether commas stand between symbols, as in ISO EBNF.
    Commas = "commas", YES_OR_NO;
    /// Whether square brackets always hold a character class.
    Classes = "classes", YES_OR_NO;
    /// Whether a minus between two items means "except".
    Difference = "difference", YES_OR_NO;
    /// Whether punctuation that touches a word is a symbol of its own.
    Punctuation = "punctuation", &["joined", "apart"];
    /// Whether a name without a rule, in another case than the heads, is a lexer's token.
    Tokens = "tokens", YES_OR_NO;
    /// A test: the grammar must have the language of the file at this path.
    Equals = "equals", &[];
}

impl Key {
    #[doc(hidden)]
    pub fn takes_a_list(self) -> bool {
        use Key::*;
        matches!(self, Terminals | Nonterminals | Allow | AllowFile | Expect)
    }

    /// The lexer depends on it.
    pub(crate) fn shapes_dialect(self) -> bool {
        use Key::*;
        !matches!(
            self,
            Start | Allow | AllowFile | Expect | Accept | Reject | Equals
        )
    }
}
