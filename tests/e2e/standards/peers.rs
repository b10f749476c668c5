//! The `abnf` package and llguidance accept the same words as `cfg-lsp parse`: in a file, after each
//! rewrite of it, and in its exports.

use std::path::Path;
use std::process::Command;

use grammar_ide::exchange::{Format, export};
use grammar_ide::rewrite::Rewrite;
use grammar_syntax::{ProblemKind, Standard};
use serde_json::json;

use super::words::{assert_same, verdicts, with_near_misses};
use super::{File, own_files, read, real_files};
use crate::support::is_not_ll1;
use crate::support::{Sandbox, path_from_env};

const JUDGE: &str = include_str!("../../scripts/judge.py");
/// A larger result is passed over, to keep the test quick. The `abnf` package is slow to load one.
const MOST_BYTES: usize = 30_000;
const MOST_ABNF_BYTES: usize = 5000;

/// The file, its exports and its rewrites, each with a name that tells how it is read.
fn variants((name, text): &File, must_succeed: bool) -> Vec<File> {
    let snapshot = read(name, text);
    let exports = [("abnf", Format::Abnf), ("gbnf", Format::Gbnf)].map(|(extension, format)| {
        let exported = export(&snapshot, format);
        (format!("export.{extension}"), exported.map(|it| it.text))
    });
    let mut options = grammar_ide::edit::Options::default();
    options.theory.max_productions = 3000;
    let rewrites = Rewrite::all().map(|rewrite| {
        let rewritten = rewrite.run(&snapshot, &options);
        (
            format!("{}-{name}", rewrite.name()),
            rewritten.map(|it| it.text),
        )
    });
    let mut all = vec![(name.clone(), text.clone())];
    for (name, result) in exports.into_iter().chain(rewrites) {
        match result {
            Ok(text) if text.len() > MOST_BYTES || all.iter().any(|it| it.1 == text) => {}
            Ok(text) => all.push((name, text)),
            Err(reason) => assert!(
                !must_succeed || is_not_ll1(&reason),
                "{name}: {}",
                reason.cause()
            ),
        }
    }
    all
}

/// The standard whose peer can run the file.
fn peer_for(name: &str, text: &str) -> Option<Standard> {
    let snapshot = read(name, text);
    let standard = snapshot.tree.dialect().standard?;
    let mut problems = snapshot.tree.problems().iter();
    let is_legal = !problems.any(|it| matches!(it.kind, ProblemKind::NonStandard(_)));
    // The `abnf` package descends recursively, wants ASCII, and has no way to replace a core rule.
    let descends = snapshot
        .analysis
        .left_recursion()
        .members()
        .next()
        .is_none();
    let mut heads = snapshot.heads();
    let keeps_core = heads.all(|it| snapshot.style().is_legal_nonterminal(&snapshot.name(it)));
    let suits_abnf = descends && keeps_core && text.is_ascii();
    (is_legal && (standard == Standard::Gbnf || suits_abnf)).then_some(standard)
}

/// How many variants a peer judged.
fn compare(python: &Path, files: &[File], tries: usize, must_succeed: bool) -> usize {
    let (mut cases, mut expectations) = (Vec::new(), Vec::new());
    for file @ (name, text) in files {
        let snapshot = read(name, text);
        let is_defined = snapshot.named().all(|it| snapshot.grammar().has_rules(it));
        if snapshot.read_whole().is_err() || !is_defined {
            assert!(!must_succeed, "{name}");
            continue;
        }
        let words = with_near_misses(&snapshot, tries);
        let expected = verdicts(name, text, &words);
        assert!(!must_succeed || (expected.contains('0') && expected.contains('1')));
        for (variant, text) in variants(file, must_succeed) {
            let what = format!("in {variant} of {name}:\n{text}");
            assert_same(&expected, &verdicts(&variant, &text, &words), &words, &what);
            let is_quick = |it: &Standard| {
                *it == Standard::Gbnf || variant == *name || text.len() <= MOST_ABNF_BYTES
            };
            let Some(standard) = peer_for(&variant, &text).filter(is_quick) else {
                continue;
            };
            let result = read(&variant, &text);
            let start = result.name(result.grammar().start());
            cases.push(
                json!({ "standard": standard.name(), "grammar": text, "start": start, "words": words }),
            );
            expectations.push((
                expected.clone(),
                words.clone(),
                format!("from the peer {what}"),
            ));
        }
    }
    let input = serde_json::to_vec(&cases).unwrap();
    let answers = Sandbox::default().run_command(Command::new(python).args(["-c", JUDGE]), &input);
    let answers = answers.success();
    assert_eq!(answers.lines().count(), cases.len());
    for (answer, (expected, words, what)) in answers.lines().zip(&expectations) {
        assert_same(expected, answer, words, what);
    }
    println!("the peers judged {} files", cases.len());
    cases.len()
}

#[test]
fn the_peers_agree_on_our_grammars() {
    let Some(python) = path_from_env("CFG_STANDARDS_PYTHON") else {
        return;
    };
    assert!(compare(&python, &own_files(), 25, true) >= 30);
}

#[test]
fn the_peers_agree_on_real_grammars() {
    let (Some(python), files) = (path_from_env("CFG_STANDARDS_PYTHON"), real_files()) else {
        return;
    };
    assert!(compare(&python, &files, 5, false) >= files.len());
}
