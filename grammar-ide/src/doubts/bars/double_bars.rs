//! Two bars between which an empty alternative is read, though they may be one, or terminals.

use grammar_syntax::{Alternative, Span};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// A bar that ends a line, and another that starts the next.
static BAR_TWICE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "the line above ends with a bar too, so an empty alternative is read between the two".into()
    },
    settlements: |snapshot, doubt| {
        let epsilon = format!("{} |", snapshot.visible_epsilon());
        vec![
            Settlement::edit("Delete this bar", Edit::replace(doubt.span, " ")),
            Settlement::edit(
                "Write the empty alternative out",
                Edit::replace(doubt.span, epsilon),
            )
            .confirming(),
        ]
    },
};

/// `E -> x | |E|`
static ENCLOSING_BARS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these bars are read as parting two empty alternatives from what they enclose, but may be terminals".into()
    },
    settlements: |snapshot, doubt| {
        let (text, bar) = (
            snapshot.slice(doubt.span),
            snapshot.style().quoted("|").unwrap_or_default(),
        );
        let edit = Edit::replace(
            doubt.span,
            format!("{bar} {} {bar}", text.trim_matches('|').trim()),
        );
        vec![Settlement::edit("Write the bars as terminals", edit).pinning_notation()]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    if !is_informal(snapshot) {
        return;
    }
    let triples = tree
        .rules()
        .iter()
        .flat_map(|it| tree.alternatives(it).array_windows());
    let enclosed = triples.filter_map(|it| enclosed_in_bars(snapshot, it));
    doubts.extend(enclosed.map(|it| ENCLOSING_BARS.at(it)));
    if tree.dialect().glues_symbols() {
        return;
    }
    for rule in tree.rules().iter().filter(|it| !it.broken) {
        let twice = tree
            .alternatives(rule)
            .array_windows()
            .filter_map(|it| second_bar(snapshot, it));
        doubts.extend(twice.map(|it| BAR_TWICE.at(it)));
    }
}

/// The middle alternative with its bars, if they touch it and both its neighbours are empty.
fn enclosed_in_bars(snapshot: &Snapshot, [left, middle, right]: &[Alternative; 3]) -> Option<Span> {
    let is_bar = |at: u32| snapshot.text.get_byte(at as usize) == Some(b'|');
    let Span { start, end } = middle.span;
    (left.span.is_empty()
        && right.span.is_empty()
        && start < end
        && is_bar(start - 1)
        && is_bar(end))
    .then(|| Span {
        start: start - 1,
        end: end + 1,
    })
}

/// The bar after the middle alternative, if that is empty and only a line break stands for it.
fn second_bar(snapshot: &Snapshot, [left, middle, right]: &[Alternative; 3]) -> Option<Span> {
    if !middle.span.is_empty() || left.span.is_empty() || right.span.is_empty() {
        return None;
    }
    let gap = snapshot.slice(Span {
        start: middle.span.end,
        end: right.span.start,
    });
    let at = middle.span.end as usize + gap.find('|')?;
    let ends_line_of_left = snapshot.line_start(middle.span.start) <= left.span.end;
    let is_line_break = gap.trim() == "|" && snapshot.line_end(middle.span.end) <= at as u32;
    (ends_line_of_left && is_line_break).then(|| Span::new(at, at + 1))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_likeliest, check_no_doubt};

    #[test]
    fn a_bar_on_both_sides_of_a_line_break() {
        check_likeliest(
            "top ::= \"a\" top |\n  | \"b\"\n",
            "top ::= \"a\" top |\n    \"b\"\n",
        );
        check_no_doubt("top ::= \"a\" top\n  |\n  | \"b\"\n");
    }

    #[test]
    fn bars_round_a_symbol() {
        check_doubt(
            "E -> x | E+E | $0|E|\n",
            "Write the bars",
            "E -> 'x' | E '+' E | '|' E '|'",
        );
        check_no_doubt("E -> |x|E+E\n");
    }
}
