//! The same questions in the editor: background diagnostics, lenses, requests and their progress.

use serde_json::{Value, json};

use crate::support::{Client, position_of};

const URI: &str = "file:///g.cfg";
const SUMS: &str = "E -> E + E | E * E | ( E ) | id\n";
/// One word of each length, with many ways to join it: a search that takes hours, but little memory.
const THIN: &str = "S -> SS | a\n";

fn open(text: &str) -> Client {
    let mut client = Client::start(json!({
        "window": {"workDoneProgress": true, "showDocument": {"support": true}},
        "textDocument": {
            "publishDiagnostics": {"relatedInformation": true},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        },
    }));
    client.open(URI, text);
    client
}

fn with_code<'a>(diagnostics: &'a [Value], code: &str) -> Option<&'a Value> {
    diagnostics.iter().find(|it| it["code"] == code)
}

fn fix(client: &mut Client, diagnostic: &Value, title: &str) {
    let params = json!({"range": diagnostic["range"], "context": {"diagnostics": [diagnostic], "only": ["quickfix"]}});
    let actions = client.request_on(URI, "textDocument/codeAction", params);
    let action = actions
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["title"] == title);
    client.apply(URI, &action.unwrap_or_else(|| panic!("{actions}"))["edit"]);
}

fn start_endless_search(client: &mut Client, token: Option<&str>) -> i64 {
    // Up to 2^21 a's. The first difference is longer than any word that is searched.
    let halves = (0..21).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1));
    let other = format!("S -> 'a' A0\n{}A21 -> 'a' |\n", String::from_iter(halves));
    let params = json!({
        "textDocument": {"uri": URI},
        "otherText": other, "otherName": "other.cfg",
        "maxLength": 1_000_000, "workDoneToken": token,
    });
    client.send_request("cfg-lsp/compare", params)
}

fn progress(client: &mut Client, kind: &str) -> Value {
    client.wait_for(|it| it["method"] == "$/progress" && it["params"]["value"]["kind"] == kind)["params"].take()
}

#[test]
fn ambiguity_follows_the_other_diagnostics_and_layering_mends_it() {
    let mut client = open(SUMS);
    assert_eq!(with_code(&client.diagnostics(URI), "ambiguous"), None);
    let later = client.diagnostics(URI);
    let warning = with_code(&later, "ambiguous").unwrap();
    assert_eq!(
        warning["relatedInformation"][0]["location"]["range"]["start"],
        position_of(SUMS, "E + E")
    );

    // The productions are the same, so the warning is there at once, and moves with its rule.
    client.change(URI, &format!("# sums\n{SUMS}"));
    let moved = client.diagnostics(URI);
    let warning = with_code(&moved, "ambiguous").unwrap();
    assert_eq!(warning["range"]["start"]["line"], 1);

    fix(&mut client, warning, "Layer by precedence");
    let answer = client.request_on(URI, "cfg-lsp/ambiguity", json!({}));
    assert_eq!(
        answer,
        json!({
            "verdict": "unambiguous",
            "text": "Unambiguous: the grammar is LALR(1), which proves it.\n",
            "trees": [],
        })
    );
}

#[test]
fn a_test_has_a_lens_a_hover_and_a_diagnostic() {
    let text = format!("# cfg: accept id + id * id\n# cfg: accept id id\n{SUMS}");
    let mut client = open(&text);
    let diagnostics = client.diagnostics(URI);
    let lenses = client.request_on(URI, "textDocument/codeLens", json!({}));
    let commands = lenses
        .as_array()
        .unwrap()
        .iter()
        .map(|lens| &lens["command"]);
    let commands = Vec::from_iter(commands.filter(|it| it["command"] == "cfg-lsp.showParse"));
    assert_eq!(
        Vec::from_iter(commands.iter().map(|it| &it["title"])),
        ["✓ accepted, 2 trees", "✗ rejected, 0 trees"]
    );

    client.request("workspace/executeCommand", commands[0].clone());
    let shown = client.wait_for_method("window/showDocument");
    let path = tower_lsp::lsp_types::Url::parse(shown["uri"].as_str().unwrap())
        .unwrap()
        .to_file_path();
    assert!(
        std::fs::read_to_string(path.unwrap())
            .unwrap()
            .contains("Tree 2\nE\n├─ E")
    );

    let hover = client.request_on(
        URI,
        "textDocument/hover",
        json!({"position": position_of(&text, "* id")}),
    );
    let hover = hover["contents"]["value"].as_str().unwrap();
    assert!(
        hover.starts_with("This test passes. Accepted, with 2 trees.")
            && hover.contains("⇒ id + id * E"),
        "{hover}"
    );

    fix(
        &mut client,
        with_code(&diagnostics, "test-failed").unwrap(),
        "Change this test to `reject`",
    );
    assert!(client.text(URI).contains("# cfg: reject id id\n"));
    assert_eq!(with_code(&client.diagnostics(URI), "test-failed"), None);
}

#[test]
fn a_tree_is_flat_and_points_at_its_alternatives() {
    let text = "S -> A '<b>x</b>'\nA -> 'a' | ε\n";
    let mut client = open(text);
    let answer = client.request_on(URI, "cfg-lsp/parse", json!({"word": "<b>x</b>"}));
    assert_eq!(
        (&answer["accepted"], &answer["count"]),
        (&json!(true), &json!("1"))
    );
    let nodes = answer["trees"][0]["nodes"].as_array().unwrap();
    assert_eq!(
        Value::from_iter(
            nodes
                .iter()
                .map(|it| json!([it["label"], it["kind"], it["parent"]]))
        ),
        json!([
            ["S", "nonterminal", null],
            ["A", "nonterminal", 0],
            ["ε", "epsilon", 1],
            ["<b>x</b>", "terminal", 0]
        ])
    );
    assert_eq!(nodes[1]["range"]["start"], position_of(text, "ε"));

    let answer = client.request_on(URI, "cfg-lsp/parse", json!({"word": "a `"}));
    assert_eq!(answer["count"], "0");
    assert_eq!(
        answer["failure"],
        "`` ` ``, after `a`, is no terminal of the grammar; expected `<b>x</b>`"
    );
}

#[test]
fn generate_and_compare_answer_or_refuse() {
    let mut client = open("S -> aSb | ε\n");
    assert_eq!(
        client.request_on(URI, "cfg-lsp/generate", json!({"limit": 3}))["words"],
        json!(["ε", "ab", "aabb"])
    );
    let mut compare = |other: &str| {
        let params = json!({"textDocument": {"uri": URI}, "otherText": other, "otherName": "old.cfg", "maxLength": 8});
        client.try_request("cfg-lsp/compare", params)
    };
    assert_eq!(compare("T -> 'a' T 'b' |\n").unwrap()["verdict"], "equal");
    assert_eq!(compare("S -> aSb | ab\n").unwrap()["verdict"], "different");
    assert_eq!(
        compare("S -> aSb | ε | aaaaaaaaa\n").unwrap()["verdict"],
        "undecided"
    );
    let refusal = compare("S -> 'a' S\nS -> 'b\n").unwrap_err();
    assert_eq!(refusal["code"], -32803);
    assert!(
        refusal["message"]
            .as_str()
            .unwrap()
            .starts_with("old.cfg: line 2")
    );
}

#[test]
fn the_table_has_a_column_for_each_set_that_the_grammar_tells_apart() {
    let mut client = open("S -> [a-z] '!' | 'a' '?'\n");
    let table = client.request_on(URI, "cfg-lsp/tables", json!({}));
    assert_eq!(
        table["terminals"],
        json!(["'a'", "[b-z]", "'!'", "'?'", "$"])
    );
    assert_eq!(table["rows"][0]["first"], json!(["[a-z]"]));
    assert_eq!(
        table["rows"][0]["cells"],
        json!([["[a-z] '!'", "'a' '?'"], ["[a-z] '!'"], [], [], []])
    );
    let parse = client.request_on(URI, "cfg-lsp/parse", json!({"word": "q!"}));
    assert_eq!(parse["trees"][0]["nodes"][1]["label"], "[a-z] → q");
}

#[test]
fn the_table_is_the_textbook_s() {
    let mut client = open("S -> aA | ab\nA -> bA | ε\n");
    let table = client.request_on(URI, "cfg-lsp/tables", json!({}));
    assert_eq!(table["terminals"], json!(["a", "b", "$"]));
    let rows = table["rows"].as_array().unwrap().iter();
    assert_eq!(
        Value::from_iter(rows.map(|it| json!([
            it["name"],
            it["nullable"],
            it["first"],
            it["follow"],
            it["cells"]
        ]))),
        json!([
            ["S", false, ["a"], ["$"], [["aA", "ab"], [], []]],
            ["A", true, ["b"], ["$"], [[], ["bA"], ["ε"]]]
        ])
    );
}

#[test]
fn a_large_graph_is_shown_around_the_cursor() {
    let text = String::from_iter((0..500).map(|n| format!("A{n} -> 't{n}' A{}?\n", n + 1)));
    let mut client = open(&text);
    let params = json!({"position": position_of(&text, "'t250'")});
    let graph = client.request_on(URI, "cfg-lsp/graph", params.clone());
    let names = Vec::from_iter(
        graph["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["name"].as_str().unwrap()),
    );
    assert_eq!(names, Vec::from_iter((231..=270).map(|n| format!("A{n}"))));
    assert_eq!(
        (&graph["focus"], &graph["omitted"]),
        (&json!("A250"), &json!(461))
    );
    assert_eq!(
        graph["edges"][0],
        json!({"from": 0, "to": 1, "unit": false, "useless": false})
    );
    let table = client.request_on(URI, "cfg-lsp/tables", params);
    assert_eq!(
        (&table["omitted"], &table["omittedTerminals"]),
        (&json!(441), &json!(420))
    );
    assert!(
        table["terminals"]
            .as_array()
            .unwrap()
            .contains(&json!("'t250'"))
    );
}

#[test]
fn a_long_search_shows_progress_and_leaves_hovers_free() {
    let mut client = open(THIN);
    let id = start_endless_search(&mut client, None);
    let token = client.wait_for_method("window/workDoneProgress/create")["token"].take();
    assert_eq!(progress(&mut client, "begin")["token"], token);
    let hover = client.request_on(
        URI,
        "textDocument/hover",
        json!({"position": position_of(THIN, "S")}),
    );
    assert!(hover["contents"].is_object());
    client.notify("window/workDoneProgress/cancel", json!({"token": token}));
    let text = client.response(id).unwrap()["text"].take();
    assert!(
        text.as_str().unwrap().ends_with("(it was cancelled).\n"),
        "{text}"
    );
    progress(&mut client, "end");
}

#[test]
fn a_search_ends_with_its_request_or_its_text() {
    let mut client = open(THIN);
    let id = start_endless_search(&mut client, Some("first"));
    assert!(
        progress(&mut client, "report")["value"]["message"]
            .as_str()
            .unwrap()
            .starts_with("words of length")
    );
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id).unwrap_err()["code"], -32800);
    assert_eq!(progress(&mut client, "end")["token"], "first");

    let id = start_endless_search(&mut client, Some("second"));
    client.change(URI, SUMS);
    assert!(
        client.response(id).unwrap()["text"]
            .as_str()
            .unwrap()
            .contains("cancelled")
    );
}
