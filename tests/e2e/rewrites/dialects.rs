//! Whatever changes a file works in each dialect, and keeps its words, comments and titles.

use std::collections::BTreeSet;

use grammar_analysis::Budget;
use grammar_analysis::search::Verdict;
use grammar_ide::document::Snapshot;
use grammar_ide::edit::{self, Options};
use grammar_ide::questions::compare::{Comparison, Named, compare};
use grammar_ide::refusal::Refusal;
use grammar_ide::rewrite::Rewrite;
use grammar_ide::{formatting, rename};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::properties::local_actions;
use super::samples::SAMPLES;
use super::words;
use crate::support::is_not_ll1;

type Change<'a> = Box<dyn FnOnce(&Snapshot) -> Result<String, Refusal> + 'a>;

/// Each change that is offered, with the text that it gives.
fn changes(text: &str) -> Vec<(String, Change<'_>)> {
    let snapshot = Snapshot::new(text, None);
    let mut changes: Vec<(_, Change<'_>)> = Vec::new();
    for rewrite in Rewrite::all() {
        let options = Options {
            drop_weights: true,
            ..Options::default()
        };
        changes.push((
            rewrite.name().to_owned(),
            Box::new(move |it| Ok(rewrite.run(it, &options)?.text)),
        ));
    }
    for (what, action) in local_actions(&snapshot) {
        // A rewrite can leave the start in doubt, and another start is meant to have other words.
        if what.starts_with("Make `") && what.contains("` the start symbol") {
            continue;
        }
        changes.push((
            what,
            Box::new(move |it| Ok(edit::apply(text, &action.resolve(it)?))),
        ));
    }
    let head = snapshot.tree.rules().last().unwrap().head_span;
    let name = if snapshot.tree.dialect().glues_symbols() {
        "Q"
    } else {
        "Other"
    };
    changes.push((
        "rename".into(),
        Box::new(move |it| Ok(edit::apply(text, &rename::rename(it, head.start, name)?))),
    ));
    changes.push((
        "format".into(),
        Box::new(|it| Ok(edit::apply(text, &formatting::format(it)?))),
    ));
    changes
}

/// The words of the comments, titles and actions.
fn remarks(snapshot: &Snapshot) -> BTreeSet<String> {
    let comments = snapshot
        .tree
        .comments()
        .iter()
        .map(|&it| snapshot.slice(it));
    let words = |text: &str| {
        let words = text.split(|c: char| !c.is_alphabetic());
        Vec::from_iter(words.filter(|it| it.len() > 2).map(String::from))
    };
    comments
        .filter(|it| !it.contains("cfg:"))
        .flat_map(|it| words(&it))
        .collect()
}

#[track_caller]
fn check_same(what: &str, before: &str, after: &str) {
    let context = format!("{what} of\n{before}\ngave\n{after}");
    let (old, new) = (Snapshot::new(before, None), Snapshot::new(after, None));
    assert_eq!(new.read_whole(), Ok(()), "{context}");
    if old.tree.dialect().words_are_text && what.starts_with("Convert notation") {
        // Terminals may be spelled anew, so the words are compared as text.
        let files = [&old, &new].map(|snapshot| Named {
            name: "g",
            snapshot,
        });
        let Comparison { verdict, text, .. } = compare(files, Some(4), &mut Budget::unlimited());
        assert!(new.tree.dialect().words_are_text, "{context}");
        assert!(!matches!(verdict, Verdict::Refuted(_)), "{context}\n{text}");
    } else {
        assert_eq!(words(&new, 3), words(&old, 3), "{context}");
    }
    assert!(remarks(&new).is_superset(&remarks(&old)), "{context}");
}

#[test]
fn every_change_is_made_in_every_dialect() {
    let mut refused = Vec::new();
    for (name, text, _, typed) in SAMPLES {
        for text in [text.to_string(), format!("{text}{typed}\n")] {
            let snapshot = Snapshot::new(&text, None);
            for (what, change) in changes(&text) {
                match change(&snapshot) {
                    Ok(after) => check_same(&what, &text, &after),
                    // Not every notation can hold prose or a difference.
                    Err(_)
                        if what.starts_with("Convert notation")
                            && ["iso", "w3c"].contains(name) => {}
                    Err(Refusal::ActionsWouldChange { .. }) if name.starts_with("action") => {}
                    Err(reason) if is_not_ll1(&reason) => {}
                    Err(reason) => refused.push(format!("{name}: {what}: {}", reason.cause())),
                }
            }
        }
    }
    assert!(refused.is_empty(), "{}", refused.join("\n"));
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_chain_of_changes_keeps_the_words(sample in select(SAMPLES), picks in any::<[Index; 4]>()) {
        let mut text = format!("{}{}\n", sample.1, sample.3);
        for pick in picks {
            let snapshot = Snapshot::new(&text, None);
            if snapshot.tree.all_nodes().len() > 100 {
                break;
            }
            let mut offered = changes(&text);
            let (what, change) = offered.swap_remove(pick.index(offered.len()));
            drop(offered);
            if let Ok(after) = change(&snapshot) {
                check_same(&what, &text, &after);
                text = after;
            }
        }
    }
}
