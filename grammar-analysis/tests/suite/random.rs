//! Small random grammars, rich in ε, cycles, useless and undefined symbols.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The text of a [`Fixture`](crate::fixture::Fixture) whose start symbol is `S`.
pub fn grammar_text() -> impl Strategy<Value = String> {
    const HEADS: [&str; 5] = ["S", "A", "B", "C", "D"];
    (1..=HEADS.len()).prop_flat_map(|count| {
        let symbol = prop_oneof![
            10 => prop::sample::select(&HEADS[..count]),
            10 => prop::sample::select(&["a", "b"][..]),
            1 => Just("U"),
        ];
        let body = prop::collection::vec(symbol, 0..=4).prop_map(|body| body.join(" "));
        prop::collection::vec(prop::collection::vec(body, 1..=3), count).prop_map(|rules| {
            let rules = HEADS.iter().zip(rules);
            let rules = rules.map(|(head, bodies)| format!("{head} -> {}", bodies.join(" | ")));
            rules.collect::<Vec<_>>().join("; ")
        })
    })
}
