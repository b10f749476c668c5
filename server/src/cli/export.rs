//! `cfg-lsp export`

use std::borrow::Cow;
use std::path::PathBuf;

use grammar_analysis::Symbol;
use serde::Serialize;

use super::Outcome;
use super::input::Reader;
use crate::files;
use crate::ide::Snapshot;
use crate::ide::rewrite::{Options, Target};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The grammar as it was read
    Json,
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let input = reader.read_whole(&arguments.file)?;
    match arguments.to {
        Format::Json => files::print(&json(&input.snapshot, &input.file.text))?,
    }
    Ok(true)
}

#[derive(Serialize)]
struct JsonProduction<'a> {
    head: &'a str,
    body: Vec<JsonSymbol<'a>>,
}

#[derive(Serialize)]
enum JsonSymbol<'a> {
    #[serde(rename = "n")]
    Nonterminal(&'a str),
    #[serde(rename = "t")]
    Terminal(Cow<'a, str>),
}

/// EBNF is expanded as `expand-ebnf` would, so that the productions are plain.
fn json(snapshot: &Snapshot, source: &str) -> String {
    let (grammar, options) = (
        snapshot.grammar(),
        Options {
            expand_ebnf: true,
            ..Options::default()
        },
    );
    let target = Target::new(snapshot, source, grammar, &options);
    let name = |nonterminal| target.name(nonterminal).unwrap_or_default();
    let (helpers, own): (Vec<_>, Vec<_>) = grammar
        .productions()
        .partition(|it| snapshot.model.is_helper(it.head));
    let productions = own.into_iter().chain(helpers).map(|production| {
        let body = production.body.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => JsonSymbol::Nonterminal(name(nonterminal)),
            Symbol::Terminal(terminal) => JsonSymbol::Terminal(snapshot.name(terminal)),
        });
        serde_json::to_string(&JsonProduction {
            head: name(production.head),
            body: body.collect(),
        })
        .unwrap_or_default()
    });
    let (notation, start) = (
        snapshot.tree.notation(),
        serde_json::json!(name(grammar.start())),
    );
    format!(
        "{{\"notation\":\"{notation}\",\"start\":{start},\"productions\":[\n{}\n]}}\n",
        productions.collect::<Vec<_>>().join(",\n")
    )
}
