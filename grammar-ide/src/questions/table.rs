//! FIRST, FOLLOW and the LL(1) table, for as many rows and columns as can be read.

use std::collections::BTreeSet;

use grammar_analysis::tables::{Lookahead, predictions};
use grammar_analysis::witness::FirstFollow;
use grammar_analysis::{Nonterminal, Terminal};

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
    let expanded = snapshot.expanded();
    let (grammar, facts) = (expanded.grammar(), &expanded.analysis().facts);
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

    let show = |letters: Vec<Terminal>, end: bool| {
        let members = expanded.members(&letters).into_iter();
        let shown = members.map(|member| expanded.show_in_rule(&member));
        some_of(shown.chain(end.then(|| show_end(snapshot))), MOST_TERMINALS)
    };
    let row = |&nonterminal: &Nonterminal| {
        let mut cells = vec![Vec::new(); columns.len()];
        for production in grammar.alternatives(nonterminal) {
            for column in selecting(production)
                .iter()
                .filter_map(|it| columns.binary_search(it).ok())
            {
                if cells[column].len() <= MOST_IN_A_CELL {
                    cells[column].push(snapshot.grammar().production(production.id).body);
                }
            }
        }
        let follow = sets.follow(nonterminal);
        let cell = |bodies: Vec<_>| {
            some_of(
                bodies.into_iter().map(|body| snapshot.show_body(body)),
                MOST_IN_A_CELL,
            )
        };
        Row {
            nonterminal,
            first: show(sets.first(nonterminal).collect(), false),
            follow: show(follow.terminals, follow.end),
            cells: cells.into_iter().map(cell).collect(),
        }
    };
    let heading = |column: &Lookahead| match column.terminal() {
        Some(letter) => expanded.show_in_rule(&expanded.member(letter)),
        None => show_end(snapshot),
    };
    Ok(Table {
        terminals: columns.iter().map(heading).collect(),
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

fn show_end(snapshot: &Snapshot) -> String {
    let is_taken = snapshot.symbol_named("$").is_some();
    if is_taken { "end of input" } else { "$" }.into()
}

fn some_of(mut items: impl Iterator<Item = String>, limit: usize) -> Vec<String> {
    let mut shown: Vec<_> = items.by_ref().take(limit).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown
}
