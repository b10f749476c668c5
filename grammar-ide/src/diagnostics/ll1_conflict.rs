//! Two alternatives on one lookahead.
//!
//! Why: A predictive parser cannot choose.
//!
//! ```cfg
//! # cfg: expect=ll1
//! S -> ab | ac
//! ```
//!
//! Fixes: make the grammar LL(1), layer by precedence, remove the left recursion, left-factor.

use grammar_analysis::Nonterminal;

use super::shared::conflicts;
use super::shared::conflicts::{Conflicts, MOST_CONFLICTS};
use super::{Background, Definition, Severity, Sink};
use crate::assists::{
    Action, layer_by_precedence, left_factor, remove_left_recursion, rewrite_file,
};
use crate::document::Snapshot;
use crate::rewrite::Rewrite;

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
        let found = tables.ll1_conflicts(MOST_CONFLICTS, budget)?;
        Ok(found.into_iter().map(|it| (it, false)).collect())
    })
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    conflicts::report(snapshot, "LL(1)", cache(snapshot), fixes, sink);
}

fn fixes(snapshot: &Snapshot, head: Nonterminal) -> Vec<Action> {
    let whole = rewrite_file(snapshot, Rewrite::Ll1, Rewrite::Ll1.title().into());
    let local = [layer_by_precedence, remove_left_recursion, left_factor].into_iter();
    let local = local
        .filter(|_| !snapshot.model.is_helper(head))
        .filter_map(|fix| fix(snapshot, head));
    [whole].into_iter().chain(local).collect()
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
    fn the_fix_finds_a_prefix_behind_a_nonterminal() {
        check(
            Code::Ll1Conflict,
            "
            # cfg: expect=ll1
            S -> xy | T
                 ^^
            T -> xz
            ",
        );
    }

    #[test]
    fn not_in_an_ll1_grammar_or_unasked() {
        check(Code::Ll1Conflict, "# cfg: expect=ll1\nS -> aS | b");
        check(Code::Ll1Conflict, "S -> ab | ac");
    }
}
