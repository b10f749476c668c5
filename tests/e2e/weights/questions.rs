//! The probability of a word, the likeliest word, and random words.

use serde_json::json;

use crate::support::{Client, Sandbox, run_on};

const SUMS: &str =
    "E -> E '+' E [0.2] | E '*' E [0.1] | N [0.7]\nN -> 'n' [0.75] | 'n' '+' 'n' [0.25]\n";

#[test]
fn the_likeliest_tree_comes_first_with_its_own_probability() {
    let text = run_on(SUMS, &["parse", "g.cfg", "n + n"]).success();
    let lines = Vec::from_iter(text.lines().filter(|it| it.contains("probability")));
    assert_eq!(
        lines,
        [
            "Accepted, with 2 trees and probability 0.230125.",
            "Tree 1, with probability 0.175",
            "Tree 2, with probability 0.055125"
        ]
    );
    let larger = "S -> 'a' [0.1] | A [0.9]\nA -> 'a' [1.0]\n";
    let reply = run_on(larger, &["parse", "g.cfg", "a", "--format=json"]).json();
    assert_eq!(reply["probability"], 1);
    assert_eq!(reply["trees"][0]["probability"], 0.9);
    assert_eq!(reply["trees"][0]["nodes"][1]["label"], "A");
    assert_eq!(
        run_on(larger, &["parse", "g.cfg", "b", "--format=json"]).json()["probability"],
        0
    );
}

#[test]
fn cycles_are_summed_or_said_to_diverge() {
    for (grammar, headline) in [
        (
            "S -> S [0.5] | 'a' [0.2] | 'b' [0.3]\n",
            "and probability 0.4. The 2 likeliest are shown.",
        ),
        (
            "S -> S [1.0] | 'a' [0.2]\n",
            "and infinite weight. The 2 likeliest are shown.",
        ),
        (
            "S -> S [2.0] | 'a' [0.2]\n",
            "and infinite weight. The 2 smallest are shown.",
        ),
    ] {
        let text = run_on(grammar, &["parse", "g.cfg", "a"]).success();
        assert!(text.lines().next().unwrap().ends_with(headline), "{text}");
    }
}

#[test]
fn a_long_sentence_does_not_underflow() {
    let sandbox = Sandbox::with("g.cfg", "S -> S 'a' [0.1] | 'a' [0.1] | 'b' [0.8]\n");
    let word = "a ".repeat(3000);
    let text = sandbox.run(&["parse", "g.cfg", &word]).success();
    assert!(text.starts_with(
        "Accepted, with 1 tree and probability 1e-3000.\n\nTree 1, with probability 1e-3000\n"
    ));
    let reply = sandbox.run(&["parse", "g.cfg", &word, "--count", "--format=json"]);
    assert!(reply.stdout.contains("e-3000,") || reply.stdout.contains("e-3001,"));
    assert!((reply.json()["log_probability"].as_f64().unwrap() + 3000.0 * 10f64.ln()).abs() < 1e-8);
}

#[test]
fn a_class_weighs_as_its_alternative_does_and_missing_weights_give_no_number() {
    let digits = "N ::= [0-9] N [0.25] | [0-9] [0.75]\n";
    assert_eq!(
        run_on(digits, &["parse", "g.cfg", "42", "--format=json"]).json()["probability"],
        0.1875
    );
    let partial = "S -> 'a' [0.5] | 'b'\n";
    let output = run_on(partial, &["parse", "g.cfg", "a"]).expect_code(0);
    assert!(
        !output.stdout.contains("probability") && output.stderr.contains("line 1 has no weight")
    );
    assert!(
        run_on(partial, &["generate", "g.cfg", "--random=1"])
            .refusal()
            .contains("line 1 has none")
    );
}

#[test]
fn the_editor_gets_the_probability_and_the_likeliest_word() {
    let (uri, mut client) = ("file:///g.pcfg", Client::start(json!({})));
    client.open(uri, &format!("{SUMS}# cfg: accept n + n\n"));
    let lenses = client.request_on(uri, "textDocument/codeLens", json!({}));
    assert!(
        lenses
            .to_string()
            .contains("✓ accepted, 2 trees, probability 0.230125"),
        "{lenses}"
    );
    let reply = client.request_on(uri, "cfg-lsp/parse", json!({ "word": "n + n" }));
    assert_eq!(reply["probabilityText"], "probability 0.230125");
    assert_eq!(reply["trees"][0]["probability"], 0.175);
    let position = json!({ "position": { "line": 0, "character": 0 } });
    let hover = client
        .request_on(uri, "textDocument/hover", position)
        .to_string();
    assert!(
        hover.contains("Likeliest word") && hover.contains("'n', with probability 0.525"),
        "{hover}"
    );
    assert!(!hover.contains("may be likelier"), "{hover}");
}

#[test]
fn random_words_follow_the_weights_and_the_seed() {
    let sandbox = Sandbox::with("g.cfg", "S -> 'a' [0.7] | 'b' 'c' [0.3] | 'd' [0.0]\n");
    let draw = |seed| {
        sandbox
            .run(&["generate", "g.cfg", "--random", "2000", "--seed", seed])
            .success()
    };
    let words = draw("1");
    let count = |word| words.lines().filter(|&it| it == word).count();
    assert_eq!(count("a") + count("b c"), 2000);
    assert!((1320..1480).contains(&count("a")));
    assert_eq!(words, draw("1"));
    assert_ne!(words, draw("2"));
    let unseeded = sandbox.run(&["generate", "g.cfg", "--random", "2000"]);
    let seed = unseeded
        .stderr
        .trim_end_matches(['.', '\n'])
        .rsplit(' ')
        .next()
        .unwrap();
    assert_eq!(unseeded.stdout, draw(seed));
}

#[test]
fn every_draw_ends_in_a_word_of_the_language() {
    for grammar in [
        "S -> S S S | S S | ( S ) | a | ε\n",
        "S -> S S [0.9] | 'a' [0.1]\n",
        "S -> 'a' S [3.0] | 'b' [2.0]\n",
        "root ::= [a-z]+ (\" \" root)? | \"\\n\"\n",
    ] {
        let sandbox = Sandbox::with("g.cfg", grammar);
        let words = sandbox
            .run(&["generate", "g.cfg", "--random=20", "--seed=3"])
            .success();
        assert_eq!(words.lines().count(), 20, "{grammar}");
        sandbox
            .run_with_stdin(&["parse", "g.cfg", "--words", "-", "--count"], words)
            .expect_code(0);
    }
    assert!(
        run_on("S -> aS\n", &["generate", "g.cfg", "--random=1"])
            .refusal()
            .contains("empty")
    );
}
