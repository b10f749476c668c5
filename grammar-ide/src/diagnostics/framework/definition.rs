//! Everything that a diagnostic code declares about itself.

use grammar_syntax::Standard;

use super::{Background, Each, Severity, Sink, Tracked};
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
    /// Looks at the whole file, unless the code is off.
    pub check: fn(&Snapshot, &mut Sink<'_>),
    /// Then this looks at each head or alternative.
    pub each: Option<Each>,
    pub route: Route,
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

/// Which snapshot a code is checked on after an edit. A fresh one costs as much as the file is long.
#[derive(Clone, Copy)]
pub(crate) enum Route {
    /// The [working copy](crate::document::WorkingCopy), whose rules for readers it keeps.
    Working,
    /// A fresh one, if this holds of the working copy. Otherwise `check` is known to find
    /// nothing, and `each` runs on the working copy.
    FreshIf(fn(&Tracked) -> bool),
    /// The same, for a check that only reports what its background work found. While it has no
    /// findings, the fresh snapshot is left to the background too.
    SearchIf(fn(&Tracked) -> bool),
}

impl Definition {
    /// For a code that needs no look at the whole file.
    pub const fn for_each(name: &'static str, severity: Severity, each: Each) -> Self {
        Self {
            each: Some(each),
            route: Route::Working,
            ..Self::new(name, severity, |_, _| {})
        }
    }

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
            each: None,
            route: Route::FreshIf(|_| true),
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

    /// If not, it is reported only for a file that is not read as a grammar.
    pub fn needs_grammar(self) -> bool {
        self.definition().needs_grammar
    }

    pub fn default_severity(self) -> Severity {
        self.definition().severity
    }
}
