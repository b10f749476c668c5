//! Work that is too slow for a keystroke. Its result is cached, and the check only reads that.

use std::sync::OnceLock;

use grammar_analysis::{Budget, Stop};

use super::{Severities, Severity, Sink};
use crate::allow::Allowed;
use crate::diagnostics::Code;
use crate::document::Snapshot;
use crate::questions::until;

pub(crate) struct Background {
    pub is_pending: fn(&Snapshot) -> bool,
    /// Does the work until the callback says to stop. True if the check now has more to report.
    pub run: fn(&Snapshot, &dyn Fn() -> bool) -> bool,
}

/// The background work that is still to do for the codes that are on.
#[derive(Default)]
pub struct Pending {
    work: Vec<&'static Background>,
    /// The codes whose checks have not run, since that takes a fresh snapshot.
    deferred: Vec<Code>,
}

impl Pending {
    pub fn of(snapshot: &Snapshot, severities: &Severities) -> Self {
        let mut pending = Self::default();
        for &code in Code::ALL
            .iter()
            .filter(|it| it.definition().background.is_some())
        {
            let allowed = Allowed::of(snapshot, code.name());
            if code.severity(snapshot, severities, &allowed) != Severity::Off {
                pending.add(snapshot, code);
            }
        }
        pending
    }

    /// Adds the work of a code that is on, if it has any left.
    pub(super) fn add(&mut self, snapshot: &Snapshot, code: Code) {
        let work = code.definition().background.as_ref();
        (self.work).extend(work.filter(|it| snapshot.has_grammar() && (it.is_pending)(snapshot)));
    }

    pub(super) fn defer(&mut self, code: Code) {
        self.deferred.push(code);
    }

    pub fn is_empty(&self) -> bool {
        self.work.is_empty() && self.deferred.is_empty()
    }

    /// Does the work, and says whether the checks now have more to report.
    pub fn run(mut self, snapshot: &Snapshot, should_stop: impl Fn() -> bool) -> bool {
        let mut has_news = false;
        for code in std::mem::take(&mut self.deferred) {
            self.add(snapshot, code);
            // An earlier version with the same productions may have done the work.
            let mut sink = Sink::counting(snapshot, code);
            (code.definition().check)(snapshot, &mut sink);
            has_news |= sink.take_count() > 0;
        }
        for work in &self.work {
            has_news |= (work.run)(snapshot, &should_stop);
        }
        has_news
    }
}

/// The result of a search, once it has run.
#[derive(Default)]
pub(crate) struct Cached<T>(OnceLock<Result<T, Stop>>);

impl<T> Cached<T> {
    pub fn get(&self) -> Option<&Result<T, Stop>> {
        self.0.get()
    }

    /// A cancelled search is not cached: a later version with the same productions tries again.
    pub fn fill(
        &self,
        steps: u64,
        should_stop: &dyn Fn() -> bool,
        search: impl FnOnce(&mut Budget<'_>) -> Result<T, Stop>,
    ) -> Option<&Result<T, Stop>> {
        let watcher = until(should_stop);
        let result = search(&mut Budget::steps(steps).watched(&watcher));
        (!matches!(result, Err(Stop::Cancelled))).then(|| self.0.get_or_init(|| result))
    }
}
