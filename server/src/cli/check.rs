//! `cfg-lsp check`

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;

use super::input::Reader;
use super::report::{Format, Report};
use super::{Failure, Outcome};
use crate::files;
use crate::project::Projects;
use grammar_ide::diagnostics::{Code, Pending, Scope, Severities, Severity, diagnostics};
use grammar_ide::questions::equals;
use grammar_ide::wording::{counted, thousands};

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

    let (mut checked, mut unread, mut tally) = (0, 0, Tally::default());
    let mut report = Report::new(arguments.format);
    for input in reader.read_all(&arguments.paths) {
        let Ok(input) = input.inspect_err(Failure::report) else {
            unread += 1;
            continue;
        };
        equals::supply(&input.snapshot, |path| {
            let path = files::beside(&input.path, path)?;
            Ok((files::read_named(&path)?, Projects::default().hints(&path)))
        });
        Pending::of(&input.snapshot, &severities).run(&input.snapshot, || false);
        let mut found = diagnostics(&input.snapshot, &severities, Scope::All);
        if let (Err(refusal), [only]) = (input.snapshot.read_at_all(), &mut found[..]) {
            only.message = super::refusal::words(&refusal);
        }
        checked += 1;
        for diagnostic in &found {
            *tally
                .0
                .entry((diagnostic.severity, diagnostic.code))
                .or_default() += 1;
        }
        files::print_painted(|out| report.add(out, &input, &found))?;
    }
    files::print_with(|out| report.finish(out))?;
    let (errors, warnings) = (tally.of(Severity::Error), tally.of(Severity::Warning));
    if matches!(arguments.format, Format::Text | Format::Concise) && (checked > 0 || unread == 0) {
        files::remark(format_args!(
            "{} and {} in {}",
            counted(errors, "error"),
            counted(warnings, "warning"),
            counted(checked, "grammar file")
        ));
        tally.lines().iter().for_each(files::remark);
    }
    if unread > 0 {
        return Err(Failure(format!(
            "{} could not be read",
            counted(unread, "file")
        )));
    }
    Ok(errors == 0 && !(denies_warnings && warnings > 0))
}

/// How many diagnostics there are of each severity and code.
#[derive(Default)]
struct Tally(BTreeMap<(Severity, Code), usize>);

impl Tally {
    fn of(&self, severity: Severity) -> usize {
        let counts = self.0.iter().filter(|((it, _), _)| *it == severity);
        counts.map(|(_, count)| count).sum()
    }

    /// The gravest first, and of those the most frequent.
    fn lines(&self) -> Vec<String> {
        let mut counts = Vec::from_iter(self.0.iter().map(|(&kind, &count)| (kind, count)));
        counts.sort_by_key(|&((severity, _), count)| Reverse((severity, count)));
        let width = thousands(self.0.values().copied().max().unwrap_or(0)).len();
        let line = |((severity, code), count): ((Severity, Code), usize)| {
            format!(
                "  {:>width$} {} ({})",
                thousands(count),
                code.name(),
                severity.name()
            )
        };
        counts.into_iter().map(line).collect()
    }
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
