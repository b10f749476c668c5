//! The naive number of trees of every short word over two terminals: count the
//! trees of each height until nothing changes, or it is clear that it always will.

use grammar_analysis::{Grammar, Symbol, Terminal};

pub const INFINITE: u128 = u128::MAX;

/// Every word up to `max_length`, shortest first, with its number of trees.
pub fn of_all_words(grammar: &Grammar, max_length: u32) -> Vec<(Vec<Terminal>, u128)> {
    // Without a cycle, a path repeats no nonterminal over one stretch of the word.
    let tallest = grammar.nonterminal_count() * (max_length as usize + 1);
    let mut counts = vec![vec![0; 2 << max_length]; grammar.nonterminal_count()];
    let mut settled = Vec::new();
    for height in 0..3 * tallest {
        let taller = one_level_more(grammar, &counts, max_length);
        let changed = taller != counts;
        counts = taller;
        if height <= tallest {
            settled = counts[grammar.start().index()].clone();
        }
        if !changed {
            break;
        }
    }
    let last = &counts[grammar.start().index()];
    (1..2usize << max_length)
        .map(|code| {
            let letters = (0..code.ilog2())
                .rev()
                .map(|bit| Terminal::new(code >> bit & 1));
            (
                letters.collect(),
                if last[code] == settled[code] {
                    last[code]
                } else {
                    INFINITE
                },
            )
        })
        .collect()
}

/// A word is a 1 followed by one bit a letter.
fn one_level_more(grammar: &Grammar, counts: &[Vec<u128>], max_length: u32) -> Vec<Vec<u128>> {
    let size = 2 << max_length;
    let only = |code: usize| Vec::from_iter((0..size).map(|other| u128::from(other == code)));
    let mut taller = vec![vec![0u128; size]; counts.len()];
    for production in grammar.productions() {
        let mut prefixes = only(1);
        for symbol in production.body {
            let endings = match symbol {
                Symbol::Terminal(terminal) => &only(2 + terminal.index()),
                Symbol::Nonterminal(used) => &counts[used.index()],
            };
            let mut longer = vec![0u128; size];
            for prefix in (1..size).filter(|&prefix| prefixes[prefix] > 0) {
                for (ending, &ways) in (1..size >> prefix.ilog2()).zip(&endings[1..]) {
                    let joined = ((prefix - 1) << ending.ilog2()) + ending;
                    let trees = prefixes[prefix].saturating_mul(ways);
                    longer[joined] = longer[joined].saturating_add(trees);
                }
            }
            prefixes = longer;
        }
        for (sum, trees) in taller[production.head.index()].iter_mut().zip(prefixes) {
            *sum = sum.saturating_add(trees);
        }
    }
    taller
}
