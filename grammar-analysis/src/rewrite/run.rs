//! What the passes of one rewrite share: its limits, its trace, and the masses of its symbols.

use super::arithmetic::Ledger;
use super::balance::Balance;
use super::builder::Builder;
use super::{Arithmetic, Method, Options, Pass, Refusal, Trace, TraceStep, WeightSum};
use crate::{Budget, Closure, Grammar, Nonterminal, Production, Stop, Symbol, Weight};

/// Up to this many productions, a grammar is taken for an exercise that someone reads in full.
const EXERCISE_SIZE: usize = 100;
/// Intermediate grammars may always have this many productions, so that a low limit applies only to
/// the final result.
const WORKING_ROOM: u64 = 20_000;
const SYMBOLS_PER_PRODUCTION: u64 = 12;
const WORK_PER_PRODUCTION: u64 = 60;
/// A step of a [`Budget`] is this much cheaper than a unit of work here.
const STEPS_PER_WORK: u64 = 8;

pub(super) type Outcome<T = Grammar> = Result<T, Refusal>;

pub(super) type Passes<'a> = dyn Fn(Grammar, &mut Run<'_>) -> Outcome + 'a;

pub(super) struct Run<'a> {
    pub(super) method: Method,
    pub(super) input: &'a Grammar,
    limit: u64,
    production_room: u64,
    symbol_room: u64,
    work_left: u64,
    steps: Option<Vec<(TraceStep, Vec<WeightSum>)>>,
    ledger: Ledger,
    balance: Option<Balance>,
}

impl<'a> Run<'a> {
    pub(super) fn new(input: &'a Grammar, options: &Options) -> Self {
        let limit = options.max_productions as u64;
        // Productions and body symbols are indexed by 32 bits.
        let production_room = limit.clamp(WORKING_ROOM, u64::from(u32::MAX) / 16);
        let size = input.size() as u64;
        Self {
            method: options.method,
            input,
            limit,
            production_room: production_room.max(input.production_count() as u64),
            symbol_room: (production_room * SYMBOLS_PER_PRODUCTION).max(2 * size),
            work_left: production_room * WORK_PER_PRODUCTION + 40 * size,
            steps: None,
            ledger: Ledger::default(),
            balance: Balance::of(input),
        }
    }

    /// Runs `passes` on the input, with the checks that every rewrite has.
    pub(super) fn perform(
        &mut self,
        passes: impl FnOnce(Grammar, &mut Self) -> Outcome,
    ) -> Outcome {
        if !Closure::generating(self.input).contains(self.input.start()) {
            return Err(Refusal::EmptyLanguage);
        }
        let mut result = passes(self.input.clone(), self)?;
        if let Some(balance) = self.balance(&result) {
            result = balance.apply(&result);
        }
        let estimate = result.production_count() as u64;
        if estimate > self.limit && result != *self.input {
            let limit = self.limit;
            return Err(Refusal::TooLarge { estimate, limit });
        }
        Ok(result)
    }

    /// [`Self::perform`], with what each pass found and made.
    pub(super) fn trace(
        mut self,
        passes: impl FnOnce(Grammar, &mut Self) -> Outcome,
    ) -> Outcome<(Trace, Arithmetic)> {
        self.steps = Some(Vec::new());
        let result = self.perform(passes)?;
        let (steps, sums) = self.steps.into_iter().flatten().unzip();
        let masses = self.balance.map(Balance::masses);
        Ok((
            Trace { steps, result },
            Arithmetic {
                steps: sums,
                masses,
            },
        ))
    }

    /// Runs `passes` on one part in `parts` of the work that is left.
    pub(super) fn with_share_of_work<T>(
        &mut self,
        parts: u64,
        passes: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let kept = self.work_left - self.work_left / parts;
        self.work_left -= kept;
        let result = passes(self);
        self.work_left += kept;
        result
    }

    pub(super) fn steps_so_far(&self) -> usize {
        self.steps.as_ref().map_or(0, Vec::len)
    }

    /// Takes the later passes out of the trace, since their work is given up.
    pub(super) fn forget_steps_after(&mut self, count: usize) {
        self.steps.iter_mut().for_each(|it| it.truncate(count));
        self.ledger = Ledger::default();
    }

    /// The masses, if they are followed, with those of the symbols that are new in `grammar`.
    pub(super) fn balance(&mut self, grammar: &Grammar) -> Option<&mut Balance> {
        let mut balance = self.balance.take()?;
        // Without the masses the weights are still right, though their sums may not be 1.
        self.solve(|budget| balance.add_new_symbols(grammar, budget))
            .ok()?;
        Some(self.balance.insert(balance))
    }

    /// Runs a computation that takes a budget, within the limit on work.
    pub(super) fn solve<T>(
        &mut self,
        work: impl FnOnce(&mut Budget<'_>) -> Result<T, Stop>,
    ) -> Outcome<T> {
        let mut budget = Budget::steps(self.work_left.saturating_mul(STEPS_PER_WORK));
        let result = work(&mut budget);
        self.work_left = budget.left() / STEPS_PER_WORK;
        result.map_err(|_| Refusal::TooCostly)
    }

    /// The product of `factors`, which the trace shows as one term of the weight of `head -> body`.
    #[inline]
    pub(super) fn term(
        &mut self,
        head: Nonterminal,
        body: &[Symbol],
        factors: impl IntoIterator<Item = Weight, IntoIter: Clone>,
    ) -> Weight {
        if !self.input.is_weighted() {
            return Weight::ONE;
        }
        let factors = factors.into_iter();
        if self.steps.is_some() {
            self.ledger.note(head, body, factors.clone());
        }
        factors.product()
    }

    /// Whether the input is small enough that a familiar result matters more than a fast one.
    pub(super) fn is_exercise(&self) -> bool {
        self.input.production_count() <= EXERCISE_SIZE
    }

    /// Notes that `pass` gave `grammar`. Costs nothing unless the run is traced or has weights.
    pub(super) fn record(&mut self, grammar: &Grammar, pass: impl FnOnce() -> Pass) {
        self.balance(grammar);
        self.add_step(grammar, pass);
    }

    fn add_step(&mut self, grammar: &Grammar, pass: impl FnOnce() -> Pass) {
        if let Some(steps) = &mut self.steps {
            let sums = self.ledger.close(grammar);
            let (pass, grammar) = (pass(), grammar.clone());
            steps.push((TraceStep { pass, grammar }, sums));
        }
    }

    pub(super) fn record_if_changed(&mut self, grammar: &Grammar, pass: impl FnOnce() -> Pass) {
        self.balance(grammar);
        if let Some(steps) = &self.steps
            && steps.last().map_or(self.input, |(step, _)| &step.grammar) != grammar
        {
            self.add_step(grammar, pass);
        }
        self.ledger = Ledger::default();
    }

    /// Records a grammar that is only built for the trace, at no cost to the limits.
    pub(super) fn record_made(
        &mut self,
        make: impl FnOnce(&mut Self) -> Outcome<(Pass, Grammar)>,
    ) -> Outcome<()> {
        if self.steps.is_some() {
            let work_left = self.work_left;
            let (pass, grammar) = make(self)?;
            self.work_left = work_left;
            self.add_step(&grammar, || pass);
        }
        Ok(())
    }

    /// Runs `usual`. On an exercise it also tries the `alternatives`, whose results are more
    /// familiar but can be exponential. The result with the fewest productions wins, the later one
    /// in a tie, and only its trace is kept.
    pub(super) fn smallest(
        &mut self,
        grammar: Grammar,
        usual: &Passes<'_>,
        alternatives: &[&Passes<'_>],
    ) -> Outcome {
        if !self.is_exercise() {
            return usual(grammar, self);
        }
        let (earlier, balance) = (self.steps.clone(), self.balance.clone());
        let mut best = usual(grammar.clone(), self);
        for passes in alternatives {
            let to_beat = best.as_ref().map_or(usize::MAX, Grammar::production_count);
            let room = (to_beat as u64).saturating_mul(4).clamp(1000, WORKING_ROOM);
            let mut attempt = Self {
                production_room: room,
                symbol_room: room * SYMBOLS_PER_PRODUCTION,
                work_left: room * WORK_PER_PRODUCTION * 4,
                steps: earlier.clone(),
                ledger: Ledger::default(),
                balance: balance.clone(),
                ..*self
            };
            if let Ok(result) = passes(grammar.clone(), &mut attempt)
                && result.production_count() <= to_beat
            {
                (best, self.steps, self.balance) = (Ok(result), attempt.steps, attempt.balance);
            }
        }
        best
    }

    /// Fails if a grammar of this many productions and body symbols is over the limits.
    #[inline]
    pub(super) fn check_size(&self, productions: u64, symbols: u64) -> Outcome<()> {
        if productions > self.production_room {
            let (estimate, limit) = (productions, self.limit);
            return Err(Refusal::TooLarge { estimate, limit });
        }
        if symbols > self.symbol_room {
            let (estimate, limit) = (symbols, self.symbol_room);
            return Err(Refusal::TooLong { estimate, limit });
        }
        Ok(())
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Outcome<()> {
        let left = self.work_left.checked_sub(work as u64);
        self.work_left = left.ok_or(Refusal::TooCostly)?;
        Ok(())
    }

    /// Adds a production, within the limits.
    #[inline]
    pub(super) fn add(
        &mut self,
        out: &mut Builder,
        head: Nonterminal,
        body: &[Symbol],
        weight: Weight,
    ) -> Outcome<()> {
        self.spend(4 + body.len() / 2)?;
        out.add(head, body, weight);
        self.check_size(
            out.rules.production_count() as u64,
            out.rules.body_symbol_count() as u64,
        )
    }

    /// Adds a production of `grammar` as it is.
    #[inline]
    pub(super) fn copy(
        &mut self,
        out: &mut Builder,
        grammar: &Grammar,
        production: Production<'_>,
    ) -> Outcome<()> {
        self.add(
            out,
            production.head,
            production.body,
            grammar.weight(production.id),
        )
    }
}
