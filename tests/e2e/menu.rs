//! The menu of code actions: short, and with every action within reach.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::Client;

const URI: &str = "file:///g.cfg";
const LECTURE: &str = "S -> aSb | A | CD\nA -> cA | ε\nC -> cC\nD -> d\n";
const REDUCED: &str = "S -> aSb | A\nA -> cA | ε\n";
const REDUCE: &str = "Remove useless symbols (3 of 7 productions)";

fn editor() -> Client {
    let mut client = Client::start(json!({
        "workspace": {"applyEdit": true},
        "window": {"showMessage": {}},
        "textDocument": {"codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}},
            "resolveSupport": {"properties": ["edit"]},
        }},
    }));
    client.open(URI, LECTURE);
    client
}

fn titles(actions: &[Value]) -> Vec<String> {
    let titles = actions.iter().map(|it| it["title"].as_str().unwrap());
    titles.map(String::from).collect()
}

fn ask_for_more(client: &mut Client) {
    let more = client.action_at(URI, "S", "More");
    client.request("workspace/executeCommand", more["command"].clone());
}

#[test]
fn fixes_come_first_then_refactorings_then_the_main_rewrites() {
    assert_eq!(
        titles(&editor().actions_at(URI, "A |", &[])),
        [
            "Replace this unit production with the alternatives of `A`",
            "ε and unit productions are intended in this file",
            "ε and unit productions are intended in this project",
            "Allow unit-production in this rule",
            "Inline `A` here",
            "Split `S` into one rule for each alternative",
            "Simplify grammar",
            "Convert to Chomsky normal form (CNF)",
            "Convert to Greibach normal form (GNF)",
            "More rewrites and actions…",
        ]
    );
}

#[test]
fn no_place_and_no_selection_has_more_than_twelve() {
    let mut client = editor();
    let crowded =
        "# cfg: expect=ll1,cnf\nE -> E + E | E * E | T | ε | E\nT -> T x | E | T x\nU -> U\n";
    for text in [LECTURE, crowded] {
        client.change(URI, text);
        for (line, content) in text.lines().enumerate() {
            for character in 0..=content.chars().count() {
                let end = json!({"line": line, "character": character});
                for start in [&end, &json!({"line": 0, "character": 0})] {
                    let range = json!({"start": start, "end": end});
                    let params = json!({"range": range, "context": {"diagnostics": []}});
                    let actions = client.request_on(URI, "textDocument/codeAction", params);
                    let titles = titles(actions.as_array().unwrap());
                    assert!(titles.len() <= 12, "{titles:#?}");
                    assert!(titles.iter().any(|it| it == "Simplify grammar"));
                }
            }
        }
    }
}

#[test]
fn the_two_menus_hold_all_that_a_request_for_kinds_gets() {
    let mut client = editor();
    let by_kind = titles(&client.actions_at(URI, "S", &["quickfix", "refactor"]));
    let rewrites = titles(&client.actions_at(URI, "S", &["refactor.rewrite"]));
    for title in [
        REDUCE,
        "Show the steps of simplification",
        "Convert notation to bnf",
    ] {
        assert!(rewrites.iter().any(|it| it == title), "{title}");
    }
    let mut menus = titles(&client.actions_at(URI, "S", &[]));
    assert!(menus.pop().unwrap().starts_with("More"));
    ask_for_more(&mut client);
    let question = client.wait_for_method("window/showMessageRequest");
    menus.extend(titles(question["actions"].as_array().unwrap()));
    assert_eq!(menus.len(), by_kind.len());
    assert_eq!(BTreeSet::from_iter(menus), BTreeSet::from_iter(by_kind));
}

#[test]
fn a_choice_from_the_second_menu_is_applied() {
    let mut client = editor();
    client.answer_with("window/showMessageRequest", json!({"title": REDUCE}));
    ask_for_more(&mut client);
    let edit = client.wait_for_method("workspace/applyEdit")["edit"].clone();
    client.apply(URI, &edit);
    assert_eq!(client.text(URI), REDUCED);
}

#[test]
fn a_choice_never_edits_a_newer_text() {
    let mut client = editor();
    client.answer_with("window/showMessageRequest", json!({"title": REDUCE}));
    let more = client.action_at(URI, "S", "More");
    // The test's client answers only while it waits, so the change comes before the choice.
    client.send_request("workspace/executeCommand", more["command"].clone());
    client.change(URI, &LECTURE.replace('d', "e"));
    let message = client.wait_for_method("window/showMessage");
    assert!(
        message.to_string().contains("the text has changed"),
        "{message}"
    );
}

#[test]
fn a_client_that_cannot_ask_gets_the_whole_list_until_the_next_edit() {
    let mut refusing = editor();
    refusing.refuse("window/showMessageRequest");
    let mut unable = Client::with_actions();
    unable.open(URI, LECTURE);
    for mut client in [refusing, unable] {
        ask_for_more(&mut client);
        let message = client.wait_for_method("window/showMessage");
        assert!(message.to_string().contains("Open the code actions again"));
        let reduce = client.action_at(URI, "S", REDUCE);
        let edit = client.request("codeAction/resolve", reduce)["edit"].clone();
        client.apply(URI, &edit);
        assert_eq!(client.text(URI), REDUCED);
        assert!(client.actions_at(URI, "S", &[]).len() <= 12);
    }
}

#[test]
fn a_refusal_comes_as_a_message() {
    let explosive = format!("S -> {}\nA -> a | b\n", "A".repeat(22));
    let resolving = json!({
        "codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}},
        "resolveSupport": {"properties": ["edit"]},
    });
    let silent = Client::start(json!({"textDocument": {"codeAction": resolving}}));
    for (mut client, gets_the_error) in [(editor(), false), (silent, true)] {
        client.open(URI, &explosive);
        let inline = client.action_at(URI, "A ->", "Inline `A` everywhere");
        let reply = client.try_request("codeAction/resolve", inline);
        assert_eq!(reply.is_err(), gets_the_error);
        assert!(reply.unwrap_or_default()["edit"].is_null());
        let message = client.wait_for_method("window/showMessage")["message"].to_string();
        assert!(
            message.contains("Nothing was changed: it would take"),
            "{message}"
        );
    }
}
