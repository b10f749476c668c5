//! A mark that is read as parting two alternatives, and may not.

use grammar_syntax::{Key, Span};

use crate::document::Snapshot;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// A file of one production a line has at least so many repeated heads for each bar.
const REPEATS_PER_BAR: usize = 8;

/// `\|` or `<||>`
static MARKED_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        format!(
            "the bar in `{}` is read as parting alternatives, but looks like a terminal",
            snapshot.slice(doubt.span)
        )
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let quoted = snapshot.style().quoted(text.trim_matches(['\\', '<', '>']));
        let edit = Edit::replace(doubt.span, format!(" {} ", quoted.unwrap_or_default()));
        let apart = Vec::from_iter(text.chars().map(String::from)).join(" ");
        vec![
            Settlement::edit("Write it as a terminal", edit).pinning_notation(),
            Settlement::edit(format!("Write `{apart}`"), Edit::replace(doubt.span, apart)),
        ]
    },
};

/// `E -> E | T`, in a file with one production a line.
static LONE_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`|` is read as parting alternatives, but the other rules have a line for each, so it may be a terminal".into()
    },
    settlements: |snapshot, _| {
        vec![
            Settlement::setting(snapshot, "Read every `|` as a terminal", "separator=none"),
            Settlement::setting(
                snapshot,
                "Keep reading `|` as parting alternatives",
                "separator=|",
            ),
        ]
    },
};

/// A `:` at the start of a line, in a file that parts its other alternatives with `|` there.
static REPEATED_COLON: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this `:` is read as a bar, but other rules have `|` in its place, so the alternative may go on".into()
    },
    settlements: |_, doubt| {
        vec![
            Settlement::edit("Write `|`", Edit::replace(doubt.span, "|")).confirming(),
            Settlement::edit(
                "Delete it, so that the alternative goes on",
                Edit::replace(doubt.span, " "),
            ),
        ]
    },
};

/// The second bar of a line `| | operand`, among lines that each start with one.
static BAR_AS_OPERATOR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "an empty alternative is read before this bar, but the other lines have one alternative each, so it may be a terminal".into()
    },
    settlements: |snapshot, doubt| {
        let epsilon = Edit::insert(doubt.span.start, format!("{} ", snapshot.visible_epsilon()));
        let spelled = Settlement::edit("Write the empty alternative out", epsilon).confirming();
        Settlement::quote(snapshot, doubt.span)
            .into_iter()
            .chain([spelled])
            .collect()
    },
};

/// The `/` that starts most lines of a file without arrows.
static BULLET_AS_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let mark = snapshot.slice(doubt.span);
        format!(
            "`{mark}` is read as the head of most rules, but may mark each alternative of the name above it"
        )
    },
    settlements: |snapshot, doubt| {
        let heads = snapshot.tree.rules().iter().map(|it| it.head_span);
        let marks = heads.filter(|&it| snapshot.slice(it) == snapshot.slice(doubt.span));
        let edits = marks.map(|it| Edit::replace(it, " "));
        vec![Settlement::edits(
            "Indent these lines instead",
            edits.collect(),
        )]
    },
};

/// The mark between two alternatives of a rule.
struct Bar {
    span: Span,
    mark: char,
    starts_line: bool,
    /// One of its alternatives is empty, or starts with the head, as an operator's operand does.
    has_operands: bool,
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    const MOST_ALTERNATIVES: usize = 5000;
    let (tree, dialect) = (&snapshot.tree, snapshot.tree.dialect());
    if tree.has_nltk_rules()
        || dialect.standard.is_some()
        || dialect.is_latex()
        || tree.all_alternatives().len() > MOST_ALTERNATIVES
    {
        return;
    }
    let bars = bars(snapshot);
    let at_line_start = |mark| {
        bars.iter()
            .filter(move |it| it.starts_line && it.mark == mark)
    };
    if at_line_start('|').count() > at_line_start(':').count() {
        doubts.extend(at_line_start(':').map(|it| REPEATED_COLON.at(it.span)));
    }
    doubts.extend(bullet(snapshot).map(|it| BULLET_AS_HEAD.at(it)));
    if 4 * at_line_start('|').count() > bars.len() {
        let second = bars
            .array_windows()
            .filter_map(|it| second_on_its_line(snapshot, it));
        doubts.extend(second.map(|it| BAR_AS_OPERATOR.at(it)));
    }
    if dialect.has_strict_ebnf() {
        return;
    }
    let marked: Vec<_> = bars
        .iter()
        .filter_map(|it| with_marks(snapshot, it.span))
        .collect();
    doubts.extend(marked.iter().map(|&it| MARKED_BAR.at(it)));
    let repeats = tree
        .rules()
        .windows(2)
        .filter(|pair| pair[0].head == pair[1].head)
        .count();
    let is_stated = tree.stated(Key::Separator).next().is_some();
    if marked.is_empty()
        && !is_stated
        && repeats >= REPEATS_PER_BAR * bars.len()
        && bars.iter().all(|it| it.has_operands && !it.starts_line)
    {
        doubts.extend(bars.first().map(|it| LONE_BAR.at(it.span)));
    }
}

fn bars(snapshot: &Snapshot) -> Vec<Bar> {
    let tree = &snapshot.tree;
    let pairs = tree.rules().iter().flat_map(|rule| {
        tree.alternatives(rule)
            .array_windows()
            .map(move |pair| (rule, pair))
    });
    let bars = pairs.filter_map(|(rule, [left, right])| {
        let gap = Span {
            start: left.span_with_weight().end.min(right.span.start),
            end: right.span.start,
        };
        let text = snapshot.slice(gap);
        let (before, mark) = text
            .trim_end()
            .split_at_checked(text.trim_end().len().checked_sub(1)?)?;
        let at = gap.start as usize + before.len();
        Some(Bar {
            span: Span::new(at, at + 1),
            mark: mark.parse().ok()?,
            starts_line: before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']),
            has_operands: left.span.is_empty()
                || snapshot.slice(left.span) == snapshot.slice(rule.head_span),
        })
    });
    bars.collect()
}

/// The second bar, if only spaces part it from a first that starts the line, and a body follows it.
fn second_on_its_line(snapshot: &Snapshot, [first, second]: &[Bar; 2]) -> Option<Span> {
    let gap = snapshot.slice(Span {
        start: first.span.end,
        end: second.span.start.max(first.span.end),
    });
    let rest = snapshot.line_after(second.span.end);
    let is_spaced = !gap.is_empty() && gap.trim_matches(' ').is_empty();
    let has_body = rest.starts_with(' ') && !rest.trim().is_empty() && !rest.contains('|');
    (first.starts_line && second.mark == '|' && is_spaced && has_body).then_some(second.span)
}

/// The first head that is a mere mark, if that heads most rules and they have no arrow.
fn bullet(snapshot: &Snapshot) -> Option<Span> {
    let rules = snapshot.tree.rules();
    let is_mark = |span: Span| {
        span.len() == 1
            && snapshot
                .slice(span)
                .starts_with(|c: char| c.is_ascii_punctuation())
    };
    let first = rules
        .iter()
        .find(|it| it.arrow.is_empty() && is_mark(it.head_span))?;
    (2 * rules.iter().filter(|it| it.head == first.head).count() > rules.len())
        .then_some(first.head_span)
}

fn with_marks(snapshot: &Snapshot, bar: Span) -> Option<Span> {
    let start = (bar.start as usize).checked_sub(1)?;
    let bytes = snapshot
        .text
        .bytes_at(start - 1)
        .chain(std::iter::repeat(b' '));
    let around: Vec<_> = bytes.take(6).collect();
    match around[..] {
        [b' ' | b'\t', b'\\', b'|', b' ' | b'\r' | b'\n', ..] => Some(Span::new(start, start + 2)),
        [b' ' | b'\t', b'<', b'|', b'|', b'>', b' ' | b'\r' | b'\n'] => {
            Some(Span::new(start, start + 4))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn a_bar_with_a_mark_of_its_own() {
        check_doubt(
            "<r> ::= <r> $0\\| <r> | a",
            "Write it as",
            "r -> r '|' r | 'a'",
        );
        check_doubt(
            "<r> ::= <r> $0<||> <r> | a",
            "Write it as",
            "r -> r '||' r | 'a'",
        );
        check_no_doubt("S -> /|\\|-");
    }

    #[test]
    fn the_only_bar_of_a_file() {
        let others: String = "+-*/&^%="
            .chars()
            .map(|it| format!("\nE -> E {it} n"))
            .collect();
        let read: String = "+-*/&^%="
            .chars()
            .map(|it| format!(" | E '{it}' 'n'"))
            .collect();
        check_doubt(
            &format!("E -> E $0| n{others}"),
            "Read every",
            &format!("E -> E '|' 'n'{read}"),
        );
        check_no_doubt(&format!("E -> m | n{others}"));
    }

    #[test]
    fn a_colon_among_bars() {
        let rules = "top : ONE top\n    | TWO\n    | def\ndef : DEF top\n    $0: ARROW top";
        check_doubt(
            rules,
            "Delete it",
            "top -> 'ONE' top | 'TWO' | def\ndef -> 'DEF' top 'ARROW' top",
        );
    }

    #[test]
    fn an_operator_that_is_a_bar_among_lines_of_one_alternative() {
        let file = |bar| {
            format!("<sum> -> x <more>\n<more> -> + <sum>\n  | - <sum>\n  | {bar} <sum>\n  | y\n")
        };
        check_doubt(
            &file("$0|"),
            "Write \"|\"",
            "sum -> 'x' more\nmore -> '+' sum | '-' sum | '|' sum | 'y'",
        );
        check_no_doubt("<list> -> x <list>\n  |\n  | y\n");
    }

    #[test]
    fn a_mark_before_each_alternative() {
        let file = |mark| {
            format!(
                "# cfg: notation=spaced\nlist\n{mark} item list\n{mark} item\n\nitem\n{mark} ( list )\n{mark} word\n{mark} [ list / list ]\n"
            )
        };
        let indented = crate::fixture::after("Indent", &file("/").replacen('/', "$0/", 1));
        assert_eq!(indented, file(" "));
        check_no_doubt(&indented);
    }
}
