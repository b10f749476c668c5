//! The server outlives whatever a client sends, and does not outlive the client.

use serde_json::{Value, json};

use crate::support::Client;

const URI: &str = "file:///g.cfg";
const GRAMMAR: &str = "S -> a | B\r\nB -> 😀\nC -> c";

fn started(capabilities: Value) -> Client {
    let mut client = Client::start(capabilities);
    client.open(URI, GRAMMAR);
    client
}

#[track_caller]
fn productions(client: &mut Client, uri: &str) -> Value {
    client.request_on(uri, "cfg-lsp/summary", json!({}))["productions"].take()
}

fn position(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

fn change(client: &mut Client, uri: &str, start: Value, end: Value, text: &str) {
    let changes = json!([{"range": {"start": start, "end": end}, "text": text}]);
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": uri, "version": 2}, "contentChanges": changes}),
    );
}

#[test]
fn malformed_frames_and_messages_are_answered_and_survived() {
    let mut client = started(json!({}));
    for broken in [
        "Content-Length: 5\r\n\r\n{oops",
        "Content-Length: many\r\n\r\n",
        "hello\r\n\r\n",
    ] {
        client.send_bytes(broken.as_bytes());
        client.wait_for(|message| message["error"]["code"] == -32700);
    }
    assert_eq!(
        client.try_request("no/such", json!({})).unwrap_err()["code"],
        -32601
    );
    assert_eq!(
        client.try_request("cfg-lsp/summary", json!(7)).unwrap_err()["code"],
        -32602
    );
    client
        .try_request("workspace/executeCommand", json!({"command": "nothing"}))
        .unwrap_err();
    client.notify("no/such", json!({}));
    client.notify("textDocument/didChange", json!({"textDocument": 3}));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"cfg-lsp": {"severity": 3}}}),
    );
    assert_eq!(productions(&mut client, URI), 4);
}

#[test]
fn every_request_takes_any_position_in_any_document() {
    let methods = "hover definition references documentHighlight prepareRename rename completion codeAction \
        selectionRange prepareCallHierarchy inlayHint semanticTokens/range semanticTokens/full documentSymbol \
        foldingRange codeLens formatting";
    let texts = [
        GRAMMAR,
        "",
        "\n",
        "[section]\nkey=1\n",
        "S -> 'a' ( T\n%start\n",
        "%start X\n<a> ::= \"😀\"*",
    ];
    for encoding in ["utf-8", "utf-16"] {
        let mut client = Client::start(json!({"general": {"positionEncodings": [encoding]}}));
        for (uri, text) in texts.map(Some).into_iter().chain([None]).enumerate() {
            let uri = format!("file:///{uri}.cfg");
            text.inspect(|text| client.open(&uri, text));
            // The first is inside a character of `GRAMMAR`.
            for at in [
                position(1, 6),
                position(0, 0),
                position(0, 999),
                position(99, 0),
                position(u32::MAX, u32::MAX),
            ] {
                let params = json!({
                    "textDocument": {"uri": uri}, "position": at, "positions": [at], "newName": "N",
                    "range": {"start": at, "end": position(0, 3)},
                    "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1},
                    "options": {"tabSize": 4, "insertSpaces": true},
                });
                let standard = methods
                    .split_whitespace()
                    .map(|it| format!("textDocument/{it}"));
                for method in standard.chain(
                    ["graph", "tables", "summary", "explain"].map(|it| format!("cfg-lsp/{it}")),
                ) {
                    if let Err(error) = client.try_request(&method, params.clone()) {
                        assert_eq!(
                            error["code"], -32803,
                            "{method} at {at} in {text:?}: {error}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn an_edit_out_of_range_goes_to_the_end_of_its_line_or_of_the_text() {
    let mut client = started(json!({}));
    change(
        &mut client,
        URI,
        position(0, 999),
        position(0, 9999),
        " | x",
    );
    change(
        &mut client,
        URI,
        position(99, 0),
        position(u32::MAX, 7),
        " | y",
    );
    let text = client.request_on(URI, "cfg-lsp/export", json!({"to": "compact"}))["text"].take();
    assert_eq!(text, "S -> a | B | x\r\nB -> 😀\nC -> c | y");
}

#[test]
fn a_document_that_is_not_open_is_left_alone() {
    let (mut client, other) = (started(json!({})), "file:///other.cfg");
    change(&mut client, other, position(0, 0), position(0, 1), "T");
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": other}}),
    );
    let refusal = client
        .try_request("cfg-lsp/summary", json!({"textDocument": {"uri": other}}))
        .unwrap_err();
    assert!(refusal["message"].as_str().unwrap().contains("not open"));
    assert_eq!(productions(&mut client, URI), 4);
}

#[test]
fn diagnostics_come_back_under_the_uri_that_was_sent() {
    let mut client = Client::start(json!({}));
    for uri in [
        "untitled:Untitled-1",
        "file:///c%3A/Users/Zo%C3%AB/a%20b.cfg",
        "file:///C:/g.cfg",
        "file:///tmp/%e6%96%87%23%ff.cfg",
        "file://host/share/g.cfg",
        "vscode-notebook-cell:/n.ipynb#W1s%3D",
        "git:/g.cfg?%7B%22ref%22%3A%22HEAD%22%7D",
    ] {
        client.open(uri, "S -> a\nC -> c");
        assert_eq!(client.diagnostics(uri)[0]["code"], "unreachable");
    }
    let unescaped = "file:///tmp/a b/文法.cfg";
    client.open(unescaped, "S -> a | b");
    assert_eq!(productions(&mut client, unescaped), 2);
}

#[test]
fn a_stale_action_never_edits_a_newer_text() {
    let actions = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "resolveSupport": {"properties": ["edit"]}});
    let mut client = started(json!({"textDocument": {"codeAction": actions}}));
    let range = json!({"start": position(2, 0), "end": position(2, 1)});
    let params = json!({"range": range, "context": {"diagnostics": [], "only": ["refactor"]}});
    let offered = client.request_on(URI, "textDocument/codeAction", params);
    // Reopening brings back the same version number with another text.
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": URI}}),
    );
    client.open(URI, &GRAMMAR.replace("-> c", "-> d"));
    let deferred: Vec<_> = offered
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it.get("data").is_some())
        .collect();
    assert!(deferred.len() > 3);
    for action in deferred {
        assert_eq!(
            client
                .try_request("codeAction/resolve", action.clone())
                .unwrap_err()["code"],
            -32801
        );
    }
}

#[test]
fn the_exit_code_says_whether_shutdown_came_first() {
    let mut client = started(json!({}));
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(
        client
            .try_request("cfg-lsp/rewrites", json!({}))
            .unwrap_err()["code"],
        -32600
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(0));

    let mut client = Client::spawn();
    assert_eq!(
        client
            .try_request("cfg-lsp/rewrites", json!({}))
            .unwrap_err()["code"],
        -32002
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn the_server_ends_with_its_input() {
    let mut client = started(json!({}));
    client.close_input();
    assert_eq!(client.exit_code(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_client_though_the_input_stays_open() {
    let mut editor = std::process::Command::new("sleep")
        .arg("200")
        .spawn()
        .unwrap();
    let mut client = Client::spawn();
    client.initialize(json!({"capabilities": {}, "processId": editor.id()}));
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.exit_code(), Some(1));
}
