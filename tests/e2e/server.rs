//! The main job over stdio: warnings follow typing, and actions mend them.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::{Client, Sandbox, position_of};

const URI: &str = "file:///g.cfg";
const LECTURE: &str = "S -> aSb | A # base\nA -> c\nU -> u\n";

fn modern() -> Value {
    json!({
        "workspace": { "applyEdit": true, "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                "resolveSupport": { "properties": ["edit"] },
                "disabledSupport": true,
            },
        },
    })
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics
        .iter()
        .map(|it| it["code"].as_str().unwrap())
        .collect()
}

fn action(client: &mut Client, title: &str) -> Option<Value> {
    let at = json!({ "line": 0, "character": 0 });
    let params = json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [], "only": ["quickfix", "refactor"] } });
    let actions = client.request_on(URI, "textDocument/codeAction", params);
    actions
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["title"].as_str().unwrap().starts_with(title))
        .cloned()
}

fn type_at(client: &mut Client, needle: &str, text: &str) {
    let at = position_of(client.text(URI), needle);
    client.edit(
        URI,
        &json!([{ "range": { "start": at, "end": at }, "newText": text }]),
    );
}

#[test]
fn a_warning_follows_typing_and_an_action_ends_it() {
    let mut client = Client::start(modern());
    client.open(URI, LECTURE);
    let diagnostics = client.diagnostics(URI);
    assert_eq!(codes(&diagnostics), ["unit-production", "unreachable"]);
    assert_eq!(
        diagnostics[0]["relatedInformation"][0]["location"]["range"]["start"]["line"],
        1
    );
    assert_eq!(diagnostics[1]["tags"], json!([1]));
    assert!(action(&mut client, "Remove useless symbols (1 of 4 productions)").is_some());

    type_at(&mut client, "c\n", "U");
    assert_eq!(codes(&client.diagnostics(URI)), ["unit-production"]);

    let lazy = action(&mut client, "Simplify grammar").unwrap();
    assert_eq!(lazy["edit"], Value::Null);
    let edit = client.request("codeAction/resolve", lazy)["edit"].clone();
    assert_eq!(edit["documentChanges"][0]["edits"][0]["newText"], "Uc");
    client.apply(URI, &edit);
    assert_eq!(client.text(URI), "S -> aSb | Uc # base\nU -> u\n");
    assert_eq!(client.diagnostics(URI), [Value::Null; 0]);
    assert_eq!(action(&mut client, "Simplify grammar"), None);
}

#[test]
fn a_client_that_cannot_resolve_gets_complete_edits() {
    let mut client = Client::with_actions();
    client.open(URI, LECTURE);
    assert!(
        client
            .diagnostics(URI)
            .iter()
            .all(|it| it["tags"].is_null() && it["relatedInformation"].is_null())
    );
    let simplify = action(&mut client, "Simplify grammar").unwrap();
    client.apply(URI, &simplify["edit"]);
    assert_eq!(client.text(URI), "S -> aSb | c # base\n");
}

#[test]
fn in_a_large_file_a_client_that_cannot_resolve_is_asked_to_apply() {
    let mut client = Client::start(json!({
        "workspace": { "applyEdit": true },
        "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } },
    }));
    client.answer_with("workspace/applyEdit", json!({ "applied": true }));
    let filler = "# padding\n".repeat(3000);
    client.open(URI, &format!("{LECTURE}{filler}"));
    let simplify = action(&mut client, "Simplify grammar").unwrap();
    client.request("workspace/executeCommand", simplify["command"].clone());
    let edit = client.wait_for_method("workspace/applyEdit")["edit"].clone();
    client.apply(URI, &edit);
    assert_eq!(client.text(URI), format!("S -> aSb | c # base\n{filler}"));
}

#[test]
fn in_a_large_file_rewrites_are_not_worked_out_unasked() {
    let mut client = Client::with_actions();
    client.open(URI, &format!("{LECTURE}{}", "# padding\n".repeat(3000)));
    let at = json!({ "line": 0, "character": 0 });
    let params = json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [], "triggerKind": 2 } });
    let actions = client.request_on(URI, "textDocument/codeAction", params);
    assert!(!actions.to_string().contains("Simplify grammar"));
    assert!(action(&mut client, "Simplify grammar").unwrap()["edit"].is_object());
}

#[test]
fn thousands_of_edits_are_joined_into_hundreds() {
    let rule = |n: usize| format!("A{n}->'é' A{}\r\n{}", n + 1, "#\r\n".repeat(n % 13));
    let grammar: String = (0..2000).map(rule).collect();
    let mut client = Client::start(json!({}));
    client.open(URI, &grammar);
    let options = json!({ "options": { "tabSize": 4, "insertSpaces": true } });
    let edits = client.request_on(URI, "textDocument/formatting", options);
    assert!((2..=300).contains(&edits.as_array().unwrap().len()));
    client.edit(URI, &edits);
    let sandbox = Sandbox::with("g.cfg", &grammar);
    sandbox.run(&["fmt", "g.cfg"]).success();
    assert_eq!(client.text(URI), sandbox.read("g.cfg"));
}

#[test]
fn a_file_whose_encoding_has_no_epsilon_gets_none() {
    let sandbox = Sandbox::with("g.cfg", b"S -> S a | caf\xe9\n");
    let uri = sandbox.uri("g.cfg");
    let mut client = Client::start(json!({}));
    client.open(&uri, "S -> S a | café\n");
    client.change(&uri, "S -> S b | café\n");
    let form = json!({ "form": "remove-left-recursion" });
    let rewritten = client.request_on(&uri, "cfg-lsp/rewrite", form);
    assert_eq!(rewritten["text"], "S -> café S'\nS' -> b S' | eps\n");
}

#[test]
fn layering_is_the_fix_of_an_ambiguity_only_where_it_removes_it() {
    for (grammar, helps) in [("E -> E + E | x\n", true), ("S -> SS | a | ε\n", false)] {
        let mut client = Client::start(modern());
        client.open(URI, grammar);
        client.wait_for(|message| message.to_string().contains("\"ambiguous\""));
        let layer = action(&mut client, "Layer by precedence").unwrap();
        assert_eq!(layer["kind"] == "quickfix", helps, "{grammar}");
    }
}

#[test]
fn a_refused_action_is_shown_only_to_clients_that_can_disable_it() {
    for (capabilities, shown) in [(modern(), true), (json!({}), false)] {
        let mut client = Client::start(capabilities);
        client.open(URI, &format!("{LECTURE}-> oops\n"));
        let reason =
            action(&mut client, "Simplify grammar").map(|it| it["disabled"]["reason"].to_string());
        assert_eq!(
            reason.map(|it| it.contains("line 4 has a syntax error")),
            shown.then_some(true)
        );
    }
}

#[test]
fn columns_are_counted_as_the_client_prefers() {
    for (encodings, column) in [
        (json!(["utf-8", "utf-16"]), 13),
        (json!(["utf-32", "utf-16"]), 11),
        (Value::Null, 11),
    ] {
        let mut client = Client::start(json!({ "general": { "positionEncodings": encodings } }));
        client.open(URI, "S -> 😀S | A\nA -> a");
        assert_eq!(
            client.diagnostics(URI)[0]["range"]["start"]["character"],
            column
        );
    }
}

#[test]
fn settings_change_severities() {
    let mut client = Client::spawn();
    client.initialize(json!({ "capabilities": {}, "initializationOptions": { "severity": { "unit-production": "off" } } }));
    client.open(URI, LECTURE);
    assert_eq!(codes(&client.diagnostics(URI)), ["unreachable"]);

    let settings =
        json!({ "cfg-lsp": { "severity": { "unreachable": "error", "nullable": "loud" } } });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": settings }),
    );
    let severities: Vec<_> = client
        .diagnostics(URI)
        .iter()
        .map(|it| it["severity"].clone())
        .collect();
    assert_eq!(severities, [2, 1]);
    assert!(
        client.wait_for_method("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .contains("loud")
    );
}

#[test]
fn settings_are_pulled_from_a_client_that_keeps_them() {
    let mut client = Client::start(json!({ "workspace": { "configuration": true } }));
    client.answer_with(
        "workspace/configuration",
        json!([{ "severity": { "unreachable": "off" } }]),
    );
    client.open(URI, LECTURE);
    while codes(&client.diagnostics(URI)) != ["unit-production"] {}
    assert_eq!(
        client.wait_for_method("workspace/configuration")["items"][0]["section"],
        "cfg-lsp"
    );
}

#[test]
fn an_editor_gets_200_of_a_code_and_a_count_of_the_rest() {
    let mut client = Client::start(json!({}));
    let unreachable: String = (0..250)
        .map(|number| format!("U{number} -> 'u'\n"))
        .collect();
    client.open(URI, &format!("S -> 's'\n{unreachable}"));
    let diagnostics = client.diagnostics(URI);
    assert_eq!(diagnostics.len(), 201);
    assert!(
        diagnostics[200]["message"]
            .as_str()
            .unwrap()
            .starts_with("50 more")
    );
}

#[test]
fn closing_a_file_clears_its_diagnostics() {
    let mut client = Client::start(json!({}));
    client.open(URI, LECTURE);
    client.diagnostics(URI);
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": URI } }),
    );
    assert_eq!(
        client.wait_for_method("textDocument/publishDiagnostics")["diagnostics"],
        json!([])
    );
}

const PIECES: [&str; 14] = [
    "",
    "\n",
    "\r\n",
    " | ",
    " -> ",
    "A",
    "S",
    "😀",
    "ε",
    "'",
    "(",
    "# c",
    "\nB -> A\n",
    " ",
];

/// The place before a character, never inside a CRLF.
fn place(text: &str, index: usize) -> Value {
    let before: String = text.chars().take(index).collect();
    let before = before.trim_end_matches('\r');
    let line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn after_any_edits_the_diagnostics_are_those_of_a_fresh_file(
        edits in prop::collection::vec((any::<Index>(), 0..3usize, select(&PIECES[..]), any::<bool>()), 1..25),
    ) {
        let mut client = Client::spawn();
        client.initialize(json!({ "capabilities": {}, "initializationOptions": { "severity": { "ambiguous": "off" } } }));
        client.open(URI, "S -> a😀S | A\r\nA -> B | ε\r\nB -> bB\r\nC -> c\r\nD -> C\r\nE -> e𝔞\r\n");
        for (at, length, piece, waits) in edits {
            if waits {
                client.diagnostics(URI);
            }
            let text = client.text(URI);
            let start = at.index(text.chars().count() + 1);
            let range = json!({ "start": place(text, start), "end": place(text, start + length) });
            client.edit(URI, &json!([{ "range": range, "newText": piece }]));
        }
        let (incremental, text) = (client.diagnostics(URI), client.text(URI).to_owned());
        client.open("file:///fresh.cfg", &text);
        prop_assert_eq!(incremental, client.diagnostics("file:///fresh.cfg"), "{:?}", text);
    }
}
