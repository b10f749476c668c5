//! Out of ABNF and GBNF into other notations and formats, and into them from an import.

use super::words::{assert_same, verdicts, with_near_misses};
use super::{own_files, read};
use crate::support::{Rules, Sandbox};

#[test]
fn each_notation_keeps_the_words() {
    for (name, text) in own_files() {
        let words = with_near_misses(&read(&name, &text), 25);
        let (expected, sandbox) = (verdicts(&name, &text, &words), Sandbox::with(&name, &text));
        for notation in ["bnf", "quoted", "compact", "spaced"] {
            let converted = sandbox.run(&["export", &name, "--to", notation]).success();
            let found = verdicts("g.cfg", &converted, &words);
            assert_same(&expected, &found, &words, &format!("in\n{converted}"));
        }
    }
}

#[test]
fn a_format_of_tokens_gets_one_for_each_character() {
    let sandbox = Sandbox::with("g.abnf", "top = \"a+\" BIT / %s\"No\"\n");
    let nltk = sandbox.run(&["export", "g.abnf", "--to", "nltk"]).success();
    let rules = Rules::read(nltk);
    let words = rules.words(5, 100).into_iter();
    let mut words =
        Vec::from_iter(words.map(|it| String::from_iter(it.iter().map(|it| it.to_string()))));
    words.sort();
    assert_eq!(words, ["A+0", "A+1", "No", "a+0", "a+1"]);
    let pda = sandbox.run(&["export", "g.abnf", "--to", "pda"]).success();
    assert!(!pda.contains("<push>+"), "{pda}");
    for read in ["a", "+", "0", "1", "o"] {
        assert!(pda.contains(&format!("<read>{read}</read>")), "{pda}");
    }
}

#[test]
fn a_line_end_does_not_break_a_line_of_the_export() {
    let sandbox = Sandbox::with("g.abnf", "top = CRLF %x01\n");
    let export = |format| sandbox.run(&["export", "g.abnf", "--to", format]);
    assert!(export("bison").success().contains(r"'\r' '\n' '\001'"));
    let nltk = export("nltk");
    assert_eq!(nltk.stdout, "top -> '\\r' '\\n' '\u{1}'\n");
    assert!(nltk.stderr.contains("renamed the terminal"), "{nltk:?}");
}

#[test]
fn a_format_of_tokens_refuses_a_large_class_and_prose() {
    for (name, text) in [("g.gbnf", "root ::= [^a]\n"), ("g.abnf", "a = <text>\n")] {
        for format in ["nltk", "bison", "jflap", "pda"] {
            let output = Sandbox::with(name, text).run(&["export", name, "--to", format]);
            assert!(output.refusal().contains("has only tokens"));
        }
    }
}

#[test]
fn an_import_can_be_written_in_a_standard() {
    let sandbox = Sandbox::with("g.lark", "start: \"[\" an_item* \"]\"\nan_item: \"x\"\n");
    for (standard, rules) in [
        ("abnf", "start = \"[\" *an-item \"]\"\nan-item = %s\"x\"\n"),
        ("gbnf", "root ::= \"[\" an-item* \"]\"\nan-item ::= \"x\"\n"),
    ] {
        let output = sandbox.run(&["import", "g.lark", "--notation", standard]);
        assert!(output.stderr.contains("words are now text"), "{output:?}");
        assert!(output.stdout.ends_with(rules), "{output:?}");
    }
}
