//! The diagnostic codes and their severities. Their names are a public promise.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Off,
    Hint,
    #[serde(alias = "info")]
    Information,
    #[serde(alias = "warn")]
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Off => "off",
            Self::Hint => "hint",
            Self::Information => "information",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

macro_rules! codes {
    ($($code:ident = $name:literal, $severity:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($code,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$code,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }

            pub fn default_severity(self) -> Severity {
                match self {
                    $(Self::$code => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    SyntaxError = "syntax-error", Error;
    NotAGrammar = "not-a-grammar", Error;
    TooLarge = "too-large", Error;
    UndefinedSymbol = "undefined-symbol", Warning;
    NonGenerating = "non-generating", Warning;
    Unreachable = "unreachable", Warning;
    Useless = "useless", Warning;
    UselessProduction = "useless-production", Hint;
    EmptyLanguage = "empty-language", Warning;
    Nullable = "nullable", Warning;
    UnitProduction = "unit-production", Warning;
    Cycle = "cycle", Warning;
    DuplicateProduction = "duplicate-production", Warning;
    PossibleEpsilon = "possible-epsilon", Warning;
    DoubtfulReading = "doubtful-reading", Warning;
    UnknownSetting = "unknown-setting", Warning;
    WeightSum = "weight-sum", Warning;
    Ambiguous = "ambiguous", Warning;
    TestFailed = "test-failed", Error;
    LeftRecursion = "left-recursion", Off;
    Ll1Conflict = "ll1-conflict", Off;
    Lalr1Conflict = "lalr1-conflict", Off;
    NotCnf = "not-cnf", Off;
    NotGnf = "not-gnf", Off;
}

impl Code {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// Editors fade what it marks.
    pub fn marks_dead_code(self) -> bool {
        matches!(
            self,
            Self::NonGenerating
                | Self::Unreachable
                | Self::Useless
                | Self::UselessProduction
                | Self::DuplicateProduction
        )
    }

    /// What `# cfg: expect=` turns on.
    pub(super) fn expected_by(expectation: &str) -> &'static [Self] {
        match expectation {
            "ll1" => &[Self::Ll1Conflict, Self::LeftRecursion],
            "lalr1" => &[Self::Lalr1Conflict],
            "cnf" => &[Self::NotCnf],
            "gnf" => &[Self::NotGnf, Self::LeftRecursion],
            _ => &[],
        }
    }
}

/// The user's choices, from the editor's settings or the command line.
pub type Severities = FxHashMap<Code, Severity>;
