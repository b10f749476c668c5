//! `cfg-lsp check`, and what all commands share.

use std::collections::BTreeSet;

use serde_json::json;

use crate::support::{Sandbox, corpus, run, run_on};

const WARNED: &str = "S -> é | A\nA -> a\n";

#[test]
fn the_exit_code_says_whether_anything_is_denied() {
    let exit =
        |grammar, flags: &[&str]| run_on(grammar, &[&["check", "g.cfg"], flags].concat()).code;
    assert_eq!(exit(WARNED, &[]), Some(0));
    assert_eq!(exit(WARNED, &["--deny", "warnings"]), Some(1));
    assert_eq!(exit(WARNED, &["--deny", "unit-production"]), Some(1));
    assert_eq!(exit(WARNED, &["--deny", "nullable"]), Some(0));
    assert_eq!(
        exit(
            WARNED,
            &["--deny", "warnings", "--allow", "unit-production"]
        ),
        Some(0)
    );
    assert_eq!(exit("S -> 'a' (", &[]), Some(1));
    assert_eq!(exit(WARNED, &["--deny", "nonsense"]), Some(2));
    assert!(
        run(&["check", "missing.cfg"])
            .refusal()
            .contains("missing.cfg")
    );
}

#[test]
fn each_format_locates_a_diagnostic_in_characters() {
    let output = |format| run_on(WARNED, &["check", "g.cfg", "--format", format]);
    assert!(
        output("text")
            .success()
            .contains(" --> g.cfg:1:10\n1 | S -> é | A\n  |          ^\n")
    );
    assert!(output("github").success().starts_with(
        "::warning file=g.cfg,line=1,col=10,endLine=1,endColumn=11,title=unit-production::"
    ));
    let first = &output("json").json()[0];
    assert_eq!(
        (&first["file"], &first["severity"], &first["symbol"]),
        (&json!("g.cfg"), &json!("warning"), &json!("S"))
    );
    assert_eq!(
        (&first["start"], &first["end"]),
        (
            &json!({ "line": 1, "column": 10 }),
            &json!({ "line": 1, "column": 11 })
        )
    );
}

#[test]
fn the_concise_format_has_a_line_each_and_a_count_by_code_ends_it() {
    let grammar = "S -> A | B | cC\nA -> a\nB -> b\nC -> cC\n";
    let concise = run_on(grammar, &["check", "g.cfg", "--format", "concise"]);
    let places = concise
        .stdout
        .lines()
        .map(|line| line.split_once("]: ").unwrap().0);
    assert_eq!(
        Vec::from_iter(places),
        [
            "g.cfg:1:6: warning[unit-production",
            "g.cfg:1:10: warning[unit-production",
            "g.cfg:1:14: hint[useless-production",
            "g.cfg:4:1: warning[non-generating",
        ]
    );
    let count = "0 errors and 3 warnings in 1 grammar file\n  2 unit-production (warning)\n  1 non-generating (warning)\n  1 useless-production (hint)\n";
    assert_eq!(concise.stderr, count);
    assert_eq!(run_on(grammar, &["check", "g.cfg"]).stderr, count);
}

#[test]
fn a_snippet_is_short_and_cannot_drive_the_terminal() {
    let grammar = format!("S -> {0} '\u{1b}[2J' X {0}", "'a' ".repeat(1000));
    let text = run_on(&grammar, &["check", "g.cfg"]).success();
    assert!(
        !text.contains('\u{1b}') && text.lines().all(|line| line.len() < 400),
        "{text}"
    );
}

#[test]
fn a_folder_is_searched_for_grammars_only() {
    let sandbox = Sandbox::with("a.cfg", WARNED);
    sandbox
        .write("setup.cfg", "[tool]\nname = demo\n")
        .write("notes.txt", WARNED)
        .write("b.bnf", "<s> ::= <s>");
    let found = sandbox.run(&["check", ".", "--format", "json"]).json();
    let files: BTreeSet<_> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["file"].as_str().unwrap())
        .collect();
    assert_eq!(files, BTreeSet::from(["./a.cfg", "./b.bnf"]));
}

#[test]
fn standard_input_and_a_stated_notation() {
    let read = Sandbox::with("unused", "").run_with_stdin(
        &["export", "-", "--to", "json", "--notation", "spaced"],
        "S -> yes",
    );
    assert_eq!(
        read.json(),
        json!({ "notation": "spaced", "start": "S", "productions": [{ "head": "S", "body": [{ "t": "yes" }] }] })
    );
}

#[test]
fn version_and_completions() {
    assert_eq!(
        run(&["--version"]).success(),
        format!("cfg-lsp {}\n", env!("CARGO_PKG_VERSION"))
    );
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            run(&["completions", shell])
                .success()
                .contains("drop-weights")
        );
    }
}

#[test]
fn the_large_grammars_have_their_known_facts() {
    let Some(corpus) = corpus() else { return };
    let sandbox = Sandbox::with(
        "atis.cfg",
        std::fs::read(corpus.join("nltk/atis.cfg")).unwrap(),
    );
    sandbox.write(
        "talk.cfg",
        std::fs::read(corpus.join("nltk/commandtalk.cfg")).unwrap(),
    );
    let symbols = |file, codes: &[&str]| {
        let found = sandbox.run(&["check", file, "--format", "json"]).json();
        let wanted = found
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| codes.iter().any(|code| it["code"] == *code));
        wanted
            .map(|it| it["symbol"].to_string())
            .collect::<BTreeSet<_>>()
            .len()
    };
    let size = |file| {
        let grammar = sandbox.run(&["export", file, "--to", "json"]).json();
        let productions = grammar["productions"].as_array().unwrap();
        (
            productions.len(),
            productions
                .iter()
                .map(|it| it["head"].as_str())
                .collect::<BTreeSet<_>>()
                .len(),
        )
    };
    assert_eq!(size("atis.cfg").0, 5_517);
    assert_eq!(
        symbols(
            "atis.cfg",
            &[
                "undefined-symbol",
                "non-generating",
                "unreachable",
                "useless",
                "useless-production"
            ]
        ),
        0
    );
    assert_eq!(size("talk.cfg").0, 28_851);
    assert_eq!(symbols("talk.cfg", &["undefined-symbol"]), 24);
    sandbox
        .run(&["rewrite", "reduce", "talk.cfg", "--write"])
        .success();
    assert_eq!(size("talk.cfg"), (28_594, 4_687));
}
