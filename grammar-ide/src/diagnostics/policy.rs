//! How severe each code is in one file, and where `# cfg: allow=` silences it.

use grammar_syntax::{Key, Span};
use rustc_hash::FxHashSet;

use super::{Code, Severities, Severity};
use crate::document::Snapshot;

pub(super) struct Policy<'a> {
    snapshot: &'a Snapshot,
    /// By code.
    severities: Vec<Severity>,
    /// With the index of the rule.
    allowed: FxHashSet<(Code, usize)>,
}

impl<'a> Policy<'a> {
    /// The file's `allow-file=` wins over the user's settings, and those over its `expect=`.
    pub(super) fn new(snapshot: &'a Snapshot, chosen: &Severities) -> Self {
        let tree = &snapshot.tree;
        let mut severities: Vec<_> = Code::ALL
            .iter()
            .map(|code| code.default_severity())
            .collect();
        for &code in tree
            .settings_of(Key::Expect)
            .flat_map(|it| Code::expected_by(&it.value))
        {
            severities[code as usize] = Severity::Warning;
        }
        for (&code, &severity) in chosen {
            severities[code as usize] = severity;
        }
        for code in tree
            .settings_of(Key::AllowFile)
            .filter_map(|it| Code::from_name(&it.value))
        {
            severities[code as usize] = Severity::Off;
        }
        let allowed = tree
            .settings_of(Key::Allow)
            .filter_map(|it| Some((Code::from_name(&it.value)?, snapshot.rule_of_setting(it)?)));
        Self {
            snapshot,
            severities,
            allowed: allowed.collect(),
        }
    }

    pub(super) fn severity(&self, code: Code) -> Severity {
        self.severities[code as usize]
    }

    pub(super) fn allows(&self, code: Code, span: Span) -> bool {
        !self.allowed.is_empty()
            && self
                .snapshot
                .tree
                .rule_at(span.start)
                .is_some_and(|rule| self.allowed.contains(&(code, rule)))
    }
}
