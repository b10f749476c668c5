//! `--format json` of `parse` and `generate`.

use serde_json::json;

use crate::support::{Sandbox, run_on};

const PAIRS: &str = "S -> 'a' S '\"' | ε\n";

#[test]
fn parse_gives_a_verdict_with_the_trees_or_the_reason() {
    let accepted = run_on(PAIRS, &["parse", "g.cfg", "", "--format", "json"]).expect_code(0);
    let nodes = json!([
        { "label": "S", "kind": "nonterminal", "parent": null },
        { "label": "ε", "kind": "epsilon", "parent": 0 },
    ]);
    let trees = json!([{ "nodes": nodes, "truncated": false }]);
    assert_eq!(
        accepted.json(),
        json!({ "word": "", "verdict": "accepted", "count": "1", "trees": trees, "caveats": [] })
    );
    let rejected = run_on(PAIRS, &["parse", "g.cfg", "a", "--format", "json"]).expect_code(1);
    let rejected = rejected.json();
    assert_eq!(rejected["verdict"], "rejected");
    assert_eq!(rejected["count"], "0");
    assert!(rejected["reason"].as_str().unwrap().contains("cannot end"));
}

#[test]
fn a_list_is_an_array_and_a_count_has_no_trees() {
    let sandbox = Sandbox::with("g.cfg", "S -> S | 'a' | U\n");
    let arguments = ["parse", "g.cfg", "--words", "-", "--count", "--format=json"];
    let output = sandbox.run_with_stdin(&arguments, "a\nb\n").expect_code(1);
    let list = output.json();
    assert_eq!(list[0]["count"], "infinite");
    assert_eq!(list[0]["trees"], json!([]));
    assert!(list[0]["caveats"][0].as_str().unwrap().contains("`U`"));
    assert_eq!(list[1]["verdict"], "rejected");
    assert_eq!(output.stderr, "");
    assert_eq!(sandbox.run_with_stdin(&arguments, "").json(), json!([]));
}

#[test]
fn generate_gives_the_words_and_why_they_end() {
    let listed = run_on(PAIRS, &["generate", "g.cfg", "--limit=2", "--format=json"]);
    let text = run_on(PAIRS, &["generate", "g.cfg", "--limit=2"]);
    let words = Vec::from_iter(text.stdout.lines());
    assert_eq!(words.len(), 2);
    assert_eq!(
        listed.expect_code(0).json(),
        json!({ "words": words, "remark": text.stderr.trim_end(), "caveats": [] })
    );
    let empty = run_on("S -> 'a' S\n", &["generate", "g.cfg", "--format=json"]).json();
    assert_eq!(empty["words"], json!([]));
    assert_eq!(empty["remark"], "The language is empty.");
}
