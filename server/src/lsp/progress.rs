//! Work-done progress for long searches, and their cancellation from the client's progress display.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use dashmap::DashMap;
use grammar_analysis::{Budget, Progress};
use tokio::sync::oneshot;
use tokio::time::timeout;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::{Backend, Context};
use grammar_ide::questions::until;

/// What a search and its reporter tell each other.
#[derive(Default)]
struct Watch {
    /// 0 before the search reaches words.
    length: AtomicUsize,
    cancelled: AtomicBool,
}

static RUNNING: LazyLock<DashMap<ProgressToken, Arc<Watch>>> = LazyLock::new(DashMap::new);
static TOKENS: AtomicU64 = AtomicU64::new(0);

const INTERVAL: Duration = Duration::from_millis(250);

impl Backend {
    /// Runs `work` until it ends, the text changes or the client cancels. Progress goes to
    /// the client's `token`; without one, a token is made once the work proves slow.
    pub(super) async fn search<T: Send + 'static>(
        &self,
        uri: &Url,
        (title, token): (&'static str, Option<ProgressToken>),
        steps: u64,
        work: impl FnOnce(&Context, &mut Budget<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let watch = Arc::new(Watch::default());
        let (running, ended) = oneshot::channel();
        let has_token = token.is_some();
        let reporter =
            (has_token || self.state.abilities().has("/window/workDoneProgress")).then(|| {
                tokio::spawn(report(
                    self.state.client.clone(),
                    title,
                    token,
                    watch.clone(),
                    ended,
                ))
            });
        let work = move |context: &Context| {
            let stops = until(|| context.should_stop() || watch.cancelled.load(Relaxed));
            let watcher = |progress: Progress| {
                watch.length.store(progress.length.unwrap_or(0), Relaxed);
                stops(progress)
            };
            work(context, &mut Budget::steps(steps).watched(&watcher))
        };
        let result = self.state.work(uri, work).await;
        drop(running);
        // The client's own token is valid only until the response.
        if let Some(reporter) = reporter.filter(|_| has_token) {
            let _ = reporter.await;
        }
        result
    }

    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let Some(watch) = RUNNING.get(&params.token) {
            watch.cancelled.store(true, Relaxed);
        }
    }
}

/// A task of its own, so that it sends the end even when the request is cancelled.
async fn report(
    client: Client,
    title: &str,
    token: Option<ProgressToken>,
    watch: Arc<Watch>,
    mut ended: oneshot::Receiver<()>,
) {
    let token = match token {
        Some(token) => token,
        None if timeout(INTERVAL, &mut ended).await.is_ok() => return,
        None => {
            let token = ProgressToken::String(format!("cfg-lsp/{}", TOKENS.fetch_add(1, Relaxed)));
            let params = WorkDoneProgressCreateParams {
                token: token.clone(),
            };
            if client
                .send_request::<request::WorkDoneProgressCreate>(params)
                .await
                .is_err()
            {
                return;
            }
            token
        }
    };
    let send = |progress| {
        let value = ProgressParamsValue::WorkDone(progress);
        client.send_notification::<notification::Progress>(ProgressParams {
            token: token.clone(),
            value,
        })
    };
    RUNNING.insert(token.clone(), watch.clone());
    let begin = WorkDoneProgressBegin {
        title: title.into(),
        cancellable: Some(true),
        ..Default::default()
    };
    send(WorkDoneProgress::Begin(begin)).await;
    let mut reported = 0;
    while timeout(INTERVAL, &mut ended).await.is_err() {
        let length = watch.length.load(Relaxed);
        if std::mem::replace(&mut reported, length) != length {
            let message = Some(format!("words of length {length}"));
            send(WorkDoneProgress::Report(WorkDoneProgressReport {
                message,
                ..Default::default()
            }))
            .await;
        }
    }
    RUNNING.remove(&token);
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
