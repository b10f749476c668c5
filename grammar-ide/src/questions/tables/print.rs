//! A table for people to read. A cell with a conflict starts with `!`.

use grammar_analysis::tables::LrState;
use unicode_width::UnicodeWidthStr;

use super::predictive::Predictive;
use super::shift_reduce::has_conflict;
use super::{Contents, Kind, ShiftReduce, Table};
use crate::page::{Block, Grid, Line, verbatim};

/// The lookaheads of a state's items are aligned after items up to this wide.
const WIDEST_ALIGNED: usize = 60;

pub(super) fn blocks(table: &Table<'_>) -> Vec<Block> {
    let heading = |text: &str| Block::Heading(2, Line::of(text));
    let mut blocks = vec![
        Block::Heading(1, Line::of(title(table))),
        Block::Paragraph(table.summary.clone().into()),
    ];
    match &table.contents {
        Contents::Predictive(rows) => blocks.push(Block::Grid(predictive_grid(table.kind, rows))),
        Contents::ShiftReduce(lr) => {
            let width = (lr.productions.len() - 1).to_string().len();
            let numbered = lr
                .productions
                .values()
                .enumerate()
                .map(|(number, text)| format!("{number:>width$}  {text}"));
            blocks.extend([heading("Productions"), Block::Listing(numbered.collect())]);
            for (number, state) in lr.table.states.iter().enumerate() {
                let mut name = Line::of(format!("State {number}"));
                if let Some((from, symbol)) = state.entry {
                    name = name
                        .prose(format!(", from {from} on "))
                        .code(table.names.symbol(symbol));
                }
                let mark = if has_conflict(state) {
                    ", has a conflict"
                } else {
                    ""
                };
                blocks.extend([
                    Block::Heading(2, name.prose(mark)),
                    Block::Listing(items(lr, state)),
                ]);
            }
            blocks.extend([heading("ACTION and GOTO"), Block::Grid(lr_grid(lr))]);
        }
    }
    if !table.conflicts.is_empty() {
        let conflicts = table.conflicts.iter().map(|it| it.text.clone().into());
        blocks.extend([heading("Conflicts"), Block::List(conflicts.collect())]);
    }
    blocks.extend(
        table
            .remarks
            .iter()
            .map(|it| Block::Paragraph(it.clone().into())),
    );
    blocks
}

pub(super) fn title(table: &Table<'_>) -> String {
    match table.kind {
        Kind::FirstFollow => table.kind.class().into(),
        kind => format!("{} table", kind.class()),
    }
}

/// Each on a line, with its lookaheads in braces.
pub(super) fn items(lr: &ShiftReduce, state: &LrState) -> Vec<String> {
    let widths = state.items.iter().map(|it| lr.item(it).width());
    let width = widths.filter(|&it| it <= WIDEST_ALIGNED).max().unwrap_or(0);
    let lines = state
        .items
        .iter()
        .map(|item| match (lr.item(item), lr.lookaheads(item)) {
            (text, none) if none.is_empty() => text.into(),
            (text, lookaheads) => {
                let padding = " ".repeat(width.saturating_sub(text.width()));
                format!("{text}{padding}   {{ {} }}", lookaheads.join(" "))
            }
        });
    lines.collect()
}

pub(super) fn predictive_grid(kind: Kind, table: &Predictive) -> Grid {
    let headings: Vec<_> = match kind {
        Kind::FirstFollow => ["Nullable", "FIRST", "FOLLOW"].map(Line::of).into(),
        _ => table.terminals.iter().map(code).collect(),
    };
    let set = |members: &[String]| match members {
        [] => Line::of("∅"),
        _ => Line::default().code(members.join(" ")),
    };
    let rows = table.rows.iter().map(|row| {
        let cells: Vec<_> = match kind {
            Kind::FirstFollow => {
                vec![
                    Line::of(if row.nullable { "yes" } else { "no" }),
                    set(&row.first),
                    set(&row.follow),
                ]
            }
            _ => row
                .cells
                .iter()
                .map(|it| cell(it.iter().map(code), " | "))
                .collect(),
        };
        [code(&row.name)].into_iter().chain(cells).collect()
    });
    let headings = [Line::default()].into_iter().chain(headings).collect();
    Grid([headings].into_iter().chain(rows).collect())
}

fn lr_grid(lr: &ShiftReduce) -> Grid {
    let symbols = lr.terminals.values().chain(lr.nonterminals.values());
    let mut rows = vec![Vec::from_iter(
        [Line::of("State")].into_iter().chain(symbols.map(code)),
    )];
    for (number, state) in lr.table.states.iter().enumerate() {
        let mut row = vec![Line::default(); rows[0].len()];
        row[0] = Line::of(number.to_string());
        let (actions, gotos) = row[1..].split_at_mut(lr.terminals.len());
        for it in &state.cells {
            if let Some(column) = lr.terminals.get_index_of(&it.lookahead) {
                actions[column] = cell(it.actions.iter().map(|&it| Line::of(lr.entry(it))), "/");
            }
        }
        for (head, target) in &state.gotos {
            if let Some(column) = lr.nonterminals.get_index_of(head) {
                gotos[column] = Line::of(target.to_string());
            }
        }
        rows.push(row);
    }
    Grid(rows)
}

fn cell(entries: impl ExactSizeIterator<Item = Line>, separator: &str) -> Line {
    let mark = Line::of(if entries.len() > 1 { "! " } else { "" });
    let joined = entries.reduce(|all, next| all.then(verbatim(separator).into()).then(next));
    mark.then(joined.unwrap_or_default())
}

fn code(text: &String) -> Line {
    Line::default().code(text)
}
