//! The one check between an edit and the user's file: it must not depend on an open doubt.
//!
//! A rewrite keeps the language as the file was read. If the author meant another reading, the
//! rewrite must still be right, and leave the text in doubt as it is.

mod extent;
mod probe;

use std::borrow::Cow;
use std::rc::Rc;

use grammar_analysis::Grammar;
use grammar_analysis::rewrite as theory;
use grammar_syntax::Span;
use ropey::Rope;
use rustc_hash::FxHashSet;

use crate::document::Snapshot;
use crate::doubts::{Doubt, Settlement, UNREACHABLE};
use crate::page::printable;
use crate::refusal::Refusal;
use crate::text_edit::{Edit, apply};
use crate::wording::shorten;
use extent::Extent;

/// What some edits were worked out from. The more that is, the more doubts can undermine them.
pub(crate) enum Basis {
    /// The user's choice of a reading, which ends a doubt.
    Settlement,
    /// Only the characters that they replace.
    Characters,
    /// All the rules of the heads that they change.
    Rules,
    /// A function of the whole grammar.
    Grammar(Rc<Transform>),
    /// The reading of every character of the file.
    File,
}

/// The grammar has the snapshot's symbols and productions, and may have more after them.
pub(crate) type Transform = dyn Fn(&Snapshot, &Grammar) -> Result<Grammar, theory::Refusal>;

pub(crate) fn check(snapshot: &Snapshot, edits: &[Edit], basis: &Basis) -> Result<(), Refusal> {
    if edits.is_empty() || snapshot.open_doubts().is_empty() {
        return Ok(());
    }
    let about_text = || {
        snapshot
            .open_doubts()
            .iter()
            .filter(|it| it.code() != UNREACHABLE)
    };
    let replaced = || about_text().find(|it| replaces(edits, it.span));
    let obstacle = match basis {
        Basis::Settlement => None,
        Basis::Characters => replaced(),
        Basis::Rules | Basis::Grammar(_) => replaced().or_else(|| {
            let extent = Extent::of(snapshot);
            let probed = || match basis {
                Basis::Grammar(transform) => probe::dependence(&extent, &**transform),
                _ => None,
            };
            extent
                .changed_by(edits)
                .or_else(probed)
                .or_else(|| hidden_by(snapshot, edits))
        }),
        Basis::File => about_text().next(),
    };
    obstacle.map_or(Ok(()), |doubt| Err(refusal(snapshot, doubt)))
}

fn replaces(edits: &[Edit], span: Span) -> bool {
    let first = edits.partition_point(|edit| edit.span.end <= span.start);
    edits
        .get(first)
        .is_some_and(|edit| edit.span.start < span.end)
}

/// A doubt that would no longer be raised, though nobody settled it. Some are raised only while
/// the rest of the file has no ε, say, or no EBNF.
fn hidden_by<'a>(snapshot: &'a Snapshot, edits: &[Edit]) -> Option<&'a Doubt> {
    let text = apply(&Cow::from(&snapshot.text), edits);
    let edited = snapshot.edited(
        Rope::from_str(&text),
        edits.first()?.span.to(edits.last()?.span),
    );
    let remaining = edited
        .open_doubts()
        .iter()
        .map(|it| (it.code(), edited.slice(it.span)));
    let remaining: FxHashSet<_> = remaining.collect();
    let mut doubts = snapshot.open_doubts().iter();
    doubts.find(|it| !remaining.contains(&(it.code(), snapshot.slice(it.span))))
}

fn refusal(snapshot: &Snapshot, doubt: &Doubt) -> Refusal {
    const LONGEST: usize = 300;
    let bounded = |text: String| printable(shorten(text.into(), LONGEST));
    let settlements = doubt.settlements(snapshot).into_iter().map(describe);
    let key = match snapshot.tree.rule_at(doubt.span.start) {
        Some(_) => "allow",
        None => "allow-file",
    };
    Refusal::OpenDoubt {
        line: snapshot.line_number(doubt.span.start),
        message: bounded(doubt.message(snapshot)),
        settlements: settlements.map(bounded).collect(),
        allow: format!("{key}={}", doubt.code()),
    }
}

/// The title and, for those who have no editor to apply it, the line that it adds.
fn describe(Settlement { title, edits, .. }: Settlement) -> String {
    match &edits[..] {
        [only] if only.span.is_empty() && only.text.ends_with(['\n', '\r']) => {
            format!("{title} (add `{}`)", only.text.trim())
        }
        _ => title,
    }
}

#[cfg(test)]
mod tests;
