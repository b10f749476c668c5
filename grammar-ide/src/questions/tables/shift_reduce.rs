//! An LR table with the names of its symbols and the numbers of its productions.

use grammar_analysis::tables::{Lookahead, LrAction, LrItem, LrKind, LrState, LrTable, Tables};
use grammar_analysis::{Budget, Nonterminal, Origin, ProductionId};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Conflict, Kind, MOST_LISTED, Names, Size};
use crate::page::{Sentence, code, list, sentence};
use crate::refusal::{Refusal, TableRefusal};

pub const MOST_STATES: usize = 5_000;
/// The symbols shown of the way to a state.
const LONGEST_PATH: usize = 12;

pub(crate) struct ShiftReduce {
    pub table: LrTable,
    /// The columns of ACTION, and of GOTO.
    pub terminals: IndexMap<Lookahead, String>,
    pub nonterminals: IndexMap<Nonterminal, String>,
    /// Each one's index is its number. The added `S' -> S` is first.
    pub productions: IndexMap<Option<ProductionId>, String>,
    items: FxHashMap<(Option<ProductionId>, usize), String>,
}

impl ShiftReduce {
    pub fn of(
        names: &Names<'_>,
        tables: &Tables,
        kind: LrKind,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Refusal> {
        let (grammar, facts) = (names.expanded.grammar(), &names.expanded.analysis().facts);
        let table = tables
            .lr_table(kind, MOST_STATES, budget)
            .map_err(TableRefusal::Stopped)?;
        let table = table.ok_or(TableRefusal::TooManyStates {
            class: Kind::Lr(kind).class(),
            limit: MOST_STATES,
        })?;
        let useful = grammar
            .productions()
            .filter(|&it| facts.is_useful(it) && grammar.origin(it.head) != Origin::Class);
        // An EBNF construct gets its productions before the rule that holds it.
        let mut useful = Vec::from_iter(useful);
        useful.sort_by_key(|it| {
            names.expanded.spelled_by(it.head).is_some()
                || names.expanded.snapshot.model.is_helper(it.head)
        });
        let ids = [None]
            .into_iter()
            .chain(useful.iter().map(|it| Some(it.id)));
        Ok(Self {
            terminals: table
                .lookaheads
                .iter()
                .map(|&it| (it, names.lookahead(it)))
                .collect(),
            nonterminals: useful
                .iter()
                .map(|it| (it.head, names.symbol(it.head)))
                .collect(),
            productions: ids.map(|id| (id, names.production(id))).collect(),
            items: FxHashMap::default(),
            table,
        })
    }

    /// Writes the items out, unless all of it would be too large to print.
    pub(super) fn with_items(mut self, names: &Names<'_>) -> Result<Self, Refusal> {
        let mut size = Size::default();
        size.add_grid(
            self.table.states.len(),
            self.terminals.values().chain(self.nonterminals.values()),
        )?;
        for item in self.table.states.iter().flat_map(|it| &it.items) {
            let text = self.items.entry((item.production, item.position));
            let text = text.or_insert_with(|| names.item(item.production, item.position));
            let lookaheads = item
                .lookaheads
                .iter()
                .map(|it| self.terminals[it].len() + 1);
            size.add(text.len() + lookaheads.sum::<usize>())?;
        }
        Ok(self)
    }

    pub(super) fn item(&self, item: &LrItem) -> &str {
        &self.items[&(item.production, item.position)]
    }

    pub(super) fn lookaheads(&self, item: &LrItem) -> Vec<&str> {
        Vec::from_iter(item.lookaheads.iter().map(|it| &*self.terminals[it]))
    }

    pub fn number(&self, id: ProductionId) -> usize {
        self.productions
            .get_index_of(&Some(id))
            .expect("a table reduces only by useful productions")
    }

    /// `s4`, `r2` or `acc`
    pub(super) fn entry(&self, action: LrAction) -> String {
        match action {
            LrAction::Shift(state) => format!("s{state}"),
            LrAction::Reduce(id) => format!("r{}", self.number(id)),
            _ => "acc".into(),
        }
    }

    /// One for each state and set of moves, whatever the state that a shift leads to.
    pub fn conflicts(&self, names: &Names<'_>) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for (number, state) in self.table.states.iter().enumerate() {
            let mut by_moves = IndexMap::<_, Vec<_>>::new();
            for cell in state.cells.iter().filter(|it| it.actions.len() > 1) {
                let moves = cell
                    .actions
                    .iter()
                    .map(|&it| Some(it).filter(|it| !matches!(it, LrAction::Shift(_))));
                let lookaheads = by_moves
                    .entry((Vec::from_iter(moves), cell.is_from_merging))
                    .or_default();
                lookaheads.push(self.terminals[&cell.lookahead].clone());
            }
            for ((moves, from_merging), lookaheads) in by_moves {
                let moves = moves.into_iter().map(|action| match action {
                    None => "shift".into(),
                    Some(LrAction::Reduce(id)) => {
                        sentence!["reduce by ", code(&self.productions[&Some(id)])]
                    }
                    Some(_) => "accept".into(),
                });
                let text = sentence![
                    format!("state {number}, "),
                    self.way_to(state, names),
                    ", on ",
                    list(
                        &Vec::from_iter(lookaheads.iter().map(|it| code(it))),
                        "or",
                        MOST_LISTED
                    ),
                    ": ",
                    list(&Vec::from_iter(moves), "or", MOST_LISTED),
                    if from_merging {
                        crate::questions::conflicts::FROM_MERGING
                    } else {
                        ""
                    }
                ];
                conflicts.push(Conflict {
                    text,
                    nonterminal: None,
                    state: Some(number),
                    lookaheads,
                    from_merging,
                });
            }
        }
        conflicts
    }

    fn way_to(&self, state: &LrState, names: &Names<'_>) -> Sentence {
        let edges = std::iter::successors(state.entry, |&(from, _)| self.table.states[from].entry);
        let mut symbols = Vec::from_iter(edges.take(LONGEST_PATH + 1).map(|(_, symbol)| symbol));
        symbols.reverse();
        match symbols.len() {
            0 => "at the start".into(),
            1..=LONGEST_PATH => sentence!["after ", code(&names.body(&symbols))],
            _ => sentence!["after ", code(&format!("… {}", names.body(&symbols[1..])))],
        }
    }
}

pub(super) fn has_conflict(state: &LrState) -> bool {
    state.cells.iter().any(|it| it.actions.len() > 1)
}
