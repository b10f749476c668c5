//! Document symbols, folding and selection ranges.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::Context;
use grammar_ide::outline;

pub(super) const NONTERMINAL: SymbolKind = SymbolKind::CLASS;

#[expect(deprecated, reason = "the protocol's type has the field")]
pub(super) fn document_symbols(context: &Context) -> DocumentSymbolResponse {
    let snapshot = &context.snapshot;
    let sections = outline::sections(snapshot);
    if !context
        .abilities
        .has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
    {
        let flat = sections
            .map(|it| information(snapshot.show(it.head).into(), context.location(it.span())));
        return DocumentSymbolResponse::Flat(flat.collect());
    }
    let nested = sections.map(|section| DocumentSymbol {
        name: snapshot.show(section.head).into(),
        detail: Some(section.detail(snapshot)),
        kind: NONTERMINAL,
        tags: None,
        deprecated: None,
        range: context.range(section.span()),
        selection_range: context.range(section.head_span()),
        children: None,
    });
    DocumentSymbolResponse::Nested(nested.collect())
}

#[expect(deprecated, reason = "the protocol's type has the field")]
pub(super) fn information(name: String, location: Location) -> SymbolInformation {
    SymbolInformation {
        name,
        kind: NONTERMINAL,
        tags: None,
        deprecated: None,
        location,
        container_name: None,
    }
}

pub(super) fn folds(context: &Context) -> Vec<FoldingRange> {
    let limit = context
        .abilities
        .get("/textDocument/foldingRange/rangeLimit")
        .and_then(Value::as_u64);
    let folds = outline::folds(&context.snapshot)
        .into_iter()
        .map(|fold| FoldingRange {
            start_line: fold.first_line as u32,
            end_line: fold.last_line as u32,
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            ..Default::default()
        });
    folds
        .take(limit.map_or(usize::MAX, |limit| limit as usize))
        .collect()
}

pub(super) fn selections(context: &Context, positions: &[Position]) -> Vec<SelectionRange> {
    let at = |&position: &Position| {
        let offset = context.offset(position);
        let outermost_first = outline::selections(&context.snapshot, offset)
            .into_iter()
            .rev();
        let nested = outermost_first.fold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange {
                range: context.range(span),
                parent: parent.map(Box::new),
            })
        });
        nested.unwrap_or(SelectionRange {
            range: Range::new(position, position),
            parent: None,
        })
    };
    positions.iter().map(at).collect()
}
