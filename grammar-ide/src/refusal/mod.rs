//! Why a request gets no answer, or changes nothing.

mod tables;

use grammar_analysis::rewrite as theory;
use grammar_syntax::{Dialect, FormatError, Notation};

pub use tables::{Remedy, TableRefusal};

/// It is not `Display`: each front end adds its own way out to the [`cause`](Self::cause).
/// Symbols are given as the file writes them, and limits in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    FileTooLarge {
        limit: usize,
    },
    NotAGrammar {
        reason: String,
    },
    /// Another tool's file. `format` completes "this is", and `line` shows it.
    Foreign {
        format: &'static str,
        line: usize,
        is_importable: bool,
    },
    SyntaxError {
        line: usize,
        message: String,
    },
    NoRules,
    UnknownSymbol {
        name: String,
        nearest: Option<String>,
    },
    Table(TableRefusal),

    EmptyLanguage {
        start: String,
    },
    /// The rewrite itself gave up.
    Theory(theory::Refusal),
    Weights(WeightRefusal),
    ActionsWouldChange {
        head: String,
    },
    StillWritten {
        name: String,
    },
    FixedStart {
        name: &'static str,
    },
    StartSettingInsideRule,
    /// The rewrite would have to look inside this `a - b`.
    Difference {
        text: String,
    },
    ResultTooLarge {
        bytes: usize,
        limit: usize,
    },
    ReadsBackDifferently,
    /// The change depends on how some text is read, and that is in doubt.
    OpenDoubt {
        line: usize,
        message: String,
        /// The titles of the fixes that settle it.
        settlements: Vec<String>,
        /// The setting that silences it.
        allow: String,
    },
    Format {
        line: Option<usize>,
        error: FormatError,
    },
    Rename(RenameRefusal),
    Export(ExportRefusal),
}

/// Each of these can be got round by dropping the weights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WeightRefusal {
    /// The weights of `head` are involved, and an alternative in `line` has none.
    Incomplete {
        head: String,
        line: usize,
    },
    Diverges {
        cycle: String,
    },
    OutOfRange {
        weight: String,
    },
    CannotSumToOne,
    /// Without its weights, the grammar can be made LL(1).
    NoLl1Weights,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RenameRefusal {
    NoSymbol,
    CharacterClass,
    CoreRule,
    NotAnAbnfString,
    NotOneLine,
    Taken {
        name: String,
        kind: &'static str,
    },
    FixedStart,
    IllegalName {
        name: String,
        dialect: Box<Dialect>,
    },
    ChangesTest {
        line: usize,
    },
    ChangesNotation {
        name: String,
        old: Notation,
        new: Notation,
    },
    LosesSymbol {
        name: String,
        lost: String,
        kind: &'static str,
    },
    ChangesRules {
        name: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExportRefusal {
    StartHasNoRule {
        start: String,
    },
    ProductionsTooLarge {
        limit: usize,
    },
    ResultTooLarge {
        limit: usize,
    },
    NoNameLeft {
        name: String,
    },
    ReadsBackDifferently(Notation),
    LosesComment(Notation),
    KeepsEbnf(Notation),
    EmptyLanguageInBison,
    TooFewLettersInJflap {
        count: usize,
        kind: &'static str,
    },
    WeightOutsideNltk {
        weight: String,
    },
    NoGreibachForm(theory::Refusal),
    /// Prose, a difference or the like.
    Opaque {
        text: String,
        line: usize,
        target: String,
    },
    UndefinedInGbnf {
        name: String,
        line: usize,
    },
    ChangesMeaning {
        target: String,
    },
    NoTokensFor {
        text: String,
        line: usize,
        limit: usize,
    },
    TooManyCharacters {
        limit: usize,
    },
    /// The rules of `head`, or else all rules.
    TooMuchToDraw {
        head: Option<String>,
        size: usize,
        limit: usize,
    },
}

impl Refusal {
    /// A clause that says what stands in the way.
    pub fn cause(&self) -> String {
        match self {
            Self::FileTooLarge { limit } => {
                format!("the file is larger than the limit of {} MiB", limit >> 20)
            }
            Self::NotAGrammar { reason } => {
                format!("this file is not a context-free grammar that can be read: {reason}")
            }
            Self::Foreign {
                format,
                line,
                is_importable: true,
            } => format!(
                "this is {format}, as line {line} shows; it is not read as it stands, but \
                 can be imported"
            ),
            Self::Foreign {
                format,
                line,
                is_importable: false,
            } => format!("this is {format}, as line {line} shows; that format is not read"),
            Self::SyntaxError { line, message } => {
                format!("line {line} has a syntax error: {message}")
            }
            Self::NoRules => "the file has no rules".into(),
            Self::UnknownSymbol {
                name,
                nearest: None,
            } => format!("the grammar has no symbol `{name}`"),
            Self::UnknownSymbol {
                name,
                nearest: Some(nearest),
            } => format!("the grammar has no symbol `{name}`; did you mean `{nearest}`?"),
            Self::Table(refusal) => refusal.cause(),
            Self::EmptyLanguage { start } => {
                format!("the language is empty: `{start}` derives no word")
            }
            Self::Theory(refusal) => refusal.to_string(),
            Self::Weights(refusal) => refusal.cause(),
            Self::ActionsWouldChange { head } => {
                format!("the actions of `{head}` would no longer fit their alternatives")
            }
            Self::StillWritten { name } => {
                format!("it would delete `{name}`, which still stands under a count of zero")
            }
            Self::FixedStart { name } => {
                format!("this format starts at `{name}`; export it to choose another start symbol")
            }
            Self::Difference { text } => format!(
                "it would have to change `{text}`, and a difference cannot be written as \
                 context-free rules"
            ),
            Self::StartSettingInsideRule => {
                "the start symbol changes, and its setting stands inside a rule; move it to \
                 a line above the rules"
                    .into()
            }
            Self::ResultTooLarge { bytes, limit } => format!(
                "the result would take over {} MiB, and a file may have {}",
                bytes >> 20,
                limit >> 20
            ),
            Self::ReadsBackDifferently => {
                "the result cannot be written in this file's notation so that it reads back \
                 the same"
                    .into()
            }
            Self::OpenDoubt {
                line,
                message,
                settlements,
                allow,
            } => {
                let stop = if message.ends_with('?') { "" } else { "." };
                let fixes = if settlements.is_empty() {
                    "reword it".into()
                } else {
                    settlements.join("; ")
                };
                let place = if allow.starts_with("allow=") {
                    " above that rule"
                } else {
                    ""
                };
                format!(
                    "it depends on a doubt in line {line}: {message}{stop} Settle that first: \
                     {fixes}; or accept the reading with `# cfg: {allow}`{place}"
                )
            }
            Self::Format {
                line: Some(line),
                error,
            } => format!("line {line}: {error}"),
            Self::Format { line: None, error } => error.to_string(),
            Self::Rename(refusal) => refusal.cause(),
            Self::Export(refusal) => refusal.cause(),
        }
    }

    /// A higher limit on productions would let the rewrite go on.
    pub fn is_over_production_limit(&self) -> bool {
        use theory::Refusal::{TooCostly, TooLarge, TooLong};
        matches!(
            self,
            Self::Theory(TooLarge { .. } | TooLong { .. } | TooCostly)
        )
    }
}

impl WeightRefusal {
    fn cause(&self) -> String {
        match self {
            Self::Incomplete { head, line } => format!(
                "it would have to change the weights of `{head}` or its uses, and cannot work \
                 them out while an alternative in line {line} has none"
            ),
            Self::Diverges { cycle } => format!(
                "the weights of the derivations that go round the cycle `{cycle}` have no \
                 finite sum"
            ),
            Self::OutOfRange { weight } => format!(
                "one of the new weights would be {weight}, which cannot be written without an \
                 exponent"
            ),
            Self::NoLl1Weights => {
                "it found an LL(1) grammar for the language, but none that keeps the words' weights"
                    .into()
            }
            Self::CannotSumToOne => {
                "no weights sum to 1 and keep the words' ratios, since the words weigh 0 or \
                 have no finite sum"
                    .into()
            }
        }
    }
}

impl From<WeightRefusal> for Refusal {
    fn from(refusal: WeightRefusal) -> Self {
        Self::Weights(refusal)
    }
}

impl RenameRefusal {
    fn cause(&self) -> String {
        match self {
            Self::NoSymbol => "only a nonterminal or a terminal can be renamed".into(),
            Self::CharacterClass => "a character class has no name to change".into(),
            Self::CoreRule => "ABNF itself defines this core rule, so its name must stay".into(),
            Self::NotAnAbnfString => {
                "an ABNF string holds only printable ASCII, and no `\"`".into()
            }
            Self::NotOneLine => "a name is one line, and not empty".into(),
            Self::Taken { name, kind } => format!("`{name}` is already a {kind}"),
            Self::FixedStart => "GBNF starts at `root`, so that name must stay".into(),
            Self::IllegalName { name, dialect } => {
                let shape = match dialect.standard {
                    Some(_) if dialect.ignores_case() => {
                        "an ASCII letter, then letters, digits and `-`, and no core rule's name"
                    }
                    Some(_) => "ASCII letters, digits and `-`",
                    None if dialect.glues_symbols() => {
                        "a capital letter with an optional suffix, such as `A`, `A'` or `A_1`"
                    }
                    None if dialect.brackets_names() => {
                        "a name with a letter or a digit, without `<`, `>` or `|`, that does not spell ε"
                    }
                    None => "one word of letters, digits, `_` and `-` that does not spell ε",
                };
                format!(
                    "`{name}` cannot be a nonterminal in {} notation: write {shape}",
                    dialect.name()
                )
            }
            Self::ChangesTest { line } => {
                format!("the test on line {line} would come to mean another word")
            }
            Self::ChangesNotation { name, old, new } => format!(
                "with the name `{name}`, the file would be read in {new} notation; `# cfg: notation={old}` prevents that"
            ),
            Self::LosesSymbol { name, lost, kind } => {
                format!("with the name `{name}`, `{lost}` would no longer be read as a {kind}")
            }
            Self::ChangesRules { name } => {
                format!("with the name `{name}`, the rules would be read differently")
            }
        }
    }
}

impl ExportRefusal {
    fn cause(&self) -> String {
        match self {
            Self::StartHasNoRule { start } => format!("the start symbol `{start}` has no rule"),
            Self::ProductionsTooLarge { limit } => format!(
                "its productions, written out, are over the limit of {} MiB",
                limit >> 20
            ),
            Self::ResultTooLarge { limit } => {
                format!("the result would be over the limit of {} MiB", limit >> 20)
            }
            Self::NoNameLeft { name } => format!("found no name for `{name}`"),
            Self::ReadsBackDifferently(notation) => format!(
                "it cannot be written in {notation} notation so that it reads back the same"
            ),
            Self::LosesComment(notation) => {
                format!("a comment would not stay one in {notation} notation")
            }
            Self::KeepsEbnf(notation) => {
                format!("{notation} notation has no EBNF, and it could not be expanded")
            }
            Self::EmptyLanguageInBison => {
                "Bison takes no grammar whose start symbol derives no word".into()
            }
            Self::TooFewLettersInJflap { count, kind } => format!(
                "JFLAP names each symbol with one letter, and there are too few for {count} {kind}s"
            ),
            Self::WeightOutsideNltk { weight } => {
                format!("NLTK takes weights from 0 to 1, not `{weight}`")
            }
            Self::Opaque { text, line, target } => format!(
                "line {line} has `{text}`, which is no pattern of characters, so it cannot be written in {target}"
            ),
            Self::UndefinedInGbnf { name, line } => {
                format!("line {line}: `{name}` has no rule, and GBNF needs one for each name")
            }
            Self::ChangesMeaning { target } => {
                format!("it cannot be written in {target} so that it reads back the same")
            }
            Self::NoTokensFor { text, line, limit } => format!(
                "this format has only tokens, and `{text}` in line {line} is no list of at most {limit} characters"
            ),
            Self::TooManyCharacters { limit } => {
                format!(
                    "with a token for each character, it would have over {} symbols",
                    crate::wording::thousands(*limit)
                )
            }
            Self::TooMuchToDraw { head, size, limit } => format!(
                "{} has {} symbols, operators and alternatives, and at most {} are drawn",
                head.as_ref()
                    .map_or("the grammar".into(), |it| format!("`{it}`")),
                crate::wording::thousands(*size),
                crate::wording::thousands(*limit)
            ),
            Self::NoGreibachForm(refusal) => {
                format!("it has no Greibach normal form here: {refusal}")
            }
        }
    }
}

impl From<theory::Refusal> for Refusal {
    fn from(refusal: theory::Refusal) -> Self {
        Self::Theory(refusal)
    }
}

impl From<RenameRefusal> for Refusal {
    fn from(refusal: RenameRefusal) -> Self {
        Self::Rename(refusal)
    }
}

impl From<ExportRefusal> for Refusal {
    fn from(refusal: ExportRefusal) -> Self {
        Self::Export(refusal)
    }
}
