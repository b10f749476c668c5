//! A head whose weights are 0.01 or more from summing to 1.
//!
//! Why: NLTK refuses such a grammar.
//!
//! ```cfg
//! S -> 'a' [0.2] | 'b' [0.6]
//! ```
//!
//! Fixes: scale them.

use grammar_analysis::Nonterminal;
use grammar_syntax::{Alternative, Span};

use super::{Definition, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::guard::Basis;

pub(super) static DEFINITION: Definition = Definition::new("weight-sum", Severity::Warning, check);

/// NLTK accepts a sum this far from 1.
const TOLERANCE: f64 = 0.01;

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    if !snapshot.is_weighted() {
        return;
    }
    let tree = &snapshot.tree;
    // A head with a broken rule has no known sum.
    let mut sums = vec![Some(0.0); snapshot.grammar().nonterminal_count()];
    for (rule, head) in tree.rules().iter().zip(snapshot.model.rule_heads()) {
        let own: f64 = tree
            .alternatives(rule)
            .iter()
            .filter_map(|it| weight(snapshot, it))
            .map(|(_, value)| value)
            .sum();
        sums[head.index()] = sums[head.index()]
            .filter(|_| !rule.broken)
            .map(|sum| sum + own);
    }
    for head in snapshot.heads() {
        let Some(sum) = sums[head.index()].filter(|sum| (sum - 1.0).abs() >= TOLERANCE) else {
            continue;
        };
        sink.report(snapshot.definition(head), |finding| {
            finding.about(head);
            finding.fixes(|| (sum > 0.0 && sum.is_finite()).then(|| scale(snapshot, head, sum)));
            format!(
                "the weights of `{}` sum to {}, not 1",
                snapshot.show(head),
                rounded(sum)
            )
        });
    }
}

fn scale(snapshot: &Snapshot, head: Nonterminal, sum: f64) -> Action {
    let alternatives = snapshot
        .rules_of(head)
        .flat_map(|rule| snapshot.tree.alternatives(rule));
    let weights = alternatives.filter_map(|it| weight(snapshot, it));
    let edits = weights.map(|(span, value)| {
        let old = snapshot.slice(span);
        Edit::replace(
            span,
            old.replacen(
                grammar_syntax::weight_number(&old),
                &rounded(value / sum),
                1,
            ),
        )
    });
    Action::edits("Scale the weights to sum to 1", edits.collect()).based_on(Basis::Rules)
}

fn weight(snapshot: &Snapshot, alternative: &Alternative) -> Option<(Span, f64)> {
    let span = alternative.weight?;
    Some((
        span,
        grammar_syntax::weight_number(&snapshot.slice(span))
            .parse()
            .ok()?,
    ))
}

/// Six significant digits, always with a point and never with an exponent, which NLTK does not read.
fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if value.fract() == 0.0 {
        format!("{value:.1}")
    } else {
        value.to_string()
    }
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
    }

    #[test]
    fn not_within_the_tolerance_or_without_weights() {
        check(Code::WeightSum, "S -> 'a' [0.333] | 'b' [0.666]");
        check(Code::WeightSum, "S -> 'a' | 'b'");
    }
}
