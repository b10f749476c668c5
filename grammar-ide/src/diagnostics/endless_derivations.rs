//! A recursion whose weights let a derivation go on for ever.
//!
//! Why: The probabilities of the words then sum to less than 1, though each head's do.
//!
//! ```cfg
//! S -> S S [0.6] | 'a' [0.4]
//! ```
//!
//! Fixes: rescale the weights, keeping the words' ratios.

use grammar_analysis::rewrite as theory;
use grammar_analysis::weights::{EndlessRecursion, endless_recursions};
use grammar_analysis::{Budget, Stop};

use super::framework::Cached;
use super::{Background, Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit;
use crate::guard::Basis;
use crate::refusal::{Refusal, WeightRefusal};

pub(super) static DEFINITION: Definition = Definition {
    background: Some(Background {
        is_pending,
        run: solve,
    }),
    route: Route::FreshIf(|it| it.copy.snapshot().is_weighted()),
    ..Definition::new("endless-derivations", Severity::Warning, check)
};

const STEPS: u64 = 200_000_000;
/// Up to this size the equations are solved on the keystroke.
const MOST_AT_ONCE: usize = 100;

fn cache(snapshot: &Snapshot) -> &Cached<Vec<EndlessRecursion>> {
    snapshot.memo.get()
}

fn is_pending(snapshot: &Snapshot) -> bool {
    snapshot.is_weighted() && cache(snapshot).get().is_none()
}

fn solve(snapshot: &Snapshot, should_stop: &dyn Fn() -> bool) -> bool {
    let found = cache(snapshot).fill(STEPS, should_stop, |budget| {
        match snapshot.weighted_grammar() {
            Some(grammar) => endless_recursions(grammar, budget),
            None => Ok(Vec::new()),
        }
    });
    matches!(found, Some(Ok(found)) if !found.is_empty())
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    if !snapshot.is_weighted() || snapshot.facts().language_is_empty() {
        return;
    }
    if snapshot.grammar().production_count() <= MOST_AT_ONCE && is_pending(snapshot) {
        solve(snapshot, &|| false);
    }
    for recursion in cache(snapshot).get().into_iter().flatten().flatten() {
        let (head, ends) = (recursion.head, recursion.ends);
        sink.report(snapshot.definition(head), |finding| {
            finding.about(head);
            // Rescaling would take all weight from the uses of a symbol that is not yet written.
            let all_generate = snapshot.facts().generating.members().len() == snapshot.grammar().nonterminal_count();
            finding.fixes(|| (all_generate && !ends.is_zero()).then(|| rescale(snapshot)));
            let name = snapshot.show(head);
            match ends.is_zero() {
                true => format!("a derivation from `{name}` never ends, so the probability that reaches it is lost"),
                false => format!(
                    "a derivation from `{name}` ends with probability {ends}, not 1: its recursion \
                     brings in symbols faster than it finishes them"
                ),
            }
        });
    }
}

/// It changes what every word weighs, so it is never the preferred fix.
fn rescale(snapshot: &Snapshot) -> Action {
    let title = "Rescale the weights so that derivations end, keeping the words' ratios";
    let fix = Action::new(title, |snapshot| {
        let too_costly = |_: Stop| Refusal::from(theory::Refusal::TooCostly);
        let distribution = snapshot
            .distribution(&mut Budget::steps(STEPS))
            .map_err(too_costly)?;
        let start = snapshot.grammar().start();
        let usable =
            distribution.filter(|it| !it.mass(start).is_zero() && !it.mass(start).is_infinite());
        let rescaled = usable.ok_or(WeightRefusal::CannotSumToOne)?.grammar();
        Ok(edit::write(snapshot, rescaled, &Default::default())?.edits)
    });
    fix.based_on(Basis::File)
        .unless(snapshot.read_whole())
        .last_resort()
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, messages};

    #[test]
    fn marks_the_recursion_that_loses_the_probability() {
        check(
            Code::EndlessDerivations,
            "
            S -> 'x' S [0.5] | A [0.5]
            A -> A A [0.6] | 'a' [0.4]
            ^ a derivation from `A` ends with probability 0.666667, not 1: its recursion brings in symbols faster than it finishes them
            ",
        );
        check(
            Code::EndlessDerivations,
            "
            S -> 'a' [0.5] | B [0.5]
            B -> 'b' B [1.0]
            ^ a derivation from `B` never ends, so the probability that reaches it is lost
            ",
        );
    }

    #[test]
    fn the_fix_keeps_the_ratios() {
        check_action(
            "Rescale",
            "$0S -> S S [0.6] | 'a' [0.4]\n",
            "S -> S S [0.4] | 'a' [0.6]\n",
        );
    }

    #[test]
    fn not_where_derivations_end_however_slowly() {
        for grammar in [
            "S -> S S [0.5] | 'a' [0.5]",
            "S -> S S [0.5] | A [0.5]\nA -> A A [0.5] | B [0.5]\nB -> B B [0.5] | 'b' [0.5]",
            "S -> S S S [0.333333333333] | 'a' [0.666666666667]",
            "S -> 'a' S [0.333] | 'b' S [0.333] | 'c' [0.333]",
            "S -> 'a' S [0.999999] | 'c' [0.000001]",
            "S -> 'a' [0.5] | U [0.5]",
            "S -> 'a' [1.0]\nU -> U U [0.9] | 'u' [0.1]",
            "S -> S S [0.6] | 'a' [0.9]",
            "S -> S S | 'a'",
        ] {
            assert_eq!(
                messages(Code::EndlessDerivations, grammar),
                [""; 0],
                "{grammar}"
            );
        }
    }

    #[test]
    fn a_large_recursion_is_solved_in_the_background() {
        let rule = |n| format!("N{n} -> N{0} N{0} [0.501] | 'a' [0.499]\n", (n + 1) % 300);
        let found = messages(
            Code::EndlessDerivations,
            &String::from_iter((0..300).map(rule)),
        );
        assert_eq!(found.len(), 1);
        assert!(
            found[0].contains("`N0` ends with probability 0.996008,"),
            "{found:?}"
        );
    }
}
