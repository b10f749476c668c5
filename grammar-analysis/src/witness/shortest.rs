//! Shortest words, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::magnitude::Cost;
use super::{Derivation, Magnitude};
use crate::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};

/// For each nonterminal, a shortest word, and among those the one derived in fewest steps.
#[derive(Clone, Debug)]
pub struct Shortest {
    best: Vec<Option<(Cost, ProductionId)>>,
    /// The nonterminals that have a word, each after those that its derivation uses.
    order: Vec<Nonterminal>,
}

impl Shortest {
    /// Finds a shortest word of every generating nonterminal.
    pub fn words(grammar: &Grammar) -> Self {
        Self::search(grammar, |production| production.nonterminals().count())
    }

    /// Like [`Self::words`], by only the productions that are `allowed`.
    #[doc(hidden)]
    pub fn words_by(grammar: &Grammar, allowed: impl Fn(Production<'_>) -> bool) -> Self {
        // The others have an obstacle that is never settled.
        Self::search(grammar, |it| {
            it.nonterminals().count() + usize::from(!allowed(it))
        })
    }

    /// Finds a shortest derivation of ε from every nullable nonterminal. It is cheaper than
    /// [`Self::words`], agrees with it on those, and has no word for the others.
    pub fn epsilon_derivations(grammar: &Grammar) -> Self {
        // Terminals are counted but never settled, so a body with one is never a candidate.
        Self::search(grammar, |production| production.body.len())
    }

    /// Of the head's best productions, takes the first that the grammar lists. In a revised grammar
    /// that need not be the one with the least id.
    #[doc(hidden)]
    pub fn prefer_first(&mut self, grammar: &Grammar, head: Nonterminal) {
        let Some(&Some((cost, _))) = self.best.get(head.index()) else {
            return;
        };
        let is_known = |it: Nonterminal| it.index() < self.best.len();
        let first = (grammar.alternatives(head))
            .find(|&it| it.nonterminals().all(is_known) && self.cost_by(it) == Some(cost));
        if let Some(first) = first {
            self.best[head.index()] = Some((cost, first.id));
        }
    }

    /// No number of steps is rounded. Otherwise the order of the symbols can decide a tie.
    #[doc(hidden)]
    pub fn is_exact(&self) -> bool {
        let mut costs = self.order.iter().filter_map(|&it| self.cost(it.into()));
        costs.all(|it| it.steps.exact().is_some())
    }

    /// The length of the symbol's shortest word, which is 1 for a terminal. `None` if the table has
    /// no word for it.
    pub fn length(&self, symbol: impl Into<Symbol>) -> Option<Magnitude> {
        Some(self.cost(symbol.into())?.length)
    }

    /// The production that the derivation of the nonterminal's shortest word starts with.
    pub fn production(&self, nonterminal: Nonterminal) -> Option<ProductionId> {
        Some(self.best[nonterminal.index()]?.1)
    }

    /// The word, unless there is none or it is longer than `max_length`.
    pub fn word(
        &self,
        grammar: &Grammar,
        nonterminal: Nonterminal,
        max_length: usize,
    ) -> Option<Vec<Terminal>> {
        self.derivation(grammar, nonterminal)?.word(max_length)
    }

    /// For each nonterminal, by index, the first `length` terminals of its word.
    /// Asking [`Self::word`] for each would take quadratic time on a deep grammar.
    pub fn openings(&self, grammar: &Grammar, length: usize) -> Vec<Option<Vec<Terminal>>> {
        let mut openings: Vec<Option<Vec<Terminal>>> = vec![None; self.best.len()];
        for &head in &self.order {
            let opening = self.production(head).map(|id| {
                let pieces = grammar
                    .production(id)
                    .body
                    .iter()
                    .flat_map(|symbol| match symbol {
                        Symbol::Terminal(terminal) => std::slice::from_ref(terminal),
                        Symbol::Nonterminal(used) => {
                            openings[used.index()].as_deref().unwrap_or_default()
                        }
                    });
                pieces.copied().take(length).collect()
            });
            openings[head.index()] = opening;
        }
        openings
    }

    /// The derivation of the nonterminal's shortest word. `None` if the table has no word for it.
    pub fn derivation<'a>(
        &'a self,
        grammar: &'a Grammar,
        nonterminal: Nonterminal,
    ) -> Option<Derivation<'a>> {
        self.production(nonterminal)?;
        Some(Derivation::completing(grammar, self, nonterminal))
    }

    /// A shortest word among those whose derivation starts with `production`.
    pub fn derivation_by<'a>(
        &'a self,
        grammar: &'a Grammar,
        production: ProductionId,
    ) -> Option<Derivation<'a>> {
        self.cost_by(grammar.production(production))?;
        Some(Derivation::applying(grammar, self, production))
    }

    #[inline]
    pub(super) fn cost(&self, symbol: Symbol) -> Option<Cost> {
        match symbol {
            Symbol::Terminal(_) => Some(Cost::LETTER),
            Symbol::Nonterminal(nonterminal) => Some(self.best[nonterminal.index()]?.0),
        }
    }

    #[inline]
    pub(super) fn cost_by(&self, production: Production<'_>) -> Option<Cost> {
        let mut body = production.body.iter();
        body.try_fold(Cost::STEP, |sum, &symbol| Some(sum + self.cost(symbol)?))
    }

    /// The fewest steps from `symbol` to ε.
    #[inline]
    pub(super) fn steps_to_epsilon(&self, symbol: Symbol) -> Option<Magnitude> {
        let cost = self.cost(symbol)?;
        (cost.length == Magnitude::ZERO).then_some(cost.steps)
    }

    /// For each position, the cost of one step and of completing all the other positions.
    /// Symbols without a word count for nothing.
    pub(super) fn costs_around(&self, body: &[Symbol], costs: &mut Vec<Cost>) {
        // Prefix and suffix sums, because a rounded `Magnitude` does not allow subtraction.
        costs.clear();
        let mut sum = Cost::STEP;
        for &symbol in body {
            costs.push(sum);
            sum = sum + self.cost(symbol).unwrap_or_default();
        }
        sum = Cost::default();
        for (cost, &symbol) in costs.iter_mut().zip(body).rev() {
            *cost = *cost + sum;
            sum = sum + self.cost(symbol).unwrap_or_default();
        }
    }

    /// A production becomes a candidate once all of its `obstacles` are settled.
    fn search(grammar: &Grammar, obstacles: impl Fn(Production<'_>) -> usize) -> Self {
        let mut found = Self {
            best: vec![None; grammar.nonterminal_count()],
            order: Vec::new(),
        };
        let mut queue = BinaryHeap::new();
        let mut waiting = Vec::with_capacity(grammar.production_count());
        for production in grammar.productions() {
            let count = obstacles(production);
            waiting.push(count as u32);
            if count == 0 {
                queue.extend(found.offer(production));
            }
        }
        let mut settled = vec![false; grammar.nonterminal_count()];
        while let Some(Reverse((_, head))) = queue.pop() {
            if std::mem::replace(&mut settled[head.index()], true) {
                continue;
            }
            found.order.push(head);
            for &id in grammar.uses(head) {
                waiting[id.index()] -= 1;
                let production = grammar.production(id);
                if waiting[id.index()] == 0 && !settled[production.head.index()] {
                    queue.extend(found.offer(production));
                }
            }
        }
        found
    }

    /// Records the production if it is its head's best so far; ties go to the one written first.
    fn offer(&mut self, production: Production<'_>) -> Option<Reverse<(Cost, Nonterminal)>> {
        let candidate = (self.cost_by(production)?, production.id);
        let best = &mut self.best[production.head.index()];
        best.is_none_or(|best| candidate < best).then(|| {
            *best = Some(candidate);
            Reverse((candidate.0, production.head))
        })
    }
}
