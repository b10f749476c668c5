//! Weights as text, written the way the file writes them.

use std::borrow::Cow;

use grammar_analysis::Weight;
use grammar_syntax::{Alternative, Span, weight_number};

use super::write::confirm;
use super::{Edit, Options, Rewritten, Target};
use crate::document::Snapshot;
use crate::refusal::{Refusal, WeightRefusal};

/// Two weights that differ by less than this fraction are the same. A new one has twelve digits.
pub(super) const PRECISION: f64 = 1e-11;

/// The text of an alternative, with its weight.
#[derive(Clone)]
pub(super) struct Body {
    pub(super) text: String,
    /// In a file whose weights stand before the heads: all that stands there.
    pub(super) label: Option<String>,
}

/// What stands around the number of a weight in one file.
pub(super) struct Spelling {
    /// For a weight after its body, this begins with the space between the two.
    opening: String,
    /// For a weight before its head, this ends with the space between the two.
    closing: String,
    is_leading: bool,
    /// What a weight needs before it to be seen as one, where the body is empty.
    epsilon: String,
}

impl Spelling {
    /// That of the first weight beside a body. `None` if the file has no weights.
    pub(super) fn of(snapshot: &Snapshot) -> Option<Self> {
        let all = snapshot.tree.all_alternatives().iter().enumerate();
        let mut weighted = all.filter_map(|(index, it)| Some((index, it, it.weight?)));
        let beside_body = weighted.clone().find(|(_, it, _)| !it.span.is_empty());
        let (index, alternative, weight) = beside_body.or_else(|| weighted.next())?;
        let written = snapshot.slice(weight);
        let (opener, closer) = written.split_once(weight_number(&written))?;
        let gap = |start, end| match snapshot.slice(Span { start, end }) {
            // More white space than that lines up a column.
            gap if matches!(&*gap, "" | "\t") || gap.trim() == r"\;" => gap,
            _ => Cow::Borrowed(" "),
        };
        let is_leading = is_leading(alternative);
        let (opening, closing) = if is_leading {
            let head = snapshot.tree.rules()[snapshot.tree.rule_of(index)].head_span;
            (
                opener.into(),
                [closer, &gap(weight.end, head.start)].concat(),
            )
        } else {
            let gap = gap(alternative.span.end, weight.start);
            ([&gap, opener].concat(), closer.into())
        };
        let stands_alone = is_leading || opener == "[";
        Some(Self {
            epsilon: if stands_alone {
                ""
            } else {
                snapshot.visible_epsilon()
            }
            .into(),
            opening,
            closing,
            is_leading,
        })
    }

    pub(super) fn attach(&self, body: &str, weight: Weight) -> Result<Body, Refusal> {
        let weight = [&*self.opening, &decimal(weight)?, &self.closing].concat();
        let (text, label) = match if body.is_empty() { &self.epsilon } else { body } {
            body if self.is_leading => (body.into(), Some(weight)),
            "" => (weight.trim_start().into(), None),
            body => ([body, &weight].concat(), None),
        };
        Ok(Body { text, label })
    }
}

impl Body {
    pub(super) fn plain(text: String) -> Self {
        Self { text, label: None }
    }

    /// The alternative as it is written, but for the number of its weight.
    pub(super) fn reweighted(
        snapshot: &Snapshot,
        index: usize,
        weight: Weight,
    ) -> Result<Self, Refusal> {
        let (tree, number) = (&snapshot.tree, decimal(weight)?);
        let alternative = &tree.all_alternatives()[index];
        let old = alternative.weight.ok_or(Refusal::ReadsBackDifferently)?;
        let new = renumbered(&snapshot.slice(old), &number);
        let slice = |start, end| snapshot.slice(Span { start, end });
        Ok(if is_leading(alternative) {
            let head = tree.rules()[tree.rule_of(index)].head_span;
            Self {
                text: snapshot.slice(alternative.span).into(),
                label: Some(new + &slice(old.end, head.start)),
            }
        } else {
            Self::plain([&*slice(alternative.span.start, old.start), &new].concat())
        })
    }
}

pub(super) fn is_leading(alternative: &Alternative) -> bool {
    (alternative.weight).is_some_and(|it| it.start < alternative.span.start)
}

/// Twelve significant digits, always with a point and never with an exponent, which NLTK does not read.
fn decimal(weight: Weight) -> Result<String, Refusal> {
    let value = weight.to_f64();
    if !weight.is_zero() && !(1e-300..=1e300).contains(&value) {
        let weight = weight.to_string();
        return Err(WeightRefusal::OutOfRange { weight }.into());
    }
    let text = format!("{value:.11e}").parse().unwrap_or(value).to_string();
    Ok(if text.contains('.') {
        text
    } else {
        text + ".0"
    })
}

fn renumbered(written: &str, number: &str) -> String {
    written.replacen(weight_number(written), number, 1)
}

/// A new rule with one alternative, which weighs 1 if the file has weights.
pub fn single_rule(snapshot: &Snapshot, head: &str, body: &str) -> String {
    let weighted = Spelling::of(snapshot).and_then(|it| it.attach(body, Weight::ONE).ok());
    let Body { text, label } = weighted.unwrap_or_else(|| Body::plain(body.into()));
    let style = snapshot.style();
    let mut rule = style.rule(head, &[text]);
    rule.insert_str(style.indent.len(), &label.unwrap_or_default());
    rule
}

/// Gives these alternatives these weights, whether they have one or not. They must be in order.
pub fn set_weights(snapshot: &Snapshot, weights: &[(usize, Weight)]) -> Result<Rewritten, Refusal> {
    snapshot.read_whole()?;
    let spelling = Spelling::of(snapshot).ok_or(Refusal::ReadsBackDifferently)?;
    let tree = &snapshot.tree;
    let edit = |&(index, weight): &(usize, Weight)| {
        let alternative = &tree.all_alternatives()[index];
        if let Some(old) = alternative.weight {
            return Ok(Edit::replace(
                old,
                renumbered(&snapshot.slice(old), &decimal(weight)?),
            ));
        }
        let (span, written) = (alternative.span, snapshot.slice(alternative.span));
        let Body { text, label } = spelling.attach(&written, weight)?;
        Ok(match label {
            Some(label) => Edit::insert(tree.rules()[tree.rule_of(index)].span.start, label),
            None if span.is_empty() => Edit::insert(span.end, format!(" {text}")),
            None => Edit::insert(span.end, &text[written.len()..]),
        })
    };
    let edits = weights.iter().map(edit).collect::<Result<_, Refusal>>()?;
    // A weight that was not read as one would be a symbol, and so change the productions.
    let (source, options) = (Cow::from(&snapshot.text), Options::default());
    confirm(
        &Target::new(snapshot, &source, snapshot.grammar(), &options),
        edits,
    )
}
