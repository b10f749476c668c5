//! Two alternatives on one lookahead.
//!
//! Why: A predictive parser cannot choose.
//!
//! ```cfg
//! # cfg: expect=ll1
//! S -> ab | ac
//! ```
//!
//! Fixes: remove the left recursion, left-factor.

use super::shared::conflicts;
use super::shared::conflicts::{Conflicts, MOST_CONFLICTS};
use super::{Background, Definition, Severity, Sink};
use crate::assists::{left_factor, remove_left_recursion};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    enabled_by: &["ll1"],
    background: Some(Background {
        is_pending: |snapshot| cache(snapshot).get().is_none(),
        run: search,
    }),
    ..Definition::new("ll1-conflict", Severity::Off, check)
};

#[derive(Default)]
struct Cache(Conflicts);

fn cache(snapshot: &Snapshot) -> &Conflicts {
    &snapshot.expanded().analysis().memo.get::<Cache>().0
}

fn search(snapshot: &Snapshot, should_stop: &dyn Fn() -> bool) -> bool {
    conflicts::search(snapshot, cache(snapshot), should_stop, |tables, budget| {
        tables.ll1_conflicts(MOST_CONFLICTS, budget)
    })
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    conflicts::report(
        snapshot,
        "LL(1)",
        cache(snapshot),
        &[remove_left_recursion, left_factor],
        sink,
    );
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::check;

    #[test]
    fn marks_the_first_alternative() {
        check(
            Code::Ll1Conflict,
            "
            # cfg: expect=ll1
            S -> ab | ac
                 ^^
            ",
        );
    }

    #[test]
    fn not_in_an_ll1_grammar_or_unasked() {
        check(Code::Ll1Conflict, "# cfg: expect=ll1\nS -> aS | b");
        check(Code::Ll1Conflict, "S -> ab | ac");
    }
}
