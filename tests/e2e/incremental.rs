//! A server that has followed many edits answers as a new one does, byte for byte.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::rewrites::samples::SAMPLES;
use crate::support::{Client, position_of};

const URI: &str = "file:///history.cfg";
const NLTK: &str = "S -> NP VP\nNP -> 'we' | Det N | NP PP\nDet -> \"the\" |\nN -> 'cat' | Det\n\
                    PP -> 'in' NP\nVP -> V NP | VP PP\nV -> 'see' | 'the' Lost\n";

/// Without the search that publishes a second time, whenever it is done.
fn start() -> Client {
    let mut client = Client::spawn();
    let diagnostics = json!({"relatedInformation": true, "tagSupport": {"valueSet": [1]}});
    client.initialize(json!({
        "capabilities": {"textDocument": {"publishDiagnostics": diagnostics}},
        "initializationOptions": {"severity": {"ambiguous": "off"}},
    }));
    client
}

/// Replaces whole lines.
fn edit(client: &mut Client, lines: std::ops::Range<usize>, new: &str) {
    let at = |line| json!({"line": line, "character": 0});
    let range = json!({"start": at(lines.start), "end": at(lines.end)});
    client.edit(URI, &json!([{"range": range, "newText": new}]));
}

fn hover(client: &mut Client, position: &Value) -> Value {
    client.request_on(URI, "textDocument/hover", json!({"position": position}))
}

/// The diagnostics, a hover and a rewrite or its refusal.
fn answers(client: &mut Client, line: usize, form: &str) -> String {
    let diagnostics = client.diagnostics(URI);
    let hover = hover(client, &json!({"line": line, "character": 0}));
    let rewrite = json!({"textDocument": {"uri": URI}, "form": form});
    let rewritten = client.try_request("cfg-lsp/rewrite", rewrite);
    let rewritten = rewritten.map(|it| it["text"].clone());
    format!("{diagnostics:?}\n{hover}\n{rewritten:?}")
}

#[test]
fn diagnostics_hovers_and_rewrites_do_not_depend_on_the_history() {
    let forms = ["reduce", "remove-epsilon", "remove-units", "cnf"];
    let step = (any::<[Index; 3]>(), 0..4, select(forms.to_vec()));
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(1),
        ..Config::default()
    });
    let samples = SAMPLES.iter().map(|it| (it.1, it.3, 8));
    for (text, typed, length) in samples.chain([(NLTK, "Lost -> S S", 60)]) {
        let stock = Vec::from_iter(text.lines().chain(typed.lines()));
        let steps = prop::collection::vec(step.clone(), length).new_tree(&mut runner);
        let (mut seasoned, mut fresh, mut undo) = (start(), start(), Vec::new());
        seasoned.open(URI, text);
        for ([place, rule, hovered], kind, form) in steps.unwrap().current() {
            let lines = Vec::from_iter(seasoned.text(URI).lines().map(String::from));
            let at = place.index(lines.len() + 1);
            let (range, new) = match kind {
                0 if let Some(inverse) = undo.pop() => inverse,
                1 if at < lines.len() => {
                    undo.push((at..at, format!("{}\n", lines[at])));
                    (at..at + 1, String::new())
                }
                _ => {
                    undo.push((at..at + 1, String::new()));
                    (at..at, format!("{}\n", rule.get(&stock)))
                }
            };
            edit(&mut seasoned, range, &new);
            let (text, line) = (
                seasoned.text(URI).to_owned(),
                hovered.index(lines.len() + 1),
            );
            let document = json!({"textDocument": {"uri": URI}});
            fresh.open(URI, &text);
            assert_eq!(
                answers(&mut seasoned, line, form),
                answers(&mut fresh, line, form),
                "{text}"
            );
            fresh.notify("textDocument/didClose", document);
        }
    }
}

#[test]
fn a_request_is_answered_for_the_version_at_which_it_was_sent() {
    let (mut client, position) = (start(), position_of(NLTK, "VP ->"));
    client.open(URI, NLTK);
    let expected = hover(&mut client, &position);
    edit(&mut client, 7..7, "# a note\n");
    let place = json!({"textDocument": {"uri": URI}, "position": position});
    let request = client.send_request("textDocument/hover", place);
    edit(&mut client, 6..7, "V -> V 'again'\n");
    let found = client.diagnostics(URI);
    assert!(found.iter().any(|it| it["code"] == "empty-language"));
    assert_eq!(client.response(request).unwrap(), expected);
    assert_ne!(hover(&mut client, &position), expected);
}

#[test]
fn an_ambiguity_that_an_edit_brings_is_found_and_then_stays() {
    let is_ambiguous = |found: &[Value]| found.iter().any(|it| it["code"] == "ambiguous");
    let mut client = Client::start(json!({}));
    client.open(URI, "S -> 'a' T\nT -> 'b'\nT -> 'c'\n");
    for rule in ["T -> 'd'\n", "T -> T T\n"] {
        assert!(!is_ambiguous(&client.diagnostics(URI)));
        edit(&mut client, 3..3, rule);
    }
    while !is_ambiguous(&client.diagnostics(URI)) {}
    edit(&mut client, 0..0, "# a note\n");
    assert!(is_ambiguous(&client.diagnostics(URI)));
}
