//! Conflicts of the LR(0), SLR(1), LALR(1) and LR(1) tables.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use fixedbitset::FixedBitSet;

use super::automaton::{Automaton, Items, accepting_production};
use super::lookaheads::{Lookaheads, shifts};
use super::{Choice, Conflict, Example, Lookahead, Tables, set_steps};
use crate::{Budget, ProductionId, Stop};

/// A grammar's LR(0) automaton, which decides LR(0), SLR(1) and LALR(1). [`Tables::lr`] builds it.
pub struct Lr<'a> {
    pub(super) tables: &'a Tables,
    pub(super) automaton: Automaton,
}

/// The lookaheads on which a state reduces. The kinds of table differ in this.
pub(super) enum ReduceOn {
    /// LR(0)
    Anything,
    /// SLR(1)
    Follow,
    /// LALR(1)
    Merged(Box<Lookaheads>),
    /// LR(1): those that the items of the canonical automaton have.
    Own,
}

/// The reductions in a conflict, and whether a shift takes part too.
type Kind = (Vec<ProductionId>, bool);
type Clashes = BTreeMap<Kind, Clash>;

/// Where conflicts of one [`Kind`] arise: the first state and lookahead bit, and the lookahead bits
/// in all states.
struct Clash {
    state: usize,
    bit: usize,
    bits: BTreeSet<usize>,
}

impl<'a> Lr<'a> {
    pub(super) fn new(
        tables: &'a Tables,
        items: Items,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let automaton = Automaton::of(tables, items, usize::MAX, budget)?;
        Ok(Self { tables, automaton })
    }

    /// Whether the canonical LR(1) table has no conflict.
    ///
    /// That table can be very large, so it is built only if the LALR(1) table does not decide: merging
    /// states never makes a shift/reduce conflict.
    pub fn is_lr1(&self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        self.with_lr1_clashes(0, budget, |_, _, clashes, _| Ok(clashes.is_empty()))
    }

    /// Whether the SLR(1) table has no conflict.
    pub fn is_slr1(&self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        Ok(self.clashes(&ReduceOn::Follow, 0, budget)?.is_empty())
    }

    /// The first `limit` conflicts of the LR(0) table, and at least one if there is any.
    ///
    /// A parser that cannot look ahead does not see the input end either, so accepting conflicts with
    /// any other move. The lookaheads of a conflict without a shift need not continue its example.
    pub fn lr0_conflicts(
        &self,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Conflict>, Stop> {
        let clashes = self.clashes(&ReduceOn::Anything, limit, budget)?;
        self.explain(&ReduceOn::Anything, clashes, limit, budget)
    }

    /// The first `limit` conflicts of the LALR(1) table, and at least one if there is any. A
    /// conflict of the same reductions in several states, or on several lookaheads, counts once.
    pub fn lalr1_conflicts(
        &self,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Conflict>, Stop> {
        if self.is_slr1(budget)? {
            return Ok(Vec::new());
        }
        let merged = self.merged(budget)?;
        let clashes = self.clashes(&merged, limit, budget)?;
        self.explain(&merged, clashes, limit, budget)
    }

    /// Up to `limit` conflicts of the canonical LR(1) table, and at least one if there is any. If the
    /// LALR(1) table shows some shift/reduce conflicts, they are the answer.
    pub fn lr1_conflicts(
        &self,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Conflict>, Stop> {
        self.with_lr1_clashes(limit, budget, |lr, on, clashes, budget| {
            lr.explain(on, clashes, limit, budget)
        })
    }

    /// Hands `answer` some clashes of the LR(1) table, with the smallest automaton that shows them.
    fn with_lr1_clashes<T>(
        &self,
        limit: usize,
        budget: &mut Budget<'_>,
        answer: impl FnOnce(&Self, &ReduceOn, Clashes, &mut Budget<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        const CONFLICTS_LOOKED_AT: usize = 50;
        if self.is_slr1(budget)? {
            return answer(self, &ReduceOn::Follow, Clashes::new(), budget);
        }
        let merged = self.merged(budget)?;
        let clashes = self.clashes(&merged, limit.max(CONFLICTS_LOOKED_AT), budget)?;
        if clashes.is_empty() || clashes.keys().any(|&(_, has_shift)| has_shift) {
            let with_shift = clashes.into_iter().filter(|((_, has_shift), _)| *has_shift);
            // A second reduction may belong to another of the merged states.
            let certain = with_shift
                .map(|((reductions, _), clash)| ((reductions[..1].to_vec(), true), clash));
            return answer(self, &merged, certain.collect(), budget);
        }
        let canonical = Lr::new(self.tables, Items::Lr1, budget)?;
        let clashes = canonical.clashes(&ReduceOn::Own, limit, budget)?;
        answer(&canonical, &ReduceOn::Own, clashes, budget)
    }

    /// For each of these LALR(1) `conflicts`, whether only the merging of states makes it, so that
    /// the canonical LR(1) table has it on none of its lookaheads.
    pub fn are_from_merging(
        &self,
        conflicts: &[Conflict],
        budget: &mut Budget<'_>,
    ) -> Result<Vec<bool>, Stop> {
        let only_reduces =
            |it: &Conflict| it.choices.iter().all(|it| matches!(it, Choice::Reduce(_)));
        let mut answers = Vec::from_iter(conflicts.iter().map(only_reduces));
        if !answers.contains(&true) {
            return Ok(answers);
        }
        let canonical = Lr::new(self.tables, Items::Lr1, budget)?;
        for ((reductions, _), clash) in canonical.clashes(&ReduceOn::Own, usize::MAX, budget)? {
            budget.spend(conflicts.len() * (reductions.len() + clash.bits.len()))?;
            for (answer, conflict) in answers.iter_mut().zip(conflicts) {
                let shared = reductions
                    .iter()
                    .filter(|&&id| conflict.choices.contains(&self.reduce(id)));
                let mut lookaheads = clash
                    .bits
                    .iter()
                    .map(|&bit| Lookahead::at_bit(&self.tables.grammar, bit));
                *answer &=
                    shared.count() < 2 || !lookaheads.any(|it| conflict.lookaheads.contains(&it));
            }
        }
        Ok(answers)
    }

    pub(super) fn merged(&self, budget: &mut Budget<'_>) -> Result<ReduceOn, Stop> {
        let lookaheads = Lookaheads::of(self.tables, &self.automaton, budget)?;
        Ok(ReduceOn::Merged(Box::new(lookaheads)))
    }

    /// The lookaheads on which `state` reduces by `production`.
    pub(super) fn lookaheads(
        &self,
        on: &ReduceOn,
        state: usize,
        production: ProductionId,
    ) -> FixedBitSet {
        let Tables { grammar, sets, .. } = self.tables;
        match on {
            ReduceOn::Anything => {
                let mut all = FixedBitSet::with_capacity(grammar.terminal_count() + 1);
                all.insert_range(..);
                all
            }
            ReduceOn::Follow => sets
                .follow_bits(grammar.production(production).head)
                .clone(),
            ReduceOn::Merged(lookaheads) => lookaheads.of_reduction(state, production),
            ReduceOn::Own => {
                let state = &self.automaton.states[state];
                let index = state.reductions.partition_point(|&it| it < production);
                state.reduction_lookaheads[index].clone()
            }
        }
    }

    /// Gives the first `limit` of the `clashes` their moves, and an input that leads there.
    fn explain(
        &self,
        on: &ReduceOn,
        clashes: Clashes,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Conflict>, Stop> {
        if clashes.is_empty() {
            return Ok(Vec::new());
        }
        let (tables, grammar) = (self.tables, &self.tables.grammar);
        let paths = self.automaton.shortest_paths(tables.shortest());
        let mut conflicts = Vec::new();
        for ((reductions, has_shift), Clash { state, bit, bits }) in
            clashes.into_iter().take(limit.max(1))
        {
            let prefix = match on {
                ReduceOn::Merged(lookaheads) => {
                    let routes = (&self.automaton, &paths);
                    lookaheads.prefix(tables, routes, (state, reductions[0]), bit, budget)?
                }
                _ => paths.symbols(state),
            };
            let mut choices = Vec::from_iter(reductions.iter().map(|&id| self.reduce(id)));
            if has_shift {
                choices.extend(self.shifts_on(state, Lookahead::at_bit(grammar, bit)));
            }
            let bits = [bit]
                .into_iter()
                .chain(bits.into_iter().filter(|&other| other != bit));
            conflicts.push(Conflict {
                choices,
                lookaheads: bits.map(|bit| Lookahead::at_bit(grammar, bit)).collect(),
                example: Example::of(tables, &prefix),
            });
        }
        Ok(conflicts)
    }

    /// The conflicts, by their kind. Stops once it has more than `limit` kinds.
    fn clashes(
        &self,
        on: &ReduceOn,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Clashes, Stop> {
        let mut found = BTreeMap::new();
        self.visit_clashes(on, budget, |state, bit, kind| {
            let bits = BTreeSet::new();
            let clash = found.entry(kind).or_insert(Clash { state, bit, bits });
            clash.bits.insert(bit);
            match found.len() > limit {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })?;
        Ok(found)
    }

    /// Calls `visit` with each state and lookahead bit that has more than one move.
    pub(super) fn visit_clashes(
        &self,
        on: &ReduceOn,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(usize, usize, Kind) -> ControlFlow<()>,
    ) -> Result<(), Stop> {
        let grammar = &self.tables.grammar;
        for (state, contents) in self.automaton.states.iter().enumerate() {
            let accepts_blindly =
                matches!(on, ReduceOn::Anything) && self.automaton.accepting == Some(state);
            let accept = accepts_blindly.then(|| accepting_production(grammar));
            let reductions = Vec::from_iter(contents.reductions.iter().copied().chain(accept));
            if reductions.is_empty() {
                continue;
            }
            budget
                .spend(contents.edges.len() + reductions.len() * (20 + 4 * set_steps(grammar)))?;
            budget.hold(self.automaton.bytes + reductions.len() * grammar.terminal_count() / 8)?;
            let mut shifts = shifts(self.tables, &self.automaton, state);
            if accepts_blindly {
                shifts.remove(grammar.terminal_count());
            }
            let sets = Vec::from_iter(reductions.iter().map(|&id| self.lookaheads(on, state, id)));
            let (mut once, mut twice) = (shifts.clone(), FixedBitSet::new());
            for set in &sets {
                twice.union_with(&(set & &once));
                once.union_with(set);
            }
            for bit in twice.ones() {
                budget.spend(20 + reductions.len())?;
                let clashing = reductions
                    .iter()
                    .zip(&sets)
                    .filter(|(_, set)| set.contains(bit));
                let kind = (clashing.map(|(&id, _)| id).collect(), shifts.contains(bit));
                if visit(state, bit, kind).is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn reduce(&self, id: ProductionId) -> Choice {
        let original = self.tables.original.get(id.index());
        original.map_or(Choice::Accept, |&it| Choice::Reduce(it))
    }

    fn shifts_on(&self, state: usize, lookahead: Lookahead) -> Vec<Choice> {
        let states = &self.automaton.states;
        let Some(terminal) = lookahead.terminal() else {
            return Vec::from_iter(
                (self.automaton.accepting == Some(state)).then_some(Choice::Accept),
            );
        };
        let target = states[state].after(terminal.into());
        let items = target
            .iter()
            .flat_map(|&target| states[target].kernel.iter());
        let shift = |&(id, read): &(ProductionId, u32)| Choice::Shift {
            production: self.tables.original[id.index()],
            position: read as usize - 1,
        };
        items.map(shift).collect()
    }
}
