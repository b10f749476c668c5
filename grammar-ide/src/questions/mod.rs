//! Questions about the language: does it hold this word, which words does it hold,
//! is the grammar ambiguous, is it that of another file, can it be parsed deterministically.
//!
//! Each takes a budget of steps, so the command line and the editor give the same answers.

pub mod ambiguity;
pub mod compare;
pub mod conflicts;
pub mod drawn_tree;
pub mod equals;
pub mod generate;
pub mod graph;
pub mod ll1;
pub mod parse;
mod proofs;
pub mod random;
mod rejection;
pub mod tables;
pub mod test_cases;

use std::ops::ControlFlow;

use grammar_analysis::search::Reach;
use grammar_analysis::{Budget, Progress};

use crate::wording::{counted, thousands};

/// For one word that nobody is waiting to cancel.
const PARSE_STEPS: u64 = 100_000_000;
/// For a search that was asked for without a length.
const SEARCH_STEPS: u64 = 150_000_000;

/// Given a length, a search covers every word up to it, however long that takes.
pub fn search_budget<'a>(max_length: Option<usize>) -> Budget<'a> {
    max_length.map_or(Budget::steps(SEARCH_STEPS), |_| Budget::unlimited())
}

/// A budget's watcher that only asks whether to stop.
pub fn until(should_stop: impl Fn() -> bool) -> impl Fn(Progress) -> ControlFlow<()> {
    move |_| {
        if should_stop() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// `no difference up to length 9`, and why the search went no further.
fn how_far(reach: Reach, nothing: &str) -> String {
    let covered = match reach.below.checked_sub(1) {
        Some(length) => format!("{nothing} up to length {}", thousands(length)),
        None => "no words were searched".into(),
    };
    match reach.stop {
        Some(stop) => format!("{covered} ({stop})"),
        None => covered,
    }
}

/// The reach of a search whose result an opaque terminal leaves open.
fn nowhere(reach: Option<Reach>) -> Reach {
    let stop = reach.and_then(|reach| reach.stop);
    Reach { below: 0, stop }
}

/// A line on whether a witness of this length is a shortest one.
fn how_short(length: usize, none_below: usize, unit: &str, if_shortest: &str) -> String {
    // A long word is shown cut, and its length is what matters.
    const LONG: usize = 30;
    let size = (length > LONG).then(|| format!("It has {}. ", counted(length, unit)));
    size.unwrap_or_default()
        + &match none_below {
            _ if length == 0 => String::new(),
            _ if none_below >= length => format!("{if_shortest}.\n"),
            0 => "There may be a shorter such word.\n".into(),
            _ => format!(
                "There may be a shorter such word, but none of fewer than {}.\n",
                counted(none_below, unit)
            ),
        }
}

#[cfg(test)]
mod properties;
