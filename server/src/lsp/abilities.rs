//! What the client said it can do.

use serde_json::Value;
use tower_lsp::lsp_types::ClientCapabilities;

use super::positions::Columns;

#[derive(Debug, Default)]
pub(super) struct Abilities {
    pub(super) columns: Columns,
    declared: Value,
}

impl Abilities {
    pub(super) fn of(capabilities: &ClientCapabilities) -> Self {
        let mut abilities = Self {
            columns: Columns::Utf16,
            declared: serde_json::to_value(capabilities).unwrap_or_default(),
        };
        let encodings = abilities
            .declared
            .pointer("/general/positionEncodings")
            .and_then(Value::as_array);
        let preferred = encodings
            .into_iter()
            .flatten()
            .find(|it| *it == "utf-8" || *it == "utf-16");
        if preferred.is_some_and(|it| it == "utf-8") {
            abilities.columns = Columns::Utf8;
        }
        abilities
    }

    /// The capability at a path such as `/workspace/applyEdit` is there, and not `false`.
    pub(super) fn has(&self, path: &str) -> bool {
        self.declared
            .pointer(path)
            .is_some_and(|value| !value.is_null() && *value != false)
    }

    pub(super) fn get(&self, path: &str) -> Option<&Value> {
        self.declared.pointer(path)
    }

    /// The list at the path holds the item.
    pub(super) fn lists(&self, path: &str, item: impl Into<Value>) -> bool {
        self.declared
            .pointer(path)
            .and_then(Value::as_array)
            .is_some_and(|list| list.contains(&item.into()))
    }
}
