use serde_json::json;

use super::{Editor, URI, assert_says};
use crate::support::{corpus, run, run_on};

const LAYERED: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

fn summary(grammar: &str) -> String {
    run_on(grammar, &["explain", "g.cfg"]).success()
}

#[test]
fn a_symbol_gets_its_hover() {
    let hover = Editor::bare(&LAYERED.replace("\nT", "\n$0T")).ask("hover", json!({}));
    assert_eq!(
        run_on(LAYERED, &["explain", "g.cfg", "T"]).success(),
        hover["contents"]["value"]
    );
}

#[test]
fn a_name_may_have_its_brackets_or_quotes() {
    let grammar = "<a> ::= <a> \"a\" | \"-\"\n";
    for (name, title) in [
        ("a", "<a>: nonterminal"),
        ("<a>", "<a>: nonterminal"),
        ("'a'", "\"a\": terminal"),
        ("-", "\"-\": terminal"),
    ] {
        assert_says(
            &run_on(grammar, &["explain", "g.cfg", name]).success(),
            &[title],
        );
    }
}

#[test]
fn the_full_page_says_why_first_and_follow_have_their_members() {
    let page = run_on(LAYERED, &["explain", "g.cfg", "T", "--full"]).success();
    assert_says(
        &page,
        &[
            "id: T ⇒ F ⇒ id",
            "FOLLOW {$, ), *, +} $: E ⇒ T",
            "*: E ⇒ T ⇒ T * F",
        ],
    );
}

#[test]
fn the_summary_names_forms_and_classes() {
    assert_says(
        &summary(LAYERED),
        &[
            "Grammar in spaced notation",
            "3 nonterminals, 5 terminals, 6 productions",
            "Language infinite",
            "Left-recursive E, T",
            "Reduced yes Chomsky (CNF) no: E -> E + T",
            "LL(1) no: at the start, with `(` next, the parser can expand `E -> E + T` or expand `E -> T`",
            "SLR(1) yes LALR(1) yes LR(1) yes Unambiguous yes: the grammar is LALR(1), which proves it",
        ],
    );
    assert_says(
        &summary("S -> aA | b\nA -> c\n"),
        &[
            "Language finite",
            "Words b, ac Reduced",
            "(GNF) yes",
            "Right-linear yes",
            "LL(1) yes",
        ],
    );
    assert_says(
        &summary("S -> L = R | R\nL -> * R | id\nR -> L\n"),
        &["SLR(1) no: FOLLOW sets are too coarse to choose its reductions LALR(1) yes"],
    );
    assert_says(
        &summary("S -> Sa | Sb\n"),
        &["Language empty S -> Sa needs S"],
    );
    assert_says(
        &summary("S -> SS | a\n"),
        &["Unambiguous no: `aaa` has more than one parse tree"],
    );
}

#[test]
fn the_summary_lists_the_flaws() {
    let page = summary("S -> AB | N | D\nA -> a\nB -> B\nN -> ε\nU -> u\n");
    assert_says(
        &page,
        &["Undefined D Non-generating B Unreachable U Useless A Nullable S, N Cyclic B"],
    );
}

#[test]
fn what_cannot_be_explained_is_refused_with_the_reason() {
    let refusal =
        |grammar, more: &[&str]| run_on(grammar, &[&["explain", "g.cfg"], more].concat()).refusal();
    assert!(refusal("Expr -> x\n", &["expr"]).contains("no symbol `expr`; did you mean `Expr`?"));
    assert!(refusal("S -> 'a'\nT -> ( 'b'\n", &[]).contains("line 2"));
    assert!(refusal("[tool]\nname = x\nsize = 3\n", &["name"]).contains("grammar"));
    assert!(refusal("", &[]).contains("no rules"));
}

#[test]
fn the_editor_asks_for_the_same_pages() {
    let mut client = Editor::with(
        json!({"window": {"showDocument": {"support": true}}}),
        LAYERED,
    )
    .client;
    let whole = client.request_on(URI, "cfg-lsp/explain", json!({}));
    let rows = summary(LAYERED).split_once("\n\n").unwrap().1.to_owned();
    assert!(whole["markdown"].as_str().unwrap().contains(&rows));
    let one = client.request_on(URI, "cfg-lsp/explain", json!({"symbol": "F"}));
    assert_says(one["markdown"].as_str().unwrap(), &["Shortest word F ⇒ id"]);
    let unknown = client.try_request(
        "cfg-lsp/explain",
        json!({"textDocument": {"uri": URI}, "symbol": "Q"}),
    );
    assert_eq!(unknown.unwrap_err()["code"], -32803);

    client.request(
        "workspace/executeCommand",
        json!({"command": "cfg-lsp.showSummary", "arguments": [{"uri": URI}]}),
    );
    let shown = client.wait_for_method("window/showDocument");
    let path = tower_lsp::lsp_types::Url::parse(shown["uri"].as_str().unwrap())
        .unwrap()
        .to_file_path()
        .unwrap();
    assert_eq!(std::fs::read_to_string(path).unwrap(), whole["markdown"]);
    client.request("shutdown", serde_json::Value::Null);
}

#[test]
fn a_large_grammar_s_symbol_fits_on_a_screen() {
    let Some(corpus) = corpus() else { return };
    let page = run(&[
        "explain",
        corpus.join("nltk/commandtalk.cfg").to_str().unwrap(),
        "SIGMA",
    ])
    .success();
    assert_says(
        &page,
        &["SIGMA: nonterminal, start symbol, useful", "FOLLOW {$}"],
    );
    assert!(page.lines().count() < 30, "{page}");
}
