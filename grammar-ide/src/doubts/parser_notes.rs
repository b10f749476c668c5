//! The places where the parser itself had to guess, and left a note that is no error.

use std::borrow::Cow;

use super::ebnf::ranges::ELLIPSIS;
use super::quotes::unquoted::UNQUOTED_TERMINAL;
use super::shape::rule_around;
use super::terminals::excerpt;
use super::terminals::has_rule;
use grammar_syntax::{Key, ProblemKind, Span};

use super::{DOUBTFUL_READING, Doubt, Kind, POSSIBLE_EPSILON, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;
use crate::wording::shorten;

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    let epsilons = doubts.iter().filter(|it| it.code() == POSSIBLE_EPSILON);
    let mut epsilons: Vec<_> = epsilons.filter_map(|it| it.symbol).collect();
    epsilons.dedup();
    let is_declared_or_reported = |span: Span| {
        let text = snapshot.slice(span);
        let mut settings = tree.all_stated();
        epsilons.iter().any(|&it| snapshot.name(it) == text)
            || settings
                .any(|(key, name)| matches!(key, Key::Terminals | Key::Epsilon) && name == text)
    };
    // Where no head has brackets, that is the file's habit and no slip.
    let bare_heads = tree
        .problems()
        .iter()
        .filter(|it| it.kind == ProblemKind::BareHead)
        .count();
    let whole_rules = match bare_heads {
        0 => 0,
        _ => tree.rules().iter().filter(|it| !it.broken).count(),
    };
    for problem in tree.problems() {
        let is_settled = match problem.kind {
            // The mark that stands in its place has a doubt of its own.
            ProblemKind::MissingTerminator => {
                tree.problems()
                    .iter()
                    .any(|it| it.span == problem.span && it.kind == ProblemKind::BarePunctuation)
                    && snapshot.slice(problem.span) == "."
            }
            ProblemKind::JoinedLines => tree.stated(Key::Lines).next().is_some(),
            ProblemKind::BareHead => bare_heads == whole_rules,
            // `% factor rest` is arithmetic.
            ProblemKind::ForeignComment => snapshot
                .slice(problem.span)
                .split_whitespace()
                .skip(1)
                .all(|it| has_rule(snapshot, it)),
            _ => false,
        };
        if let Some(kind) = kind_of(problem.kind)
            && !is_settled
            && !is_declared_or_reported(problem.span)
        {
            doubts.push(kind.at(problem.span));
        }
    }
}

fn kind_of(problem: ProblemKind) -> Option<&'static Kind> {
    Some(match problem {
        _ if !problem.is_doubt() => return None,
        ProblemKind::UnreadSyntax(_) => return None,
        ProblemKind::JoinedLines => &JOINED_LINES,
        ProblemKind::ArrowInBody => &ARROW_IN_BODY,
        ProblemKind::SpacedOperator => &SPACED_OPERATOR,
        ProblemKind::DoubleBar => &DOUBLE_BAR,
        ProblemKind::MissingTerminator => &MISSING_TERMINATOR,
        ProblemKind::SplitSuffix => &SPLIT_SUFFIX,
        ProblemKind::ForeignComment => &FOREIGN_COMMENT,
        ProblemKind::Ellipsis => &ELLIPSIS,
        ProblemKind::BareHead => &BARE_HEAD,
        _ => &UNQUOTED_TERMINAL,
    })
}

/// `S -> aA  A -> b`
static ARROW_IN_BODY: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = text(snapshot, doubt);
        format!("`{text}` is read as a terminal, but two rules may share this line")
    },
    settlements: |snapshot, &Doubt { span, .. }| {
        let quote = Settlement::quote(snapshot, span).filter(|_| is_whole_symbol(snapshot, span));
        let mut ways = [split_line(snapshot, span), quote];
        let rule = rule_around(snapshot, span);
        let is_own =
            rule.is_some_and(|it| snapshot.slice(span).starts_with(&*snapshot.slice(it.arrow)));
        // Many languages have `=` and `:`.
        if span.len() == 1 || !is_own {
            ways.reverse();
        }
        let label = label_as_comment(snapshot, span).filter(|_| !is_own);
        let before = snapshot.line_before(span.start);
        let bar = (is_own && before.trim().is_empty() && is_whole_symbol(snapshot, span))
            .then(|| Settlement::edit("Write `|`", Edit::replace(span, "|")));
        let is_doubled = rule.is_some_and(|it| {
            snapshot.slice(it.arrow) == snapshot.slice(span)
                && snapshot
                    .slice(Span {
                        start: it.arrow.end,
                        end: span.start.max(it.arrow.end),
                    })
                    .trim()
                    .is_empty()
        });
        let delete = is_doubled.then(|| {
            Settlement::edit("Delete the second arrow", Edit::replace(span, "")).only_if_sure(false)
        });
        bar.into_iter()
            .chain(label)
            .chain(ways.into_iter().flatten())
            .chain(delete)
            .collect()
    },
};

/// `E -> E + 'x'`
static SPACED_OPERATOR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = text(snapshot, doubt);
        let meaning = if text == "+" {
            "one or more"
        } else {
            "any number"
        };
        format!(
            "`{text}` is read as EBNF, {meaning} of what precedes it; if it is a terminal, quote it"
        )
    },
    settlements: |snapshot, doubt| {
        let ends = snapshot.tree.all_nodes().iter().map(|node| node.span.end);
        let operand_end = ends.take_while(|&end| end < doubt.span.end).last();
        let end = doubt.span.start;
        let gap = operand_end.map(|start| Span { start, end });
        let gap = gap.filter(|&gap| snapshot.slice(gap).trim().is_empty());
        let title = format!("Keep `{}` as an operator", text(snapshot, doubt));
        let keep = gap.map(|gap| Settlement::edit(title, Edit::replace(gap, "")));
        // After a group or a terminal, it is as likely to repeat that or to join it to the next.
        let operand = operand_end.and_then(|it| snapshot.text.get_byte(it as usize - 1));
        let follows_name = operand.is_some_and(|it| !b")]}\"'".contains(&it));
        let quote = Settlement::quote(snapshot, doubt.span).map(|it| it.only_if_sure(follows_name));
        let delete = (text(snapshot, doubt) == "+").then(|| {
            Settlement::edit(
                "Delete it, if it only joins the two",
                Edit::replace(doubt.span, ""),
            )
        });
        quote.into_iter().chain(keep).chain(delete).collect()
    },
};

/// `E -> x || E`
static DOUBLE_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`||` is read as two bars with an empty alternative between them; if it is a terminal, quote it".into()
    },
    settlements: |snapshot, doubt| {
        let edit = Edit::replace(doubt.span, format!("| {} |", snapshot.visible_epsilon()));
        let spell = Settlement::edit("Write the empty alternative out", edit);
        quote(snapshot, doubt).into_iter().chain([spell]).collect()
    },
};

/// `T -> 'b'` after `S -> 'a' T ;`
static MISSING_TERMINATOR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, _| {
        let mark = written_terminator(snapshot);
        let mark = mark.trim();
        format!(
            "this rule lacks the `{mark}` that ends the others; there it is read as a terminator, not as a terminal"
        )
    },
    settlements: |snapshot, doubt| {
        let mark = terminator(snapshot);
        let written = written_terminator(snapshot);
        let end = Edit::insert(doubt.span.end, &written);
        let title = format!("Read every `{mark}` as a terminal");
        vec![
            Settlement::edit(format!("End the rule with `{}`", written.trim()), end).confirming(),
            Settlement::setting(snapshot, title, "terminator=none"),
        ]
    },
};

/// The `A_1` of `S -> aA_1`, where only `A` has a rule.
static SPLIT_SUFFIX: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = text(snapshot, doubt);
        format!("`{text}` has no rule, so it is read as a shorter name with terminals after it")
    },
    settlements: |snapshot, doubt| {
        let text = text(snapshot, doubt);
        let title = format!("Read `{text}` as one nonterminal");
        vec![Settlement::setting(
            snapshot,
            title,
            &format!("nonterminals={text}"),
        )]
    },
};

/// `S -> c /* base */`
static FOREIGN_COMMENT: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = text(snapshot, doubt);
        format!("`{text}` is read as terminals; after a rule, a comment starts with `#` or `//`")
    },
    settlements: |_, doubt| {
        let edit = Edit::insert(doubt.span.start, "# ");
        vec![Settlement::edit("Make it a comment", edit)]
    },
};

/// `b ::= y` among heads like `<a>`.
static BARE_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = snapshot.style().nonterminal(&snapshot.slice(doubt.span));
        let (name, text) = (shorten(name.into(), 40), text(snapshot, doubt));
        format!("this head is read as `{name}`; in a body, `{text}` without brackets is a terminal")
    },
    settlements: |snapshot, doubt| {
        let name = snapshot
            .style()
            .nonterminal(snapshot.slice(doubt.span).trim_end_matches('>'));
        let title = format!("Write `{name}`");
        let mut ways = vec![
            Settlement::edit(title, Edit::replace(doubt.span, name)),
            Settlement::edit(
                "Make this line a comment",
                Edit::comment_out(snapshot, doubt.span.start),
            ),
        ];
        // A legend of tokens has a line for each, and an arrow of its own.
        let rule = rule_around(snapshot, doubt.span);
        match rule.filter(|it| it.span.end <= snapshot.line_end(it.span.start)) {
            Some(rule) if snapshot.slice(rule.arrow) != snapshot.style().shown_arrow() => {
                ways.reverse()
            }
            _ => ways.truncate(1),
        }
        ways
    },
};

/// A column of short lines under one head, without bars.
static JOINED_LINES: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this line is read as more of the alternative above it, but may be one of its own".into()
    },
    settlements: |snapshot, doubt| {
        let keep = Settlement::setting(snapshot, "Keep joining indented lines", "lines=indented")
            .confirming();
        let part = bars_before_lines(snapshot, doubt.span).unwrap_or_else(|| {
            let title = "Read each line of a rule without bars as an alternative";
            Settlement::setting(snapshot, title, "lines=alternatives")
        });
        // Under a head that has its line to itself, each line is likelier an alternative.
        let rule = rule_around(snapshot, doubt.span);
        let is_column = rule.is_some_and(|it| {
            snapshot.tree.alternatives(it)[0].span.start > snapshot.line_end(it.arrow.end)
        });
        // Whoever writes bars elsewhere may only wrap a long body.
        let has_no_bars = snapshot.tree.rules().len() == snapshot.tree.all_alternatives().len();
        if is_column {
            vec![part.only_if_sure(has_no_bars), keep]
        } else {
            vec![keep, part]
        }
    },
};

/// For a rule that has bars already, and so is not parted by a setting.
fn bars_before_lines(snapshot: &Snapshot, first: Span) -> Option<Settlement> {
    let tree = &snapshot.tree;
    let rule = &tree.rules()[tree.rule_of(snapshot.alternative_at(first.start)?)];
    let column = |offset: u32| {
        let line = snapshot.text.byte_to_line(offset as usize);
        offset as usize - snapshot.text.line_to_byte(line)
    };
    let nodes = tree.alternatives(rule).iter().flat_map(|it| tree.nodes(it));
    let mut starts: Vec<u32> = nodes.map(|node| node.span.start).collect();
    starts.sort_unstable();
    starts.dedup_by_key(|at| snapshot.line_number(*at));
    starts.retain(|&at| at >= first.start && column(at) == column(first.start));
    let bars = starts
        .into_iter()
        .map(|at| Edit::replace(Span::empty(at), "| "));
    (rule.alternative_indices().len() > 1)
        .then(|| Settlement::edits("Put a bar before each such line", bars.collect()))
}

fn text<'a>(snapshot: &'a Snapshot, doubt: &Doubt) -> Cow<'a, str> {
    excerpt(snapshot, doubt)
}

fn quote(snapshot: &Snapshot, doubt: &Doubt) -> Vec<Settlement> {
    Vec::from_iter(Settlement::quote(snapshot, doubt.span))
}

fn terminator(snapshot: &Snapshot) -> char {
    snapshot.tree.dialect().terminator.unwrap_or(';')
}

/// With the space that the file puts before it. No whole rule may show that yet.
fn written_terminator(snapshot: &Snapshot) -> String {
    match &*snapshot.style().terminator {
        "" => terminator(snapshot).into(),
        written => written.into(),
    }
}

fn is_whole_symbol(snapshot: &Snapshot, span: Span) -> bool {
    snapshot
        .tree
        .all_nodes()
        .iter()
        .any(|node| node.span == span)
}

/// `a ::= b c -> make_node`, where many alternatives end so.
fn label_as_comment(snapshot: &Snapshot, arrow: Span) -> Option<Settlement> {
    const FEWEST: usize = 5;
    let rest = snapshot.slice(Span {
        end: snapshot.line_end(arrow.end),
        ..arrow
    });
    let is_label = rest.split_whitespace().count() == 2 && !rest.contains(['<', '|', '"']);
    let arrows = snapshot
        .tree
        .problems()
        .iter()
        .filter(|it| it.kind == ProblemKind::ArrowInBody);
    (is_label && arrows.count() >= FEWEST).then(|| {
        Settlement::edit(
            "Make this label a comment",
            Edit::comment_out(snapshot, arrow.start),
        )
    })
}

/// Breaks the line before the word that precedes the arrow.
fn split_line(snapshot: &Snapshot, arrow: Span) -> Option<Settlement> {
    let rule = rule_around(snapshot, arrow)?;
    let before = snapshot.slice(Span {
        start: rule.arrow.end,
        end: arrow.start,
    });
    let before = before.trim_end();
    let dialect = snapshot.tree.dialect();
    let head = if dialect.glues_symbols() {
        before.rfind(char::is_uppercase)?
    } else if dialect.brackets_names() {
        before.rfind(snapshot.style().brackets.0)?
    } else {
        before
            .trim_end_matches(|c: char| !c.is_whitespace() && !";,".contains(c))
            .len()
    };
    let kept = before[..head].trim_end();
    let style = snapshot.style();
    let kept = if style.terminator.is_empty() {
        kept.strip_suffix([';', ',']).unwrap_or(kept).trim_end()
    } else {
        kept
    };
    let gap = Span::new(
        rule.arrow.end as usize + kept.len(),
        rule.arrow.end as usize + head,
    );
    let is_on_one_line = !snapshot.slice(gap).contains(['\n', '\r']);
    (head < before.len() && is_on_one_line && !kept.is_empty()).then(|| {
        Settlement::edit(
            "Start a new rule here",
            Edit::replace(gap, [style.newline, &style.indent].concat()),
        )
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn a_repeated_equals_sign() {
        let file =
            |bar| format!("item = \"(\" list \")\"\n     {bar} \"x\" ;\nlist = {{ item }} ;\n");
        check_likeliest(&file("="), &file("|"));
    }

    #[test]
    fn a_plus_after_a_terminal_or_before_a_comma() {
        check_no_guess("list ::= \"x\" (\",\" + list)?\n");
        check_no_doubt("block = \"{\", item + , \"}\";\nitem = \"a\", \"b\";\n");
    }
}
