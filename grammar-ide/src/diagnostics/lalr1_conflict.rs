//! A shift/reduce or reduce/reduce conflict.
//!
//! Why: Bison and its kin would report it.
//!
//! ```cfg
//! # cfg: expect=lalr1
//! E -> E + E | x
//! ```
//!
//! Fixes: layer by precedence.

use grammar_analysis::{Nonterminal, Stop};

use super::shared::conflicts;
use super::shared::conflicts::{Conflicts, MOST_CONFLICTS};
use super::{Background, Definition, Severity, Sink};
use crate::assists::{Action, layer_by_precedence};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    enabled_by: &["lalr1"],
    background: Some(Background {
        is_pending: |snapshot| cache(snapshot).get().is_none(),
        run: search,
    }),
    ..Definition::new("lalr1-conflict", Severity::Off, check)
};

/// The LR(1) automaton only adds a remark, so it is worth a fraction of the search.
const MERGING_STEPS: u64 = 100_000_000;

#[derive(Default)]
struct Cache(Conflicts);

fn cache(snapshot: &Snapshot) -> &Conflicts {
    &snapshot.expanded().analysis().memo.get::<Cache>().0
}

fn search(snapshot: &Snapshot, should_stop: &dyn Fn() -> bool) -> bool {
    conflicts::search(snapshot, cache(snapshot), should_stop, |tables, budget| {
        let lr = tables.lr(budget)?;
        let found = lr.lalr1_conflicts(MOST_CONFLICTS, budget)?;
        let from_merging = match budget.within(MERGING_STEPS, |it| lr.are_from_merging(&found, it))
        {
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            answers => answers.unwrap_or_else(|_| vec![false; found.len()]),
        };
        Ok(found.into_iter().zip(from_merging).collect())
    })
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    conflicts::report(snapshot, "LALR(1)", cache(snapshot), fixes, sink);
}

fn fixes(snapshot: &Snapshot, head: Nonterminal) -> Vec<Action> {
    let written = Some(head).filter(|&it| !snapshot.model.is_helper(it));
    Vec::from_iter(written.and_then(|it| layer_by_precedence(snapshot, it)))
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::check;

    #[test]
    fn marks_the_production_to_reduce() {
        check(
            Code::Lalr1Conflict,
            "
            # cfg: expect=lalr1
            E -> E + E | x
                 ^^^^^
            ",
        );
    }

    #[test]
    fn not_in_an_lalr1_grammar_or_unasked() {
        check(Code::Lalr1Conflict, "# cfg: expect=lalr1\nE -> E + x | x");
        check(Code::Lalr1Conflict, "E -> E + E | x");
    }
}
