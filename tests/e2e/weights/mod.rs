//! Weighted grammars as text: rewritten, parsed, drawn from, and judged by NLTK.

mod cases;
mod nltk;
mod properties;
mod questions;

#[path = "../../../grammar-analysis/tests/suite/weight_oracle.rs"]
mod weight_oracle;

use std::collections::BTreeMap;

use grammar_ide::document::Snapshot;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// For each head, its alternatives with their parts of 1. Some are there twice.
type Rules = Vec<(&'static str, Vec<(Vec<&'static str>, f64)>)>;

/// The same grammars on every run, rich in ε, cycles and duplicates. Each derives some word.
fn random_rules(count: usize) -> Vec<Rules> {
    const HEADS: [&str; 3] = ["S", "A", "B"];
    let live = prop::sample::select(&["S", "A", "B", "'a'", "'a'", "'b'"][..]);
    let symbol = prop_oneof![30 => live, 1 => Just("D")];
    let body = prop::collection::vec(symbol, 0..=3);
    let rule = (
        prop::collection::vec((body, 1..10u32), 1..=3),
        prop::bool::weighted(0.3),
    );
    let strategy = prop::collection::vec(rule, HEADS.len());
    let mut runner = TestRunner::deterministic();
    let draw = || {
        let rules = strategy
            .new_tree(&mut runner)
            .unwrap()
            .current()
            .into_iter();
        let rules = rules.map(|(mut alternatives, repeats)| {
            alternatives.extend(repeats.then(|| alternatives[0].clone()));
            let sum = f64::from(alternatives.iter().map(|it| it.1).sum::<u32>());
            Vec::from_iter(
                alternatives
                    .into_iter()
                    .map(|(body, part)| (body, f64::from(part) / sum)),
            )
        });
        let dead = ("D", vec![(vec!["'b'", "D"], 1.0)]);
        Vec::from_iter(HEADS.into_iter().zip(rules).chain([dead]))
    };
    let has_words = |rules: &Rules| {
        !Snapshot::new(&in_nltk(rules), None)
            .facts()
            .language_is_empty()
    };
    std::iter::repeat_with(draw)
        .filter(has_words)
        .take(count)
        .collect()
}

fn in_nltk(rules: &Rules) -> String {
    let rule = |(head, alternatives): &(_, Vec<(Vec<_>, _)>)| {
        let bodies = alternatives
            .iter()
            .map(|(body, weight)| format!("{} [{weight:?}]", body.join(" ")));
        format!("{head} -> {}\n", Vec::from_iter(bodies).join(" | "))
    };
    rules.iter().map(rule).collect()
}

/// By the naive oracle, each word of up to three terminals, with spaces between them.
fn probabilities(text: &str) -> Option<BTreeMap<String, f64>> {
    let snapshot = Snapshot::new(text, None);
    let grammar = snapshot
        .weighted_grammar()
        .unwrap_or_else(|| panic!("no weights in\n{text}"));
    let named = weight_oracle::word_weights(grammar, 3)?
        .into_iter()
        .map(|(word, weight)| {
            let names = Vec::from_iter(word.into_iter().map(|it| snapshot.name(it)));
            (names.join(" "), weight)
        });
    Some(named.collect())
}
