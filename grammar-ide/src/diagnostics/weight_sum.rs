//! A head whose weights are 0.01 or more from summing to 1, or that lacks some in a weighted file.
//!
//! Why: NLTK refuses the first, and takes a missing weight for 0.
//!
//! ```cfg
//! S -> 'a' [0.2] | 'b' [0.6]
//! ```
//!
//! Fixes: share out the rest among the alternatives without a weight; scale them.

use grammar_analysis::weights::SUM_TOLERANCE;
use grammar_analysis::{Nonterminal, Weight};

use super::{Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit;
use crate::wording::counted;

pub(super) static DEFINITION: Definition = Definition {
    route: Route::FreshIf(|it| it.copy.snapshot().is_weighted()),
    ..Definition::new("weight-sum", Severity::Warning, check)
};

/// The weights of one head.
#[derive(Clone, Copy)]
struct Tally {
    sum: Weight,
    /// How many alternatives have none.
    missing: usize,
}

impl Tally {
    /// What each alternative without a weight gets, unless the others have too much already.
    fn share(self) -> Option<Weight> {
        // The subtraction must not leave the noise of the sum as digits.
        let rest = ((1.0 - self.sum.to_f64()) * 1e14).round() / 1e14;
        (self.missing > 0 && rest > -SUM_TOLERANCE).then(|| Weight::new(rest / self.missing as f64))
    }
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    if !snapshot.is_weighted() {
        return;
    }
    let tallies = tallies(snapshot);
    for head in snapshot.heads() {
        let Some(tally @ Tally { sum, missing }) = tallies[head.index()] else {
            continue;
        };
        let is_off = (sum.to_f64() - 1.0).abs() >= SUM_TOLERANCE;
        if !is_off && missing == 0 {
            continue;
        }
        sink.report(snapshot.definition(head), |finding| {
            finding.about(head);
            finding.fixes(|| fixes(snapshot, head, tally, &tallies));
            let (name, lacking) = (snapshot.show(head), counted(missing, "alternative"));
            match (is_off, missing) {
                (false, _) => format!("`{name}` has {lacking} without a weight"),
                (true, 0) => format!("the weights of `{name}` sum to {sum}, not 1"),
                (true, _) => format!(
                    "the weights of `{name}` sum to {sum}, not 1: it has {lacking} without one"
                ),
            }
        });
    }
}

/// By nonterminal. A head with a broken rule has none.
fn tallies(snapshot: &Snapshot) -> Vec<Option<Tally>> {
    let (tree, sum) = (&snapshot.tree, Weight::ZERO);
    let mut tallies = vec![Some(Tally { sum, missing: 0 }); snapshot.grammar().nonterminal_count()];
    for (rule, head) in tree.rules().iter().zip(snapshot.model.rule_heads()) {
        match &mut tallies[head.index()] {
            Some(tally) if !rule.broken => {
                for alternative in tree.alternatives(rule) {
                    match snapshot.written_weight(alternative) {
                        Some(weight) => tally.sum += weight,
                        None => tally.missing += 1,
                    }
                }
            }
            unknown => *unknown = None,
        }
    }
    tallies
}

fn fixes(
    snapshot: &Snapshot,
    head: Nonterminal,
    tally: Tally,
    all: &[Option<Tally>],
) -> Vec<Action> {
    let Some(share) = tally.share() else {
        let scaled = move |of, weight: Option<Weight>| {
            (of == head).then(|| weight.unwrap_or(Weight::ZERO) / tally.sum)
        };
        let can_scale = !tally.sum.is_zero() && !tally.sum.is_infinite();
        return Vec::from_iter(
            can_scale.then(|| setting(snapshot, "Scale the weights to sum to 1", scaled)),
        );
    };
    let own = move |of, weight: Option<Weight>| (of == head && weight.is_none()).then_some(share);
    let mut fixes = vec![setting(
        snapshot,
        "Share out the rest among the alternatives without a weight",
        own,
    )];
    let shares = Vec::from_iter(all.iter().map(|it| it.and_then(Tally::share)));
    if shares.iter().flatten().count() > 1 {
        let each = move |of: Nonterminal, weight: Option<Weight>| {
            shares[of.index()].filter(|_| weight.is_none())
        };
        fixes.push(setting(
            snapshot,
            "Give every alternative without a weight its share of the rest",
            each,
        ));
    }
    fixes
}

/// `new` is given each alternative's head and weight, and says what it gets instead, if anything.
fn setting(
    snapshot: &Snapshot,
    title: &str,
    new: impl Fn(Nonterminal, Option<Weight>) -> Option<Weight> + 'static,
) -> Action {
    let action = Action::new(title, move |snapshot| {
        let (all, ids) = (
            snapshot.tree.all_alternatives(),
            snapshot.model.alternative_productions(),
        );
        let weights = all
            .iter()
            .zip(ids)
            .enumerate()
            .filter_map(|(index, (alternative, &id))| {
                let head = snapshot.grammar().production(id).head;
                Some((index, new(head, snapshot.written_weight(alternative))?))
            });
        Ok(edit::set_weights(snapshot, &Vec::from_iter(weights))?.edits)
    });
    action.unless(snapshot.read_whole())
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action};

    #[test]
    fn gives_the_sum_and_scales_the_weights() {
        check(
            Code::WeightSum,
            "
            S -> 'a' [0.2] | 'b' [0.6]
            ^ the weights of `S` sum to 0.8, not 1
            ",
        );
        check_action(
            "Scale",
            "$0S -> 'a' [0.2] | 'b' [0.6]",
            "S -> 'a' [0.25] | 'b' [0.75]",
        );
        check_action(
            "Scale",
            "$0S -> 'a' [1.0] | 'b' [3.0] | 'c'",
            "S -> 'a' [0.25] | 'b' [0.75] | 'c' [0.0]",
        );
    }

    #[test]
    fn names_missing_weights() {
        check(
            Code::WeightSum,
            "
            S -> A [0.4] | 'b' | 'c'
            ^ the weights of `S` sum to 0.4, not 1: it has 2 alternatives without one
            A -> 'a' [1.0] | 'b'
            ^ `A` has 1 alternative without a weight
            ",
        );
    }

    #[test]
    fn the_rest_is_shared_out_in_the_file_s_own_spelling() {
        for (before, after) in [
            (
                "S -> 'a' S [.4] | 'b' | # none\n",
                "S -> 'a' S [.4] | 'b' [0.3] | [0.3] # none\n",
            ),
            (
                "S -> a S (0.7)\nS -> c (0.2)\nS -> b\n",
                "S -> a S (0.7)\nS -> c (0.2)\nS -> b (0.1)\n",
            ),
            (
                "0.7 S -> a S\n0.2 S -> c\nS -> b\n",
                "0.7 S -> a S\n0.2 S -> c\n0.1 S -> b\n",
            ),
        ] {
            check_action("Share out", &before.replacen('S', "$0S", 1), after);
        }
        check_action(
            "Give every",
            "$0S -> A 'x'\nA -> 'a' [0.25] | 'b'\n",
            "S -> A 'x' [1.0]\nA -> 'a' [0.25] | 'b' [0.75]\n",
        );
    }

    #[test]
    fn not_within_the_tolerance_or_without_weights() {
        check(Code::WeightSum, "S -> 'a' [0.333] | 'b' [0.666]");
        check(Code::WeightSum, "S -> 'a' | 'b'");
    }
}
