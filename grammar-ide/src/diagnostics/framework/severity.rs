//! How severe a code is in one file.

use grammar_syntax::{Key, Setting};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::allow::Allowed;
use crate::diagnostics::Code;
use crate::document::Snapshot;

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

/// The user's choices, from the editor's settings or the command line.
pub type Severities = FxHashMap<Code, Severity>;

impl Code {
    /// The file's `allow-file=` wins over the user's choice, and that over the file's `expect=`.
    pub(super) fn severity(
        self,
        snapshot: &Snapshot,
        chosen: &Severities,
        allowed: &Allowed<'_>,
    ) -> Severity {
        match chosen.get(&self) {
            _ if allowed.in_whole_file => Severity::Off,
            Some(&severity) => severity,
            None if self.expectation(snapshot).is_some() => Severity::Warning,
            None => {
                let standard = snapshot.tree.dialect().standard;
                let mut special = self.definition().in_standards.iter();
                let special = special.find(|it| Some(it.0) == standard);
                special.map_or(self.default_severity(), |it| it.1)
            }
        }
    }

    /// The first `# cfg: expect=` that turns this code on.
    pub(crate) fn expectation(self, snapshot: &Snapshot) -> Option<&Setting> {
        let mut settings = snapshot.tree.settings_of(Key::Expect);
        settings.find(|it| self.definition().enabled_by.contains(&&*it.value))
    }
}

#[cfg(test)]
mod tests {
    use super::{Code, Severities, Severity, Snapshot};
    use crate::diagnostics::{Scope, diagnostics};

    const ABNF: &str = "; cfg: notation=abnf\na = b / a \"x\"\nb = *\"y\"\nc = \"z\"\n";
    const GBNF: &str = "# cfg: notation=gbnf\nroot ::= b | root \"x\"\nb ::= \"y\"*\nc ::= \"z\"\n";

    fn severity(text: &str, code: Code, chosen: &Severities) -> Severity {
        let found = diagnostics(&Snapshot::new(text, None), chosen, Scope::All);
        let found = found.iter().find(|it| it.code == code);
        found.map_or(Severity::Off, |it| it.severity)
    }

    #[test]
    fn each_standard_has_its_defaults_and_the_user_overrides_them() {
        use Severity::{Error, Hint, Off, Warning};
        for (code, in_abnf, in_gbnf) in [
            (Code::Nullable, Hint, Hint),
            (Code::UnitProduction, Hint, Hint),
            (Code::Unreachable, Hint, Warning),
            (Code::LeftRecursion, Off, Warning),
        ] {
            for (text, default) in [(ABNF, in_abnf), (GBNF, in_gbnf)] {
                let chosen = Severities::from_iter([(code, Error)]);
                assert_eq!(severity(text, code, &Severities::default()), default);
                assert_eq!(severity(text, code, &chosen), Error);
            }
        }
    }
}
