//! Proofs as plain data. Nothing here is trusted until the checker has accepted it.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

/// A sentential form. It stands for the words that it derives.
pub type Form = Vec<Symbol>;

/// A deterministic finite automaton that starts in state 0. A missing edge rejects.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa {
    pub states: Vec<DfaState>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct DfaState {
    pub accepting: bool,
    /// Sorted by terminal.
    pub edges: Vec<(Terminal, usize)>,
}

impl Dfa {
    #[inline]
    pub fn after(&self, state: usize, letter: Terminal) -> Option<usize> {
        let edges = &self.states.get(state)?.edges;
        let index = edges.binary_search_by_key(&letter, |edge| edge.0).ok()?;
        Some(edges[index].1)
    }
}

/// Two grammars side by side in one, over the same terminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pair {
    pub grammar: Grammar,
    pub starts: [Nonterminal; 2],
    /// The nonterminals of the second grammar begin at this index.
    pub second: usize,
}

impl Pair {
    /// The grammar that `nonterminal` comes from, and its index there.
    pub fn source(&self, nonterminal: Nonterminal) -> (usize, Nonterminal) {
        match nonterminal.index().checked_sub(self.second) {
            Some(index) => (1, Nonterminal::new(index)),
            None => (0, nonterminal),
        }
    }
}

/// An accepted proof of one inclusion or both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inclusions {
    pub pair: Pair,
    pub induction: Induction,
    /// For each grammar, whether the other derives all its words.
    pub holds: [bool; 2],
}

/// Claims that are proved together: by induction on the length of a word, and then on the size of
/// its derivation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Induction {
    pub claims: Vec<Claim>,
    /// Each of these nonterminals derives at least the words of its automaton.
    pub lower_bounds: BTreeMap<Nonterminal, Dfa>,
    pub counts: Counts,
}

/// How often the words of some nonterminals have each letter.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub letters: Vec<Terminal>,
    /// For each nonterminal, the counts of all its words and no others, as a union.
    pub sets: BTreeMap<Nonterminal, Vec<Linear>>,
}

/// A count for each letter.
pub type Vector = Vec<u64>;

/// The base plus any multiple of each period.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear {
    pub base: Vector,
    pub periods: BTreeSet<Vector>,
}

/// Every word of `left` is a word of some form of `right`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub left: Form,
    pub right: Vec<Form>,
    pub step: Step,
}

/// Why a [`Claim`] holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A form on the right derives the left.
    Derived,
    /// The automaton accepts every word of the left, and only words in the lower bounds of the right.
    Between(Dfa),
    /// All words have the counted letters in order, and the right has all the counts of the left.
    Counted,
    /// One case for each alternative of the nonterminal at `position` that derives a word.
    Alternatives { position: usize, cases: Vec<Case> },
    /// The left is cut into pieces, and each with a claim is replaced by that claim's right. There
    /// is one case for each way to do so.
    Replace {
        pieces: Vec<Piece>,
        cases: Vec<Case>,
    },
}

/// A form whose words the right of a claim has too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    pub form: Form,
    /// The claim that shows it. Without one, a form on the right derives it.
    pub claim: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    pub length: usize,
    pub claim: Option<usize>,
}

/// A proof of unambiguity. Two trees of one word have a topmost node at which they differ, and there
/// they show an [`Overlap`]. So it is enough to exclude each of those.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NoOverlap {
    pub arguments: Vec<Argument>,
    /// Each overlap, with the index of the argument that excludes it.
    pub excluded: Vec<(Overlap, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// Two alternatives of one head derive the same word.
    Vertical([ProductionId; 2]),
    /// The nonterminal at this position of the body can end in two places of one word.
    Horizontal(ProductionId, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// Regular supersets of the languages do not overlap.
    Regular(Approximation),
    /// The words of two alternatives have different weights.
    Weighing(Weighing),
    /// The bodies concerned, taken as a grammar of their own, are LR(1).
    Lr1 { reversed: bool },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Approximation {
    /// Pairs of terminals that are balanced in every body. There may be none.
    pub brackets: Vec<[Terminal; 2]>,
    /// `upper_bounds[depth][nonterminal]` accepts each of the nonterminal's words, once everything
    /// within more than `depth` brackets is erased.
    pub upper_bounds: Vec<Vec<Dfa>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weighing {
    /// A word weighs the sum of its terminals. Those not listed weigh nothing.
    pub weights: Vec<(Terminal, i32)>,
    /// For each nonterminal, the range in which the weights of its words lie.
    pub ranges: Vec<Range>,
}

/// Both ends are included. `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub least: Option<i64>,
    pub most: Option<i64>,
}
