//! The work that is too slow for a keystroke. Its results are kept, and the checks only read them.

use std::sync::OnceLock;

use grammar_analysis::search::{self, Ambiguity, AmbiguousWord};
use grammar_analysis::tables::{Conflict, Tables};
use grammar_analysis::{Budget, Grammar, Stop};

use super::policy::Policy;
use super::{Code, Severities, Severity};
use crate::document::Snapshot;
use crate::questions::{test_cases, until};

/// What has been found out about one set of productions.
#[derive(Default)]
pub struct Searches {
    pub(super) ambiguous: OnceLock<Result<Option<AmbiguousWord>, Stop>>,
    pub(super) ll1: OnceLock<Conflicts>,
    pub(super) lalr1: OnceLock<Conflicts>,
}

pub(super) type Conflicts = Result<Vec<Conflict>, Stop>;

/// The codes that are on and whose work is still to do.
pub struct Pending(Vec<Code>);

/// The search for ambiguity runs unasked, so it is kept small, and large grammars go without.
const AMBIGUITY_STEPS: u64 = 10_000_000;
const AMBIGUITY_PRODUCTIONS: usize = 10_000;
const CONFLICT_STEPS: u64 = 500_000_000;
pub(super) const MOST_CONFLICTS: usize = 500;

impl Pending {
    pub fn of(snapshot: &Snapshot, severities: &Severities) -> Self {
        if !snapshot.has_grammar() {
            return Self(Vec::new());
        }
        let (searches, policy) = (
            snapshot.analysis.memo.get::<Searches>(),
            Policy::new(snapshot, severities),
        );
        let is_small = snapshot.grammar().production_count() <= AMBIGUITY_PRODUCTIONS;
        let is_open = |code| match code {
            Code::TestFailed => {
                test_cases::test_cases(snapshot).any(|test| test.verdict().is_none())
            }
            Code::Ambiguous => is_small && searches.ambiguous.get().is_none(),
            Code::Ll1Conflict => searches.ll1.get().is_none(),
            _ => searches.lalr1.get().is_none(),
        };
        let codes = [
            Code::TestFailed,
            Code::Ambiguous,
            Code::Ll1Conflict,
            Code::Lalr1Conflict,
        ];
        Self(
            codes
                .into_iter()
                .filter(|&code| policy.severity(code) != Severity::Off && is_open(code))
                .collect(),
        )
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Does the work, and says whether the checks now have more to report.
    pub fn run(&self, snapshot: &Snapshot, should_stop: impl Fn() -> bool) -> bool {
        let (grammar, searches) = (snapshot.grammar(), snapshot.analysis.memo.get::<Searches>());
        let watcher = until(&should_stop);
        let budget = |steps| Budget::steps(steps).watched(&watcher);
        let conflicts = |slot, find: fn(&Tables, &mut Budget<'_>) -> Conflicts| {
            let budget = &mut budget(CONFLICT_STEPS);
            let found = keep(
                slot,
                Tables::new(grammar, budget).and_then(|tables| find(&tables, budget)),
            );
            found.is_some_and(|found| found.as_ref().map_or(true, |all| !all.is_empty()))
        };
        let mut has_news = false;
        for code in &self.0 {
            has_news |= match code {
                Code::TestFailed => {
                    test_cases::run_the_rest(snapshot, &should_stop);
                    test_cases::test_cases(snapshot).any(|test| test.has_failed())
                }
                Code::Ambiguous => {
                    let found = ambiguous_word(grammar, &mut budget(AMBIGUITY_STEPS));
                    matches!(keep(&searches.ambiguous, found), Some(Ok(Some(_))))
                }
                Code::Ll1Conflict => conflicts(&searches.ll1, |tables, budget| {
                    tables.ll1_conflicts(MOST_CONFLICTS, budget)
                }),
                _ => conflicts(&searches.lalr1, |tables, budget| {
                    tables.lr(budget)?.lalr1_conflicts(MOST_CONFLICTS, budget)
                }),
            };
        }
        has_news
    }
}

fn ambiguous_word(
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<Option<AmbiguousWord>, Stop> {
    match search::ambiguity(grammar, None, budget) {
        Ambiguity::Found(found) => Ok(Some(found)),
        Ambiguity::Unambiguous(_) => Ok(None),
        Ambiguity::Undecided(reach) => reach.stop.map_or(Ok(None), Err),
    }
}

/// A cancelled search is not an answer: a later version with the same productions tries again.
fn keep<T>(slot: &OnceLock<Result<T, Stop>>, result: Result<T, Stop>) -> Option<&Result<T, Stop>> {
    (!matches!(result, Err(Stop::Cancelled))).then(|| slot.get_or_init(|| result))
}
