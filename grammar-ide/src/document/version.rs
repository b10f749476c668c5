//! One version of an open text. Making the next is cheap. Its tree and its snapshot are each built
//! when first asked for, so a burst of edits is parsed once, and diagnostics need no snapshot.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use grammar_syntax::{Extent, Hints, Key, Span, Tree, Untouched};
use ropey::Rope;

use super::snapshot::{parse, reparse};
use super::{Analysis, Snapshot};

/// A working copy can catch up over this many versions that were parsed for requests.
const MOST_ANCESTORS: usize = 16;

pub struct Document {
    pub text: Rope,
    pub version: i32,
    shared: Arc<Shared>,
    parsed: OnceLock<Arc<Parsed>>,
    snapshot: OnceLock<Arc<Snapshot>>,
    /// Let go once the tree is built, so that versions form no chain.
    base: Mutex<Option<Base>>,
    outdated: AtomicBool,
}

/// What all versions of a text have in common.
struct Shared {
    hints: Hints,
    lacks_epsilon: bool,
    /// That of the snapshot that was built last, for the next one with the same productions.
    analysis: Mutex<Option<Arc<Analysis>>>,
}

/// A version's tree, and how it differs from those before it.
pub(crate) struct Parsed {
    /// No other has it, in any document.
    pub(super) id: u64,
    pub(super) text: Rope,
    pub(crate) tree: Tree,
    pub(super) lacks_epsilon: bool,
    /// The latest first, back to the last whole parse.
    ancestors: Vec<Ancestor>,
}

#[derive(Clone, Copy)]
struct Ancestor {
    id: u64,
    extent: Extent,
    untouched: Untouched,
}

/// An earlier tree, and how many bytes at each end of its text still stand.
#[derive(Clone)]
struct Base {
    parsed: Arc<Parsed>,
    prefix: usize,
    suffix: usize,
}

/// The next version, while its changes are applied.
pub struct Draft {
    pub text: Rope,
    shared: Arc<Shared>,
    base: Option<Base>,
}

impl Parsed {
    /// What the edit that made it left alone, and the extent of the tree before.
    pub(super) fn last_edit(&self) -> Option<(Untouched, Extent)> {
        self.ancestors.first().map(|it| (it.untouched, it.extent))
    }

    pub(super) fn untouched_since(&self, id: u64) -> Option<Untouched> {
        Some(self.ancestors.iter().find(|it| it.id == id)?.untouched)
    }

    /// The ancestors of the tree that a reparse makes of this one.
    fn lineage(&self, untouched: Untouched) -> Vec<Ancestor> {
        let own = Ancestor {
            id: self.id,
            extent: self.tree.extent(),
            untouched,
        };
        let earlier = self.ancestors.iter().map(|&it| Ancestor {
            untouched: it.untouched.and(untouched),
            ..it
        });
        let all = std::iter::once(own).chain(earlier);
        all.take(MOST_ANCESTORS).collect()
    }
}

/// The values here are whole between statements, so poisoning says nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Document {
    pub fn new(text: &str, version: i32, hints: Hints, lacks_epsilon: bool) -> Self {
        Draft {
            text: Rope::from_str(text),
            shared: Arc::new(Shared {
                hints,
                lacks_epsilon,
                analysis: Mutex::default(),
            }),
            base: None,
        }
        .finish(version)
    }

    /// May parse, and lowers the whole tree, so it belongs on a thread that can block.
    pub fn snapshot(&self) -> Arc<Snapshot> {
        let snapshot = self.snapshot.get_or_init(|| {
            let (tree, earlier) = (&self.parsed().tree, lock(&self.shared.analysis).clone());
            let mut snapshot =
                Snapshot::assemble(self.text.clone(), tree.clone(), earlier.as_ref());
            snapshot.lacks_epsilon = self.shared.lacks_epsilon;
            *lock(&self.shared.analysis) = Some(snapshot.analysis.clone());
            Arc::new(snapshot)
        });
        snapshot.clone()
    }

    /// The text has a setting with this key. It may parse, but builds no snapshot.
    pub fn states(&self, key: Key) -> bool {
        self.parsed().tree.settings_of(key).next().is_some()
    }

    pub(crate) fn has_snapshot(&self) -> bool {
        self.snapshot.get().is_some()
    }

    pub(crate) fn parsed(&self) -> &Parsed {
        static IDS: AtomicU64 = AtomicU64::new(0);
        let parsed = self.parsed.get_or_init(|| {
            let base = lock(&self.base).clone();
            let (tree, ancestors) = match base {
                Some(Base {
                    parsed,
                    prefix,
                    suffix,
                }) => {
                    let replaced = Span::new(prefix, parsed.text.len_bytes() - suffix);
                    let (tree, untouched) =
                        reparse(&parsed.tree, &parsed.text, &self.text, replaced);
                    (
                        tree,
                        untouched.map_or_else(Vec::new, |it| parsed.lineage(it)),
                    )
                }
                None => (
                    parse(&Cow::from(&self.text), &self.shared.hints),
                    Vec::new(),
                ),
            };
            Arc::new(Parsed {
                id: IDS.fetch_add(1, Ordering::Relaxed),
                text: self.text.clone(),
                tree,
                lacks_epsilon: self.shared.lacks_epsilon,
                ancestors,
            })
        });
        let _released = lock(&self.base).take();
        parsed
    }

    pub fn draft(&self) -> Draft {
        let pending = lock(&self.base).clone();
        let whole = self.text.len_bytes();
        let own = self.parsed.get().map(|parsed| Base {
            parsed: parsed.clone(),
            prefix: whole,
            suffix: whole,
        });
        Draft {
            text: self.text.clone(),
            shared: self.shared.clone(),
            base: own.or(pending),
        }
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
            let shorter = self.text.len_bytes().min(base.parsed.text.len_bytes());
            base.suffix = base.suffix.min(shorter - base.prefix);
        }
        Document {
            text: self.text,
            version,
            shared: self.shared,
            parsed: OnceLock::new(),
            snapshot: OnceLock::new(),
            base: Mutex::new(self.base),
            outdated: AtomicBool::new(false),
        }
    }
}
