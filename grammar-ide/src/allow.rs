//! Where `# cfg: allow=CODE` and `# cfg: allow-file=CODE` silence a diagnostic code.

use grammar_syntax::{Key, Span};
use rustc_hash::FxHashSet;

use crate::document::Snapshot;

pub(crate) struct Allowed<'a> {
    snapshot: &'a Snapshot,
    pub(crate) in_whole_file: bool,
    /// Indices into the tree's rules.
    rules: FxHashSet<usize>,
}

impl<'a> Allowed<'a> {
    pub(crate) fn of(snapshot: &'a Snapshot, code: &str) -> Self {
        let settings = |key| {
            snapshot
                .tree
                .settings_of(key)
                .filter(|it| &*it.value == code)
        };
        Self {
            snapshot,
            in_whole_file: settings(Key::AllowFile).next().is_some(),
            rules: settings(Key::Allow)
                .filter_map(|it| snapshot.rule_of_setting(it))
                .collect(),
        }
    }

    /// Also where the project's `allow-file` does, which a flag can undo for a diagnostic but not for a doubt.
    pub(crate) fn with_project(snapshot: &'a Snapshot, code: &str) -> Self {
        Self {
            in_whole_file: snapshot.tree.stated(Key::AllowFile).any(|it| it == code),
            ..Self::of(snapshot, code)
        }
    }

    /// For a code that nothing silences.
    pub(crate) fn nowhere(snapshot: &'a Snapshot) -> Self {
        Self {
            snapshot,
            in_whole_file: false,
            rules: FxHashSet::default(),
        }
    }

    pub(crate) fn rules(&self) -> impl Iterator<Item = usize> {
        self.rules.iter().copied()
    }

    pub(crate) fn covers(&self, span: Span) -> bool {
        let is_in_allowed_rule = || {
            let rule = self.snapshot.tree.rule_at(span.start);
            rule.is_some_and(|rule| self.rules.contains(&rule))
        };
        self.in_whole_file || !self.rules.is_empty() && is_in_allowed_rule()
    }
}
