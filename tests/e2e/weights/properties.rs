//! Whatever is offered on a random weighted file keeps its probabilities, in its own spelling.

use grammar_analysis::Weight;
use grammar_analysis::rewrite::Method;
use grammar_analysis::weights::head_sum;
use grammar_ide::diagnostics::{Code, Severities, Severity};
use grammar_ide::document::Snapshot;
use grammar_ide::edit::{self, Options};
use grammar_ide::menu::actions;
use grammar_ide::rewrite::Rewrite;
use grammar_ide::steps;
use grammar_syntax::weight_number;

use super::weight_oracle::agree;
use super::{Rules, in_nltk, probabilities, random_rules};
use crate::support::is_not_ll1;

/// Each is an alternative, in which `%` is its body and `0.5` its weight.
const SPELLINGS: [&str; 6] = [
    "% [0.5]",
    "% (0.5)",
    "%:0.5",
    "% 0.5",
    "% # 0.5",
    "0.5 H -> %",
];

fn spelled(rules: &Rules, spelling: &str) -> String {
    if spelling == SPELLINGS[0] {
        return in_nltk(rules);
    }
    let is_leading = spelling.contains('H');
    let setting = if is_leading {
        "before".into()
    } else {
        spelling.replace(['%', ' '], "")
    };
    let mut text = format!("# cfg: weights={setting} notation=spaced\n");
    for (head, alternatives) in rules {
        let bodies = Vec::from_iter(alternatives.iter().map(|(body, weight)| {
            let body = if body.is_empty() {
                "ε".into()
            } else {
                body.join(" ").replace('\'', "")
            };
            spelling
                .replace("0.5", &format!("{weight:?}"))
                .replace('%', &body)
                .replace('H', head)
        }));
        text += &match is_leading || spelling.contains('#') {
            true if is_leading => bodies.join("\n") + "\n",
            true => String::from_iter(bodies.iter().map(|body| format!("{head} -> {body}\n"))),
            false => format!("{head} -> {}\n", bodies.join(" | ")),
        };
    }
    text
}

/// What stands around the number of each weight, and whether it is before its body.
fn marks(text: &str) -> Vec<(String, bool)> {
    let snapshot = Snapshot::new(text, None);
    let all = snapshot.tree.all_alternatives().iter().map(|alternative| {
        let span = alternative.weight.unwrap();
        let written = snapshot.slice(span);
        assert!(!weight_number(&written).contains('e'), "{text}");
        (
            written.replace(weight_number(&written), ""),
            span.start < alternative.span.start,
        )
    });
    let mut all = Vec::from_iter(all);
    all.dedup();
    all
}

/// `factor` is `None` if only the ratios were promised.
#[track_caller]
fn check(what: &str, old: &str, new: &str, factor: Option<f64>) {
    let context = format!("{what} of\n{old}\ngave\n{new}");
    let Some(before) = probabilities(old) else {
        return;
    };
    let after = probabilities(new).expect(&context);
    let ratio = after
        .values()
        .zip(before.values())
        .map(|(new, old)| new / old)
        .next();
    assert!(
        agree(&before, &after, factor.or(ratio).unwrap_or(1.0), 1e-6),
        "{context}"
    );
    assert_eq!(marks(new), marks(old), "{context}");
    let snapshot = Snapshot::new(new, None);
    for head in snapshot.heads() {
        let sum = head_sum(snapshot.weighted_grammar().unwrap(), head);
        assert!(sum.is_close_to(Weight::ONE, 1e-6), "{context}");
    }
}

fn files(count: usize) -> impl Iterator<Item = String> {
    let spellings = SPELLINGS.into_iter().cycle();
    (random_rules(count).into_iter().zip(spellings)).map(|(rules, it)| spelled(&rules, it))
}

#[test]
fn every_rewrite_keeps_each_word_s_probability_after_printing() {
    let (mut exact, mut rescaled) = (0, 0);
    for (text, method) in files(42).zip(
        [Method::Compact; 6]
            .into_iter()
            .chain([Method::Textbook; 6])
            .cycle(),
    ) {
        let (snapshot, mut options) = (Snapshot::new(&text, None), Options::default());
        (options.theory.method, options.theory.max_productions) = (method, 200);
        for rewrite in Rewrite::all() {
            let result = match rewrite.run(&snapshot, &options) {
                Err(refusal) if refusal.is_over_production_limit() || is_not_ll1(&refusal) => {
                    continue;
                }
                result => result.unwrap_or_else(|it| panic!("{rewrite:?} of\n{text}\n{it:?}")),
            };
            check(
                rewrite.name(),
                &text,
                &result.text,
                Some(result.rescaled_by.map_or(1.0, Weight::to_f64)),
            );
            let page = steps::markdown(&snapshot, rewrite, &options).unwrap();
            assert_eq!(
                page.contains("keep their ratios"),
                result.rescaled_by.is_some(),
                "{page}"
            );
            *if result.rescaled_by.is_some() {
                &mut rescaled
            } else {
                &mut exact
            } += 1;
        }
    }
    assert!(exact > 300 && rescaled > 10, "{exact} {rescaled}");
}

#[test]
fn every_fix_and_refactoring_keeps_them_or_says_so_in_its_title() {
    let severities = Severities::from_iter([(Code::Ambiguous, Severity::Off)]);
    let whole_file = |title: &str| Rewrite::all().any(|it| title.starts_with(it.title()));
    let mut checked = 0;
    for text in files(18) {
        let snapshot = Snapshot::new(&text, None);
        let alternatives = snapshot.tree.all_alternatives().iter().map(|it| it.span);
        let heads = snapshot.heads().map(|it| snapshot.definition(it));
        let mut seen = std::collections::BTreeSet::new();
        for offer in heads
            .chain(alternatives)
            .flat_map(|span| actions(&snapshot, &severities, span).0)
        {
            let title = &offer.action.title;
            let kinds = [
                "Remove",
                "Replace",
                "Inline",
                "Extract",
                "Left-factor",
                "Join",
                "Split",
                "Rescale",
            ];
            if whole_file(title) || !kinds.iter().any(|it| title.starts_with(it)) {
                continue;
            }
            let edits = match offer.action.resolve(&snapshot) {
                Err(grammar_ide::refusal::Refusal::OpenDoubt { .. }) => continue,
                edits => edits.unwrap_or_else(|it| panic!("{title} of\n{text}\n{it:?}")),
            };
            let new = edit::apply(&text, &edits);
            if seen.insert(new.clone()) {
                check(
                    title,
                    &text,
                    &new,
                    (!title.ends_with("ratios")).then_some(1.0),
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 150, "{checked}");
}
