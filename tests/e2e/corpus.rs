//! Files that other people wrote: each is read as `expected.tsv` says, and survives every rewrite.

use std::fs;
use std::path::{Path, PathBuf};

use grammar_ide::rewrite::Rewrite;
use grammar_syntax::Tree;
use serde_json::Value;

use crate::support::says_not_ll1;
use crate::support::{Rules, Sandbox, corpus, run};

/// Files from this size on have a test of their own, which runs beside the others.
const LARGE_BYTES: u64 = 50_000;

pub struct Row {
    pub path: PathBuf,
    expect: String,
    /// Notation, start, heads and productions; some may be empty.
    reading: Vec<String>,
    remark: String,
}

impl Row {
    pub fn file(&self) -> &str {
        self.path.to_str().unwrap()
    }

    pub fn is_large(&self) -> bool {
        self.path.metadata().unwrap().len() >= LARGE_BYTES
    }
}

/// The rows whose `expect` column is this; none without the corpus.
pub fn rows(expect: &str) -> Vec<Row> {
    let Some(corpus) = corpus() else {
        return Vec::new();
    };
    let table = fs::read_to_string(corpus.join("expected.tsv")).unwrap();
    let rows = table.lines().skip(1).map(|line| {
        let cells: Vec<String> = line.split('\t').map(String::from).collect();
        assert!(
            ["read", "message", "not-a-grammar", "import"].contains(&&*cells[1]),
            "{line}"
        );
        Row {
            path: corpus.join(&cells[0]).canonicalize().unwrap(),
            expect: cells[1].clone(),
            reading: cells[2..6].to_vec(),
            remark: cells.get(7).cloned().unwrap_or_default(),
        }
    });
    let rows: Vec<_> = rows.filter(|row| row.expect == expect).collect();
    assert!(!rows.is_empty(), "no row expects `{expect}`");
    rows
}

/// The diagnostics, and the remarks on standard error.
fn check(row: &Row) -> (Vec<Value>, String) {
    let output = run(&["check", "--format", "json", row.file()]);
    (output.json().as_array().unwrap().clone(), output.stderr)
}

#[test]
fn each_grammar_is_read_as_expected() {
    for row in rows("read") {
        let json = run(&["export", row.file(), "--to", "json"])
            .expect_code(0)
            .json();
        let productions = json["productions"].as_array().unwrap();
        let helpers = json["helpers"].as_array().map_or(0, Vec::len);
        let heads: std::collections::BTreeSet<_> =
            productions.iter().map(|it| it["head"].as_str()).collect();
        let found = [
            json["notation"].as_str().unwrap().to_owned(),
            json["start"].as_str().unwrap().to_owned(),
            (heads.len() - helpers).to_string(),
            productions.len().to_string(),
        ];
        for (found, expected) in found
            .iter()
            .zip(&row.reading)
            .filter(|(_, it)| !it.is_empty())
        {
            assert_eq!(found, expected, "{}", row.file());
        }
    }
}

#[test]
fn what_a_row_remarks_on_is_diagnosed() {
    for row in rows("read") {
        let (code, symbol) = if let Some(symbol) = row.remark.strip_prefix("possible-epsilon on ") {
            ("possible-epsilon", &symbol[..1])
        } else if let Some(symbol) = row.remark.strip_suffix(" is undefined") {
            ("undefined-symbol", symbol.trim_matches(['<', '>']))
        } else {
            continue;
        };
        let (found, _) = check(&row);
        assert!(
            found
                .iter()
                .any(|it| it["code"] == code && it["symbol"] == symbol),
            "{}: {found:?}",
            row.file()
        );
    }
}

#[test]
fn other_cfg_files_get_one_diagnostic_and_no_rewrite() {
    for row in rows("not-a-grammar") {
        let codes: Vec<_> = check(&row).0.iter().map(|it| it["code"].clone()).collect();
        assert_eq!(codes, ["not-a-grammar"], "{}", row.file());
        run(&["rewrite", "reduce", row.file()]).refusal();
    }
}

#[test]
fn a_message_names_the_cause() {
    for row in rows("message") {
        let (found, remarks) = check(&row);
        let said = |code: &str| -> Vec<_> {
            let found = found.iter().filter(|it| it["code"] == code);
            found.map(|it| it["message"].as_str().unwrap()).collect()
        };
        let has = |word| row.remark.contains(word);
        let is_met = if has("CP949") {
            remarks.contains("CP949")
        } else if has("feature") {
            said("not-a-grammar").concat().contains("feature")
        } else if has("not rules") {
            matches!(said("ignored-text")[..], [one] if one.contains("the start symbol"))
        } else {
            // A file without any arrow needs no message, since it is read.
            let rules = Rules::read(fs::read_to_string(&row.path).unwrap());
            has("no arrows") && rules.productions.len() == 19
        };
        assert!(is_met, "{}: {found:?} {remarks}", row.file());
    }
}

#[test]
fn jflap_files_are_imported_whole() {
    for row in rows("import") {
        let rules = Rules::read(run(&["import", row.file()]).success());
        let source = fs::read_to_string(&row.path).unwrap();
        assert_eq!(
            rules.productions.len(),
            source.matches("<production>").count()
        );
        assert!(
            source
                .split("<left>")
                .nth(1)
                .unwrap()
                .starts_with(&rules.start)
        );
    }
}

#[test]
fn each_rewrite_refuses_or_keeps_the_words_and_the_comments() {
    rows("read")
        .iter()
        .filter(|row| !row.is_large())
        .for_each(survives_every_rewrite);
}

#[test]

fn each_rewrite_of_a_large_file_refuses_or_keeps_the_words_and_the_comments() {
    rows("read")
        .iter()
        .filter(|row| row.is_large())
        .for_each(survives_every_rewrite);
}

#[test]
fn each_notation_keeps_the_grammar_and_the_comments() {
    for row in rows("read").iter().filter(|row| !row.is_large()) {
        let (rules, original) = (
            Rules::read(fs::read(&row.path).unwrap()),
            comments(&row.path),
        );
        for notation in ["bnf", "quoted", "compact", "spaced"] {
            let output = run(&["export", row.file(), "--to", notation]).expect_code(0);
            let (converted, what) = (
                Rules::read(&output.stdout),
                format!("{} to {notation}", row.file()),
            );
            // Expanded EBNF takes its names from symbols that may have been renamed.
            if converted != rules.renamed(&output.stderr) {
                assert_eq!(
                    converted.productions.len(),
                    rules.productions.len(),
                    "{what}"
                );
                assert_eq!(converted.words(8, 20), rules.words(8, 20), "{what}");
            }
            assert_keeps(
                &original,
                &Sandbox::with("g.cfg", &output.stdout).path("g.cfg"),
                &what,
            );
        }
    }
}

fn survives_every_rewrite(row: &Row) {
    let bytes = fs::read(&row.path).unwrap();
    let (rules, original) = (Rules::read(&bytes), comments(&row.path));
    let words = rules.words(8, 20);
    let rewrites =
        Rewrite::all().map(|it| vec!["rewrite", it.name(), "g.cfg", "--write", "--drop-weights"]);
    for command in rewrites.chain([vec!["fmt", "g.cfg"]]) {
        let (sandbox, what) = (
            Sandbox::with("g.cfg", &bytes),
            format!("{command:?} on {}", row.file()),
        );
        let mut output = sandbox.run(&command);
        if output.stderr.contains("depends on a doubt") {
            assert!(
                output.code == Some(2) && sandbox.read_bytes("g.cfg") == bytes,
                "{what}"
            );
            // The result can still be printed, and is checked in place of the written one.
            let printing: Vec<_> = command
                .iter()
                .copied()
                .filter(|&it| it != "--write")
                .collect();
            output = sandbox.run(&printing);
            if output.code == Some(0) {
                sandbox.write("g.cfg", &output.stdout);
            }
        }
        let written = sandbox.read_bytes("g.cfg");
        if output.code != Some(0) {
            let reason = output.refusal();
            assert!(
                says_not_ll1(&reason)
                    || reason.contains("language is empty")
                    || reason.contains("limit")
                    || reason.contains("MiB"),
                "{what}: {reason}"
            );
            assert!(written == bytes, "{what}");
        } else if written != bytes {
            assert_eq!(Rules::read(&written).words(8, 20), words, "{what}");
            assert_keeps(&original, &sandbox.path("g.cfg"), &what);
        }
    }
}

fn comments(path: &Path) -> Vec<String> {
    let text = cfg_lsp::files::read(path).unwrap().text;
    let tree = Tree::parse(&text, None);
    let words = |comment: &str| comment.split_whitespace().collect::<Vec<_>>().join(" ");
    tree.comments()
        .iter()
        .map(|span| words(&text[span.range()]))
        .collect()
}

#[track_caller]
fn assert_keeps(original: &[String], path: &Path, what: &str) {
    let mut kept = comments(path);
    for comment in original {
        let place = kept.iter().position(|it| it == comment);
        kept.remove(place.unwrap_or_else(|| panic!("{what} lost {comment}")));
    }
}
