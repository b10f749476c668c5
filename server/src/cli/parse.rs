//! `cfg-lsp parse`

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use grammar_analysis::parse::Order;
use grammar_analysis::{Budget, Stop};

use super::answer::Format;
use super::input::{Input, Reader, failure};
use super::progress::with_progress;
use super::{Failure, Outcome, parse_json};
use crate::files;
use grammar_ide::caveats;
use grammar_ide::questions::parse::{Entry, WordParser};
use grammar_ide::questions::tables;
use grammar_ide::trace::{Method, Trace};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    /// The word, as one argument; '' or ε is the empty word
    #[arg(required_unless_present_any = ["words", "input"], allow_hyphen_values = true)]
    word: Option<String>,
    /// A file with one word a line, or - for standard input; each gets one line
    #[arg(long, value_name = "LIST", conflicts_with_all = ["word", "trees", "rightmost"])]
    words: Option<PathBuf>,
    /// A file that is one word, or - for standard input
    #[arg(long, value_name = "PATH", conflicts_with_all = ["word", "words"])]
    input: Option<PathBuf>,
    /// Print only the number of trees, or `infinite`
    #[arg(long, conflicts_with_all = ["trees", "rightmost"])]
    count: bool,
    /// How many trees to show, the likeliest or else the smallest first [default: 2, or none with --input]
    #[arg(long, value_name = "N")]
    trees: Option<usize>,
    /// Show rightmost derivations instead of leftmost ones
    #[arg(long)]
    rightmost: bool,
    /// Show the run of this parser instead: its stack, input and actions, or the CYK triangle
    #[arg(long, value_name = "PARSER", value_parser = parsers(), conflicts_with_all = ["words", "count", "trees", "rightmost"])]
    trace: Option<Method>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

fn parsers() -> impl TypedValueParser<Value = Method> {
    let names = PossibleValuesParser::new(Method::ALL.map(Method::name));
    names.try_map(|name| Method::from_name(&name).ok_or("no such parser"))
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let source = arguments.words.as_deref().or(arguments.input.as_deref());
    if files::is_stdin(&arguments.file) && source.is_some_and(files::is_stdin) {
        return Err(Failure(
            "the grammar and the words cannot both come from standard input".into(),
        ));
    }
    let input = reader.read_whole(&arguments.file)?;
    let is_text = arguments.format == Format::Text;
    if is_text && (arguments.count || arguments.words.is_some()) {
        input.remark_on_caveats();
    }
    if let Some(line) = input
        .snapshot
        .line_without_weight()
        .filter(|_| !arguments.count && arguments.trace.is_none())
    {
        input.remark(format_args!(
            "no probability is given, since an alternative in line {line} has no weight"
        ));
    }
    let mut parser = WordParser::new(&input.snapshot);
    if let Some(list) = &arguments.words {
        return parse_list(reader, list, &input, &mut parser, arguments);
    }
    let whole = arguments
        .input
        .as_deref()
        .map(|path| read_word(reader, path))
        .transpose()?;
    let word = match &whole {
        Some(text) => Entry::File(text),
        None => Entry::Line(arguments.word.as_deref().unwrap_or_default()),
    };
    if let Some(method) = arguments.trace {
        return trace(&input, method, word, arguments.format);
    }
    let answer = with_progress("Parsing", Budget::unlimited(), |budget| {
        answer(&input, &mut parser, word, arguments, budget)
    });
    let (accepted, text) =
        answer.map_err(|stop| input.failure(format!("the word could not be parsed: {stop}")))?;
    files::print(&text)?;
    if is_text && !arguments.count {
        files::print(&caveats::text(&input.snapshot))?;
    }
    Ok(accepted)
}

fn trace(input: &Input, method: Method, word: Entry<'_>, format: Format) -> Outcome {
    let trace = with_progress("Parsing", Budget::steps(tables::STEPS), |budget| {
        Trace::of(&input.snapshot, method, word, budget)
    });
    let trace = trace.map_err(|refusal| input.refused(refusal))?;
    let is_accepted = trace.is_accepted;
    files::print(&match format {
        Format::Text => trace.into_text(&input.snapshot),
        Format::Json => parse_json::trace(&input.snapshot, word, &trace) + "\n",
    })?;
    Ok(is_accepted)
}

fn read_word(reader: &Reader, path: &Path) -> Result<String, Failure> {
    let file = files::read_as(path, reader.encoding).map_err(|error| failure(path, error))?;
    if let Some(remark) = file.remark {
        files::remark(format_args!("{}: {remark}", path.display()));
    }
    Ok(file.text)
}

fn parse_list(
    reader: &Reader,
    path: &Path,
    input: &Input,
    parser: &mut WordParser<'_>,
    arguments: &Arguments,
) -> Outcome {
    let list = files::read_as(path, reader.encoding).map_err(|error| failure(path, error))?;
    let lines = list.text.replace("\r\n", "\n");
    let (mut all_accepted, mut output) = (true, Vec::new());
    let parsed = with_progress("Parsing", Budget::unlimited(), |budget| {
        (1..)
            .zip(lines.split_terminator(['\n', '\r']))
            .try_for_each(|(number, line)| {
                let (accepted, text) = answer(input, parser, Entry::Line(line), arguments, budget)
                    .map_err(|stop| {
                        failure(path, format!("line {number} could not be parsed: {stop}"))
                    })?;
                all_accepted &= accepted;
                output.push(text);
                Ok(())
            })
    });
    files::print(&match arguments.format {
        Format::Text => output.concat(),
        Format::Json if output.is_empty() => "[]\n".into(),
        Format::Json => {
            let objects = Vec::from_iter(output.iter().map(|it| it.trim_end()));
            format!("[\n{}\n]\n", objects.join(",\n"))
        }
    })?;
    parsed.map(|()| all_accepted)
}

/// Whether the word is accepted, and what to print.
fn answer(
    input: &Input,
    parser: &mut WordParser<'_>,
    word: Entry<'_>,
    arguments: &Arguments,
    budget: &mut Budget<'_>,
) -> Result<(bool, String), Stop> {
    if arguments.count && arguments.format == Format::Text {
        let count = parser.count(word, budget)?;
        return Ok((
            count.is_some(),
            count.map_or("0\n".into(), |count| format!("{count}\n")),
        ));
    }
    let is_long = arguments.words.is_some() || arguments.input.is_some() && !arguments.rightmost;
    let trees = arguments
        .trees
        .unwrap_or(if is_long || arguments.count { 0 } else { 2 });
    let order = if arguments.rightmost {
        Order::Rightmost
    } else {
        Order::Leftmost
    };
    let verdict = parser.judge(word, trees, budget)?;
    let text = match arguments.format {
        Format::Text => verdict.text(&input.snapshot, order),
        Format::Json => parse_json::verdict(&input.snapshot, word, &verdict) + "\n",
    };
    Ok((verdict.is_accepted(), text))
}
