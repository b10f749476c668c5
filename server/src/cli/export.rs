//! `cfg-lsp export`

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::Outcome;
use super::input::Reader;
use crate::files;
use grammar_ide::exchange::{Exported, Format, export};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    #[arg(long, value_parser = formats(), value_name = "FORMAT")]
    to: Format,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL
        .iter()
        .map(|&(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names)
        .try_map(|name| Format::from_name(&name).ok_or("no such format"))
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let input = reader.read_to_change(&arguments.file)?;
    let exported =
        export(&input.snapshot, arguments.to).map_err(|refusal| input.refused(refusal))?;
    input.remark_on_doubts();
    print(&input.path, &exported)
}

pub(super) fn print(source: &Path, exported: &Exported) -> Outcome {
    for remark in &exported.remarks {
        files::remark(format_args!("{}: {remark}", source.display()));
    }
    files::print_content(&exported.text)?;
    Ok(true)
}
