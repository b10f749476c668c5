use serde_json::{Value, json};

use super::{Editor, URI, strings};
use crate::support::apply_edits;

#[test]
fn each_place_offers_what_can_stand_there() {
    let mut editor = Editor::bare("");
    for (text, labels) in [
        ("S -> a$0\nA_1 -> b | λ\n", &["S", "A_1", "a", "b", "λ"][..]),
        (
            "S -> N$0\nNP -> 'noun'\nAnd -> 'x'\n",
            &["NP", "'noun'", "And"],
        ),
        ("S -> 'c$0\nNP -> 'cat' | 'dog' | Cc\n", &["'cat'"]),
        ("<s> ::= x<di$0\n<digit list> ::= di\n", &["<digit list>"]),
        ("Expr -> x y | eps$0\nT -> ε\n", &["eps"]),
        ("Expr -> x y | lam$0\nT -> ε\n", &["ε"]),
        ("S -> NP VP\nNP -> 'n'\n$0", &["VP", "S", "NP"]),
        ("%start $0\nS -> 'a' T\nT -> 'b'\n", &["S", "T"]),
        ("%st$0\nS -> 'a'\n", &["%start "]),
        ("# cf$0\n", &["cfg: "]),
        ("# cfg: start=S notat$0\nS -> a\n", &["notation="]),
        (
            "# cfg: expect=ll1,$0\nS -> a\n",
            &["ll1", "lalr1", "cnf", "gnf"],
        ),
        ("# cfg: allow=unreach$0\nS -> a\n", &["unreachable"]),
        ("# cfg: terminals=$0\nS -> ID 'a'\n", &["ID", "'a'"]),
        ("# cfg: accept the $0\nS -> 'the' 'cat'\n", &["the", "cat"]),
        ("S -> a # see $0\n", &[]),
    ] {
        let found = editor.write(text).ask("completion", json!({}));
        assert_eq!(strings(&found["items"], "label"), labels, "{text}");
    }
}

#[test]
fn an_item_replaces_what_is_typed_and_its_closer() {
    let mut editor = Editor::bare("");
    for (before, after) in [
        ("S -> '😀' \"c$0\" | 'cat'\n", "S -> '😀' 'cat' | 'cat'\n"),
        (
            "<s> ::= <a l$0> x\n<a list> ::= y\n",
            "<s> ::= <a list> x\n<a list> ::= y\n",
        ),
        (
            "S -> ('a' Ver$0)*\nVerb -> 'v'\n",
            "S -> ('a' Verb)*\nVerb -> 'v'\n",
        ),
        ("S -> abA$0\nA_1 -> c\n", "S -> abA_1\nA_1 -> c\n"),
    ] {
        let found = editor.write(before).ask("completion", json!({}));
        assert_eq!(
            apply_edits(
                editor.client.text(URI),
                &json!([found["items"][0]["textEdit"]])
            ),
            after
        );
    }
}

#[test]
fn a_terminal_does_not_open_the_list() {
    let typed = |character| json!({"context": {"triggerKind": 2, "triggerCharacter": character}});
    let mut editor = Editor::bare("Stmt -> id =$0\nCond -> a == b\n");
    assert_eq!(editor.ask("completion", typed("=")), Value::Null);
    assert_ne!(
        editor
            .write("# cfg: ebnf=$0\nS -> 'a'\n")
            .ask("completion", typed("=")),
        Value::Null
    );
    assert_ne!(
        editor.write("<s> ::= <$0\n").ask("completion", typed("<")),
        Value::Null
    );
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let rules: String = (0..1000).map(|n| format!("Name{n} -> 'a'\n")).collect();
    let mut editor = Editor::bare(&format!("S -> Na$0\n{rules}"));
    let found = editor.ask("completion", json!({}));
    assert_eq!(
        (
            found["items"].as_array().unwrap().len(),
            &found["isIncomplete"]
        ),
        (200, &json!(true))
    );
    let found = editor
        .write(&format!("S -> n999$0\n{rules}"))
        .ask("completion", json!({}));
    assert_eq!(strings(&found["items"], "label"), ["Name999"]);
}
