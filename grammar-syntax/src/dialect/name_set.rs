//! Names that the lexer keeps whole.

use rustc_hash::FxHashSet;

use crate::names::normalized;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct NameSet {
    names: FxHashSet<Box<str>>,
    longest: usize,
}

impl NameSet {
    pub(crate) fn insert(&mut self, name: &str) {
        self.longest = self.longest.max(name.len());
        self.names.insert(normalized(name).into());
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.names.contains(&*normalized(name))
    }

    /// The length of the longest name that `text` starts with.
    pub(crate) fn longest_prefix(&self, text: &str) -> Option<usize> {
        let ends = (1..=self.longest.min(text.len())).rev();
        ends.filter(|&end| text.is_char_boundary(end))
            .find(|&end| self.contains(&text[..end]))
    }
}
