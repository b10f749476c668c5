//! The refactorings at the cursor, as an editor asks for them. `«»` marks the selection.

use serde_json::{Value, json};

use crate::support::{Client, position_of};

const URI: &str = "file:///g.cfg";

fn offered(client: &mut Client, marked: &str) -> Vec<Value> {
    let (start, end) = (
        position_of(marked, "«"),
        position_of(&marked.replace('«', ""), "»"),
    );
    client.open(URI, &marked.replace(['«', '»'], ""));
    let params =
        json!({ "range": { "start": start, "end": end }, "context": { "diagnostics": [] } });
    serde_json::from_value(client.request_on(URI, "textDocument/codeAction", params)).unwrap()
}

/// The text after the one action whose title starts so; none if it is not offered.
pub fn after(title: &str, marked: &str) -> Option<String> {
    let mut client = Client::start(json!({}));
    let mut actions = offered(&mut client, marked);
    actions.retain(|it| it["title"].as_str().unwrap().starts_with(title));
    assert!(actions.len() < 2, "{actions:#?}");
    client.apply(URI, &actions.first()?["edit"]);
    Some(client.text(URI).into())
}

#[track_caller]
fn check(title: &str, marked: &str, expected: &str) {
    assert_eq!(after(title, marked).as_deref(), Some(expected));
}

#[test]
fn inline_one_occurrence() {
    check(
        "Inline `B` here",
        "A -> a | aaA | ab«»Bc\nB -> abbA | b\n",
        "A -> a | aaA | ababbAc | abbc\nB -> abbA | b\n",
    );
    check(
        "Inline `B` here",
        "S -> B x «»B\nB -> b | ε\n",
        "S -> B x b | B x\nB -> b | ε\n",
    );
    check(
        "Inline `B` here",
        "S -> 'x'* «»B\nB -> 'b' 'c'?\n",
        "S -> 'x'* 'b' 'c'?\nB -> 'b' 'c'?\n",
    );
    assert_eq!(after("Inline `B` here", "S -> «»B*\nB -> 'b'\n"), None);
    assert_eq!(after("Inline", "S -> a | a «»U\n"), None);
}

#[test]
fn inline_everywhere() {
    check(
        "Inline `B` everywhere",
        "S -> B x B\n«»B -> b | c # letters\n",
        "S -> b x b | b x c | c x b | c x c\n# letters\n",
    );
    assert_eq!(
        after("Inline `B` everywhere", "S -> x B\n«»B -> b B | c\n"),
        None
    );
}

#[test]
fn extract_the_selection() {
    check(
        "Extract `b S`",
        "S -> a «b S» c | x\n",
        "S -> a D_1 c | x\nD_1 -> b S\n",
    );
    check(
        "Extract 2 alternatives",
        "S -> aS | «b | c» | d\n",
        "S -> aS | D_1 | d\nD_1 -> b | c\n",
    );
    assert_eq!(after("Extract", "S -> a «S» | x\n"), None);
    assert_eq!(after("Extract", "S -> a «S | x\nA -> a»\n"), None);
}

#[test]
fn one_rule_s_left_recursion_and_prefixes() {
    check(
        "Remove the left recursion of `T`",
        "E -> E + T | T\nT -> T * x | x«»\n",
        "E -> E + T | T\nT -> x T'\nT' -> * x T' | ε\n",
    );
    check(
        "Left-factor `S`",
        "«»S -> if C S | if C S else S | x\nC -> c | c c\n",
        "S -> if C S S' | x\nS' -> ε | else S\nC -> c | c c\n",
    );
    assert_eq!(
        after("Remove the left recursion", "«»S -> a T\nT -> T x | x\n"),
        None
    );
}

#[test]
fn join_and_split() {
    check(
        "Join",
        "«»S -> a S\nA -> a\nS -> A\nS ->\n",
        "S -> a S | A |\nA -> a\n",
    );
    check(
        "Join",
        "«»S -> a S # more\nS -> b # last\n",
        "S -> a S  # more\n   | b  # last\n",
    );
    check(
        "Split",
        "«»S -> 'a' S [0.4] | 'b' [0.6]\n",
        "S -> 'a' S [0.4]\nS -> 'b' [0.6]\n",
    );
    check(
        "Split",
        "«»S -> a S # more\n  # or\n  | b ;\nA -> a ;\n",
        "S -> a S ;  # more\n# or\nS -> b ;\nA -> a ;\n",
    );
}

#[test]
fn layer_by_precedence() {
    let layered = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";
    check("Layer", "«»E -> E + E | E * E | ( E ) | id\n", layered);
    check("Layer", "«»E -> E * E | E + E | ( E ) | id\n", layered);
    check(
        "Layer",
        "«»expr -> expr '^' expr | expr '-' expr | expr '+' expr | '-' expr | 'n'\n",
        "expr -> expr '-' term | expr '+' term | term\nterm -> factor '^' term | factor\nfactor -> '-' factor | 'n'\n",
    );
    check(
        "Layer",
        "«»E -> E @ E | E ! E | x\n",
        "E -> E @ T | T\nT -> T ! F | F\nF -> x\n",
    );
    assert_eq!(after("Layer", "«»E -> E + x | x\n"), None);
}

#[test]
fn weights_are_dropped_only_where_they_would_change_and_the_title_says_so() {
    let kept = "S -> 'a' [0.5] | 'b' [0.5]\n";
    check(
        "Remove useless symbols",
        &format!("«»{kept}U -> 'u' [1.0]\n"),
        kept,
    );
    let title = "Remove useless symbols (1 of 2 productions), dropping the weights";
    check(title, "«»S -> 'a' [0.5] | 'b' U [0.5]\n", "S -> 'a'\n");
}
