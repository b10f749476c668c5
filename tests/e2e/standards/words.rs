//! Words of a grammar of text, their near misses, and our verdicts on them.

use std::collections::BTreeSet;

use grammar_analysis::Symbol;
use grammar_ide::document::Snapshot;
use grammar_ide::document::characters::quoting;
use grammar_syntax::characters::{Meaning, Pattern};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Sandbox;

/// After this many random steps, a derivation takes the shortest way out.
const FREE_STEPS: usize = 40;
const LONGEST_WORD: usize = 60;

struct Chance(TestRng);

impl Chance {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn text(&mut self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Set(set) => {
                let (low, high) = set.ranges()[self.below(set.ranges().len())];
                let inner = (low..=high).nth(self.below(20)).unwrap_or(low);
                [low, high, inner][self.below(3)].into()
            }
            Pattern::Sequence(parts) => parts.iter().map(|it| self.text(it)).collect(),
            Pattern::Choice(parts) => {
                let index = self.below(parts.len());
                self.text(&parts[index])
            }
            Pattern::Repeat { pattern, min, .. } => (0..*min).map(|_| self.text(pattern)).collect(),
        }
    }

    /// None if the derivation meets prose, or a name without a rule.
    fn word(&mut self, snapshot: &Snapshot, meanings: &[Meaning]) -> Option<String> {
        let grammar = snapshot.grammar();
        let (mut word, mut steps) = (String::new(), 0);
        let mut pending = vec![Symbol::from(grammar.start())];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(it) => match &meanings[it.index()] {
                    Meaning::Pattern(pattern) => word += &self.text(pattern),
                    _ => return None,
                },
                Symbol::Nonterminal(head) => {
                    let shortest = grammar.production(snapshot.shortest_words().production(head)?);
                    let mut all = grammar.alternatives(head);
                    let random = all.nth(self.below(all.len()))?;
                    steps += 1;
                    let chosen = if steps < FREE_STEPS { random } else { shortest };
                    pending.extend(chosen.body.iter().rev());
                }
            }
        }
        Some(word).filter(|it| it.chars().count() <= LONGEST_WORD)
    }
}

/// Random words, and each with one character left out, doubled, shifted or in the other case.
pub fn with_near_misses(snapshot: &Snapshot, tries: usize) -> Vec<String> {
    let mut chance = Chance(TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (meanings, mut all) = (snapshot.meanings(), BTreeSet::from([String::new()]));
    for _ in 0..tries {
        let word = chance.word(snapshot, &meanings).unwrap_or_default();
        let characters = Vec::from_iter(word.chars());
        for kind in (0..5).filter(|_| !word.is_empty()) {
            let at = chance.below(characters.len());
            let c = characters[at];
            let shifted = |by| Vec::from_iter(char::from_u32(u32::from(c).wrapping_add_signed(by)));
            let new = match kind {
                0 => Vec::new(),
                1 => vec![c, c],
                2 => shifted(1),
                3 => shifted(-1),
                _ => shifted(if c.is_lowercase() { -32 } else { 32 }),
            };
            let parts = [&characters[..at], &new, &characters[at + 1..]];
            all.insert(String::from_iter(parts.concat()));
        }
        all.insert(word);
    }
    Vec::from_iter(all)
}

/// From `cfg-lsp parse`: a `1` or a `0` for each word.
pub fn verdicts(name: &str, text: &str, words: &[String]) -> String {
    let lines = String::from_iter(words.iter().map(|it| format!("{}\n", quoting::show(it))));
    let output = Sandbox::with(name, text).run_with_stdin(&["parse", name, "--words", "-"], lines);
    let digit = |line: &str| {
        if line.starts_with("Accepted") {
            '1'
        } else {
            '0'
        }
    };
    let verdicts = String::from_iter(output.stdout.lines().map(digit));
    assert_eq!(verdicts.len(), words.len(), "{name}: {}", output.stderr);
    verdicts
}

#[track_caller]
pub fn assert_same(expected: &str, found: &str, words: &[String], what: &str) {
    let is_verdicts = found.len() == words.len() && found.chars().all(|c| "01".contains(c));
    assert!(is_verdicts, "{found}\n{what}");
    for ((expected, found), word) in expected.chars().zip(found.chars()).zip(words) {
        assert!(expected == found, "{word:?} gets {found} {what}");
    }
}
