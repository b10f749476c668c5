//! A sentence that knows which of its parts are the user's text.

use std::fmt;

use super::markdown::code_span;
use super::{Face, Line, printable};
use crate::wording::{counted, shorten};

/// It prints with the user's text between backticks, and becomes a [`Line`] of a page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence(Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Prose(String),
    Code(String),
    Verbatim(String),
}

/// Joins sentences and our own words.
macro_rules! sentence {
    ($($part:expr),* $(,)?) => {
        $crate::page::Sentence::default()$(.then($part))*
    };
}
pub(crate) use sentence;

/// The user's text inside a sentence, cut if it is very long.
pub fn code(text: &str) -> Sentence {
    const LONGEST: usize = 400;
    Sentence(vec![Piece::Code(shorten(text.into(), LONGEST).into())])
}

/// Prose that holds some of the user's text, so that none of it may act as markup.
pub fn verbatim(text: &str) -> Sentence {
    Sentence(vec![Piece::Verbatim(text.into())])
}

/// `a, b or c`; of a long list, the first few and a count.
pub fn list(items: &[Sentence], conjunction: &str, longest: usize) -> Sentence {
    let (most, last) = match items {
        _ if items.len() > longest => {
            let (shown, rest) = items.split_at(longest - 2);
            (shown, counted(rest.len(), "other").into())
        }
        [most @ .., last] if !most.is_empty() => (most, last.clone()),
        _ => return items.first().cloned().unwrap_or_default(),
    };
    let most = most
        .iter()
        .cloned()
        .reduce(|all, next| sentence![all, ", ", next]);
    sentence![most.unwrap_or_default(), " ", conjunction, " ", last]
}

impl Sentence {
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

impl From<String> for Sentence {
    fn from(prose: String) -> Self {
        Self(vec![Piece::Prose(prose)])
    }
}

impl From<&str> for Sentence {
    fn from(prose: &str) -> Self {
        prose.to_owned().into()
    }
}

impl From<Sentence> for Line {
    fn from(sentence: Sentence) -> Self {
        sentence
            .0
            .into_iter()
            .fold(Self::default(), |line, piece| match piece {
                Piece::Prose(text) => line.prose(text),
                Piece::Code(text) => line.cited(&text),
                Piece::Verbatim(text) => line.with(Face::Verbatim, printable(text.into())),
            })
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| match piece {
            Piece::Prose(text) | Piece::Verbatim(text) => out.write_str(text),
            Piece::Code(text) => out.write_str(&code_span(text)),
        })
    }
}
