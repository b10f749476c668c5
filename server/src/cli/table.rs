//! `cfg-lsp table`

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use grammar_analysis::Budget;

use super::Outcome;
use super::input::Reader;
use super::progress::with_progress;
use crate::files;
use grammar_ide::questions::tables::{Format, Kind, STEPS, Table};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_parser = kinds())]
    kind: Kind,
    /// A grammar file, or - for standard input
    file: PathBuf,
    /// `dot` draws the automaton of an LR table
    #[arg(long, default_value = "text", value_parser = formats())]
    format: Format,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    let names = Kind::ALL.map(|(_, name, class)| PossibleValue::new(name).help(class));
    PossibleValuesParser::new(names).try_map(|name| Kind::from_name(&name).ok_or("no such table"))
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let names = PossibleValuesParser::new(Format::ALL.map(|it| it.1));
    names.try_map(|name| Format::from_name(&name).ok_or("no such format"))
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let input = reader.read_whole(&arguments.file)?;
    let table = with_progress("Building the table", Budget::steps(STEPS), |budget| {
        Table::of(&input.snapshot, arguments.kind, budget)
    });
    files::print(
        &table
            .map_err(|refusal| input.refused(refusal))?
            .render(arguments.format),
    )?;
    Ok(true)
}
