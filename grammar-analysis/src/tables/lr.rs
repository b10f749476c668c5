//! Conflicts of the SLR(1), LALR(1) and LR(1) tables.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::automaton::{Automaton, Items};
use super::lookaheads::{Lookaheads, shifts};
use super::{Choice, Conflict, Example, Lookahead, Tables, set_steps};
use crate::{Budget, ProductionId, Stop};

/// A grammar's LR(0) automaton, which decides SLR(1) and LALR(1). [`Tables::lr`] builds it.
pub struct Lr<'a> {
    tables: &'a Tables,
    automaton: Automaton,
}

/// The reductions in a conflict, and whether a shift takes part too.
type Kind = (Vec<ProductionId>, bool);

/// Where conflicts of one [`Kind`] arise: the first state and lookahead bit, and the lookahead bits
/// in all states.
struct Clash {
    state: usize,
    bit: usize,
    bits: BTreeSet<usize>,
}

impl<'a> Lr<'a> {
    pub(super) fn new(tables: &'a Tables, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let automaton = Automaton::of(tables, Items::Lr0, budget)?;
        Ok(Self { tables, automaton })
    }

    /// Whether the canonical LR(1) table has no conflict.
    ///
    /// That table can be very large, so it is built only if the LALR(1) table does not decide: merging
    /// states never makes a shift/reduce conflict.
    pub fn is_lr1(&self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        const CONFLICTS_LOOKED_AT: usize = 50;
        if self.is_slr1(budget)? {
            return Ok(true);
        }
        let lookaheads = Lookaheads::of(self.tables, &self.automaton, budget)?;
        let merged = |state, id| lookaheads.of_reduction(state, id);
        let clashes = self.clashes(merged, CONFLICTS_LOOKED_AT, budget)?;
        if clashes.is_empty() || clashes.keys().any(|&(_, has_shift)| has_shift) {
            return Ok(clashes.is_empty());
        }
        let canonical = Lr {
            tables: self.tables,
            automaton: Automaton::of(self.tables, Items::Lr1, budget)?,
        };
        let exact = |state: usize, id| {
            let state = &canonical.automaton.states[state];
            state.reduction_lookaheads[state.reductions.partition_point(|&it| it < id)].clone()
        };
        Ok(canonical.clashes(exact, 0, budget)?.is_empty())
    }

    /// Whether the SLR(1) table has no conflict.
    pub fn is_slr1(&self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let Tables { grammar, sets, .. } = self.tables;
        let follow = |_, id| sets.follow_bits(grammar.production(id).head).clone();
        Ok(self.clashes(follow, 0, budget)?.is_empty())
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
        let (tables, grammar) = (self.tables, &self.tables.grammar);
        let lookaheads = Lookaheads::of(tables, &self.automaton, budget)?;
        let clashes = self.clashes(
            |state, id| lookaheads.of_reduction(state, id),
            limit,
            budget,
        )?;
        let paths = self.automaton.shortest_paths(tables.shortest());
        let mut conflicts = Vec::new();
        for ((reductions, _), Clash { state, bit, bits }) in clashes.into_iter().take(limit.max(1))
        {
            let routes = (&self.automaton, &paths);
            let prefix = lookaheads.prefix(tables, routes, (state, reductions[0]), bit, budget)?;
            let reductions = reductions
                .iter()
                .map(|id| Choice::Reduce(tables.original[id.index()]));
            let bits = [bit]
                .into_iter()
                .chain(bits.into_iter().filter(|&other| other != bit));
            conflicts.push(Conflict {
                choices: reductions
                    .chain(self.shifts_on(state, Lookahead::at_bit(grammar, bit)))
                    .collect(),
                lookaheads: bits.map(|bit| Lookahead::at_bit(grammar, bit)).collect(),
                example: Example::of(tables, &prefix),
            });
        }
        Ok(conflicts)
    }

    /// The conflicts under the given `lookaheads`. Stops once it has more than `limit` kinds.
    fn clashes(
        &self,
        lookaheads: impl Fn(usize, ProductionId) -> FixedBitSet,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<BTreeMap<Kind, Clash>, Stop> {
        let grammar = &self.tables.grammar;
        let mut found = BTreeMap::new();
        for (state, contents) in self.automaton.states.iter().enumerate() {
            let reductions = &contents.reductions;
            if reductions.is_empty() {
                continue;
            }
            budget
                .spend(contents.edges.len() + reductions.len() * (20 + 4 * set_steps(grammar)))?;
            budget.hold(self.automaton.bytes + reductions.len() * grammar.terminal_count() / 8)?;
            let shifts = shifts(self.tables, &self.automaton, state);
            let sets: Vec<_> = reductions.iter().map(|&id| lookaheads(state, id)).collect();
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
                let bits = BTreeSet::new();
                found
                    .entry(kind)
                    .or_insert(Clash { state, bit, bits })
                    .bits
                    .insert(bit);
                if found.len() > limit {
                    return Ok(found);
                }
            }
        }
        Ok(found)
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
