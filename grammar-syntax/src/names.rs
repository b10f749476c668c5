//! The interned names of symbols.

use std::borrow::Cow;
use std::hash::BuildHasher;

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
    letters: String,
    bounds: Vec<(u32, u32)>,
    /// By name.
    classes: Vec<bool>,
    table: HashTable<(Name, u32)>,
}

impl Names {
    /// One more than the highest [`Name::index`].
    pub fn count(&self) -> usize {
        self.bounds.len()
    }

    /// The text that the name stands for.
    #[inline]
    pub fn text(&self, id: Name) -> &str {
        let (start, end) = self.bounds[id.index()];
        &self.letters[start as usize..end as usize]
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
        self.table.find(widen(hash), is_it).map(|&(id, _)| id)
    }

    /// It is written with [`Spelling::Class`](crate::Spelling::Class).
    #[inline]
    pub fn is_class(&self, name: Name) -> bool {
        self.classes[name.index()]
    }

    /// Like `find`, for a name whose accents may not be composed.
    pub fn find_name(&self, name: &str) -> Option<Name> {
        self.find(&normalized(name))
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.bounds.len() as u32).map(Name)
    }

    pub(crate) fn byte_len(&self) -> usize {
        self.letters.len()
    }

    /// `name` must be new.
    pub(crate) fn push(&mut self, name: &str, is_class: bool) -> Name {
        self.classes.push(is_class);
        let id = Name(self.bounds.len() as u32);
        let start = self.letters.len() as u32;
        self.letters.push_str(name);
        self.bounds.push((start, self.letters.len() as u32));
        let hash = short_hash(name);
        self.table
            .insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        id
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
