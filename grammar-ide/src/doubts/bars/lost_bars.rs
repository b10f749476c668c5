//! A line that goes on with the alternative above it, in a rule whose other lines each hold one.

use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::doubts::shape::{Choices, Item, choices};
use crate::doubts::signs::is_informal;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};
use crate::text_edit::Edit;

/// A longer line may have been wrapped.
const LONGEST: usize = 60;

static LOST_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this line is read as more of the alternative above it, but stands where the others start, so it may have lost its bar".into()
    },
    settlements: |snapshot, doubt| {
        vec![
            Settlement::edit("Put a bar before it", Edit::insert(doubt.span.start, "| "))
                .only_if_sure(false),
            Settlement::keep(
                snapshot,
                "Keep it part of the alternative above",
                doubt.span,
            ),
        ]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) {
        return;
    }
    for of in choices(snapshot).iter().filter(|it| it.sequences.len() > 1) {
        for span in joined_lines(snapshot, of) {
            add_if_new(doubts, LOST_BAR.at(span).slight_if(true));
        }
    }
}

/// The first item of each.
fn joined_lines(snapshot: &Snapshot, of: &Choices) -> Vec<Span> {
    let pairs = of.sequences.iter().flat_map(|it| it.items.array_windows());
    // A break and its indentation take two bytes, which spares most searches for the end of a line.
    let breaks = Vec::from_iter(pairs.filter(|[left, right]| {
        left.span.end + 1 < right.span.start && snapshot.line_end(left.span.end) < right.span.start
    }));
    if breaks.is_empty() || breaks.len() > of.sequences.len() {
        return Vec::new();
    }
    let indent = |at: u32| {
        snapshot
            .line_before(at)
            .replace('\t', "        ")
            .chars()
            .count()
    };
    let firsts = Vec::from_iter(
        of.sequences
            .iter()
            .filter_map(|it| Some(indent(it.items.first()?.span.start))),
    );
    // An option or a bracket at the break shows a sequel.
    let is_sequel = |it: &Item| {
        it.is_repeated
            || snapshot
                .slice(it.span)
                .trim_matches(['"', '\''])
                .starts_with(['(', '[', '{', '}', ',', ';'])
            || snapshot.slice(it.span).starts_with("LPAR")
    };
    let lost = breaks.into_iter().filter(|[left, right]| {
        let is_short =
            indent(left.span.end) - indent(right.span.start).min(indent(left.span.end)) < LONGEST;
        let is_bare_break = snapshot
            .slice(Span {
                start: left.span.end,
                end: right.span.start,
            })
            .trim()
            .is_empty();
        is_short
            && is_bare_break
            && !is_sequel(right)
            && firsts
                .iter()
                .filter(|&&it| it.abs_diff(indent(right.span.start)) < 3)
                .count()
                > 1
    });
    lost.map(|it| it[1].span).collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn a_line_among_alternatives() {
        check_doubt(
            "go ::= \"up\" go\n     | \"down\" go\n       $0\"stop\"\n",
            "Put a bar",
            "go -> 'up' go | 'down' go | 'stop'",
        );
    }

    #[test]
    fn a_line_that_is_indented_further_is_wrapped() {
        check_no_doubt("go ::= \"up\" go\n     | \"down\"\n           \"stop\"\n");
    }
}
