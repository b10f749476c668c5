//! Diagnostics for one version after another, at a cost that follows the edits.
//!
//! The checker keeps a working copy, and for each check that goes [place by place](Each) how many
//! findings each alternative has. An edit counts again where a rule or a fact changed. Messages are
//! never kept: those that are shown are written anew, so none can be out of date.

use super::{Each, Pending, Route, Severities, Sink, run};
use crate::diagnostics::{Code, Diagnostic, Scope, diagnostics, in_order};
use crate::document::{Document, Parsed, Tally, WorkingCopy};
use crate::doubts::Signs;

/// Checks the versions of one document. Its answers are those of [`diagnostics`] on a fresh snapshot.
#[derive(Default)]
pub struct Checker {
    tracked: Option<Tracked>,
    /// The codes that had findings last time.
    reported: Vec<Code>,
    work: Work,
}

/// What checking one version took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// Alternatives that were lowered.
    pub lowered: usize,
    /// Productions that were looked at for the facts.
    pub productions: usize,
    /// Runs of a check on one alternative.
    pub checked: usize,
    /// The whole tree was joined or lowered, which the counts leave out.
    pub is_whole: bool,
}

/// A working copy, and what is kept about it.
pub(crate) struct Tracked {
    pub(crate) copy: WorkingCopy,
    signs: Signs,
    /// What the signs said at the last check.
    may_have_doubts: bool,
    /// The last edit changed so many facts that all were computed again.
    has_new_facts: bool,
    /// By code. One is made when it is first needed.
    findings: Vec<Option<Tally>>,
}

impl Checker {
    /// At most `limit` findings of each code, and the background work that may add to them.
    pub fn check(
        &mut self,
        document: &Document,
        severities: &Severities,
        limit: usize,
    ) -> (Vec<Diagnostic>, Pending) {
        let (parsed, scope) = (document.parsed(), Scope::AtMost(limit));
        self.work = Work::default();
        self.tracked = match self.tracked.take().filter(|it| !it.copy.is_worn()) {
            Some(tracked) if tracked.copy.is_at(parsed) => Some(tracked),
            Some(tracked) => tracked.advance(parsed, &mut self.work),
            None => {
                self.work.is_whole = true;
                Tracked::of(parsed)
            }
        };
        let is_read = |it: &&mut Tracked| it.copy.snapshot().read_at_all().is_ok();
        let (found, pending) = match self.tracked.as_mut().filter(is_read) {
            Some(tracked) => {
                let defers = |code| !self.reported.contains(&code) && !document.has_snapshot();
                tracked.check(document, severities, limit, defers, &mut self.work)
            }
            None => {
                let snapshot = document.snapshot();
                // Taken first, so that what another version's search finds meanwhile is not missed.
                let pending = Pending::of(&snapshot, severities);
                (diagnostics(&snapshot, severities, scope), pending)
            }
        };
        self.work.is_whole |= parsed.tree.is_flat();
        self.reported = found.iter().map(|it| it.code).collect();
        (found, pending)
    }

    /// That of the last [`Self::check`].
    pub fn work(&self) -> Work {
        self.work
    }
}

impl Tracked {
    fn of(parsed: &Parsed) -> Option<Self> {
        let copy = WorkingCopy::of(parsed)?;
        Some(Self {
            signs: Signs::default(),
            may_have_doubts: true,
            has_new_facts: false,
            findings: Code::ALL.iter().map(|_| None).collect(),
            copy,
        })
    }

    pub(crate) fn may_have_doubts(&self) -> bool {
        self.may_have_doubts
    }

    fn advance(mut self, parsed: &Parsed, work: &mut Work) -> Option<Self> {
        let patch;
        (self.copy, patch) = self.copy.advance(parsed)?;
        self.has_new_facts = patch.has_new_facts;
        (work.lowered, work.productions) = (patch.lowered, patch.visits);
        let snapshot = self.copy.snapshot();
        self.signs.follow(snapshot, &patch);
        for (&code, findings) in Code::ALL.iter().zip(&mut self.findings) {
            findings.take_if(|_| patch.has_new_facts);
            if let (Some(findings), Some(each)) = (findings, code.definition().each) {
                let mut sink = Sink::counting(snapshot, code);
                findings.follow(&snapshot.model, &patch, |it| {
                    work.checked += 1;
                    each.count(snapshot, it, &mut sink)
                });
            }
        }
        Some(self)
    }

    /// `defers` says whether the findings of a search may wait until the background work.
    fn check(
        &mut self,
        document: &Document,
        severities: &Severities,
        limit: usize,
        defers: impl Fn(Code) -> bool,
        work: &mut Work,
    ) -> (Vec<Diagnostic>, Pending) {
        self.may_have_doubts =
            (self.signs).suggest_doubts(self.copy.snapshot(), self.copy.has_cycle());
        let (mut found, mut pending, scope) =
            (Vec::new(), Pending::default(), Scope::AtMost(limit));
        for &code in Code::ALL.iter().filter(|it| it.needs_grammar()) {
            let (definition, snapshot) = (code.definition(), self.copy.snapshot());
            let Some(mut sink) = Sink::if_enabled(snapshot, code, severities, scope) else {
                continue;
            };
            // Counting every alternative again is no quicker than checking a fresh snapshot that is needed anyway.
            let is_uncounted = definition.each.is_some() && self.findings[code as usize].is_none();
            let route = match is_uncounted && self.has_new_facts && self.may_have_doubts {
                true => Route::FreshIf(|_| true),
                false => definition.route,
            };
            match route {
                Route::Working => (definition.check)(snapshot, &mut sink),
                Route::FreshIf(applies) | Route::SearchIf(applies) if !applies(self) => {}
                Route::SearchIf(_) if defers(code) => pending.defer(code),
                Route::FreshIf(_) | Route::SearchIf(_) => {
                    let fresh = document.snapshot();
                    pending.add(&fresh, code);
                    found.extend(run(&fresh, code, severities, scope));
                    continue;
                }
            }
            if let Some(each) = definition.each {
                let findings = self.findings[code as usize].get_or_insert_with(|| {
                    let mut sink = Sink::counting(snapshot, code);
                    work.checked += snapshot.tree.extent().alternatives as usize;
                    Tally::of(&snapshot.model, |it| each.count(snapshot, it, &mut sink))
                });
                work.checked += report(each, findings, &mut sink);
            }
            found.extend(sink.finish());
        }
        (in_order(found), pending)
    }
}

/// Runs the check where it has findings until the sink is full, and tells that how many more there
/// are. Gives the number of runs.
fn report(each: Each, findings: &Tally, sink: &mut Sink<'_>) -> usize {
    let (snapshot, mut rest, mut runs) = (sink.snapshot(), findings.total(), 0);
    for (alternative, count) in findings.iter(&snapshot.model) {
        if sink.is_full() {
            let allowed = sink.allowed_rules().map(|rule| {
                let own = snapshot.tree.rule(rule).alternative_indices();
                let later = own.start.max(alternative)..own.end.max(alternative);
                findings.total_within(&snapshot.model, later)
            });
            sink.leave_out(rest - allowed.sum::<usize>());
            break;
        }
        each.run(snapshot, alternative, sink);
        (rest, runs) = (rest - count, runs + 1);
    }
    runs
}
