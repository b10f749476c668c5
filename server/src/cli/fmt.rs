//! `cfg-lsp fmt`

use std::path::PathBuf;

use super::input::{Input, Reader};
use super::refusal::words;
use super::{Failure, Outcome};
use crate::files;
use grammar_ide::edit;
use grammar_ide::formatting;
use grammar_ide::wording::counted;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, folders to search, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let (mut failed, mut all_well) = (0, true);
    for input in reader.read_all(&arguments.paths) {
        match input.and_then(|input| format(&input, arguments.check)) {
            Ok(is_well) => all_well &= is_well,
            Err(failure) if arguments.paths.len() == 1 && !arguments.paths[0].is_dir() => {
                return Err(failure);
            }
            Err(failure) => {
                failure.report();
                failed += 1;
            }
        }
    }
    if failed > 0 {
        return Err(Failure(format!(
            "{} could not be formatted",
            counted(failed, "file")
        )));
    }
    Ok(all_well)
}

/// Whether the file ends up formatted, all of it.
fn format(input: &Input, only_check: bool) -> Outcome {
    let edits = formatting::format(&input.snapshot).map_err(|refusal| input.refused(refusal))?;
    let text = edit::apply(&input.file.text, &edits);
    if only_check {
        if !edits.is_empty() {
            files::print(&format!("{}\n", input.path.display()))?;
        }
    } else if files::is_stdin(&input.path) {
        files::print_content(&text)?;
    } else {
        input
            .file
            .replace(&input.path, &text)
            .map_err(|error| input.failure(error))?;
    }
    let unread = input
        .snapshot
        .tree
        .first_error()
        .and_then(|_| input.snapshot.read_whole().err());
    if let Some(reason) = &unread {
        input.remark(format_args!(
            "not all of it is formatted: {}",
            words(reason)
        ));
    }
    Ok(unread.is_none() && (edits.is_empty() || !only_check))
}
