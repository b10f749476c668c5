//! `cfg-lsp explain`

use std::path::PathBuf;

use grammar_analysis::Budget;

use super::Outcome;
use super::input::Reader;
use crate::files;
use grammar_ide::explain::{self, Depth};
use grammar_ide::page::Markup;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    /// A nonterminal or a terminal; without one, the whole grammar
    #[arg(allow_hyphen_values = true)]
    symbol: Option<String>,
    /// Show more of each witness and list, and why FIRST and FOLLOW have their members
    #[arg(long)]
    full: bool,
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let input = reader.read(&arguments.file)?;
    let depth = if arguments.full {
        Depth::Full
    } else {
        Depth::Hover
    };
    let page = explain::by_name(
        &input.snapshot,
        arguments.symbol.as_deref(),
        depth,
        &mut Budget::unlimited(),
    );
    files::print(
        &page
            .map_err(|refusal| input.refused(refusal))?
            .render(Markup::Plain),
    )?;
    Ok(true)
}
