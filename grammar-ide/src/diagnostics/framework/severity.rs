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
            None => self.default_severity(),
        }
    }

    /// The first `# cfg: expect=` that turns this code on.
    pub(crate) fn expectation(self, snapshot: &Snapshot) -> Option<&Setting> {
        let mut settings = snapshot.tree.settings_of(Key::Expect);
        settings.find(|it| self.definition().enabled_by.contains(&&*it.value))
    }
}
