//! `cfg-lsp import`

use std::path::PathBuf;

use super::input::{Reader, failure};
use super::refusal::words;
use super::{Outcome, export};
use crate::files;
use grammar_ide::exchange::{self, ImportError};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A JFLAP grammar or finite automaton, a Bison or yacc file, or - for standard input
    file: PathBuf,
}

/// Here `--notation` chooses how the result is written.
pub(super) fn run(reader: &Reader, Arguments { file: path }: &Arguments) -> Outcome {
    let file = files::read_as(path, reader.encoding).map_err(|error| failure(path, error))?;
    let mut imported =
        exchange::import(&file.text, reader.notation).map_err(|error| match error {
            ImportError::Unreadable(reason) => failure(path, reason),
            ImportError::Unwritable(refusal) => failure(path, words(&refusal)),
        })?;
    imported.text = reader.with_start(imported.text, path)?;
    imported.remarks.splice(..0, file.remark);
    export::print(path, &imported)
}
