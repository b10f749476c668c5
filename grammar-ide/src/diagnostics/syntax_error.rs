//! Text that cannot be read; says what was expected.
//!
//! Why: No rewrite or verdict is given until it is mended.
//!
//! ```cfg
//! S -> 'a
//! ```
//!
//! Fixes: close the quote or bracket, quote it, join the line to the rule above, comment it out.

use grammar_syntax::{LineShape, Problem, ProblemKind, Span};

use super::{Definition, Route, Severity, Sink};
use crate::assists::{
    Action, bracket_names, closed_head, joined_line, mended_line, opens_marked_name, other_arrow,
    settle_all,
};
use crate::document::Snapshot;
use crate::document::unread::{closer, message};
use crate::doubts::delete_head_labels;
use crate::edit::Edit;

pub(super) static DEFINITION: Definition = Definition {
    route: Route::Working,
    ..Definition::new("syntax-error", Severity::Error, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    for problem in snapshot
        .tree
        .problems()
        .iter()
        .filter(|problem| problem.kind.is_error())
    {
        sink.report(problem.span, |finding| {
            finding.fixes(|| fixes(snapshot, problem));
            finding.fixes(|| mended_line(snapshot, problem).and_then(|_| settle_all(snapshot)));
            message(snapshot, problem)
        });
    }
}

fn fixes(snapshot: &Snapshot, problem: &Problem) -> Vec<Action> {
    let (span, text) = (problem.span, snapshot.slice(problem.span));
    let comment_out = || {
        Action::edit(
            "Make this line a comment",
            Edit::comment_out(snapshot, span.start),
        )
    };
    let close = |at| {
        let closer = closer(text.chars().next().unwrap_or_default());
        Action::edit(
            format!("Insert the closing {closer}"),
            Edit::insert(at, closer),
        )
    };
    match problem.kind {
        ProblemKind::UnclosedQuote => match lost_quote(snapshot, span) {
            Some(at) => vec![Action::edit(
                format!("Insert the missing {}", &text[..1]),
                Edit::insert(at, &text[..1]),
            )],
            // The quote of `"}` has no word after it, but encloses nothing by itself.
            None if span.len() == 1 => {
                let rest = snapshot.line_after(span.end);
                let ends = |&(at, c): &(usize, char)| {
                    c.is_whitespace()
                        || (at > 0 && ")]}<".contains(c) && !rest[..at].contains(['(', '[', '{']))
                };
                let length = rest.char_indices().find(ends).map_or(rest.len(), |it| it.0);
                // Closed at once, it would be ε.
                match length {
                    0 => Vec::from_iter(Action::quote(snapshot, span)),
                    _ => vec![close(span.end + length as u32)],
                }
            }
            None => vec![close(span.end)],
        },
        ProblemKind::UnclosedBracket => {
            let rule = snapshot
                .tree
                .rule_at(span.start)
                .map(|rule| &snapshot.tree.rules()[rule]);
            let end = rule.map(|rule| {
                let length = snapshot
                    .tree
                    .dialect()
                    .terminator_len(&snapshot.slice(rule.span));
                rule.span.end - u32::from(rule.terminated) * length as u32
            });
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
        ProblemKind::NotARule(_) if let Some(edit) = closed_head(snapshot, span) => {
            vec![Action::edit("Insert the missing >", edit), comment_out()]
        }
        ProblemKind::NotARule(_) if snapshot.head_label(span.start).is_some() => {
            vec![delete_head_labels(snapshot).into(), comment_out()]
        }
        ProblemKind::NotARule(LineShape::WeakArrow) => {
            let arrow = snapshot.style().shown_arrow();
            let title = format!("Write the arrow `{arrow}`");
            let write =
                other_arrow(snapshot, span).map(|it| Action::edit(title, Edit::replace(it, arrow)));
            write.into_iter().chain([comment_out()]).collect()
        }
        ProblemKind::NotARule(_) | ProblemKind::BadDirective => {
            let names = text
                .starts_with(opens_marked_name)
                .then(|| bracket_names(snapshot));
            let join = joined_line(snapshot, problem)
                .map(|it| Action::edit("Join this line to the rule above", it));
            names
                .flatten()
                .into_iter()
                .chain(join)
                .chain([comment_out()])
                .collect()
        }
        _ => Vec::new(),
    }
}

/// A quote that is lost early in a line makes the later ones pair up round the gaps between terminals.
/// Gives the place for it at which fewest do, if that is fewer than with the last one closed.
fn lost_quote(snapshot: &Snapshot, unclosed: Span) -> Option<u32> {
    const LONGEST: usize = 500;
    let start = snapshot.line_start(unclosed.start);
    let line = snapshot.slice(Span {
        start,
        end: unclosed.end,
    });
    let quote = snapshot
        .slice(unclosed)
        .chars()
        .next()
        .filter(|it| it.is_ascii() && line.len() <= LONGEST)?;
    // One kind of quote may stand inside the other, and a prime is none.
    let has_primes = || snapshot.heads().any(|it| snapshot.name(it).contains('\''));
    if line.contains('\'') && (line.contains('"') || has_primes()) {
        return None;
    }
    let gaps = |at: usize| {
        let mended = format!("{}{quote}{}", &line[..at], &line[at..]);
        let quoted = mended.split(quote).skip(1).step_by(2);
        quoted
            .filter(|it| it.is_empty() || it.contains(' '))
            .count()
    };
    let edges = line.match_indices(' ').flat_map(|(at, _)| [at, at + 1]);
    let best = edges.min_by_key(|&at| gaps(at))?;
    (gaps(best) < gaps(line.len())).then_some(start + best as u32)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{after, check, found, messages};

    #[test]
    fn says_what_was_expected() {
        check(
            Code::SyntaxError,
            "
            S -> ( 'a' | 'b'
                 ^ expected `)` to close this `(`; if it is a terminal, quote it
            ",
        );
        check(Code::SyntaxError, "S -> ( 'a' | 'b' )*");
    }

    #[test]
    fn a_lost_quote_goes_where_it_was_lost() {
        for (written, settled) in [
            (r#""0" | 1" | "2" | "3$0""#, r#""0" | "1" | "2" | "3""#),
            (r#""do" "; "}$0""#, r#""do" ";" "}""#),
        ] {
            assert_eq!(
                after("Insert the missing", &format!("s ::= {written}")),
                format!("s ::= {settled}")
            );
        }
    }

    #[test]
    fn a_quote_is_closed_after_its_word() {
        for (written, closed) in [
            ("'a' t' | $0'b\nt' ::= 'c'", "'a' t' | 'b'\nt' ::= 'c'"),
            (r#"'"' s $0"x"#, r#"'"' s "x""#),
            (r#""{" s $0"}"#, r#""{" s "}""#),
        ] {
            assert_eq!(
                after("Insert the closing", &format!("s ::= {written}")),
                format!("s ::= {closed}")
            );
        }
    }

    #[test]
    fn a_closer_too_many_is_blamed() {
        assert_eq!(
            found("s ::= 'a' { ( 'b' | 'c' ) s ) }"),
            ["syntax-error 1:29 -"]
        );
    }

    #[test]
    fn a_line_of_symbols_is_joined_to_its_rule() {
        let file = |indent| {
            format!(
                "top ::= \"do\" item\n{indent}\"{{\" top \"end\" item // a note on it\nitem ::= \"x\"\n"
            )
        };
        assert_eq!(after("Join this line", &file("$0")), file("    "));
    }

    #[test]
    fn a_label_or_a_mark_after_a_head() {
        let text = "top ::= atom | list\n$0atom:number ::= 'n'\nlist% ::= atom list | 'x'\n";
        let messages = messages(Code::SyntaxError, &text.replace("$0", ""));
        assert!(
            messages[0].ends_with("`:number` is not read"),
            "{messages:?}"
        );
        assert!(messages[1].ends_with("`%` is not read"), "{messages:?}");
        let only_labels = "top ::= atom '+' top | atom\natom:number ::= 'n'\natom:name ::= 'x'\n";
        let found = found(only_labels);
        assert_eq!(
            found
                .iter()
                .filter(|it| it.starts_with("syntax-error"))
                .count(),
            2,
            "{found:?}"
        );
        assert_eq!(
            after("Delete the labels", text),
            "top ::= atom | list\natom ::= 'n'\nlist ::= atom list | 'x'\n"
        );
    }

    #[test]
    fn a_broken_rule_raises_nothing_elsewhere_and_hides_nothing() {
        let grammar = "S -> A 'x'\nA -> ( B | 'y'\nB -> 'b'\nU -> 'u'";
        assert_eq!(found(grammar), ["syntax-error 2:6 -", "unreachable 4:1 U"]);
        assert_eq!(
            messages(Code::SyntaxError, grammar),
            ["expected `)` to close this `(`; if it is a terminal, quote it"]
        );
        let closed = after("Insert the closing", &grammar.replace('(', "$0("));
        assert_eq!(found(&closed), ["unreachable 4:1 U"]);
    }

    #[test]
    fn a_line_without_its_arrow_raises_no_warning_elsewhere() {
        use crate::document::Snapshot;
        use crate::explain::{Depth, symbol};
        use crate::page::Markup;

        for line in ["NP", "NP -", "NP-", "NP - > Noun", "NP > Noun", "NP = Noun"] {
            let used = if line.contains("Noun") {
                "Noun -> 'n'\n"
            } else {
                ""
            };
            let grammar = format!("S -> NP VP\n{line}\nVP -> 'v' NP\n{used}");
            assert_eq!(found(&grammar), ["syntax-error 2:1 -"], "{line}");
            let snapshot = Snapshot::new(&grammar, None);
            let page = symbol(&snapshot, snapshot.symbol_named("NP").unwrap(), Depth::Full);
            assert!(page.render(Markup::Plain).contains("useful"), "{line}");
        }
    }

    #[test]
    fn a_lost_closer_is_put_where_it_was_lost() {
        assert_eq!(
            after("Insert the missing >", "<s> ::= <t>\n$0<t ::= x\n"),
            "<s> ::= <t>\n<t> ::= x\n"
        );
        assert_eq!(
            after("Insert the closing", "s ::= 'a' 'b' | ($0\"-)s\n"),
            "s ::= 'a' 'b' | (\"-\")s\n"
        );
        assert_eq!(
            after("Write", "s ::= 'a' 'b' | $0\"\n"),
            "s ::= 'a' 'b' | '\"'\n"
        );
    }
}
