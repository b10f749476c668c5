//! Rename, completion and formatting.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::Context;
use super::abilities::Abilities;
use super::refusal::refused;
use grammar_ide::completion::{self, Kind};
use grammar_ide::formatting;
use grammar_ide::rename;

pub(super) fn rename_options(abilities: &Abilities) -> OneOf<bool, RenameOptions> {
    if !abilities.has("/textDocument/rename/prepareSupport") {
        return OneOf::Left(true);
    }
    OneOf::Right(RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    })
}

pub(super) fn prepare_rename(context: &Context, offset: u32) -> Result<PrepareRenameResponse> {
    let snapshot = &context.snapshot;
    let found = rename::prepare(snapshot, offset).map_err(refused)?;
    Ok(PrepareRenameResponse::RangeWithPlaceholder {
        range: context.range(found.name_span(snapshot)),
        placeholder: snapshot.name(found.symbol).into(),
    })
}

pub(super) fn rename(context: &Context, offset: u32, new_name: &str) -> Result<WorkspaceEdit> {
    let edits = rename::rename(&context.snapshot, offset, new_name).map_err(refused)?;
    Ok(context.workspace_edit(edits))
}

pub(super) fn completion_options() -> CompletionOptions {
    CompletionOptions {
        trigger_characters: Some(["<", "=", ",", "%", "\\"].map(String::from).into()),
        ..Default::default()
    }
}

pub(super) fn complete(
    context: &Context,
    offset: u32,
    trigger: Option<&str>,
) -> Option<CompletionResponse> {
    let found = completion::complete(&context.snapshot, offset);
    if trigger.is_some_and(|trigger| !found.is_invited_by(&context.snapshot, trigger)) {
        return None;
    }
    let range = context.range(found.span);
    let items = found
        .items
        .into_iter()
        .enumerate()
        .map(|(rank, item)| CompletionItem {
            label: item.text.clone(),
            kind: Some(match item.kind {
                Kind::Nonterminal => CompletionItemKind::CLASS,
                Kind::Terminal | Kind::Value => CompletionItemKind::VALUE,
                Kind::Keyword => CompletionItemKind::KEYWORD,
                Kind::Setting => CompletionItemKind::PROPERTY,
            }),
            detail: Some(item.detail).filter(|detail| !detail.is_empty()),
            sort_text: Some(format!("{rank:03}")),
            filter_text: Some(item.filter),
            text_edit: Some(TextEdit::new(range, item.text).into()),
            ..Default::default()
        });
    // What is offered depends on the typed part, so the editor must not filter an old list.
    Some(
        CompletionList {
            is_incomplete: true,
            items: items.collect(),
        }
        .into(),
    )
}

/// With a range, only the lines that it meets.
pub(super) fn format(context: &Context, range: Option<Range>) -> Result<Vec<TextEdit>> {
    let edits = match range {
        Some(range) => formatting::format_part(&context.snapshot, context.span(range)),
        None => formatting::format(&context.snapshot),
    };
    Ok(context.text_edits(edits.map_err(refused)?))
}
