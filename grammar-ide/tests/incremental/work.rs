//! How much an edit visits, counted and not timed.

use crate::session::Session;

#[allow(dead_code)]
#[path = "../../../benches/generated.rs"]
mod generated;

const SHOWN: usize = 20;

/// Each edit is followed by its undo.
fn assert_bounded(text: &str, edits: &[(String, String)]) {
    let mut session = Session::warm(text, SHOWN);
    for edit in edits {
        session.replace_first(&edit.0, &edit.1);
        let done = session.verify();
        session.undo();
        session.diagnostics();
        for work in [done, session.checker.work()] {
            let is_bounded =
                (1..=20).contains(&work.lowered) && work.productions <= 400 && work.checked <= 400;
            assert!(is_bounded && !work.is_whole, "{work:?} for {edit:?}");
        }
    }
}

#[test]
fn an_edit_visits_as_little_in_a_large_file_as_in_a_small_one() {
    for size in [6_000, 24_000] {
        let text = "%start Phrase0\n".to_owned()
            + &generated::layered(size)
            + "Phrase1 -> 'a'+\n# a note\n";
        let mut edits = vec![("a note".to_owned(), "a long note".to_owned())];
        for head in [0, size / 10, size / 5 - 20] {
            let (rule, next) = (format!("Phrase{head} -> "), format!("Phrase{}", head + 1));
            let changes = [
                "'new' | ".to_owned(),
                "'new' ".to_owned(),
                format!("{next} | "),
                format!("Lost {next} | "),
                "'new' Extra\nExtra -> 'extra'\n".to_owned() + &rule,
                format!("( 'a' | {next} )+ | "),
                "'unclosed ".to_owned(),
            ];

            edits.extend(changes.map(|it| (rule.clone(), format!("{rule}{it}"))));
            edits.push((format!("' {next}\n"), "'\n".to_owned()));
        }
        assert_bounded(&text, &edits);
    }
}

#[test]
fn a_changed_link_leaves_the_rest_of_a_chain_alone() {
    let link = "Link5000 -> 'a' Link5001\n";
    let edits = [
        "Link5000 -> 'b' Link5001\n",
        // All that follows is now a step further from the start, and all before from its word.
        "Link5000 -> 'a' Extra\nExtra -> 'a' Link5001\n",
    ];
    let edits = edits.map(|it| (link.to_owned(), it.to_owned()));
    assert_bounded(&generated::chain(10_000), &edits);
}

#[test]
fn a_fact_that_flips_for_the_whole_file_is_computed_afresh() {
    let mut session = Session::warm(&generated::chain(10_000), SHOWN);
    session.replace_first("-> 'b'", "-> 'b' Link0");
    assert!(session.verify().productions > 10_000);
    session.undo();
    session.verify();
}

#[test]
fn a_worn_working_copy_is_replaced() {
    let mut session = Session::warm(&generated::layered(100), SHOWN);
    let long = "'a' ".repeat(300);
    session.replace_first("Phrase9 -> ", &format!("Phrase9 -> {long}'name0' "));
    let mut replacements = 0;
    for name in 0..200 {
        session.replace_first(&format!("name{name}"), &format!("name{}", name + 1));
        replacements += usize::from(session.verify().lowered == 0);
    }
    assert!((1..10).contains(&replacements), "{replacements}");
}
