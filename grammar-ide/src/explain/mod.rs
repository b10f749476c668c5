//! What is true of a symbol, an alternative or the whole grammar, each fact with its witness.

mod alternative;
mod examples;
mod likeliest;
mod lookahead;
mod negative;
mod summary;
mod symbol;
mod writing;

pub use alternative::{alternative, epsilon};
pub use summary::summary;
pub use symbol::{properties, symbol};
pub(crate) use writing::pack;

use grammar_analysis::Budget;

use crate::caveats;
use crate::document::Snapshot;
use crate::page::{Line, Page};
use crate::refusal::Refusal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Short enough for a pop-up.
    Hover,
    /// Longer lists and derivations, and a witness for the members of FIRST and FOLLOW.
    Full,
}

/// The page of the symbol with this name, or without a name, the summary.
pub fn by_name(
    snapshot: &Snapshot,
    name: Option<&str>,
    depth: Depth,
    budget: &mut Budget<'_>,
) -> Result<Page, Refusal> {
    let Some(name) = name.filter(|_| snapshot.has_grammar()) else {
        return summary(snapshot, budget);
    };
    let found = snapshot
        .symbol_named(name)
        .ok_or_else(|| unknown_symbol(snapshot, name))?;
    let mut page = symbol(snapshot, found, depth);
    page.notes
        .extend(caveats::of_all_rules(snapshot).into_iter().map(Line::from));
    Ok(page)
}

fn unknown_symbol(snapshot: &Snapshot, name: &str) -> Refusal {
    let name = crate::wording::shorten(name.into(), 120);
    let wanted = name.to_lowercase();
    let likeness = |symbol| {
        let known = crate::wording::shorten(snapshot.name(symbol), 120).to_lowercase();
        (
            strsim::normalized_damerau_levenshtein(&wanted, &known),
            symbol,
        )
    };
    let nearest = snapshot
        .written_symbols()
        .map(likeness)
        .reduce(|best, next| if next.0 > best.0 { next } else { best });
    let nearest = nearest.filter(|(likeness, _)| *likeness >= 0.6);
    Refusal::UnknownSymbol {
        nearest: nearest.map(|(_, near)| snapshot.show(near).into()),
        name: name.into(),
    }
}

impl Depth {
    fn pick<T>(self, hover: T, full: T) -> T {
        if self == Self::Hover { hover } else { full }
    }
}

/// Ends a page with a warning if part of the file could not be read.
fn finish(snapshot: &Snapshot, mut page: Page) -> Page {
    if let Some(error) = snapshot.tree.first_error() {
        let line = snapshot.line_number(error.span.start);
        page.notes.push(Line::of(format!(
            "Line {line} has a syntax error, so this may change once it is mended."
        )));
    }
    page
}
