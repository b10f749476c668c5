//! Every way to read a typed text as letters. The parser finds out which of them the grammar allows.

use std::collections::BTreeSet;
use std::ops::Range;

use grammar_analysis::parse::Lattice;
use grammar_analysis::{Stop, Terminal};

use super::{Expanded, quoting};
use crate::document::alphabet::{Alphabet, unquoted};

/// What the spaces in a text do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spaces {
    /// They part terminals, and a piece between them that is a terminal stays whole.
    KeepTerminals,
    /// They part terminals, and any piece may be split.
    Separate,
    /// They are characters of the word.
    Count,
}

/// A text and its readings. Positions are offsets from `start`.
pub struct Typed {
    pub text: String,
    /// The length of the spaces that were skipped at the start.
    pub start: usize,
    pub spaces: Spaces,
    pub lattice: Lattice,
    /// The edges of the lattice that are less than a whole piece.
    pub splits: usize,
}

pub struct Scanner<'a> {
    expanded: Expanded<'a>,
    alphabet: Alphabet<'a>,
    /// The lengths in bytes of the letters that have a name.
    lengths: BTreeSet<usize>,
    /// The grammar is a lexicon, in which a run of letters is one word, known or not.
    is_lexicon: bool,
}

type Edge = (Range<usize>, Terminal);

/// The parser's tables could not hold more.
const MOST_EDGES: usize = 6_000_000;
/// A grammar without classes is a lexicon if more of its terminals than this are words.
const MOST_KEYWORDS: usize = 200;

impl<'a> Scanner<'a> {
    pub fn new(expanded: Expanded<'a>) -> Self {
        let snapshot = expanded.snapshot;
        let mut lengths: BTreeSet<_> = match expanded.expansion {
            Some(expansion) => expansion.letters.names().map(str::len).collect(),
            None => (snapshot.grammar().terminals())
                .filter_map(|it| Some(snapshot.written_name(it)?.len()))
                .collect(),
        };
        lengths.remove(&0);
        let names = snapshot
            .grammar()
            .terminals()
            .filter_map(|it| snapshot.written_name(it));
        let words = names.filter(|name| name.len() > 1 && is_word(name));
        Self {
            expanded,
            alphabet: Alphabet::of(snapshot),
            lengths,
            is_lexicon: expanded.is_plain() && words.count() > MOST_KEYWORDS,
        }
    }

    pub fn scan(&self, whole: &str, spaces: Spaces) -> Result<Typed, Stop> {
        let is_gap = |c: char| spaces != Spaces::Count && c.is_whitespace();
        let text = whole.trim_start_matches(is_gap);
        let past_gap = |at: usize| text.len() - text[at..].trim_start_matches(is_gap).len();
        let (mut edges, mut splits, mut at) = (Vec::<Edge>::new(), 0, 0);
        while at < text.len() {
            let end = text[at..].find(is_gap).map_or(text.len(), |it| at + it);
            if spaces == Spaces::KeepTerminals
                && let Some((letter, length)) = self.whole(&text[at..], end - at)
            {
                let next = past_gap(at + length);
                edges.push((std::mem::replace(&mut at, next)..next, letter));
                continue;
            }
            let first = edges.len();
            for (offset, _) in text[at..end].char_indices() {
                let from = at + offset;
                let found = self.beginning(&text[from..]);
                edges.extend(found.map(|(letter, length)| (from..past_gap(from + length), letter)));
                if edges.len() > MOST_EDGES {
                    return Err(Stop::OutOfMemory);
                }
            }
            // A misspelt name is reported whole, though a terminal may begin it.
            let is_one_word = self.is_lexicon && is_word(&text[at..end]);
            if is_one_word || self.expanded.is_plain() && !spans(&edges[first..], at..end) {
                edges.truncate(first);
            }
            let own = edges[first..].iter();
            splits += own.filter(|(it, _)| it.start > at || it.end < end).count();
            at = past_gap(end);
        }
        Ok(Typed {
            text: whole.into(),
            start: whole.len() - text.len(),
            spaces,
            lattice: Lattice::new(text.len(), edges),
            splits,
        })
    }

    /// The letter that the first piece of `text` is, bare or in quotes, and its length.
    fn whole(&self, text: &str, piece: usize) -> Option<(Terminal, usize)> {
        if let Some(letter) = self.find(&text[..piece]) {
            return Some((letter, piece));
        }
        if let Some((name, length)) = quoting::quoted_at(text) {
            return Some((self.find(&name)?, length));
        }
        let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let longest = self.lengths.last().map_or(4, |&it| it.max(4));
        let closing = text[1..]
            .bytes()
            .take(longest + 1)
            .position(|it| char::from(it) == quote)?;
        let length = piece.max(closing + 2);
        let name = unquoted(&text[..length])?;
        // Where quotes are characters of the language, `"1"` is a string and no quoted digit.
        let is_quoted = self.alphabet.find(name).is_some() || !self.expanded.has(quote);
        Some((self.find(name).filter(|_| is_quoted)?, length))
    }

    fn find(&self, name: &str) -> Option<Terminal> {
        let mut chars = name.chars();
        match (self.expanded.expansion, chars.next(), chars.next()) {
            (Some(expansion), Some(only), None) => expansion.letters.of_char(only),
            _ => self.named(name),
        }
    }

    fn named(&self, name: &str) -> Option<Terminal> {
        let Some(expansion) = self.expanded.expansion else {
            return self.alphabet.find(name);
        };
        let letters = &expansion.letters;
        (letters.of_name(name, false)).or_else(|| letters.of_name(name, true))
    }

    /// Each letter that `text` starts with, and its length.
    fn beginning(&self, text: &str) -> impl Iterator<Item = (Terminal, usize)> {
        let character = self.expanded.expansion.zip(text.chars().next());
        let character = character.and_then(|(it, c)| Some((it.letters.of_char(c)?, c.len_utf8())));
        let lengths = self.lengths.range(..=text.len());
        let names = lengths.filter_map(move |&it| Some((self.named(text.get(..it)?)?, it)));
        character.into_iter().chain(names)
    }
}

impl Typed {
    /// A word that a search found, as it is shown.
    pub fn of_letters(expanded: Expanded<'_>, letters: &[Terminal]) -> Self {
        let (gap, spaces) = match expanded.is_text() {
            true => ("", Spaces::Count),
            false => (" ", Spaces::Separate),
        };
        let (mut text, mut edges) = (String::new(), Vec::new());
        for &letter in letters {
            let from = text.len();
            text.extend([&*expanded.text(letter), gap]);
            edges.push((from..text.len(), letter));
        }
        Self {
            lattice: Lattice::new(text.len(), edges),
            text,
            start: 0,
            spaces,
            splits: 0,
        }
    }

    /// The text between two positions, without the spaces that only part terminals.
    pub fn slice(&self, positions: Range<usize>) -> &str {
        let text = &self.text[self.start..][positions];
        match self.spaces {
            Spaces::Count => text,
            _ if text.trim_end().is_empty() => text,
            Spaces::KeepTerminals | Spaces::Separate => text.trim_end(),
        }
    }

    /// One reading of the whole text, in the longest letters that lead through `goal`. A piece that
    /// is no letter has none.
    pub fn path_through(&self, goal: usize) -> Vec<(Option<Terminal>, &str)> {
        let text = &self.text[self.start..];
        let mut leads_there = vec![false; goal + 1];
        leads_there[goal] = true;
        for at in (0..goal).rev() {
            leads_there[at] = self
                .lattice
                .at(at)
                .any(|(_, end)| end <= goal && leads_there[end]);
        }
        let (mut path, mut at) = (Vec::new(), 0);
        while let Some(next) = text[at..].chars().next() {
            let edges = self
                .lattice
                .at(at)
                .filter(|&(_, end)| at >= goal || end <= goal && leads_there[end]);
            let edge = edges.max_by_key(|&(_, end)| end);
            let end = edge.map_or_else(
                || match self.spaces {
                    Spaces::Count => at + next.len_utf8(),
                    _ => {
                        text.len()
                            - text[at..]
                                .trim_start_matches(|c: char| !c.is_whitespace())
                                .trim_start()
                                .len()
                    }
                },
                |(_, end)| end,
            );
            path.push((edge.map(|it| it.0), self.slice(at..end)));
            at = end;
        }
        path
    }

    /// The text of each letter, on the path that reads them in turn.
    pub fn texts(&self, letters: impl Iterator<Item = Terminal>) -> impl Iterator<Item = &str> {
        letters.scan(0, |at, letter| {
            let (_, end) = self.lattice.at(*at).find(|edge| edge.0 == letter)?;
            Some(self.slice(std::mem::replace(at, end)..end))
        })
    }
}

fn is_word(text: &str) -> bool {
    text.chars().all(|c| c.is_lowercase() || c.is_uppercase())
}

/// Some path along the `edges`, which are in order, leads across the `piece`.
fn spans(edges: &[Edge], piece: Range<usize>) -> bool {
    let mut reached = BTreeSet::from([piece.start]);
    for (edge, _) in edges {
        if reached.contains(&edge.start) {
            reached.insert(edge.end);
        }
    }
    reached.last() >= Some(&piece.end)
}
