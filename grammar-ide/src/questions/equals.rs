//! The test `# cfg: equals PATH`: the grammar must have the language of another file.
//!
//! This crate reads no files, so the front end [`supply`]s their texts.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use grammar_analysis::search::Verdict;
use grammar_analysis::{Budget, Stop};
use grammar_syntax::{Hints, Key, Setting};
use ropey::Rope;

use super::compare::{Named, compare};
use super::{SEARCH_STEPS, until};
use crate::caveats;
use crate::document::Snapshot;

/// The text of a file and how to read it, or a clause on why it cannot be had.
pub type Source = Result<(Rope, Hints), String>;

#[derive(Default)]
struct Tests(Mutex<Vec<Arc<EqualsTest>>>);

pub struct EqualsTest {
    pub setting: Setting,
    source: Source,
    outcome: OnceLock<Outcome>,
}

/// Each holds a clause that says why.
pub enum Outcome {
    Equal(String),
    Different(String),
    Undecided(String),
    NotRun(String),
}

fn slots(snapshot: &Snapshot) -> MutexGuard<'_, Vec<Arc<EqualsTest>>> {
    let tests = &snapshot.memo.get::<Tests>().0;
    tests.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The path of a setting, which may be in quotes.
fn path_of(setting: &Setting) -> &str {
    let inside = |quote| setting.value.strip_prefix(quote)?.strip_suffix(quote);
    inside('"')
        .or_else(|| inside('\''))
        .unwrap_or(&setting.value)
}

/// Gives each test the text that `read` finds at its path. A test whose text is as before keeps its
/// outcome. There are no tests while a rule cannot be read.
pub fn supply(snapshot: &Snapshot, mut read: impl FnMut(&str) -> Source) {
    let mut settings = snapshot.tree.settings_of(Key::Equals).peekable();
    if settings.peek().is_none() || snapshot.read_whole().is_err() {
        return;
    }
    let sources = Vec::from_iter(settings.map(|it| (it, read(path_of(it)))));
    let mut tests = slots(snapshot);
    let renewed = sources
        .into_iter()
        .enumerate()
        .map(|(index, (setting, source))| {
            let same = tests.get(index).filter(|it| it.source == source);
            same.cloned().unwrap_or_else(|| {
                Arc::new(EqualsTest {
                    setting: setting.clone(),
                    source,
                    outcome: OnceLock::new(),
                })
            })
        });
    *tests = renewed.collect();
}

pub fn tests(snapshot: &Snapshot) -> Vec<Arc<EqualsTest>> {
    slots(snapshot).clone()
}

/// Runs the tests that have no outcome yet.
pub fn run(snapshot: &Snapshot, should_stop: impl Fn() -> bool) {
    let watcher = until(should_stop);
    for test in tests(snapshot).iter().filter(|it| it.outcome().is_none()) {
        match test.judge(snapshot, &mut Budget::steps(SEARCH_STEPS).watched(&watcher)) {
            Some(outcome) => drop(test.outcome.set(outcome)),
            None => return,
        }
    }
}

impl EqualsTest {
    /// `None` until it has been run.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.get()
    }

    /// `✓ equal: both languages are empty`
    pub fn title(&self) -> Option<String> {
        Some(match self.outcome()? {
            Outcome::Equal(why) => format!("✓ equal: {why}"),
            Outcome::Different(_) => "✗ different".into(),
            Outcome::Undecided(why) => format!("? undecided: {why}"),
            Outcome::NotRun(_) => "✗ not run".into(),
        })
    }

    /// `None` if it was cancelled.
    fn judge(&self, snapshot: &Snapshot, budget: &mut Budget<'_>) -> Option<Outcome> {
        let path = path_of(&self.setting);
        let other = match &self.source {
            Ok((text, hints)) => Snapshot::read(&text.to_string(), hints),
            Err(reason) => return Some(Outcome::NotRun(format!("{path}: {reason}"))),
        };
        if other.read_whole().is_err() {
            // The path may lead to any file, so none of its text is quoted.
            let reason = "is no grammar, or has a syntax error";
            return Some(Outcome::NotRun(format!("{path} {reason}")));
        }
        let files = [("this file", snapshot), (path, &other)];
        let files = files.map(|(name, snapshot)| Named { name, snapshot });
        let comparison = compare(files, None, budget);
        let mut why = comparison.reason;
        for file in files
            .iter()
            .filter(|it| !caveats::of(it.snapshot).is_empty())
        {
            why += &format!(
                "; that rests on a guess or an undefined symbol in {}",
                file.name
            );
        }
        Some(match comparison.verdict {
            Verdict::Proved(_) => Outcome::Equal(why),
            Verdict::Refuted(_) => Outcome::Different(why),
            Verdict::Undecided(reach) if reach.stop == Some(Stop::Cancelled) => return None,
            _ => Outcome::Undecided(why),
        })
    }
}
