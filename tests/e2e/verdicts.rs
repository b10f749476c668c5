//! Published verdicts, from the corpus. The benchmark counts how many are decided.

use grammar_analysis::Budget;
use grammar_ide::document::Snapshot;
use grammar_ide::questions::ambiguity;
use grammar_ide::questions::compare::{Named, compare};
use serde_json::Value;

use crate::support::corpus;

/// A small share of the usual budget, since only wrong verdicts are looked for.
const STEPS: u64 = 3_000_000;

pub fn rows(name: &str) -> Vec<Value> {
    let Some(corpus) = corpus() else {
        return Vec::new();
    };
    let text = std::fs::read_to_string(corpus.join("verdicts").join(name)).unwrap();
    text.lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect()
}

fn read(row: &Value, field: &str) -> Snapshot {
    Snapshot::new(row[field].as_str().unwrap(), None)
}

#[test]
fn no_verdict_on_ambiguity_is_wrong() {
    for row in rows("ambiguity.jsonl") {
        let verdict = ambiguity::search(&read(&row, "grammar"), None, &mut Budget::steps(STEPS));
        let verdict = ambiguity::name(&verdict);
        assert!(
            verdict == "undecided" || row["truth"] == verdict,
            "{}",
            row["name"]
        );
    }
}

#[test]
fn no_verdict_on_equality_is_wrong() {
    for row in rows("equivalence.jsonl") {
        let snapshots = ["a", "b"].map(|it| read(&row, it));
        let files = snapshots.each_ref().map(|snapshot| Named {
            name: "g",
            snapshot,
        });
        let wrong = if row["truth"] == "different" {
            "equal"
        } else {
            "different"
        };
        assert_ne!(
            compare(files, None, &mut Budget::steps(STEPS)).name(),
            wrong,
            "{}",
            row["name"]
        );
    }
}
