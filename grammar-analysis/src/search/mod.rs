//! Searches through a language's words, shortest first.
//!
//! Ambiguity and equivalence are undecidable, so a search gives a witness, a
//! proof, or how far it looked. It never guesses.

pub(crate) mod ambiguity;
mod binary;
pub(crate) mod compare;
mod enumerate;
mod generate;
pub(crate) mod random;
mod sameness;
mod words;

pub use crate::compat::search::*;
pub use ambiguity::{AmbiguityVerdict, AmbiguousWord, UnambiguityProof, decide_ambiguity};
pub use compare::{
    Compared, Difference, EqualityProof, EqualityVerdict, Operand, decide_equality,
    prove_inclusions,
};
pub use generate::Generator;

use crate::{Budget, Stop};

/// No search looks at longer words.
pub const MAX_WORD_LENGTH: usize = 1_000_000;

/// The answer to a question that is undecidable in general.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict<Proof, Witness> {
    /// It holds for words of every length, for this reason.
    Proved(Proof),
    /// It fails on this word.
    Refuted(Witness),
    /// The search found neither a proof nor a witness.
    Undecided(Reach),
}

impl<Proof, Witness> Verdict<Proof, Witness> {
    /// How far the search got, if it did not decide.
    pub fn reach(&self) -> Option<Reach> {
        match self {
            Self::Undecided(reach) => Some(*reach),
            _ => None,
        }
    }

    fn stopped(stop: Stop) -> Self {
        let stop = Some(stop);
        Self::Undecided(Reach { below: 0, stop })
    }
}

/// Which proofs a search may give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Proofs {
    All,
    /// Those that the superseded types in `compat` can name.
    Basic,
}

/// How far a search got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    /// Every word shorter than this was covered.
    pub below: usize,
    /// Why it ended early, if it did.
    pub stop: Option<Stop>,
}

/// Turns running out of steps or memory into `None`, so that the caller can try another method. A
/// cancellation stays an error.
pub(crate) fn unless_cancelled<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        result => Ok(result.ok()),
    }
}

/// The most that a search spends on trying a proof or on probing, even when its budget has no
/// limit.
const SHORTCUT_STEPS: u64 = 100_000_000;

/// What a first look at short words, or at random ones, may cost before a proof is tried.
const GLANCE_STEPS: u64 = 1_000_000;

/// Runs an enumeration on at most `steps`. Unless it must reach a `max_length`, its memory is in
/// proportion to the `size` of the grammars: the words of a small one double with each letter, so
/// more memory would gain little.
fn enumerating<T>(
    size: usize,
    max_length: Option<usize>,
    steps: u64,
    budget: &mut Budget<'_>,
    work: impl FnOnce(&mut Budget<'_>) -> T,
) -> T {
    let bytes = max_length.map_or((64 << 20) + size.saturating_mul(32 << 10), |_| usize::MAX);
    budget.within(steps, |budget| budget.within_memory(bytes, work))
}
