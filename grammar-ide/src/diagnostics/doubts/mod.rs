//! `doubtful-reading` and `possible-epsilon`: text that its author may have meant another way.
//! Each says how it was read, and its fixes settle it.

mod comments;
mod epsilon;
mod terminals;

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::{Key, NodeKind, Notation, Problem, ProblemKind, Span};

use super::{Code, Finding, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::wording::shorten;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let suspects = epsilon::check(snapshot, sink);
    let is_settled = |problem: &Problem| {
        let text = snapshot.slice(problem.span);
        let mut declared = snapshot
            .tree
            .settings()
            .iter()
            .filter(|it| matches!(it.key, Key::Terminals | Key::Epsilon));
        suspects
            .iter()
            .any(|&terminal| snapshot.name(terminal) == text)
            || declared.any(|it| *it.value == *text)
    };
    let is_doubt = |kind: ProblemKind| {
        !kind.is_error()
            && !matches!(
                kind,
                ProblemKind::UnknownSetting | ProblemKind::BadSettingValue(_)
            )
    };
    for problem in snapshot
        .tree
        .problems()
        .iter()
        .filter(|it| is_doubt(it.kind) && !is_settled(it))
    {
        sink.report(Code::DoubtfulReading, problem.span, |finding| {
            doubt(snapshot, problem, finding)
        });
    }
    comments::check(snapshot, sink);
    terminals::check(snapshot, sink);
    idle_parentheses(snapshot, sink);
}

fn doubt(snapshot: &Snapshot, problem: &Problem, finding: &mut Finding<'_>) -> String {
    let (span, text) = (problem.span, shorten(snapshot.slice(problem.span), 40));
    let quote = || Action::quote(snapshot, span);
    match problem.kind {
        ProblemKind::ArrowInBody => {
            finding.fixes(|| {
                split_line(snapshot, span)
                    .into_iter()
                    .chain(quote().filter(|_| is_whole_symbol(snapshot, span)))
            });
            format!("`{text}` is read as a terminal, but two rules may share this line")
        }
        ProblemKind::SpacedOperator => {
            let item_end = snapshot
                .tree
                .all_nodes()
                .iter()
                .map(|node| node.span.end)
                .take_while(|&end| end < span.end);
            finding.fixes(|| {
                let gap = item_end
                    .last()
                    .map(|start| Span {
                        start,
                        end: span.start,
                    })
                    .filter(|&gap| snapshot.slice(gap).trim().is_empty());
                quote().into_iter().chain(gap.map(|gap| {
                    Action::edit(
                        format!("Keep `{text}` as an operator"),
                        Edit::replace(gap, ""),
                    )
                }))
            });
            let meaning = if text == "+" {
                "one or more"
            } else {
                "any number"
            };
            format!(
                "`{text}` is read as EBNF, {meaning} of what precedes it; if it is a terminal, quote it"
            )
        }
        ProblemKind::DoubleBar => {
            finding.fixes(|| {
                quote().into_iter().chain([Action::edit(
                    "Write the empty alternative out",
                    Edit::replace(span, format!("| {} |", snapshot.visible_epsilon())),
                )])
            });
            "`||` is read as two bars with an empty alternative between them; if it is a terminal, quote it".into()
        }
        ProblemKind::MissingTerminator => {
            let mark = snapshot.tree.dialect().terminator.unwrap_or(';');
            finding.fixes(|| {
                let end = Action::edit(
                    format!("End the rule with `{mark}`"),
                    Edit::insert(span.end, &snapshot.style().terminator),
                );
                [
                    end,
                    Action::setting(
                        snapshot,
                        format!("Read every `{mark}` as a terminal"),
                        "terminator=none",
                    ),
                ]
            });
            format!(
                "this rule lacks the `{mark}` that ends the others; there it is read as a terminator, not as a terminal"
            )
        }
        ProblemKind::SplitSuffix => {
            finding.fixes(|| {
                [Action::setting(
                    snapshot,
                    format!("Read `{text}` as one nonterminal"),
                    &format!("nonterminals={text}"),
                )]
            });
            format!("`{text}` has no rule, so it is read as a shorter name with terminals after it")
        }
        ProblemKind::ForeignComment => {
            finding.fixes(|| {
                [Action::edit(
                    "Make it a comment",
                    Edit::insert(span.start, "# "),
                )]
            });
            format!(
                "`{text}` is read as terminals; after a rule, a comment starts with `#` or `//`"
            )
        }
        ProblemKind::Ellipsis => {
            finding.fixes(quote);
            format!("`{text}` is read as it stands, not as a range; write each alternative out")
        }
        ProblemKind::BareHead => {
            let name = snapshot.style().nonterminal(&snapshot.slice(span));
            finding.fixes(|| {
                [Action::edit(
                    format!("Write `{name}`"),
                    Edit::replace(span, &name),
                )]
            });
            let name = shorten(name.into(), 40);
            format!(
                "this head is read as `{name}`; in a body, `{text}` without brackets is a terminal"
            )
        }
        _ => {
            finding.fixes(quote);
            format!("`{text}` is read as a terminal, though this file quotes its terminals")
        }
    }
}

fn is_whole_symbol(snapshot: &Snapshot, span: Span) -> bool {
    snapshot
        .tree
        .all_nodes()
        .iter()
        .any(|node| node.span == span)
}

/// Breaks the line before the word that precedes the arrow.
fn split_line(snapshot: &Snapshot, arrow: Span) -> Option<Action> {
    let rule = &snapshot.tree.rules()[snapshot.tree.rule_at(arrow.start)?];
    let before = snapshot.slice(Span {
        start: rule.arrow.end,
        end: arrow.start,
    });
    let before = before.trim_end();
    let head = match snapshot.tree.notation() {
        Notation::Compact => before.rfind(char::is_uppercase)?,
        Notation::Bnf => before.rfind(snapshot.style().brackets.0)?,
        Notation::Quoted | Notation::Spaced => before
            .trim_end_matches(|c: char| !c.is_whitespace() && !";,".contains(c))
            .len(),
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
    (head < before.len() && is_on_one_line).then(|| {
        Action::edit(
            "Start a new rule here",
            Edit::replace(gap, [style.newline, &style.indent].concat()),
        )
    })
}

/// `F -> ( E ) | 'id'`, in a file that has no other use for EBNF.
fn idle_parentheses(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    // A rule with a syntax error may hold the only other use.
    let uses_ebnf = model.has_helpers() || tree.first_error().is_some();
    if !tree.dialect().ebnf || uses_ebnf || snapshot.symbol_named("(").is_some() {
        return;
    }
    for group in tree
        .all_nodes()
        .iter()
        .filter(|it| matches!(it.kind, NodeKind::Group { .. }))
    {
        let Span { start, end } = group.span;
        sink.report(Code::DoubtfulReading, group.span, |finding| {
            finding.fixes(|| {
                let both = |title, [open, close]: [String; 2]| {
                    let open = Edit::replace(Span { start, end: start + 1 }, open);
                    Action::edits(title, vec![open, Edit::replace(Span { start: end - 1, end }, close)])
                };
                let quoted = ["(", ")"].map(|it| snapshot.style().quoted(it).unwrap_or_default());
                [both("Write the parentheses as terminals", quoted), both("Delete the parentheses", [" ".into(), " ".into()])]
            });
            "these parentheses are read as EBNF, where they change nothing; if they are terminals, quote them".into()
        });
    }
}

fn is_declared_terminal(snapshot: &Snapshot, name: &str) -> bool {
    let mut declared = snapshot.tree.settings_of(Key::Terminals);
    declared.any(|it| it.name(snapshot.tree.notation()) == name)
}

fn occurrences(snapshot: &Snapshot, terminal: Terminal) -> impl Iterator<Item = Span> {
    let nodes = snapshot
        .tree
        .all_nodes()
        .iter()
        .zip(snapshot.model.node_symbols());
    nodes
        .filter(move |&(_, &symbol)| symbol == Some(Symbol::from(terminal)))
        .map(|(node, _)| node.span)
}
