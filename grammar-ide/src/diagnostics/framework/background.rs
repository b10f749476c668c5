//! Work that is too slow for a keystroke. Its result is cached, and the check only reads that.

use std::sync::OnceLock;

use grammar_analysis::{Budget, Stop};

use super::{Severities, Severity};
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
pub struct Pending(Vec<&'static Background>);

impl Pending {
    pub fn of(snapshot: &Snapshot, severities: &Severities) -> Self {
        let pending = |&code: &Code| {
            let work = code.definition().background.as_ref()?;
            let severity = code.severity(snapshot, severities, &Allowed::of(snapshot, code.name()));
            (snapshot.has_grammar() && severity != Severity::Off && (work.is_pending)(snapshot))
                .then_some(work)
        };
        Self(Code::ALL.iter().filter_map(pending).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Does the work, and says whether the checks now have more to report.
    pub fn run(&self, snapshot: &Snapshot, should_stop: impl Fn() -> bool) -> bool {
        let mut has_news = false;
        for work in &self.0 {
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
