//! Whatever is offered on a random file is carried out, and keeps its words and comments.

use std::collections::BTreeSet;

use grammar_analysis::rewrite::{Form, Method};
use grammar_ide::assists::{Action, Effect, Kind};
use grammar_ide::diagnostics::{Code, Severities, Severity};
use grammar_ide::document::Snapshot;
use grammar_ide::edit;
use grammar_ide::edit::Options;
use grammar_ide::menu::actions;
use grammar_ide::questions::ll1;
use grammar_ide::rewrite::Rewrite;
use grammar_ide::steps;
use grammar_syntax::Span;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};

use super::rewrite_checks::is_in_form;
use super::{files, words};
use crate::support::is_not_ll1;

const CASES: u32 = 20;

/// Their fixes change what the file means, which is their purpose.
const ABOUT_THE_READING: &[Code] = &[
    Code::UndefinedSymbol,
    Code::PossibleEpsilon,
    Code::DoubtfulReading,
];

struct Original {
    text: String,
    snapshot: Snapshot,
    words: BTreeSet<String>,
}

impl Original {
    fn check(&self, what: &str, new_text: &str) -> Snapshot {
        let context = format!("{what} of\n{}\ngave\n{new_text}", self.text);
        let new = Snapshot::new(new_text, None);
        assert_eq!(new.read_whole(), Ok(()), "{context}");
        assert_eq!(words(&new, 3), self.words, "{context}");
        assert_eq!(notes(new_text), notes(&self.text), "{context}");
        if self.text.contains('\r') {
            assert!(
                !new_text.replace("\r\n", "").contains(['\r', '\n']),
                "{context}"
            );
        }
        new
    }
}

fn notes(text: &str) -> Vec<&str> {
    let mut notes: Vec<_> = text
        .lines()
        .filter_map(|line| Some(line.split_once("# note")?.1))
        .collect();
    notes.sort_unstable();
    notes
}

/// An open doubt would refuse most of the actions that are to be tested.
fn with_doubts_allowed(text: String) -> String {
    let snapshot = Snapshot::new(&text, None);
    let settings = snapshot.open_doubts().iter().map(|it| {
        format!(
            "# cfg: allow-file={}{}",
            it.code(),
            snapshot.style().newline
        )
    });
    String::from_iter(BTreeSet::from_iter(settings)) + &text
}

fn on_random_files(check: impl Fn(&Original)) {
    for (notation, seed) in ["compact", "spaced", "quoted", "bnf"].into_iter().zip(1..) {
        let config = Config {
            cases: CASES,
            rng_seed: RngSeed::Fixed(seed),
            failure_persistence: None,
            max_shrink_iters: 100,
            max_global_rejects: 10 * CASES,
            ..Config::default()
        };
        let outcome = TestRunner::new(config).run(&files::file(notation), |text| {
            let text = with_doubts_allowed(text);
            let snapshot = Snapshot::new(&text, None);
            if edit::validate(&snapshot).is_err() || snapshot.tree.notation().name() != notation {
                return Err(TestCaseError::reject(
                    "not a grammar with words in this notation",
                ));
            }
            let words = words(&snapshot, 3);
            check(&Original {
                text,
                snapshot,
                words,
            });
            Ok(())
        });
        outcome.unwrap();
    }
}

#[test]
fn every_rewrite_keeps_the_words_and_reaches_its_form() {
    on_random_files(|original| {
        let textbook = [Form::Cnf, Form::Gnf, Form::RemoveLeftRecursion]
            .map(|form| (Rewrite::Form(form), Method::Textbook));
        for (rewrite, method) in Rewrite::all()
            .map(|it| (it, Method::Compact))
            .chain(textbook)
        {
            let mut options = Options::default();
            options.theory.method = method;
            options.theory.max_productions = 1000;
            let what = format!("{} ({method:?})", rewrite.name());
            let result = match rewrite.run(&original.snapshot, &options) {
                Err(reason)
                    if reason.is_over_production_limit()
                        && (method == Method::Textbook || rewrite == Rewrite::Form(Form::Gnf)) =>
                {
                    continue;
                }
                Err(reason) if is_not_ll1(&reason) => continue,
                result => result
                    .unwrap_or_else(|reason| panic!("{what} of\n{}\n{reason:?}", original.text)),
            };
            assert_eq!(edit::apply(&original.text, &result.edits), result.text);
            assert_eq!(
                rewrite.offer(&original.snapshot).is_none(),
                result.edits.is_empty(),
                "{what} of\n{}",
                original.text
            );
            let new = original.check(&what, &result.text);
            if let Rewrite::Form(form) = rewrite {
                assert!(
                    is_in_form(form, new.grammar()),
                    "{what} gave\n{}",
                    result.text
                );
            }
            if rewrite == Rewrite::Ll1 {
                assert!(
                    ll1::is_known(new.grammar(), u64::MAX),
                    "{what} gave\n{}",
                    result.text
                );
            }
            assert_eq!(
                rewrite.run(&new, &options).unwrap().text,
                result.text,
                "{what}, again"
            );
            assert!(
                steps::markdown(&original.snapshot, rewrite, &options)
                    .unwrap()
                    .contains("## Result")
            );
        }
    });
}

/// Each fix and refactoring that is offered somewhere in the file, once, with words that tell it apart.
pub(super) fn local_actions(snapshot: &Snapshot) -> Vec<(String, Action)> {
    let on = [Code::LeftRecursion, Code::NotCnf].map(|code| (code, Severity::Warning));
    let severities: Severities = on
        .into_iter()
        .chain(ABOUT_THE_READING.iter().map(|&code| (code, Severity::Off)))
        .collect();
    let tree = &snapshot.tree;
    let heads = tree
        .rules()
        .iter()
        .map(|rule| Span::empty(rule.head_span.start));
    let bodies = tree.rules().iter().map(|rule| Span {
        start: rule.arrow.end,
        ..rule.span
    });
    let alternatives = tree.all_alternatives().iter().map(|it| it.span);
    let symbols = tree.all_nodes().iter().map(|node| node.span);
    let whole_file: Vec<_> = Rewrite::all().filter_map(|it| it.offer(snapshot)).collect();
    let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
    for selection in heads.chain(bodies).chain(alternatives).chain(symbols) {
        for offer in actions(snapshot, &severities, selection).0 {
            let action = offer.action;
            if matches!(action.effect, Effect::ShowSteps { .. })
                || action.kind == Kind::LastResort
                || whole_file.contains(&action.title)
            {
                continue;
            }
            let depends_on_place = matches!(action.kind, Kind::Inline | Kind::Extract)
                || action.title.contains("this");
            if seen.insert((action.title.clone(), depends_on_place.then_some(selection))) {
                found.push((format!("{} at {selection:?}", action.title), action));
            }
        }
    }
    found
}

#[test]
fn every_fix_and_refactoring_keeps_the_words() {
    on_random_files(|original| {
        for (what, action) in local_actions(&original.snapshot) {
            let edits = action
                .resolve(&original.snapshot)
                .unwrap_or_else(|reason| panic!("{what} of\n{}\n{reason:?}", original.text));
            original.check(&what, &edit::apply(&original.text, &edits));
        }
    });
}
