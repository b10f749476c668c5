//! Questions about the language: does it hold this word, which words does it hold,
//! is the grammar ambiguous, is it that of another file, can it be parsed deterministically.
//!
//! Each takes a budget of steps, so the command line and the editor give the same answers.

pub mod ambiguity;
pub mod compare;
pub mod conflicts;
pub mod generate;
pub mod graph;
pub mod parse;
pub mod picture;
pub mod table;
pub mod trials;
pub mod word;

use std::ops::ControlFlow;

use grammar_analysis::search::Reach;
use grammar_analysis::{Budget, Progress};

use super::Snapshot;
use super::page::Line;
use super::page::markdown::code_span;
use super::show::{counted, shorten, thousands};

/// For one word that nobody is waiting to cancel.
const PARSE_STEPS: u64 = 100_000_000;
/// For a search that was asked for without a length.
const SEARCH_STEPS: u64 = 150_000_000;

/// Given a length, a search covers every word up to it, however long that takes.
pub fn search_budget<'a>(max_length: Option<usize>) -> Budget<'a> {
    max_length.map_or(Budget::steps(SEARCH_STEPS), |_| Budget::unlimited())
}

/// A sentence for any answer about words, if the file has a character class.
pub fn class_caveat(snapshot: &Snapshot) -> Option<String> {
    let class = snapshot.slice(snapshot.tree.first_class()?);
    Some(format!(
        "A character class such as {} counts as one terminal of that name.\n",
        code(&class)
    ))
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

/// A line on whether a witness of this length is a shortest one.
fn how_short(length: usize, none_below: usize, if_shortest: &str) -> String {
    match none_below {
        _ if length == 0 => String::new(),
        _ if none_below >= length => format!("{if_shortest}.\n"),
        0 => "There may be a shorter such word.\n".into(),
        _ => format!(
            "There may be a shorter such word, but none of fewer than {}.\n",
            counted(none_below, "terminal")
        ),
    }
}

/// The user's text inside a sentence, between more backticks than it holds in a row.
pub(super) fn code(text: &str) -> String {
    const LONGEST: usize = 400;
    code_span(&shorten(text.into(), LONGEST))
}

/// A sentence for a page, with what [`code`] marked as the user's text.
pub(super) fn line(mut sentence: &str) -> Line {
    let mut line = Line::default();
    while let Some(start) = sentence.find('`') {
        let opened = sentence[start..].trim_start_matches('`');
        let fence = &sentence[start..sentence.len() - opened.len()];
        let (inside, rest) = opened.split_once(fence).unwrap_or((opened, ""));
        line = line.prose(&sentence[..start]).cited(if fence.len() > 1 {
            inside.trim_matches(' ')
        } else {
            inside
        });
        sentence = rest;
    }
    line.prose(sentence)
}

/// `a, b or c`; of a long list, the first few and a count.
fn list(items: &[String], conjunction: &str, longest: usize) -> String {
    match items {
        _ if items.len() > longest => {
            let (shown, rest) = items.split_at(longest - 2);
            format!(
                "{} {conjunction} {}",
                shown.join(", "),
                counted(rest.len(), "other")
            )
        }
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => items.concat(),
    }
}
