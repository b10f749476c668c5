//! One version of an open text. Making the next is cheap; its snapshot is built
//! when first asked for, so a burst of edits is parsed once.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use grammar_syntax::{Hints, Span};
use ropey::Rope;

use super::Snapshot;

pub struct Document {
    pub text: Rope,
    pub version: i32,
    hints: Arc<Hints>,
    lacks_epsilon: bool,
    snapshot: OnceLock<Arc<Snapshot>>,
    /// Let go once the snapshot is built, so that versions form no chain.
    base: Mutex<Option<Base>>,
    outdated: AtomicBool,
}

/// An earlier snapshot, and how many bytes at each end of its text still stand.
#[derive(Clone)]
struct Base {
    snapshot: Arc<Snapshot>,
    prefix: usize,
    suffix: usize,
}

/// The next version, while its changes are applied.
pub struct Draft {
    pub text: Rope,
    hints: Arc<Hints>,
    lacks_epsilon: bool,
    base: Option<Base>,
}

impl Document {
    pub fn new(text: &str, version: i32, hints: Hints, lacks_epsilon: bool) -> Self {
        Draft {
            hints: Arc::new(hints),
            text: Rope::from_str(text),
            lacks_epsilon,
            base: None,
        }
        .finish(version)
    }

    /// May parse, so it belongs on a thread that can block.
    pub fn snapshot(&self) -> Arc<Snapshot> {
        let snapshot = self.snapshot.get_or_init(|| {
            let base = self.base().clone();
            let mut snapshot = match base {
                Some(Base {
                    snapshot,
                    prefix,
                    suffix,
                }) => {
                    let replaced = Span::new(prefix, snapshot.text.len_bytes() - suffix);
                    snapshot.edited(self.text.clone(), replaced)
                }
                None => Snapshot::of_rope(self.text.clone(), &self.hints),
            };
            snapshot.lacks_epsilon = self.lacks_epsilon;
            Arc::new(snapshot)
        });
        let _released = self.base().take();
        snapshot.clone()
    }

    pub fn draft(&self) -> Draft {
        let pending = self.base().clone();
        let whole = self.text.len_bytes();
        let own = self.snapshot.get().map(|snapshot| Base {
            snapshot: snapshot.clone(),
            prefix: whole,
            suffix: whole,
        });
        Draft {
            text: self.text.clone(),
            hints: self.hints.clone(),
            lacks_epsilon: self.lacks_epsilon,
            base: own.or(pending),
        }
    }

    /// The value is whole between statements, so poisoning says nothing.
    fn base(&self) -> MutexGuard<'_, Option<Base>> {
        self.base.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A newer version exists, or the file was closed: searches should stop.
    pub fn is_outdated(&self) -> bool {
        self.outdated.load(Ordering::Relaxed)
    }

    pub fn mark_outdated(&self) {
        self.outdated.store(true, Ordering::Relaxed);
    }
}

impl Draft {
    /// `bytes` lie on character boundaries of the draft's text.
    pub fn replace(&mut self, bytes: Range<usize>, new_text: &str) {
        if let Some(base) = &mut self.base {
            base.prefix = base.prefix.min(bytes.start);
            base.suffix = base.suffix.min(self.text.len_bytes() - bytes.end);
        }
        let start = self.text.byte_to_char(bytes.start);
        self.text.remove(start..self.text.byte_to_char(bytes.end));
        self.text.insert(start, new_text);
    }

    pub fn finish(mut self, version: i32) -> Document {
        if let Some(base) = &mut self.base {
            let shorter = self.text.len_bytes().min(base.snapshot.text.len_bytes());
            base.suffix = base.suffix.min(shorter - base.prefix);
        }
        Document {
            text: self.text,
            version,
            hints: self.hints.clone(),
            lacks_epsilon: self.lacks_epsilon,
            snapshot: OnceLock::new(),
            base: Mutex::new(self.base),
            outdated: AtomicBool::new(false),
        }
    }
}
