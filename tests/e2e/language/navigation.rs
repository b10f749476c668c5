use serde_json::{Value, json};

use super::{Editor, URI, each, strings};
use crate::support::{Client, Sandbox};

const SPLIT: &str = "%start A\nS -> '😀' $0A 'A' # A\nA -> 'a' A\nB -> A\nA ->\n";

#[test]
fn definition_gives_every_rule_of_the_head() {
    let mut editor = Editor::bare(SPLIT);
    let found = editor.ask("definition", json!({}));
    assert_eq!(
        editor.marked(each(&found, "range")),
        "%start A\nS -> '😀' A 'A' # A\n«A» -> 'a' A\nB -> A\n«A» ->\n"
    );
    assert_eq!(
        editor.write("S -> a$0D\n").ask("definition", json!({})),
        Value::Null
    );
}

#[test]
fn references_leave_out_comments_and_terminals_of_the_same_name() {
    let mut editor = Editor::bare(SPLIT);
    let uses = editor.ask(
        "references",
        json!({"context": {"includeDeclaration": false}}),
    );
    assert_eq!(
        editor.marked(each(&uses, "range")),
        "%start «A»\nS -> '😀' «A» 'A' # A\nA -> 'a' «A»\nB -> «A»\nA ->\n"
    );
    let all = editor.ask(
        "references",
        json!({"context": {"includeDeclaration": true}}),
    );
    assert_eq!(all.as_array().unwrap().len(), 6);
}

#[test]
fn highlights_tell_heads_from_uses() {
    let mut editor = Editor::bare("S -> aS$0Sb\nS | c\n");
    let found = editor.ask("documentHighlight", json!({}));
    assert_eq!(
        editor.marked(each(&found, "range")),
        "«S» -> a«S»«S»b\n«S» | c\n"
    );
    assert_eq!(each(&found, "kind").collect::<Vec<_>>(), [3, 2, 2, 3]);
}

#[test]
fn the_call_hierarchy_is_uses_and_used_by() {
    let mut editor = Editor::bare("S -> A (B | A)*\n$0A -> B D B\nB -> 'b' | A\n");
    let item = editor.ask("prepareCallHierarchy", json!({}))[0].take();
    assert_eq!(editor.slice(&item["range"]), "A -> B D B");
    // The item outlives an edit.
    editor.write("S -> A (B | A)*\n\nA -> B D B\nB -> 'b' | A\n");
    for (method, other, expected) in [
        ("incomingCalls", "from", [("S", 2), ("B", 1)]),
        ("outgoingCalls", "to", [("B", 2), ("D", 1)]),
    ] {
        let calls = editor
            .client
            .request(&format!("callHierarchy/{method}"), json!({"item": item}));
        let names = each(&calls, other).map(|it| it["name"].as_str().unwrap());
        let counts = each(&calls, "fromRanges").map(|it| it.as_array().unwrap().len());
        assert_eq!(names.zip(counts).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn document_symbols_join_neighbouring_rules() {
    let text = "<s> ::= <a>\n<s> ::= x | y\n<a> ::= ε\n<u> ::= u\n";
    let mut editor = Editor::with(
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}),
        text,
    );
    let found = editor.ask("documentSymbol", json!({}));
    assert_eq!(
        strings(&found, "detail"),
        [
            "3 alternatives, nullable",
            "1 alternative, nullable",
            "1 alternative, unreachable"
        ]
    );
    assert_eq!(
        editor.slice(&found[0]["range"]),
        "<s> ::= <a>\n<s> ::= x | y"
    );
    let flat = Editor::bare(text).ask("documentSymbol", json!({}));
    assert_eq!(strings(&flat, "name"), ["<s>", "<a>", "<u>"]);
    assert_eq!(flat[0]["location"]["uri"], URI);
}

#[test]
fn workspace_symbols_come_best_first() {
    let mut client = Editor::bare("NounPhrase -> np | Verb\nVerb -> v\n").client;
    client.open("untitled:other", "NP_plural -> NP 's'\nNP -> 'n'\n");
    client.open("file:///setup.cfg", "[tool]\nNP = x\nsize = 3\n");
    let found = client.request("workspace/symbol", json!({"query": "NP"}));
    assert_eq!(strings(&found, "name"), ["NP", "NP_plural", "NounPhrase"]);
}

#[test]
fn workspace_symbols_follow_the_files_of_the_folders() {
    let sandbox = Sandbox::with("d/a.cfg", "Saved -> 'a'\n");
    sandbox
        .write("d/b.bnf", "<sum> ::= x\n")
        .write("d/notes.txt", "Note -> 'n'\n");
    let uri = |name| tower_lsp::lsp_types::Url::from_file_path(sandbox.path(name)).unwrap();
    let folder = json!({"uri": uri("d"), "name": "d"});
    let mut client = Client::spawn();
    client.initialize(json!({"capabilities": {}, "workspaceFolders": [folder]}));
    let all = |client: &mut Client| {
        strings(
            &client.request("workspace/symbol", json!({"query": ""})),
            "name",
        )
        .join(" ")
    };
    assert_eq!(all(&mut client), "Saved <sum>");
    sandbox.write("d/b.bnf", "<product> ::= x\n");
    client.open(uri("d/a.cfg").as_str(), "Typed -> 'a'\n");
    assert_eq!(all(&mut client), "Typed <product>");
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({"event": {"added": [], "removed": [folder]}}),
    );
    assert_eq!(all(&mut client), "Typed");
}

#[test]
fn rules_of_one_head_and_comments_fold() {
    let text = "# a\n# b\nS -> a # c\nS -> b # d\n  | c\nA -> a\n/* e\n*/\n";
    let lines = |capabilities| {
        let folds = Editor::with(capabilities, text).ask("foldingRange", json!({}));
        let folds = folds.as_array().unwrap().iter();
        folds
            .map(|it| json!([it["startLine"], it["endLine"], it["kind"]]))
            .collect::<Value>()
    };
    assert_eq!(
        lines(json!({})),
        json!([
            [0, 1, "comment"],
            [2, 4, null],
            [3, 4, null],
            [6, 7, "comment"]
        ])
    );
    assert_eq!(
        lines(json!({"textDocument": {"foldingRange": {"rangeLimit": 1}}})),
        json!([[0, 1, "comment"]])
    );
}

#[test]
fn a_selection_grows_from_the_name_to_the_file() {
    let mut editor = Editor::bare("S -> 'a' ('b$0c' S | 'd')* | 'e'\nS -> T\nT ->\n");
    let found = editor.ask("selectionRange", json!({"positions": [editor.cursor]}));
    let chain = std::iter::successors(found.get(0), |range| range.get("parent"));
    let texts: Vec<_> = chain.map(|it| editor.slice(&it["range"])).collect();
    assert_eq!(
        texts[..5],
        ["bc", "'bc'", "'bc' S", "('bc' S | 'd')", "('bc' S | 'd')*"]
    );
    assert_eq!(
        texts[5..7],
        ["'a' ('bc' S | 'd')*", "'a' ('bc' S | 'd')* | 'e'"]
    );
    assert_eq!(
        texts[7..]
            .iter()
            .map(|it| it.lines().count())
            .collect::<Vec<_>>(),
        [1, 2, 3]
    );
}
