//! What the passes of one rewrite share: its limits and its trace.

use super::{Method, Options, Pass, Refusal, Step};
use crate::{Closure, Grammar, GrammarBuilder, Nonterminal, Symbol};

/// Up to this many productions, a grammar is taken for an exercise that someone reads in full.
const EXERCISE_SIZE: usize = 100;
/// A low limit is about the result: the passes on the way may always make this many productions.
const WORKING_ROOM: u64 = 20_000;
const SYMBOLS_PER_PRODUCTION: u64 = 12;
const WORK_PER_PRODUCTION: u64 = 60;

pub(super) type Outcome<T = Grammar> = Result<T, Refusal>;

pub(super) struct Run<'a> {
    pub(super) method: Method,
    input: &'a Grammar,
    limit: u64,
    production_room: u64,
    symbol_room: u64,
    work_left: u64,
    steps: Option<Vec<Step>>,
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

    pub(super) fn into_steps(self) -> Vec<Step> {
        self.steps.unwrap_or_default()
    }

    pub(super) fn is_exercise(&self) -> bool {
        self.input.production_count() <= EXERCISE_SIZE
    }

    /// Notes that `pass` gave `grammar`. Costs nothing unless the run is traced.
    pub(super) fn record(&mut self, grammar: &Grammar, pass: impl FnOnce() -> Pass) {
        if let Some(steps) = &mut self.steps {
            let (pass, grammar) = (pass(), grammar.clone());
            steps.push(Step { pass, grammar });
        }
    }

    /// Refuses a grammar of this many productions and body symbols, before it is built.
    #[inline]
    pub(super) fn admit(&self, productions: u64, symbols: u64) -> Outcome<()> {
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
        self.admit(
            out.production_count() as u64,
            out.body_symbol_count() as u64,
        )
    }
}
