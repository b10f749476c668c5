//! Hover, `cfg-lsp/explain` and the command that shows the summary.

use std::sync::Arc;

use grammar_analysis::Budget;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::refusal::refused;
use super::state::State;
use super::{Backend, Context, show};
use grammar_ide::explain::{self, Depth};
use grammar_ide::page::Markup;
use grammar_ide::questions::until;

pub(super) const SHOW_SUMMARY: &str = "cfg-lsp.showSummary";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ExplainParams {
    text_document: TextDocumentIdentifier,
    symbol: Option<String>,
}

impl Backend {
    pub(super) async fn explain(&self, params: ExplainParams) -> Result<Value> {
        let work = move |context: &Context| {
            Ok(json!({ "markdown": render(context, params.symbol.as_deref(), markup(context))? }))
        };
        self.state.work(&params.text_document.uri, work).await
    }
}

pub(super) fn hover(context: &Context, offset: u32) -> Option<Hover> {
    let found = grammar_ide::hover::hover(&context.snapshot, offset)?;
    let preferred = context.abilities.get("/textDocument/hover/contentFormat/0");
    let (kind, markup) = match preferred.and_then(Value::as_str) {
        Some("markdown") => (MarkupKind::Markdown, markup(context)),
        _ => (MarkupKind::PlainText, Markup::Plain),
    };
    let contents = HoverContents::Markup(MarkupContent {
        kind,
        value: found.page.render(markup),
    });
    Some(Hover {
        contents,
        range: Some(context.range(found.span)),
    })
}

pub(super) async fn show_summary(state: &Arc<State>, argument: Value) -> Result<Option<Value>> {
    let TextDocumentIdentifier { uri } = serde_json::from_value(argument)
        .map_err(|error| Error::invalid_params(error.to_string()))?;
    let work = |context: &Context| {
        // Without a file to open, the text becomes a message, which is never rendered.
        let is_file = context.abilities.has("/window/showDocument/support");
        render(
            context,
            None,
            if is_file {
                markup(context)
            } else {
                Markup::Plain
            },
        )
    };
    show::show(state, "summary.md", state.work(&uri, work).await?);
    Ok(None)
}

fn render(context: &Context, symbol: Option<&str>, markup: Markup) -> Result<String> {
    let watcher = until(|| context.should_stop());
    let budget = &mut Budget::unlimited().watched(&watcher);
    let page = explain::by_name(&context.snapshot, symbol, Depth::Full, budget).map_err(refused)?;
    Ok(page.render(markup))
}

/// Tables are no part of CommonMark. A client gets one only if it is known to draw them.
fn markup(context: &Context) -> Markup {
    let abilities = &context.abilities;
    let allows = |tag: &str| abilities.lists("/general/markdown/allowedTags", tag);
    let parser = abilities.get("/general/markdown/parser");
    if parser.is_none_or(|it| it != "marked") && !allows("table") {
        Markup::Fenced
    } else if ["code", "strong", "span"].into_iter().all(allows) {
        Markup::HtmlTable
    } else {
        Markup::Table
    }
}
