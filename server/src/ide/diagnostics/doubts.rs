//! `doubtful-reading` and `possible-epsilon`: text that its author may have meant another way.
//! Each says how it was read, and its fixes settle it.

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::{
    Key, NodeKind, Notation, Problem, ProblemKind, Role, Span, Spelling, is_possible_epsilon,
};

use super::{Code, Finding, Sink};
use crate::ide::Snapshot;
use crate::ide::actions::Action;
use crate::ide::edit::Edit;
use crate::ide::show::shorten;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let suspects = possible_epsilons(snapshot);
    for &terminal in &suspects {
        for span in occurrences(snapshot, terminal) {
            sink.report(Code::PossibleEpsilon, span, |finding| {
                possible_epsilon(snapshot, terminal, finding)
            });
        }
    }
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
    if snapshot.tree.notation() == Notation::Spaced {
        glued_heads(snapshot, sink);
    }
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
                    Edit::replace(span, "| ε |"),
                )])
            });
            "`||` is read as two bars with an empty alternative between them; if it is a terminal, quote it".into()
        }
        ProblemKind::MissingTerminator => {
            let mark = snapshot.tree.reading().terminator.unwrap_or(';');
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
        ProblemKind::BareHead => {
            finding.fixes(|| {
                [Action::edit(
                    format!("Write `<{text}>`"),
                    Edit::replace(span, format!("<{}>", snapshot.slice(span))),
                )]
            });
            format!(
                "this head is read as `<{text}>`; in a body, `{text}` without brackets is a terminal"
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
        Notation::Bnf => before.rfind('<')?,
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
    (head < before.len()).then(|| {
        Action::edit(
            "Start a new rule here",
            Edit::replace(gap, [style.newline, &style.indent].concat()),
        )
    })
}

/// `(Expr)` is one terminal where words need spaces.
fn glued_heads(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let is_letter = |c: char| c.is_alphanumeric() || "_'-".contains(c);
    let is_head = |name: &str| {
        snapshot
            .tree
            .words()
            .find(name)
            .is_some_and(|word| snapshot.model.roles.is_head(word))
    };
    for terminal in snapshot.grammar().terminals() {
        let (name, span) = (snapshot.name(terminal), snapshot.model.first_span(terminal));
        let is_declared = || {
            snapshot
                .tree
                .settings_of(Key::Terminals)
                .any(|it| *it.value == *name)
        };
        if span.len() != name.len() || name.contains("->") || name.chars().all(is_letter) {
            continue;
        }
        let Some(head) = name
            .split(|c| !is_letter(c))
            .find(|part| is_head(part))
            .filter(|_| !is_declared())
        else {
            continue;
        };
        sink.report(Code::DoubtfulReading, span, |finding| {
            finding.about(terminal);
            finding.fixes(|| {
                let letters: Vec<char> = name.chars().collect();
                let parts = letters.chunk_by(|&a, &b| is_letter(a) && is_letter(b)).map(String::from_iter);
                let spaced = parts.collect::<Vec<_>>().join(" ");
                [Action::edit(format!("Write `{spaced}`"), Edit::replace(span, &spaced))].into_iter().chain(Action::quote(snapshot, span))
            });
            format!("`{}` is read as one terminal, though `{head}` has a rule; symbols need spaces between them here", snapshot.show(terminal))
        });
    }
}

/// The likely terminals that only ever stand alone and bare, in a file that has no other ε.
fn possible_epsilons(snapshot: &Snapshot) -> Vec<Terminal> {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let is_declared = |name: &str| {
        tree.settings_of(Key::Terminals)
            .any(|it| *it.value == *name)
    };
    let is_candidate = |name: &str| is_possible_epsilon(name) && !is_declared(name);
    let mut suspects: Vec<_> = snapshot
        .grammar()
        .terminals()
        .filter(|&it| is_candidate(&snapshot.name(it)))
        .collect();
    for (node, &symbol) in tree.all_nodes().iter().zip(model.node_symbols()) {
        match (node.kind, symbol) {
            _ if suspects.is_empty() => return suspects,
            (
                NodeKind::Symbol {
                    spelling: Spelling::Bare,
                    alone: true,
                    ..
                },
                Some(_),
            ) => {}
            (_, Some(symbol)) => suspects.retain(|&suspect| symbol != suspect.into()),
            (kind, None) if matches!(model.roles.of_node(kind), Some((_, Role::Epsilon))) => {
                suspects.clear()
            }
            (_, None) => {}
        }
    }
    let has_empty_alternative = || {
        tree.all_alternatives()
            .iter()
            .any(|alternative| alternative.span.is_empty())
    };
    suspects.retain(|_| !has_empty_alternative());
    suspects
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

fn possible_epsilon(snapshot: &Snapshot, terminal: Terminal, finding: &mut Finding<'_>) -> String {
    let name = snapshot.name(terminal);
    finding.about(terminal);
    finding.fixes(|| {
        [
            Action::setting(
                snapshot,
                format!("Read `{name}` as ε"),
                &format!("epsilon={name}"),
            ),
            Action::setting(
                snapshot,
                format!("Keep `{name}` as a terminal"),
                &format!("terminals={name}"),
            ),
        ]
    });
    format!("`{name}` is read as a terminal, but it only ever stands alone, so it may mean ε")
}
