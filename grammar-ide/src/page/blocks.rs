//! A longer answer as headings, paragraphs, listings and grids, for a terminal or as Markdown.

use super::{Line, markdown, plain, printable};

const COLUMN_GAP: usize = 2;
/// A wider cell pushes the rest of its row aside, so that it does not widen every row.
const WIDEST_COLUMN: usize = 100;

pub enum Block {
    /// Its level counts from 1.
    Heading(usize, Line),
    Paragraph(Line),
    List(Vec<Line>),
    /// Lines that hold the user's text, and keep their spaces.
    Listing(Vec<String>),
    Grid(Grid),
}

/// The first row holds the headings of the columns.
pub struct Grid(pub Vec<Vec<Line>>);

pub fn as_text(blocks: &[Block]) -> String {
    let mut out = String::new();
    for block in blocks {
        let lines = match block {
            Block::Heading(_, line) | Block::Paragraph(line) => vec![plain::line(line)],
            Block::List(lines) => {
                Vec::from_iter(lines.iter().map(|it| format!("  {}", plain::line(it))))
            }
            Block::Listing(lines) => {
                Vec::from_iter(lines.iter().map(|it| format!("  {}", printable(it.into()))))
            }
            Block::Grid(grid) => grid.lines(),
        };
        out.extend(lines.iter().flat_map(|line| [line, "\n"]));
        // A lesser heading stands right above what it names.
        if !matches!(block, Block::Heading(2.., _)) {
            out.push('\n');
        }
    }
    out.truncate(out.trim_end_matches('\n').len() + 1);
    out
}

pub fn as_markdown(blocks: &[Block]) -> String {
    let joined = |lines: &mut dyn Iterator<Item = String>| Vec::from_iter(lines).join("\n");
    let blocks = blocks.iter().map(|block| match block {
        Block::Heading(level, line) => format!("{} {}", "#".repeat(*level), markdown::line(line)),
        Block::Paragraph(line) => markdown::line(line),
        Block::List(lines) => {
            joined(&mut lines.iter().map(|it| format!("- {}", markdown::line(it))))
        }
        Block::Listing(lines) => markdown::fenced(
            "text",
            &joined(&mut lines.iter().map(|it| printable(it.into()))),
        ),
        Block::Grid(Grid(rows)) => {
            let row = |cells: &Vec<Line>| {
                format!(
                    "| {} |",
                    Vec::from_iter(cells.iter().map(markdown::cell)).join(" | ")
                )
            };
            let mut lines = Vec::from_iter(rows.iter().map(row));
            lines.insert(1, "|:--".repeat(rows[0].len()) + "|");
            lines.join("\n")
        }
    });
    Vec::from_iter(blocks).join("\n\n") + "\n"
}

impl Grid {
    /// In columns of a fixed-width font.
    pub fn lines(&self) -> Vec<String> {
        let mut widths = vec![0; self.0.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &self.0 {
            for (width, cell) in widths
                .iter_mut()
                .zip(row)
                .filter(|it| it.1.width() <= WIDEST_COLUMN)
            {
                *width = cell.width().max(*width);
            }
        }
        let line = |row: &Vec<Line>| {
            let mut text = String::new();
            for (cell, width) in row.iter().zip(&widths) {
                text += &plain::line(cell);
                text.extend(std::iter::repeat_n(
                    ' ',
                    width.saturating_sub(cell.width()) + COLUMN_GAP,
                ));
            }
            text.truncate(text.trim_end_matches(' ').len());
            text
        };
        self.0.iter().map(line).collect()
    }
}
