//! The repetitions that are good GBNF, and that llama.cpp cannot run.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Count, NodeKind, Span};

use crate::document::Snapshot;
use crate::document::model::Construct;

pub(crate) const ON_NULLABLE_REPETITION: &str =
    "llama.cpp may refuse it as left recursion, and older versions overflow their stack";
pub(crate) const ON_LARGE_COUNT: &str = "llama.cpp limits a count to less than 2,000";
const LARGE_COUNT: u32 = 2000;

/// One place where something is repeated.
pub(crate) struct Repetition<'a> {
    pub span: Span,
    pub helper: Nonterminal,
    pub construct: &'a Construct,
    count: Count,
}

fn repetitions(snapshot: &Snapshot) -> impl Iterator<Item = Repetition<'_>> {
    let nodes = snapshot.tree.all_nodes().iter();
    let nodes = nodes.zip(snapshot.model.node_symbols());
    let operators = nodes.filter(|(node, _)| !matches!(node.kind, NodeKind::Symbol { .. }));
    operators.filter_map(|(node, symbol)| {
        let helper = symbol.as_ref()?.nonterminal()?;
        let construct = snapshot.model.construct(helper)?;
        Some(Repetition {
            span: node.span,
            helper,
            construct,
            count: construct.shape.count()?,
        })
    })
}

pub(crate) fn is_nullable(snapshot: &Snapshot, body: &[Symbol]) -> bool {
    let nullable = &snapshot.facts().nullable;
    body.iter()
        .all(|it| it.nonterminal().is_some_and(|it| nullable.contains(it)))
}

/// Those without a bound whose item can be empty: llama.cpp turns `x*` into `R ::= x R | ""`.
pub(crate) fn nullable_repetitions(snapshot: &Snapshot) -> impl Iterator<Item = Repetition<'_>> {
    repetitions(snapshot).filter(|it| {
        let mut choices = it.construct.choices.iter();
        it.count.max.is_none() && choices.any(|choice| is_nullable(snapshot, choice))
    })
}

/// `""?` and its like, where llama.cpp finds no item before the mark.
pub(crate) fn repeated_empty_strings(snapshot: &Snapshot) -> impl Iterator<Item = Repetition<'_>> {
    repetitions(snapshot)
        .filter(|it| it.construct.choices == [[]] && snapshot.slice(it.span).starts_with('"'))
}

pub(crate) fn large_counts(snapshot: &Snapshot) -> impl Iterator<Item = Repetition<'_>> {
    repetitions(snapshot).filter(|it| it.count.max.unwrap_or(it.count.min) >= LARGE_COUNT)
}
