//! `cfg-lsp rewrite`

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use grammar_analysis::rewrite as theory;

use super::input::{Input, Reader};
use super::refusal::words;
use super::{Failure, Outcome};
use crate::files;
use grammar_ide::edit::{Options, rescaling_remark};
use grammar_ide::refusal::Refusal;
use grammar_ide::rewrite::Rewrite;
use grammar_ide::steps;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_parser = forms())]
    form: Rewrite,
    /// A grammar file, or - for standard input
    file: PathBuf,
    /// Replace the file instead of printing it
    #[arg(long)]
    write: bool,
    /// Print the changes as a unified diff
    #[arg(long)]
    diff: bool,
    /// Print the work as Markdown, pass by pass, instead of the file
    #[arg(long, conflicts_with = "diff")]
    steps: bool,
    /// `compact` keeps the result small; `textbook` follows the order of a lecture course
    #[arg(long, default_value = "compact", value_parser = methods())]
    method: theory::Method,
    /// Remove the weights instead of working out new ones
    #[arg(long)]
    drop_weights: bool,
    /// Refuse a result with more productions than this
    #[arg(long, value_name = "N", default_value_t = theory::Options::default().max_productions)]
    max_productions: usize,
}

fn forms() -> impl TypedValueParser<Value = Rewrite> {
    let names = Rewrite::all().map(|form| PossibleValue::new(form.name()).help(form.title()));
    PossibleValuesParser::new(names)
        .try_map(|name| Rewrite::from_name(&name).ok_or("no such rewrite"))
}

fn methods() -> impl TypedValueParser<Value = theory::Method> {
    let names = PossibleValuesParser::new(theory::Method::ALL.map(theory::Method::name));
    names.try_map(|name| theory::Method::from_name(&name).ok_or("no such method"))
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    if arguments.write && files::is_stdin(&arguments.file) {
        return Err(Failure("--write needs a file, not standard input".into()));
    }
    let mut input = reader.read_to_change(&arguments.file)?;
    input.snapshot.lacks_epsilon = !input.file.encoding.can_encode('ε');
    let options = Options {
        theory: theory::Options {
            max_productions: arguments.max_productions,
            method: arguments.method,
        },
        drop_weights: arguments.drop_weights,

        ..Options::default()
    };
    let refused = |reason| {
        input.failure(format_args!(
            "{} refused: {}",
            arguments.form.name(),
            words(&reason)
        ))
    };
    let (form, snapshot) = (arguments.form, &input.snapshot);
    let result = (arguments.write || !arguments.steps).then(|| match arguments.write {
        true => form.run_in_place(snapshot, &options),
        false => form.run(snapshot, &options),
    });
    // That refusal names the doubt itself.
    if !matches!(result, Some(Err(Refusal::OpenDoubt { .. }))) {
        input.remark_on_doubts();
        if arguments.steps {
            files::print(&steps::markdown(snapshot, form, &options).map_err(refused)?)?;
        }
    }
    let Some(rewritten) = result.transpose().map_err(refused)? else {
        return Ok(true);
    };
    if let Some(factor) = rewritten.rescaled_by {
        input.remark(rescaling_remark(factor));
    }
    if let Some(caveat) = form.caveat(snapshot) {
        input.remark(caveat);
    }
    if rewritten.text == input.file.text && (arguments.write || arguments.diff) {
        input.remark("already in that form");
    } else if arguments.write {
        input
            .file
            .replace(&input.path, &rewritten.text)
            .map_err(|error| input.failure(error))?;
    }
    if form == Rewrite::Form(theory::Form::LeftFactor)
        && rewritten.edits.is_empty()
        && Rewrite::Ll1.offer(snapshot).is_some()
    {
        input.remark("no two alternatives start with the same symbol; `cfg-lsp rewrite ll1` also looks behind nonterminals");
    }
    if arguments.diff {
        print_diff(&input, &rewritten.text)?;
    } else if !arguments.write {
        files::print_content(&rewritten.text)?;
    }
    Ok(true)
}

fn print_diff(input: &Input, new_text: &str) -> std::io::Result<()> {
    // Past the deadline the diff is still right, only longer than it need be.
    let diff = similar::TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_lines(input.file.text.as_str(), new_text);
    let name = input.path.to_string_lossy();
    files::print_content(&diff.unified_diff().header(&name, &name).to_string())
}
