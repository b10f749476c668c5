//! `cfg-lsp/export`

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextDocumentIdentifier;

use super::refusal::refused;
use super::{Backend, Context};
use grammar_ide::exchange::{Format, export};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ExportParams {
    text_document: TextDocumentIdentifier,
    to: Format,
}

impl Backend {
    pub(super) async fn export(&self, params: ExportParams) -> Result<Value> {
        let work = move |context: &Context| {
            let exported = export(&context.snapshot, params.to).map_err(refused)?;
            Ok(json!({ "text": exported.text, "remarks": exported.remarks }))
        };
        self.state.work(&params.text_document.uri, work).await
    }
}
