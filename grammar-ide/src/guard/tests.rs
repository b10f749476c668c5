use crate::document::Snapshot;
use crate::edit::Options;
use crate::fixture::{after, check_action, offered};
use crate::refusal::Refusal;
use crate::rewrite::Rewrite;

const BOTTOM_UP: &str = "digit -> '0' | '1'\nnum -> digit | digit num\nsum -> num '+' num\n";
/// Keeps `(Expr)` one terminal, which is a doubt.
const JOINED: &str = "# cfg: punctuation=joined\n";

#[track_caller]
fn refusal(title: &str, fixture: &str) -> Refusal {
    let (snapshot, actions) = offered(title, fixture);
    assert!(!actions.is_empty(), "no `{title}` in\n{fixture}");
    actions[0].resolve(&snapshot).expect_err(fixture)
}

/// The action is refused for the doubt on that line, and goes through once the file allows its doubts.
#[track_caller]
fn check_refused(title: &str, fixture: &str, line: usize) {
    let refusal = refusal(title, fixture);
    let is_named = matches!(refusal, Refusal::OpenDoubt { line: it, .. } if it == line);
    assert!(is_named, "{refusal:?} for\n{fixture}");
    let allowed = format!("# cfg: allow-file=doubtful-reading,possible-epsilon\n{fixture}");
    assert_ne!(after(title, &allowed), allowed.replace("$0", ""));
}

#[test]
fn the_refusal_names_the_doubt_and_how_to_settle_it() {
    assert_eq!(
        refusal("Inline `A` everywhere", "S -> aA\n$0A -> id\n").cause(),
        "it depends on a doubt in line 2: `id` is read as 2 terminals, since in compact notation each letter is one. \
         Settle that first: Read `id` as one terminal (add `# cfg: terminals=id`); Write `i d`; \
         or accept the reading with `# cfg: allow=doubtful-reading` above that rule"
    );
}

#[test]
fn a_rule_in_doubt_is_not_changed_or_deleted() {
    check_refused("Remove unreachable", "$0S -> a\nU -> id\n", 2);
    check_refused("Convert to Chomsky", "$0S -> aSb | $\n", 1);
    check_refused("Convert notation to quoted", "$0S -> aT\nT -> id\n", 2);
    check_refused("Split", "$0day -> mon | ... | sun\n", 1);
    check_refused("Remove this duplicate", "S -> 0S0 | 0 | $00 # 0\n", 1);
    check_refused("Remove this duplicate", "S -> 0S0 | 0 # 0\nS -> $00\n", 1);
}

#[test]
fn a_doubt_about_a_symbol_holds_at_each_of_its_uses() {
    check_refused(
        "Left-factor `Tail`",
        &format!("Expr -> (Expr) | x Tail\n$0Tail -> y (Expr) | y z\n{JOINED}"),
        1,
    );
}

#[test]
fn a_rule_in_doubt_is_not_copied() {
    check_refused("Inline `T` here", "S -> a$0T\nT -> 0 | 1 # 0\n", 2);
    check_refused(
        "Replace this unit",
        "S -> $0T | aU\nU -> if\nT -> t | id\n",
        3,
    );
    check_refused(
        "Remove unit productions",
        "$0S -> A | s\nA -> T\nT -> t | $\n",
        3,
    );
}

#[test]
fn a_rule_is_not_merged_into_one_in_doubt() {
    check_refused("Merge", "$0S -> TU\nT -> 0 # 0\nU -> 0\n", 2);
}

#[test]
fn what_is_unreachable_only_by_the_doubt_is_kept() {
    let rules = &format!("Start -> x | (Term)\nTerm -> y Atom | y\n$0Atom -> z\n{JOINED}");
    check_refused("Remove unreachable", rules, 1);
    check_refused("Remove `Atom`", rules, 1);
    check_refused("Remove `B`", "S -> a # aB\n$0B -> b\n", 1);
}

#[test]
fn what_is_non_generating_only_by_the_doubt_is_kept() {
    let rules = "S -> aT | bC | s\nT -> t  B -> b\nC -> cB\n";
    check_refused("Remove `C`", &rules.replace("C ->", "$0C ->"), 2);
    check_refused("Remove this alternative", &rules.replace("bC", "$0bC"), 2);
    check_refused(
        "Remove `C`",
        "S -> AB | s\nB -> bB ∣ b\nA -> aC | a\n$0C -> c\n",
        2,
    );
}

#[test]
fn a_symbol_that_a_doubt_may_use_keeps_its_rule_and_its_epsilon() {
    let rules = &format!("Start -> x Opt | y Rest\nRest -> (Opt)\n$0Opt -> o | ε\n{JOINED}");
    check_refused("Inline `Opt` everywhere", rules, 2);
    check_refused("Remove ε from `Opt`", rules, 2);
}

#[test]
fn a_change_elsewhere_does_not_end_a_doubt_unsettled() {
    check_refused("Left-factor `S`", "$0S -> aT | a\nT -> t | $\n", 2);
    let new_start = refusal("Remove ε-productions", "$0D -> dD | ε\nN -> nD\nE -> N+N\n");
    assert!(new_start.cause().contains("is `E` the start symbol?"));
}

#[test]
fn what_does_not_depend_on_the_doubt_goes_through() {
    for (title, before, expected) in [
        (
            "Left-factor `S`",
            "$0S -> aT | ab\n",
            "S -> aS'\nS' -> T | b\n",
        ),
        (
            "Remove left recursion",
            "$0S -> Sa | T\n",
            "S -> TS'\nS' -> aS' | ε\n",
        ),
        ("Remove this duplicate", "S -> aT | $0aT\n", "S -> aT\n"),
        (
            "Replace this unit",
            "S -> $0A | s\nA -> aT\n",
            "S -> aT | s\nA -> aT\n",
        ),
        ("Remove `U`", "S -> aT\n$0U -> uT\n", "S -> aT\n"),
        ("Remove useless symbols", "$0S -> aT | bU\n", "S -> aT\n"),
        ("Join", "$0S -> aT\nS -> b\n", "S -> aT | b\n"),
    ] {
        check_action(
            title,
            &format!("{before}T -> id\n"),
            &format!("{expected}T -> id\n"),
        );
    }
    check_action(
        "Change to",
        "S -> 'a' = $0Nuon\nNoun -> 'b'",
        "S -> 'a' = Noun\nNoun -> 'b'",
    );
}

#[test]
fn nothing_is_deleted_while_the_start_symbol_is_in_doubt() {
    let snapshot = Snapshot::new(BOTTOM_UP, None);
    for name in ["remove-unreachable", "reduce", "simplify", "cnf", "gnf"] {
        let rewrite = Rewrite::from_name(name).unwrap();
        assert!(
            !rewrite
                .run(&snapshot, &Options::default())
                .unwrap()
                .text
                .contains("sum")
        );
        let cause = rewrite
            .run_in_place(&snapshot, &Options::default())
            .unwrap_err()
            .cause();
        assert!(
            cause.contains("Make `sum` the start symbol (add `%start sum`)"),
            "{cause}"
        );
    }
    let settled = after("Make `sum`", &format!("$0{BOTTOM_UP}"));
    assert!(after("Simplify", &format!("$0{settled}")).contains("sum ->"));
}

#[test]
fn a_doubt_about_the_start_symbol_leaves_local_changes_free() {
    assert!(
        after(
            "Left-factor `num`",
            &BOTTOM_UP.replace("num ->", "$0num ->")
        )
        .contains("num -> digit num_")
    );
    check_action(
        "Remove this duplicate",
        &BOTTOM_UP.replace("'1'", "'1' | $0'1'"),
        BOTTOM_UP,
    );
}

#[test]
fn a_file_that_is_in_the_form_is_not_refused() {
    let (snapshot, reduce) = (
        Snapshot::new("S -> aS | id\n", None),
        Rewrite::from_name("reduce").unwrap(),
    );
    assert_eq!(
        reduce
            .run_in_place(&snapshot, &Options::default())
            .unwrap()
            .edits,
        []
    );
}
