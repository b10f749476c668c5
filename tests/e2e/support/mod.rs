//! What the end-to-end tests share.

mod cli;
mod client;
mod rules;
mod text;

use std::path::PathBuf;

use grammar_ide::refusal::{Refusal, TableRefusal, WeightRefusal};

pub use cli::{Output, Sandbox, run, run_on};
pub use client::Client;
pub use rules::{Name, Rules};
pub use text::{apply_edits, position_of};

pub const BINARY: &str = env!("CARGO_BIN_EXE_cfg-lsp");

/// The folder of real grammar files: `let Some(corpus) = corpus() else { return };`
pub fn corpus() -> Option<PathBuf> {
    path_from_env("CFG_CORPUS")
}

/// The path in an environment variable. Without one, says that the calling test is skipped.
pub fn path_from_env(variable: &str) -> Option<PathBuf> {
    let value = std::env::var_os(variable).filter(|value| !value.is_empty());
    if value.is_none() {
        let thread = std::thread::current();
        let test = thread.name().unwrap_or("a test");
        // Unlike `eprintln!`, this is not captured by the test runner.
        cfg_lsp::files::remark(format_args!("skipped {test}: {variable} is not set"));
    }
    value.map(PathBuf::from)
}

/// Only `ll1` may say this: not every grammar can be made LL(1).
pub fn is_not_ll1(refusal: &Refusal) -> bool {
    matches!(
        refusal,
        Refusal::Table(TableRefusal::NotLl1 { .. }) | Refusal::Weights(WeightRefusal::NoLl1Weights)
    )
}

/// The same, of what the command line says.
pub fn says_not_ll1(stderr: &str) -> bool {
    stderr.contains("ll1 refused")
        && ["leaves a conflict", "no LL(1) grammar is ambiguous"]
            .iter()
            .any(|it| stderr.contains(it))
}
