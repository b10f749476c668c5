//! What the passes of one rewrite share: its limits and its trace.

use super::{Method, Options, Pass, Refusal, TraceStep};
use crate::{Closure, Grammar, GrammarBuilder, Nonterminal, Symbol};

/// Up to this many productions, a grammar is taken for an exercise that someone reads in full.
const EXERCISE_SIZE: usize = 100;
/// Intermediate grammars may always have this many productions, so that a low limit applies only to
/// the final result.
const WORKING_ROOM: u64 = 20_000;
const SYMBOLS_PER_PRODUCTION: u64 = 12;
const WORK_PER_PRODUCTION: u64 = 60;

pub(super) type Outcome<T = Grammar> = Result<T, Refusal>;

pub(super) type Passes<'a> = dyn Fn(Grammar, &mut Run<'_>) -> Outcome + 'a;

pub(super) struct Run<'a> {
    pub(super) method: Method,
    pub(super) input: &'a Grammar,
    limit: u64,
    production_room: u64,
    symbol_room: u64,
    work_left: u64,
    steps: Option<Vec<TraceStep>>,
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
        }
    }

    pub(super) fn traced(self) -> Self {
        let steps = Some(Vec::new());
        Self { steps, ..self }
    }

    /// Runs `passes` on the input, with the checks that every rewrite has.
    pub(super) fn perform(
        &mut self,
        passes: impl FnOnce(Grammar, &mut Self) -> Outcome,
    ) -> Outcome {
        if !Closure::generating(self.input).contains(self.input.start()) {
            return Err(Refusal::EmptyLanguage);
        }
        let result = passes(self.input.clone(), self)?;
        let estimate = result.production_count() as u64;
        if estimate > self.limit && result != *self.input {
            let limit = self.limit;
            return Err(Refusal::TooLarge { estimate, limit });
        }
        Ok(result)
    }

    pub(super) fn into_steps(self) -> Vec<TraceStep> {
        self.steps.unwrap_or_default()
    }

    /// Whether the input is small enough that a familiar result matters more than a fast one.
    pub(super) fn is_exercise(&self) -> bool {
        self.input.production_count() <= EXERCISE_SIZE
    }

    /// Notes that `pass` gave `grammar`. Costs nothing unless the run is traced.
    pub(super) fn record(&mut self, grammar: &Grammar, pass: impl FnOnce() -> Pass) {
        if let Some(steps) = &mut self.steps {
            let (pass, grammar) = (pass(), grammar.clone());
            steps.push(TraceStep { pass, grammar });
        }
    }

    pub(super) fn record_if_changed(&mut self, grammar: &Grammar, pass: impl FnOnce() -> Pass) {
        if let Some(steps) = &self.steps
            && steps.last().map_or(self.input, |step| &step.grammar) != grammar
        {
            self.record(grammar, pass);
        }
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
            self.record(&grammar, || pass);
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
        let earlier = self.steps.clone();
        let mut best = usual(grammar.clone(), self);
        for passes in alternatives {
            let to_beat = best.as_ref().map_or(usize::MAX, Grammar::production_count);
            let room = (to_beat as u64).saturating_mul(4).clamp(1000, WORKING_ROOM);
            let mut attempt = Self {
                production_room: room,
                symbol_room: room * SYMBOLS_PER_PRODUCTION,
                work_left: room * WORK_PER_PRODUCTION * 4,
                steps: earlier.clone(),
                ..*self
            };
            if let Ok(result) = passes(grammar.clone(), &mut attempt)
                && result.production_count() <= to_beat
            {
                (best, self.steps) = (Ok(result), attempt.steps);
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
        out: &mut GrammarBuilder,
        head: Nonterminal,
        body: &[Symbol],
    ) -> Outcome<()> {
        self.spend(4 + body.len() / 2)?;
        out.add(head, body);
        self.check_size(
            out.production_count() as u64,
            out.body_symbol_count() as u64,
        )
    }
}
