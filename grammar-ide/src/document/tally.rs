//! A count for each alternative of a working copy, which follows its patches.

use std::ops::Range;

use super::model::{Model, Patch};

/// More insertions and removals than this are merged in one pass.
const MOST_SINGLE_CHANGES: usize = 32;

pub(crate) struct Tally {
    /// The mark and the count of each alternative whose count is not 0, in the order of the text.
    entries: Vec<(u32, u32)>,
    total: usize,
}

impl Tally {
    /// `count` takes the index of an alternative.
    pub(crate) fn of(model: &Model, mut count: impl FnMut(usize) -> usize) -> Self {
        let marks = model.alternative_moves.marks().enumerate();
        let counts = marks.map(|(index, mark)| (mark, count(index) as u32));
        let entries = Vec::from_iter(counts.filter(|it| it.1 > 0));
        Self {
            total: sum(&entries),
            entries,
        }
    }

    /// Counts the alternatives that the patch wrote or affected.
    pub(crate) fn follow(
        &mut self,
        model: &Model,
        patch: &Patch,
        mut count: impl FnMut(usize) -> usize,
    ) {
        let moves = &model.alternative_moves;
        let old = (patch.earlier).within(&self.entries, &patch.replaced, |it| it.0);
        let new = (patch.written.clone()).map(|it| (moves.mark(it), count(it as usize) as u32));
        let new = Vec::from_iter(new.filter(|it| it.1 > 0));
        self.total = self.total - sum(&self.entries[old.clone()]) + sum(&new);
        self.entries.splice(old, new);

        let find = |entries: &[(u32, u32)], mark| {
            entries.binary_search_by_key(&moves.place(mark), |it| moves.place(it.0))
        };
        let mut changes = Vec::new();
        for &mark in &patch.affected {
            let now = count(moves.place(mark) as usize) as u32;
            let before = find(&self.entries, mark)
                .map_or(0, |at| std::mem::replace(&mut self.entries[at].1, now));
            self.total = self.total - before as usize + now as usize;
            if (before == 0) != (now == 0) {
                changes.push((mark, now));
            }
        }
        if changes.len() > MOST_SINGLE_CHANGES {
            self.entries.extend(changes);
            self.entries.retain(|it| it.1 > 0);
            self.entries.sort_by_cached_key(|it| moves.place(it.0));
            return;
        }
        for entry in changes {
            match find(&self.entries, entry.0) {
                Ok(at) => drop(self.entries.remove(at)),
                Err(at) => self.entries.insert(at, entry),
            }
        }
    }

    pub(crate) fn total(&self) -> usize {
        self.total
    }

    pub(crate) fn total_within(&self, model: &Model, alternatives: Range<usize>) -> usize {
        let window = alternatives.start as u32..alternatives.end as u32;
        sum(&self.entries[(model.alternative_moves).within(&self.entries, &window, |it| it.0)])
    }

    /// The index and the count of each alternative whose count is not 0, in the order of the text.
    pub(crate) fn iter(&self, model: &Model) -> impl Iterator<Item = (usize, usize)> {
        let index = |mark| model.alternative_moves.place(mark) as usize;
        (self.entries.iter()).map(move |&(mark, count)| (index(mark), count as usize))
    }
}

fn sum(entries: &[(u32, u32)]) -> usize {
    entries.iter().map(|it| it.1 as usize).sum()
}
