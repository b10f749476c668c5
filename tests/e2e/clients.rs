//! What clients other than our own two send, and what they can take.

use serde_json::{Value, json};

use crate::support::Client;

const URI: &str = "file:///g.cfg";
const WARNED: &str = "S -> aS | A\nA -> b\nU -> u\n";

#[test]
fn settings_that_hold_nothing_of_ours_leave_the_initial_ones() {
    let mut client = Client::spawn();
    client.answer_with("workspace/configuration", json!([{}]));
    client.initialize(json!({
        "capabilities": {"workspace": {"configuration": true}},
        "initializationOptions": {"severity": {"unit-production": "off"}},
    }));
    client.wait_for_method("workspace/configuration");
    let configure = |client: &mut Client, settings: Value| {
        client.notify(
            "workspace/didChangeConfiguration",
            json!({"settings": settings}),
        );
    };
    configure(&mut client, json!({"pylsp": {"plugins": {}}}));
    client.wait_for_method("workspace/configuration");
    configure(
        &mut client,
        json!({"cfg-lsp": {"codeLens": {"summary": false}}}),
    );
    client.open(URI, WARNED);
    let codes = Vec::from_iter(client.diagnostics(URI).iter().map(|it| it["code"].clone()));
    assert_eq!(codes, ["unreachable"]);

    configure(&mut client, json!({"cfg-lsp": {"severity": {}}}));
    client.expect_codes(URI, &["unit-production", "unreachable"]);
}

#[test]
fn a_client_without_literals_gets_only_commands() {
    let mut client = Client::start(json!({"workspace": {"applyEdit": true}}));
    client.open(URI, WARNED);
    for action in client.actions_at(URI, "A\n", &[]) {
        let fields = Vec::from_iter(action.as_object().unwrap().keys());
        assert_eq!(fields, ["arguments", "command", "title"]);
        assert!(action["command"].is_string());
    }
    let simplify = client.action_at(URI, "S", "Simplify");
    client.request("workspace/executeCommand", simplify);
    let edit = client.wait_for_method("workspace/applyEdit")["edit"].clone();
    client.apply(URI, &edit);
    assert_eq!(client.text(URI), "S -> aS | b\n");
}

#[test]
fn a_tag_is_sent_only_if_the_client_lists_it() {
    for (known, tags) in [(json!([1, 2]), json!([1])), (json!([2]), Value::Null)] {
        let support = json!({"publishDiagnostics": {"tagSupport": {"valueSet": known}}});
        let mut client = Client::start(json!({"textDocument": support}));
        client.open(URI, WARNED);
        assert_eq!(client.diagnostics(URI)[1]["tags"], tags);
    }
}

#[test]
fn only_a_parser_that_draws_tables_gets_one() {
    for (parser, has_table) in [
        ("marked", true),
        ("marko", false),
        ("Python-Markdown", false),
    ] {
        let mut client = Client::start(json!({
            "general": {"markdown": {"parser": parser}},
            "textDocument": {"hover": {"contentFormat": ["markdown"]}},
        }));
        client.open(URI, WARNED);
        let at = json!({"position": {"line": 1, "character": 0}});
        let hover = client.request_on(URI, "textDocument/hover", at);
        let text = hover["contents"]["value"].as_str().unwrap();
        assert_eq!(!text.contains("```"), has_table, "{text}");
    }
}

#[test]
fn a_value_that_we_do_not_know_costs_only_itself() {
    let mut client = Client::spawn();
    client.initialize(json!({
        "trace": "compact",
        "rootUri": "not a URI",
        "workspaceFolders": [{"uri": "", "name": "none"}, {"name": "lost"}],
        "capabilities": {
            "general": {"positionEncodings": ["utf-8"]},
            "workspace": {"workspaceEdit": {"failureHandling": "shrug"}},
            "textDocument": {"hover": {"contentFormat": ["asciidoc", "markdown"]}, "rename": 7},
        },
        "initializationOptions": {"severity": {"unit-production": "off"}},
    }));
    assert_eq!(
        client.initialized["capabilities"]["positionEncoding"],
        "utf-8"
    );
    client.open(URI, WARNED);
    assert_eq!(client.diagnostics(URI).len(), 1);
    let at = json!({"position": {"line": 1, "character": 0}});
    let hover = client.request_on(URI, "textDocument/hover", at);
    assert_eq!(hover["contents"]["kind"], "markdown");
}

#[test]
fn a_file_whose_host_is_no_domain_name_is_served_under_its_own_uri() {
    let (folder, uri) = ("file://server%40ssl/x", "file://server%40ssl/x/g.cfg");
    let mut client = Client::spawn();
    client.initialize(json!({
        "rootUri": folder,
        "workspaceFolders": [{"uri": folder, "name": "x"}],
        "capabilities": {},
    }));
    client.open(uri, WARNED);
    assert_eq!(client.diagnostics(uri).len(), 2);
    let params = json!({"position": {"line": 1, "character": 0}, "newName": "B"});
    let edit = client.request_on(uri, "textDocument/rename", params);
    client.apply(uri, &edit);
    assert_eq!(client.text(uri), WARNED.replace('A', "B"));
}

#[test]
fn guesses_need_confirming_where_the_client_can_ask() {
    const GUESSED: &str = "list ::= item list | $\nitem ::= \"[a-z]+\" | \"x\" | \"y\"\n";
    for support in [json!({"groupsOnLabel": true}), Value::Null] {
        let mut client = Client::start(json!({
            "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}},
            "workspace": {"workspaceEdit": {"documentChanges": true, "changeAnnotationSupport": support}},
        }));
        client.open(URI, GUESSED);
        let edit = client.action_at(URI, "$", "Take the likeliest")["edit"].clone();
        let annotations = edit["changeAnnotations"].as_object().into_iter().flatten();
        let mut labels = Vec::from_iter(annotations.map(|(_, it)| {
            assert_eq!(it["needsConfirmation"], true);
            it["label"].as_str().unwrap()
        }));
        labels.sort_unstable();
        match support.is_null() {
            true => assert_eq!(labels, [""; 0]),
            false => assert_eq!(labels, ["Read `$` as ε", "Write it between slashes"]),
        }
        client.apply(URI, &edit);
        assert_eq!(
            client.text(URI),
            "# cfg: epsilon=$\nlist ::= item list | $\nitem ::= /[a-z]+/ | \"x\" | \"y\"\n"
        );
    }
}
