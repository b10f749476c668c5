//! The naive answer: every word up to a length, by iterating until nothing changes.

use std::collections::BTreeSet;

use grammar_analysis::{Grammar, Symbol, Terminal};

pub type Language = BTreeSet<Vec<Terminal>>;

/// The words of each nonterminal, by index.
pub fn languages(grammar: &Grammar, max_length: usize) -> Vec<Language> {
    let mut languages = vec![Language::new(); grammar.nonterminal_count()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for production in grammar.productions() {
            let mut words = Language::from([Vec::new()]);
            for symbol in production.body {
                let endings = match *symbol {
                    Symbol::Terminal(terminal) => &Language::from([vec![terminal]]),
                    Symbol::Nonterminal(nonterminal) => &languages[nonterminal.index()],
                };
                words = words
                    .iter()
                    .flat_map(|word| endings.iter().map(move |ending| (word, ending)))
                    .filter(|(word, ending)| word.len() + ending.len() <= max_length)
                    .map(|(word, ending)| [&word[..], ending].concat())
                    .collect();
            }
            for word in words {
                changed |= languages[production.head.index()].insert(word);
            }
        }
    }
    languages
}
