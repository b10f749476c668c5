//! Proofs, grading, `--format json` and `# cfg: equals`, as a teacher meets them.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::{Client, Output, Sandbox, run_on};

const DYCK: &str = "S -> (S)S | ε\n";
const DYCK_TOO: &str = "S -> SS | (S) | ε\n";
const NESTED_ONLY: &str = "S -> (S) | ε\n";

fn compare(a: &str, b: &str, options: &[&str]) -> Output {
    let sandbox = Sandbox::with("a.cfg", a);
    (sandbox.write("b.cfg", b)).run(&[&["compare", "a.cfg", "b.cfg"], options].concat())
}

fn ambiguity(grammar: &str, options: &[&str]) -> Output {
    run_on(grammar, &[&["ambiguity", "g.cfg"], options].concat())
}

fn class() -> Sandbox {
    let sandbox = Sandbox::with("key.cfg", DYCK);
    sandbox
        .write("right.cfg", DYCK_TOO)
        .write("narrow.cfg", NESTED_ONLY);
    sandbox.write("broken.cfg", "S -> 'a' | A\nA -> 'b\n");
    sandbox
}

#[test]
fn textbook_grammars_are_proved_unambiguous() {
    assert_eq!(
        ambiguity("S -> aSa | bSb | ε\n", &[]).success(),
        "Unambiguous: no two alternatives share a word, and no body divides a word in two ways.\n"
    );
    assert_eq!(
        ambiguity(
            "S -> p A x | p B y | q A y | q B x | r S\nA -> k\nB -> k\n",
            &[]
        )
        .success(),
        "Unambiguous: the grammar is LR(1), which proves it.\n"
    );
}

#[test]
fn textbook_pairs_are_proved_equal() {
    for (a, b, method) in [
        (
            "S -> abS | a\n",
            "S -> Sba | a\n",
            "comparing finite automata",
        ),
        (
            "S -> aS | bS | ε\n",
            "S -> SS | a | b | ε\n",
            "comparing finite automata",
        ),
        (DYCK_TOO, DYCK, "induction on its words"),
        (
            "S -> aSb | Sb | ε\n",
            "S -> TB\nT -> aTb | ε\nB -> bB | ε\n",
            "counting letters",
        ),
    ] {
        let expected = format!("Equal: each language includes the other, by {method}.\n");
        assert_eq!(compare(a, b, &[]).success(), expected);
    }
}

#[test]
fn every_kind_of_proof_has_steps() {
    let steps = compare(
        "S -> aSb | Sb | ε\n",
        "S -> TB\nT -> aTb | ε\nB -> bB | ε\n",
        &["--proof"],
    )
    .success();
    assert!(steps.contains("  S₁ = a^i b^(i+j)\n"), "{steps}");
    let steps = compare("S -> abS | a\n", "S -> Sba | a\n", &["--proof"]).success();
    assert!(
        steps.contains("lies between them: (a b)* a\n")
            || steps.contains("lies between them: a (b a)*\n"),
        "{steps}"
    );
    let steps = compare(DYCK, "T -> ε | (T)T\n", &["--proof"]).success();
    assert!(steps.contains("Take each alternative of T₂"), "{steps}");
    for (grammar, line) in [
        ("S -> aSb | ε\n", "  S -> ε    before b, the end\n"),
        ("S -> Sa | a\n", "3. No cell of that table has two moves.\n"),
        (
            "S -> aSa | bSb | ε\n",
            "  S -> a S a  and  S -> b S b  share no word.\n",
        ),
        (
            "S -> A | B\nA -> aAb | ab\nB -> aBbb | abb\n",
            "  A word of B weighs at most -1.\n",
        ),
    ] {
        let steps = ambiguity(grammar, &["--proof"]).success();
        assert!(steps.contains(line), "{steps}");
    }
}

#[test]
fn proofs_are_about_characters_and_not_about_how_they_are_written() {
    let palindromes = "s ::= [a-c] s [a-c] | \"x\"\n";
    assert!(
        ambiguity("s ::= \"a\" s \"a\" | [b-c] s \"b\" | \"\"\n", &[])
            .success()
            .starts_with("Unambiguous")
    );
    ambiguity("s ::= \"a\" s \"a\" | [a-c] s [ab] | \"\"\n", &[]).expect_code(1);
    ambiguity("s ::= \"x\" s \"x\" | (\"a\"*)+\n", &[]).expect_code(1);
    let split = "s ::= \"a\" s [a-c] | [bc] s t | \"x\"\nt ::= [ab] | \"c\"\n";
    let equal = compare(palindromes, split, &["--proof"]).success();
    assert!(
        equal.starts_with("Equal") && equal.contains("[bc]"),
        "{equal}"
    );
    compare(palindromes, &split.replace("[ab]", "[abd]"), &[]).expect_code(1);
    assert!(
        compare("n ::= [0-9]+\n", "n ::= [0-4] | [5-9] | n n\n", &[])
            .success()
            .starts_with("Equal")
    );
}

#[test]
fn nothing_is_proved_past_a_terminal_that_is_not_modelled() {
    let [a, b] = [
        "s ::= \"(\" s \")\" s | w\n",
        "s ::= \"(\" s \")\" s | w | \"(\" w \")\" w\n",
    ]
    .map(|rule| format!("{rule}w ::= [a-c] - \"b\"\n"));
    let answer = compare(&a, &b, &["--proof", "--format", "json"]).json();
    assert_eq!(answer["verdict"], "undecided");
    for field in ["proof", "file_within_reference", "reference_within_file"] {
        assert_eq!(answer[field], Value::Null, "{answer}");
    }
    let answer = ambiguity(&a, &["--proof", "--format", "json"]).json();
    assert_eq!(
        (&answer["verdict"], &answer["proof"]),
        (&json!("undecided"), &Value::Null)
    );
}

#[test]
fn a_proof_says_what_it_rests_on() {
    let text = compare("S -> abS | a | aU\n", "S -> Sba | a\n", &["--proof"]).success();
    assert!(text.ends_with("since it has no rule in a.cfg.\n"), "{text}");
}

#[test]
fn one_inclusion_is_said() {
    let text = compare(DYCK, NESTED_ONLY, &[]).expect_code(1).stdout;
    assert!(
        text.contains("\nOne inclusion is proved: a.cfg derives every word of b.cfg.\n\n"),
        "{text}"
    );
}

#[test]
fn many_files_get_a_line_each_past_a_broken_one() {
    let graded = class()
        .run(&[
            "compare",
            "key.cfg",
            "right.cfg",
            "broken.cfg",
            "absent.cfg",
            "narrow.cfg",
        ])
        .expect_code(2);
    let lines = Vec::from_iter(graded.stdout.lines());
    assert_eq!(lines.len(), 4, "{lines:?}");
    assert!(lines[0].starts_with("right.cfg: equal: "));
    assert!(lines[1].starts_with("broken.cfg: error: line 2 has a syntax error"));
    assert!(lines[2].starts_with("absent.cfg: error: "));
    assert_eq!(
        lines[3],
        "narrow.cfg: different: key.cfg derives `()()`, and narrow.cfg does not; key.cfg derives every word of narrow.cfg."
    );
    class()
        .run(&["compare", "key.cfg", "right.cfg", "narrow.cfg"])
        .expect_code(1);
    class()
        .run(&["compare", "key.cfg", "right.cfg", "key.cfg"])
        .expect_code(0);
    class()
        .run(&["compare", "broken.cfg", "right.cfg", "key.cfg"])
        .refusal();
    class().run(&["compare", "key.cfg", "-", "-"]).refusal();
}

#[test]
fn json_has_a_verdict() {
    let rows = class()
        .run(&[
            "compare",
            "key.cfg",
            "right.cfg",
            "narrow.cfg",
            "broken.cfg",
            "--format",
            "json",
        ])
        .json();
    let verdicts = Vec::from_iter(
        rows.as_array()
            .unwrap()
            .iter()
            .map(|it| it["verdict"].as_str().unwrap()),
    );
    assert_eq!(verdicts, ["equal", "different", "error"]);
    let single = class()
        .run(&["compare", "key.cfg", "narrow.cfg", "--format", "json"])
        .expect_code(1)
        .json();
    assert_eq!(single, rows[1]);
    let fields = [
        "word",
        "none_below",
        "only_in",
        "file_within_reference",
        "reference_within_file",
    ];
    assert_eq!(
        json!(fields.map(|it| &single[it])),
        json!(["()()", 4, "reference", true, false])
    );

    let found = ambiguity("S -> SS | a\n", &["--format", "json"])
        .expect_code(1)
        .json();
    assert_eq!(
        (&found["verdict"], &found["word"]),
        (&json!("ambiguous"), &json!("aaa"))
    );
    assert_eq!(found["trees"].as_array().unwrap().len(), 2);
    let weighted = ambiguity("S -> S S [0.5] | 'a' [0.5]\n", &["--format", "json"]).json();
    assert_eq!(weighted["trees"][0]["probability"], 0.03125);
    let proved = ambiguity(DYCK, &["--format", "json", "--proof"]).json();
    assert!(proved["verdict"] == "unambiguous" && proved["proof"].is_string());
}

#[test]
fn check_runs_equals_from_the_folder_of_the_file() {
    let sandbox = class();
    std::fs::create_dir(sandbox.path("work")).unwrap();
    let messages = |line: &str, rules: &str| {
        sandbox.write("work/mine.cfg", format!("# cfg: equals {line}\n{rules}"));
        let all = sandbox
            .run(&["check", "work/mine.cfg", "--format", "json"])
            .json();
        let own = all
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["code"] == "not-equal" || it["code"] == "unknown-setting");
        String::from_iter(own.map(|it| it["message"].as_str().unwrap()))
    };
    assert_eq!(messages("../key.cfg  # the solution", DYCK_TOO), "");
    assert!(
        messages("../key.cfg", NESTED_ONLY)
            .starts_with("the languages differ: ../key.cfg derives `()()`")
    );
    assert!(messages("key.cfg", DYCK).starts_with("the languages cannot be compared: key.cfg: "));
    assert!(messages("..", DYCK).ends_with("it is not a regular file"));
    assert_eq!(
        messages("", DYCK),
        "expected a space and a path after `equals`"
    );
}

#[test]
fn equals_survives_a_rewrite_and_an_export() {
    let grammar = "# cfg: equals my key.cfg\nS -> aSb | ε\n";
    for command in [
        &["rewrite", "cnf", "g.cfg"][..],
        &["export", "g.cfg", "--to", "abnf"],
    ] {
        assert!(
            run_on(grammar, command)
                .success()
                .contains("cfg: equals my key.cfg")
        );
    }
}

#[test]
fn equals_is_live_in_both_files() {
    let sandbox = class();
    let uri = |name| Url::from_file_path(sandbox.path(name)).unwrap().to_string();
    let (mine, key) = (uri("mine.cfg"), uri("key.cfg"));
    let mut client = Client::start(json!({}));
    let next_warning = |client: &mut Client| loop {
        let all = client.diagnostics(&mine);
        if let Some(warning) = all.iter().find(|it| it["code"] == "not-equal") {
            assert_eq!(warning["severity"], 2);
            break warning["message"].as_str().unwrap().to_owned();
        }
    };
    let lens = |client: &mut Client| {
        let lenses = client.request_on(&mine, "textDocument/codeLens", json!({}));
        lenses[1]["command"]["title"].as_str().unwrap().to_owned()
    };
    client.open(&mine, &format!("# cfg: equals key.cfg\n{NESTED_ONLY}"));
    assert!(next_warning(&mut client).contains("key.cfg derives `()()`"));

    client.change(&mine, &format!("# cfg: equals key.cfg\n{DYCK}"));
    assert!(lens(&mut client).starts_with("✓ equal"));

    // The other file counts as it is in the editor, unsaved.
    client.open(&key, "S -> (S)S | x\n");
    assert!(next_warning(&mut client).contains("this file derives `ε`"));
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": key}}),
    );
    assert!(lens(&mut client).starts_with("✓ equal"));
}

#[test]
fn the_editor_can_ask_for_a_proof() {
    let (mut client, uri) = (Client::start(json!({})), "file:///g.cfg");
    client.open(uri, DYCK);
    let question = json!({"otherText": DYCK_TOO, "otherName": "other.cfg", "proof": true});
    let answer = client.request_on(uri, "cfg-lsp/compare", question);
    assert!(answer["verdict"] == "equal" && answer["proof"].as_str().unwrap().contains("S₁ ⊆ S₂"));
    let answer = client.request_on(uri, "cfg-lsp/ambiguity", json!({"proof": true}));
    assert!(answer["verdict"] == "unambiguous" && answer["proof"].is_string());
}
