//! Code actions. Their edits come on resolving where the client can, and at once where it cannot.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::Context;
use super::abilities::Abilities;
use super::diagnostics::Converter;
use super::projects::ALLOW_IN_PROJECT;
use super::refusal::{failed, words};
use super::rewrites::SHOW_STEPS;
use super::show;
use super::state::State;
use grammar_ide::assists::{Action, Effect, Kind};
use grammar_ide::diagnostics::Diagnostic;
use grammar_ide::menu::{self, Offer};
use grammar_ide::refusal::Refusal;

/// For clients that cannot resolve an action, but can be asked to apply an edit.
pub(super) const APPLY: &str = "cfg-lsp.applyAction";

/// Offers what the first menu leaves out.
pub(super) const MORE: &str = "cfg-lsp.moreActions";

const LITERALS: &str = "/textDocument/codeAction/codeActionLiteralSupport";

/// In a larger file a client that cannot resolve gets [`APPLY`], since every rewrite at once would be slow.
const LARGEST_EAGER_BYTES: usize = 20_000;

/// Finds an action again. It holds for one revision of the text.
#[derive(Serialize, Deserialize)]
struct Ticket {
    #[serde(flatten)]
    place: Place,
    index: usize,
    title: String,
}

/// Where, and in which revision of the text, a menu was opened.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Place {
    pub(super) uri: Url,
    pub(super) revision: u64,
    range: Range,
}

/// An offer, with its index among all those at its place.
type Entry = (usize, Offer);

pub(super) fn options(abilities: &Abilities) -> CodeActionProviderCapability {
    if !abilities.has(LITERALS) {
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

/// The first menu; or all actions, if the client names kinds or the menu `is_unfolded`.
pub(super) fn list(
    context: &Context,
    params: CodeActionParams,
    is_unfolded: bool,
) -> CodeActionResponse {
    let place = Place {
        uri: context.uri.clone(),
        revision: context.revision,
        range: params.range,
    };
    let kinds = params.context.only.as_deref().unwrap_or_default();
    let (entries, diagnostics) = entries(context, &place, kinds);
    let (first, rest) = match kinds.is_empty() && !is_unfolded {
        true => fold(entries),
        false => (entries, Vec::new()),
    };
    let more = (!rest.is_empty()).then(|| {
        let title = "More rewrites and actions…".to_owned();
        CodeAction {
            command: Some(Command::new(
                title.clone(),
                MORE.into(),
                Some(vec![json!(place)]),
            )),
            title,
            kind: Some(CodeActionKind::REFACTOR_REWRITE),
            ..Default::default()
        }
    });
    if !context.abilities.has(LITERALS) {
        let commands = first.iter().filter_map(|entry| command(&place, entry));
        let more = more.and_then(|it| it.command);
        return commands.chain(more).map(Into::into).collect();
    }
    let is_unasked = params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let can_prefer = (context.abilities).has("/textDocument/codeAction/isPreferredSupport");
    let (converter, mut listed) = (Converter::new(context), Vec::new());
    let mut has_preferred = vec![false; diagnostics.len()];
    for entry @ (_, Offer { action, fixes, .. }) in &first {
        if context.cancelled.load(std::sync::atomic::Ordering::Relaxed) {
            break;
        }
        let Some(mut item) = literal(context, &place, entry, is_unasked) else {
            continue;
        };
        if let Some(&first) = fixes.first() {
            let is_best =
                action.kind == Kind::Fix && !std::mem::replace(&mut has_preferred[first], true);
            item.is_preferred = (is_best && can_prefer).then_some(true);
            let fixed = fixes.iter().map(|&it| converter.convert(&diagnostics[it]));
            item.diagnostics = Some(fixed.collect());
        }
        listed.push(item);
    }
    listed.into_iter().chain(more).map(Into::into).collect()
}

/// What the first menu at `place` leaves out.
pub(super) fn folded(context: &Context, place: &Place) -> Result<Vec<Command>> {
    if place.revision != context.revision {
        return Err(stale());
    }
    let (_, mut rest) = fold(entries(context, place, &[]).0);
    rest.sort_by_key(|(_, offer)| offer.action.kind == Kind::LastResort);
    Ok(rest.iter().filter_map(|it| command(place, it)).collect())
}

/// The offers of these kinds, or of all if there are none, and the diagnostics that they fix.
fn entries(
    context: &Context,
    place: &Place,
    kinds: &[CodeActionKind],
) -> (Vec<Entry>, Vec<Diagnostic>) {
    let (offers, diagnostics) = offers(context, place);
    let is_wanted = |action: &Action| {
        let kind = format!("{}.", kind_of(action.kind).as_str());
        let covers = |only: &CodeActionKind| {
            only.as_str().is_empty() || kind.starts_with(&format!("{}.", only.as_str()))
        };
        let needs_folder = matches!(action.effect, Effect::AllowInProject(_));
        (kinds.is_empty() || kinds.iter().any(covers))
            && (!needs_folder || context.uri.scheme() == "file")
    };
    let mut entries: Vec<Entry> = Vec::new();
    for (index, offer) in offers.into_iter().enumerate() {
        // A refactoring can also be the fix of a diagnostic here; it is listed once.
        let is_its_fix = |(_, fix): &Entry| {
            fix.action.kind == Kind::Fix && fix.action.title == offer.action.title
        };
        if is_wanted(&offer.action)
            && (offer.action.kind == Kind::Fix || !entries.iter().any(is_its_fix))
        {
            entries.push((index, offer));
        }
    }
    (entries, diagnostics)
}

fn offers(context: &Context, place: &Place) -> (Vec<Offer>, Vec<Diagnostic>) {
    let severities = &context.settings.severities;
    menu::actions(&context.snapshot, severities, context.span(place.range))
}

/// The rest is without what is known to be refused, since nothing can be greyed out there.
fn fold(entries: Vec<Entry>) -> (Vec<Entry>, Vec<Entry>) {
    let (first, mut rest) = menu::fold(entries, |(_, offer)| offer.rank);
    rest.retain(|(_, offer)| !matches!(offer.action.effect, Effect::Refused(_)));
    (first, rest)
}

/// None if the client should not be shown it.
fn literal(
    context: &Context,
    place: &Place,
    entry: &Entry,
    is_unasked: bool,
) -> Option<CodeAction> {
    let (abilities, action) = (&context.abilities, &entry.1.action);
    let resolves = abilities.lists("/textDocument/codeAction/resolveSupport/properties", "edit");
    let is_large = context.snapshot.text.len_bytes() > LARGEST_EAGER_BYTES;
    let mut item = CodeAction {
        title: action.title.clone(),
        kind: Some(kind_of(action.kind)),
        ..Default::default()
    };
    match &action.effect {
        Effect::ShowSteps { .. } | Effect::AllowInProject(_) => {
            item.command = command(place, entry)
        }
        Effect::Deferred(_) if resolves => item.data = Some(ticket(place, entry)),
        Effect::Deferred(_) if is_large && abilities.has("/workspace/applyEdit") => {
            item.command = command(place, entry)
        }
        // Working out every rewrite on each move of the cursor would stall the editor.
        Effect::Deferred(_) if is_large && is_unasked => return None,
        _ => match edit_of(context, action) {
            Ok(edit) => item.edit = Some(edit?),
            // Some clients show a disabled action as a live one.
            Err(_) if !abilities.has("/textDocument/codeAction/disabledSupport") => return None,
            Err(reason) => {
                item.disabled = Some(CodeActionDisabled {
                    reason: words(&reason),
                })
            }
        },
    }
    Some(item)
}

/// None if the action would change nothing.
fn edit_of(
    context: &Context,
    action: &Action,
) -> std::result::Result<Option<WorkspaceEdit>, Refusal> {
    if context.can_confirm_edits()
        && let Some(guesses) = action.guesses(&context.snapshot)
    {
        return Ok((!guesses.is_empty()).then(|| context.edit_to_confirm(guesses)));
    }
    let edits = action.resolve(&context.snapshot)?;
    Ok((!edits.is_empty()).then(|| context.workspace_edit(edits)))
}

/// The command that does the action, unless that is known to be refused.
fn command(place: &Place, entry: &Entry) -> Option<Command> {
    let action = &entry.1.action;
    let (name, argument) = match &action.effect {
        Effect::ShowSteps { form, method } => {
            let method = method.map(|it| it.name());
            (
                SHOW_STEPS,
                json!({ "form": form.name(), "method": method, "uri": place.uri }),
            )
        }
        Effect::AllowInProject(codes) => (
            ALLOW_IN_PROJECT,
            json!({ "uri": place.uri, "codes": codes }),
        ),
        Effect::Edits(_) | Effect::Deferred(_) => (APPLY, ticket(place, entry)),
        Effect::Refused(_) => return None,
    };
    Some(Command::new(
        action.title.clone(),
        name.into(),
        Some(vec![argument]),
    ))
}

fn ticket(place: &Place, (index, offer): &Entry) -> Value {
    json!(Ticket {
        place: place.clone(),
        index: *index,
        title: offer.action.title.clone()
    })
}

pub(super) async fn resolve(state: &Arc<State>, mut action: CodeAction) -> Result<CodeAction> {
    if let Some(ticket) = action.data.clone() {
        action.edit = show::if_refused(state, redeem(state, ticket).await.map(Some))?;
    }
    Ok(action)
}

pub(super) async fn apply(state: &Arc<State>, ticket: Value) -> Result<Option<Value>> {
    let edit = redeem(state, ticket).await?;
    let client = state.client.clone();
    // Spawned, because tower-lsp panics on the reply to a cancelled handler.
    tokio::spawn(async move {
        if let Err(error) = client.apply_edit(edit).await {
            let message = format!("The editor did not take the edit: {}", error.message);
            client.show_message(MessageType::WARNING, message).await;
        }
    });
    Ok(None)
}

async fn redeem(state: &Arc<State>, ticket: Value) -> Result<WorkspaceEdit> {
    let ticket: Ticket =
        serde_json::from_value(ticket).map_err(|error| Error::invalid_params(error.to_string()))?;
    let uri = ticket.place.uri.clone();
    let document = state.get(&uri).ok_or_else(stale)?.document;
    let edit = state
        .work(&uri, move |context| edit_for(context, &ticket))
        .await?;
    if document.is_outdated() {
        Err(stale())
    } else {
        Ok(edit)
    }
}

fn edit_for(context: &Context, ticket: &Ticket) -> Result<WorkspaceEdit> {
    if ticket.place.revision != context.revision {
        return Err(stale());
    }
    let (offers, _) = offers(context, &ticket.place);
    let has_title = |offer: &&Offer| offer.action.title == ticket.title;
    // A search that has ended since may have put its fixes before this one.
    let only_one = || {
        let mut alike = offers.iter().filter(has_title);
        alike.next().filter(|_| alike.next().is_none())
    };
    let offer = offers.get(ticket.index).filter(has_title).or_else(only_one);
    edit_of(context, &offer.ok_or_else(stale)?.action)
        .map_err(|reason| failed(format!("Nothing was changed: {}", words(&reason))))?
        .ok_or_else(|| failed("Nothing was changed: the file is already in that form"))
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
