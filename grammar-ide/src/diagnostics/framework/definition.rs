//! Everything that a diagnostic code declares about itself.

use grammar_syntax::Standard;

use super::{Background, Severity, Sink};
use crate::diagnostics::Code;
use crate::document::Snapshot;

pub(crate) struct Definition {
    /// Users write it in settings and flags, so it never changes.
    pub name: &'static str,
    pub severity: Severity,
    /// The standards in whose files it has another severity.
    pub in_standards: &'static [(Standard, Severity)],
    /// The values of `# cfg: expect=` under which it is normal, and so only a hint.
    pub softened_by: &'static [&'static str],
    /// It is normal in a weighted grammar, and so only a hint.
    pub is_softened_by_weights: bool,
    /// Runs on every keystroke, unless the code is off.
    pub check: fn(&Snapshot, &mut Sink<'_>),
    /// Editors fade the text that it marks.
    pub marks_dead_code: bool,
    /// The values of `# cfg: expect=` that make it a warning.
    pub enabled_by: &'static [&'static str],
    /// Its fixes end with those that add `# cfg: allow=`.
    pub offers_allow: bool,
    /// If false, the check runs only on a file that is not read as a grammar.
    pub needs_grammar: bool,
    pub background: Option<Background>,
}

impl Definition {
    pub const fn new(
        name: &'static str,
        severity: Severity,
        check: fn(&Snapshot, &mut Sink<'_>),
    ) -> Self {
        Self {
            name,
            severity,
            in_standards: &[],
            softened_by: &[],
            is_softened_by_weights: false,
            check,
            marks_dead_code: false,
            enabled_by: &[],
            offers_allow: !matches!(severity, Severity::Error),
            needs_grammar: true,
            background: None,
        }
    }
}

/// Declares [`Code`], with a variant for the `DEFINITION` of each module.
macro_rules! codes {
    ($($code:ident => $module:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($code,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$code,)*];

            fn definition(self) -> &'static Definition {
                match self {
                    $(Self::$code => &$module::DEFINITION,)*
                }
            }
        }
    };
}
pub(crate) use codes;

impl Code {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn default_severity(self) -> Severity {
        self.definition().severity
    }
}
