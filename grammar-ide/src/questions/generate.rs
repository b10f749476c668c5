//! Distinct words, shortest first, and in the order of their names within a length.

use std::fmt;

use grammar_analysis::search::{Generator, MAX_WORD_LENGTH};
use grammar_analysis::{Budget, Stop};

use crate::document::Snapshot;
use crate::document::alphabet::Alphabet;
use crate::document::characters::Expanded;
use crate::page::code;
use crate::wording::{counted, thousands};

/// An iterator over the words, as text. Afterwards [`Self::remark`] says why it ended.
pub struct Generation<'a, 'b> {
    expanded: Expanded<'a>,
    alphabet: Alphabet<'a>,
    generator: Result<Generator, Stop>,
    budget: &'a mut Budget<'b>,
    limit: usize,
    max_length: Option<usize>,
    given: usize,
}

/// Why some of the words that were asked for are missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shortfall {
    /// `shortest` is the length of the shortest word, with its unit.
    NoWord {
        reason: String,
        shortest: String,
    },
    Stopped {
        reason: String,
        given: usize,
    },
}

impl fmt::Display for Shortfall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoWord { reason, shortest } => {
                write!(formatter, "{reason}; the shortest word has {shortest}")
            }
            Self::Stopped { reason, given } => {
                let given = counted(*given, "word");
                write!(formatter, "stopped after {given}: {reason}")
            }
        }
    }
}

impl<'a, 'b> Generation<'a, 'b> {
    /// How many words are given when neither a number nor a length is asked for.
    const DEFAULT_LIMIT: usize = 20;

    pub fn new(
        snapshot: &'a Snapshot,
        limit: Option<usize>,
        max_length: Option<usize>,
        budget: &'a mut Budget<'b>,
    ) -> Self {
        let limit = limit.unwrap_or(max_length.map_or(Self::DEFAULT_LIMIT, |_| usize::MAX));
        let expanded = snapshot.expanded().listed();
        let (grammar, order) = (expanded.grammar(), |a, b| expanded.order(a, b));
        let generator = Generator::new(grammar, grammar.start(), limit, max_length, order, budget);
        Self {
            expanded,
            alphabet: Alphabet::of(snapshot),
            generator,
            budget,
            limit,
            max_length,
            given: 0,
        }
    }

    /// What to tell the user after the last word; an error if some that were asked for are missing.
    pub fn remark(&self) -> Result<String, Shortfall> {
        let given = counted(self.given, "word");
        let (analysis, unit) = (self.expanded.analysis(), self.expanded.unit());
        let Some(shortest) = analysis.shortest_words().length(analysis.grammar.start()) else {
            return Ok("The language is empty.".into());
        };
        let short_of = |reason: String| {
            Err(match self.given {
                0 => Shortfall::NoWord {
                    reason,
                    shortest: format!("{shortest} {unit}s"),
                },
                given => Shortfall::Stopped { reason, given },
            })
        };
        match (
            &self.generator,
            self.max_length.filter(|&length| length <= MAX_WORD_LENGTH),
        ) {
            (Err(stop), _) => short_of(stop.to_string()),
            _ if let Some(caveat) = caveat(self.expanded) => Ok(match self.given == self.limit {
                true => format!("Stopped at the limit of {given}; {caveat}."),
                false => format!("Listed {given}; {caveat}."),
            }),
            _ if self.is_exhausted() => Ok(format!("That is the whole language: {given}.")),
            _ if self.given == self.limit => Ok(format!("Stopped at the limit of {given}.")),
            (_, Some(length)) if self.given == 0 => Ok(format!(
                "No word is of length {length} or less; the shortest has length {shortest}."
            )),
            (_, Some(length)) => Ok(format!(
                "That is every word up to length {length}: {given}."
            )),
            (_, None) => short_of(format!(
                "words longer than {} are not listed",
                thousands(MAX_WORD_LENGTH)
            )),
        }
    }

    fn is_exhausted(&self) -> bool {
        self.generator.as_ref().is_ok_and(Generator::is_exhausted)
    }
}

/// Why the words are not just the language's, if they are not.
pub(super) fn caveat(expanded: Expanded<'_>) -> Option<String> {
    let show = |terminal| code(&expanded.snapshot.show(terminal));
    let opaque = expanded.opaque().map(show);
    let opaque = opaque.map(|it| format!("{it} is not modelled, and stands for itself"));
    let sampled = || expanded.sampled().map(show);
    opaque.or_else(|| sampled().map(|it| format!("{it} is shown by only a few of its characters")))
}

impl Iterator for Generation<'_, '_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let next = self.generator.as_mut().ok()?.next(self.budget);
        let word = next.map_err(|stop| self.generator = Err(stop)).ok()??;
        self.given += 1;
        Some(match self.expanded.is_plain() {
            true => self.alphabet.show(&word),
            false => self.expanded.show_word(&word),
        })
    }
}
