//! The conflicts of a parser's table: the background search, and the diagnostics.

use grammar_analysis::tables::{Choice, Conflict, Tables};
use grammar_analysis::{Budget, Nonterminal, Stop};

use super::witnesses::about_head_of;
use crate::assists::Action;
use crate::diagnostics::Sink;
use crate::diagnostics::framework::Cached;
use crate::document::Snapshot;
use crate::questions::conflicts::{FROM_MERGING, describe, is_certain, show_choice};

const STEPS: u64 = 500_000_000;
pub(crate) const MOST_CONFLICTS: usize = 500;
const MOST_LINKS: usize = 12;

/// Each conflict, and whether only the merging of LALR states makes it.
type Found = Vec<(Conflict, bool)>;
pub(crate) type Conflicts = Cached<Found>;
/// What usually removes the conflicts of a head, which may be an EBNF helper.
type Fixes = fn(&Snapshot, Nonterminal) -> Vec<Action>;

/// Fills the cache, and says whether there is anything to report.
pub(crate) fn search(
    snapshot: &Snapshot,
    cache: &Conflicts,
    should_stop: &dyn Fn() -> bool,
    find: fn(&Tables, &mut Budget<'_>) -> Result<Found, Stop>,
) -> bool {
    let found = cache.fill(STEPS, should_stop, |budget| {
        find(&Tables::new(snapshot.expanded().grammar(), budget)?, budget)
    });
    let is_open = snapshot.expanded().opaque().is_some();
    found.is_some_and(|found| is_open || !found.as_ref().is_ok_and(Vec::is_empty))
}

/// `class` is `LL(1)` or the like.
pub(crate) fn report(
    snapshot: &Snapshot,
    class: &str,
    cache: &Conflicts,
    fixes: Fixes,
    sink: &mut Sink<'_>,
) {
    let Some(found) = cache.get() else {
        return;
    };
    let setting = sink.code().expectation(snapshot);
    let top = setting.map_or(snapshot.definition(snapshot.grammar().start()), |it| {
        it.value_span
    });
    let found = match found {
        Ok(found) => found,
        Err(stop) => {
            return sink.report(top, |_| {
                format!("the {class} table is too large to check: {stop}")
            });
        }
    };
    if found.len() == MOST_CONFLICTS {
        sink.report(top, |_| {
            format!("the search for {class} conflicts stopped at {MOST_CONFLICTS}")
        });
    }
    let expanded = snapshot.expanded();
    let mut certain = found
        .iter()
        .filter(|it| is_certain(snapshot, &it.0))
        .peekable();
    if let Some(doubt) = expanded.doubt().filter(|_| certain.peek().is_none()) {
        sink.report(top, |_| {
            format!("whether the grammar is {class} is undecided: {doubt}")
        });
    }
    for (conflict, is_from_merging) in certain {
        let Some(first) = conflict.choices[0].production() else {
            continue;
        };
        let first = expanded.written_production(first);
        sink.report(snapshot.production_span(first), |finding| {
            about_head_of(snapshot, first, finding);
            let head = snapshot.grammar().production(first).head;
            finding.fixes(|| fixes(snapshot, head));
            for &choice in conflict.choices.iter().take(MOST_LINKS) {
                if let Some(id) = choice.production() {
                    finding.relate(
                        snapshot.production_span(expanded.written_production(id)),
                        format!("it can {}", show_choice(snapshot, choice)),
                    );
                }
            }
            format!(
                "{class} {}conflict: {}{}",
                kind(conflict),
                describe(snapshot, conflict),
                if *is_from_merging { FROM_MERGING } else { "" }
            )
        });
    }
}

fn kind(conflict: &Conflict) -> &'static str {
    match conflict.choices.last() {
        Some(Choice::Shift { .. } | Choice::Accept) => "shift/reduce ",
        Some(Choice::Reduce(_)) => "reduce/reduce ",
        Some(Choice::Predict(_)) | None => "",
    }
}
