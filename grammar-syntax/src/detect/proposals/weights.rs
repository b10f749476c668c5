//! Signs of weights that are not written as NLTK's are.

use rustc_hash::FxHashMap;

use super::{Evidence, Proposal, propose};
use crate::chars::{find_arrow, is_space, skip_spaces};
use crate::dialect::Weights;
use crate::layout::start::leading_weight_len;
use crate::lexer::weights::{marked_len, weight_number};
use crate::{Key, Span};

/// `0.7 S -> A A`. Whole numbers that only rise number the rules.
pub(super) fn before(evidence: &Evidence<'_>) -> Option<Proposal> {
    let lines: Vec<_> = evidence
        .lines()
        .filter(|line| !line.starts_with('#') && find_arrow(line).is_some())
        .collect();
    let weights = lines
        .iter()
        .map(|line| &line[..leading_weight_len(line)])
        .filter(|it| !it.is_empty());
    let numbers: Vec<_> = weights
        .filter(|it| it.contains('.') || !it.starts_with(['(', '[']))
        .filter(|it| !it.ends_with('.'))
        .map(weight_number)
        .collect();
    let wholes: Vec<u64> = numbers.iter().filter_map(|it| it.parse().ok()).collect();
    let falls = wholes.windows(2).filter(|pair| pair[0] >= pair[1]).count();
    let are_weights = wholes.len() < numbers.len() || 4 * falls > wholes.len();
    // The lexicon may have its weights after each word.
    let unweighted = lines
        .iter()
        .filter(|it| !it.trim_end().ends_with(']'))
        .count();
    (are_weights && (numbers.len() > 1 || lines.len() < 3) && 2 * numbers.len() >= unweighted)
        .then(|| propose(Key::Weights, "before").shown_by(numbers.len()))
}

/// `(0.7)`, `:0.7` and their like, or a bare number where those of most heads sum to 1.
pub(super) fn after(evidence: &Evidence<'_>) -> Option<Proposal> {
    let mut ends = Vec::new();
    for rule in evidence.rules() {
        let body = evidence.text.get(rule.arrow.end as usize..)?;
        let end = rule.span.end as usize - rule.arrow.end as usize;
        let body = &body[..end + crate::chars::line_len(&body[end..])];
        let without_comment = |it: &'_ str| {
            it.find(" # ")
                .filter(|&at| !skip_spaces(&it[at + 3..]).starts_with(|c: char| c.is_ascii_digit()))
                .unwrap_or(it.len())
        };
        let terminator = evidence.tree.dialect().terminator;
        let alternatives = body.split('|').map(|it| {
            it[..without_comment(it)]
                .trim_end()
                .trim_end_matches(|c| Some(c) == terminator)
                .trim_end()
        });
        ends.extend(alternatives.map(|it| (evidence.at(Span { ..rule.head_span }), it)));
    }
    let examples = Weights::NAMES
        .iter()
        .copied()
        .filter(|&it| it != "before" && Weights::After(it) != Weights::USUAL);
    examples.into_iter().find_map(|example| {
        let found: Vec<_> = ends
            .iter()
            .filter_map(|&(head, text)| Some((head, final_weight(text, example)?)))
            .collect();
        let decimals = found.iter().filter(|it| it.1.contains('.')).count();
        let mut sums: FxHashMap<&str, f64> = FxHashMap::default();
        found.iter().for_each(|(head, number)| {
            *sums.entry(head).or_default() += number.parse::<f64>().unwrap_or(0.0)
        });
        let add_up = 2 * sums
            .values()
            .filter(|sum| (*sum - 1.0).abs() < 0.05)
            .count()
            >= sums.len();
        let is_on_most = 10 * found.len() >= 8 * ends.len()
            || (found.len() > 1 && found.len() + 1 == ends.len());
        let is_shown = match example {
            "(0.5)" | ":0.5" | "{0.5}" | "<0.5>" | "@0.5" => add_up || is_on_most || decimals > 2,
            "#0.5" if decimals > 1 && sums.values().all(|&sum| sum <= 1.0) => is_on_most,
            _ => is_on_most && (add_up || found.len() >= 8),
        };
        (decimals > 0 && is_shown).then(|| propose(Key::Weights, example).shown_by(ends.len()))
    })
}

/// The number of the weight that ends the text of an alternative.
fn final_weight<'a>(text: &'a str, example: &'static str) -> Option<&'a str> {
    let weights = Weights::After(example);
    let start = match weights.marks()?.0 {
        "" => text
            .rfind(is_space)
            .filter(|&at| !text[..at].trim().is_empty())?,
        opener => text.rfind(opener)?,
    };
    let weight = skip_spaces(&text[start..]);
    (marked_len(weight, weights)? == weight.len()).then(|| weight_number(weight))
}
