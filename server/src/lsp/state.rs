//! The open documents, and how work on them gets off the protocol's thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use dashmap::DashMap;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, Url};

use super::Context;
use super::abilities::Abilities;
use super::checker_thread::CheckerThread;
use super::refusal::failed;
use super::settings::Settings;
use super::transport::Outbox;
use crate::lock::lock;

use grammar_ide::document::Document;

pub(super) struct State {
    pub(super) client: Client,
    pub(super) outbox: Outbox,
    pub(super) abilities: OnceLock<Arc<Abilities>>,
    pub(super) watched: super::equals::Watched,
    settings: Mutex<Arc<Settings>>,
    documents: DashMap<Url, Open>,
    revisions: AtomicU64,
}

#[derive(Clone)]
pub(super) struct Open {
    pub(super) document: Arc<Document>,
    revision: u64,
    /// Held until the diagnostics of a version are sent, so that versions take turns.
    pub(super) checker: Arc<tokio::sync::Mutex<CheckerThread>>,
}

impl State {
    pub(super) fn new(client: Client, outbox: Outbox) -> Self {
        Self {
            client,
            outbox,
            abilities: OnceLock::new(),
            watched: Default::default(),
            settings: Mutex::default(),
            documents: DashMap::new(),
            revisions: AtomicU64::new(0),
        }
    }

    pub(super) fn abilities(&self) -> Arc<Abilities> {
        self.abilities.get().cloned().unwrap_or_default()
    }

    pub(super) fn settings(&self) -> Arc<Settings> {
        lock(&self.settings).clone()
    }

    pub(super) fn set_settings(&self, settings: Settings) {
        *lock(&self.settings) = Arc::new(settings);
    }

    /// A clone, so that no guard of the map outlives the call.
    pub(super) fn get(&self, uri: &Url) -> Option<Open> {
        self.documents.get(uri).map(|open| open.clone())
    }

    pub(super) fn uris(&self) -> Vec<Url> {
        self.documents
            .iter()
            .map(|open| open.key().clone())
            .collect()
    }

    pub(super) fn put(&self, uri: &Url, document: Document) {
        let revision = self.revisions.fetch_add(1, Ordering::Relaxed);
        let checker = self.get(uri).map_or_else(
            || Arc::new(CheckerThread::start().into()),
            |open| open.checker,
        );
        let open = Open {
            document: Arc::new(document),
            revision,
            checker,
        };
        if let Some(earlier) = self.documents.insert(uri.clone(), open) {
            earlier.document.mark_outdated();
        }
    }

    /// A change to a document that is not open has no text to apply to, and is dropped.
    pub(super) fn change(&self, params: &DidChangeTextDocumentParams) {
        let Some(open) = self.get(&params.text_document.uri) else {
            return;
        };
        let (columns, mut draft) = (self.abilities().columns, open.document.draft());
        for change in &params.content_changes {
            let bytes = change.range.map_or(0..draft.text.len_bytes(), |range| {
                columns.span(&draft.text, range).range()
            });
            draft.replace(bytes, &change.text);
        }
        self.put(
            &params.text_document.uri,
            draft.finish(params.text_document.version),
        );
    }

    pub(super) fn close(&self, uri: &Url) {
        if let Some((_, open)) = self.documents.remove(uri) {
            open.document.mark_outdated();
        }
    }

    /// Runs `work` on a blocking thread, on the version that is current at this call.
    /// Dropping the future, as cancellation does, tells `work` to stop.
    pub(super) fn work<T, F>(
        &self,
        uri: &Url,
        work: F,
    ) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&Context) -> Result<T> + Send + 'static,
    {
        let (uri, open, settings, abilities) = (
            uri.clone(),
            self.get(uri),
            self.settings(),
            self.abilities(),
        );
        async move {
            let Open {
                document, revision, ..
            } = open.ok_or_else(|| failed(format!("{uri} is not open")))?;
            let guard = CancelOnDrop(Arc::default());
            let cancelled = guard.0.clone();
            let task = tokio::task::spawn_blocking(move || {
                let snapshot = document.snapshot();
                work(&Context {
                    uri,
                    document,
                    revision,
                    snapshot,
                    settings,
                    abilities,
                    cancelled,
                })
            });
            let failure = |_panic| Error {
                message: "the request failed on a bug in cfg-lsp; its log has details".into(),
                ..Error::internal_error()
            };
            task.await.map_err(failure)?
        }
    }

    /// Like [`Self::work`], for the protocol's own requests: without a grammar there is no answer, and no error.
    pub(super) async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Context) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        if self.get(uri).is_none() {
            return Ok(None);
        }
        self.work(uri, |context| {
            if context.snapshot.model.is_grammar {
                work(context)
            } else {
                Ok(None)
            }
        })
        .await
    }
}

struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
