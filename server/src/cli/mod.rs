//! The command line. Results go to stdout and remarks to stderr.
//!
//! Exit 0: done. Exit 1: the answer is no. Exit 2: could not or would not run.

mod answer;
mod check;
mod explain;
mod export;
mod fmt;
mod generate;
mod import;
mod input;
mod parse;
mod parse_json;
mod progress;
mod refusal;
mod report;
mod rewrite;
mod search;
mod table;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::{files, lsp};
use input::Reader;

/// Checks, explains and rewrites context-free grammars.
#[derive(Parser)]
#[command(name = "cfg-lsp", version, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    reader: Reader,
    /// The same as `serve`
    #[arg(long, global = true, hide = true)]
    stdio: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run the language server on standard input and output
    Serve,
    /// Report what is wrong with grammar files
    Check(check::Arguments),
    /// Print a grammar in a simplified or normal form
    Rewrite(rewrite::Arguments),
    /// Say what is true of a symbol or of the whole grammar, and why
    Explain(explain::Arguments),
    /// Align arrows and bars, in place
    Fmt(fmt::Arguments),
    /// Show the trees of a word, or why the grammar rejects it
    Parse(parse::Arguments),
    /// Print FIRST and FOLLOW, or an LL or LR table with its conflicts
    Table(table::Arguments),
    /// List the words of the language, shortest first, or draw random ones
    Generate(generate::Arguments),
    /// Find a shortest word with two trees, or prove that there is none
    Ambiguity(search::AmbiguityArguments),
    /// Find a shortest word that only one of two grammars derives, or prove them equal
    Compare(search::CompareArguments),
    /// Print a grammar in another format
    Export(export::Arguments),
    /// Print an ANTLR 4, Lark, Bison or JFLAP file as a grammar file, in the notation that --notation names
    Import(import::Arguments),
    /// Print a script that completes this command in a shell
    Completions { shell: clap_complete::Shell },
}

/// `Ok(false)` is the answer no.
type Outcome = Result<bool, Failure>;

/// Why a command could not or would not run.
struct Failure(String);

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self(format!("cannot write the output: {error}"))
    }
}

pub fn run() -> ExitCode {
    let Arguments {
        command,
        reader,
        stdio,
    } = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        // clap would quote the argument as it is.
        Err(error)
            if std::env::args_os().any(|it| it.to_string_lossy().contains(char::is_control)) =>
        {
            files::remark(error.render().to_string().trim_end());
            return ExitCode::from(2);
        }
        Err(error) => error.exit(),
    };
    let outcome = match command {
        None if !stdio => Err(Failure(
            "expected a command; `cfg-lsp --help` lists them".into(),
        )),
        None | Some(Command::Serve) => return lsp::serve(),
        Some(Command::Check(arguments)) => check::run(&reader, &arguments),
        Some(Command::Rewrite(arguments)) => rewrite::run(&reader, &arguments),
        Some(Command::Explain(arguments)) => explain::run(&reader, &arguments),
        Some(Command::Fmt(arguments)) => fmt::run(&reader, &arguments),
        Some(Command::Parse(arguments)) => parse::run(&reader, &arguments),
        Some(Command::Table(arguments)) => table::run(&reader, &arguments),
        Some(Command::Generate(arguments)) => generate::run(&reader, &arguments),
        Some(Command::Ambiguity(arguments)) => search::ambiguity(&reader, &arguments),
        Some(Command::Compare(arguments)) => search::compare(&reader, &arguments),
        Some(Command::Export(arguments)) => export::run(&reader, &arguments),
        Some(Command::Import(arguments)) => import::run(&reader, &arguments),
        Some(Command::Completions { shell }) => completions(shell),
    };
    match outcome {
        Ok(yes) => ExitCode::from(u8::from(!yes)),
        Err(failure) => {
            failure.report();
            ExitCode::from(2)
        }
    }
}

impl Failure {
    fn report(&self) {
        files::remark(format_args!("cfg-lsp: {}", self.0));
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // Into memory first: the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cfg-lsp", &mut script);
    files::print_with(|out| out.write_all(&script))?;
    Ok(true)
}
