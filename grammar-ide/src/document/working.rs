//! A snapshot that follows the edits in place, so that a keystroke costs what it changes.
//!
//! It says of the text what a fresh snapshot says, but its numbers depend on its history, and some
//! belong to symbols and productions that are gone. So its readers must not go through all symbols
//! or productions, or compare their numbers. A head's alternatives and a symbol's uses are in the
//! order of the text. Requests never see it: they get a fresh snapshot of their own version.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use grammar_analysis::witness::Shortest;
use grammar_syntax::{Extent, Habit, Style, Untouched};

use super::foreign::{self, Sample};
use super::memo::Memo;
use super::model::{Patch, Patcher, Subject};
use super::tally::Tally;
use super::version::Parsed;
use super::{Analysis, Snapshot};

/// An edit is patched in if its window, before and after, has at most so many alternatives and
/// nodes: the first number in any file, and up to the second if that is a small part of the file.
const ALWAYS_PATCHED: u32 = 1024;
const MOST_PATCHED: u32 = 8192;
const SHARE_PATCHED: u32 = 8;

pub(crate) struct WorkingCopy {
    snapshot: Snapshot,
    version: u64,
    patcher: Patcher,
    /// The alternatives that show each of [`Habit::ALL`].
    habits: [Tally; 3],
    has_exact_witnesses: bool,
}

impl WorkingCopy {
    /// It costs more than a fresh snapshot, so there is none unless the version came of an edit
    /// that could have been patched in: the next is likely to be the same.
    pub(crate) fn of(parsed: &Parsed) -> Option<Self> {
        let (untouched, earlier) = parsed.last_edit()?;
        windows(untouched, earlier, parsed.tree.extent())?;
        let (patcher, model, grammar, facts) = Patcher::lower(&parsed.tree)?;
        let tree = &parsed.tree;
        let shows = |habit: Habit, it| habit.shown_at(tree, &model.roles, it).is_some().into();
        let habits = Habit::ALL.map(|habit| Tally::of(&model, |it| shows(habit, it)));
        let analysis = Arc::new(Analysis::with_facts(grammar, facts));
        let mut snapshot = Snapshot::of_parts(parsed.text.clone(), tree.clone(), model, analysis);
        snapshot.lacks_epsilon = parsed.lacks_epsilon;
        let mut copy = Self {
            snapshot,
            version: parsed.id,
            patcher,
            habits,
            has_exact_witnesses: true,
        };
        copy.find_epsilon_derivations();
        copy.learn_style();
        Some(copy)
    }

    pub(crate) fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    pub(crate) fn is_at(&self, parsed: &Parsed) -> bool {
        self.version == parsed.id
    }

    /// Edits have left so much behind that a new copy is better.
    pub(crate) fn is_worn(&self) -> bool {
        self.patcher.is_worn(&self.snapshot.model)
    }

    /// As a fresh snapshot counts them.
    pub(crate) fn production_count(&self) -> usize {
        self.snapshot.grammar().production_count() - self.patcher.reviser().removed()
    }

    pub(crate) fn has_cycle(&self) -> bool {
        self.patcher.reviser().has_cycle()
    }

    /// Its shortest derivations of ε are those that a fresh snapshot would choose.
    pub(crate) fn has_exact_witnesses(&self) -> bool {
        self.has_exact_witnesses
    }

    /// Moves on to a later version. None if that changes too much.
    pub(crate) fn advance(mut self, parsed: &Parsed) -> Option<(Self, Patch)> {
        let (snapshot, tree) = (&mut self.snapshot, &parsed.tree);
        let untouched = parsed.untouched_since(self.version)?;
        let [old, new] = windows(untouched, snapshot.tree.extent(), tree.extent())?;
        let analysis = Arc::get_mut(&mut snapshot.analysis)?;
        let subject = Subject {
            model: &mut snapshot.model,
            grammar: &mut analysis.grammar,
            facts: &mut analysis.facts,
        };
        let patch = (self.patcher).patch(subject, (&snapshot.tree, old), (tree, new))?;
        let derivations = analysis.forget().filter(|_| !patch.changes_epsilon);
        if let Some(mut derivations) = derivations {
            for &head in &patch.heads {
                derivations.prefer_first(&analysis.grammar, head);
            }
            analysis.epsilon_derivations = derivations.into();
        }

        let stays_native = snapshot.foreign.is_none()
            && foreign::stays_unrecognized(&snapshot.tree, tree, untouched.front.bytes);
        if !stays_native {
            snapshot.foreign = foreign::recognize(&Sample::of(parsed.text.chunks()), tree);
        }
        snapshot.model.is_grammar = tree.is_grammar() && snapshot.foreign.is_none();
        (snapshot.text, snapshot.tree) = (parsed.text.clone(), tree.clone());
        (snapshot.style, snapshot.memo) = (OnceLock::new(), Memo::default());
        let model = &snapshot.model;
        for (habit, tally) in Habit::ALL.into_iter().zip(&mut self.habits) {
            tally.follow(model, &patch, |it| {
                habit.shown_at(tree, &model.roles, it).is_some().into()
            });
        }
        self.version = parsed.id;
        if patch.changes_epsilon {
            self.find_epsilon_derivations();
        }
        self.learn_style();
        Some((self, patch))
    }

    /// Not on demand, since ties must go to the production that is written first, whatever its id.
    fn find_epsilon_derivations(&mut self) {
        let Analysis {
            grammar,
            facts,
            epsilon_derivations,
            ..
        } = &*self.snapshot.analysis;
        self.has_exact_witnesses = true;
        if facts.nullable.members().is_empty() {
            return;
        }
        let mut derivations = Shortest::epsilon_derivations(grammar);
        for &head in facts.nullable.members() {
            derivations.prefer_first(grammar, head);
        }
        self.has_exact_witnesses = derivations.is_exact();
        epsilon_derivations.get_or_init(|| derivations);
    }

    /// Not on demand, since that would search the whole file for examples.
    fn learn_style(&mut self) {
        let Snapshot {
            text, tree, model, ..
        } = &self.snapshot;
        let first = |habit| Some(self.habits[habit as usize].iter(model).next()?.0);
        let style = Style::of_examples(tree, &model.roles, text, first);
        self.snapshot.style = self.snapshot.storable(style).into();
    }
}

/// What an edit replaced in a tree of the extent `old`, and by what. None if that is too much.
fn windows(untouched: Untouched, old: Extent, new: Extent) -> Option<[Range<Extent>; 2]> {
    let size = |it: Extent| it.alternatives + it.nodes;
    let windows = [untouched.window(old), untouched.window(new)];
    let changed: u32 = windows.iter().map(|it| size(it.end - it.start)).sum();
    let most = (size(new) / SHARE_PATCHED).clamp(ALWAYS_PATCHED, MOST_PATCHED);
    (changed <= most).then_some(windows)
}
