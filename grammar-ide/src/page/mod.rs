//! An explanation as a title and labelled rows, before it is written as text or Markdown.

mod blocks;
mod html;
pub(super) mod markdown;
mod plain;
mod sentence;

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

pub use blocks::{Block, Grid, as_markdown, as_text};
pub(crate) use sentence::sentence;
pub use sentence::{Sentence, code, list, verbatim};

/// Between two rows that share a line.
const GAP: &str = "   ";

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub title: Line,
    /// Each is a group of rows, set apart from the next.
    pub sections: Vec<Vec<Row>>,
    pub notes: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub label: &'static str,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default)]
pub struct Line(Vec<(Face, String)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Face {
    Prose,
    /// Prose with the user's text in it, which is escaped.
    Verbatim,
    /// The user's text.
    Code,
    /// The user's text, highlighted.
    Marked,
    /// A backtick around code, printed only in plain text, where code has no font of its own.
    Delimiter,
}

/// What the reader of a page can show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    #[default]
    Plain,
    /// Markdown that may be shown as its source in a terminal: the rows are a code block.
    Fenced,
    /// Markdown that is rendered: the rows are a table.
    Table,
    /// The same with inline HTML, which can mark a symbol inside a piece of code.
    HtmlTable,
}

impl Page {
    pub fn new(title: Line) -> Self {
        Self {
            title,
            ..Self::default()
        }
    }

    /// Adds a row to the last section, unless it has no lines.
    pub fn row(&mut self, label: &'static str, lines: impl IntoIterator<Item = Line>) {
        let lines: Vec<_> = lines.into_iter().collect();
        if lines.is_empty() {
            return;
        }
        match self.sections.last_mut() {
            Some(rows) => rows.push(Row { label, lines }),
            None => self.sections.push(vec![Row { label, lines }]),
        }
    }

    /// Adds a row of one line. If the last row is labelled `neighbour` and both fit in `width`,
    /// they share a line.
    pub fn row_beside(&mut self, neighbour: &str, width: usize, label: &'static str, line: Line) {
        let beside = Line::of(format!("{GAP}{label} ")).then(line.clone());
        let last = self.sections.last_mut().and_then(|rows| rows.last_mut());
        match last
            .filter(|row| row.label == neighbour)
            .map(|row| &mut row.lines[..])
        {
            Some([only]) if only.width() + beside.width() <= width => only.0.extend(beside.0),
            _ => self.row(label, [line]),
        }
    }

    pub fn new_section(&mut self) {
        if self.sections.last().is_some_and(|rows| !rows.is_empty()) {
            self.sections.push(Vec::new());
        }
    }

    pub fn render(&self, markup: Markup) -> String {
        let (line, rows): (fn(&Line) -> String, String) = match markup {
            Markup::Plain => (plain::line, plain::rows(self)),
            Markup::Fenced => (markdown::line, markdown::fenced("text", &plain::rows(self))),
            Markup::Table => (markdown::line, markdown::table(self, markdown::cell)),
            Markup::HtmlTable => (html::line, markdown::table(self, html::line)),
        };
        let rows = Some(rows).filter(|_| self.filled_sections().next().is_some());
        let blocks = [line(&self.title)]
            .into_iter()
            .chain(rows)
            .chain(self.notes.iter().map(line));
        blocks.collect::<Vec<_>>().join("\n\n") + "\n"
    }

    fn filled_sections(&self) -> impl Iterator<Item = &Vec<Row>> {
        self.sections.iter().filter(|rows| !rows.is_empty())
    }
}

impl Line {
    pub fn of(prose: impl Into<String>) -> Self {
        Self::default().prose(prose)
    }

    /// Our own words, never the user's.
    pub fn prose(self, text: impl Into<String>) -> Self {
        self.with(Face::Prose, text.into())
    }

    /// The user's text. A line is never wrapped inside it.
    pub fn code<'a>(self, text: impl Into<Cow<'a, str>>) -> Self {
        self.with(Face::Code, printable(text.into()))
    }

    /// Code inside a sentence, with backticks in plain text so that it is not read as our own words.
    pub fn cited(self, text: &str) -> Self {
        let delimit = |line: Self| line.with(Face::Delimiter, "`".into());
        delimit(delimit(self).code(text))
    }

    pub fn marked<'a>(self, text: impl Into<Cow<'a, str>>) -> Self {
        self.with(Face::Marked, printable(text.into()))
    }

    pub fn then(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|(_, text)| text.width()).sum()
    }

    fn with(mut self, face: Face, text: String) -> Self {
        if !text.is_empty() {
            self.0.push((face, text));
        }
        self
    }
}

/// Control characters would act on a terminal, or break a line of Markdown. XML cannot hold U+FFFE.
pub fn printable(text: Cow<'_, str>) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}');
    if !text.contains(is_hidden) {
        return text.into_owned();
    }
    let shown = |c: char| match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if is_hidden(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    text.chars().map(shown).collect()
}
