//! Worked examples from lecture courses, and grammars on which other tools go wrong.

use std::collections::BTreeSet;

use grammar_ide::document::Snapshot;
use grammar_ide::rewrite::Rewrite;

use super::{lines, rewritten, words};
use crate::support::{Sandbox, run_on};

fn productions(text: &str) -> BTreeSet<String> {
    let snapshot = Snapshot::new(text, None);
    snapshot
        .grammar()
        .productions()
        .map(|it| snapshot.show_production(it.id))
        .collect()
}

fn words_of(text: &str) -> Vec<String> {
    words(&Snapshot::new(text, None), 6).into_iter().collect()
}

#[test]
fn a_student_gets_the_lecture_s_answers() {
    const CASES: &str = "
        reduce: S -> AB | b; A -> a; B -> B ==> S -> b
        reduce: S -> a | A; A -> AB; B -> b ==> S -> a
        remove-non-generating: S -> AB | a; A -> a ==> S -> a; A -> a
        reduce: S -> abS | abA | abB; A -> cd; B -> aB; C -> dc ==> S -> abS | abA; A -> cd
        reduce: S -> aS | A | C; A -> a; B -> aa; C -> aCb ==> S -> aS | A; A -> a
        remove-non-generating: S -> aA | bB; A -> aAB | aa | AC | AE; B -> bBA | bb | CB | BF; C -> DE; D -> cc | DD; E -> FF | FE; F -> EcE ==> S -> aA | bB; A -> aAB | aa; B -> bBA | bb; D -> cc | DD
        remove-unreachable: S -> Aa | a; A -> a; B -> SA ==> S -> Aa | a; A -> a
        remove-epsilon: S -> ABCd; A -> BC; B -> bB | λ; C -> cC | λ ==> S -> ABCd | ABd | ACd | BCd | Ad | Bd | Cd | d; A -> BC | B | C; B -> bB | b; C -> cC | c
        remove-epsilon: S -> ABCBD; A -> CD; B -> Cb; C -> a | λ; D -> bD | λ ==> S -> ABCBD | BCBD | ABCB | ABBD | ABB | BBD | BCB | BB; A -> CD | C | D; B -> Cb | b; C -> a; D -> bD | b
        remove-epsilon: S -> aS_1b; S_1 -> aS_1b | λ ==> S -> aS_1b | ab; S_1 -> aS_1b | ab
        remove-units: S -> Aa | B; A -> a | bc | B; B -> A | bb ==> S -> Aa | a | bc | bb; A -> a | bc | bb; B -> a | bc | bb
        simplify: S -> Aa | B; A -> b | B; B -> A | a ==> S -> Aa | a | b; A -> a | b
        remove-epsilon: Y -> XXZ; X -> ε; Z -> abc ==> Y -> Z; Z -> abc
        cnf: D -> D | a ==> D -> a
        cnf: S -> bA | aB; A -> bAA | aS | a; B -> aBB | bS | b ==> S -> C_bA | C_aB; A -> C_bD_1 | C_aS | a; B -> C_aD_2 | C_bS | b; D_1 -> AA; D_2 -> BB; C_a -> a; C_b -> b
        remove-left-recursion: S -> W S x | y; W -> w | ε ==> S -> W S x S' | y S'; S' -> x S' | ε; W -> w";
    for case in CASES.trim().lines() {
        let (form, case) = case.trim().split_once(": ").unwrap();
        let (before, after) = case.split_once(" ==> ").unwrap();
        assert_eq!(
            productions(&rewritten(form, &lines(before))),
            productions(&lines(after)),
            "{case}"
        );
    }
}

#[test]
fn gnf_is_no_larger_than_the_lecture_s() {
    let text = lines("A_1 -> A_2A_3; A_2 -> A_3A_1 | b; A_3 -> A_1A_2 | a");
    let textbook = run_on(&text, &["rewrite", "gnf", "--method", "textbook", "g.cfg"]).success();
    assert_eq!(productions(&textbook).len(), 24);
    assert!(productions(&rewritten("gnf", &text)).len() <= 24);
}

#[test]
fn every_form_keeps_epsilon_and_avoids_the_user_s_names() {
    let cases: [(&str, &[&str]); 5] = [
        ("S -> AA | B; A -> a | ε; B -> b", &["", "a", "a a", "b"]),
        ("S -> aaSbbbS | ε", &["", "a a b b b"]),
        ("S -> 'a' 'A'", &["a A"]),
        ("S -> L '+' | '-' R; L -> 'l'; R -> 'r'", &["- r", "l +"]),
        (
            "S -> 'a' C_a D_1 'C_b' 'b'; C_a -> 'x'; D_1 -> 'y'",
            &["a x y C_b b"],
        ),
    ];
    for (rules, expected) in cases {
        for form in Rewrite::all() {
            assert_eq!(
                words_of(&rewritten(form.name(), &lines(rules))),
                expected,
                "{} of {rules}",
                form.name()
            );
        }
    }
    for form in ["cnf", "gnf"] {
        assert_eq!(
            words_of(&rewritten(form, "S -> aSbS | ε")),
            words_of("S -> aSbS | ε")
        );
    }
}

#[test]
fn nothing_explodes() {
    let body: String = (1..=24).map(|i| format!(" A_{i}")).collect();
    let nullable: String = (1..=24).map(|i| format!("A_{i} -> a{i} | ε\n")).collect();
    for form in ["simplify", "cnf"] {
        assert!(productions(&rewritten(form, &format!("S ->{body}\n{nullable}"))).len() < 2000);
    }
    let levels: String = (1..=30)
        .map(|i| format!("A_{i} -> A_{0} a | A_{0} b\n", i + 1))
        .collect();
    assert!(productions(&rewritten("gnf", &(levels + "A_31 -> a\n"))).len() < 5000);
}

#[test]
fn a_refusal_names_its_cause_and_leaves_the_file() {
    let levels: String = (1..=30)
        .map(|i| format!("A_{i} -> A_{0} a | A_{0} b\n", i + 1))
        .collect();
    let long_name = "N".repeat(20_000);
    let cases: [(String, &[&str], &str); 6] = [
        (
            "S -> Sa | Sb\n".into(),
            &["cnf"],
            "the language is empty: `S` derives no word",
        ),
        ("S -> 'a' (\nA -> 'b'\n".into(), &["reduce"], "line 1"),
        (
            "S -> abc\n".into(),
            &["cnf", "--max-productions", "3"],
            "5 productions or more, and the limit is 3",
        ),
        (
            levels + "A_31 -> a\n",
            &["gnf", "--method", "textbook"],
            "2,147,483,649 productions",
        ),
        (
            "S -> A [1.0]\nA -> 'a' [0.5] | S [1.0]\n".into(),
            &["remove-units"],
            "--drop-weights",
        ),
        (
            format!(
                "S -> {}\n{long_name} -> 'n'\nA -> 'a' |\n",
                format!("A {long_name} ").repeat(8) + &format!("{long_name} ")
            ),
            &["remove-epsilon"],
            "MiB",
        ),
    ];
    for (text, arguments, cause) in cases {
        let sandbox = Sandbox::with("g.cfg", &text);
        let output = sandbox.run(&[&["rewrite"], arguments, &["g.cfg", "--write"]].concat());
        assert_eq!(output.stdout, "");
        let reason = output.refusal();
        assert!(reason.contains(cause), "{reason}");
        assert_eq!(sandbox.read("g.cfg"), text);
    }
}

#[test]
fn fresh_names_suit_the_notation() {
    let cases = [
        (
            "remove-left-recursion",
            "E -> E + x | x",
            "E -> x E'; E' -> + x E' | ε",
        ),
        (
            "remove-left-recursion",
            "NP -> NP 'pp' | 'n'",
            "NP -> 'n' NP_tail; NP_tail -> 'pp' NP_tail |",
        ),
        (
            "remove-left-recursion",
            "<e> ::= <e> + x | x",
            "<e> ::= x <e'>; <e'> ::= + x <e'> | ε",
        ),
        ("remove-epsilon", "S -> aS | λ", "S_0 -> S | λ; S -> aS | a"),
        (
            "cnf",
            "S -> '+' \"o'clock\"",
            "S -> C_plus C_o_clock; C_plus -> '+'; C_o_clock -> \"o'clock\"",
        ),
        ("cnf", "S -> +1", "S -> C_2 C_1; C_2 -> +; C_1 -> 1"),
        (
            "expand-ebnf",
            "S -> 'a' N*; N -> 'n'",
            "S -> 'a' N_star; N_star -> N N_star |; N -> 'n'",
        ),
    ];
    for (form, before, after) in cases {
        assert_eq!(rewritten(form, &lines(before)), lines(after));
    }
}

#[test]
fn merging_keeps_the_user_s_name_rather_than_ebnf() {
    assert_eq!(
        rewritten("merge-equivalent", "S -> 'x'? A\nA -> 'x' |\n"),
        "S -> A A\nA -> 'x' |\n"
    );
}

#[test]
fn a_new_body_is_not_put_where_it_would_read_as_something_else() {
    let cases = [
        (
            "remove-epsilon",
            "S -> a |\n  A ; b\nA -> c | ε\n",
            "S -> a |\n  A ; b | ; b\nA -> c\n",
        ),
        (
            "remove-units",
            "<s> ::= \"t\" <s> | <p>\n<p> ::= +\n",
            "<s> ::= \"t\" <s> | \"+\"\n<p> ::= +\n",
        ),
    ];
    for (form, before, after) in cases {
        assert_eq!(rewritten(form, before), after);
    }
}
