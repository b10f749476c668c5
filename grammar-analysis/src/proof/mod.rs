//! Proofs that one language includes another, and that a grammar is unambiguous.
//!
//! | Module | Job |
//! | --- | --- |
//! | `certificate` | a proof as plain data |
//! | [`check`] | accepts or rejects one, and uses nothing of `find` |
//! | `find` | guesses, tests on sample words, and proposes |
//!
//! The functions here give only what the checker has accepted. So a fault in `find` can lose a
//! proof, but cannot make a false one.

mod certificate;
pub mod check;
mod find;

pub use certificate::*;

use crate::search::unless_cancelled;
use crate::{Budget, Grammar, Stop};

/// Tries to prove that the language of each `wanted` side of `pair` lies within the other's.
pub fn inclusions(
    pair: Pair,
    wanted: [bool; 2],
    budget: &mut Budget<'_>,
) -> Result<Option<Inclusions>, Stop> {
    let share = budget.left() / 4 * 3;
    let proposed = budget.within(share, |budget| find::inclusions(&pair, wanted, budget));
    let Some(induction) = unless_cancelled(proposed)? else {
        return Ok(None);
    };
    let holds = unless_cancelled(check::inclusions(&pair, &induction, budget))?;
    debug_assert!(
        holds != Some([false; 2]) || induction.claims.is_empty(),
        "the checker rejects {induction:?}"
    );
    let holds = holds.filter(|holds| holds.contains(&true));
    Ok(holds.map(|holds| Inclusions {
        pair,
        induction,
        holds,
    }))
}

/// Tries to prove that no two trees of one word can differ anywhere.
pub fn no_overlap(grammar: &Grammar, budget: &mut Budget<'_>) -> Result<Option<NoOverlap>, Stop> {
    let share = budget.left() / 3 * 2;
    let proposed = budget.within(share, |budget| find::no_overlap(grammar, budget));
    let Some(proof) = unless_cancelled(proposed)?.flatten() else {
        return Ok(None);
    };
    let holds = unless_cancelled(check::no_overlap(grammar, &proof, budget))?;
    debug_assert!(holds != Some(false), "the checker rejects {proof:?}");
    Ok((holds == Some(true)).then_some(proof))
}
