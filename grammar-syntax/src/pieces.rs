//! The rules of a tree as a piece table: stretches of arrays that earlier versions share.
//!
//! An edit adds one piece and moves the later ones, so it copies no rule that it leaves alone.
//! The flat arrays are joined when someone first asks for them.

use std::ops::{Add, Range, Sub};
use std::sync::{Arc, OnceLock};

use crate::{Alternative, Node, Rule};

/// More pieces than this are joined, so that an edit never has many to move.
const MOST_PIECES: usize = 1024;

/// Rules that were parsed together. Their indices point into these arrays.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    pub(crate) rules: Vec<Rule>,
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) nodes: Vec<Node>,
}

/// How much of each kind lies in a stretch of whole rules, or before a place between rules.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    pub rules: u32,
    pub alternatives: u32,
    pub nodes: u32,
    pub bytes: u32,
}

impl Extent {
    fn combine(self, other: Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        Self {
            rules: combine(self.rules, other.rules),
            alternatives: combine(self.alternatives, other.alternatives),
            nodes: combine(self.nodes, other.nodes),
            bytes: combine(self.bytes, other.bytes),
        }
    }
}

/// Sums and differences wrap, so that a shift towards the start is an extent too.
impl Add for Extent {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combine(other, u32::wrapping_add)
    }
}

impl Sub for Extent {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.combine(other, u32::wrapping_sub)
    }
}

/// What a reparse left alone at each end of a tree.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Untouched {
    pub front: Extent,
    pub back: Extent,
}

impl Untouched {
    /// What neither this reparse nor the next one touched.
    pub fn and(self, next: Self) -> Self {
        Self {
            front: self.front.combine(next.front, u32::min),
            back: self.back.combine(next.back, u32::min),
        }
    }

    /// The rest of a tree, before or after the reparse.
    pub fn window(self, whole: Extent) -> Range<Extent> {
        self.front..whole - self.back
    }
}

#[derive(Clone, Debug)]
struct Piece {
    run: Arc<Run>,
    /// Where it starts in the tree. It ends where the next one starts.
    start: Extent,
    /// What to add to an index or an offset of the run.
    shift: Extent,
}

#[derive(Debug)]
pub(crate) struct Pieces {
    /// Each has a rule.
    pieces: Vec<Piece>,
    pub(crate) extent: Extent,
    /// How many alternatives have a weight.
    pub(crate) weights: usize,
    flat: OnceLock<Arc<Run>>,
}

impl Pieces {
    pub(crate) fn new(run: Run, bytes: usize) -> Self {
        let (extent, weights) = (run.extent(bytes), run.weights());
        Self::of_one(Arc::new(run), extent, weights)
    }

    fn of_one(run: Arc<Run>, extent: Extent, weights: usize) -> Self {
        let piece = Piece {
            run: run.clone(),
            start: Extent::default(),
            shift: Extent::default(),
        };
        Self {
            pieces: Vec::from_iter((extent.rules > 0).then_some(piece)),
            extent,
            weights,
            flat: run.into(),
        }
    }

    #[inline]
    pub(crate) fn flat(&self) -> &Arc<Run> {
        self.flat
            .get_or_init(|| Arc::new(self.excerpt(0..self.extent.rules as usize)))
    }

    pub(crate) fn is_flat(&self) -> bool {
        self.flat.get().is_some()
    }

    /// These pieces with `window` replaced by `middle`, whose offsets count from the window's start.
    pub(crate) fn splice(&self, window: Range<Extent>, middle: Run, bytes: usize) -> Self {
        // Starting over from the flat arrays lets the older runs go.
        let is_joined = self.is_flat() || self.pieces.len() > MOST_PIECES;
        let joined = is_joined.then(|| Self::of_one(self.flat().clone(), self.extent, 0));
        let old = &joined.as_ref().unwrap_or(self).pieces;

        let end = window.start + middle.extent(bytes);
        let growth = end - window.end;
        let replaced = window.start.alternatives..window.end.alternatives;
        let lost = replaced.filter(|&it| self.alternative(it as usize).weight.is_some());
        let weights = self.weights - lost.count() + middle.weights();

        let before = old.partition_point(|it| it.start.rules < window.start.rules);
        let mut pieces = Vec::with_capacity(old.len() + 2);
        pieces.extend_from_slice(&old[..before]);
        if !middle.rules.is_empty() {
            pieces.push(Piece {
                run: Arc::new(middle),
                start: window.start,
                shift: window.start,
            });
        }
        if window.end.rules < self.extent.rules {
            let cut = old.partition_point(|it| it.start.rules <= window.end.rules) - 1;
            pieces.extend(old[cut..].iter().enumerate().map(|(index, piece)| Piece {
                run: piece.run.clone(),
                start: if index == 0 {
                    end
                } else {
                    piece.start + growth
                },
                shift: piece.shift + growth,
            }));
        }
        Self {
            pieces,
            extent: self.extent + growth,
            weights,
            flat: OnceLock::new(),
        }
    }

    /// A copy of these rules. Its indices count from the first, and its offsets stay the tree's.
    pub(crate) fn excerpt(&self, rules: Range<usize>) -> Run {
        let (from, to) = (self.before(rules.start), self.before(rules.end));
        let size = to - from;
        let mut copy = Run {
            rules: Vec::with_capacity(size.rules as usize),
            alternatives: Vec::with_capacity(size.alternatives as usize),
            nodes: Vec::with_capacity(size.nodes as usize),
        };
        let first = self
            .pieces
            .partition_point(|it| it.start.rules <= from.rules);
        for (index, piece) in self.pieces.iter().enumerate().skip(first.saturating_sub(1)) {
            let next = self.pieces.get(index + 1).map_or(to, |it| it.start);
            let start = piece.start.combine(from, u32::max);
            let end = next.combine(to, u32::min);
            if start.rules >= end.rules {
                break;
            }
            let (start, end, run) = (start - piece.shift, end - piece.shift, &piece.run);
            let by = piece.shift - from;
            let rules = &run.rules[start.rules as usize..end.rules as usize];
            copy.rules.extend(rules.iter().map(|it| it.shifted(by)));
            let alternatives =
                &run.alternatives[start.alternatives as usize..end.alternatives as usize];
            copy.alternatives
                .extend(alternatives.iter().map(|it| it.shifted(by)));
            let nodes = &run.nodes[start.nodes as usize..end.nodes as usize];
            copy.nodes.extend(nodes.iter().map(|it| it.shifted(by)));
        }
        copy
    }

    /// What lies before the rule with this index, or in the whole tree. It counts no bytes.
    pub(crate) fn before(&self, rule: usize) -> Extent {
        if rule == self.extent.rules as usize {
            return Extent {
                bytes: 0,
                ..self.extent
            };
        }
        let alternatives = self.rule(rule).alternatives.start;
        Extent {
            rules: rule as u32,
            alternatives,
            nodes: self.alternative(alternatives as usize).nodes.start,
            bytes: 0,
        }
    }

    #[inline]
    pub(crate) fn rule(&self, index: usize) -> Rule {
        let (Piece { run, shift, .. }, index) = self.holding(index, |it| it.rules);
        run.rules[index].shifted(*shift)
    }

    #[inline]
    pub(crate) fn alternative(&self, index: usize) -> Alternative {
        let (Piece { run, shift, .. }, index) = self.holding(index, |it| it.alternatives);
        run.alternatives[index].shifted(*shift)
    }

    #[inline]
    pub(crate) fn node(&self, index: usize) -> Node {
        let (Piece { run, shift, .. }, index) = self.holding(index, |it| it.nodes);
        run.nodes[index].shifted(*shift)
    }

    /// The piece with the item at this index, and the item's index in the piece's run.
    #[inline]
    fn holding(&self, index: usize, kind: impl Fn(Extent) -> u32) -> (&Piece, usize) {
        let index = index as u32;
        let piece = &self.pieces[self.pieces.partition_point(|it| kind(it.start) <= index) - 1];
        (piece, index.wrapping_sub(kind(piece.shift)) as usize)
    }

    /// How many rules have a `key` of at most `most`. The key must grow from rule to rule.
    #[inline]
    pub(crate) fn count_rules(&self, most: u32, key: impl Fn(&Rule) -> u32) -> usize {
        let in_run = |piece: &Piece, rule: u32| rule.wrapping_sub(piece.shift.rules) as usize;
        let passes = |piece: &Piece, rule: &Rule| key(&rule.shifted(piece.shift)) <= most;
        let next = (self.pieces)
            .partition_point(|it| passes(it, &it.run.rules[in_run(it, it.start.rules)]));
        let Some(piece) = self.pieces[..next].last() else {
            return 0;
        };
        let end = self.pieces.get(next).map_or(self.extent, |it| it.start);
        let rules = &piece.run.rules[in_run(piece, piece.start.rules)..in_run(piece, end.rules)];
        piece.start.rules as usize + rules.partition_point(|rule| passes(piece, rule))
    }
}

impl Run {
    fn extent(&self, bytes: usize) -> Extent {
        Extent {
            rules: self.rules.len() as u32,
            alternatives: self.alternatives.len() as u32,
            nodes: self.nodes.len() as u32,
            bytes: bytes as u32,
        }
    }

    fn weights(&self) -> usize {
        let alternatives = self.alternatives.iter();
        alternatives.filter(|it| it.weight.is_some()).count()
    }
}

#[inline]
fn shifted(indices: &Range<u32>, by: u32) -> Range<u32> {
    indices.start.wrapping_add(by)..indices.end.wrapping_add(by)
}

impl Rule {
    #[inline]
    fn shifted(&self, by: Extent) -> Self {
        Self {
            span: self.span.shifted(by.bytes),
            head_span: self.head_span.shifted(by.bytes),
            arrow: self.arrow.shifted(by.bytes),
            alternatives: shifted(&self.alternatives, by.alternatives),
            ..*self
        }
    }
}

impl Alternative {
    #[inline]
    fn shifted(&self, by: Extent) -> Self {
        Self {
            span: self.span.shifted(by.bytes),
            weight: self.weight.map(|it| it.shifted(by.bytes)),
            nodes: shifted(&self.nodes, by.nodes),
        }
    }
}

impl Node {
    #[inline]
    fn shifted(&self, by: Extent) -> Self {
        Self {
            span: self.span.shifted(by.bytes),
            ..*self
        }
    }
}
