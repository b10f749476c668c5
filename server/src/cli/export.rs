//! `cfg-lsp export`

use std::path::{Path, PathBuf};

use super::Outcome;
use super::input::Reader;
use crate::exchange::{Exported, Format, export};
use crate::files;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Format,
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let input = reader.read(&arguments.file)?;
    let exported = export(&input.snapshot, arguments.to).map_err(|reason| input.failure(reason))?;
    print(&input.path, &exported)
}

pub(super) fn print(source: &Path, exported: &Exported) -> Outcome {
    for remark in &exported.remarks {
        files::remark(format_args!("{}: {remark}", source.display()));
    }
    files::print(&exported.text)?;
    Ok(true)
}
