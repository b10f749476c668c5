//! An `accept` or `reject` line that does not hold.
//!
//! Why: The grammar or the test is wrong.
//!
//! ```cfg
//! # cfg: accept ba
//! S -> aS | b
//! ```
//!
//! Fixes: turn the test round.

use grammar_syntax::{Key, Span};

use super::shared::witnesses::leftmost_derivation;
use super::{Background, Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::document::alphabet::Alphabet;
use crate::edit::Edit;
use crate::page::code;
use crate::questions::parse::{Verdict, show_trees};
use crate::questions::test_cases::{TestCase, has_tests, run_the_rest, test_cases};

pub(super) static DEFINITION: Definition = Definition {
    background: Some(Background { is_pending, run }),
    route: Route::FreshIf(|it| has_tests(it.copy.snapshot())),
    ..Definition::new("test-failed", Severity::Error, check)
};

fn is_pending(snapshot: &Snapshot) -> bool {
    test_cases(snapshot).any(|test| test.verdict().is_none())
}

fn run(snapshot: &Snapshot, should_stop: &dyn Fn() -> bool) -> bool {
    run_the_rest(snapshot, should_stop);
    test_cases(snapshot).any(|test| test.has_failed())
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    for test in test_cases(snapshot).filter(TestCase::has_failed) {
        report(snapshot, &test, sink);
    }
}

fn report(snapshot: &Snapshot, test: &TestCase<'_>, sink: &mut Sink<'_>) {
    let (setting, Some(verdict)) = (test.setting, test.verdict()) else {
        return;
    };
    let span = if setting.value_span.is_empty() {
        setting.line
    } else {
        setting.value_span
    };
    sink.report(span, |finding| {
        let (_, word) = Alphabet::of(snapshot).of_test(setting);
        let word = code(if word.is_empty() { "ε" } else { word });
        finding.fixes(|| verdict.as_ref().ok().and_then(|_| invert(snapshot, test)));
        match verdict {
            Err(stop) => format!("the test of {word} could not be run: {stop}"),
            Ok(Verdict::Rejected(reason)) => format!("{word} should be accepted, but {reason}"),
            Ok(Verdict::Accepted {
                count, drawn_trees, ..
            }) => {
                let derivation = drawn_trees
                    .iter()
                    .map(|drawn_tree| leftmost_derivation(snapshot, drawn_tree));
                format!(
                    "{word} should be rejected, but it has {}: {}",
                    show_trees(count),
                    String::from_iter(derivation)
                )
            }
        }
    });
}

/// Swaps `accept` and `reject`, for when the grammar is right and the test is out of date.
fn invert(snapshot: &Snapshot, test: &TestCase<'_>) -> Option<Action> {
    let (old, line) = (test.setting.key, test.setting.line);
    let new = if old == Key::Accept {
        Key::Reject
    } else {
        Key::Accept
    };
    let before = snapshot.slice(Span {
        end: test.setting.value_span.start,
        ..line
    });
    let start = line.start as usize + before.rfind(old.name())?;
    let edit = Edit {
        span: Span::new(start, start + old.name().len()),
        text: new.name().into(),
    };
    Some(Action::edit(format!("Change this test to `{}`", new.name()), edit).last_resort())
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{after, check, found};

    #[test]
    fn marks_the_word_of_each_test_that_fails() {
        check(
            Code::TestFailed,
            "
            # cfg: accept ab
            # cfg: accept ba
                          ^^
            # cfg: reject b
                          ^
            S -> aS | b
            ",
        );
    }

    #[test]
    fn a_comment_or_quotes_do_not_make_a_test_pass() {
        for word in ["ab # why", "ab // why", "\"ab\""] {
            let grammar = format!("# cfg: reject {word}\n# cfg: accept {word}\nS -> aSb | ab\n");
            assert_eq!(found(&grammar), ["test-failed 1:15 -"], "{word}");
        }
        assert_eq!(found("# cfg: accept a # a\nS -> a#a\n"), [""; 0]);
        let converted = after(
            "Convert notation to spaced",
            "$0S -> aSb | c\n# cfg: accept acb # why\n",
        );
        assert!(converted.ends_with("accept a c b # why\n"));
    }
}
