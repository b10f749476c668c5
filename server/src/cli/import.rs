//! `cfg-lsp import`

use std::path::PathBuf;

use super::input::{Reader, failure};
use super::refusal::words;
use super::{Outcome, export};
use crate::files;
use grammar_ide::document::Snapshot;
use grammar_ide::exchange::{self, Format, ImportError, Unreadable};
use grammar_syntax::Hints;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An ANTLR 4, Lark, Bison or yacc grammar, a JFLAP grammar or finite automaton, or - for standard input
    file: PathBuf,
}

/// Here `--notation` chooses how the result is written.
pub(super) fn run(reader: &Reader, Arguments { file: path }: &Arguments) -> Outcome {
    let file = files::read_as(path, reader.encoding).map_err(|error| failure(path, error))?;
    let hints = Hints::of_notation(reader.notation()).for_file(&path.to_string_lossy());
    let beside = |name: &str| {
        let companion = path.with_file_name(name);
        if files::is_stdin(path) || !companion.is_file() {
            return Ok(None);
        }
        let file = files::read_as(&companion, reader.encoding);
        file.map(|it| Some(it.text)).map_err(Unreadable::new)
    };
    let mut imported =
        exchange::import(&file.text, &hints, &beside).map_err(|error| match error {
            ImportError::Unreadable(error) => failure(path, error),
            ImportError::Unwritable(refusal) => failure(path, words(&refusal)),
        })?;
    imported.text = reader.with_start(imported.text, path)?;
    if let Some(format) = reader
        .standard()
        .and_then(|it| Format::from_name(it.name()))
    {
        let exported = exchange::export(&Snapshot::new(&imported.text, None), format);
        let exported = exported.map_err(|refusal| failure(path, words(&refusal)))?;
        imported.text = exported.text;
        imported.remarks.extend(exported.remarks);
    }
    imported.text = reader.pinned(&imported.text, path)?;
    imported.remarks.splice(..0, file.remark);
    export::print(path, &imported)
}
