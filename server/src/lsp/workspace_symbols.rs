//! The nonterminals of all open grammars, by name.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::SymbolInformation;

use super::state::State;
use super::{Context, outline};
use crate::ide::matching::{Fit, fit};

/// The editor asks again as the query grows.
const MOST_SYMBOLS: usize = 256;

pub(super) async fn search(state: &State, query: &str) -> Result<Vec<SymbolInformation>> {
    let mut uris = state.uris();
    uris.sort();
    let mut found = Vec::new();
    for uri in uris {
        let query = query.to_owned();
        let matches = state.answer(&uri, move |context| Ok(Some(in_document(context, &query))));
        found.extend(matches.await?.unwrap_or_default());
    }
    found.sort_by_key(|(fit, _)| *fit);
    Ok(found
        .into_iter()
        .take(MOST_SYMBOLS)
        .map(|(_, symbol)| symbol)
        .collect())
}

fn in_document(context: &Context, query: &str) -> Vec<(Fit, SymbolInformation)> {
    let snapshot = &context.snapshot;
    let query = query.trim().trim_start_matches('<').trim_end_matches('>');
    let mut heads: Vec<_> = snapshot
        .heads()
        .filter_map(|head| Some((fit(&snapshot.name(head), query)?, head)))
        .collect();
    heads.sort_unstable();
    let symbols = heads.into_iter().take(MOST_SYMBOLS).map(|(fit, head)| {
        (
            fit,
            outline::information(
                snapshot.show(head).into(),
                context.location(snapshot.definition(head)),
            ),
        )
    });
    symbols.collect()
}
