//! Diagnostics for a terminal, for a program, and for GitHub Actions.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use anstyle::AnsiColor;
use grammar_syntax::Span;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::input::Input;
use crate::files::{self, Output};
use grammar_ide::diagnostics::{Diagnostic, Severity};

/// Bytes of a long line that are shown before a span, of the span, and after it.
const CONTEXT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// Each with its line of the file
    Text,
    /// One line each
    Concise,
    /// One array
    Json,
    /// Annotations for GitHub Actions
    Github,
}

pub(super) struct Report {
    format: Format,

    written: usize,
}

#[derive(Serialize)]
struct JsonDiagnostic<'a> {
    file: &'a str,
    code: &'a str,
    severity: Severity,
    symbol: Option<&'a str>,
    message: &'a str,
    start: Place,
    end: Place,
    related: Vec<JsonRelated<'a>>,
}

#[derive(Serialize)]
struct JsonRelated<'a> {
    message: &'a str,
    start: Place,
    end: Place,
}

/// Both count from 1; columns count characters.
#[derive(Clone, Copy, Serialize)]
struct Place {
    line: usize,
    column: usize,
}

impl Report {
    pub(super) fn new(format: Format) -> Self {
        Self { format, written: 0 }
    }

    pub(super) fn add(
        &mut self,
        out: &mut Output,
        input: &Input,
        found: &[Diagnostic],
    ) -> io::Result<()> {
        let file = match self.format {
            Format::Github => in_repository(&input.path).into(),
            _ => input.path.to_string_lossy(),
        };
        let mut places = Places {
            text: &input.file.text,
            offset: 0,
            place: Place { line: 1, column: 1 },
        };
        for diagnostic in found {
            let start = places.advance_to(diagnostic.span.start);
            let end = || places.clone().advance_to(diagnostic.span.end);
            match self.format {
                Format::Text => text(out, &file, &input.file.text, diagnostic, start)?,
                Format::Concise => {
                    write!(
                        out,
                        "{}:{}:{}: ",
                        on_one_line(&file),
                        start.line,
                        start.column
                    )?;
                    headline(out, diagnostic)?;
                }
                Format::Github => github(out, &file, diagnostic, start, end())?,
                Format::Json => {
                    out.write_all(if self.written == 0 { b"[\n" } else { b",\n" })?;
                    serde_json::to_writer(
                        &mut *out,
                        &json(&file, input, diagnostic, start, end()),
                    )?;
                }
            }
            self.written += 1;
        }
        Ok(())
    }

    pub(super) fn finish(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Json => out.write_all(if self.written == 0 { b"[]\n" } else { b"\n]\n" }),
            Format::Text | Format::Concise | Format::Github => Ok(()),
        }
    }
}

/// In the manner of rustc. Written here because a large grammar has thousands
/// of diagnostics, and lines of any length.
fn text(
    out: &mut Output,
    file: &str,
    text: &str,
    diagnostic: &Diagnostic,
    at: Place,
) -> io::Result<()> {
    let frame = AnsiColor::BrightBlue.on_default().bold();
    let [before, marked, after] = excerpt(text, diagnostic.span);
    let width = |text: &str| {
        if text.is_ascii() {
            text.len()
        } else {
            text.width()
        }
    };
    let (line, column) = (at.line.to_string(), at.column.to_string());
    let margin = " ".repeat(line.len());
    headline(out, diagnostic)?;
    out.paint(frame, &[&margin, "--> "].concat())?;
    out.write_all(
        [&on_one_line(file), ":", &line, ":", &column, "\n"]
            .concat()
            .as_bytes(),
    )?;
    out.paint(frame, &[&line, " | "].concat())?;
    out.write_all([&before, &marked, &after, "\n"].concat().as_bytes())?;
    out.paint(
        frame,
        &[&margin, " | ", &" ".repeat(width(&before))].concat(),
    )?;
    out.paint(accent(diagnostic), &"^".repeat(width(&marked).max(1)))?;
    out.write_all(b"\n\n")
}

/// `warning[code]: message`, as a line.
fn headline(out: &mut Output, diagnostic: &Diagnostic) -> io::Result<()> {
    let label = [diagnostic.severity.name(), "[", diagnostic.code.name(), "]"];
    out.paint(accent(diagnostic), &label.concat())?;
    out.write_all(
        [": ", &on_one_line(&diagnostic.message), "\n"]
            .concat()
            .as_bytes(),
    )
}

fn accent(diagnostic: &Diagnostic) -> anstyle::Style {
    let colour = match diagnostic.severity {
        Severity::Error => AnsiColor::BrightRed,
        Severity::Warning => AnsiColor::Yellow,
        _ => AnsiColor::Cyan,
    };
    colour.on_default().bold()
}

fn on_one_line(text: &str) -> Cow<'_, str> {
    match text.contains('\n') {
        true => text.replace('\n', "\\n").into(),
        false => text.into(),
    }
}

/// The span's first line, split around it.
fn excerpt(text: &str, span: Span) -> [Cow<'_, str>; 3] {
    let start = span.start as usize;
    let window = text.ceil_char_boundary(start.saturating_sub(CONTEXT))
        ..text.floor_char_boundary(start + 2 * CONTEXT);
    let line_start = memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[window.start..start])
        .map(|at| window.start + at + 1);
    let line_end =
        memchr::memchr2(b'\n', b'\r', &text.as_bytes()[start..window.end]).map(|at| start + at);
    let end = line_end.unwrap_or(window.end);
    let marked_end = end.min(span.end as usize);
    let mut before = of_known_width(&text[line_start.unwrap_or(window.start)..start]);
    let mut after = of_known_width(text[marked_end..end].trim_end());
    if line_start.is_none() && window.start > 0 {
        before.to_mut().insert(0, '…');
    }
    if line_end.is_none() && window.end < text.len() {
        after.to_mut().push('…');
    }
    [before, of_known_width(&text[start..marked_end]), after]
}

/// The carets below must line up, so tabs and other control characters are replaced.
fn of_known_width(text: &str) -> Cow<'_, str> {
    // Without an early exit the loop is vectorised.
    let is_suspect = |byte: u8| (byte < b' ') | (byte == 0x7F) | (byte == 0xC2);
    if !text.bytes().fold(false, |any, byte| any | is_suspect(byte)) {
        return text.into();
    }
    text.replace('\t', "    ")
        .replace(char::is_control, "\u{FFFD}")
        .into()
}

fn json<'a>(
    file: &'a str,
    input: &Input,
    diagnostic: &'a Diagnostic,
    start: Place,
    end: Place,
) -> JsonDiagnostic<'a> {
    let text = &input.snapshot.text;
    let place = |offset: u32| {
        let line = text.byte_to_line(offset as usize);
        Place {
            line: line + 1,
            column: text.byte_to_char(offset as usize) - text.line_to_char(line) + 1,
        }
    };
    let related = diagnostic
        .related
        .iter()
        .map(|(span, message)| JsonRelated {
            message,
            start: place(span.start),
            end: place(span.end),
        });
    JsonDiagnostic {
        file,
        code: diagnostic.code.name(),
        severity: diagnostic.severity,
        symbol: diagnostic.symbol.as_deref(),
        message: &diagnostic.message,
        start,
        end,
        related: related.collect(),
    }
}

/// GitHub matches an annotation only by the plain path from the top of the repository.
fn in_repository(path: &Path) -> String {
    let top = std::env::var_os("GITHUB_WORKSPACE").filter(|it| !it.is_empty());
    let mut folders = top.iter().map(Path::new).chain([Path::new(".")]);
    let inside = folders.find_map(|folder| files::relative_to(path, folder));
    let path = inside
        .as_deref()
        .filter(|_| !files::is_stdin(path))
        .unwrap_or(path);
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

fn github(
    out: &mut dyn Write,
    file: &str,
    diagnostic: &Diagnostic,
    start: Place,
    end: Place,
) -> io::Result<()> {
    let escape = |text: &str| {
        text.replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A")
    };
    let level = if diagnostic.severity >= Severity::Warning {
        diagnostic.severity.name()
    } else {
        "notice"
    };
    let file = escape(file).replace(':', "%3A").replace(',', "%2C");
    let place = format!(
        "line={},col={},endLine={},endColumn={}",
        start.line, start.column, end.line, end.column
    );
    writeln!(
        out,
        "::{level} file={file},{place},title={}::{}",
        diagnostic.code.name(),
        escape(&diagnostic.message)
    )
}

/// Walks forward through a text, so that all of a file's diagnostics cost one pass.
#[derive(Clone)]
struct Places<'a> {
    text: &'a str,
    offset: usize,
    place: Place,
}

impl Places<'_> {
    fn advance_to(&mut self, offset: u32) -> Place {
        let mut passed = &self.text[self.offset..offset as usize];
        if let Some(last_break) = memchr::memrchr2(b'\n', b'\r', passed.as_bytes()) {
            self.place = Place {
                line: self.place.line + ropey::str_utils::byte_to_line_idx(passed, passed.len()),
                column: 1,
            };
            passed = &passed[last_break + 1..];
        }
        self.place.column += passed.chars().count();
        self.offset = offset as usize;
        self.place
    }
}
