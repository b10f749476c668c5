//! `cfg-lsp generate`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use grammar_analysis::Budget;
use grammar_analysis::search::MAX_WORD_LENGTH;
use serde_json::json;

use super::Outcome;
use super::answer::{self, Format};
use super::input::Reader;
use super::progress::with_progress;
use crate::files;
use grammar_ide::document::Snapshot;
use grammar_ide::questions::generate::Generation;
use grammar_ide::questions::random::Draws;
use grammar_ide::questions::search_budget;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    /// Cover every word of up to this many terminals or characters, however long that takes
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(..=MAX_WORD_LENGTH as u64))]
    max_length: Option<usize>,
    /// Stop after this many words [default: 20, or none with --max-length]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// Draw this many random words instead, by their weights if the grammar has any
    #[arg(long, value_name = "N", conflicts_with_all = ["max_length", "limit"])]
    random: Option<usize>,
    /// The same seed draws the same words [default: a new one each time]
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let input = reader.read_whole(&arguments.file)?;
    let snapshot = &input.snapshot;
    if arguments.format == Format::Text {
        input.remark_on_caveats();
    }
    let mut ending = None;
    let mut print = |budget: &mut Budget<'_>| {
        files::print_with(|out| {
            let remark = ending.insert(print_all(out, snapshot, arguments, budget)?);
            if arguments.format == Format::Json {
                let (Ok(remark) | Err(remark)) = &*remark;
                let (remark, caveats) = (json!(remark), json!(answer::caveats(snapshot)));
                writeln!(out, r#","remark":{remark},"caveats":{caveats}}}"#)?;
            }
            Ok(())
        })
    };
    let mut budget = search_budget(
        arguments
            .max_length
            .or(arguments.limit)
            .or(arguments.random),
    );
    // On a terminal the words show the progress, and a spinner would be drawn among them.
    if io::stdout().is_terminal() {
        print(&mut budget)
    } else {
        with_progress("Generating", budget, print)
    }?;
    match ending {
        Some(Err(reason)) => return Err(input.failure(reason)),
        Some(Ok(remark)) if arguments.format == Format::Text => files::remark(remark),
        _ => {}
    }
    Ok(true)
}

/// Prints the words, and gives the remark that follows them, or why some are missing.
fn print_all(
    out: &mut dyn Write,
    snapshot: &Snapshot,
    arguments: &Arguments,
    budget: &mut Budget<'_>,
) -> io::Result<Result<String, String>> {
    let Some(count) = arguments.random else {
        let mut words = Generation::new(snapshot, arguments.limit, arguments.max_length, budget);
        print_words(out, arguments.format, &mut words)?;
        return Ok(words.remark().map_err(|it| it.to_string()));
    };
    let seed = arguments.seed.unwrap_or_else(|| fastrand::u32(..).into());
    let mut generator = fastrand::Rng::with_seed(seed);
    match Draws::new(snapshot, count, &mut || generator.f64(), budget) {
        Ok(mut words) => {
            print_words(out, arguments.format, &mut words)?;
            Ok(words.remark().map(|it| format!("{it} The seed is {seed}.")))
        }
        Err(reason) => {
            print_words(out, arguments.format, &mut std::iter::empty()).map(|()| Err(reason))
        }
    }
}

/// Each word is printed as it comes, since the list may be longer than memory. So JSON's object
/// is opened here, and left open for the fields that follow `words`.
fn print_words(
    out: &mut dyn Write,
    format: Format,
    words: &mut dyn Iterator<Item = String>,
) -> io::Result<()> {
    if format == Format::Text {
        for word in words {
            writeln!(out, "{word}")?;
        }
        return Ok(());
    }
    write!(out, r#"{{"words":["#)?;
    for (index, word) in words.enumerate() {
        write!(out, "{}{}", if index > 0 { "," } else { "" }, json!(word))?;
    }
    write!(out, "]")
}
