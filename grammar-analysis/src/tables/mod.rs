//! The LL(1), LR(0), SLR(1), LALR(1) and LR(1) tables: their conflicts, their entries and their runs.
//!
//! As in a parser generator, useless productions are left aside: no input reaches them.

mod automaton;
mod conflict;
mod ll1;
mod lookaheads;
mod lr;
mod lr_table;
mod moves;

pub use conflict::{Choice, Conflict, Example, Lookahead};
pub(crate) use ll1::Clash;
pub use ll1::predictions;
pub use lr::Lr;
pub use lr_table::{LrAction, LrCell, LrItem, LrKind, LrState, LrTable};
pub use moves::Move;

use std::cell::OnceCell;

use crate::witness::first_follow::leading;
use crate::witness::{FirstFollow, Shortest};
use crate::{Budget, Facts, Grammar, ProductionId, Stop, Symbol, Terminal};

/// A grammar's useful productions with their FIRST and FOLLOW sets, from which the LL and LR tables
/// are made. Answers use the production ids of the whole grammar.
pub struct Tables {
    /// The useful productions, and the id that each has in the caller's grammar.
    grammar: Grammar,
    original: Vec<ProductionId>,
    facts: Facts,
    sets: FirstFollow,
    shortest: OnceCell<Shortest>,
}

impl Tables {
    /// Sets the useless productions of `whole` aside, and computes FIRST and FOLLOW of the rest.
    pub fn new(whole: &Grammar, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.spend(whole.size() * (12 + set_steps(whole)))?;
        let facts = Facts::of(whole);
        let (mut useful, mut original) = (whole.empty_builder(), Vec::new());
        for production in whole.productions().filter(|&p| facts.is_useful(p)) {
            useful.add(production.head, production.body);
            original.push(production.id);
        }
        let grammar = useful.finish(whole.start());
        let facts = Facts::of(&grammar);
        Ok(Self {
            sets: FirstFollow::of(&grammar, &facts).ok_or(Stop::OutOfMemory)?,
            shortest: OnceCell::new(),
            grammar,
            original,
            facts,
        })
    }

    /// Whether the LL(1) table has no conflict.
    pub fn is_ll1(&self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        Ok(ll1::clashes(self, 1, budget)?.is_empty())
    }

    /// The first `limit` conflicts: one for each set of alternatives that a lookahead cannot tell apart.
    pub fn ll1_conflicts(
        &self,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Conflict>, Stop> {
        let clashes = ll1::clashes(self, limit, budget)?.into_iter();
        clashes
            .map(|clash| ll1::explain(self, clash, budget))
            .collect()
    }

    /// Builds the LR(0) automaton, which can be exponentially larger than the grammar.
    pub fn lr(&self, budget: &mut Budget<'_>) -> Result<Lr<'_>, Stop> {
        Lr::new(self, automaton::Items::Lr0, budget)
    }

    /// An LR table written out, or `None` as soon as it is known to have more than `most_states`.
    pub fn lr_table(
        &self,
        kind: LrKind,
        most_states: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<LrTable>, Stop> {
        lr_table::build(self, kind, most_states, budget)
    }

    /// All LL(1) conflicts, without their examples.
    pub(crate) fn ll1_clashes(&self, budget: &mut Budget<'_>) -> Result<Vec<Clash>, Stop> {
        let mut clashes = ll1::clashes(self, usize::MAX, budget)?;
        for id in clashes.iter_mut().flat_map(|it| &mut it.alternatives) {
            *id = self.original[id.index()];
        }
        Ok(clashes)
    }

    /// Whether `terminal` is in FIRST of the `symbols`.
    pub(crate) fn can_begin(&self, symbols: &[Symbol], terminal: Terminal) -> bool {
        (leading(symbols, &self.facts.nullable).iter()).any(|&symbol| match symbol {
            Symbol::Terminal(it) => it == terminal,
            Symbol::Nonterminal(it) => self.sets.first_bits(it).contains(terminal.index()),
        })
    }

    fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::words(&self.grammar))
    }
}

/// What one operation on a set of lookaheads costs.
fn set_steps(grammar: &Grammar) -> usize {
    1 + grammar.terminal_count() / 512
}
