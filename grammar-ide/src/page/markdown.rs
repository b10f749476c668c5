//! Markdown in which the user's text stays text.

use super::{Face, Line, Page};

pub(super) fn line(line: &Line) -> String {
    write(line, false)
}

pub(super) fn cell(line: &Line) -> String {
    write(line, true)
}

pub(crate) fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_backticks(text).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// A renderer collapses runs of spaces, so the gap between two rows on one line becomes an entity.
pub(super) fn prose(text: &str) -> String {
    text.replace(super::GAP, " &emsp; ")
}

/// One table, so that the sections share their columns.
pub(super) fn table(page: &Page, cell: fn(&Line) -> String) -> String {
    let mut out = String::from("| | |\n|:--|:--|");
    for row in page.sections.iter().flatten() {
        // A narrow hover would wrap the labels first.
        let mut label = row.label.replace(' ', "\u{A0}") + "&emsp;";
        for line in &row.lines {
            out.push_str(&format!(
                "\n| {} | {} |",
                std::mem::take(&mut label),
                cell(line)
            ));
        }
    }
    out
}

fn write(line: &Line, in_table: bool) -> String {
    let runs = line.0.chunk_by(|left, right| left.0 == right.0).map(|run| {
        let text: String = run.iter().map(|(_, text)| text.as_str()).collect();
        // Parsers disagree on a bar in a code span in a table.
        let literal = |text| {
            if in_table && str::contains(text, '|') {
                escape(text)
            } else {
                code_span(text)
            }
        };
        match (run[0].0, text.trim_matches(' ')) {
            (Face::Prose, _) => prose(&text),
            (Face::Verbatim, _) => escape(&text),
            (Face::Delimiter, _) => String::new(),
            (_, "") => text,
            (Face::Marked, code) => format!("**{}**", literal(code)),
            (Face::Code, code) => {
                let space = |is_there| if is_there { " " } else { "" };
                [
                    space(text.starts_with(' ')),
                    &literal(code),
                    space(text.ends_with(' ')),
                ]
                .concat()
            }
        }
    });
    runs.collect()
}

pub(crate) fn code_span(text: &str) -> String {
    let fence = "`".repeat(longest_backticks(text) + 1);
    let padding = if fence.len() > 1 { " " } else { "" };
    [&fence, padding, text, padding, &fence].concat()
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

fn escape(text: &str) -> String {
    let escaped = |c: char| {
        c.is_ascii_punctuation()
            .then_some('\\')
            .into_iter()
            .chain([c])
    };
    text.chars().flat_map(escaped).collect()
}
