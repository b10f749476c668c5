//! `test-failed`, `ambiguous`, `ll1-conflict` and `lalr1-conflict`: what [`background`](super::background) found.

use grammar_analysis::parse::Order;
use grammar_analysis::search::AmbiguousWord;
use grammar_analysis::tables::{Choice, Conflict};
use grammar_analysis::witness::Elision;
use grammar_analysis::{Nonterminal, ProductionId, Terminal};
use grammar_syntax::{Key, Span};

use super::background::{Conflicts, MOST_CONFLICTS, Searches};
use super::{Code, Finding, Sink};
use crate::assists::{
    Action, layer_against, layer_by_precedence, left_factor, remove_left_recursion,
};
use crate::document::Snapshot;
use crate::document::alphabet::Alphabet;
use crate::edit::Edit;
use crate::page::code;
use crate::questions::drawn_tree::DrawnTree;
use crate::questions::parse::{Verdict, show_trees};
use crate::questions::test_cases::{TestCase, test_cases};
use crate::questions::{ambiguity, conflicts};

const IN_A_MESSAGE: Elision = Elision {
    opening: 10,
    closing: 0,
    width: 20,
};
const MOST_LINKS: usize = 12;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    if sink.is_on(Code::TestFailed) {
        for test in test_cases(snapshot).filter(TestCase::has_failed) {
            failed_test(snapshot, &test, sink);
        }
    }
    let searches = snapshot.analysis.memo.get::<Searches>();
    if let Some(Ok(Some(found))) = searches.ambiguous.get() {
        ambiguous(snapshot, found, sink);
    }
    for (code, class, found) in [
        (Code::Ll1Conflict, "LL(1)", &searches.ll1),
        (Code::Lalr1Conflict, "LALR(1)", &searches.lalr1),
    ] {
        if let Some(found) = found.get() {
            conflicts(snapshot, code, class, found, sink);
        }
    }
}

fn failed_test(snapshot: &Snapshot, test: &TestCase<'_>, sink: &mut Sink<'_>) {
    let (setting, Some(verdict)) = (test.setting, test.verdict()) else {
        return;
    };
    let span = if setting.value_span.is_empty() {
        setting.line
    } else {
        setting.value_span
    };
    sink.report(Code::TestFailed, span, |finding| {
        let (_, word) = Alphabet::of(snapshot).of_test(setting);
        let word = code(if word.is_empty() { "ε" } else { word });
        finding.fixes(|| {
            verdict
                .as_ref()
                .ok()
                .and_then(|_| turn_round(snapshot, test))
        });
        match verdict {
            Err(stop) => format!("the test of {word} could not be run: {stop}"),
            Ok(Verdict::Rejected(reason)) => format!("{word} should be accepted, but {reason}"),
            Ok(Verdict::Accepted { count, drawn_trees }) => {
                let derivation = drawn_trees
                    .iter()
                    .map(|drawn_tree| derivation(snapshot, drawn_tree));
                format!(
                    "{word} should be rejected, but it has {}: {}",
                    show_trees(count),
                    String::from_iter(derivation)
                )
            }
        }
    });
}

/// For when it is the test that is out of date.
fn turn_round(snapshot: &Snapshot, test: &TestCase<'_>) -> Option<Action> {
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

fn ambiguous(snapshot: &Snapshot, found: &AmbiguousWord, sink: &mut Sink<'_>) {
    if !found
        .word
        .iter()
        .all(|&letter| is_written(snapshot, letter))
    {
        return;
    }
    let parting = ambiguity::parting(found);
    let span = match parting {
        Some([one, other]) => snapshot.tree.rules()[rule_of(snapshot, one.min(other))].head_span,
        None => snapshot.definition(snapshot.grammar().start()),
    };
    sink.report(Code::Ambiguous, span, |finding| {
        let word = code(&Alphabet::of(snapshot).show(&found.word));
        let mut message = format!("{word} has more than one parse tree");
        let Some(productions @ [one, other]) = parting else {
            return message;
        };
        about_head_of(snapshot, one, finding);
        if snapshot.production_span(one) == snapshot.production_span(other) {
            finding.relate(
                snapshot.production_span(one),
                "both trees apply this, in different ways",
            );
        } else {
            finding.relate(snapshot.production_span(one), "the first tree applies this");
            finding.relate(
                snapshot.production_span(other),
                "the second tree applies this",
            );
        }
        let head = snapshot.grammar().production(one).head;
        finding.fixes(|| layer_against(snapshot, head, &found.word));
        message += &format!(": {}", ambiguity::show_parting(snapshot, productions));
        let mut derivations: Vec<_> = ambiguity::drawn_trees(snapshot, found)
            .iter()
            .map(|it| derivation(snapshot, it))
            .collect();
        // Trees that differ only inside EBNF read the same.
        derivations.dedup();
        match &derivations[..] {
            [one, other] => format!("{message}. One is {one}; another is {other}"),
            _ => message,
        }
    });
}

fn conflicts(snapshot: &Snapshot, code: Code, class: &str, found: &Conflicts, sink: &mut Sink<'_>) {
    let mut expecting = snapshot.tree.settings_of(Key::Expect);
    let setting = expecting.find(|it| Code::expected_by(&it.value).contains(&code));
    let top = setting.map_or(snapshot.definition(snapshot.grammar().start()), |it| {
        it.value_span
    });
    let found = match found {
        Ok(found) => found,
        Err(stop) => {
            return sink.report(code, top, |_| {
                format!("the {class} table is too large to check: {stop}")
            });
        }
    };
    if found.len() == MOST_CONFLICTS {
        sink.report(code, top, |_| {
            format!("the search for {class} conflicts stopped at {MOST_CONFLICTS}")
        });
    }
    for conflict in found {
        let mut letters = conflict.lookaheads[0]
            .terminal()
            .into_iter()
            .chain(conflict.example.prefix.iter().copied());
        let Some(first) = conflict.choices[0]
            .production()
            .filter(|_| letters.all(|it| is_written(snapshot, it)))
        else {
            continue;
        };
        sink.report(code, snapshot.production_span(first), |finding| {
            about_head_of(snapshot, first, finding);
            finding.fixes(|| remedies(snapshot, code, first));
            for &choice in conflict.choices.iter().take(MOST_LINKS) {
                if let Some(id) = choice.production() {
                    finding.relate(
                        snapshot.production_span(id),
                        format!("it can {}", conflicts::show_choice(snapshot, choice)),
                    );
                }
            }
            format!(
                "{class} {}conflict: {}",
                kind(conflict),
                conflicts::describe(snapshot, conflict)
            )
        });
    }
}

/// The refactorings of the rule that usually remove such a conflict.
fn remedies(snapshot: &Snapshot, code: Code, production: ProductionId) -> Vec<Action> {
    let head = snapshot.grammar().production(production).head;
    let remedies: &[fn(&Snapshot, Nonterminal) -> Option<Action>] = match code {
        _ if snapshot.model.is_helper(head) => &[],
        Code::Ll1Conflict => &[remove_left_recursion, left_factor],
        _ => &[layer_by_precedence],
    };
    remedies
        .iter()
        .filter_map(|remedy| remedy(snapshot, head))
        .collect()
}

fn kind(conflict: &Conflict) -> &'static str {
    match conflict.choices.last() {
        Some(Choice::Shift { .. } | Choice::Accept) => "shift/reduce ",
        Some(Choice::Reduce(_)) => "reduce/reduce ",
        Some(Choice::Predict(_)) | None => "",
    }
}

/// Not what stands in for the body of a rule with a syntax error.
fn is_written(snapshot: &Snapshot, terminal: Terminal) -> bool {
    snapshot.model.name(terminal).is_some()
}

fn rule_of(snapshot: &Snapshot, production: ProductionId) -> usize {
    snapshot.tree.rule_of(snapshot.model.source(production))
}

/// For a production of EBNF, the head of the rule that holds it.
fn about_head_of(snapshot: &Snapshot, production: ProductionId, finding: &mut Finding<'_>) {
    finding.about(snapshot.model.rule_heads()[rule_of(snapshot, production)]);
}

fn derivation(snapshot: &Snapshot, drawn_tree: &DrawnTree) -> String {
    snapshot.show_derivation(&drawn_tree.stages(Order::Leftmost, IN_A_MESSAGE))
}
