//! `cfg-lsp/railroad`: the rule at the cursor, as shapes and texts. No markup is sent.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};

use super::refusal::{refused, words};
use super::{Backend, Context};
use grammar_ide::caveats;
use grammar_ide::exchange::railroad::{LabelKind, diagram_at};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RailroadParams {
    text_document: TextDocumentIdentifier,
    #[serde(default)]
    position: Position,
}

impl Backend {
    pub(super) async fn railroad(&self, params: RailroadParams) -> Result<Value> {
        let work = move |context: &Context| railroad(context, params.position);
        self.state.work(&params.text_document.uri, work).await
    }
}

fn railroad(context: &Context, position: Position) -> Result<Value> {
    let snapshot = &context.snapshot;
    let (head, diagram) = diagram_at(snapshot, context.offset(position)).map_err(refused)?;
    let labels = diagram.labels.iter().map(|label| {
        let range = match label.kind {
            LabelKind::Nonterminal(it) => Some(context.range(snapshot.definition(it))),
            _ => None,
        };
        json!({ "kind": label.kind.name(), "text": label.text, "area": label.area, "range": range })
    });
    Ok(json!({
        "name": snapshot.name(head),
        "width": diagram.width,
        "height": diagram.height,
        "rails": diagram.rails,
        "frames": diagram.frames,
        "labels": Vec::from_iter(labels),
        "error": snapshot.read_whole().err().as_ref().map(words),
    "caveats": Vec::from_iter(caveats::of_all_rules(snapshot).iter().map(ToString::to_string)),
    }))
}
