//! What the commands say and do when the file could be read another way.

use serde_json::json;

use crate::support::{Client, Sandbox, position_of, run_on};

const URI: &str = "file:///g.cfg";
/// `id` may be one terminal, and `U` has no rule.
const DOUBTFUL: &str = "S -> aS | A | bU\nA -> id\n";
const GUESS: &str = "This rests on a guess in line 2: `id` is read as 2 terminals";
const UNDEFINED: &str = "This takes `U` to derive nothing";

#[test]
fn write_is_refused_until_the_doubt_is_settled() {
    let sandbox = Sandbox::with("g.cfg", DOUBTFUL);
    for flags in [
        &["--write"][..],
        &["--write", "--diff"],
        &["--write", "--steps"],
    ] {
        let output = sandbox.run(&[&["rewrite", "simplify", "g.cfg"], flags].concat());
        assert_eq!(output.stdout, "");
        let refusal = output.refusal();
        assert!(
            refusal.contains("line 2: `id`") && refusal.contains("# cfg: terminals=id"),
            "{refusal}"
        );
        assert_eq!(sandbox.read("g.cfg"), DOUBTFUL);
    }
    for flags in [&[][..], &["--diff"], &["--steps"]] {
        let output = sandbox.run(&[&["rewrite", "simplify", "g.cfg"], flags].concat());
        assert!(output.stderr.contains("line 2: `id`"), "{}", output.stderr);
        assert!(output.success().contains("aS | id"));
    }
    sandbox.write("g.cfg", format!("# cfg: terminals=id\n{DOUBTFUL}"));
    let output = sandbox
        .run(&["rewrite", "simplify", "g.cfg", "--write"])
        .expect_code(0);
    assert!(
        output.stderr.contains("`U` has no rule"),
        "{}",
        output.stderr
    );
    assert_eq!(sandbox.read("g.cfg"), "# cfg: terminals=id\nS -> aS | id\n");
}

#[test]
fn the_editor_gets_no_edits_that_depend_on_a_doubt() {
    let mut client = Client::start(json!({"textDocument": {"codeAction": {
        "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
        "resolveSupport": {"properties": ["edit"]},
    }}}));
    client.open(URI, DOUBTFUL);
    let params = json!({"textDocument": {"uri": URI}, "form": "simplify"});
    let refusal = client
        .try_request("cfg-lsp/rewrite", params.clone())
        .unwrap_err();
    assert_eq!(refusal["code"], -32803);
    assert!(
        refusal["message"]
            .as_str()
            .unwrap()
            .contains("line 2: `id`")
    );
    assert!(client.request("cfg-lsp/steps", params.clone())["markdown"].is_string());

    let at = position_of(DOUBTFUL, "id");
    let place = json!({"range": {"start": at, "end": at}, "context": {"diagnostics": []}});
    let actions = client.request_on(URI, "textDocument/codeAction", place);
    let action = |title: &str| {
        actions
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["title"] == title)
            .unwrap()
    };
    let refusal = client.try_request("codeAction/resolve", action("Simplify grammar").clone());
    assert!(
        refusal.unwrap_err()["message"]
            .as_str()
            .unwrap()
            .contains("line 2: `id`")
    );
    client.apply(URI, &action("Read `id` as one terminal")["edit"]);
    assert_eq!(
        client.request("cfg-lsp/rewrite", params)["text"],
        "# cfg: terminals=id\nS -> aS | id\n"
    );
}

#[test]
fn every_verdict_names_what_it_rests_on() {
    let has_both = |text: &str| assert!(text.contains(GUESS) && text.contains(UNDEFINED), "{text}");
    let sandbox = Sandbox::with("g.cfg", DOUBTFUL);
    sandbox.write("words", "aid\nb\n");
    for command in [
        &["ambiguity", "g.cfg"][..],
        &["parse", "g.cfg", "aid"],
        &["parse", "g.cfg", "b"],
        &["explain", "g.cfg"],
        &["explain", "g.cfg", "S"],
    ] {
        has_both(&sandbox.run(command).stdout);
    }
    has_both(
        &run_on(&format!("{DOUBTFUL}S -> SS\n"), &["ambiguity", "g.cfg"])
            .expect_code(1)
            .stdout,
    );
    for (command, lines) in [
        (&["parse", "g.cfg", "aid", "--count"][..], 1),
        (&["parse", "g.cfg", "--words", "words"], 2),
        (&["generate", "g.cfg", "--limit", "3"], 3),
    ] {
        let output = sandbox.run(command);
        has_both(&output.stderr);
        assert_eq!(output.stdout.lines().count(), lines, "{}", output.stdout);
    }

    let mut client = Client::start(json!({}));
    client.open(URI, DOUBTFUL);
    for method in ["cfg-lsp/ambiguity", "cfg-lsp/parse", "cfg-lsp/generate"] {
        has_both(
            client.request_on(URI, method, json!({"word": "aid"}))["text"]
                .as_str()
                .unwrap(),
        );
    }
    let other = json!({"otherText": "S -> if", "otherName": "old.cfg"});
    let compared = client.request_on(URI, "cfg-lsp/compare", other)["text"].to_string();
    assert!(
        compared.contains("line 2 of this file") && compared.contains("line 1 of old.cfg"),
        "{compared}"
    );
    let page = client.request_on(URI, "cfg-lsp/explain", json!({}));
    assert!(
        page["markdown"]
            .as_str()
            .unwrap()
            .contains("a guess in line 2")
    );
}

#[test]
fn an_export_remarks_on_a_doubt() {
    let output = run_on(DOUBTFUL, &["export", "g.cfg", "--to", "quoted"]).expect_code(0);
    assert!(output.stderr.contains("line 2: `id`"), "{}", output.stderr);
}

#[test]
fn a_comparison_names_the_file_of_each_caveat() {
    let sandbox = Sandbox::with("a.cfg", "S -> aS | id\n");
    sandbox.write("b.cfg", "S -> aS | i d | U\n");
    let verdict = sandbox.run(&["compare", "a.cfg", "b.cfg"]).success();
    assert!(
        verdict.contains("line 1 of a.cfg: `id`") && verdict.contains("no rule in b.cfg"),
        "{verdict}"
    );
}

#[test]
fn a_start_symbol_on_the_command_line_is_not_questioned() {
    let arguments = ["check", "g.cfg", "--start", "D"];
    let found = run_on("D -> d\nN -> DD\nE -> N+N\n", &arguments).success();
    assert_eq!(found.matches("is unreachable from").count(), 2, "{found}");
}

#[test]
fn the_question_about_the_start_symbol_does_not_fade_the_first_head() {
    let mut client = Client::start(
        json!({"textDocument": {"publishDiagnostics": {"tagSupport": {"valueSet": [1]}}}}),
    );
    client.open(URI, "D -> d\nN -> DD\nE -> N+N\n");
    let found = client.diagnostics(URI);
    assert_eq!(found.len(), 1);
    assert_eq!(
        (&found[0]["code"], &found[0]["tags"]),
        (&json!("unreachable"), &json!(null))
    );
}

#[test]
fn a_rewrite_remarks_on_a_doubt() {
    let output = run_on("S -> aS | A\nA -> id\n", &["rewrite", "simplify", "g.cfg"]);
    assert!(
        output
            .stderr
            .contains("line 2: `id` is read as 2 terminals"),
        "{}",
        output.stderr
    );
}

#[test]
fn a_rewrite_refuses_a_file_with_a_syntax_error() {
    let grammar = "S -> A 'x'\nA -> ( B | 'y'\nB -> 'b'\nU -> 'u'";
    let refusal = run_on(grammar, &["rewrite", "reduce", "g.cfg"]).refusal();
    assert!(refusal.contains("line 2 has a syntax error"), "{refusal}");
}
