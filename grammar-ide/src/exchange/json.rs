//! The grammar as it was read: distinct productions in file order, one a line.

use grammar_analysis::Symbol;
use serde::Serialize;
use serde_json::json;

use super::{Exported, NamedGrammar};
use crate::document::Snapshot;

/// The productions of EBNF's helpers come last, and `helpers` lists their heads.
pub(super) fn export(snapshot: &Snapshot, source: &NamedGrammar) -> Exported {
    let (grammar, names) = (&source.grammar, &source.names);
    let is_helper = |head| snapshot.model.is_helper(head);
    let (of_helpers, own): (Vec<_>, Vec<_>) =
        grammar.productions().partition(|it| is_helper(it.head));
    let lines = own.into_iter().chain(of_helpers).map(|production| {
        let body = production.body.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(_) => JsonSymbol::Nonterminal(names.of(symbol)),
            Symbol::Terminal(_) => JsonSymbol::Terminal(names.of(symbol)),
        });
        let production = JsonProduction {
            head: names.of(production.head),
            body: body.collect(),
        };
        serde_json::to_string(&production).unwrap_or_default()
    });
    let (notation, start) = (
        snapshot.tree.dialect().name(),
        json!(names.of(grammar.start())),
    );
    let mut text = format!("{{\"notation\":\"{notation}\",\"start\":{start},");
    let helpers = grammar.nonterminals().filter(|&it| is_helper(it));
    let helpers: Vec<_> = helpers.map(|it| names.of(it)).collect();
    if !helpers.is_empty() {
        text += &format!("\"helpers\":{},", json!(helpers));
    }
    let classes = grammar.terminals().filter(|&it| snapshot.is_class(it));
    let classes: Vec<_> = classes.map(|it| names.of(it)).collect();
    if !classes.is_empty() {
        text += &format!("\"classes\":{},", json!(classes));
    }
    if snapshot.tree.dialect().words_are_text {
        text += "\"words\":\"text\",";
    }
    text += &format!(
        "\"productions\":[\n{}\n]}}\n",
        lines.collect::<Vec<_>>().join(",\n")
    );
    Exported {
        text,
        remarks: Vec::new(),
    }
}

#[derive(Serialize)]
struct JsonProduction<'a> {
    head: &'a str,
    body: Vec<JsonSymbol<'a>>,
}

#[derive(Serialize)]
enum JsonSymbol<'a> {
    #[serde(rename = "n")]
    Nonterminal(&'a str),
    #[serde(rename = "t")]
    Terminal(&'a str),
}
