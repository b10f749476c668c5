//! Inlay hints and code lenses.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::state::State;
use super::{Context, explain};
use grammar_ide::hints::{self, Wanted};
use grammar_ide::lenses;
use grammar_ide::wording::counted;

/// A command of the editor, not of the server.
const SHOW_REFERENCES: &str = "cfg-lsp.showReferences";

/// What a references lens needs to be resolved.
#[derive(Serialize, Deserialize)]
struct Unresolved {
    uri: Url,
    name: String,
}

pub(super) fn hints(context: &Context, range: Range) -> Vec<InlayHint> {
    let is_on = |name| context.settings.is_on("inlayHints", name, false);
    let wanted = Wanted {
        shortest_word: is_on("shortestWord"),
        nullable: is_on("nullable"),
    };
    let hints = hints::hints(&context.snapshot, context.span(range), wanted)
        .into_iter()
        .map(|hint| InlayHint {
            position: context
                .range(grammar_syntax::Span::empty(hint.offset))
                .start,
            label: hint.label.into(),
            kind: None,
            text_edits: None,
            tooltip: Some(hint.tooltip.to_owned().into()),
            padding_left: Some(true),
            padding_right: None,
            data: None,
        });
    hints.collect()
}

pub(super) fn lenses(state: &State, context: &Context) -> Vec<CodeLens> {
    let snapshot = &context.snapshot;
    let is_on = |name, default| context.settings.is_on("codeLens", name, default);
    let mut lenses = Vec::new();
    if let Some(title) = lenses::summary(snapshot).filter(|_| is_on("summary", true)) {
        let command = Command::new(
            title,
            explain::SHOW_SUMMARY.into(),
            Some(vec![json!({ "uri": context.uri })]),
        );
        lenses.push(CodeLens {
            range: Range::default(),
            command: Some(command),
            data: None,
        });
    }
    if is_on("tests", true) {
        lenses.extend(super::questions::test_lenses(context));
        lenses.extend(super::equals::lenses(state, context));
    }
    if is_on("references", false) {
        // The locations of all would be megabytes; only those in view get resolved.
        lenses.extend(snapshot.heads().map(|head| CodeLens {
            range: context.range(snapshot.definition(head)),
            command: None,
            data: Some(json!(Unresolved {
                uri: context.uri.clone(),
                name: snapshot.name(head).into()
            })),
        }));
    }
    lenses
}

pub(super) async fn resolve_lens(state: &State, mut lens: CodeLens) -> Result<CodeLens> {
    let Some(Unresolved { uri, name }) = lens
        .data
        .as_ref()
        .and_then(|data| Unresolved::deserialize(data).ok())
    else {
        return Ok(lens);
    };
    let locations = state.answer(&uri, move |context| {
        let head = context
            .snapshot
            .symbol_named(&name)
            .and_then(|symbol| symbol.nonterminal());
        let spans = head
            .into_iter()
            .flat_map(|head| lenses::references(&context.snapshot, head));
        Ok(Some(
            spans.map(|span| context.location(span)).collect::<Vec<_>>(),
        ))
    });
    let locations = locations.await?.unwrap_or_default();
    let arguments = vec![json!(uri), json!(lens.range.start), json!(locations)];
    lens.command = Some(Command::new(
        counted(locations.len(), "reference"),
        SHOW_REFERENCES.into(),
        Some(arguments),
    ));
    Ok(lens)
}

/// Asks the editor to fetch both again, and the tokens, after the settings have changed.
pub(super) fn refresh(state: &Arc<State>) {
    let (client, abilities) = (state.client.clone(), state.abilities());
    if state.uris().is_empty() {
        return;
    }
    tokio::spawn(async move {
        // An editor that declines keeps what it shows until the next edit.
        if abilities.has("/workspace/inlayHint/refreshSupport") {
            client.inlay_hint_refresh().await.ok();
        }
        if abilities.has("/workspace/codeLens/refreshSupport") {
            client.code_lens_refresh().await.ok();
        }
        if abilities.has("/workspace/semanticTokens/refreshSupport") {
            client.semantic_tokens_refresh().await.ok();
        }
    });
}
