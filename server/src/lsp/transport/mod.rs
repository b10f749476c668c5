//! Runs a tower-lsp service over standard input and output.
//!
//! This takes the place of `tower_lsp::Server`, which stops at the first malformed message, dies
//! of a handler's panic, stays alive after `exit`, and runs only four handlers at a time.
//!
//! Handlers start in the order of their messages, on one thread, and interleave at their awaits.
//! Reading and writing have a thread each, so neither waits for a handler or for the other.

mod frames;
mod lenient;
mod message;
mod parent;
#[cfg(test)]
mod tests;

use std::io::{self, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::thread;
use std::time::Duration;

use futures::future::{BoxFuture, Fuse};
use futures::stream::FuturesUnordered;
use futures::{FutureExt, Sink, SinkExt, Stream, StreamExt};
use tokio::sync::{mpsc, oneshot};
use tokio::time::{sleep, timeout};
use tower::Service;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use self::frames::Frames;
pub use self::message::Encoded;
use self::message::{Incoming, Outgoing};
use crate::files;

/// How long unfinished handlers, and then unwritten replies, may delay the end.
const GRACE: Duration = Duration::from_millis(500);

/// Serves until `exit`, the end of input or the client's death; succeeds only after `shutdown`.
///
/// Starts its own tokio runtime, so handlers may `spawn` and `spawn_blocking`.
pub fn serve<S: LanguageServer>(
    build: impl FnOnce(Outbox) -> (LspService<S>, ClientSocket),
) -> ExitCode {
    serve_on(io::stdin(), io::stdout(), build).unwrap_or_else(|error| {
        files::remark(format_args!("cfg-lsp: cannot start the server: {error}"));
        ExitCode::from(2)
    })
}

/// A way to the client for notifications that are already JSON. tower-lsp would first build
/// a tree of values on the protocol's thread, which for 500 diagnostics takes milliseconds.
pub struct Outbox(mpsc::WeakUnboundedSender<Outgoing>);

impl Outbox {
    pub fn send(&self, notification: Encoded) {
        if let Some(sender) = self.0.upgrade() {
            let _ = sender.send(Outgoing::Encoded(notification));
        }
    }
}

fn serve_on<S: LanguageServer>(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    build: impl FnOnce(Outbox) -> (LspService<S>, ClientSocket),
) -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build()?;

    let (inbox_sender, inbox) = mpsc::unbounded_channel();
    let (outbox, outbox_receiver) = mpsc::unbounded_channel();
    let (service, socket) = build(Outbox(outbox.downgrade()));
    let (to_client, from_client) = socket.split();
    let (written_sender, written) = oneshot::channel();
    thread::Builder::new().spawn(move || read_messages(input, &inbox_sender, from_client))?;
    thread::Builder::new().spawn(move || {
        let _ = written_sender.send(write_messages(output, outbox_receiver));
    })?;
    let was_shut_down = runtime.block_on(async {
        let was_shut_down = dispatch(service, inbox, to_client, outbox).await;
        let _ = timeout(GRACE, written).await;
        was_shut_down
    });
    // Dropping the runtime would wait for every search that is still running.
    runtime.shutdown_background();
    Ok(ExitCode::from(u8::from(!was_shut_down)))
}

/// Gives whether the client asked for `shutdown`.
async fn dispatch<S: LanguageServer>(
    mut service: LspService<S>,
    mut inbox: mpsc::UnboundedReceiver<Result<Request, Response>>,
    mut to_client: impl Stream<Item = Request> + Unpin,
    outbox: mpsc::UnboundedSender<Outgoing>,
) -> bool {
    // If the writer has stopped, `outbox.closed()` ends the loop.
    let send = |message| drop(outbox.send(message));
    let mut running = FuturesUnordered::<BoxFuture<Option<Response>>>::new();
    let mut client_death = Fuse::<BoxFuture<()>>::terminated();
    let mut deadline = Fuse::<BoxFuture<()>>::terminated();
    // Messages that follow `initialize` wait for its reply; tower-lsp would drop them.
    let mut initializing: Option<Id> = None;
    let (mut ending, mut was_shut_down) = (false, false);

    while !(ending && running.is_empty()) {
        tokio::select! {
            // What a handler sent goes out before its reply.
            biased;
            Some(request) = to_client.next() => send(Outgoing::Request(request)),
            Some(reply) = running.next() => if let Some(reply) = reply {
                initializing.take_if(|id| id == reply.id());
                send(Outgoing::Response(reply));
            },
            message = inbox.recv(), if !ending && initializing.is_none() => match message {
                Some(Err(complaint)) => send(Outgoing::Response(complaint)),
                Some(Ok(request)) if request.method() != "exit" => {
                    if request.method() == "initialize" {
                        initializing = request.id().cloned();
                        client_death = parent::death(request.params()).boxed().fuse();
                    }
                    was_shut_down |= request.method() == "shutdown";
                    running.push(answer(&mut service, request));
                }
                _ => {
                    ending = true;
                    deadline = sleep(GRACE).boxed().fuse();
                }
            },
            () = &mut deadline => break,
            () = &mut client_death => break,
            () = outbox.closed() => break,
        }
    }
    was_shut_down
}

/// Every request gets exactly one reply, even if its handler panics.
fn answer<S: LanguageServer>(
    service: &mut LspService<S>,
    request: Request,
) -> BoxFuture<'static, Option<Response>> {
    let (id, method) = (request.id().cloned(), request.method().to_owned());
    let handler = catch_unwind(AssertUnwindSafe(|| service.call(request)));
    Box::pin(async move {
        let outcome = match handler {
            Ok(handler) => AssertUnwindSafe(handler).catch_unwind().await,
            Err(panic) => Err(panic),
        };
        let error = match outcome {
            Ok(Ok(Some(reply))) => return Some(reply),
            // tower-lsp leaves unknown `$/` requests unanswered, against the specification.
            Ok(Ok(None)) => Error::method_not_found(),
            Ok(Err(_exited)) => Error::invalid_request(),
            Err(_panic) => Error {
                message: format!("{method} failed on a bug in cfg-lsp; its log has details").into(),
                ..Error::internal_error()
            },
        };
        Some(Response::from_error(id?, error))
    })
}

fn read_messages(
    input: impl Read,
    inbox: &mpsc::UnboundedSender<Result<Request, Response>>,
    mut from_client: impl Sink<Response> + Unpin,
) {
    let mut frames = Frames::new(BufReader::with_capacity(1 << 16, input));
    while let Some(frame) = frames.next() {
        let json = frame.and_then(|body| {
            // If its length was overstated, the next message starts inside this one.
            message::parse_json(&body).inspect_err(|_| frames.search_again(body))
        });
        let delivery = match json.map_or_else(Incoming::unreadable, Incoming::from_json) {
            Incoming::Request(request) => Ok(request),
            Incoming::Invalid(complaint) => Err(complaint),
            Incoming::Response(reply) => {
                // tower-lsp panics if the handler that asked has been cancelled since.
                let deliver = AssertUnwindSafe(|| from_client.send(reply).now_or_never());
                let _ = catch_unwind(deliver);
                continue;
            }
        };
        if inbox.send(delivery).is_err() {
            return;
        }
    }
}

fn write_messages(
    mut output: impl Write,
    mut outbox: mpsc::UnboundedReceiver<Outgoing>,
) -> io::Result<()> {
    while let Some(message) = outbox.blocking_recv() {
        frames::write(&mut output, &lenient::restore_uris(message.into_json()?))?;
    }
    Ok(())
}
