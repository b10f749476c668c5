//! The settings that might make more sense of a file. Each proposer looks for its own signs.

mod comments;
mod frames;
mod standards;
mod symbols;
mod weights;

use super::evidence::Evidence;
use crate::Key;
use crate::dialect::Stated;

pub(super) struct Proposal {
    pub(super) settings: Stated,
    /// Added to its gain, for signs that the score cannot see.
    pub(super) bonus: i64,
}

/// Of two that gain the same, the earlier wins.
const PROPOSERS: &[fn(&Evidence<'_>) -> Option<Proposal>] = &[
    standards::abnf,
    standards::gbnf,
    comments::nesting,
    frames::latex,
    frames::tuple,
    frames::hash_rules,
    frames::treebank_names,
    frames::head_lines,
    frames::other_arrow,
    frames::no_arrow,
    frames::names_with_spaces,
    frames::free_lines,
    frames::line_alternatives,
    frames::double_terminator,
    weights::before,
    weights::after,
    comments::actions,
    comments::trailing_comments,
    symbols::commas,
    symbols::escapes,
    symbols::bracketed_uses,
    symbols::only_classes,
    symbols::classes,
    symbols::classes_for_quotes,
    symbols::differences,
    symbols::bare_ebnf,
    symbols::loose_punctuation,
    symbols::spaced,
    symbols::compact,
    symbols::no_separator,
];

pub(super) fn of(evidence: &Evidence<'_>) -> Vec<Proposal> {
    if evidence.tree.dialect().standard.is_some() {
        return Vec::new();
    }
    PROPOSERS
        .iter()
        .filter_map(|propose| propose(evidence))
        .collect()
}

fn propose(key: Key, value: &str) -> Proposal {
    Proposal {
        settings: Stated(vec![(key, value.into())]),
        bonus: 0,
    }
}

impl Proposal {
    fn and(mut self, key: Key, value: &str) -> Self {
        self.settings.0.push((key, value.into()));
        self
    }

    /// Each of so many rules shows that it is right.
    fn shown_by(self, rules: usize) -> Self {
        Self {
            bonus: 4 * rules as i64,
            ..self
        }
    }

    /// It must gain more than this.
    fn costing(self, cost: i64) -> Self {
        Self {
            bonus: -cost,
            ..self
        }
    }
}
