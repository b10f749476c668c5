//! A choice that may reach less far than it is read, or have an alternative too many.

use grammar_analysis::Symbol;
use grammar_syntax::{Alternative, Bracket, NodeKind, Span};

use super::signs::is_informal;
use super::terminals::excerpt;
use super::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;

pub(super) const OPERATOR_MARKS: &str = "+-*/%<>=!&|^";

/// `if|unless cond`, among bars with spaces, or `{ "+" | "-" term }`.
static NARROW_CHOICE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "a bar parts whole alternatives, but `{text}` may be a choice of single symbols within one"
        )
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let spaced = Settlement::edit(
            "Put spaces round the bar",
            Edit::replace(doubt.span, text.replace('|', " | ")),
        );
        let group = snapshot
            .tree
            .dialect()
            .ebnf
            .then(|| in_parentheses(snapshot, doubt));
        let spaced = (!text.contains([' ', '"', '\''])).then(|| spaced.confirming());
        group.into_iter().chain(spaced).collect()
    },
};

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
        vec![Settlement {
            pins_notation: true,
            ..Settlement::edit("Write the bars as terminals", edit)
        }]
    },
};

pub(super) fn in_parentheses(snapshot: &Snapshot, doubt: &Doubt) -> Settlement {
    let edit = Edit::replace(doubt.span, format!("({})", snapshot.slice(doubt.span)));
    Settlement::edit("Put the choice in parentheses", edit)
}

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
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
    let (mut tight, mut loose, mut suspects) = (0, 0, Vec::new());
    for rule in tree.rules().iter().filter(|it| !it.broken) {
        for [left, right] in tree.alternatives(rule).array_windows() {
            if right.span.start == left.span.end + 1 {
                tight += 1;
                suspects.extend(words_round_bar(snapshot, left, right));
            } else {
                loose += 1;
            }
        }
        let twice = tree
            .alternatives(rule)
            .array_windows()
            .filter_map(|it| second_bar(snapshot, it));
        doubts.extend(twice.map(|it| BAR_TWICE.at(it)));
    }
    if loose > 2 * tight {
        doubts.extend(suspects.into_iter().map(|it| NARROW_CHOICE.at(it)));
    }
    let operators =
        (0..tree.all_nodes().len()).filter_map(|it| operators_without_operand(snapshot, it));
    doubts.extend(operators.map(|it| NARROW_CHOICE.at(it)));
}

fn symbol_at(snapshot: &Snapshot, node: usize) -> Option<Symbol> {
    snapshot.model.node_symbols()[node].filter(|_| snapshot.tree.all_nodes()[node].is_symbol())
}

/// The two keywords that touch the bar, if the second has more after it.
fn words_round_bar(snapshot: &Snapshot, left: &Alternative, right: &Alternative) -> Option<Span> {
    let keyword = |node: usize| {
        symbol_at(snapshot, node)?.terminal()?;
        let span = snapshot.tree.all_nodes()[node].span;
        (span.len() > 1 && snapshot.slice(span).chars().all(char::is_alphabetic)).then_some(span)
    };
    let (before, after) = (
        keyword(left.node_indices().next_back()?)?,
        keyword(right.node_indices().next()?)?,
    );
    let is_like_right = left.node_indices().len() > 1
        && snapshot
            .slice(left.span)
            .starts_with(&*snapshot.slice(after));
    (before.end + 1 == after.start && after.end < right.span.end && !is_like_right)
        .then(|| before.to(after))
}

/// In the option or repetition that ends at this node, each choice is one mark, but for a nonterminal after the last.
fn operators_without_operand(snapshot: &Snapshot, group: usize) -> Option<Span> {
    let nodes = snapshot.tree.all_nodes();
    let NodeKind::Group {
        bracket,
        choices: choices @ 2..,
    } = nodes[group].kind
    else {
        return None;
    };
    let is_repeated = nodes
        .get(group + 1)
        .is_some_and(|it| matches!(it.kind, NodeKind::Repeat(_)));
    // Each choice follows its symbols.
    let (first, last) = (group.checked_sub(2 * choices as usize + 1)?, group - 3);
    let is_mark = |node: usize| {
        symbol_at(snapshot, node)
            .and_then(Symbol::terminal)
            .is_some_and(|it| {
                snapshot
                    .name(it)
                    .chars()
                    .all(|c| OPERATOR_MARKS.contains(c))
            })
    };
    let has_shape = (first..last)
        .step_by(2)
        .all(|it| is_mark(it) && nodes[it + 1].kind == NodeKind::Choice { items: 1 })
        && is_mark(last)
        && symbol_at(snapshot, last + 1)
            .and_then(Symbol::nonterminal)
            .is_some()
        && nodes[last + 2].kind == NodeKind::Choice { items: 2 };
    (has_shape && (bracket != Bracket::Round || is_repeated))
        .then(|| nodes[first].span.to(nodes[last].span))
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
    fn a_choice_within_an_alternative() {
        let file = |choice| {
            format!("stmt -> {choice} test stmt | go (on | off)* | stop | wait\ntest -> yes | no\n")
        };
        check_likeliest(&file("if|unless"), &file("(if|unless)"));
        let file = |choice| format!("sum = term, {{ {choice}, term }} ;\nterm = \"1\" | \"2\" ;\n");
        check_likeliest(&file("\"+\" | \"-\""), &file("(\"+\" | \"-\")"));
        check_no_doubt("stmt -> skip|if test stmt|stop\ntest -> yes|no\n");
        check_no_doubt("sum = term { \"+\" term | \"-\" term } ;\nterm = \"1\" | \"2\" ;\n");
    }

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
