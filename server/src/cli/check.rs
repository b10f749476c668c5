//! `cfg-lsp check`

use std::path::PathBuf;

use super::input::Reader;
use super::report::{Format, Report};
use super::{Failure, Outcome};
use crate::files;
use grammar_ide::diagnostics::{Code, Pending, Scope, Severities, Severity, diagnostics};
use grammar_ide::wording::counted;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Make a code an error; `warnings` fails on every warning
    #[arg(long, value_name = "CODE|warnings", value_delimiter = ',')]
    deny: Vec<String>,
    /// Leave a code out
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
}

pub(super) fn run(reader: &Reader, arguments: &Arguments) -> Outcome {
    let denies_warnings = arguments.deny.iter().any(|name| name == "warnings");
    let denied = arguments
        .deny
        .iter()
        .filter(|&name| name != "warnings")
        .map(|name| (name, Severity::Error));
    let allowed = arguments.allow.iter().map(|name| (name, Severity::Off));
    let chosen = denied
        .chain(allowed)
        .map(|(name, severity)| Ok((code_named(name)?, severity)));
    let severities = chosen.collect::<Result<Severities, Failure>>()?;

    let (mut checked, mut unread, mut errors, mut warnings) = (0, 0, 0, 0);
    let mut report = Report::new(arguments.format);
    for input in reader.read_all(&arguments.paths) {
        let Ok(input) = input.inspect_err(Failure::report) else {
            unread += 1;
            continue;
        };
        Pending::of(&input.snapshot, &severities).run(&input.snapshot, || false);
        let mut found = diagnostics(&input.snapshot, &severities, Scope::All);
        if let (Err(refusal), [only]) = (input.snapshot.read_at_all(), &mut found[..]) {
            only.message = super::refusal::words(&refusal);
        }
        checked += 1;
        errors += found
            .iter()
            .filter(|it| it.severity == Severity::Error)
            .count();
        warnings += found
            .iter()
            .filter(|it| it.severity == Severity::Warning)
            .count();
        files::print_with(|out| report.add(out, &input, &found))?;
    }
    files::print_with(|out| report.finish(out))?;
    if arguments.format == Format::Text && (checked > 0 || unread == 0) {
        files::remark(format_args!(
            "{} and {} in {}",
            counted(errors, "error"),
            counted(warnings, "warning"),
            counted(checked, "grammar file")
        ));
    }
    if unread > 0 {
        return Err(Failure(format!(
            "{} could not be read",
            counted(unread, "file")
        )));
    }
    Ok(errors == 0 && !(denies_warnings && warnings > 0))
}

fn code_named(name: &str) -> Result<Code, Failure> {
    Code::from_name(name).ok_or_else(|| {
        let names: Vec<_> = Code::ALL.iter().map(|code| code.name()).collect();
        Failure(format!(
            "there is no diagnostic code `{name}`; there are {}",
            names.join(", ")
        ))
    })
}
