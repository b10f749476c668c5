//! A table for programs, and for the panel.

use std::collections::BTreeMap;

use grammar_analysis::tables::LrState;
use serde::{Serialize, Serializer};

use super::predictive::Predictive;
use super::{Conflict, Contents, ShiftReduce, Table};
use crate::page::Sentence;

#[derive(Serialize)]
struct JsonTable<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<&'static str>,
    summary: String,
    conflicts: &'a [Conflict],
    #[serde(flatten)]
    predictive: Option<&'a Predictive>,
    #[serde(flatten)]
    shift_reduce: Option<JsonShiftReduce<'a>>,
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct JsonShiftReduce<'a> {
    terminals: Vec<&'a String>,
    nonterminals: Vec<&'a String>,
    productions: Vec<JsonProduction<'a>>,
    states: Vec<JsonState<'a>>,
}

#[derive(Serialize)]
struct JsonProduction<'a> {
    number: usize,
    text: &'a str,
    /// With the length of its body, this is all that a parser needs. The added start symbol has none.
    head: Option<&'a String>,
    length: usize,
}

#[derive(Serialize)]
struct JsonState<'a> {
    number: usize,
    items: Vec<JsonItem<'a>>,
    actions: BTreeMap<&'a str, Vec<String>>,
    gotos: BTreeMap<&'a str, usize>,
}

#[derive(Serialize)]
struct JsonItem<'a> {
    text: &'a str,
    kernel: bool,
    lookaheads: Vec<&'a str>,
}

impl Table<'_> {
    pub fn json(&self) -> impl Serialize {
        let (predictive, shift_reduce) = match &self.contents {
            Contents::Predictive(rows) => (Some(rows), None),
            Contents::ShiftReduce(lr) => (None, Some(self.shift_reduce(lr))),
        };
        JsonTable {
            kind: self.kind.name(),
            verdict: self.verdict(),
            summary: self.summary.to_string(),
            conflicts: &self.conflicts,
            predictive,
            shift_reduce,
            remarks: self.remarks.iter().map(ToString::to_string).collect(),
        }
    }

    fn shift_reduce<'a>(&self, lr: &'a ShiftReduce) -> JsonShiftReduce<'a> {
        let productions = lr
            .productions
            .iter()
            .enumerate()
            .map(|(number, (id, text))| {
                let production = id.map(|id| self.names.expanded.grammar().production(id));
                JsonProduction {
                    number,
                    text,
                    head: production.map(|it| &lr.nonterminals[&it.head]),
                    length: production.map_or(1, |it| it.body.len()),
                }
            });
        let states = lr.table.states.iter().enumerate();
        JsonShiftReduce {
            terminals: lr.terminals.values().collect(),
            nonterminals: lr.nonterminals.values().collect(),
            productions: productions.collect(),
            states: states.map(|(number, it)| state(lr, number, it)).collect(),
        }
    }
}

fn state<'a>(lr: &'a ShiftReduce, number: usize, state: &LrState) -> JsonState<'a> {
    let items = state.items.iter().map(|item| JsonItem {
        text: lr.item(item),
        kernel: item.position > 0 || item.production.is_none(),
        lookaheads: lr.lookaheads(item),
    });
    let actions = state.cells.iter().map(|cell| {
        let entries = cell.actions.iter().map(|&it| lr.entry(it));
        (&*lr.terminals[&cell.lookahead], entries.collect())
    });
    let gotos = state
        .gotos
        .iter()
        .map(|(head, target)| (&*lr.nonterminals[head], *target));
    JsonState {
        number,
        items: items.collect(),
        actions: actions.collect(),
        gotos: gotos.collect(),
    }
}

pub(super) fn as_text<S: Serializer>(
    sentence: &Sentence,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_str(sentence)
}
