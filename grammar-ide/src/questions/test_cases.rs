//! The tests in the file: `# cfg: accept WORD` and `# cfg: reject WORD`.

use std::sync::OnceLock;

use grammar_analysis::{Budget, Stop, Terminal};
use grammar_syntax::{Key, Setting, Span};

use super::parse::{Entry, Verdict, WordParser, show_trees};
use super::{PARSE_STEPS, until};
use crate::document::Snapshot;

/// The verdict on each test of one snapshot, once it has been run.
#[derive(Default)]
struct Verdicts(OnceLock<Vec<OnceLock<Result<Verdict, Stop>>>>);

pub struct TestCase<'a> {
    pub setting: &'a Setting,
    verdict: &'a OnceLock<Result<Verdict, Stop>>,
}

/// What all tests together may take before the first diagnostics are out.
const QUICK_STEPS: u64 = 300_000;

const LACKS_SPACES: &str = "it lacks only the spaces between its terminals";

/// None while a rule cannot be read: a test would fail only for the lack of it.
pub fn test_cases(snapshot: &Snapshot) -> impl Iterator<Item = TestCase<'_>> {
    let slots = snapshot.memo.get::<Verdicts>().0.get_or_init(|| {
        let count = settings(snapshot).count();
        let count = if count > 0 && snapshot.read_whole().is_ok() {
            count
        } else {
            0
        };
        let slots: Vec<_> = (0..count).map(|_| OnceLock::new()).collect();
        run_quick_ones(snapshot, &slots);
        slots
    });
    slots
        .iter()
        .zip(settings(snapshot))
        .map(|(verdict, setting)| TestCase { setting, verdict })
}

/// Runs the tests that were too slow to run at once.
pub fn run_the_rest(snapshot: &Snapshot, should_stop: impl Fn() -> bool) {
    let (mut parser, watcher) = (None, until(should_stop));
    for test in test_cases(snapshot).filter(|test| test.verdict().is_none()) {
        let parser = parser.get_or_insert_with(|| WordParser::new(snapshot));
        match judge(
            parser,
            test.setting,
            &mut Budget::steps(PARSE_STEPS).watched(&watcher),
        ) {
            Err(Stop::Cancelled) => return,
            verdict => drop(test.verdict.set(verdict)),
        }
    }
}

impl TestCase<'_> {
    /// `None` until it has been run.
    pub fn verdict(&self) -> Option<&Result<Verdict, Stop>> {
        self.verdict.get()
    }

    /// One that could not be run to its end fails too.
    pub fn has_failed(&self) -> bool {
        self.verdict()
            .is_some_and(|verdict| !verdict.as_ref().is_ok_and(|it| holds(self.setting, it)))
    }

    /// It is a `reject` line whose word would be accepted with spaces between its terminals.
    pub fn lacks_only_spaces(&self) -> bool {
        matches!(self.verdict(), Some(Ok(Verdict::Rejected(reason))) if *reason == LACKS_SPACES.into())
    }

    /// `✓ accepted, 2 trees`
    pub fn title(&self) -> Option<String> {
        let mark = if self.has_failed() { '✗' } else { '✓' };
        Some(match self.verdict()? {
            Ok(Verdict::Accepted {
                count, weighing, ..
            }) => {
                let weight = weighing.map(|it| format!(", {it}")).unwrap_or_default();
                format!("{mark} accepted, {}{weight}", show_trees(count))
            }
            _ if self.lacks_only_spaces() => {
                format!("{mark} rejected, but only for lack of spaces")
            }
            Ok(Verdict::Rejected(_)) => format!("{mark} rejected, 0 trees"),
            Err(stop) => format!("{mark} not run: {stop}"),
        })
    }
}

fn run_quick_ones(snapshot: &Snapshot, slots: &[OnceLock<Result<Verdict, Stop>>]) {
    let (mut parser, budget) = (None, &mut Budget::steps(QUICK_STEPS));
    for (slot, setting) in slots.iter().zip(settings(snapshot)) {
        let parser = parser.get_or_insert_with(|| WordParser::new(snapshot));
        let Ok(verdict) = judge(parser, setting, budget) else {
            return;
        };
        drop(slot.set(Ok(verdict)));
    }
}

/// A word that should have been rejected gets a tree, to show why it was not.
fn judge(
    parser: &mut WordParser<'_>,
    setting: &Setting,
    budget: &mut Budget<'_>,
) -> Result<Verdict, Stop> {
    judge_with(
        parser,
        setting,
        usize::from(setting.key == Key::Reject),
        budget,
    )
}

/// A `reject` line may be there to say that the spaces matter, so they are not filled in for it.
fn judge_with(
    parser: &mut WordParser<'_>,
    setting: &Setting,
    trees: usize,
    budget: &mut Budget<'_>,
) -> Result<Verdict, Stop> {
    let (_, text) = parser.alphabet.of_test(setting);
    let verdict = parser.judge(Entry::Line(text), trees, budget)?;
    if setting.key == Key::Reject
        && verdict.is_accepted()
        && parser.count(Entry::Spaced(text), budget)?.is_none()
    {
        return Ok(Verdict::Rejected(LACKS_SPACES.into()));
    }
    Ok(verdict)
}

/// The written terminals that a test's word is read as, if it is accepted.
pub(crate) fn terminals_of(snapshot: &Snapshot, word: &str) -> Option<Vec<Terminal>> {
    WordParser::new(snapshot).terminals(Entry::Line(word), &mut Budget::steps(PARSE_STEPS))
}

fn holds(setting: &Setting, verdict: &Verdict) -> bool {
    verdict.is_accepted() == (setting.key == Key::Accept)
}

pub fn has_tests(snapshot: &Snapshot) -> bool {
    settings(snapshot).next().is_some()
}

fn settings(snapshot: &Snapshot) -> impl Iterator<Item = &Setting> {
    let settings = snapshot.tree.settings().iter();
    settings.filter(|setting| matches!(setting.key, Key::Accept | Key::Reject))
}

/// Runs the test whose word is at `offset`, with two trees, and says whether it passes.
pub fn run_at(snapshot: &Snapshot, offset: u32) -> Option<(&Setting, Verdict, bool)> {
    let setting = settings(snapshot).find(|it| it.value_span.touches(Span::empty(offset)))?;
    snapshot.read_whole().ok()?;
    let (parser, budget) = (
        &mut WordParser::new(snapshot),
        &mut Budget::steps(PARSE_STEPS),
    );
    let verdict = judge_with(parser, setting, 2, budget).ok()?;
    let passes = holds(setting, &verdict);
    Some((setting, verdict, passes))
}
