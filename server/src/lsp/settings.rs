//! The `cfg-lsp` section of the editor's settings. A bad value is reported, and the rest still hold.

use serde::Deserialize;
use serde_json::Value;

use grammar_ide::diagnostics::{Code, Severities, Severity};

pub(super) const SECTION: &str = "cfg-lsp";

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Settings {
    pub(super) severities: Severities,
    section: Value,
}

impl Settings {
    /// Takes the section, or an object that holds it. Also gives what it could not use.
    pub(super) fn read(value: &Value) -> (Self, Vec<String>) {
        let section = value.get(SECTION).unwrap_or(value).clone();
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
            },
            complaints,
        )
    }

    /// A switch such as `codeLens.summary`.
    pub(super) fn is_on(&self, group: &str, name: &str, default: bool) -> bool {
        self.section[group][name].as_bool().unwrap_or(default)
    }
}
