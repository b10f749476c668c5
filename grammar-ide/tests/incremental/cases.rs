//! The edits after which a patched fact is most easily wrong.

use grammar_ide::diagnostics::{Scope, Severities, diagnostics};

use crate::session::{Session, fresh, shown};

/// Rules that keep the others out of an edit's window.
fn spacer(name: &str) -> String {
    format!("S -> '{name}' '1'\nS -> '{name}' '2'\nS -> '{name}' '3'\n")
}

/// Patches the edit in and then undoes it. Gives the codes and symbols found in between.
#[track_caller]
fn after(rules: &[&str], old: &str, new: &str) -> Vec<String> {
    let spaced = rules.iter().enumerate();
    let spaced = spaced.map(|(index, rule)| format!("{rule}\n{}", spacer(&format!("s{index}"))));
    let mut session = Session::warm(&String::from_iter(spaced), 200);
    session.replace_first(old, new);
    assert!(session.verify().lowered > 0, "the edit was not patched in");
    let found = session.diagnostics();
    session.undo();
    assert!(session.verify().lowered > 0, "its undo was not patched in");
    let brief = |it: &String| it.split_inclusive('`').take(2).collect();
    found.iter().map(brief).collect()
}

#[test]
fn a_cycle_does_not_hold_itself_up_once_its_base_case_is_gone() {
    let rules = [
        "S -> 'x' A",
        "A -> 'a' B",
        "B -> 'b' C",
        "C -> 'c' A",
        "C -> 'base'",
    ];
    assert_eq!(
        after(&rules, "C -> 'base'\n", ""),
        [
            "useless-production: this alternative is in no derivation of a word: `A`",
            "non-generating: `A`",
            "non-generating: `B`",
            "non-generating: `C`"
        ]
    );
    assert_eq!(
        after(&rules, "'x' A", "'x'"),
        ["unreachable: `A`", "unreachable: `B`", "unreachable: `C`"]
    );
    let rules = [
        "S -> 'x' A",
        "A -> B B | 'a'",
        "B -> 'b' | A A",
        "B -> | 'c'",
    ];
    assert_eq!(after(&rules, "B -> | 'c'", "B -> 'c'"), [""; 0]);
}

#[test]
fn the_start_symbol_changes_with_its_setting_and_with_the_first_rule() {
    let rules = ["%start S\nS -> 'x' A", "A -> 'a'", "T -> 't' S"];
    assert_eq!(after(&rules, "%start S", "%start T"), [""; 0]);
    assert_eq!(
        after(&rules, "%start S", "%start A"),
        ["unreachable: `S`", "unreachable: `T`"]
    );
    let rules = ["S -> 'x' A", "A -> 'a'", "T -> 't' S"];
    assert_eq!(after(&rules, "S -> 'x'", "T -> 'u'\nS -> 'x'"), [""; 0]);
}

#[test]
fn a_head_that_loses_its_last_rule_is_undefined_wherever_it_is_used() {
    let rules = ["S -> 'x' A", "A -> 'a'", "S -> 'y' A"];
    let use_of_a = [
        "useless-production: this alternative is in no derivation of a word: `A`",
        "undefined-symbol: `A`",
    ];
    assert_eq!(after(&rules, "A -> 'a'\n", ""), use_of_a.repeat(2));
}

#[test]
fn the_next_appearance_takes_over_from_a_removed_first_one() {
    let rules = ["S -> 'x' | \"a\" S", "S -> 'a' S", "S -> 'a'  S"];
    assert_eq!(
        after(&rules, " | \"a\" S", ""),
        ["duplicate-production: `S -> 'a' S`"]
    );
    let rules = ["S -> 'x' { 'a' }", "S -> 'y' 'a'*", "S -> 'y' { 'a' }"];
    assert_eq!(
        after(&rules, " { 'a' }", ""),
        ["duplicate-production: `S -> 'y' 'a'*`"]
    );
}

#[test]
fn a_witness_takes_the_first_of_equal_alternatives_as_they_stand_now() {
    let rules = ["S -> 'x' A", "A -> B B | C C", "B -> | 'b'", "C -> | 'c'"];
    assert_eq!(after(&rules, "B B | C C", "C C | B B").len(), 3);
}

#[test]
fn a_cycle_comes_and_goes_with_a_nullable_symbol_beside_it() {
    let rules = ["S -> 'x' A", "A -> 'a' | B A", "B -> 'b'"];
    assert_eq!(
        after(&rules, "B -> 'b'", "B -> 'b' |"),
        ["cycle: `A`", "nullable: `B`"]
    );
}

#[test]
fn an_older_version_keeps_its_answers() {
    let text = format!("S -> 'x' A\n{}A -> B\nB -> 'b'\n", spacer("s"));
    let mut session = Session::warm(&text, 200);
    let held = session.document.snapshot();
    let mut versions = Vec::new();
    for (old, new) in [("'b'", "B 'b'"), ("A -> B", "A -> 'a' |"), ("'x' A", "'x'")] {
        versions.push((session.text.clone(), session.replace_first(old, new)));
        assert!(session.verify().lowered > 0);
    }
    let severities = Severities::default();
    let found = |snapshot| shown(&diagnostics(snapshot, &severities, Scope::All));
    assert_eq!(found(&held), fresh(&text, 200));
    // These snapshots are built only now, after the working copy has moved on.
    let snapshots = Vec::from_iter(versions.iter().map(|it| it.1.snapshot()));
    for ((text, document), snapshot) in versions.iter().zip(&snapshots) {
        assert_ne!(fresh(text, 200), fresh(&session.text, 200));
        assert_eq!(found(snapshot), fresh(text, 200));
        let (late, _) = session.checker.check(document, &severities, 200);
        assert_eq!(shown(&late), fresh(text, 200));
    }
    session.verify();
}
