//! Rows in columns of a fixed-width font, with a line under each marked symbol.

use unicode_width::UnicodeWidthStr;

use super::{Face, Line, Page};

/// Lines are wrapped here, where they have a space.
const PAGE_WIDTH: usize = 78;
const LABEL_GAP: usize = 2;
const WRAP_INDENT: usize = 2;

pub(super) fn line(line: &Line) -> String {
    line.0.iter().map(|(_, text)| text.as_str()).collect()
}

pub(super) fn rows(page: &Page) -> String {
    let labels = page.sections.iter().flatten().map(|row| row.label.width());
    let margin = labels.max().unwrap_or(0) + LABEL_GAP;
    let sections = page.filled_sections().map(|rows| {
        let mut out = Vec::new();
        for row in rows {
            let texts = row
                .lines
                .iter()
                .flat_map(|line| wrap(line, PAGE_WIDTH - margin));
            let labels = [row.label].into_iter().chain(std::iter::repeat(""));
            out.extend(
                labels
                    .zip(texts)
                    .map(|(label, text)| format!("{label:margin$}{text}")),
            );
        }
        out.join("\n")
    });
    sections.collect::<Vec<_>>().join("\n\n")
}

/// Lines of text, each followed by its marks if it has any.
fn wrap(line: &Line, width: usize) -> Vec<String> {
    let mut out = Vec::new();
    let (mut text, mut marks) = (String::new(), String::new());
    for word in words(line) {
        if !text.is_empty() {
            let needed: usize = word.iter().map(|(_, piece)| piece.width()).sum();
            if text.width() + 1 + needed > width {
                out.extend([std::mem::take(&mut text), std::mem::take(&mut marks)]);
                text.push_str(&" ".repeat(WRAP_INDENT - 1));
            }
            text.push(' ');
        }
        for (face, piece) in word {
            if face == Face::Marked {
                marks.push_str(&" ".repeat(text.width().saturating_sub(marks.width())));
                marks.push_str(&"‾".repeat(piece.width()));
            }
            text.push_str(piece);
        }
    }
    out.extend([text, marks]);
    out.retain(|line| !line.is_empty());
    out
}

/// Splits a line where it may wrap: at spaces in prose, and at those between symbols.
fn words(line: &Line) -> Vec<Vec<(Face, &str)>> {
    let mut words = Vec::new();
    let mut word = Vec::new();
    for (face, text) in &line.0 {
        let breaks = *face == Face::Prose || text == " ";
        for (index, piece) in text.split(|c| breaks && c == ' ').enumerate() {
            if index > 0 {
                words.push(std::mem::take(&mut word));
            }
            word.push((*face, piece));
        }
    }
    words.push(word);
    words
}
