//! `cfg-lsp table` in its four formats, and `cfg-lsp/table`.

use serde_json::{Value, json};

use super::{DANGLING_ELSE, SUMS};
use crate::support::{Client, run_on};

const KINDS: [&str; 6] = ["first-follow", "ll1", "lr0", "slr1", "lalr1", "lr1"];

fn printed(grammar: &str, kind: &str, format: &str) -> String {
    run_on(grammar, &["table", kind, "g.cfg", "--format", format]).success()
}

fn json(grammar: &str, kind: &str) -> Value {
    serde_json::from_str(&printed(grammar, kind, "json")).unwrap()
}

/// An LR parser that knows nothing but the JSON.
fn accepts(table: &Value, word: &str) -> bool {
    let (mut stack, mut input) = (vec![0], word.split_whitespace().chain(["$"]).peekable());
    loop {
        let state = &table["states"][stack[stack.len() - 1]];
        let action = state["actions"][*input.peek().unwrap()][0].as_str();
        match action.map(|it| (&it[..1], it[1..].parse::<usize>())) {
            Some(("s", Ok(target))) => stack.extend(input.next().map(|_| target)),
            Some(("r", Ok(number))) => {
                let production = &table["productions"][number];
                stack.truncate(stack.len() - production["length"].as_u64().unwrap() as usize);
                let gotos = &table["states"][stack[stack.len() - 1]]["gotos"];
                stack.push(
                    gotos[production["head"].as_str().unwrap()]
                        .as_u64()
                        .unwrap() as usize,
                );
            }
            _ => return action == Some("acc"),
        }
    }
}

#[test]
fn the_json_is_enough_to_drive_a_parser() {
    for (kind, states) in [("slr1", 12), ("lalr1", 12), ("lr1", 22)] {
        let table = json(SUMS, kind);
        assert_eq!(table["states"].as_array().unwrap().len(), states);
        let words = ["id", "( id + id ) * id", "", "id +", "( id", "id id"];
        assert_eq!(
            words.map(|it| accepts(&table, it)),
            [true, true, false, false, false, false]
        );
    }
    let lists = json("L -> '[' (L (',' L)*)? ']' | 'x'", "lalr1");
    assert_eq!(
        ["'[' 'x' ',' '[' ']' ']'", "'[' 'x' ',' ']'"].map(|it| accepts(&lists, it)),
        [true, false]
    );
}

#[test]
fn items_have_lookaheads_where_the_method_has() {
    let first_items =
        |kind| json(SUMS, kind)["states"][0]["items"].as_array().unwrap()[..2].to_vec();
    assert_eq!(
        first_items("lr1"),
        [
            json!({"text": "E' -> • E", "kernel": true, "lookaheads": ["$"]}),
            json!({"text": "E -> • E + T", "kernel": false, "lookaheads": ["+", "$"]})
        ]
    );
    assert_eq!(first_items("lalr1"), first_items("lr1"));
    assert_eq!(first_items("slr1")[1]["lookaheads"], json!([]));
}

#[test]
fn a_conflict_is_marked_in_every_format() {
    assert_eq!(
        json(DANGLING_ELSE, "lalr1")["states"][4]["actions"]["else"],
        json!(["s5", "r1"])
    );
    for (format, mark) in [
        ("text", "! s5/r1"),
        ("markdown", "| ! s5\\/r1 |"),
        ("dot", "\"4: conflict\\l\""),
    ] {
        let text = printed(DANGLING_ELSE, "lalr1", format);
        assert!(
            text.contains(mark) && text.contains("1 cell with a conflict"),
            "{text}"
        );
    }
    assert!(printed(DANGLING_ELSE, "ll1", "text").contains("! if S | if S else S"));
}

#[test]
fn useless_productions_are_in_the_ll1_table_but_not_in_its_verdict() {
    let grammar = "S -> a\nU -> b | b b\n";
    assert_eq!(
        json(grammar, "ll1")["summary"],
        "2 rows, and 1 cell with a conflict. Only useless productions cause that: without them the grammar is LL(1)."
    );
    assert_eq!(
        json(grammar, "lr0")["remarks"],
        json!(["Useless productions are left aside."])
    );
}

#[test]
fn the_added_symbols_never_look_like_the_user_s() {
    let table = json("E -> E' $\nE' -> x\n", "slr1");
    assert_eq!(table["productions"][0]["text"], "E'' -> E");
    assert_eq!(table["terminals"], json!(["$", "x", "end-of-input"]));
}

#[test]
fn overlapping_classes_share_a_column() {
    let table = json("S -> [a-z] '!' | 'a' '?'\n", "lr0");
    assert_eq!(
        table["terminals"],
        json!(["'a'", "[b-z]", "'!'", "'?'", "$"])
    );
    let texts = table["states"][2]["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["text"]);
    assert_eq!(
        Vec::from_iter(texts),
        ["S -> [a-z] • '!'", "S -> 'a' • '?'"]
    );
}

#[test]
fn the_user_s_text_stays_text() {
    let grammar = "S -> '|' '<b>' '`' | '\"\\N' '&amp;' '\u{1b}[0m'\n";
    for kind in KINDS {
        let markdown = printed(grammar, kind, "markdown");
        let rows = markdown.lines().filter(|it| it.starts_with('|'));
        let widths = Vec::from_iter(rows.map(|it| it.replace("\\|", "").matches('|').count()));
        assert!(
            widths.len() > 2 && widths.iter().all(|&it| it == widths[0]),
            "{markdown}"
        );
        let dot = printed(grammar, kind, "dot");
        assert!(
            dot.contains("'\\\"\\\\N'") && !dot.contains("'&amp;'") && !dot.contains('\u{1b}'),
            "{dot}"
        );
    }
}

#[test]
fn what_has_no_table_is_refused_with_its_reason() {
    // The automaton must remember which of the terminals it has seen.
    let rule = |i| {
        let others = (0..16).filter(|&j| j != i).map(|j| format!("t{j} A{i} | "));
        format!("S -> A{i}\nA{i} -> {}e{i}\n", String::from_iter(others))
    };
    let wide =
        String::from_iter((0..4000).map(|n| format!("A{n} -> 't{n}' A{} | 'x'\n", (n + 1) % 4000)));
    for (grammar, kind, reason) in [
        (
            &*String::from_iter((0..16).map(rule)),
            "lr0",
            "the LR(0) table has more than 5,000 states",
        ),
        (&wide, "ll1", "over the limit of 64 MiB"),
        ("S -> S a\n", "lalr1", "the language is empty"),
        ("S -> 'a' (\n", "first-follow", "syntax error"),
    ] {
        let refusal = run_on(grammar, &["table", kind, "g.cfg"]).refusal();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn the_server_gives_what_the_command_prints() {
    let (mut client, uri) = (Client::start(json!({})), "file:///g.cfg");
    client.open(uri, DANGLING_ELSE);
    for kind in KINDS {
        assert_eq!(
            client.request_on(uri, "cfg-lsp/table", json!({"kind": kind})),
            json(DANGLING_ELSE, kind)
        );
        let reply = client.request_on(
            uri,
            "cfg-lsp/table",
            json!({"kind": kind, "format": "markdown"}),
        );
        assert_eq!(reply["text"], printed(DANGLING_ELSE, kind, "markdown"));
    }
    let (window, whole) = (
        client.request_on(uri, "cfg-lsp/tables", json!({})),
        json(DANGLING_ELSE, "ll1"),
    );
    for field in ["first", "follow", "cells"] {
        assert_eq!(window["rows"][0][field], whole["rows"][0][field]);
    }
    let error = client.try_request(
        "cfg-lsp/table",
        json!({"textDocument": {"uri": uri}, "kind": "ll2"}),
    );
    assert_eq!(error.unwrap_err()["code"], -32602);
}

#[test]
fn the_part_round_the_cursor_counts_the_constructs_that_it_leaves_out() {
    let (mut client, uri) = (Client::start(json!({})), "file:///g.cfg");
    client.open(
        uri,
        &format!(
            "S -> {}\n",
            String::from_iter((0..70).map(|n| format!("'t{n}'? ")))
        ),
    );
    assert_eq!(
        client.request_on(uri, "cfg-lsp/tables", json!({}))["omitted"],
        10
    );
}

#[test]
fn a_terminal_that_is_not_modelled_leaves_the_verdict_open() {
    assert_eq!(
        json("s = ? letter ? | 'a' ;\n", "lr1")["verdict"],
        "undecided"
    );
}

#[test]
fn the_part_round_the_cursor_says_what_the_whole_table_says() {
    let (mut client, uri) = (Client::start(json!({})), "file:///g.cfg");
    let grammar = "S -> a V | b | U\nU -> U u | b U\nV -> v\n";
    client.open(uri, grammar);
    let (window, whole) = (
        client.request_on(uri, "cfg-lsp/tables", json!({})),
        json(grammar, "ll1"),
    );
    let names = |table: &Value| {
        Value::from_iter(
            table["rows"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["name"].clone()),
        )
    };
    assert_eq!(
        [names(&window), names(&whole)],
        [json!(["S", "U", "V"]), json!(["S", "U", "V"])]
    );
    assert_eq!(
        (&window["verdict"], &window["summary"]),
        (&json!("yes"), &whole["summary"])
    );

    for start in ["\"a\"", "[a]"] {
        client.change(
            uri,
            &format!("S ::= {start} B [0-9]\nB ::= \"b\" | \"c\" )\n"),
        );
        let window = client.request_on(uri, "cfg-lsp/tables", json!({}));
        let cells = window["rows"][1]["cells"].as_array().unwrap();
        assert!(
            cells.iter().all(|it| *it == json!([])) && window["verdict"].is_null(),
            "{window}"
        );
        assert!(
            window["remarks"][0]
                .as_str()
                .unwrap()
                .contains("line 2 has a syntax error")
        );
    }
}

#[test]
fn no_string_is_too_long_for_graphviz() {
    let words = Vec::from_iter((0..2500).map(|n| format!("'word{n}'")));
    let dot = printed(
        &format!("S -> {}\n", words.join(" | ")),
        "first-follow",
        "dot",
    );
    assert!(dot.len() > 20_000 && dot.split('"').all(|it| it.len() < 2000));
}
