//! `cfg-lsp/graph` and `cfg-lsp/tables`: the data of an editor's pictures.
//!
//! Both go on working while a rule is being typed, with that rule's body left out.

use grammar_analysis::{Nonterminal, Symbol};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};

use super::refusal::refused;
use super::{Backend, Context};
use grammar_ide::document::occurrences;
use grammar_ide::questions::graph::{Graph, neighbourhood};
use grammar_ide::questions::tables::predictive::{self, Window};

const MOST_NODES: usize = 40;
const MOST_EXPANSIONS: usize = 100;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ViewParams {
    text_document: TextDocumentIdentifier,
    focus: Option<String>,
    position: Option<Position>,
    /// For the graph: the nodes that the user has opened. With it, a large graph starts small.
    expanded: Option<Vec<String>>,
}

impl Backend {
    pub(super) async fn graph(&self, params: ViewParams) -> Result<Value> {
        let uri = params.text_document.uri.clone();
        self.state
            .work(&uri, move |context| {
                Ok(graph(
                    context,
                    focus(context, &params)?,
                    params.expanded.as_deref(),
                ))
            })
            .await
    }

    pub(super) async fn tables(&self, params: ViewParams) -> Result<Value> {
        let uri = params.text_document.uri.clone();
        self.state
            .work(&uri, move |context| {
                tables(context, focus(context, &params)?)
            })
            .await
    }
}

/// The named symbol, else the nonterminal at the position, else the head there, else the start symbol.
fn focus(context: &Context, params: &ViewParams) -> Result<Nonterminal> {
    let snapshot = &context.snapshot;
    if !snapshot.has_grammar() {
        snapshot.read_whole().map_err(refused)?;
    }
    let by_name = params
        .focus
        .as_ref()
        .and_then(|name| snapshot.symbol_named(name));
    let by_place = params.position.and_then(|position| {
        let offset = context.offset(position);
        let used = occurrences::at(snapshot, offset).and_then(|it| it.symbol.nonterminal());
        used.or_else(|| Some(snapshot.model.rule_heads()[snapshot.tree.rule_before(offset)?]))
    });
    Ok(by_name
        .and_then(Symbol::nonterminal)
        .or(by_place)
        .unwrap_or(snapshot.grammar().start()))
}

fn graph(context: &Context, focus: Nonterminal, expanded: Option<&[String]>) -> Value {
    let snapshot = &context.snapshot;
    let graph = match expanded {
        Some(names) => {
            let named = |name: &String| snapshot.named().find(|&it| snapshot.name(it) == *name);
            let expanded = Vec::from_iter(names.iter().take(MOST_EXPANSIONS).filter_map(named));
            Graph::around(snapshot, focus, &expanded)
        }
        None => Graph::among(snapshot, &neighbourhood(snapshot, focus, MOST_NODES)),
    };
    let nodes = graph.nodes.iter().map(|node| {
        json!({
            "name": snapshot.name(node.nonterminal),
            "range": context.range(snapshot.definition(node.nonterminal)),
            "start": node.start,
            "useless": node.useless,
            "nullable": node.nullable,
            "undefined": node.undefined,
            "hiddenEdges": node.hidden_edges,
        })
    });
    let edges = graph.edges.iter().map(|edge| json!({ "from": edge.from, "to": edge.to, "unit": edge.unit, "useless": edge.useless }));
    json!({
        "focus": snapshot.name(focus),
        "omitted": snapshot.named().count() - graph.nodes.len(),
        "nodes": Vec::from_iter(nodes),
        "edges": Vec::from_iter(edges),
    })
}

fn tables(context: &Context, focus: Nonterminal) -> Result<Value> {
    let snapshot = &context.snapshot;
    let Window {
        table,
        omitted_rows,
        omitted_terminals,
        verdict,
        summary,
        remarks,
    } = predictive::around(snapshot, focus).map_err(refused)?;
    let rows = table.rows.iter().map(|row| {
        json!({
            "name": snapshot.name(row.nonterminal),
            "range": context.range(snapshot.definition(row.nonterminal)),
            "nullable": snapshot.facts().nullable.contains(row.nonterminal),
            "first": row.first,
            "follow": row.follow,
            "cells": row.cells,
        })
    });
    Ok(json!({
        "omitted": omitted_rows,
        "omittedTerminals": omitted_terminals,
        "verdict": verdict,
    "summary": summary.map(|it| it.to_string()),
    "remarks": Vec::from_iter(remarks.iter().map(ToString::to_string)),
    "terminals": table.terminals,
        "rows": Vec::from_iter(rows),
    }))
}
