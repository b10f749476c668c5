//! What the server offers, and what the client said it can do.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::actions;
use super::positions::Columns;
use crate::ide::actions::SHOW_STEPS;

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
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        workspace: Some(super::workspace_symbols::options()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        rename_provider: Some(super::editing::rename_options(abilities)),
        completion_provider: Some(super::editing::completion_options()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(super::tokens::options()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions {
            resolve_provider: Some(true),
        }),
        code_action_provider: Some(actions::options(abilities)),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: [
                actions::APPLY,
                super::questions::SHOW_PARSE,
                SHOW_STEPS,
                super::explain::SHOW_SUMMARY,
            ]
            .map(String::from)
            .into(),
            ..Default::default()
        }),
        ..Default::default()
    }
}
