//! Publishes diagnostics, for the latest version only.

use std::sync::Arc;

use tower_lsp::lsp_types::*;

use super::Context;
use super::state::State;
use crate::ide::diagnostics::{self as ide, Scope, Severity};

/// An editor gets this many of one code, then one that counts the rest.
const MOST_OF_A_CODE: usize = 200;

pub(super) fn refresh(state: &Arc<State>, uri: Url) {
    let (Some(open), state) = (state.get(&uri), state.clone()) else {
        return;
    };
    tokio::spawn(async move {
        let _turn = open.turn.lock().await;
        if open.document.is_outdated() {
            return;
        }
        let found = state
            .work(&uri, |context| {
                Ok((!context.should_stop()).then(|| all(context)))
            })
            .await;
        if let Ok(Some(found)) = found
            && !open.document.is_outdated()
        {
            state
                .client
                .publish_diagnostics(uri, found, Some(open.document.version))
                .await;
        }
    });
}

fn all(context: &Context) -> Vec<Diagnostic> {
    let found = ide::diagnostics(
        &context.snapshot,
        &context.settings.severities,
        Scope::AtMost(MOST_OF_A_CODE),
    );
    let converter = Converter::new(context);
    found
        .iter()
        .map(|diagnostic| converter.convert(diagnostic))
        .collect()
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
            tags: has("tagSupport"),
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
            message: diagnostic.message.clone(),
            related_information: (self.related && !diagnostic.related.is_empty())
                .then(|| related.collect()),
            tags: (self.tags && diagnostic.code.marks_dead_code())
                .then(|| vec![DiagnosticTag::UNNECESSARY]),
            data: None,
        }
    }
}
