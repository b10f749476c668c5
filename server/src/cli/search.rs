//! `cfg-lsp ambiguity` and `cfg-lsp compare`

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use grammar_analysis::search::{Ambiguity, Comparison, MAX_WORD_LENGTH, Reach};

use super::input::Reader;
use super::progress::with_progress;
use super::{Failure, Outcome};
use crate::files;
use grammar_ide::caveats;
use grammar_ide::questions::compare::Named;
use grammar_ide::questions::{self, search_budget};

#[derive(clap::Args)]
pub(super) struct AmbiguityArguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    bound: Bound,
}

#[derive(clap::Args)]
pub(super) struct CompareArguments {
    /// A grammar file, or - for standard input
    a: PathBuf,
    /// The other one, in any notation
    b: PathBuf,
    #[command(flatten)]
    bound: Bound,
}

#[derive(clap::Args)]
struct Bound {
    /// Cover every word of up to this many terminals or characters, however long that takes
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(..=MAX_WORD_LENGTH as u64))]
    max_length: Option<usize>,
}

pub(super) fn ambiguity(reader: &Reader, arguments: &AmbiguityArguments) -> Outcome {
    let input = reader.read_whole(&arguments.file)?;
    let max_length = arguments.bound.max_length;
    let answer = with_progress("Searching", search_budget(max_length), |budget| {
        questions::ambiguity::search(&input.snapshot, max_length, budget)
    });
    files::print(&questions::ambiguity::report(&input.snapshot, &answer).text)?;
    files::print(&caveats::text(&input.snapshot))?;
    match answer {
        Ambiguity::Found(_) => Ok(false),
        Ambiguity::Unambiguous(_) => Ok(true),
        Ambiguity::Undecided(reach) => arguments.bound.covered_by(reach),
    }
}

pub(super) fn compare(reader: &Reader, arguments: &CompareArguments) -> Outcome {
    if files::is_stdin(&arguments.a) && files::is_stdin(&arguments.b) {
        return Err(Failure(
            "only one grammar can come from standard input".into(),
        ));
    }
    let inputs = [
        reader.read_whole(&arguments.a)?,
        reader.read_whole(&arguments.b)?,
    ];
    let names = inputs
        .each_ref()
        .map(|input| match files::is_stdin(&input.path) {
            true => "standard input".into(),
            false => input.path.to_string_lossy(),
        });
    let named = [0, 1].map(|side| Named {
        name: &names[side],
        snapshot: &inputs[side].snapshot,
    });
    let max_length = arguments.bound.max_length;
    let (answer, text) = with_progress("Comparing", search_budget(max_length), |budget| {
        questions::compare::compare(named, max_length, budget)
    });
    let caveats = named.map(|it| caveats::text_naming(it.snapshot, it.name));
    files::print(&(text + &caveats.concat()))?;
    match answer {
        Comparison::Different(_) => Ok(false),
        Comparison::Equal(_) => Ok(true),
        Comparison::Undecided(reach) => arguments.bound.covered_by(reach),
    }
}

impl Bound {
    /// Finding nothing is a success only if the search went as far as it was asked to.
    fn covered_by(&self, reach: Reach) -> Outcome {
        match (self.max_length, reach.stop) {
            (Some(length), Some(stop)) => Err(Failure(format!(
                "could not cover every word up to length {length}: {stop}"
            ))),
            (Some(length), None) if reach.below <= length => Err(Failure(format!(
                "could not cover every word up to length {length}: a terminal is not modelled"
            ))),
            _ => Ok(true),
        }
    }
}
