//! Publishes diagnostics, for the latest version only: at once, and again if a slow search adds to them.

use std::sync::Arc;

use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::*;

use super::Context;
use super::state::State;
use super::transport::Encoded;
use grammar_ide::diagnostics::{self as ide, Pending, Scope, Severity};

/// An editor gets this many of one code, then one that counts the rest.
const MOST_OF_A_CODE: usize = 200;

pub(super) fn refresh(state: &Arc<State>, uri: Url) {
    let (Some(open), state) = (state.get(&uri), state.clone()) else {
        return;
    };
    tokio::spawn(async move {
        let turn = open.turn.lock().await;
        if open.document.is_outdated() {
            return;
        }
        let shared = state.clone();
        let quick = move |context: &Context| {
            super::equals::supply(&shared, context);
            // Taken first, so that what another version's search finds meanwhile is not missed.
            let pending = Pending::of(&context.snapshot, &context.settings.severities);
            Ok((!context.should_stop()).then(|| (all(context), pending)))
        };
        let Ok(Some((found, pending))) = state.work(&uri, quick).await else {
            return;
        };
        if open.document.is_outdated() {
            return;
        }
        state.outbox.send(found);
        drop(turn);
        if pending.is_empty() || open.document.is_outdated() {
            return;
        }
        let slow =
            move |context: &Context| Ok(pending.run(&context.snapshot, || context.should_stop()));
        if state.work(&uri, slow).await == Ok(true) && !open.document.is_outdated() {
            refresh(&state, uri);
        }
    });
}

pub(super) fn clear(state: &State, uri: Url) {
    let none = PublishDiagnosticsParams::new(uri, Vec::new(), None);
    state.outbox.send(Encoded::new::<PublishDiagnostics>(&none));
}

fn all(context: &Context) -> Encoded {
    let found = ide::diagnostics(
        &context.snapshot,
        &context.settings.severities,
        Scope::AtMost(MOST_OF_A_CODE),
    );
    let converter = Converter::new(context);
    let found = found
        .iter()
        .map(|diagnostic| converter.convert(diagnostic))
        .collect();
    let version = Some(context.document.version);
    Encoded::new::<PublishDiagnostics>(&PublishDiagnosticsParams::new(
        context.uri.clone(),
        found,
        version,
    ))
}

/// Leaves out what the client did not ask for.
pub(super) struct Converter<'a> {
    context: &'a Context,
    related: bool,
    tags: bool,
}

impl<'a> Converter<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        let has = |name| {
            context
                .abilities
                .has(&format!("/textDocument/publishDiagnostics/{name}"))
        };
        Self {
            context,
            related: has("relatedInformation"),
            tags: context.abilities.lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                serde_json::json!(DiagnosticTag::UNNECESSARY),
            ),
        }
    }

    pub(super) fn convert(&self, diagnostic: &ide::Diagnostic) -> Diagnostic {
        let related =
            diagnostic
                .related
                .iter()
                .map(|(span, message)| DiagnosticRelatedInformation {
                    location: self.context.location(*span),
                    message: message.clone(),
                });
        Diagnostic {
            range: self.context.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint | Severity::Off => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.name().into())),
            code_description: None,
            source: Some("cfg-lsp".into()),
            message: match diagnostic.counts_the_rest {
                true => format!("{}; `cfg-lsp check` lists them all", diagnostic.message),
                false => match self.context.snapshot.read_at_all() {
                    Err(refusal) => super::refusal::words(&refusal),
                    Ok(()) => diagnostic.message.clone(),
                },
            },
            related_information: (self.related && !diagnostic.related.is_empty())
                .then(|| related.collect()),
            tags: (self.tags && diagnostic.is_dead_code).then(|| vec![DiagnosticTag::UNNECESSARY]),
            data: None,
        }
    }
}
