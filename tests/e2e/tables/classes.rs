//! Our classes and states against Grammophone's published ones, and against Bison.

use std::process::Command;

use serde_json::Value;

use super::{DANGLING_ELSE, MERGED, SUMS};
use crate::support::{Sandbox, path_from_env, run_on};
use crate::verdicts::rows;

const CLASSES: [(&str, &str); 5] = [
    ("ll1", "LL(1)"),
    ("lr0", "LR(0)"),
    ("slr1", "SLR(1)"),
    ("lalr1", "LALR(1)"),
    ("lr1", "LR(1)"),
];

fn table(grammar: &str, kind: &str) -> Value {
    run_on(grammar, &["table", kind, "g.cfg", "--format", "json"])
        .expect_code(0)
        .json()
}

/// The rows of `explain` in the order of [`CLASSES`], each on one line.
fn verdicts(grammar: &str) -> [String; 5] {
    let page = run_on(grammar, &["explain", "g.cfg"]).success();
    let page = page.replace(&format!("\n{}", " ".repeat(16)), " ");
    CLASSES.map(|(_, label)| {
        let row = page
            .lines()
            .find_map(|it| it.strip_prefix(label))
            .expect(&page);
        Vec::from_iter(row.split_whitespace()).join(" ")
    })
}

/// Without the one grammar that derives no word, and so has no table.
fn published() -> Vec<Value> {
    let mut rows = rows("tables.jsonl");
    rows.retain(|it| it["name"] != "issue-41");
    rows
}

#[test]
fn all_five_classes_are_as_published() {
    for row in published() {
        let grammar = row["grammar"].as_str().unwrap();

        for ((kind, _), verdict) in CLASSES.into_iter().zip(verdicts(grammar)) {
            let what = format!("{} {kind}: {verdict}", row["name"]);
            assert!(verdict == "yes" || verdict.starts_with("no: "), "{what}");
            // The published classes count unreachable rules, and one of those decides this.
            let differs = row["name"] == "oth-lr0-3" && kind == "ll1";
            assert_eq!(row[kind] != (verdict == "yes"), differs, "{what}");
            assert!(
                verdict.starts_with(table(grammar, kind)["verdict"].as_str().unwrap()),
                "{what}"
            );
        }
    }
}

#[test]
fn bison_has_one_state_more() {
    let Some(bison) = path_from_env("CFG_BISON") else {
        return;
    };
    let published = published();
    let published = published.iter().map(|it| it["grammar"].as_str().unwrap());
    let json = include_str!("../../../examples/json.cfg");
    for grammar in [SUMS, MERGED, DANGLING_ELSE, json]
        .into_iter()
        .chain(published)
    {
        let sandbox = Sandbox::with(
            "g.y",
            run_on(grammar, &["export", "g.cfg", "--to", "bison"]).success(),
        );
        for (kind, method) in [("slr1", "lalr"), ("lalr1", "lalr"), ("lr1", "canonical-lr")] {
            let method = format!("-Dlr.type={method}");
            let arguments = [
                "-Wnone",
                "--xml=g.xml",
                "-Dlr.keep-unreachable-state",
                &method,
                "g.y",
            ];
            sandbox
                .run_command(Command::new(&bison).args(arguments), b"")
                .success();
            let theirs = sandbox.read("g.xml").matches("<state number=").count();
            let ours = table(grammar, kind)["states"].as_array().unwrap().len();
            assert_eq!(ours + 1, theirs, "{kind} of\n{grammar}");
        }
    }
}

#[test]
fn lr0_may_not_look_ahead_even_to_accept() {
    assert_eq!(verdicts("S -> ( S ) | x")[1], "yes");
    assert_eq!(
        verdicts("S -> S b | c")[1..3],
        [
            "no: after `c`, the parser can accept or shift in `S -> S • b`, and may not look ahead",
            "yes"
        ]
    );
}

#[test]
fn a_conflict_that_only_merging_makes_says_so_everywhere() {
    let says_so = |text: &str| text.contains("only LALR's merging of states makes this conflict");
    for (grammar, is_from_merging) in [
        (MERGED, true),
        (DANGLING_ELSE, false),
        ("S -> A | B\nA -> c\nB -> c\n", false),
    ] {
        let [.., lalr1, lr1] = verdicts(grammar);
        assert_eq!(
            (says_so(&lalr1), lr1 == "yes"),
            (is_from_merging, is_from_merging),
            "{lalr1} {lr1}"
        );
        let conflict = &table(grammar, "lalr1")["conflicts"][0];
        assert_eq!(conflict["from_merging"], is_from_merging);
        assert_eq!(says_so(conflict["text"].as_str().unwrap()), is_from_merging);
        let check = run_on(grammar, &["check", "g.cfg", "--deny", "lalr1-conflict"]).expect_code(1);
        assert_eq!(says_so(&check.stdout), is_from_merging);
    }
}

#[test]
fn lr1_shows_its_own_conflict_where_that_of_lalr1_goes_away() {
    let [.., lalr1, lr1] = verdicts(&format!("{MERGED}S -> x x x C | x x x D\nC -> y\nD -> y\n"));
    assert!(
        lalr1.contains("merging") && lr1.starts_with("no: after `x x x y`"),
        "{lalr1}\n{lr1}"
    );
}
