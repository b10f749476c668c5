//! Definition, references, highlights and the call hierarchy.

use grammar_analysis::Nonterminal;
use tower_lsp::lsp_types::*;

use super::Context;
use grammar_ide::document::occurrences::{self, Place};
use grammar_ide::explain;
use grammar_ide::hierarchy::{self, Tie};
use grammar_ide::outline;

pub(super) fn definition(context: &Context, offset: u32) -> Option<GotoDefinitionResponse> {
    let found = occurrences::at(&context.snapshot, offset)?;
    let spans = occurrences::definitions(&context.snapshot, found.symbol).into_iter();
    let locations: Vec<_> = spans.map(|span| context.location(span)).collect();
    (!locations.is_empty()).then(|| locations.into())
}

pub(super) fn references(
    context: &Context,
    offset: u32,
    with_heads: bool,
) -> Option<Vec<Location>> {
    let symbol = occurrences::at(&context.snapshot, offset)?.symbol;
    let all = occurrences::of(&context.snapshot, symbol).into_iter();
    let wanted = all.filter(|it| with_heads || it.place != Place::Head);
    Some(wanted.map(|it| context.location(it.span)).collect())
}

pub(super) fn highlights(context: &Context, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let symbol = occurrences::at(&context.snapshot, offset)?.symbol;
    let highlights = occurrences::of(&context.snapshot, symbol)
        .into_iter()
        .map(|it| DocumentHighlight {
            range: context.range(it.span),
            kind: Some(match it.place {
                Place::Head => DocumentHighlightKind::WRITE,
                Place::Body | Place::Setting => DocumentHighlightKind::READ,
            }),
        });
    Some(highlights.collect())
}

pub(super) fn prepare_hierarchy(context: &Context, offset: u32) -> Option<Vec<CallHierarchyItem>> {
    let nonterminal = occurrences::at(&context.snapshot, offset)?
        .symbol
        .nonterminal()?;
    Some(vec![item(context, nonterminal)])
}

pub(super) fn incoming(
    context: &Context,
    of: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let ties = convert(
        context,
        hierarchy::users(&context.snapshot, named(context, of)?),
    );
    Some(
        ties.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges })
            .collect(),
    )
}

pub(super) fn outgoing(
    context: &Context,
    of: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let ties = convert(
        context,
        hierarchy::used_by(&context.snapshot, named(context, of)?),
    );
    Some(
        ties.map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges })
            .collect(),
    )
}

fn convert(
    context: &Context,
    ties: Vec<Tie>,
) -> impl Iterator<Item = (CallHierarchyItem, Vec<Range>)> {
    ties.into_iter().map(|(other, spans)| {
        (
            item(context, other),
            spans.into_iter().map(|span| context.range(span)).collect(),
        )
    })
}

/// It carries the name, which outlives edits as a position would not.
fn item(context: &Context, nonterminal: Nonterminal) -> CallHierarchyItem {
    let snapshot = &context.snapshot;
    let head = snapshot.definition(nonterminal);
    let section = outline::first_section(snapshot, nonterminal);
    let detail = section.map_or_else(
        || explain::properties(snapshot, nonterminal).join(", "),
        |it| it.detail(snapshot),
    );
    CallHierarchyItem {
        name: snapshot.show(nonterminal).into(),
        kind: super::outline::NONTERMINAL,
        tags: None,
        detail: Some(detail),
        uri: context.uri.clone(),
        range: context.range(section.map_or(head, |it| it.span())),
        selection_range: context.range(head),
        data: Some(snapshot.name(nonterminal).into()),
    }
}

fn named(context: &Context, item: &CallHierarchyItem) -> Option<Nonterminal> {
    let name = item
        .data
        .as_ref()
        .and_then(|data| data.as_str())
        .unwrap_or(&item.name);
    context.snapshot.symbol_named(name)?.nonterminal()
}
