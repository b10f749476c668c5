use grammar_syntax::{Key, Tree};

use crate::show;

#[track_caller]
fn check(text: &str, rules: &str) {
    assert_eq!(show::rules(text), rules);
    assert_eq!(show::problems(text), [""; 0]);
}

#[test]
fn every_arrow_is_read() {
    for arrow in [
        "->", "→", "-->", "−>", "=>", "⟶", "↦", "::=", ":=", ":==", "=", ":", "➝", "⟹", "\u{F0E0}",
    ] {
        check(&format!("S {arrow} aS\nS{arrow}b"), "S -> 'a' S; S -> 'b'");
    }
}

#[test]
fn a_rule_goes_on_over_lines() {
    for text in [
        "S -> a b\n| c d",
        "S -> a\n  b | c d",
        "S -> a \\\nb | c d",
        "S -> a b | # why\nc d",
        "S -> a b\nS | c d",
        "S ->\n | a b\n\n# why\n | c d",
        "S -> a b\r  -> c d",
        "S\r\n  : a b\r\n  | c d\r\n  ;",
        "\u{FEFF}S\u{A0}->\u{2003}a b | c\u{2028}d",
    ] {
        check(text, "S -> 'a' 'b' | 'c' 'd'");
    }
    check("S ->\n |\n | a b", "S -> ε | 'a' 'b'");
    check("S -> 'a' |\nT -> 'b'", "S -> 'a' | ε; T -> 'b'");
}

#[test]
fn a_line_after_a_backslash_is_read_as_nltk_reads_it() {
    check("S -> 'a' \\\nS | 'b'", "S -> 'a' S | 'b'");
    check("S -> \\\n  | 'a' S", "S -> ε | 'a' S");
    check("  S \\\n  -> 'a'", "S -> 'a'");
    check("S -> 'a' \\\nS'->'", "S -> 'a' S '->'");
    check("S -> a b \\\nS | c", "S -> 'a' 'b' S | 'c'");
}

#[test]
fn what_comes_from_slides_and_old_editors_is_read() {
    for epsilon in ["\\varepsilon", "$\\epsilon$", "\u{F065}", "ε\n\u{1A}"] {
        check(&format!("S -> aS | {epsilon}"), "S -> 'a' S | ε");
    }
    check("⟨a b⟩ → x⟨a b⟩ | <a b> < y", "a b -> 'x' a b | a b '<' 'y'");
}

#[test]
fn comments_are_kept_apart() {
    let text = "# a\n// b\n-- c\n; d\n/* e\nX -> x */\n(* f *) S -> a#b c # g\n | # | d // h";
    check(text, "S -> 'a#b' 'c' | '#' | 'd'");
    let tree = Tree::parse(text, None);
    let comments: Vec<_> = tree
        .comments()
        .iter()
        .map(|span| &text[span.range()])
        .collect();
    assert_eq!(
        comments,
        [
            "# a",
            "// b",
            "-- c",
            "; d",
            "/* e\nX -> x */",
            "(* f *)",
            "# g",
            "// h"
        ]
    );
    check("S -> 'a' (* x *) 'b' /* y */", "S -> 'a' 'b'");
}

#[test]
fn every_spelling_of_epsilon_is_read() {
    for epsilon in [
        "",
        "ε",
        "ϵ",
        "λ",
        "\\e",
        "%empty",
        "<empty>",
        "<epsilon>",
        "\"\"",
        "Epsilon",
        "EPS",
        "lambda",
    ] {
        for (text, rules) in [
            ("S -> aS |", "S -> 'a' S"),
            ("S -> a S |", "S -> 'a' S"),
            ("S -> 'a' S |", "S -> 'a' S"),
            ("<S> ::= a <S> |", "S -> 'a' S"),
        ] {
            check(&format!("{text} {epsilon}"), &format!("{rules} | ε"));
        }
    }
    check("S -> a ε b | lambda x", "S -> 'a' ε 'b' | 'lambda' 'x'");
}

#[test]
fn ebnf_needs_quoted_terminals_or_plain_signs() {
    check(
        "s -> ('a' | b)* [c 'd']+ {e}?",
        "s -> Star(Round('a' | b)) Plus(Square(c 'd')) Optional(Curly(e))",
    );
    check("s -> ( a ) * s", "s -> '(' 'a' ')' '*' s");
    check(
        "s -> [a-z_][0-9]* [else-part] [^\"] 'x'",
        "s -> '[a-z_]' Star('[0-9]') Square(else-part) '[^\"]' 'x'",
    );
}

#[test]
fn weights_end_alternatives() {
    check("S -> 'a' S [0.25] | [.75]", "S -> 'a' S [0.25] | ε [.75]");
    check(
        "S -> a [1] [0.5] | b [1]",
        "S -> 'a' '[1]' [0.5] | 'b' '[1]'",
    );
}

#[test]
fn accents_compose_in_names_but_not_in_quotes() {
    check("É -> E\u{301} 'e\u{301}'", "É -> É 'e\u{301}'");
}

#[test]
fn settings_are_split_into_values() {
    let tree = Tree::parse(
        "% start <a b> # why\n# cfg: allow=cycle, nullable expect=ll1\n// cfg: accept a  b \n<a b> ::= x",
        None,
    );
    let settings: Vec<_> = tree
        .settings()
        .iter()
        .map(|it| (it.key, it.name(tree.notation())))
        .collect();
    let expected = [
        (Key::Start, "a b"),
        (Key::Allow, "cycle"),
        (Key::Allow, "nullable"),
        (Key::Expect, "ll1"),
        (Key::Accept, "a  b"),
    ];
    assert_eq!(settings, expected);
}

#[test]
fn a_rope_breaks_lines_only_where_the_protocol_does() {
    assert_eq!(
        ropey::Rope::from_str("a\u{C}b\u{85}c\u{2028}d\re\r\nf\ng").len_lines(),
        4
    );
}
