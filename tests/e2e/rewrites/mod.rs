//! Rewrites, fixes and refactorings as text: through the real reader and printer.

mod cases;
mod corpus;
mod dialects;
mod editor;
mod files;
mod guard;
mod manual;
mod properties;
mod steps;

#[path = "../../../grammar-analysis/tests/suite/oracle.rs"]
mod oracle;
#[allow(dead_code, reason = "shared with the tests of grammar-analysis")]
#[path = "../../../grammar-analysis/tests/suite/rewrite_checks.rs"]
mod rewrite_checks;
#[path = "../../../grammar-syntax/tests/suite/samples.rs"]
pub mod samples;

use std::collections::BTreeSet;

use grammar_ide::document::Snapshot;

use crate::support::run_on;

/// `;` separates rules.
fn lines(rules: &str) -> String {
    rules.split("; ").flat_map(|rule| [rule, "\n"]).collect()
}

#[track_caller]
fn rewritten(form: &str, text: &str) -> String {
    run_on(text, &["rewrite", form, "g.cfg"]).success()
}

/// By the naive oracle, with spaces between terminals.
fn words(snapshot: &Snapshot, max_length: usize) -> BTreeSet<String> {
    let grammar = snapshot.grammar();
    let words = oracle::languages(grammar, max_length).swap_remove(grammar.start().index());
    let names = |word: &Vec<_>| {
        word.iter()
            .map(|&it| snapshot.name(grammar_analysis::Symbol::Terminal(it)))
            .collect::<Vec<_>>()
    };
    words.iter().map(|word| names(word).join(" ")).collect()
}
