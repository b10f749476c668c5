//! `parse --trace`

use serde_json::{Value, json};

use super::{DANGLING_ELSE, MERGED, SUMS};
use crate::support::{Client, Output, run_on};

fn run(grammar: &str, parser: &str, word: &str, format: &str) -> Output {
    run_on(
        grammar,
        &[
            "parse", "g.cfg", word, "--trace", parser, "--format", format,
        ],
    )
}

fn steps(grammar: &str, parser: &str, word: &str) -> Vec<String> {
    let step = |it: &Value| {
        ["stack", "input", "action"]
            .map(|field| it[field].as_str().unwrap())
            .join(" / ")
    };
    run(grammar, parser, word, "json").json()["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(step)
        .collect()
}

#[test]
fn an_lr_run_has_the_states_of_its_table() {
    assert_eq!(
        steps(SUMS, "slr1", "id * id"),
        [
            "0 / id * id $ / shift 5",
            "0 id 5 / * id $ / reduce 6: F -> id",
            "0 F 3 / * id $ / reduce 4: T -> F",
            "0 T 2 / * id $ / shift 7",
            "0 T 2 * 7 / id $ / shift 5",
            "0 T 2 * 7 id 5 / $ / reduce 6: F -> id",
            "0 T 2 * 7 F 10 / $ / reduce 3: T -> T * F",
            "0 T 2 / $ / reduce 2: E -> T",
            "0 E 1 / $ / accept",
        ]
    );
}

#[test]
fn an_ll_run_has_the_top_of_its_stack_on_the_left() {
    assert_eq!(
        steps("S -> aSb | ε", "ll1", "ab"),
        [
            "S $ / a b $ / expand S -> aSb",
            "a S b $ / a b $ / match a",
            "S b $ / b $ / expand S -> ε",
            "b $ / b $ / match b",
            "$ / $ / accept",
        ]
    );
}

#[test]
fn a_rejected_word_shows_where_the_parser_stops() {
    for (word, verdict) in [
        ("id +", "no move on the end of input, only on `(` or `id`."),
        ("id+*id", "no move on `*`, only on `(` or `id`."),
        ("id + what id", "no move on `what`, only on `(` or `id`."),
    ] {
        let text = run(SUMS, "lr1", word, "text").expect_code(1).stdout;
        assert!(
            text.contains("error\n") && text.trim_end().ends_with(verdict),
            "{text}"
        );
    }
}

#[test]
fn every_parser_agrees_with_parse_on_characters() {
    let grammar = "# cfg: notation=quoted words=text\nS -> K N | 'é'\nK -> 'if '\nN -> [0-9]\n";
    for word in ["if 7", "é", "if x", "if 77", "", "i\u{1F600}"] {
        let code = run_on(grammar, &["parse", "g.cfg", word]).code.unwrap();
        for parser in ["ll1", "lr0", "slr1", "lalr1", "lr1", "cyk"] {
            run(grammar, parser, word, "text").expect_code(code);
        }
    }
    assert!(steps(grammar, "ll1", "if 7").contains(&"[0-9] $ / 7 $ / match 7".into()));
    assert_eq!(
        steps(grammar, "lr0", "if 7")[2],
        r#"[0] i [4] f [7] / " " 7 $ / shift 8"#
    );
}

#[test]
fn the_triangle_has_a_row_for_each_length() {
    let grammar = "S -> AB | BC\nA -> BA | a\nB -> CC | b\nC -> AB | a\n";
    assert_eq!(
        run(grammar, "cyk", "baa", "json").expect_code(1).json()["triangle"],
        json!([[["B"], ["A", "C"], ["A", "C"]], [["S", "A"], ["B"]], [[]]])
    );
    assert!(
        run(grammar, "cyk", "baaba", "text")
            .success()
            .starts_with("5  {S, A, C}\n")
    );
    assert!(
        run("S -> a | ε", "cyk", "", "text")
            .success()
            .starts_with("Accepted: the word is empty")
    );
}

#[test]
fn a_grammar_that_does_not_fit_gets_the_reason_and_what_helps() {
    for (grammar, parser, reason, help) in [
        (
            SUMS,
            "ll1",
            "not LL(1): at the start, with `(` next",
            "`cfg-lsp rewrite ll1`",
        ),
        (SUMS, "cyk", "it has `E -> E + T`", "`cfg-lsp rewrite cnf`"),
        (
            MERGED,
            "lalr1",
            "only LALR's merging",
            "The trace `lr1` fits it",
        ),
        (
            "S -> L = R | R\nL -> * R | id\nR -> L\n",
            "slr1",
            "after `L`, on `=`",
            "The trace `lalr1` fits it",
        ),
        (
            "S -> A x y | B x z\nA -> a\nB -> a\n",
            "lr1",
            "reduce by `A -> a`",
            "`cfg-lsp rewrite ll1`",
        ),
        (
            "S -> A | B\nA -> a A b | c\nB -> a B d | e\n",
            "ll1",
            "not LL(1)",
            "The trace `slr1` fits it",
        ),
        (
            "E -> E + E | x\n",
            "lalr1",
            "`x + x + x` has more than one parse tree",
            "Layering `E` by precedence",
        ),
        (DANGLING_ELSE, "ll1", "not LL(1)", "No table fits it"),
    ] {
        let refusal = run(grammar, parser, "x", "text").refusal();
        assert!(
            refusal.contains(reason) && refusal.contains(help),
            "{refusal}"
        );
    }
}

#[test]
fn a_rewrite_that_would_be_refused_is_not_named() {
    let grammar = "word ::= ([a-z]+ - 'if') ';' word?\n";
    run_on(grammar, &["rewrite", "cnf", "g.cfg"]).refusal();
    let refusal = run(grammar, "cyk", "x", "text").refusal();
    assert!(
        refusal.contains("is EBNF") && !refusal.contains("rewrite"),
        "{refusal}"
    );
}

#[test]
fn a_long_run_is_cut_at_its_sides_or_refused() {
    let nested = "a".repeat(500) + &"b".repeat(500);
    let steps = steps("S -> aSb | ε", "lalr1", &nested);
    assert!(steps.len() == 1502 && steps.iter().all(|it| it.len() < 200));
    let tower =
        String::from_iter((0..40).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))) + "A40 -> ε\n";
    for (grammar, parser, word, reason) in [
        (
            "S -> aS | ε",
            "ll1",
            &*"a".repeat(6000),
            "more than 10,000 moves",
        ),
        (&*tower, "ll1", "", "more than 10,000 moves"),
        (
            "S -> SS | a",
            "cyk",
            &*"a".repeat(101),
            "up to 100 terminals",
        ),
    ] {
        let refusal = run(grammar, parser, word, "text").refusal();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn the_server_gives_what_the_command_prints() {
    let (mut client, uri) = (Client::start(json!({})), "file:///g.cfg");
    client.open(uri, SUMS);
    let reply = client.request_on(
        uri,
        "cfg-lsp/parse",
        json!({"word": "id + id", "trace": "lalr1"}),
    );
    assert_eq!(
        reply["text"],
        run(SUMS, "lalr1", "id + id", "text").success()
    );
}
