//! Renamed and superseded items, so that code written for an earlier release still compiles.
//!
//! Each module here is re-exported by the public module of the same name.

use crate::Grammar;
use crate::witness::Shortest;

pub(crate) mod parse {
    // A type alias would warn its users, but would break `use Count::Finite`.
    /// The former name of [`TreeCount`](crate::parse::TreeCount).
    #[deprecated(note = "renamed to `TreeCount`")]
    pub use crate::parse::TreeCount as Count;
}

pub(crate) mod rewrite {
    /// The former name of [`TraceStep`](crate::rewrite::TraceStep).
    #[deprecated(note = "renamed to `TraceStep`")]
    pub type Step = crate::rewrite::TraceStep;
}

/// These types cannot name the proofs that came after them, so their functions do not look for those.
#[allow(deprecated)]
pub(crate) mod search {
    use crate::search::{
        AmbiguousWord, Difference, EqualityProof, Operand, Proofs, Reach, UnambiguityProof, Verdict,
    };
    use crate::{Budget, Grammar};

    /// The answer of [`ambiguity()`].
    #[derive(Clone, Debug, PartialEq, Eq)]
    #[deprecated(note = "superseded by `AmbiguityVerdict`")]
    pub enum Ambiguity {
        /// The grammar is ambiguous, as this word shows.
        Found(AmbiguousWord),
        /// The grammar is proved to be unambiguous.
        Unambiguous(Unambiguous),
        /// The search found neither an ambiguous word nor a proof.
        Undecided(Reach),
    }

    /// Why no word has two trees.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[deprecated(note = "superseded by `UnambiguityProof`")]
    pub enum Unambiguous {
        /// The grammar is LL(1).
        Ll1,
        /// The grammar is LALR(1).
        Lalr1,
        /// The language is finite, or empty, and every word was checked.
        Finite,
    }

    /// The answer of [`compare()`].
    #[derive(Clone, Debug, PartialEq, Eq)]
    #[deprecated(note = "superseded by `Compared`")]
    pub enum Comparison {
        /// The languages are proved to be equal.
        Equal(Equal),
        /// The languages differ, as this word shows.
        Different(Difference),
        /// The search found neither a difference nor a proof.
        Undecided(Reach),
    }

    /// Why the languages are equal.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[deprecated(note = "superseded by `EqualityProof`")]
    pub enum Equal {
        /// The useful rules are the same up to names, order and repeated nonterminals.
        SameRules,
        /// The rules are the same in that sense after rewrites that keep the language.
        SameWhenRewritten,
        /// Both are finite, or empty, and every word was compared.
        Finite,
    }

    /// Like [`decide_ambiguity`](crate::search::decide_ambiguity), with fewer proofs.
    #[deprecated(note = "superseded by `decide_ambiguity`")]
    pub fn ambiguity(
        grammar: &Grammar,
        max_length: Option<usize>,
        budget: &mut Budget<'_>,
    ) -> Ambiguity {
        match crate::search::ambiguity::decide(grammar, max_length, Proofs::Basic, budget) {
            Ok(Verdict::Refuted(found)) => Ambiguity::Found(found),
            Ok(Verdict::Proved(proof)) => Ambiguity::Unambiguous(match proof {
                UnambiguityProof::Ll1 => Unambiguous::Ll1,
                UnambiguityProof::Lalr1 => Unambiguous::Lalr1,
                UnambiguityProof::Finite => Unambiguous::Finite,
                _ => unreachable!("it was not looked for"),
            }),
            Ok(Verdict::Undecided(reach)) => Ambiguity::Undecided(reach),
            Err(stop) => Ambiguity::Undecided(Reach {
                below: 0,
                stop: Some(stop),
            }),
        }
    }

    /// Like [`decide_equality`](crate::search::decide_equality), with fewer proofs.
    #[deprecated(note = "superseded by `decide_equality`")]
    pub fn compare(
        operands: [Operand<'_>; 2],
        max_length: Option<usize>,
        budget: &mut Budget<'_>,
    ) -> Comparison {
        use crate::search::compare::{decide, over_shared_terminals};
        let grammars = over_shared_terminals(operands);
        let suspects = operands.map(|operand| operand.suspects);
        match decide(
            &grammars,
            suspects,
            max_length,
            Proofs::Basic,
            &mut None,
            budget,
        ) {
            Ok(Verdict::Refuted(difference)) => Comparison::Different(difference),
            Ok(Verdict::Proved(proof)) => Comparison::Equal(match proof {
                EqualityProof::SameRules => Equal::SameRules,
                EqualityProof::SameWhenRewritten => Equal::SameWhenRewritten,
                EqualityProof::Finite => Equal::Finite,
                EqualityProof::Inclusions => unreachable!("it was not looked for"),
            }),
            Ok(Verdict::Undecided(reach)) => Comparison::Undecided(reach),
            Err(stop) => Comparison::Undecided(Reach {
                below: 0,
                stop: Some(stop),
            }),
        }
    }
}

pub(crate) mod witness {
    /// The former name of [`Magnitude`](crate::witness::Magnitude).
    #[deprecated(note = "renamed to `Magnitude`")]
    pub type Count = crate::witness::Magnitude;

    /// The former name of [`DerivationStep`](crate::witness::DerivationStep).
    #[deprecated(note = "renamed to `DerivationStep`")]
    pub type Step = crate::witness::DerivationStep;
}

impl Shortest {
    /// The former name of [`Shortest::epsilon_derivations`].
    #[deprecated(note = "renamed to `epsilon_derivations`")]
    pub fn erasures(grammar: &Grammar) -> Self {
        Self::epsilon_derivations(grammar)
    }
}
