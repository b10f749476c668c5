//! `rewrite ll1` as text. The tests of every rewrite check its guarantees.

use super::{DANGLING_ELSE, SUMS};
use crate::support::{Sandbox, run_on};

fn rewritten(grammar: &str) -> String {
    run_on(grammar, &["rewrite", "ll1", "g.cfg"]).success()
}

/// The file must stay as it is.
fn refusal(grammar: &str) -> String {
    let sandbox = Sandbox::with("g.cfg", grammar);
    let refusal = sandbox
        .run(&["rewrite", "ll1", "g.cfg", "--write"])
        .refusal();
    assert_eq!(sandbox.read("g.cfg"), grammar);
    assert_eq!(
        sandbox
            .run(&["rewrite", "ll1", "g.cfg", "--steps"])
            .refusal(),
        refusal
    );
    refusal
}

#[test]
fn it_gives_the_textbook_s_answers() {
    assert_eq!(
        rewritten("S -> x y | T\nT -> x z  # gone\n"),
        "S -> x S'\nS' -> y | z\n# gone\n"
    );
    assert_eq!(
        rewritten(SUMS),
        "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n"
    );
}

#[test]
fn only_the_ebnf_that_is_in_the_way_is_expanded() {
    let result = rewritten("list -> '[' item (',' item)* ','? ']'\nitem -> 'x'+\n");
    assert!(result.ends_with("item -> 'x'+\n"), "{result}");
    let sandbox = Sandbox::with("g.cfg", &result);
    sandbox
        .run(&["parse", "g.cfg", "[ x x , x , ]", "--trace", "ll1"])
        .success();
    sandbox
        .run(&["parse", "g.cfg", "[ x , , ]", "--trace", "ll1"])
        .expect_code(1);
}

#[test]
fn an_ambiguous_word_is_named() {
    assert!(refusal(DANGLING_ELSE).contains("`if if x else x` has more than one parse tree"));
}

#[test]
fn an_ambiguous_expression_is_pointed_to_precedence() {
    assert!(refusal("E -> E + E | E * E | x\n").contains("Layering `E` by precedence"));
}

#[test]
fn a_new_rule_in_the_conflict_is_traced_to_its_source() {
    let refusal = refusal("Z -> z S\nS -> x A | x B\nA -> a A b | c\nB -> a B d | f\n");
    assert!(
        refusal.contains("(`S'` is a rule that it made for `S`)"),
        "{refusal}"
    );
}

#[test]
fn a_terminal_that_is_not_modelled_is_named() {
    let output = run_on("s = ? letter ? | 'a' ;\n", &["rewrite", "ll1", "g.cfg"]).expect_code(0);
    assert!(
        output
            .stderr
            .contains("`? letter ?` is taken for a token of its own"),
        "{output:?}"
    );
}

#[test]
fn an_ambiguity_that_factoring_removes_is_not_blamed() {
    assert_eq!(rewritten("S -> A | B\nA -> a\nB -> a\n"), "S -> a\n");
    let refusal = refusal("S -> A | B | x | X\nA -> a A b | c\nB -> a B d | e\nX -> x\n");
    assert!(
        refusal.contains("leaves a conflict: after `a`, with `a` next"),
        "{refusal}"
    );
}

#[test]
fn the_conflict_that_is_left_is_shown() {
    let refusal = refusal("S -> A | B\nA -> a A b | c\nB -> a B d | e\n");
    let conflict = "at the start, with `a` next, the parser can expand `S -> A` or expand `S -> B`";
    assert!(refusal.contains(conflict), "{refusal}");
}

#[test]
fn terminals_that_overlap_are_not_taken_for_different() {
    let refusal = refusal("S -> [a-z] '!' | 'a' '?'\n");
    assert!(
        refusal.contains("terminals that share characters"),
        "{refusal}"
    );
}

#[test]
fn weights_are_kept_or_named_as_the_obstacle() {
    assert_eq!(
        rewritten("S -> 'x' 'y' [0.25] | T [0.75]\nT -> 'x' 'z' [1.0]\n"),
        "S -> 'x' S_tail [1.0]\nS_tail -> 'y' [0.25] | 'z' [0.75]\n"
    );
    // The longer the run of `a`, the likelier `b` is, and no finite table can follow that.
    let drifting =
        "S -> A [0.5] | B [0.5]\nA -> 'a' A [0.9] | 'b' [0.1]\nB -> 'a' B [0.1] | 'c' [0.9]\n";
    assert!(refusal(drifting).contains("--drop-weights"));
    let dropped = run_on(drifting, &["rewrite", "ll1", "g.cfg", "--drop-weights"]).success();
    assert_eq!(dropped, "S -> 'a' S | 'b' | 'c'\n");
}

#[test]
fn the_steps_show_the_substitution() {
    let page = run_on(
        "S -> x y | T\nT -> x z\n",
        &["rewrite", "ll1", "g.cfg", "--steps"],
    )
    .success();
    assert_eq!(
        Vec::from_iter(page.lines().filter(|it| it.starts_with("## ")))[1..4],
        [
            "## 1. Substitute where a common prefix hides",
            "## 2. Factor out common prefixes",
            "## 3. Remove the rules that are no longer used"
        ]
    );
}

#[test]
fn left_factoring_points_here_where_it_has_nothing_to_do() {
    let remark = |grammar| run_on(grammar, &["rewrite", "left-factor", "g.cfg"]).stderr;
    assert!(remark("S -> x y | T\nT -> x z\n").contains("`cfg-lsp rewrite ll1`"));
    assert_eq!(
        [remark("S -> x y | z\n"), remark("S -> x y | x z\n")],
        ["", ""]
    );
}
