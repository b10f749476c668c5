//! How severe a code is in one file.

use grammar_syntax::{Key, Setting};
use rustc_hash::FxHashMap;
use serde::de::IntoDeserializer;
use serde::de::value::StrDeserializer;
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
    pub fn from_name(name: &str) -> Option<Self> {
        let name: StrDeserializer<'_, serde::de::value::Error> = name.into_deserializer();
        Self::deserialize(name).ok()
    }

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
    /// The strongest first: the file's `allow-file=`, the user's choice, the project's, the default.
    pub(super) fn severity(
        self,
        snapshot: &Snapshot,
        chosen: &Severities,
        allowed: &Allowed<'_>,
    ) -> Severity {
        if allowed.in_whole_file || snapshot.tree.hints().project.is_excluded {
            return Severity::Off;
        }
        // The project cannot turn off what the file itself asks for.
        let by_project = || {
            let severity = self.severity_in_project(snapshot)?;
            (severity != Severity::Off || self.expectation(snapshot).is_none()).then_some(severity)
        };
        (chosen.get(&self).copied())
            .or_else(by_project)
            .unwrap_or_else(|| self.default_in(snapshot))
    }

    fn severity_in_project(self, snapshot: &Snapshot) -> Option<Severity> {
        let (tree, name) = (&snapshot.tree, self.name());
        if tree.defaults_of(Key::AllowFile).any(|it| it == name) {
            return Some(Severity::Off);
        }
        let mut severities = tree.hints().project.severities.iter();
        Severity::from_name(&severities.find(|it| &*it.0 == name)?.1)
    }

    fn default_in(self, snapshot: &Snapshot) -> Severity {
        let (definition, standard) = (self.definition(), snapshot.tree.dialect().standard);
        if self.is_expected(snapshot) {
            Severity::Warning
        } else if expects_any(snapshot, definition.softened_by)
            || (definition.is_softened_by_weights && snapshot.is_weighted())
        {
            Severity::Hint
        } else {
            let mut special = definition.in_standards.iter();
            let special = special.find(|it| Some(it.0) == standard);
            special.map_or(definition.severity, |it| it.1)
        }
    }

    /// An `expect` of the file or of its project turns this code on.
    pub(crate) fn is_expected(self, snapshot: &Snapshot) -> bool {
        expects_any(snapshot, self.definition().enabled_by)
    }

    /// The first `# cfg: expect=` that turns this code on.
    pub(crate) fn expectation(self, snapshot: &Snapshot) -> Option<&Setting> {
        let mut settings = snapshot.tree.settings_of(Key::Expect);
        settings.find(|it| self.definition().enabled_by.contains(&&*it.value))
    }
}

/// The file's own `expect=` takes the place of the project's.
fn expects_any(snapshot: &Snapshot, values: &[&str]) -> bool {
    if values.is_empty() {
        return false;
    }
    let mut own = snapshot.tree.settings_of(Key::Expect).peekable();
    match own.peek() {
        Some(_) => own.any(|it| values.contains(&&*it.value)),
        None => (snapshot.tree.defaults_of(Key::Expect)).any(|it| values.contains(&it)),
    }
}

#[cfg(test)]
mod tests {
    use super::{Code, Severities, Severity, Snapshot};
    use crate::diagnostics::{Pending, Scope, diagnostics};

    const ABNF: &str = "; cfg: notation=abnf\na = b / a \"x\"\nb = *\"y\"\nc = \"z\"\n";
    const GBNF: &str = "# cfg: notation=gbnf\nroot ::= b | root \"x\"\nb ::= \"y\"*\nc ::= \"z\"\n";

    fn severity(text: &str, code: Code, chosen: &Severities) -> Severity {
        let snapshot = Snapshot::new(text, None);
        Pending::of(&snapshot, chosen).run(&snapshot, || false);
        let found = diagnostics(&snapshot, chosen, Scope::All);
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

    #[test]
    fn epsilon_and_units_are_hints_in_a_grammar_meant_for_a_parser() {
        use Severity::{Error, Hint, Warning};
        for (class, default) in [("ll1", Hint), ("lalr1", Hint), ("cnf", Warning)] {
            let text = format!("# cfg: expect={class}\nS -> aA | B\nA -> c | ε\nB -> b\n");
            for code in [Code::Nullable, Code::UnitProduction] {
                let chosen = Severities::from_iter([(code, Error)]);
                assert_eq!(severity(&text, code, &Severities::default()), default);
                assert_eq!(severity(&text, code, &chosen), Error);
            }
        }
    }

    #[test]
    fn ambiguity_is_a_hint_in_a_weighted_grammar() {
        let of = |text| severity(text, Code::Ambiguous, &Severities::default());
        assert_eq!(of("S -> S S [0.4] | 'a' [0.6]"), Severity::Hint);
        assert_eq!(of("S -> S S | 'a'"), Severity::Warning);
    }
}
