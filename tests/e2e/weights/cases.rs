//! Rewrites whose weights were worked out on paper.

use crate::support::run_on;

#[track_caller]
fn check(form: &str, before: &str, after: &str) {
    let output = run_on(before, &["rewrite", form, "g.cfg"]).expect_code(0);
    assert_eq!(output.stdout, after);
    assert!(!output.stderr.contains("ratios"), "{}", output.stderr);
}

#[test]
fn helpers_weigh_one_and_untouched_weights_keep_their_spelling() {
    check(
        "cnf",
        "S -> 'a' S 'b' [0.4] | 'c' [.60]\n",
        "S -> C_a D_1 [0.4] | 'c' [.60]\nD_1 -> S C_b [1.0]\nC_a -> 'a' [1.0]\nC_b -> 'b' [1.0]\n",
    );
    let formed = "S -> S S [4e-1] | 'a' [0.3] | 'a' [0.30] # twice\n";
    check("cnf", formed, formed);
    check(
        "cnf",
        "S -> 'a' [0.3] | 'a' [0.3] | S 'c' [0.4]\n",
        "S -> 'a' [0.6] | S C_c [0.4]\nC_c -> 'c' [1.0]\n",
    );
}

#[test]
fn epsilon_is_solved_for_and_unit_cycles_are_summed() {
    check(
        "remove-epsilon",
        "S -> A 'b' [1.0]\nA -> 'a' A [0.25] | [0.75]\n",
        "S -> A 'b' [0.25] | 'b' [0.75]\nA -> 'a' A [0.25] | 'a' [0.75]\n",
    );
    check(
        "remove-units",
        "S -> A [0.5] | 'b' [0.5]\nA -> S [0.4] | 'a' [0.6]\n",
        "S -> 'b' [0.625] | 'a' [0.375]\nA -> 'a' [0.75] | 'b' [0.25]\n",
    );
    check(
        "remove-left-recursion",
        "S -> S 'a' [0.2] | 'b' [0.8]\n",
        "S -> 'b' S_tail [1.0]\nS_tail -> 'a' S_tail [0.2] | [0.8]\n",
    );
}

#[test]
fn each_spelling_is_detected_and_kept() {
    for (before, after) in [
        (
            "S -> A (0.5)\nS -> b (0.5)\nA -> a (0.4)\nA -> b (0.6)\n",
            "S -> b (0.8)\nS -> a (0.2)\n",
        ),
        ("S->A:0.5|b:0.5\nA->a:0.4|b:0.6\n", "S->b:0.8|a:0.2\n"),
        (
            "S -> A 0.5\nS -> b 0.5\nA -> a 0.4\nA -> b 0.6\n",
            "S -> b 0.8\nS -> a 0.2\n",
        ),
        (
            "0.5\tS -> A\n0.5\tS -> b # last\n0.4\tA -> a\n0.6\tA -> b\n",
            "0.8\tS -> b # last\n0.2\tS -> a\n",
        ),
    ] {
        let text = run_on(before, &["rewrite", "simplify", "g.cfg"]).success();
        let rules = text
            .split_inclusive('\n')
            .filter(|it| !it.starts_with("# cfg:"));
        assert_eq!(String::from_iter(rules), after);
    }
}

#[test]
fn small_weights_have_no_exponent_and_others_need_not_sum_to_one() {
    check(
        "simplify",
        "S -> A [2e-9] | 'b' [3.0]\nA -> 'a' [1.5e-8]\n",
        "S -> 'b' [3.0] | 'a' [0.00000000000000003]\n",
    );
}

#[test]
fn only_heads_with_the_same_weights_are_merged() {
    let rules = "S -> A [0.5] | B [0.25] | C [0.25]\nA -> 'a' [0.5] | 'b' [0.5]\nB -> 'a' [0.4] | 'b' [0.6]\n";
    check(
        "merge-equivalent",
        &format!("{rules}C -> 'b' [0.5] | 'a' [0.5]\n"),
        &rules.replace("A [0.5] | B [0.25] | C [0.25]", "A [0.75] | B [0.25]"),
    );
}

#[test]
fn the_alternatives_of_ebnf_share_equally() {
    check(
        "expand-ebnf",
        "S -> 'a'* [0.3] | 'b' [0.7]\n",
        "S -> a_star [0.3] | 'b' [0.7]\na_star -> 'a' a_star [0.5] | [0.5]\n",
    );
}

#[test]
fn lost_mass_keeps_the_ratios_and_is_told() {
    let text = "S -> A [0.5] | 'c' [0.5]\nA -> 'a' [0.6] | B [0.4]\nB -> 'b' B [1.0]\n";
    let output = run_on(text, &["rewrite", "reduce", "g.cfg"]).expect_code(0);
    assert_eq!(
        output.stdout,
        "S -> A [0.375] | 'c' [0.625]\nA -> 'a' [1.0]\n"
    );
    assert!(
        output
            .stderr
            .contains("multiplied by 1.25; the words keep their ratios")
    );
    let page = run_on(text, &["rewrite", "reduce", "g.cfg", "--steps"]).success();
    assert!(
        page.contains("- `S -> A`: 0.5 × 0.6 / 0.8 = 0.375\n"),
        "{page}"
    );
}

#[test]
fn what_cannot_be_kept_is_refused_unless_the_weights_are_dropped() {
    for (text, form, cause) in [
        (
            "S -> A [1.0] | 'b' [0.5]\nA -> S [1.0] | 'a' [0.5]\n",
            "cnf",
            "the cycle `S ⇒ A ⇒ S`",
        ),
        (
            "S -> A 'b' [1.0]\nA -> A A [0.9] | [0.9]\n",
            "remove-epsilon",
            "the cycle `A ⇒ A`",
        ),
        (
            "S -> S B [1.0] | 'a' [0.1]\nB -> [1.0] | 'b' [0.5]\n",
            "gnf",
            "the cycle `S ⇒ S`",
        ),
        (
            "S -> A [1e-200]\nA -> 'a' [1e-200]\n",
            "remove-units",
            "would be 1e-400",
        ),
        (
            "S -> A [0.5] | 'b'\nA -> 'a' [1.0]\n",
            "remove-units",
            "line 1 has none",
        ),
        (
            "S -> A\nA -> 'a' [0.3] | 'b' [0.7]\n",
            "remove-units",
            "the weights of `A` or its uses",
        ),
        (
            "S -> 'a' [0.0] | 'b' U [1.0]\n",
            "reduce",
            "the words weigh 0",
        ),
    ] {
        let reason = run_on(text, &["rewrite", form, "g.cfg"]).refusal();
        assert!(
            reason.contains(cause) && reason.contains("--drop-weights"),
            "{reason}"
        );
        let dropped = run_on(text, &["rewrite", form, "g.cfg", "--drop-weights"]).success();
        assert!(!dropped.contains('['), "{dropped}");
    }
}

#[test]
fn the_steps_show_the_arithmetic() {
    let text = "S -> A 'b' [0.5] | A [0.3] | S [0.2]\nA -> 'a' [0.6] | B B [0.4]\nB -> 'b' [0.5] | [0.5]\n";
    let page = run_on(text, &["rewrite", "simplify", "g.cfg", "--steps"]).success();
    for line in [
        "- `e(A) = 0.4 × e(B) × e(B) = 0.1`",
        "- `A -> B`: 0.4 × 0.5 + 0.4 × 0.5 = 0.4",
        "- `(S, S)`: 1.25",
        "- `S -> 'a'`: 0.375 × 0.6 = 0.225",
        "- `m(A) = 0.9`",
        "- `A -> 'a'`: 0.6 / 0.9 = 0.666667",
    ] {
        assert!(page.lines().any(|it| it == line), "{line} in\n{page}");
    }
}
