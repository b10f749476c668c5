//! The record that the passes keep of their own work.

use crate::{Closure, Grammar, Nonterminal};

/// A rewrite's result, with the passes that led to it. [`trace()`](super::trace()) makes one.
#[derive(Clone, Debug)]
pub struct Trace {
    /// The passes in order. Each starts from the grammar of the one before, and the first from the
    /// input.
    pub steps: Vec<TraceStep>,
    /// The grammar that [`apply`](super::apply) gives.
    pub result: Grammar,
}

/// One pass of a [`Trace`], with its result.
#[derive(Clone, Debug)]
pub struct TraceStep {
    /// Which pass ran, and what it found.
    pub pass: Pass,
    /// The grammar after the pass.
    pub grammar: Grammar,
}

/// A pass, with what it found in the grammar that it was given.
#[derive(Clone, Debug)]
pub enum Pass {
    /// The productions with a nonterminal that derives no word were deleted.
    RemoveNonGenerating {
        /// The nonterminals that derive a word.
        generating: Closure,
    },
    /// The productions of unreachable nonterminals were deleted.
    RemoveUnreachable {
        /// The nonterminals that the start symbol reaches.
        reachable: Closure,
    },
    /// Bodies with many nullable symbols were halved.
    SplitNullable,
    /// Each body was written with and without its nullable symbols, and ε-productions were deleted.
    RemoveEpsilon {
        /// The nonterminals that derived ε.
        nullable: Closure,
    },
    /// Unit productions were replaced by the other bodies that they lead to.
    RemoveUnits {
        /// Each `(A, B)` of different nonterminals with A ⇒+ B by unit productions.
        pairs: Vec<(Nonterminal, Nonterminal)>,
        /// Whether there were too many pairs, so that only the first are listed.
        truncated: bool,
    },
    /// Some nonterminals were made not nullable, because they hid left recursion or a cycle.
    RemoveSomeEpsilon {
        /// Those nonterminals, sorted by index.
        obstacles: Vec<Nonterminal>,
    },
    /// Cycles of unit productions were removed.
    RemoveCycles,
    /// Each terminal in a place where the normal form allows none was replaced by a nonterminal
    /// that derives only it.
    IsolateTerminals,
    /// Bodies of more than two symbols were split into pairs.
    SplitLongBodies,
    /// Bodies `X B | X C` that many heads have became `X H`, where a new `H` has the bodies of `B`
    /// and `C`. Likewise for a common second symbol.
    SharePairs,
    /// Common prefixes of alternatives were factored out.
    LeftFactor,
    /// The alternatives of a head that are not left-recursive became one helper.
    GroupSeeds,
    /// The left-corner transform was applied.
    LeftCorner,
    /// An order of the heads was chosen for substitution. The grammar is unchanged.
    Order {
        /// The heads, in that order.
        order: Vec<Nonterminal>,
    },
    /// Earlier heads that started a body of one head were replaced by their bodies.
    SubstituteEarlier {
        /// The head whose bodies changed.
        head: Nonterminal,
    },
    /// The direct left recursion of one head was removed.
    RemoveDirectRecursion {
        /// The head that was left-recursive.
        head: Nonterminal,
    },
    /// The changes of ordered substitution that have no step of their own. On a large grammar, that
    /// is [`Pass::SubstituteEarlier`] and [`Pass::RemoveDirectRecursion`] for all heads.
    OrderedSubstitution,
    /// First symbols were substituted until each was a terminal. In
    /// [`towards_ll1`](super::towards_ll1), the nonterminals that hid a common prefix were substituted once.
    ExposeTerminals,
    /// Nonterminals with the same rules were merged.
    MergeEquivalent {
        /// Each head that was removed, with the one that took its place.
        merged: Vec<(Nonterminal, Nonterminal)>,
    },
}
