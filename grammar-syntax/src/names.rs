//! The interned names of symbols.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// A name without its quotes or brackets. A terminal and a nonterminal may share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    /// Its place in a table with [`Names::count`] entries.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The names of one tree. After edits it may hold names that the text no longer does.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// Those of the last whole parse, which all later versions share.
    settled: Arc<Table>,
    /// Those that edits have brought since. Only these are copied to add one.
    recent: Table,
}

#[derive(Clone, Debug, Default)]
struct Table {
    letters: String,
    bounds: Vec<(u32, u32)>,
    classes: Vec<bool>,
    /// Each name with its hash.
    by_text: HashTable<(Name, u32)>,
}

impl Names {
    /// One more than the highest [`Name::index`].
    pub fn count(&self) -> usize {
        self.settled.bounds.len() + self.recent.bounds.len()
    }

    /// The text that the name stands for.
    #[inline]
    pub fn text(&self, id: Name) -> &str {
        let (table, index) = self.table_of(id);
        let (start, end) = table.bounds[index];
        &table.letters[start as usize..end as usize]
    }

    /// The name with this text; a character class only if nothing else has it.
    #[inline]
    pub fn find(&self, text: &str) -> Option<Name> {
        self.find_as(text, false)
            .or_else(|| self.find_as(text, true))
    }

    /// The class `[0-9]` and the quoted terminal `"[0-9]"` have one text, and are two names.
    #[inline]
    pub fn find_as(&self, text: &str, is_class: bool) -> Option<Name> {
        let hash = short_hash(text);
        let is_it = |&(id, known): &(Name, u32)| {
            known == hash && self.text(id) == text && self.is_class(id) == is_class
        };
        let find = |table: &Table| Some(table.by_text.find(widen(hash), is_it)?.0);
        find(&self.recent).or_else(|| find(&self.settled))
    }

    /// It is written with [`Spelling::Class`](crate::Spelling::Class).
    #[inline]
    pub fn is_class(&self, name: Name) -> bool {
        let (table, index) = self.table_of(name);
        table.classes[index]
    }

    /// Like `find`, for a name whose accents may not be composed.
    pub fn find_name(&self, name: &str) -> Option<Name> {
        self.find(&normalized(name))
    }

    /// Those from this index on.
    pub(crate) fn starting_at(&self, index: usize) -> impl Iterator<Item = Name> + use<> {
        (index as u32..self.count() as u32).map(Name)
    }

    pub(crate) fn recent_bytes(&self) -> usize {
        self.recent.letters.len()
    }

    /// `name` must be new.
    pub(crate) fn push(&mut self, name: &str, is_class: bool) -> Name {
        let (id, hash) = (Name(self.count() as u32), short_hash(name));
        let table = &mut self.recent;
        let start = table.letters.len() as u32;
        table.classes.push(is_class);
        table.letters.push_str(name);
        table.bounds.push((start, table.letters.len() as u32));
        (table.by_text).insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        id
    }

    /// Ends a whole parse.
    pub(crate) fn settle(&mut self) {
        debug_assert!(self.settled.bounds.is_empty());
        self.settled = Arc::new(std::mem::take(&mut self.recent));
    }

    #[inline]
    fn table_of(&self, name: Name) -> (&Table, usize) {
        match name.index().checked_sub(self.settled.bounds.len()) {
            Some(index) => (&self.recent, index),
            None => (&self.settled, name.index()),
        }
    }
}

#[inline]
fn short_hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

/// The table reads both ends of a hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// Composed and decomposed accents spell the same name.
#[inline]
pub(crate) fn normalized(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}
