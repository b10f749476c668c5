//! Publishes diagnostics, for the latest version only: at once, and again if a slow search adds to them.

use std::sync::Arc;

use ropey::Rope;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::*;

use super::Context;
use super::abilities::Abilities;
use super::positions::Columns;
use super::state::State;
use super::transport::Encoded;
use grammar_ide::diagnostics::{self as ide, Checker, Pending, Severity};
use grammar_ide::document::Document;
use grammar_ide::refusal::Refusal;

/// An editor gets this many of one code, then one that counts the rest.
const MOST_OF_A_CODE: usize = 200;

pub(super) fn refresh(state: &Arc<State>, uri: Url) {
    let (Some(open), state) = (state.get(&uri), state.clone()) else {
        return;
    };
    tokio::spawn(async move {
        let turn = open.checker.lock().await;
        if open.document.is_outdated() {
            return;
        }
        let (own_state, own_uri, document) = (state.clone(), uri.clone(), open.document.clone());
        let quick = turn.run(move |checker| all(&own_state, &own_uri, &document, checker));
        let Some((found, pending)) = quick.await else {
            return;
        };
        if open.document.is_outdated() {
            return;
        }
        state.outbox.send(found);
        drop(turn);
        if pending.is_empty() {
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

fn all(state: &State, uri: &Url, document: &Document, checker: &mut Checker) -> (Encoded, Pending) {
    super::equals::supply(state, uri, document);
    let (found, pending) = checker.check(document, &state.settings().severities, MOST_OF_A_CODE);
    // Only a file that is not read at all has these codes, and its snapshot exists by now.
    let is_unread = found.iter().any(|it| !it.code.needs_grammar());
    let refusal = is_unread.then(|| document.snapshot().read_at_all().err());
    let converter = Converter::of(uri, &document.text, &state.abilities(), refusal.flatten());
    let found = found.iter().map(|it| converter.convert(it)).collect();
    let params = PublishDiagnosticsParams::new(uri.clone(), found, Some(document.version));
    (Encoded::new::<PublishDiagnostics>(&params), pending)
}

/// Leaves out what the client did not ask for.
pub(super) struct Converter<'a> {
    uri: &'a Url,
    text: &'a Rope,
    columns: Columns,
    /// Why the file is not read, in an editor's words.
    refusal: Option<String>,
    related: bool,
    tags: bool,
}

impl<'a> Converter<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        let (snapshot, abilities) = (&context.snapshot, &context.abilities);
        Self::of(
            &context.uri,
            &snapshot.text,
            abilities,
            snapshot.read_at_all().err(),
        )
    }

    fn of(uri: &'a Url, text: &'a Rope, abilities: &Abilities, refusal: Option<Refusal>) -> Self {
        let has = |name| abilities.has(&format!("/textDocument/publishDiagnostics/{name}"));
        Self {
            uri,
            text,
            columns: abilities.columns,
            refusal: refusal.as_ref().map(super::refusal::words),
            related: has("relatedInformation"),
            tags: abilities.lists(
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
                    location: Location::new(self.uri.clone(), self.columns.range(self.text, *span)),
                    message: message.clone(),
                });
        Diagnostic {
            range: self.columns.range(self.text, diagnostic.span),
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
                false => self.refusal.as_ref().unwrap_or(&diagnostic.message).clone(),
            },
            related_information: (self.related && !diagnostic.related.is_empty())
                .then(|| related.collect()),
            tags: (self.tags && diagnostic.is_dead_code).then(|| vec![DiagnosticTag::UNNECESSARY]),
            data: None,
        }
    }
}
