//! What a request works with: one snapshot, and the means to speak of it in the protocol's terms.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use grammar_syntax::Span;

use tower_lsp::lsp_types::*;

use super::abilities::Abilities;
use super::settings::Settings;
use grammar_ide::assists::Guess;
use grammar_ide::document::Document;
use grammar_ide::document::Snapshot;
use grammar_ide::edit::{self, Edit};

/// Editors take about a millisecond an edit, whatever its size.
const MOST_EDITS: usize = 300;

pub(super) struct Context {
    pub(super) uri: Url,
    pub(super) document: Arc<Document>,
    /// Unlike a version, it is never used again when a file is closed and opened.
    pub(super) revision: u64,
    pub(super) snapshot: Arc<Snapshot>,
    pub(super) settings: Arc<Settings>,
    pub(super) abilities: Arc<Abilities>,
    pub(super) cancelled: Arc<AtomicBool>,
}

impl Context {
    pub(super) fn range(&self, span: Span) -> Range {
        self.abilities.columns.range(&self.snapshot.text, span)
    }

    pub(super) fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        self.abilities.columns.offset(&self.snapshot.text, position)
    }

    pub(super) fn span(&self, range: Range) -> Span {
        self.abilities.columns.span(&self.snapshot.text, range)
    }

    pub(super) fn text_edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        edit::coalesce(&self.snapshot.text, edits, MOST_EDITS)
            .into_iter()
            .map(|edit| TextEdit::new(self.range(edit.span), edit.text))
            .collect()
    }

    /// With the version where the client takes one, so that it never edits a newer text.
    pub(super) fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = self.text_edits(edits);
        if !self
            .abilities
            .has("/workspace/workspaceEdit/documentChanges")
        {
            return WorkspaceEdit::new([(self.uri.clone(), edits)].into());
        }
        self.versioned(edits.into_iter().map(OneOf::Left).collect())
    }

    /// Asks the client to show each guess under its title, and to make only those that the user accepts.
    pub(super) fn edit_to_confirm(&self, guesses: Vec<Guess>) -> WorkspaceEdit {
        let mut annotations = HashMap::new();
        let edits = guesses.into_iter().map(|Guess { title, edit }| {
            let annotation = ChangeAnnotation {
                label: title.replace('\n', "; "),
                needs_confirmation: Some(true),
                description: None,
            };
            annotations.insert(title.clone(), annotation);
            OneOf::Right(AnnotatedTextEdit {
                text_edit: TextEdit::new(self.range(edit.span), edit.text),
                annotation_id: title,
            })
        });
        let edit = self.versioned(edits.collect());
        WorkspaceEdit {
            change_annotations: Some(annotations),
            ..edit
        }
    }

    pub(super) fn can_confirm_edits(&self) -> bool {
        ["documentChanges", "changeAnnotationSupport"]
            .iter()
            .all(|it| {
                self.abilities
                    .has(&format!("/workspace/workspaceEdit/{it}"))
            })
    }

    fn versioned(&self, edits: Vec<OneOf<TextEdit, AnnotatedTextEdit>>) -> WorkspaceEdit {
        let text_document =
            OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.document.version);
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![TextDocumentEdit {
                text_document,
                edits,
            }])),
            ..Default::default()
        }
    }

    /// The request was cancelled or the text has changed: long work should stop.
    pub(super) fn should_stop(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.document.is_outdated()
    }
}
