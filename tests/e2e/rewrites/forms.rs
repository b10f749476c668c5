//! The diagnostics `left-recursion`, `not-cnf` and `not-gnf`.

use super::lines;
use super::refactorings::after;
use crate::support::run_on;

fn messages(code: &str, text: &str) -> Vec<String> {
    let found = run_on(text, &["check", "--format", "json", "g.cfg"]).json();
    let of_code = found
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["code"] == code);
    of_code
        .map(|it| it["message"].as_str().unwrap().into())
        .collect()
}

#[test]
fn left_recursion_shows_its_derivation() {
    let rules = "S -> W S x | A y; W -> w | ε; A -> B a | a; B -> A b";
    assert_eq!(messages("left-recursion", &lines(rules)), [""; 0]);
    assert_eq!(
        messages(
            "left-recursion",
            &lines(&format!("# cfg: expect=gnf; {rules}"))
        ),
        [
            "`S` is left-recursive: S ⇒ W S x ⇒* S x",
            "`A` is left-recursive: A ⇒ B a ⇒ A b a",
            "`B` is left-recursive: B ⇒ A b ⇒ B a b",
        ]
    );
}

#[test]
fn a_long_way_round_is_cut() {
    let ring: String = (0..2000)
        .map(|i| format!("A{i} -> A{} 'x' | 'y'\n", (i + 1) % 2000))
        .collect();
    let found = messages("left-recursion", &format!("# cfg: expect=gnf\n{ring}"));
    assert_eq!(found.len(), 2000);
    assert_eq!(found[0], "`A0` is left-recursive: A0 ⇒ A1 'x' ⇒ … ⇒ A0 …");
}

#[test]
fn each_flaw_is_named() {
    assert_eq!(
        messages(
            "not-cnf",
            &lines("# cfg: expect=cnf; S -> AS | ε | A | aA | AAA; A -> a | ε")
        ),
        [
            "`S -> ε` is not in Chomsky normal form: the start symbol may have ε only if it is in no body, and it is in `S -> AS`",
            "`S -> A` is not in Chomsky normal form: a body of one symbol must be a terminal",
            "`S -> aA` is not in Chomsky normal form: the terminal `a` stands where only a nonterminal may",
            "`S -> AAA` is not in Chomsky normal form: its body has 3 symbols, and may have two",
            "`A -> ε` is not in Chomsky normal form: only the start symbol may have ε",
        ]
    );
    assert_eq!(
        messages(
            "not-gnf",
            &lines("# cfg: expect=gnf; S -> A 'a' | 'a' A* | 'a' A; A -> 'a'")
        ),
        [
            "`S -> A 'a'` is not in Greibach normal form: it must start with a terminal, and `A` is a nonterminal",
            "`S -> 'a' A*` is not in Greibach normal form: `A*` is EBNF",
        ]
    );
}

#[test]
fn the_fix_ends_the_warning_and_is_listed_once() {
    for (code, title, marked) in [
        (
            "not-cnf",
            "Convert to Chomsky",
            "# cfg: expect=cnf\nS -> «»aSb | ε\n",
        ),
        (
            "not-gnf",
            "Convert to Greibach",
            "# cfg: expect=gnf\nS -> «»aSb | ε\n",
        ),
        (
            "left-recursion",
            "Remove the left recursion",
            "# cfg: expect=gnf\n«»S -> Sa | b\n",
        ),
    ] {
        assert_eq!(messages(code, &after(title, marked).unwrap()), [""; 0]);
    }
}
