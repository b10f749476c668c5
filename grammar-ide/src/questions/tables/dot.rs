//! For Graphviz: the automaton of an LR table, or any other table as one node.

use std::fmt::Write;

use grammar_analysis::tables::LrAction;
use indexmap::IndexMap;

use super::shift_reduce::has_conflict;
use super::{Contents, ShiftReduce, Table, print};
use crate::page::printable;
use crate::questions::graph::dot_escaped;

pub(super) fn graph(table: &Table<'_>) -> String {
    let sentences = [&table.summary].into_iter().chain(&table.remarks);
    let caption = [print::title(table)]
        .into_iter()
        .chain(sentences.map(ToString::to_string));
    let mut text = format!(
        "digraph table {{\n  label={};\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n",
        label(caption)
    );
    match &table.contents {
        Contents::Predictive(rows) => {
            let _ = writeln!(
                text,
                "  rows [label={}];",
                label(print::predictive_grid(table.kind, rows).lines())
            );
        }
        Contents::ShiftReduce(lr) => automaton(lr, &mut text),
    }
    text + "}\n"
}

fn automaton(lr: &ShiftReduce, text: &mut String) {
    text.push_str("  // Double border: accepts. Red: has a conflict. Dashed edge: GOTO.\n");
    for (number, state) in lr.table.states.iter().enumerate() {
        let mut actions = state.cells.iter().flat_map(|it| &it.actions);
        let border = if actions.any(|it| *it == LrAction::Accept) {
            ", peripheries=2"
        } else {
            ""
        };
        let (remark, colour) = if has_conflict(state) {
            (": conflict", ", color=red")
        } else {
            ("", "")
        };
        let lines = [format!("{number}{remark}")]
            .into_iter()
            .chain(print::items(lr, state));
        let _ = writeln!(
            text,
            "  s{number} [label={}{border}{colour}];",
            label(lines)
        );

        let mut shifts = IndexMap::<_, Vec<_>>::new();
        for cell in &state.cells {
            if let LrAction::Shift(target) = cell.actions[0] {
                shifts
                    .entry(target)
                    .or_default()
                    .push(lr.terminals[&cell.lookahead].clone());
            }
        }
        for (target, terminals) in shifts {
            let _ = writeln!(
                text,
                "  s{number} -> s{target} [label={}];",
                label(terminals)
            );
        }
        for (head, target) in &state.gotos {
            let head = label([lr.nonterminals[head].clone()]);
            let _ = writeln!(
                text,
                "  s{number} -> s{target} [label={head}, style=dashed];"
            );
        }
    }
}

/// Lines set to the left, as several strings, since Graphviz limits the length of one.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    const LONGEST_STRING: usize = 1000;
    let mut strings = Vec::new();
    for line in lines {
        let characters = Vec::from_iter(printable(line.into()).chars());
        let mut pieces = Vec::from_iter(
            characters
                .chunks(LONGEST_STRING)
                .map(|it| dot_escaped(&String::from_iter(it))),
        );
        let last = pieces.pop().unwrap_or_default() + "\\l";
        strings.extend(
            pieces
                .into_iter()
                .chain([last])
                .map(|it| format!("\"{it}\"")),
        );
    }
    strings.join(" + ")
}
