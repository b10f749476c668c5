//! FIRST, FOLLOW and the LL(1) table, for as many rows and columns as can be read.

use std::collections::BTreeSet;

use grammar_analysis::Nonterminal;
use grammar_analysis::tables::{Lookahead, predictions};
use grammar_analysis::witness::FirstFollow;

use super::graph::neighbourhood;
use crate::document::Snapshot;
use crate::refusal::Refusal;

pub struct Table {
    /// The end of input is last.
    pub terminals: Vec<String>,
    pub rows: Vec<Row>,
    pub omitted_rows: usize,
    pub omitted_terminals: usize,
}

pub struct Row {
    pub nonterminal: Nonterminal,
    pub first: Vec<String>,
    pub follow: Vec<String>,
    /// For each terminal, the alternatives that it selects.
    pub cells: Vec<Vec<String>>,
}

const MOST_ROWS: usize = 60;
const MOST_TERMINALS: usize = 80;
const MOST_IN_A_CELL: usize = 6;

pub fn table(snapshot: &Snapshot, focus: Nonterminal) -> Result<Table, Refusal> {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let sets = FirstFollow::of(grammar, facts).ok_or(Refusal::SetsTooLarge)?;
    let near = neighbourhood(snapshot, focus, MOST_ROWS);
    let heads = with_their_constructs(snapshot, &near);
    let selecting = |production| predictions(grammar, &facts.nullable, &sets, production);

    // Where not all terminals fit, those that begin the focus come first.
    let mut columns = BTreeSet::new();
    let wanted = [focus]
        .into_iter()
        .chain(heads.iter().copied())
        .flat_map(|head| sets.first(head));
    for terminal in wanted.chain(grammar.terminals()) {
        if columns.len() == MOST_TERMINALS {
            break;
        }
        columns.insert(Lookahead::Terminal(terminal));
    }
    let columns = Vec::from_iter(columns.into_iter().chain([Lookahead::End]));

    let show = |lookahead| show_lookahead(snapshot, lookahead);
    let row = |&nonterminal: &Nonterminal| {
        let mut cells = vec![Vec::new(); columns.len()];
        for production in grammar.alternatives(nonterminal) {
            for column in selecting(production)
                .iter()
                .filter_map(|it| columns.binary_search(it).ok())
            {
                if cells[column].len() <= MOST_IN_A_CELL {
                    cells[column].push(production.body);
                }
            }
        }
        let follow = sets.follow(nonterminal);
        let end = follow.end.then_some(Lookahead::End);
        let cell = |bodies: Vec<_>| {
            some_of(
                bodies.into_iter().map(|body| snapshot.show_body(body)),
                MOST_IN_A_CELL,
            )
        };
        Row {
            nonterminal,
            first: some_of(
                sets.first(nonterminal).map(Lookahead::Terminal).map(show),
                MOST_TERMINALS,
            ),
            follow: some_of(
                follow
                    .terminals
                    .into_iter()
                    .map(Lookahead::Terminal)
                    .chain(end)
                    .map(show),
                MOST_TERMINALS,
            ),
            cells: cells.into_iter().map(cell).collect(),
        }
    };
    Ok(Table {
        terminals: columns.iter().copied().map(show).collect(),
        rows: heads.iter().map(row).collect(),
        omitted_rows: snapshot.named().count() - near.len(),
        omitted_terminals: grammar.terminal_count() + 1 - columns.len(),
    })
}

/// An EBNF construct makes a choice of its own, so it has a row, under its rule's.
fn with_their_constructs(snapshot: &Snapshot, heads: &[Nonterminal]) -> Vec<Nonterminal> {
    let (mut rows, mut constructs) = (Vec::new(), BTreeSet::new());
    for &head in heads {
        let mut next = rows.len();
        rows.push(head);
        while let Some(&row) = rows.get(next) {
            next += 1;
            let used = snapshot
                .grammar()
                .alternatives(row)
                .flat_map(|it| it.nonterminals());
            let helpers = used.filter(|&used| snapshot.model.is_helper(used));
            rows.extend(
                helpers.filter(|&helper| constructs.len() < MOST_ROWS && constructs.insert(helper)),
            );
        }
    }
    rows
}

fn show_lookahead(snapshot: &Snapshot, lookahead: Lookahead) -> String {
    match lookahead {
        Lookahead::Terminal(terminal) => snapshot.show(terminal).into_owned(),
        Lookahead::End if snapshot.symbol_named("$").is_some() => "end of input".into(),
        Lookahead::End => "$".into(),
    }
}

fn some_of(mut items: impl Iterator<Item = String>, limit: usize) -> Vec<String> {
    let mut shown: Vec<_> = items.by_ref().take(limit).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown
}
