//! What the server offers, and what the client said it can do.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::actions;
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

    /// The list at the path holds the item.
    pub(super) fn lists(&self, path: &str, item: impl Into<Value>) -> bool {
        self.declared
            .pointer(path)
            .and_then(Value::as_array)
            .is_some_and(|list| list.contains(&item.into()))
    }
}

pub(super) fn of_server(abilities: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(match abilities.columns {
            Columns::Utf8 => PositionEncodingKind::UTF8,
            Columns::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(actions::options(abilities)),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: [actions::APPLY].map(String::from).into(),
            ..Default::default()
        }),
        ..Default::default()
    }
}
