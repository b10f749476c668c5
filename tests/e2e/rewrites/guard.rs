//! Whatever is written while a doubt is open is right by every reading of that doubt.

use std::cell::Cell;

use grammar_ide::assists::{Action, Kind};
use grammar_ide::diagnostics::Severities;
use grammar_ide::document::Snapshot;
use grammar_ide::edit::apply;
use grammar_ide::menu::actions;
use grammar_ide::refusal::Refusal;
use grammar_syntax::Span;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::words;

/// Each ends a rule, and hides an ε, an alternative, a use of `B` or a rule of `B`.
const DOUBTFUL: &[&str] = &["$", "null", "aA ∣ b", "a # B", "a  B -> b"];

fn file() -> impl Strategy<Value = String> {
    let body = prop::collection::vec(select(&["a", "a", "b", "S", "A", "B", "C"][..]), 1..=2);
    let rule = prop::collection::vec(body.prop_map(|it| it.concat()), 1..=2);
    (prop::collection::vec(rule, 4), 0..4usize, select(DOUBTFUL)).prop_map(
        |(mut rules, at, doubtful)| {
            rules[at].push(doubtful.into());
            let lines = rules.iter().zip(["S", "A", "B", "C"]);
            let lines = lines.map(|(bodies, head)| format!("{head} -> {}\n", bodies.join(" | ")));
            format!("# cfg: notation=compact\n{}", String::from_iter(lines))
        },
    )
}

/// The short words of the file after each way to settle its first doubt.
fn readings(text: &str) -> Vec<Vec<String>> {
    let snapshot = Snapshot::new(text, None);
    let settlements = snapshot
        .open_doubts()
        .iter()
        .take(1)
        .flat_map(|it| it.settlements(&snapshot));
    let settled = settlements.map(|it| apply(text, &Action::from(it).resolve(&snapshot).unwrap()));
    settled
        .map(|it| Vec::from_iter(words(&Snapshot::new(&it, None), 4)))
        .collect()
}

#[test]
fn an_action_is_refused_or_keeps_the_words_of_each_reading() {
    let config = Config {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    };
    let (passed, refused) = (Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(config).run(&file(), |text| {
        let (snapshot, expected) = (Snapshot::new(&text, None), readings(&text));
        prop_assume!(snapshot.open_doubts().len() == 1);
        let heads = snapshot.tree.rules().iter().map(|it| it.head_span);
        let places = heads.chain(snapshot.tree.all_nodes().iter().map(|it| it.span));
        let mut seen = std::collections::BTreeSet::new();
        for place in places.map(|it| Span::empty(it.start)) {
            let (offers, found) = actions(&snapshot, &Severities::default(), place);
            for offer in offers {
                let (action, doubt) = (offer.action, &snapshot.open_doubts()[0]);
                let settles = offer
                    .fixes
                    .iter()
                    .any(|&it| found[it].code.name() == doubt.code());
                let is_local = action.kind != Kind::Rewrite;
                if settles
                    || action.kind == Kind::LastResort
                    || !seen.insert((action.title.clone(), is_local.then_some(place)))
                {
                    continue;
                }
                match action.resolve(&snapshot) {
                    Ok(edits) if !edits.is_empty() => {
                        let new = apply(&text, &edits);
                        prop_assert_eq!(
                            &readings(&new),
                            &expected,
                            "{} gave\n{}",
                            action.title,
                            new
                        );
                        passed.set(passed.get() + 1);
                    }
                    Err(Refusal::OpenDoubt { .. }) => refused.set(refused.get() + 1),
                    _ => {}
                }
            }
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(
        passed.get() > 100 && refused.get() > 100,
        "{passed:?} {refused:?}"
    );
}
