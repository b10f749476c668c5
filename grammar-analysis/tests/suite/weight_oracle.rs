//! The naive answer: the weight of every word up to a length, by iterating until nothing changes.

use std::collections::BTreeMap;

use grammar_analysis::{Grammar, Symbol, Terminal};

/// Only the words that weigh more than 0.
pub type Weights = BTreeMap<Vec<Terminal>, f64>;

const MOST_ROUNDS: usize = 3000;

/// For each nonterminal. `join` adds two derivations of a word, or takes the heavier. `None` if the
/// weights do not settle, as when a sum diverges.
pub fn weights_by(
    grammar: &Grammar,
    max_length: usize,
    join: fn(f64, f64) -> f64,
) -> Option<Vec<Weights>> {
    let add = |all: &mut Weights, word, weight: f64| {
        if weight > 0.0 {
            let known = all.entry(word).or_default();
            *known = join(*known, weight);
        }
    };
    let mut known = vec![Weights::new(); grammar.nonterminal_count()];
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        for head in grammar.nonterminals() {
            let mut own = Weights::new();
            for production in grammar.alternatives(head) {
                let mut words =
                    Weights::from([(Vec::new(), grammar.weight(production.id).to_f64())]);
                for &symbol in production.body {
                    let endings = match symbol {
                        Symbol::Terminal(terminal) => &Weights::from([(vec![terminal], 1.0)]),
                        Symbol::Nonterminal(used) => &known[used.index()],
                    };
                    for (start, left) in std::mem::take(&mut words) {
                        let fitting = endings
                            .iter()
                            .filter(|it| start.len() + it.0.len() <= max_length);
                        fitting.for_each(|(end, right)| {
                            add(&mut words, [&start[..], end].concat(), left * right)
                        });
                    }
                }
                words
                    .into_iter()
                    .for_each(|(word, weight)| add(&mut own, word, weight));
            }
            if own.values().any(|&it| it > 1e30) {
                return None;
            }
            is_settled &= agree(&own, &known[head.index()], 1.0, 1e-14);
            known[head.index()] = own;
        }
        if is_settled {
            return Some(known);
        }
    }
    None
}

/// The sums of the trees of the start symbol's words.
pub fn word_weights(grammar: &Grammar, max_length: usize) -> Option<Weights> {
    Some(weights_by(grammar, max_length, |a, b| a + b)?.swap_remove(grammar.start().index()))
}

/// The same words, each weighing `factor` times as much in `after`, within a relative `tolerance`.
pub fn agree<W: Ord>(
    before: &BTreeMap<W, f64>,
    after: &BTreeMap<W, f64>,
    factor: f64,
    tolerance: f64,
) -> bool {
    let is_close = |(old, new): (&f64, &f64)| (old * factor - new).abs() <= tolerance * new;
    before.keys().eq(after.keys()) && before.values().zip(after.values()).all(is_close)
}
