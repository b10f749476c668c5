//! Distinct words, shortest first, and in the order of their names within a length.

use grammar_analysis::search::{Generator, MAX_WORD_LENGTH};
use grammar_analysis::{Budget, Stop};

use crate::document::Snapshot;
use crate::document::alphabet::Alphabet;
use crate::wording::{counted, thousands};

/// An iterator over the words, as text. Afterwards [`Self::remark`] says why it ended.
pub struct Generation<'a, 'b> {
    snapshot: &'a Snapshot,
    alphabet: Alphabet<'a>,
    generator: Result<Generator, Stop>,
    budget: &'a mut Budget<'b>,
    limit: usize,
    max_length: Option<usize>,
    given: usize,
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
        let root = snapshot.grammar().start();
        let order = |a, b| snapshot.name(a).cmp(&snapshot.name(b));
        let generator = Generator::new(snapshot.grammar(), root, limit, max_length, order, budget);
        Self {
            snapshot,
            alphabet: Alphabet::of(snapshot),
            generator,
            budget,
            limit,
            max_length,
            given: 0,
        }
    }

    /// What to tell the user after the last word; an error if some that were asked for are missing.
    pub fn remark(&self) -> Result<String, String> {
        let given = counted(self.given, "word");
        let Some(shortest) = self
            .snapshot
            .analysis
            .shortest_words()
            .length(self.snapshot.grammar().start())
        else {
            return Ok("The language is empty.".into());
        };
        let short_of = |reason: String| match self.given {
            0 => Err(format!(
                "{reason}; the shortest word has {shortest} terminals"
            )),
            _ => Err(format!("stopped after {given}: {reason}")),
        };
        match (
            &self.generator,
            self.max_length.filter(|&length| length <= MAX_WORD_LENGTH),
        ) {
            (Err(stop), _) => short_of(stop.to_string()),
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

impl Iterator for Generation<'_, '_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let next = self.generator.as_mut().ok()?.next(self.budget);
        let word = next.map_err(|stop| self.generator = Err(stop)).ok()??;
        self.given += 1;
        Some(self.alphabet.show(&word))
    }
}
