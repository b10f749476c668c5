//! `cfg-lsp ambiguity` and `cfg-lsp compare`

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;
use grammar_analysis::search::{MAX_WORD_LENGTH, Verdict};
use serde::Serialize;

use super::answer::{self, Format};
use super::input::{Input, Reader};
use super::parse_json::{self, JsonTree, json};
use super::progress::with_progress;
use super::{Failure, Outcome};
use crate::files;
use grammar_ide::caveats;
use grammar_ide::page::printable;
use grammar_ide::questions::compare::{self, Comparison, Named};
use grammar_ide::questions::{ambiguity, search_budget};
use grammar_ide::wording::counted;

#[derive(clap::Args)]
pub(super) struct AmbiguityArguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
pub(super) struct CompareArguments {
    /// A grammar file, or - for standard input
    reference: PathBuf,
    /// The grammars to compare with it, in any notation; several get a line each
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
struct Options {
    /// Cover every word of up to this many terminals or characters, however long that takes
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(..=MAX_WORD_LENGTH as u64))]
    max_length: Option<usize>,
    /// Print the steps of what was proved
    #[arg(long)]
    proof: bool,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

/// What both commands say.
#[derive(Default, Serialize)]
struct JsonVerdict {
    verdict: &'static str,
    reason: String,
    word: Option<String>,
    /// No shorter word is a witness. `None` with a proof.
    none_below: Option<usize>,
    proof: Option<String>,
    caveats: Vec<String>,
}

#[derive(Serialize)]
struct JsonAmbiguity<'a> {
    #[serde(flatten)]
    verdict: JsonVerdict,
    trees: Vec<JsonTree<'a>>,
}

#[derive(Default, Serialize)]
struct JsonComparison<'a> {
    file: Cow<'a, str>,
    #[serde(flatten)]
    verdict: JsonVerdict,
    only_in: Option<&'static str>,
    file_within_reference: Option<bool>,
    reference_within_file: Option<bool>,
}

pub(super) fn ambiguity(reader: &Reader, arguments: &AmbiguityArguments) -> Outcome {
    let input = reader.read_whole(&arguments.file)?;
    let (snapshot, options) = (&input.snapshot, &arguments.options);
    let verdict = with_progress("Searching", search_budget(options.max_length), |budget| {
        ambiguity::search(snapshot, options.max_length, budget)
    });
    let report = ambiguity::report(snapshot, &verdict);
    let proof = options
        .proof
        .then(|| ambiguity::proof(snapshot, &verdict))
        .flatten();
    files::print(&match options.format {
        Format::Text => report.text + &as_section(proof.as_deref()) + &caveats::text(snapshot),
        Format::Json => {
            json(&JsonAmbiguity {
                verdict: JsonVerdict {
                    verdict: ambiguity::name(&verdict),
                    reason: ambiguity::reason(snapshot, &verdict).to_string(),
                    word: report.word,
                    none_below: none_below(&verdict, |it| it.none_below),
                    proof,
                    caveats: answer::caveats(snapshot),
                },
                trees: parse_json::trees(snapshot, &report.drawn_trees),
            }) + "\n"
        }
    })?;
    options.outcome(&verdict)
}

pub(super) fn compare(reader: &Reader, arguments: &CompareArguments) -> Outcome {
    let CompareArguments {
        reference,
        files,
        options,
    } = arguments;
    if files
        .iter()
        .chain([reference])
        .filter(|it| files::is_stdin(it))
        .count()
        > 1
    {
        return Err(Failure(
            "only one grammar can come from standard input".into(),
        ));
    }
    let reference = reader.read_whole(reference)?;
    let [path] = &files[..] else {
        return grade(reader, &reference, files, options);
    };
    let input = reader.read_whole(path)?;
    let comparison = options.compare([&reference, &input]);
    let caveats = [&reference, &input].map(caveats_of).concat();
    files::print(&match options.format {
        Format::Text => [
            comparison.text.as_str(),
            &as_section(comparison.proof.as_deref()),
            &caveats,
        ]
        .concat(),
        Format::Json => json(&JsonComparison::of(path, &comparison, &caveats)) + "\n",
    })?;
    options.outcome(&comparison.verdict)
}

/// A line for each file, as soon as it is known. A file without a verdict does not stop the others.
fn grade(reader: &Reader, reference: &Input, paths: &[PathBuf], options: &Options) -> Outcome {
    let (mut differs, mut failures) = (false, 0);
    match options.format {
        Format::Text => reference.remark_on_caveats(),
        Format::Json => files::print("[\n")?,
    }
    for (index, path) in paths.iter().enumerate() {
        let graded = reader.read_whole(path).and_then(|input| {
            let comparison = options.compare([reference, &input]);
            differs |= !options.outcome(&comparison.verdict)?;
            let mut caveats = caveats_of(&input);
            if options.format == Format::Json {
                caveats.insert_str(0, &caveats_of(reference));
            }
            Ok(JsonComparison::of(path, &comparison, &caveats))
        });
        let row = graded.unwrap_or_else(|failure| {
            failures += 1;
            JsonComparison::failed(path, failure)
        });
        files::print(&match options.format {
            Format::Text => row.line(),
            Format::Json => {
                json(&row)
                    + if index + 1 < paths.len() {
                        ",\n"
                    } else {
                        "\n]\n"
                    }
            }
        })?;
    }
    match failures {
        0 => Ok(!differs),
        _ => Err(Failure(format!(
            "{} could not be compared",
            counted(failures, "file")
        ))),
    }
}

impl<'a> JsonComparison<'a> {
    fn of(path: &'a Path, comparison: &Comparison, caveats: &str) -> Self {
        let only_in = match &comparison.verdict {
            Verdict::Refuted(difference) => Some(difference.only_in),
            _ => None,
        };
        let is_within = |side: usize| {
            (comparison.included[side] || only_in == Some(side))
                .then_some(comparison.included[side])
        };
        Self {
            file: path.to_string_lossy(),
            verdict: JsonVerdict {
                verdict: comparison.name(),
                reason: comparison.reason.clone(),
                word: comparison.word.clone(),
                none_below: none_below(&comparison.verdict, |it| it.none_below),
                proof: comparison.proof.clone(),
                caveats: caveats.lines().map(Into::into).collect(),
            },
            only_in: only_in.map(|side| ["reference", "file"][side]),
            reference_within_file: is_within(0),
            file_within_reference: is_within(1),
        }
    }

    fn failed(path: &'a Path, Failure(message): Failure) -> Self {
        let reason = message.strip_prefix(&format!("{}: ", path.display()));
        Self {
            file: path.to_string_lossy(),
            verdict: JsonVerdict {
                verdict: "error",
                reason: reason.unwrap_or(&message).into(),
                ..JsonVerdict::default()
            },
            ..Self::default()
        }
    }

    fn line(&self) -> String {
        let JsonVerdict {
            verdict,
            reason,
            proof,
            caveats,
            ..
        } = &self.verdict;
        let mut line = format!(
            "{}: {verdict}: {}.",
            self.file,
            reason.trim_end_matches('.')
        );
        line.extend(caveats.iter().map(|it| format!(" {it}")));
        let gap = if proof.is_some() { "\n" } else { "" };
        printable(line.into()) + "\n" + &as_section(proof.as_deref()) + gap
    }
}

impl Options {
    fn compare(&self, inputs: [&Input; 2]) -> Comparison {
        let names = inputs.map(name_of);
        let files = [0, 1].map(|side| Named {
            name: &names[side],
            snapshot: &inputs[side].snapshot,
        });
        let compare = if self.proof {
            compare::compare_in_steps
        } else {
            compare::compare
        };
        with_progress("Comparing", search_budget(self.max_length), |budget| {
            compare(files, self.max_length, budget)
        })
    }

    /// Finding nothing is a success only if the search went as far as it was asked to.
    fn outcome<P, W>(&self, verdict: &Verdict<P, W>) -> Outcome {
        let Some((length, reach)) = self.max_length.zip(verdict.reach()) else {
            return Ok(!matches!(verdict, Verdict::Refuted(_)));
        };
        let cause = match reach.stop {
            Some(stop) => stop.to_string(),
            None if reach.below <= length => "a terminal is not modelled".into(),
            None => return Ok(true),
        };
        Err(Failure(format!(
            "could not cover every word up to length {length}: {cause}"
        )))
    }
}

fn name_of(input: &Input) -> Cow<'_, str> {
    match files::is_stdin(&input.path) {
        true => "standard input".into(),
        false => input.path.to_string_lossy(),
    }
}

fn caveats_of(input: &Input) -> String {
    caveats::text_naming(&input.snapshot, &name_of(input))
}

fn none_below<P, W>(verdict: &Verdict<P, W>, of_witness: impl Fn(&W) -> usize) -> Option<usize> {
    match verdict {
        Verdict::Refuted(witness) => Some(of_witness(witness)),
        other => other.reach().map(|it| it.below),
    }
}

fn as_section(proof: Option<&str>) -> String {
    proof.map_or_else(String::new, |it| format!("\n{it}"))
}
