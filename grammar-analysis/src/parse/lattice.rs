//! Input that can be read as terminals in more than one way.

use std::ops::Range;

use crate::Terminal;

/// Which terminals stand between which positions of an input. Each path from position 0 to the end
/// is one word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lattice {
    /// Sorted by where they start.
    pub(super) edges: Vec<Edge>,
    pub(super) end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) terminal: Terminal,
}

impl Lattice {
    /// A lattice of the `edges`, whose ranges must not be empty or go past `end`. Two that start
    /// together must differ in their terminals.
    pub fn new(end: usize, edges: impl IntoIterator<Item = (Range<usize>, Terminal)>) -> Self {
        let edge = |(range, terminal): (Range<usize>, Terminal)| Edge {
            from: range.start as u32,
            to: range.end as u32,
            terminal,
        };
        let mut edges = Vec::from_iter(edges.into_iter().map(edge));
        edges.sort_by_key(|edge| edge.from);
        let end = end as u32;
        Self { edges, end }
    }

    pub(super) fn of_word(word: &[Terminal]) -> Self {
        let edges = word.iter().enumerate();
        Self::new(word.len(), edges.map(|(at, &it)| (at..at + 1, it)))
    }

    /// Each terminal that starts at `position`, with the position where it ends.
    pub fn at(&self, position: usize) -> impl Iterator<Item = (Terminal, usize)> {
        let first = (self.edges).partition_point(|edge| (edge.from as usize) < position);
        let edges = self.edges[first..].iter();
        let here = edges.take_while(move |edge| edge.from as usize == position);
        here.map(|edge| (edge.terminal, edge.to as usize))
    }
}
