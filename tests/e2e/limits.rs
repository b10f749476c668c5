//! Huge and deep inputs get an answer or a refusal, within a cap on memory and on processor time.

use std::process::Command;

use serde_json::json;

use crate::support::{BINARY, Client, Output, Sandbox, position_of};

const MANY: usize = 100_000;

/// The time cap only turns quadratic work into a failure. A small stack does so for recursion.
const CAPS: &str = r#"ulimit -v 1048576; ulimit -t 100; ulimit -s 2048; exec "$@""#;

fn capped(grammar: &str, arguments: &str) -> Output {
    let mut command = Command::new(BINARY);
    if cfg!(target_os = "linux") {
        command = Command::new("sh");
        command.args(["-c", CAPS, "sh", BINARY]);
    }
    Sandbox::with("g", grammar).run_command(command.args(arguments.split(' ')), b"")
}

fn chain(link: impl Fn(usize) -> String) -> String {
    let rules = (0..MANY).map(|i| format!("A{i} -> {}\n", link(i + 1)));
    rules.chain([format!("A{MANY} -> 'z'\n")]).collect()
}

fn nested(depth: usize) -> String {
    format!("S -> {}'a'{}\n", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn a_chain_of_100_000_rules() {
    let grammar = chain(|next| format!("'a' A{next}"));
    assert_eq!(capped(&grammar, "check g --format json").json(), json!([]));
    assert!(
        capped(&grammar, "explain g A0")
            .success()
            .contains("useful")
    );
    assert_eq!(
        capped(&grammar, "rewrite cnf g").success().lines().count(),
        MANY + 2
    );
    assert_eq!(
        capped(&grammar, "export g --to bnf")
            .success()
            .lines()
            .count(),
        MANY + 1
    );
}

#[test]
fn a_chain_of_100_000_unit_rules() {
    let grammar = chain(|next| format!("A{next}"));
    assert_eq!(
        capped(&grammar, "rewrite simplify g").success(),
        "A0 -> 'z'\n"
    );
    assert_eq!(capped(&grammar, "parse g z --count").success(), "1\n");
}

#[test]
fn a_body_of_100_000_symbols() {
    let grammar = format!("S -> {}\nB -> b\n", "aB".repeat(MANY / 2));
    assert_eq!(capped(&grammar, "check g --format json").json(), json!([]));
    assert!(
        capped(&grammar, "rewrite cnf g")
            .success()
            .contains("B -> b")
    );
    assert_eq!(
        capped(&grammar, "export g --to bison")
            .success()
            .matches("'a' B")
            .count(),
        MANY / 2
    );
    capped(&grammar, "fmt g").success();
}

#[test]
fn brackets_nest_200_deep_and_no_deeper() {
    assert_eq!(
        capped(&nested(200), "export g --to nltk").success(),
        "S -> 'a'\n"
    );
    for grammar in [
        nested(201),
        nested(MANY),
        format!("S -> 'a' {}", "{ ".repeat(MANY)),
        format!("S -> 'a'{}", "?".repeat(MANY)),
    ] {
        assert!(
            capped(&grammar, "check g")
                .expect_code(1)
                .stdout
                .contains("200")
        );
        assert!(
            capped(&grammar, "rewrite expand-ebnf g")
                .refusal()
                .contains("200")
        );
    }
}

#[test]
fn a_rewrite_past_a_million_productions_is_refused() {
    let grammar = chain(|next| format!("A{next} | 't{next}'"));
    assert!(
        capped(&grammar, "rewrite remove-units g")
            .refusal()
            .contains("1,000,000")
    );
    let small = "S -> ABC\nA -> a | ε\nB -> b | ε\nC -> c | ε\n";
    capped(small, "rewrite remove-epsilon g --max-productions 5").refusal();
    capped(small, "rewrite remove-epsilon g --max-productions 50").success();
}

#[test]
fn a_small_file_cannot_make_a_huge_export() {
    let alternatives: Vec<_> = (0..20_000).map(|i| format!("'{i}'")).collect();
    let grammar = format!("{} -> {}\n", "N".repeat(MANY), alternatives.join("\n | "));
    for format in ["json", "nltk", "bnf"] {
        assert!(
            capped(&grammar, &format!("export g --to {format}"))
                .refusal()
                .contains("limit")
        );
    }
}

#[test]
fn an_import_takes_any_depth_of_code() {
    let bison = format!("%%\ns: 'a' {}{};", "{".repeat(MANY), "}".repeat(MANY));
    assert_eq!(capped(&bison, "import g").success(), "s -> 'a'\n");
}

#[test]
fn a_file_over_32_mib_is_refused_by_the_command_line_and_the_server() {
    let text = format!("S -> a\n#{}", "x".repeat(32 << 20));
    assert!(capped(&text, "check g").refusal().contains("32 MiB"));

    let (mut client, uri) = (Client::start(json!({})), "file:///g.cfg");
    client.open(uri, &text);
    assert!(
        client.diagnostics(uri)[0]["message"]
            .as_str()
            .unwrap()
            .contains("32 MiB")
    );
    let range = json!({"start": {"line": 1, "character": 0}, "end": {"line": 2, "character": 0}});
    let changes = json!([{"range": range, "text": ""}]);
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": uri, "version": 2}, "contentChanges": changes}),
    );
    assert_eq!(
        client.request_on(uri, "cfg-lsp/summary", json!({}))["productions"],
        1
    );
}

#[test]
fn the_server_answers_on_huge_and_deep_texts() {
    let (mut client, uri) = (Client::start(json!({})), "file:///g.cfg");
    let body = format!("A0 -> {}\n", "'a' ".repeat(MANY));
    for text in [chain(|next| format!("'a' A{next}")), body] {
        client.open(uri, &text);
        assert_eq!(client.diagnostics(uri).len(), 0);
        let hover = client.request_on(
            uri,
            "textDocument/hover",
            json!({"position": position_of(&text, "A0")}),
        );
        assert!((50..10_000).contains(&hover.to_string().len()), "{hover}");
    }
    client.change(uri, &nested(MANY));
    assert_eq!(client.diagnostics(uri)[0]["code"], "syntax-error");
}

#[test]
fn huge_and_nested_counts_get_an_answer_or_a_refusal_from_every_command() {
    let rewrites =
        grammar_ide::rewrite::Rewrite::all().map(|it| format!("rewrite {} g", it.name()));
    let formats = grammar_ide::exchange::Format::ALL.iter();
    let exports = formats.map(|it| format!("export g --to {}", it.1));
    let others = [
        "check g",
        "explain g",
        "fmt g",
        "parse g aaa",
        "parse g aaa --trace ll1",
        "parse g aaa --trace lalr1",
        "parse g aaa --trace cyk",
        "table ll1 g",
        "table lr1 g",
        "generate g",
        "ambiguity g",
        "compare g g",
    ];
    let commands = Vec::from_iter(rewrites.chain(exports).chain(others.map(String::from)));
    for grammar in [
        "# cfg: notation=gbnf\nroot ::= \"a\"{1000000000}\n",
        "; cfg: notation=abnf\nr = 1000000000\"a\"\n",
        "; cfg: notation=abnf\nr = 1000(1000(1000(1000(1000(1000(1000\"a\"))))))\n",
        "# cfg: notation=gbnf\nroot ::= ((\"a\"{1000,4000000000} \"b\"){1000000000}){1000000000,}\n",
    ] {
        for command in &commands {
            let output = capped(grammar, command);
            let is_refused = output.code == Some(2) && output.stderr.starts_with("cfg-lsp: g: ");
            assert!(
                is_refused || matches!(output.code, Some(0 | 1)),
                "{command} on {grammar}: {}",
                output.stderr
            );
        }
    }
}
