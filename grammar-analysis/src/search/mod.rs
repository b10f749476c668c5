//! Searches through a language's words, shortest first.
//!
//! Ambiguity and equivalence are undecidable, so a search gives a witness, a
//! proof, or how far it looked. It never guesses.

mod ambiguity;
mod binary;
mod compare;
mod enumerate;
mod generate;
mod sameness;
mod words;

pub use ambiguity::{Ambiguity, AmbiguousWord, Unambiguous, ambiguity};
pub use compare::{Comparison, Difference, Equal, Operand, compare};
pub use generate::Generator;

use crate::Stop;

/// No search looks at longer words.
pub const MAX_WORD_LENGTH: usize = 1_000_000;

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
fn unless_cancelled<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        result => Ok(result.ok()),
    }
}

/// The most that a search spends on trying a proof or on probing, even when its budget has no
/// limit.
const SHORTCUT_STEPS: u64 = 100_000_000;
