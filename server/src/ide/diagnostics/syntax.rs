//! `syntax-error`, `not-a-grammar` and `too-large`: text that could not be read.

use grammar_syntax::{LineShape, MAX_NESTING, Problem, ProblemKind, Span};

use super::{Code, Sink};
use crate::files::MAX_FILE_BYTES;
use crate::ide::Snapshot;
use crate::ide::actions::Action;
use crate::ide::edit::Edit;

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
pub(super) fn whole_file(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (code, message) = whole_file_message(snapshot);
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
        message
    });
}

/// Why the file was not read whole, with the place.
pub(in crate::ide) fn first_unread(snapshot: &Snapshot) -> Option<String> {
    if snapshot.is_too_large() || !snapshot.model.is_grammar {
        return Some(whole_file_message(snapshot).1);
    }
    let problem = snapshot.tree.first_error()?;
    let line = snapshot.line_number(problem.span.start);
    Some(format!(
        "line {line} has a syntax error: {}",
        message(snapshot, problem)
    ))
}

fn whole_file_message(snapshot: &Snapshot) -> (Code, String) {
    if snapshot.is_too_large() {
        return (
            Code::TooLarge,
            format!(
                "the file is larger than the limit of {} MiB",
                MAX_FILE_BYTES >> 20
            ),
        );
    }
    let tree = &snapshot.tree;
    let telling = |problem: &&Problem| {
        use LineShape::*;
        matches!(
            problem.kind,
            ProblemKind::Features | ProblemKind::NotARule(Tuple | Numbered | SeveralSymbols)
        )
    };
    let mostly_telling =
        2 * tree.problems().iter().filter(telling).count() >= tree.problems().len();
    let reason = match tree.problems().iter().find(telling) {
        _ if tree.looks_like_a_tuple() => TUPLE.to_owned(),
        Some(problem) if mostly_telling => message(snapshot, problem),
        _ if tree.rules().is_empty() => {
            "no line has a name and an arrow, as in `S -> a S b`".to_owned()
        }
        _ if tree.has_weak_arrows() => {
            "it has no arrow but `=` or `:`, and looks like a file of settings".to_owned()
        }
        _ => "few of its lines are rules like `S -> a S b`".to_owned(),
    };
    (
        Code::NotAGrammar,
        format!("this file is not a context-free grammar that can be read: {reason}"),
    )
}

const TUPLE: &str = "this is part of a 4-tuple (N, T, P, S); write only the rules, one a line, the start symbol's first";

fn message(snapshot: &Snapshot, problem: &Problem) -> String {
    let first = snapshot
        .text
        .char(snapshot.text.byte_to_char(problem.span.start as usize));
    let arrow = snapshot.style().arrow.trim();
    match problem.kind {
        ProblemKind::UnclosedQuote => format!("expected a closing {first} before the end of the line"),
        ProblemKind::UnclosedBracket => format!("expected `{}` to close this `{first}`; if it is a terminal, quote it", closer(first)),
        ProblemKind::UnopenedBracket => format!("this `{first}` closes no bracket; if it is a terminal, quote it"),
        ProblemKind::UnclosedComment => format!("expected `*{}` to close this comment", closer(first)),
        ProblemKind::MisplacedWeight => "expected `|` or the end of the rule after this weight: a weight ends its alternative".into(),
        ProblemKind::TooDeep => format!("brackets and operators are nested more than {MAX_NESTING} levels deep here"),
        ProblemKind::Features => "symbols with features, like `NP[NUM=?n]`, make this a feature grammar; only plain context-free rules are read".into(),
        ProblemKind::NotARule(LineShape::NoArrow) => format!(
            "this line is not a rule: expected a name and an arrow, as in `S {arrow} a`. Start a title with `#`, and indent a line that continues a rule"
        ),
        ProblemKind::NotARule(LineShape::WeakArrow) => format!("this line is not a rule: expected the arrow `{arrow}` after the name, as in the file's other rules"),
        ProblemKind::NotARule(LineShape::NoHead) => format!("expected a rule's head before this, as in `S {arrow} a | b`"),
        ProblemKind::NotARule(LineShape::SeveralSymbols) => {
            "a head of several symbols belongs to a Chomsky type 0 or 1 grammar; a context-free rule has one nonterminal before its arrow".into()
        }
        ProblemKind::NotARule(LineShape::BadHead) => "expected the name of a nonterminal before the arrow: letters, digits, `_` or `-`, without quotes".into(),
        ProblemKind::NotARule(LineShape::Tuple) => TUPLE.into(),
        ProblemKind::NotARule(LineShape::Numbered) => "expected the rule's head, not its number, at the start of the line".into(),
        _ => "expected `%start` and one name; there is no other `%` line".into(),
    }
}

fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '‘' => '’',
        '“' | '„' => '”',
        other => other,
    }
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
