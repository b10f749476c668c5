//! Limits on work whose cost the grammar's size does not bound.
//!
//! Work is counted in steps, not in time, so the same input always gets the
//! same answer. A step is a few nanoseconds of a simple loop.

use std::fmt;
use std::ops::ControlFlow;

/// Why a computation ended before it had its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The budget had too few steps left.
    OutOfSteps,
    /// The computation's tables would have outgrown the fixed memory limit.
    OutOfMemory,
    /// The budget's watcher asked to stop.
    Cancelled,
}

/// How far a computation has come, as a budget's watcher is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    /// The steps spent so far.
    pub steps: u64,
    /// The length of the words that a search is looking at.
    pub length: Option<usize>,
}

/// The steps that computations may still spend, and a way to cancel them.
pub struct Budget<'a> {
    progress: Progress,
    limit: u64,
    memory_limit: usize,
    next_report: u64,
    watcher: &'a dyn Fn(Progress) -> ControlFlow<()>,
}

/// What one computation's tables may hold. Growing vectors can reserve as much again.
const MEMORY_LIMIT: usize = 400 << 20;
const STEPS_BETWEEN_REPORTS: u64 = 1 << 16;

impl<'a> Budget<'a> {
    /// A budget of `limit` steps.
    pub fn steps(limit: u64) -> Self {
        Self {
            progress: Progress {
                steps: 0,
                length: None,
            },
            limit,
            memory_limit: MEMORY_LIMIT,
            next_report: 0,
            watcher: &|_| ControlFlow::Continue(()),
        }
    }

    /// A budget without a limit on steps. The memory limit and a watcher can still end the work.
    pub fn unlimited() -> Self {
        Self::steps(u64::MAX)
    }

    /// Adds a `watcher`, which is called about once a millisecond and cancels the work by returning
    /// [`ControlFlow::Break`].
    pub fn watched(self, watcher: &'a dyn Fn(Progress) -> ControlFlow<()>) -> Self {
        Self { watcher, ..self }
    }

    /// Runs `work` on at most `steps` of what is left.
    pub fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let limit = self.limit;
        self.limit = limit.min(self.progress.steps.saturating_add(steps));
        let result = work(self);
        self.limit = limit;
        result
    }

    /// Runs `work` with tables of at most `bytes`.
    pub(crate) fn within_memory<T>(
        &mut self,
        bytes: usize,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let limit = self.memory_limit;
        self.memory_limit = limit.min(bytes);
        let result = work(self);
        self.memory_limit = limit;
        result
    }

    /// The steps that can still be spent.
    pub fn left(&self) -> u64 {
        self.limit - self.progress.steps
    }

    /// Counts `steps`, or fails if fewer are left. A failure spends nothing, so cheaper work can
    /// still follow.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        if steps as u64 > self.left() {
            return Err(Stop::OutOfSteps);
        }
        self.progress.steps += steps as u64;
        if self.progress.steps >= self.next_report {
            if (self.watcher)(self.progress).is_break() {
                return Err(Stop::Cancelled);
            }
            self.next_report = self.progress.steps.saturating_add(STEPS_BETWEEN_REPORTS);
        }
        Ok(())
    }

    /// Fails if `bytes`, a computation's total, is over the memory limit.
    #[inline]
    pub(crate) fn hold(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory_limit {
            return Err(Stop::OutOfMemory);
        }
        Ok(())
    }

    /// Notes for the watcher that a search has reached words of this length.
    pub(crate) fn reach(&mut self, length: usize) {
        self.progress.length = Some(length);
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::OutOfSteps => "the work budget ran out",
            Self::OutOfMemory => "the memory limit was reached",
            Self::Cancelled => "it was cancelled",
        })
    }
}

impl std::error::Error for Stop {}
