//! A nonterminal's distinct words, shortest first.

use std::cmp::Ordering;
use std::rc::Rc;

use super::binary::binarize;
use super::enumerate::Enumeration;
use super::words::Words;
use crate::{Budget, Grammar, Nonterminal, Stop, Terminal};

/// Lists the distinct words of a nonterminal, the shortest first.
///
/// It keeps only as many words of each nonterminal as are still wanted, so a few words of a large
/// grammar are cheap.
pub struct Generator {
    enumeration: Enumeration,
    wanted: usize,
    /// The words of the current length. The first `taken` have been returned.
    batch: Rc<Words>,
    taken: usize,
}

const ROOT: Nonterminal = Nonterminal::new(1);

impl Generator {
    /// At most `limit` words of `root`. Those of one length come sorted by `order`.
    pub fn new(
        grammar: &Grammar,
        root: Nonterminal,
        limit: usize,
        max_length: Option<usize>,
        order: impl Fn(Terminal, Terminal) -> Ordering,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let binary = binarize(grammar, &[root], &Default::default(), budget)?;
        Ok(Self {
            enumeration: Enumeration::new(binary, max_length, order, budget)?,
            wanted: limit,
            batch: Rc::default(),
            taken: 0,
        })
    }

    /// The next word. `None` once the limit, the maximum length or the end of the language is
    /// reached.
    pub fn next(&mut self, budget: &mut Budget<'_>) -> Result<Option<Vec<Terminal>>, Stop> {
        while self.wanted > 0 {
            if let Some(word) = self.batch.get(self.taken) {
                self.taken += 1;
                self.wanted -= 1;
                return Ok(Some(self.enumeration.decode(word)));
            }
            // One word more than is wanted tells whether these are all.
            let limit = self.wanted.saturating_add(1);
            let Some(length) = self.enumeration.advance(limit, budget)? else {
                break;
            };
            let words = self.enumeration.words(ROOT, length);
            (self.batch, self.taken) = (words.cloned().unwrap_or_default(), 0);
        }
        Ok(None)
    }

    /// Whether the language is known to be finite, and every word of it has been returned.
    pub fn is_exhausted(&self) -> bool {
        self.taken == self.batch.len() && self.enumeration.is_exhausted()
    }
}
