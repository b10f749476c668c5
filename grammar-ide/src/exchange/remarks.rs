//! What an import says about the parts of a file that a grammar cannot hold.

use indexmap::IndexSet;

/// The kinds of things that were left out, in the order met.
#[derive(Default)]
pub(super) struct Dropped(IndexSet<&'static str>);

impl Dropped {
    pub(super) fn note(&mut self, what: &'static str) {
        self.0.insert(what);
    }

    pub(super) fn remark(&self) -> Option<String> {
        let all: Vec<_> = self.0.iter().copied().collect();
        (!all.is_empty()).then(|| format!("dropped: {}", all.join(", ")))
    }
}

/// `what`, and the first few of `names`; nothing without names.
pub(super) fn about(
    what: &str,
    names: impl IntoIterator<Item = impl AsRef<str>>,
) -> Option<String> {
    const SHOWN: usize = 5;
    let mut names = names.into_iter();
    let shown: Vec<_> = names
        .by_ref()
        .take(SHOWN)
        .map(|it| format!("`{}`", it.as_ref()))
        .collect();
    let more = match names.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    (!shown.is_empty()).then(|| format!("{what}: {}{more}", shown.join(", ")))
}

pub(super) const UNDEFINED_RULES: &str = "these are used and have no rule";
pub(super) const UNDEFINED_TOKENS: &str = "these tokens are not defined, and became terminals";
