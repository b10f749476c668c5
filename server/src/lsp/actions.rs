//! Code actions. Their edits come on resolving where the client can, and at once where it cannot.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::Context;
use super::abilities::Abilities;
use super::diagnostics::Converter;
use super::refusal::{failed, words};
use super::rewrites::SHOW_STEPS;
use super::state::State;
use grammar_ide::assists::{Effect, Kind};
use grammar_ide::edit::Edit;
use grammar_ide::menu::{Offer, actions};

/// For clients that cannot resolve an action, but can be asked to apply an edit.
pub(super) const APPLY: &str = "cfg-lsp.applyAction";

/// In a larger file such a client gets [`APPLY`], since every rewrite at once would be slow.
const LARGEST_EAGER_BYTES: usize = 20_000;

/// Finds an action again. It holds for one revision of the text.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Url,
    revision: u64,
    range: Range,
    index: usize,
    title: String,
}

pub(super) fn options(abilities: &Abilities) -> CodeActionProviderCapability {
    if !abilities.has("/textDocument/codeAction/codeActionLiteralSupport") {
        return true.into();
    }
    let kinds = [Kind::Fix, Kind::Inline, Kind::Extract, Kind::Rewrite].map(kind_of);
    CodeActionOptions {
        code_action_kinds: Some(kinds.into()),
        resolve_provider: Some(true),
        ..Default::default()
    }
    .into()
}

pub(super) fn list(context: &Context, params: CodeActionParams) -> CodeActionResponse {
    let (offers, diagnostics) = actions(
        &context.snapshot,
        &context.settings.severities,
        context.span(params.range),
    );
    let (abilities, converter) = (&context.abilities, Converter::new(context));
    let resolves = abilities.lists("/textDocument/codeAction/resolveSupport/properties", "edit");
    let is_large = context.snapshot.text.len_bytes() > LARGEST_EAGER_BYTES;
    let applies = is_large && abilities.has("/workspace/applyEdit");
    let is_unasked = params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let is_wanted = |kind: &CodeActionKind| {
        let covers = |only: &CodeActionKind| {
            only.as_str().is_empty()
                || format!("{}.", kind.as_str()).starts_with(&format!("{}.", only.as_str()))
        };
        params
            .context
            .only
            .as_ref()
            .is_none_or(|only| only.is_empty() || only.iter().any(covers))
    };
    let mut listed = Vec::new();
    let mut fix_titles = Vec::new();
    let mut has_preferred = vec![false; diagnostics.len()];
    for (index, Offer { action, fixes }) in offers.into_iter().enumerate() {
        let kind = kind_of(action.kind);
        if !is_wanted(&kind) || context.cancelled.load(std::sync::atomic::Ordering::Relaxed) {
            continue;
        }
        // A refactoring can also be the fix of a diagnostic here; it is listed once.
        if action.kind == Kind::Fix {
            fix_titles.push(action.title.clone());
        } else if fix_titles.contains(&action.title) {
            continue;
        }
        let title = action.title.clone();
        let ticket = || {
            json!(Ticket {
                uri: context.uri.clone(),
                revision: context.revision,
                range: params.range,
                index,
                title: title.clone()
            })
        };
        let command = |name: &str, argument| {
            Some(Command::new(
                title.clone(),
                name.into(),
                Some(vec![argument]),
            ))
        };
        let mut item = CodeAction {
            title: title.clone(),
            kind: Some(kind),
            ..Default::default()
        };
        match &action.effect {
            Effect::ShowSteps { form, method } => {
                let method = method.map(|it| it.name());
                let argument = json!({ "form": form.name(), "method": method, "uri": context.uri });
                item.command = command(SHOW_STEPS, argument);
            }
            Effect::Deferred(_) if resolves => item.data = Some(ticket()),
            Effect::Deferred(_) if applies => item.command = command(APPLY, ticket()),
            // Working out every rewrite on each move of the cursor would stall the editor.
            Effect::Deferred(_) if is_large && is_unasked => continue,
            _ => match action.resolve(&context.snapshot) {
                Ok(edits) if edits.is_empty() => continue,
                Ok(edits) => item.edit = Some(context.workspace_edit(edits)),
                // Some clients show a disabled action as a live one.
                Err(_) if !abilities.has("/textDocument/codeAction/disabledSupport") => continue,
                Err(reason) => {
                    item.disabled = Some(CodeActionDisabled {
                        reason: words(&reason),
                    })
                }
            },
        }
        if let Some(&first) = fixes.first() {
            let is_best =
                action.kind == Kind::Fix && !std::mem::replace(&mut has_preferred[first], true);
            item.is_preferred = (is_best
                && abilities.has("/textDocument/codeAction/isPreferredSupport"))
            .then_some(true);
            item.diagnostics = Some(
                fixes
                    .iter()
                    .map(|&fixed| converter.convert(&diagnostics[fixed]))
                    .collect(),
            );
        }
        listed.push(item.into());
    }
    listed
}

pub(super) async fn resolve(state: &Arc<State>, mut action: CodeAction) -> Result<CodeAction> {
    if let Some(ticket) = action.data.clone() {
        action.edit = Some(redeem(state, ticket).await?);
    }
    Ok(action)
}

pub(super) async fn apply(state: &Arc<State>, ticket: Value) -> Result<Option<Value>> {
    let edit = redeem(state, ticket).await?;
    let client = state.client.clone();
    // Spawned, because tower-lsp panics on the reply to a cancelled handler.
    tokio::spawn(async move { client.apply_edit(edit).await });
    Ok(None)
}

async fn redeem(state: &Arc<State>, ticket: Value) -> Result<WorkspaceEdit> {
    let ticket: Ticket =
        serde_json::from_value(ticket).map_err(|error| Error::invalid_params(error.to_string()))?;
    let uri = ticket.uri.clone();
    let document = state.get(&uri).ok_or_else(stale)?.document;
    let edit = state
        .work(&uri, move |context| {
            Ok(context.workspace_edit(edits_of(context, &ticket)?))
        })
        .await?;
    if document.is_outdated() {
        Err(stale())
    } else {
        Ok(edit)
    }
}

fn edits_of(context: &Context, ticket: &Ticket) -> Result<Vec<Edit>> {
    if ticket.revision != context.revision {
        return Err(stale());
    }
    let (offers, _) = actions(
        &context.snapshot,
        &context.settings.severities,
        context.span(ticket.range),
    );
    let offer = offers
        .get(ticket.index)
        .filter(|offer| offer.action.title == ticket.title)
        .ok_or_else(stale)?;
    match offer.action.resolve(&context.snapshot) {
        Ok(edits) if edits.is_empty() => Err(failed(
            "Nothing was changed: the file is already in that form",
        )),
        result => {
            result.map_err(|reason| failed(format!("Nothing was changed: {}", words(&reason))))
        }
    }
}

fn stale() -> Error {
    Error {
        message: "the text has changed since this action was offered".into(),
        ..Error::new(tower_lsp::jsonrpc::ErrorCode::ContentModified)
    }
}

fn kind_of(kind: Kind) -> CodeActionKind {
    match kind {
        Kind::Fix | Kind::LastResort => CodeActionKind::QUICKFIX,
        Kind::Inline => CodeActionKind::REFACTOR_INLINE,
        Kind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        Kind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}
