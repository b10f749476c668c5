//! Which nonterminals use which, for the call hierarchy.

use grammar_analysis::Nonterminal;
use grammar_syntax::Span;
use rustc_hash::FxHashMap;

use crate::document::Snapshot;
use crate::document::occurrences::{self, Place};

/// The other nonterminal, and the uses in a body that tie the two.
pub type Tie = (Nonterminal, Vec<Span>);

/// The heads whose bodies hold `used`.
pub fn users(snapshot: &Snapshot, used: Nonterminal) -> Vec<Tie> {
    let uses = occurrences::of(snapshot, used.into())
        .into_iter()
        .filter(|it| it.place == Place::Body);
    grouped(uses.filter_map(|it| {
        let rule = snapshot.tree.rule_before(it.span.start)?;
        Some((snapshot.model.rule_heads()[rule], it.span))
    }))
}

/// The nonterminals in the bodies of `head`.
pub fn used_by(snapshot: &Snapshot, head: Nonterminal) -> Vec<Tie> {
    let alternatives = snapshot
        .rules_of(head)
        .flat_map(|rule| snapshot.tree.alternatives(rule));
    let nodes = alternatives.flat_map(|alternative| alternative.node_indices());
    let uses = nodes.filter_map(|node| occurrences::in_body(snapshot, node));
    grouped(uses.filter_map(|it| Some((it.symbol.nonterminal()?, it.span))))
}

/// In the order of first appearance.
fn grouped(uses: impl Iterator<Item = (Nonterminal, Span)>) -> Vec<Tie> {
    let (mut ties, mut places) = (Vec::<Tie>::new(), FxHashMap::default());
    for (other, span) in uses {
        let place = *places.entry(other).or_insert_with(|| {
            ties.push((other, Vec::new()));
            ties.len() - 1
        });
        ties[place].1.push(span);
    }
    ties
}
