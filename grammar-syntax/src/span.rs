use std::borrow::Cow;
use std::ops::Range;

use ropey::Rope;

/// A range of byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The offsets must fit in 32 bits.
    #[inline]
    pub const fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    /// A place between two bytes.
    pub const fn empty(at: u32) -> Self {
        Self { start: at, end: at }
    }

    /// For indexing a string.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// In bytes.
    pub fn len(self) -> usize {
        self.range().len()
    }

    /// It has no byte.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// From this span's start to the end of `last`.
    #[inline]
    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    /// No byte of `inner` lies outside it.
    pub fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// They overlap or meet, as a cursor meets the word that it ends.
    pub fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    /// Its part of the rope.
    pub fn text(self, rope: &Rope) -> Cow<'_, str> {
        rope.byte_slice(self.range()).into()
    }

    #[inline]
    pub(crate) fn shift(&mut self, by: i32) {
        *self = self.shifted(by as u32);
    }

    /// The sums wrap, so that it can move either way.
    #[inline]
    pub(crate) fn shifted(self, by: u32) -> Self {
        Self {
            start: self.start.wrapping_add(by),
            end: self.end.wrapping_add(by),
        }
    }
}
