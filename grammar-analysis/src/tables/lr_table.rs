//! An LR table written out: item sets, ACTION and GOTO.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::automaton::{Automaton, Closer, Item, ItemLookaheads, Items, accepting_production};
use super::lr::ReduceOn;
use super::{Lookahead, Lr, Tables};
use crate::{Budget, Nonterminal, ProductionId, Stop, Symbol};

/// How an LR table is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LrKind {
    /// A state of the LR(0) automaton reduces on every lookahead.
    Lr0,
    /// It reduces on FOLLOW of the head.
    Slr1,
    /// It reduces on the lookaheads of the LR(1) states that have its items.
    Lalr1,
    /// The canonical LR(1) automaton.
    Lr1,
}

/// The table of the grammar with `S' -> S` added. [`Tables::lr_table`] builds it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrTable {
    /// Numbered as textbooks do: breadth first, and from each state in the order of its items. The
    /// end of input is accepted, not shifted, so no state comes after it.
    pub states: Vec<LrState>,
    /// The columns of ACTION: the terminals of the useful productions, then the end of input.
    pub lookaheads: Vec<Lookahead>,
}

/// One row of an [`LrTable`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrState {
    /// The kernel, then the items that it predicts.
    pub items: Vec<LrItem>,
    /// The cells of ACTION that are not empty, sorted by lookahead.
    pub cells: Vec<LrCell>,
    /// The cells of GOTO that are not empty, sorted by nonterminal.
    pub gotos: Vec<(Nonterminal, usize)>,
    /// The last edge of a shortest path from state 0: its source and its symbol.
    pub entry: Option<(usize, Symbol)>,
}

/// A production with a dot in its body.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrItem {
    /// `None` for `S' -> S`.
    pub production: Option<ProductionId>,
    /// How many symbols stand before the dot.
    pub position: usize,
    /// Sorted. Only the items of LALR(1) and LR(1) have any.
    pub lookaheads: Vec<Lookahead>,
}

/// What a state does on one lookahead.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrCell {
    /// The column.
    pub lookahead: Lookahead,
    /// A shift comes first. More than one action is a conflict.
    pub actions: Vec<LrAction>,
    /// It is a conflict of LALR(1) that none of the merged LR(1) states has. Where those are too many
    /// to build, this is false.
    pub is_from_merging: bool,
}

/// One entry of ACTION.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LrAction {
    /// Read the terminal, and go to this state.
    Shift(usize),
    /// Reduce by this production.
    Reduce(ProductionId),
    /// Accept the input.
    Accept,
}

/// What one entry of a written table takes.
const ENTRY_BYTES: usize = 64;

pub(super) fn build(
    tables: &Tables,
    kind: LrKind,
    most_states: usize,
    budget: &mut Budget<'_>,
) -> Result<Option<LrTable>, Stop> {
    let items = if kind == LrKind::Lr1 {
        Items::Lr1
    } else {
        Items::Lr0
    };
    let automaton = Automaton::of(tables, items, most_states, budget)?;
    if automaton.states.len() > most_states {
        return Ok(None);
    }
    let lr = Lr { tables, automaton };
    let on = match kind {
        LrKind::Lr0 => ReduceOn::Anything,
        LrKind::Slr1 => ReduceOn::Follow,
        LrKind::Lalr1 => lr.merged(budget)?,
        LrKind::Lr1 => ReduceOn::Own,
    };
    let (order, entries) = textbook_order(&lr);
    let mut numbers = vec![0; order.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(number, &state)| numbers[state] = number);

    let columns = columns(tables);
    let mut states = item_sets(&lr, &on, &order, budget)?;
    let mut cell_count = 0;
    for ((row, &state), entry) in states.iter_mut().zip(&order).zip(entries) {
        let edges = lr.automaton.states[state].edges.iter();
        let gotos = edges.filter_map(|&(symbol, target)| {
            Some((symbol.nonterminal()?, numbers[target as usize]))
        });
        (row.gotos, row.entry) = (gotos.collect(), entry);
        row.cells = cells(&lr, &on, state, &columns, &numbers, budget)?;
        cell_count += row.cells.iter().map(|it| it.actions.len()).sum::<usize>();
        budget.hold(cell_count * ENTRY_BYTES)?;
    }
    if kind == LrKind::Lalr1 {
        match budget.within(budget.left() / 2, |it| {
            mark_merging(&lr, &order, &mut states, it)
        }) {
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Ok(()) | Err(Stop::OutOfSteps | Stop::OutOfMemory) => {}
        }
    }
    let lookaheads = listed(tables, &columns);
    Ok(Some(LrTable { states, lookaheads }))
}

fn columns(tables: &Tables) -> FixedBitSet {
    let end = tables.grammar.terminal_count();
    let symbols = tables.grammar.productions().flat_map(|it| it.body);
    let terminals = symbols.filter_map(|it| Some(it.terminal()?.index()));
    terminals.chain([end]).collect()
}

fn listed(tables: &Tables, bits: &FixedBitSet) -> Vec<Lookahead> {
    Vec::from_iter(
        bits.ones()
            .map(|bit| Lookahead::at_bit(&tables.grammar, bit)),
    )
}

/// The automaton's states in the order of their new numbers, and the edge that first leads to each.
fn textbook_order(lr: &Lr<'_>) -> (Vec<usize>, Vec<Option<(usize, Symbol)>>) {
    let (grammar, states) = (&lr.tables.grammar, &lr.automaton.states);
    let (mut order, mut entries) = (vec![0], vec![None]);
    let (mut closer, mut seen) = (Closer::new(grammar), FxHashSet::from_iter([0]));
    let mut number = 0;
    while let Some(&state) = order.get(number) {
        let items = closer.close(&states[state].kernel).iter();
        let next = items.filter_map(|&(id, read)| grammar.production(id).body.get(read as usize));
        let start = (state == 0).then(|| Symbol::from(grammar.start()));
        for written in start.into_iter().chain(next.copied()) {
            for symbol in grammar
                .class_members(written)
                .map_or(vec![written], Vec::from_iter)
            {
                let target = states[state].after(symbol).expect("each item has its edge");
                if seen.insert(target) {
                    order.push(target);
                    entries.push(Some((number, symbol)));
                }
            }
        }
        number += 1;
    }
    (order, entries)
}

fn item_sets(
    lr: &Lr<'_>,
    on: &ReduceOn,
    order: &[usize],
    budget: &mut Budget<'_>,
) -> Result<Vec<LrState>, Stop> {
    let (tables, grammar) = (lr.tables, &lr.tables.grammar);
    let merged = match on {
        ReduceOn::Merged(it) => Some(it.of_items(tables, &lr.automaton, budget)?),
        _ => None,
    };
    let (mut closer, mut rows, mut bytes) = (Closer::new(grammar), Vec::new(), 0);
    for &state in order {
        let contents = &lr.automaton.states[state];
        let own = matches!(on, ReduceOn::Own).then(|| ItemLookaheads::of(tables, contents, budget));
        let own = own.transpose()?;
        let lookaheads = |item: Item| match (&own, &merged) {
            (Some(own), _) => listed(tables, &own.get(item)),
            (_, Some(_)) if item.0 == accepting_production(grammar) => vec![Lookahead::End],
            (_, Some(merged)) => listed(tables, &merged[&(state, item)]),
            (None, None) => Vec::new(),
        };
        let added = (state == 0 || lr.automaton.accepting == Some(state))
            .then(|| (accepting_production(grammar), u32::from(state != 0)));
        let mut items = Vec::new();
        for item in added
            .into_iter()
            .chain(closer.close(&contents.kernel).iter().copied())
        {
            let lookaheads = lookaheads(item);
            bytes += ENTRY_BYTES + size_of_val(&lookaheads[..]);
            budget.spend(20 + lookaheads.len())?;
            budget.hold(bytes)?;
            items.push(LrItem {
                production: tables.original.get(item.0.index()).copied(),
                position: item.1 as usize,
                lookaheads,
            });
        }
        rows.push(LrState {
            items,
            ..LrState::default()
        });
    }
    Ok(rows)
}

fn cells(
    lr: &Lr<'_>,
    on: &ReduceOn,
    state: usize,
    columns: &FixedBitSet,
    numbers: &[usize],
    budget: &mut Budget<'_>,
) -> Result<Vec<LrCell>, Stop> {
    let (tables, contents) = (lr.tables, &lr.automaton.states[state]);
    let mut cells = BTreeMap::<_, Vec<_>>::new();
    for &(symbol, target) in &contents.edges {
        if let Symbol::Terminal(terminal) = symbol {
            let shift = LrAction::Shift(numbers[target as usize]);
            cells.insert(Lookahead::Terminal(terminal), vec![shift]);
        }
    }
    for &id in &contents.reductions {
        let lookaheads = listed(tables, &(&lr.lookaheads(on, state, id) & columns));
        budget.spend(20 * (1 + lookaheads.len()))?;
        for lookahead in lookaheads {
            let reduce = LrAction::Reduce(tables.original[id.index()]);
            cells.entry(lookahead).or_default().push(reduce);
        }
    }
    if lr.automaton.accepting == Some(state) {
        cells.entry(Lookahead::End).or_default();
        // LR(0) does not see that the input goes on, so accepting competes with every other move.
        let competes = |lookahead| lookahead == Lookahead::End || matches!(on, ReduceOn::Anything);
        let rivals = cells
            .iter_mut()
            .filter(|(lookahead, _)| competes(**lookahead));
        rivals.for_each(|(_, actions)| actions.push(LrAction::Accept));
    }
    let cell = |(lookahead, actions)| LrCell {
        lookahead,
        actions,
        is_from_merging: false,
    };
    Ok(cells.into_iter().map(cell).collect())
}

/// Merging makes no shift/reduce conflict, so the LR(1) automaton is built only for the others.
fn mark_merging(
    lr: &Lr<'_>,
    order: &[usize],
    rows: &mut [LrState],
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let is_suspect = |cell: &LrCell| {
        cell.actions.len() > 1
            && cell
                .actions
                .iter()
                .all(|it| matches!(it, LrAction::Reduce(_)))
    };
    if !rows.iter().flat_map(|it| &it.cells).any(is_suspect) {
        return Ok(());
    }
    let canonical = Lr::new(lr.tables, Items::Lr1, budget)?;
    let mut lasting = FxHashSet::default();
    canonical.visit_clashes(&ReduceOn::Own, budget, |state, bit, _| {
        let kernel = &*canonical.automaton.states[state].kernel;
        lasting.insert((kernel, Lookahead::at_bit(&lr.tables.grammar, bit)));
        ControlFlow::Continue(())
    })?;
    for (row, &state) in rows.iter_mut().zip(order) {
        let kernel = &*lr.automaton.states[state].kernel;
        for cell in row.cells.iter_mut().filter(|it| is_suspect(it)) {
            cell.is_from_merging = !lasting.contains(&(kernel, cell.lookahead));
        }
    }
    Ok(())
}
