//! What holds for every dialect, and how a whole file gets its own.

use grammar_syntax::{Hints, Key, Standard, Tree};

use crate::samples::SAMPLES;
use crate::show;

#[track_caller]
pub fn check(text: &str, rules: &str) {
    assert!(Tree::parse(text, None).is_grammar(), "{text}");
    assert_eq!(
        (&*show::rules(text), show::problems(text)),
        (rules, Vec::new()),
        "{text}"
    );
}

pub fn start(text: &str) -> Option<String> {
    let tree = Tree::parse(text, None);
    tree.settings_of(Key::Start)
        .next_back()
        .map(|it| it.value.to_string())
}

#[test]
fn each_sample_is_read_without_a_doubt() {
    for (_, text, rules, _) in SAMPLES {
        check(text, rules);
        check(&text.replace('\n', "\r\n"), rules);
    }
}

#[test]
fn stating_a_dialect_gives_that_dialect() {
    for (_, text, rules, _) in SAMPLES {
        let tree = Tree::parse(text, None);
        let settings = tree.dialect().settings().into_iter();
        let line: String = settings
            .map(|(key, value)| format!(" {}={value}", key.name()))
            .collect();
        let stated = format!("{} cfg:{line}\n{text}", tree.dialect().comment_marker());
        check(&stated, rules);
        assert_eq!(
            Tree::parse(&stated, None).dialect().settings(),
            tree.dialect().settings()
        );
    }
}

#[test]
fn typing_one_rule_changes_no_other() {
    let plain = [
        (
            "S -> aSb | A\nA -> cA | ε\nB -> bS\n",
            "Tail -> (a | b)* 'c'",
        ),
        (
            "E -> E + T | T\nT -> ( E ) | id\nL -> [ E ] | { E }\n",
            "R -> f(E) { x } 0.5",
        ),
        (
            "S -> NP VP\nNP -> 'we' | NP PP\nVP -> 'run'\n",
            "PP -> ( 'in' NP )* [0.5]",
        ),
        (
            "<a> ::= { <a> } | <b>\n<b> ::= ( <a> ) | x ; y\n",
            "<c> ::= <a> | z",
        ),
        (
            "top: top '+' atom | atom\natom: 'x' | '(' top ')'\nrest: top atom\n",
            "more := top -> 'y'",
        ),
    ];
    let samples = SAMPLES.iter().map(|&(_, text, _, typed)| (text, typed));
    for (text, typed) in samples.chain(plain) {
        let before = show::rules(text);
        for (end, last) in typed.char_indices() {
            let now = format!("{text}{}", &typed[..end + last.len_utf8()]);
            assert!(Tree::parse(&now, None).is_grammar(), "{now}");
            let after = show::rules(&now);
            assert!(after.starts_with(&before), "{now}\ngave {after}");
        }
    }
}

#[test]
fn the_extension_tells_a_standard_when_the_text_does_not() {
    let standard = |text, name| {
        Tree::parse_with(text, &Hints::default().for_file(name))
            .dialect()
            .standard
    };
    assert_eq!(standard("root ::= \"a\" \"b\"", "g.cfg"), None);
    assert_eq!(
        standard("root ::= \"a\" \"b\"", "g.gbnf"),
        Some(Standard::Gbnf)
    );
    assert_eq!(standard("a = \"a\" b\nb = \"b\"", "g.ebnf"), None);
    assert_eq!(
        standard("a = \"a\" b\nb = \"b\"", "g.ABNF"),
        Some(Standard::Abnf)
    );
    assert_eq!(standard("S -> a S | b", "g.abnf"), None);
}

#[test]
fn other_files_do_not_become_grammars() {
    for text in [
        "MEMORY {\n  RAM: start = $0200, size = $0600;\n  ROM: start = $8000, size = $8000;\n}\nSEGMENTS {\n  CODE: load = ROM, type = ro;\n  BSS: load = RAM, type = bss;\n}\n",
        "set name player\nbind w forward\nexec other.cfg\nalias jump bind\n",
        "The cat sat on the mat\nA dog barked at the cat\nThen it ran away\n",
        "# width = 3\n# height = 4\n# depth = 5\n",
        "[paths]\nhome = /a / b\nlogs = \"x\" / \"y\"\n",
    ] {
        let tree = Tree::parse(text, None);
        assert!(!tree.is_grammar() || tree.rules().is_empty(), "{text}");
    }
}

#[test]
fn a_large_file_is_judged_by_its_start_and_still_reparsed_in_part() {
    let rules: String = (0..2500)
        .map(|n| format!("N{n}|<x> -> N{}|<x> 'w' [1.0]\n", n + 1))
        .collect();
    let edited = format!("{rules}@~Last|<,> -> , 'x' [1.0]\n@");
    assert_eq!(Tree::parse(&rules, None).rules().len(), 2500);
    crate::invariants::check_script(&edited);
}
