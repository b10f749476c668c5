//! Marks: places that keep their number while edits move them.
//!
//! A rule, an alternative or a byte gets a mark when it is parsed. Those that no edit has parted
//! form a stretch and move together, so an edit costs a step for each stretch, not for each place.

use std::ops::Range;

/// Where each mark is now. In the default, that of a fresh model, a mark is its place.
#[derive(Clone, Default)]
pub(crate) struct Moves {
    /// Sorted by mark.
    stretches: Vec<Stretch>,
    newest_mark: u32,
    next_mark: u32,
}

#[derive(Clone, Copy)]
struct Stretch {
    mark: u32,
    place: u32,
    length: u32,
}

impl Moves {
    pub(super) fn starting_with(length: u32) -> Self {
        let mut moves = Self::default();
        moves.replace(0..0, length);
        moves
    }

    /// The answer means nothing for a mark whose place was replaced.
    #[inline]
    pub(crate) fn place(&self, mark: u32) -> u32 {
        let begun = self.stretches.partition_point(|it| it.mark <= mark);
        (self.stretches[..begun].last()).map_or(mark, |it| it.place + (mark - it.mark))
    }

    /// It is quickest in the newest stretch.
    pub(crate) fn mark(&self, place: u32) -> u32 {
        let holds = |it: &&Stretch| (it.place..it.place + it.length).contains(&place);
        (self.stretches.iter().rev().find(holds)).map_or(place, |it| it.mark + (place - it.place))
    }

    /// All marks, in the order of their places.
    pub(crate) fn marks(&self) -> impl Iterator<Item = u32> + use<> {
        let mut stretches = self.stretches.clone();
        stretches.sort_unstable_by_key(|it| it.place);
        (stretches.into_iter()).flat_map(|it| it.mark..it.mark + it.length)
    }

    /// The part of a list in the order of places that lies in `window`.
    pub(crate) fn within<T>(
        &self,
        list: &[T],
        window: &Range<u32>,
        mark: impl Fn(&T) -> u32,
    ) -> Range<usize> {
        let before = |place| list.partition_point(|it| self.place_or_last(mark(it)) < place);
        before(window.start)..before(window.end)
    }

    /// Like [`Self::place`], with [`LAST`] after all places.
    pub(super) fn place_or_last(&self, mark: u32) -> u32 {
        if mark == LAST { LAST } else { self.place(mark) }
    }

    /// The mark that the first place of the next replacement gets.
    pub(super) fn next_mark(&self) -> u32 {
        self.next_mark
    }

    /// The last replacement gave the mark.
    pub(super) fn is_newest(&self, mark: u32) -> bool {
        mark >= self.newest_mark
    }

    pub(super) fn stretch_count(&self) -> usize {
        self.stretches.len()
    }

    /// Puts `length` new places where `window` was.
    pub(super) fn replace(&mut self, window: Range<u32>, length: u32) {
        let mut kept = Vec::with_capacity(self.stretches.len() + 2);
        for &stretch in &self.stretches {
            let end = stretch.place + stretch.length;
            if stretch.place < window.start {
                let length = end.min(window.start) - stretch.place;
                kept.push(Stretch { length, ..stretch });
            }
            if end > window.end {
                let from = stretch.place.max(window.end);
                kept.push(Stretch {
                    mark: stretch.mark + (from - stretch.place),
                    place: from - window.end + window.start + length,
                    length: end - from,
                });
            }
        }
        kept.extend((length > 0).then_some(Stretch {
            mark: self.next_mark,
            place: window.start,
            length,
        }));
        self.stretches = kept;
        self.newest_mark = self.next_mark;
        self.next_mark += length;
    }
}

/// A mark for what sorts after all places, and has none.
pub(super) const LAST: u32 = u32::MAX;

#[cfg(test)]
mod tests {
    use super::Moves;

    #[test]
    fn a_mark_follows_its_place_through_edits() {
        let (mut moves, mut marks) = (Moves::starting_with(10), Vec::from_iter(0..10));
        for (window, length) in [(2..4, 3), (0..1, 0), (3..3, 2), (2..9, 1), (5..6, 4)] {
            let new = moves.next_mark()..moves.next_mark() + length;
            marks.splice(window.start as usize..window.end as usize, new);
            moves.replace(window, length);
            assert_eq!(Vec::from_iter(moves.marks()), marks);
            for (place, &mark) in (0..).zip(&marks) {
                assert_eq!((moves.place(mark), moves.mark(place)), (place, mark));
            }
        }
    }
}
