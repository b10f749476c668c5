//! `syntax-error`, `not-a-grammar` and `too-large`: text that could not be read.

use grammar_syntax::{LineShape, Problem, ProblemKind, Span};

use super::{Code, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::document::unread::{closer, message};
use crate::edit::Edit;
use crate::refusal::Refusal;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    for problem in snapshot
        .tree
        .problems()
        .iter()
        .filter(|problem| problem.kind.is_error())
    {
        sink.report(Code::SyntaxError, problem.span, |finding| {
            finding.fixes(|| fixes(snapshot, problem));
            message(snapshot, problem)
        });
    }
}

/// The one diagnostic of a file that is not read as a grammar at all.
pub(super) fn whole_file(snapshot: &Snapshot, refusal: &Refusal, sink: &mut Sink<'_>) {
    let code = if snapshot.is_too_large() {
        Code::TooLarge
    } else {
        Code::NotAGrammar
    };
    let tree = &snapshot.tree;
    let first = tree
        .rules()
        .first()
        .map(|rule| rule.span.start)
        .into_iter()
        .chain(tree.first_error().map(|it| it.span.start));
    let start = first.min().unwrap_or(0);
    let span = if snapshot.is_too_large() {
        Span::empty(0)
    } else {
        Span {
            start,
            end: snapshot.line_end(start),
        }
    };
    sink.report(code, span, |finding| {
        let has_rules = !tree.rules().is_empty();
        finding.fixes(|| {
            has_rules.then(|| {
                Action::setting(
                    snapshot,
                    "Read it as a grammar anyway",
                    &format!("notation={}", tree.notation()),
                )
            })
        });
        refusal.cause()
    });
}

fn fixes(snapshot: &Snapshot, problem: &Problem) -> Vec<Action> {
    let (span, text) = (problem.span, snapshot.slice(problem.span));
    let comment_out = || Action::edit("Make this line a comment", Edit::insert(span.start, "# "));
    let close = |at| {
        let closer = closer(text.chars().next().unwrap_or_default());
        Action::edit(
            format!("Insert the closing {closer}"),
            Edit::insert(at, closer),
        )
    };
    match problem.kind {
        ProblemKind::UnclosedQuote => vec![close(span.end)],
        ProblemKind::UnclosedBracket => {
            let rule = snapshot
                .tree
                .rule_at(span.start)
                .map(|rule| &snapshot.tree.rules()[rule]);
            let end = rule.map(|rule| rule.span.end - u32::from(rule.terminated));
            end.map(close)
                .into_iter()
                .chain(Action::quote(snapshot, span))
                .collect()
        }
        ProblemKind::UnopenedBracket => Action::quote(snapshot, span).into_iter().collect(),
        ProblemKind::UnclosedComment => {
            let closer = format!(" *{}", closer(text.chars().next().unwrap_or_default()));
            vec![Action::edit(
                "Close the comment on this line",
                Edit::insert(snapshot.line_end(span.start), closer),
            )]
        }
        ProblemKind::NotARule(LineShape::WeakArrow) => {
            let at = span.start as usize + text.find(['=', ':']).unwrap_or(0);
            let arrow = snapshot.style().arrow.trim();
            vec![
                Action::edit(
                    format!("Write the arrow `{arrow}`"),
                    Edit::replace(Span::new(at, at + 1), arrow),
                ),
                comment_out(),
            ]
        }
        ProblemKind::NotARule(LineShape::Numbered) => {
            let rule = text.trim_start_matches(|c: char| {
                c.is_ascii_digit() || c.is_whitespace() || ".):".contains(c)
            });
            vec![Action::edit(
                "Remove the number",
                Edit::replace(
                    Span {
                        end: span.end - rule.len() as u32,
                        ..span
                    },
                    "",
                ),
            )]
        }
        ProblemKind::NotARule(_) | ProblemKind::BadDirective => vec![comment_out()],
        _ => Vec::new(),
    }
}
