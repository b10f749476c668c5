//! `duplicate-production` and `weight-sum`: checks across the alternatives of one head.

use grammar_analysis::Nonterminal;
use grammar_syntax::{Alternative, Span};

use super::{Code, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit;
use crate::edit::Edit;
use crate::edit::Options;

/// NLTK accepts a sum this far from 1.
const TOLERANCE: f64 = 0.01;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    duplicates(snapshot, sink);
    if snapshot.is_weighted() {
        weight_sums(snapshot, sink);
    }
}

fn duplicates(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let tree = &snapshot.tree;
    for (alternative, &id) in snapshot.model.alternative_productions().iter().enumerate() {
        let first = snapshot.model.source(id);
        if first == alternative || tree.rules()[tree.rule_of(alternative)].broken {
            continue;
        }
        sink.report(
            Code::DuplicateProduction,
            snapshot.alternative_span(alternative),
            |finding| {
                let first = snapshot.alternative_span(first);
                finding.about(snapshot.grammar().production(id).head);
                finding.relate(first, "first written here");
                finding.fixes(|| {
                    let options = Options {
                        duplicate: Some(alternative),
                        ..Options::default()
                    };
                    let remove =
                        move |it: &Snapshot| Ok(edit::write(it, it.grammar(), &options)?.edits);
                    [Action::new("Remove this duplicate", remove).unless(snapshot.read_whole())]
                });
                let line = snapshot.line_number(first.start);
                format!(
                    "`{}` is already on line {line}",
                    snapshot.show_production(id)
                )
            },
        );
    }
}

fn weight_sums(snapshot: &Snapshot, sink: &mut Sink<'_>) {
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
        sink.report(Code::WeightSum, snapshot.definition(head), |finding| {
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
    let edits =
        weights.map(|(span, value)| Edit::replace(span, format!("[{}]", rounded(value / sum))));
    Action::edits("Scale the weights to sum to 1", edits.collect())
}

fn weight(snapshot: &Snapshot, alternative: &Alternative) -> Option<(Span, f64)> {
    let span = alternative.weight?;
    Some((
        span,
        snapshot.slice(span).trim_matches(['[', ']']).parse().ok()?,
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
