//! A textbook parser's run on one word: its moves, or the triangle of CYK.

mod remedy;
mod stack;
mod triangle;

use grammar_analysis::tables::LrKind;
use grammar_analysis::{Budget, Terminal};
use serde::Serialize;

use crate::caveats;
use crate::document::Snapshot;
use crate::document::characters::quoting;
use crate::page::{self, Block, Grid, Line};
use crate::questions::parse::{Entry, WordParser};
use crate::questions::tables::{Kind, Names};
use crate::refusal::{Refusal, TableRefusal};
use crate::wording::shorten;

/// The characters shown of one terminal of the word.
const LONGEST_LETTER: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Ll1,
    Lr(LrKind),
    Cyk,
}

pub struct Trace {
    pub is_accepted: bool,
    /// A sentence with the verdict.
    headline: Line,
    grid: Grid,
    pub contents: Contents,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Contents {
    Steps(Vec<stack::Step>),
    /// By the length of a part of the word, from 1, then by where it starts: who derives it.
    Triangle(Vec<Vec<Vec<String>>>),
}

/// The word's letters, and each as it is shown.
struct Input {
    letters: Vec<Terminal>,
    texts: Vec<String>,
}

impl Method {
    pub const ALL: [Self; 6] = [
        Self::Ll1,
        Self::Lr(LrKind::Lr0),
        Self::Lr(LrKind::Slr1),
        Self::Lr(LrKind::Lalr1),
        Self::Lr(LrKind::Lr1),
        Self::Cyk,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ll1 => Kind::Ll1.name(),
            Self::Lr(kind) => Kind::Lr(kind).name(),
            Self::Cyk => "cyk",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }
}

impl Trace {
    /// Refuses a grammar that the method does not fit, with the reason and what would help.
    pub fn of(
        snapshot: &Snapshot,
        method: Method,
        word: Entry<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Refusal> {
        crate::edit::validate(snapshot)?;
        let names = Names::new(snapshot.expanded());
        let letters = WordParser::new(snapshot)
            .letters(word, budget)
            .map_err(TableRefusal::Stopped)?;
        let shown = |text: String| {
            let text = shorten(text.into(), LONGEST_LETTER);
            match text.contains(|c| !quoting::is_visible(c)) {
                true => format!("\"{}\"", quoting::escaped(&text, "\"")),
                false => text.into_owned(),
            }
        };
        let (letters, texts) = letters
            .into_iter()
            .map(|(letter, text)| (letter, shown(text)))
            .unzip();
        let input = Input { letters, texts };
        match method {
            Method::Ll1 => stack::predictive(&names, &input, budget),
            Method::Lr(kind) => stack::shift_reduce(&names, kind, &input, budget),
            Method::Cyk => triangle::trace(&names, &input, budget),
        }
    }

    pub fn into_text(self, snapshot: &Snapshot) -> String {
        let grid = (!self.grid.0.is_empty()).then_some(Block::Grid(self.grid));
        let blocks = Vec::from_iter(grid.into_iter().chain([Block::Paragraph(self.headline)]));
        page::as_text(&blocks) + &caveats::text(snapshot)
    }
}
