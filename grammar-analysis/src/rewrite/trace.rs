//! The record that the passes keep of their own work.

use crate::{Closure, Grammar, Nonterminal};

#[derive(Clone, Debug)]
pub struct Trace {
    /// Each starts from the grammar of the one before; the first, from the input.
    pub steps: Vec<Step>,
    pub result: Grammar,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub pass: Pass,
    /// The grammar after the pass.
    pub grammar: Grammar,
}

/// A pass, with what it found in the grammar that it was given.
#[derive(Clone, Debug)]
pub enum Pass {
    RemoveNonGenerating {
        generating: Closure,
    },
    RemoveUnreachable {
        reachable: Closure,
    },
    /// Bodies with many nullable symbols were halved.
    SplitNullable,
    RemoveEpsilon {
        nullable: Closure,
    },
    /// `pairs` holds each `(A, B)` with A ⇒+ B by unit productions, unless it is `truncated`.
    RemoveUnits {
        pairs: Vec<(Nonterminal, Nonterminal)>,
        truncated: bool,
    },
    /// The `obstacles` hid left recursion or a cycle, and lost their ε.
    RemoveSomeEpsilon {
        obstacles: Vec<Nonterminal>,
    },
    RemoveCycles,
    IsolateTerminals,
    SplitLongBodies,
    /// Pairs that many heads have, and that differ in one symbol, became one pair.
    SharePairs,
    LeftFactor,
    /// The alternatives of a head that are not left-recursive became one helper.
    GroupSeeds,
    LeftCorner,
    /// The order for substitution; the grammar is unchanged.
    Order {
        order: Vec<Nonterminal>,
    },
    SubstituteEarlier {
        head: Nonterminal,
    },
    RemoveDirectRecursion {
        head: Nonterminal,
    },
    /// The two passes above for all heads at once, on a large grammar.
    OrderedSubstitution,
    /// First symbols were substituted until each was a terminal.
    ExposeTerminals,
    /// Each pair is a head that went and the one that took its place.
    MergeEquivalent {
        merged: Vec<(Nonterminal, Nonterminal)>,
    },
}
