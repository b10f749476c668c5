//! A grammar and its facts, changed in place at a cost that follows the change.
//!
//! [`Facts::of`] is the plain version. It is the fallback here when a change reaches far, and the
//! oracle of the tests.
//!
//! A revised grammar differs from one that is built afresh in three ways:
//!
//! - Numbers follow its history. [`Grammar::alternatives`] and [`Grammar::uses`] are in the order
//!   that the caller gives, whatever the ids.
//! - A removed production keeps its id, as an ε-production of a nonterminal that nothing uses.
//! - In its [`Facts`], the members are right, and each reason is a reason. The rounds are only
//!   ranks, and the members are in no order.

mod closure;
mod cycles;

use hashbrown::HashTable;
use rustc_hash::FxHashSet;

pub use crate::groups::Groups;
use crate::{Facts, Grammar, GrammarBuilder, Nonterminal, Production, ProductionId};
use closure::{Direction, Repair, Slots, TooFar};

/// A repair may visit this many productions, and one in so many of the grammar's. Past that the
/// plain worklists are faster.
const FREE_VISITS: usize = 1024;
const SHARE_OF_VISITS: usize = 16;

/// Makes the changes to one grammar and its facts, which the caller keeps.
pub struct Reviser {
    known: HashTable<ProductionId>,
    /// The head of the removed productions.
    void: Nonterminal,
    removed: usize,
    /// Those whose entry in `Occurrences::by_head` is out of date.
    stale_heads: FxHashSet<Nonterminal>,
    /// For the generating, nullable, reachable and useful set.
    slots: [Slots; 4],
    has_cycle: bool,
}

/// What a change did to the facts.
pub struct Outcome {
    /// The nonterminals that joined or left a set. None if all was computed again.
    pub flipped: Option<Vec<Nonterminal>>,
    /// The productions that can derive ε are no longer the same.
    pub changes_epsilon: bool,
    /// How many productions were looked at.
    pub visits: usize,
}

impl Reviser {
    /// Finishes the grammar. No production may have or hold `void`.
    pub fn new(
        mut builder: GrammarBuilder,
        start: Nonterminal,
        void: Nonterminal,
    ) -> (Self, Grammar, Facts) {
        let known = std::mem::take(&mut builder.known);
        let grammar = builder.finish(start);
        let mut reviser = Self {
            known,
            void,
            removed: 0,
            stale_heads: FxHashSet::default(),
            slots: Default::default(),
            has_cycle: false,
        };
        let facts = reviser.recompute(&grammar);
        (reviser, grammar, facts)
    }

    /// How many of the grammar's ids belong to removed productions.
    pub fn removed(&self) -> usize {
        self.removed
    }

    /// Some nonterminal derives itself.
    pub fn has_cycle(&self) -> bool {
        self.has_cycle
    }

    /// Lends the grammar out as a builder, which gives ids to new symbols and productions and finds
    /// those of known ones. A new production counts only once it is [listed](Self::list).
    pub fn extend<T>(
        &mut self,
        grammar: &mut Grammar,
        work: impl FnOnce(&mut GrammarBuilder) -> T,
    ) -> T {
        let mut builder = GrammarBuilder::default();
        let mut swap = |builder: &mut GrammarBuilder| {
            std::mem::swap(&mut builder.known, &mut self.known);
            grammar.swap_contents(builder);
        };
        swap(&mut builder);
        let result = work(&mut builder);
        swap(&mut builder);
        result
    }

    /// Enters a production among its head's alternatives and its symbols' uses, sorted by `order`.
    pub fn list<K: Ord>(
        &mut self,
        grammar: &mut Grammar,
        id: ProductionId,
        order: impl Fn(ProductionId) -> K,
    ) {
        self.edit_places(grammar, id, order, |list, at, count| {
            list.splice(at..at, std::iter::repeat_n(id, count));
        });
    }

    /// Takes it out of them, to remove it or to list it in another place.
    pub fn unlist<K: Ord>(
        &mut self,
        grammar: &mut Grammar,
        id: ProductionId,
        order: impl Fn(ProductionId) -> K,
    ) {
        self.edit_places(grammar, id, order, |list, at, count| {
            debug_assert_eq!(list[at], id);
            list.drain(at..at + count);
        });
    }

    /// Calls `edit` on each list in which the production belongs, with where and how many times it does.
    fn edit_places<K: Ord>(
        &mut self,
        grammar: &mut Grammar,
        id: ProductionId,
        order: impl Fn(ProductionId) -> K,
        edit: impl Fn(&mut Vec<ProductionId>, usize, usize),
    ) {
        let key = order(id);
        self.stale_heads.insert(grammar.production(id).head);
        grammar.edit_lists_of(id, |list, count| {
            let at = list.partition_point(|&it| order(it) < key);
            edit(list, at, count);
        });
    }

    /// Ends a change: `added` are newly listed, and `removed` are no longer.
    pub fn settle(
        &mut self,
        grammar: &mut Grammar,
        facts: &mut Facts,
        start: Nonterminal,
        added: &[ProductionId],
        removed: &[ProductionId],
    ) -> Outcome {
        let most = FREE_VISITS + grammar.production_count() / SHARE_OF_VISITS;
        let mut budget = most;
        let repaired = match std::mem::replace(&mut grammar.start, start) == start {
            true => self.repair(grammar, facts, added, removed, &mut budget),
            false => Err(TooFar),
        };
        for &id in removed {
            grammar.erase(id, self.void, &mut self.known);
        }
        self.removed += removed.len();
        let mut visits = most - budget;
        let Ok((flipped, changes_epsilon, has_cycle)) = repaired else {
            self.refresh_occurrences(grammar);
            *facts = self.recompute(grammar);
            return Outcome {
                flipped: None,
                changes_epsilon: true,
                visits: visits + grammar.production_count(),
            };
        };
        self.has_cycle = has_cycle.unwrap_or_else(|| {
            self.refresh_occurrences(grammar);
            visits += grammar.production_count();
            cycles::has_any(grammar, &facts.nullable)
        });
        Outcome {
            flipped: Some(flipped),
            changes_epsilon,
            visits,
        }
    }

    /// Gives the nonterminals that flipped, whether the derivations of ε may differ, and whether
    /// there is a cycle, if a look near the change tells.
    fn repair(
        &mut self,
        grammar: &Grammar,
        facts: &mut Facts,
        added: &[ProductionId],
        removed: &[ProductionId],
        budget: &mut usize,
    ) -> Result<(Vec<Nonterminal>, bool, Option<bool>), TooFar> {
        let [generating, nullable, reachable, useful] = &mut self.slots;
        let lacks_terminals = |it: Production<'_>| it.nonterminals().count() == it.body.len();

        let mut flipped = Repair::new(grammar, &mut facts.generating, generating, budget).run(
            Direction::Up,
            |_| true,
            added,
            removed,
        )?;
        if flipped.contains(&grammar.start()) {
            return Err(TooFar);
        }
        // A production helps to make its symbols useful only while all of them generate.
        let (mut opened, mut closed) = (added.to_vec(), removed.to_vec());
        for &symbol in &flipped {
            let uses = grammar.uses(symbol);
            *budget = budget.checked_sub(uses.len()).ok_or(TooFar)?;
            match facts.generating.contains(symbol) {
                true => opened.extend(uses),
                false => closed.extend(uses),
            }
        }
        let generates = |it: Production<'_>| facts.generating.covers(it);
        flipped.extend(Repair::new(grammar, &mut facts.useful, useful, budget).run(
            Direction::Down,
            generates,
            &opened,
            &closed,
        )?);
        flipped.extend(
            Repair::new(grammar, &mut facts.reachable, reachable, budget).run(
                Direction::Down,
                |_| true,
                added,
                removed,
            )?,
        );
        let by_epsilon = Repair::new(grammar, &mut facts.nullable, nullable, budget).run(
            Direction::Up,
            lacks_terminals,
            added,
            removed,
        )?;

        let mut changed = added
            .iter()
            .chain(removed)
            .map(|&it| grammar.production(it));
        let changes_epsilon = !by_epsilon.is_empty()
            || changed.any(|it| lacks_terminals(it) && facts.nullable.covers(it));
        let has_cycle = if self.has_cycle {
            (removed.is_empty() && by_epsilon.is_empty()).then_some(true)
        } else {
            let freed = by_epsilon.iter().flat_map(|&it| grammar.uses(it));
            let suspects = added.iter().chain(freed).copied();
            cycles::passes_through(grammar, &facts.nullable, suspects, budget)
        };
        flipped.extend(by_epsilon);
        Ok((flipped, changes_epsilon, has_cycle))
    }

    fn recompute(&mut self, grammar: &Grammar) -> Facts {
        let mut facts = Facts::of(grammar);
        self.has_cycle = cycles::has_any(grammar, &facts.nullable);
        let sets = [
            &mut facts.generating,
            &mut facts.nullable,
            &mut facts.reachable,
            &mut facts.useful,
        ];
        self.slots = sets.map(Slots::prepare);
        facts
    }

    /// Only the plain versions read these lists, so they are not kept up to date in between.
    fn refresh_occurrences(&mut self, grammar: &mut Grammar) {
        for head in self.stale_heads.drain() {
            grammar.refresh_occurrences(head);
        }
    }
}
