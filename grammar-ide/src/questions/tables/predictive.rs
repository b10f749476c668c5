//! FIRST, FOLLOW and the LL(1) table of the rules as they are written: whole, or round one symbol.

use std::collections::BTreeSet;

use grammar_analysis::tables::{Lookahead, predictions};
use grammar_analysis::witness::FirstFollow;
use grammar_analysis::{Budget, Nonterminal, Origin, Production, Terminal};
use indexmap::IndexMap;
use serde::Serialize;

use super::{Conflict, Kind, MOST_LISTED, Names, STEPS, Size, Table, remarks};
use crate::document::Snapshot;
use crate::page::{Sentence, code, list, sentence, verbatim};
use crate::questions::graph::neighbourhood;
use crate::refusal::{Refusal, TableRefusal};
use crate::wording::some_of;

#[derive(Serialize)]
pub struct Predictive {
    /// The end of input is last.
    pub terminals: Vec<String>,
    pub rows: Vec<Row>,
}

/// As many rows and columns as can be read.
pub struct Window {
    pub table: Predictive,
    pub omitted_rows: usize,
    pub omitted_terminals: usize,
    /// Those of the whole table, if this is all of it and no rule has an error.
    pub verdict: Option<&'static str>,
    pub summary: Option<Sentence>,
    pub remarks: Vec<Sentence>,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(skip)]
    pub nonterminal: Nonterminal,
    pub name: String,
    pub nullable: bool,
    pub first: Vec<String>,
    pub follow: Vec<String>,
    /// For each terminal, the alternatives that it selects.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<Vec<String>>,
}

const MOST_ROWS: usize = 60;
const MOST_TERMINALS: usize = 80;
const MOST_IN_A_CELL: usize = 6;

/// Which part of the table is wanted.
struct Part<'a> {
    heads: &'a [Nonterminal],
    /// Sorted. Without any, the rows have only their sets.
    columns: &'a [Lookahead],
    most_in_a_set: usize,
    most_in_a_cell: usize,
}

pub fn around(snapshot: &Snapshot, focus: Nonterminal) -> Result<Window, Refusal> {
    let (grammar, sets) = (snapshot.expanded().grammar(), sets(snapshot)?);
    let near = in_order(snapshot, neighbourhood(snapshot, focus, MOST_ROWS));
    let heads = with_their_constructs(snapshot, &near, MOST_ROWS);

    let omitted_constructs = with_their_constructs(snapshot, &near, usize::MAX).len() - heads.len();

    // What stands in for the body of a rule with an error is no terminal, and makes no conflict.
    let unnamed = snapshot
        .grammar()
        .terminals()
        .find(|&it| snapshot.model.name(it).is_none());
    let stand_ins = unnamed.map_or(Vec::new(), |it| snapshot.expanded().first(&[it.into()]));

    // Where not all terminals fit, those that begin the focus come first.
    let mut columns = BTreeSet::new();
    let wanted = [focus]
        .into_iter()
        .chain(heads.iter().copied())
        .flat_map(|head| sets.first(head));
    for terminal in wanted
        .chain(grammar.terminals())
        .filter(|it| !stand_ins.contains(it))
    {
        if columns.len() == MOST_TERMINALS {
            break;
        }
        columns.insert(Lookahead::Terminal(terminal));
    }
    let columns = Vec::from_iter(columns.into_iter().chain([Lookahead::End]));
    let part = Part {
        heads: &heads,
        columns: &columns,
        most_in_a_set: MOST_TERMINALS,
        most_in_a_cell: MOST_IN_A_CELL,
    };
    let omitted_rows =
        snapshot.named().count() - near.len() + omitted_constructs + patterns(snapshot).count();
    let omitted_terminals = grammar.terminal_count() + 1 - stand_ins.len() - columns.len();
    let is_whole = omitted_rows + omitted_terminals == 0;
    let whole = is_whole
        .then(|| Table::of(snapshot, Kind::Ll1, &mut Budget::steps(STEPS)).ok())
        .flatten();
    Ok(Window {
        table: Predictive::of(&Names::new(snapshot.expanded()), &sets, &part)?,
        omitted_rows,
        omitted_terminals,
        verdict: whole.as_ref().and_then(Table::verdict),
        summary: whole.map(|it| it.summary),
        remarks: match snapshot.read_whole() {
            Ok(()) => remarks(snapshot, Kind::Ll1),
            Err(error) => vec![sentence![
                "A rule is left out, since ",
                verbatim(&error.cause())
            ]],
        },
    })
}

pub(super) fn whole(names: &Names<'_>, with_cells: bool) -> Result<Predictive, Refusal> {
    let (snapshot, grammar) = (names.expanded.snapshot, names.expanded.grammar());
    let named = in_order(snapshot, snapshot.named().collect());
    let mut heads = with_their_constructs(snapshot, &named, usize::MAX);
    let mut columns = Vec::new();
    if with_cells {
        heads.extend(patterns(snapshot));
        columns.extend(
            grammar
                .terminals()
                .map(Lookahead::Terminal)
                .chain([Lookahead::End]),
        );
    }
    let part = Part {
        heads: &heads,
        columns: &columns,
        most_in_a_set: usize::MAX,
        most_in_a_cell: usize::MAX,
    };
    Predictive::of(names, &sets(snapshot)?, &part)
}

/// The nonterminals that spell out regular expressions, which make choices too.
fn patterns(snapshot: &Snapshot) -> impl Iterator<Item = Nonterminal> {
    let (expanded, grammar) = (snapshot.expanded(), snapshot.expanded().grammar());
    grammar.nonterminals().filter(move |&it| {
        expanded.spelled_by(it).is_some()
            && grammar.origin(it) != Origin::Class
            && grammar.has_rules(it)
    })
}

/// As their rules stand in the file, and those without any last.
fn in_order(snapshot: &Snapshot, mut heads: Vec<Nonterminal>) -> Vec<Nonterminal> {
    heads.sort_by_key(|&it| snapshot.model.first_rule(it).unwrap_or(usize::MAX));
    heads
}

fn sets(snapshot: &Snapshot) -> Result<FirstFollow, TableRefusal> {
    let expanded = snapshot.expanded();
    FirstFollow::of(expanded.grammar(), &expanded.analysis().facts)
        .ok_or(TableRefusal::SetsTooLarge)
}

impl Predictive {
    fn of(names: &Names<'_>, sets: &FirstFollow, part: &Part<'_>) -> Result<Self, Refusal> {
        let (expanded, snapshot) = (names.expanded, names.expanded.snapshot);
        let (grammar, nullable) = (expanded.grammar(), &expanded.analysis().facts.nullable);
        let terminals = Vec::from_iter(part.columns.iter().map(|&it| names.lookahead(it)));
        let mut size = Size::default();
        size.add_grid(part.heads.len(), &terminals)?;

        let set = |letters: Vec<Terminal>, end: bool| {
            let members = expanded.members(&letters).into_iter();
            let shown = members.map(|member| expanded.show_in_rule(&member));
            some_of(
                shown.chain(end.then(|| names.lookahead(Lookahead::End))),
                part.most_in_a_set,
            )
        };
        let body = |production: Production<'_>| match expanded.spelled_by(production.head) {
            Some(_) => names.body(production.body),
            None => snapshot.show_body(snapshot.grammar().production(production.id).body),
        };
        let mut rows = Vec::new();
        for &nonterminal in part.heads {
            let mut cells = vec![Vec::new(); terminals.len()];
            for production in grammar
                .alternatives(nonterminal)
                .filter(|_| !terminals.is_empty())
            {
                let (selecting, mut text) =
                    (predictions(grammar, nullable, sets, production), None);
                for column in selecting
                    .iter()
                    .filter_map(|it| part.columns.binary_search(it).ok())
                {
                    if cells[column].len() <= part.most_in_a_cell {
                        let text = &*text.get_or_insert_with(|| body(production));
                        size.add_texts([text])?;
                        cells[column].push(text.clone());
                    }
                }
            }
            let follow = sets.follow(nonterminal);
            let row = Row {
                nonterminal,
                name: names.symbol(nonterminal),
                nullable: nullable.contains(nonterminal),
                first: set(sets.first(nonterminal).collect(), false),
                follow: set(follow.terminals, follow.end),
                cells: Vec::from_iter(
                    cells
                        .into_iter()
                        .map(|it| some_of(it.into_iter(), part.most_in_a_cell)),
                ),
            };
            size.add_texts(row.first.iter().chain(&row.follow))?;
            rows.push(row);
        }
        Ok(Self { terminals, rows })
    }

    /// One for each set of alternatives that share a cell.
    pub(super) fn conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for row in &self.rows {
            let mut by_alternatives = IndexMap::<_, Vec<_>>::new();
            for (cell, terminal) in row
                .cells
                .iter()
                .zip(&self.terminals)
                .filter(|it| it.0.len() > 1)
            {
                by_alternatives
                    .entry(cell)
                    .or_default()
                    .push(terminal.clone());
            }
            conflicts.extend(
                by_alternatives
                    .into_iter()
                    .map(|(alternatives, lookaheads)| {
                        let any = |texts: &[String]| {
                            list(
                                &Vec::from_iter(texts.iter().map(|it| code(it))),
                                "or",
                                MOST_LISTED,
                            )
                        };
                        Conflict {
                            text: sentence![
                                code(&row.name),
                                " on ",
                                any(&lookaheads),
                                ": expand to ",
                                any(alternatives)
                            ],
                            nonterminal: Some(row.name.clone()),
                            state: None,
                            lookaheads,
                            from_merging: false,
                        }
                    }),
            );
        }
        conflicts
    }
}

/// An EBNF construct makes a choice of its own, so it has a row, under its rule's.
fn with_their_constructs(
    snapshot: &Snapshot,
    heads: &[Nonterminal],
    most: usize,
) -> Vec<Nonterminal> {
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
                helpers.filter(|&helper| constructs.len() < most && constructs.insert(helper)),
            );
        }
    }
    rows
}
