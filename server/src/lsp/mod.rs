//! The language server: the only place that knows the protocol's types.
//!
//! `dispatch` routes the requests. A feature is a file of functions from a [`Context`] to
//! protocol data, which run on a blocking thread against one snapshot.

mod abilities;
mod actions;
mod annotations;
mod backend;
mod capabilities;
mod checker_thread;
mod commands;
mod context;
mod diagnostics;
mod dispatch;
mod editing;
mod equals;
mod explain;
mod export;
mod navigation;
mod outline;
mod positions;
mod progress;
mod projects;
mod questions;
mod railroad;
mod refusal;
mod rewrites;
mod settings;
mod show;
mod state;
mod tokens;
pub mod transport;
mod views;
mod workspace_symbols;

use std::process::ExitCode;

use tower_lsp::{ClientSocket, LspService};

use backend::Backend;
use context::Context;

/// Serves one client over standard input and output.
pub fn serve() -> ExitCode {
    let code = transport::serve(service);
    show::remove_files();
    code
}

fn service(outbox: transport::Outbox) -> (LspService<Backend>, ClientSocket) {
    LspService::build(|client| Backend::new(client, outbox))
        .custom_method("cfg-lsp/rewrites", Backend::rewrites)
        .custom_method("cfg-lsp/rewrite", Backend::rewrite)
        .custom_method("cfg-lsp/steps", Backend::steps)
        .custom_method("cfg-lsp/summary", Backend::summary)
        .custom_method("cfg-lsp/explain", Backend::explain)
        .custom_method("cfg-lsp/export", Backend::export)
        .custom_method("cfg-lsp/parse", Backend::parse)
        .custom_method("cfg-lsp/generate", Backend::generate)
        .custom_method("cfg-lsp/ambiguity", Backend::ambiguity)
        .custom_method("cfg-lsp/compare", Backend::compare)
        .custom_method("cfg-lsp/railroad", Backend::railroad)
        .custom_method("cfg-lsp/table", Backend::table)
        .custom_method("cfg-lsp/graph", Backend::graph)
        .custom_method("cfg-lsp/tables", Backend::tables)
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .finish()
}
