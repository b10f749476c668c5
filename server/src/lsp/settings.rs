//! The `cfg-lsp` section of the editor's settings. A bad value is reported, and the rest still hold.

use serde::Deserialize;
use serde_json::{Map, Value};

use grammar_ide::diagnostics::{Code, Severities, Severity};

pub(super) const SECTION: &str = "cfg-lsp";

const GROUPS: [&str; 3] = ["severity", "inlayHints", "codeLens"];

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Settings {
    pub(super) severities: Severities,
    section: Value,
    /// From `initializationOptions`.
    initial: Map<String, Value>,
}

/// The section, given bare or in an object. None if that has nothing of ours: some clients
/// send every server the settings of all, or `{}` for a section that they lack.
pub(super) fn section_in(value: &Value) -> Option<&Map<String, Value>> {
    let is_ours = |it: &&Map<_, _>| GROUPS.iter().any(|&group| it.contains_key(group));
    value[SECTION]
        .as_object()
        .or(value.as_object().filter(is_ours))
}

impl Settings {
    /// Also gives what it could not use.
    pub(super) fn initial(options: &Value) -> (Self, Vec<String>) {
        let initial = section_in(options).cloned().unwrap_or_default();
        Self {
            initial,
            ..Self::default()
        }
        .with(&Map::new())
    }

    /// The initial settings, with the groups that `later` has in place of theirs.
    pub(super) fn with(&self, later: &Map<String, Value>) -> (Self, Vec<String>) {
        let section = Value::from_iter(self.initial.clone().into_iter().chain(later.clone()));
        let (mut severities, mut complaints) = (Severities::default(), Vec::new());
        for (name, level) in section["severity"].as_object().into_iter().flatten() {
            match (Code::from_name(name), Severity::deserialize(level)) {
                _ if level.is_null() || level == "default" => {}
                (Some(code), Ok(severity)) => drop(severities.insert(code, severity)),
                (None, _) => complaints.push(format!("{SECTION}.severity: there is no diagnostic code `{name}`")),
                (_, Err(_)) => complaints.push(format!("{SECTION}.severity.{name}: expected off, hint, information, warning or error, not {level}")),
            }
        }
        (
            Self {
                severities,
                section,
                initial: self.initial.clone(),
            },
            complaints,
        )
    }

    /// A switch such as `codeLens.summary`.
    pub(super) fn is_on(&self, group: &str, name: &str, default: bool) -> bool {
        self.section[group][name].as_bool().unwrap_or(default)
    }
}
