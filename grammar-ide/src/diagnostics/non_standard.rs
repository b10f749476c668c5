//! ABNF or GBNF that is read here, though its standard does not allow it.
//!
//! Why: The tools that the file is meant for will refuse it.
//!
//! ```cfg
//! # cfg: notation=gbnf
//! root ::= "a" |
//! ```
//!
//! Fixes: write it as the standard does.

use grammar_syntax::{Breach, ProblemKind, Span, Standard};

use super::{Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::llama;

pub(super) static DEFINITION: Definition = Definition {
    route: Route::FreshIf(|it| it.copy.snapshot().tree.dialect().standard.is_some()),
    ..Definition::new("non-standard", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (tree, start) = (&snapshot.tree, snapshot.grammar().start());
    let Some(standard) = tree.dialect().standard else {
        return;
    };
    if let Some(root) = tree.dialect().fixed_start()
        && tree.hints().start.is_none()
        && snapshot.has_grammar()
        && snapshot.symbol_named(root).is_none()
    {
        sink.report(snapshot.definition(start), |_| {
            format!(
                "{standard} starts at `{root}`, which has no rule; `{}` is taken as the start",
                snapshot.show(start)
            )
        });
    }
    if let (Some(root), Some(setting)) = (tree.dialect().fixed_start(), snapshot.start_setting())
        && snapshot
            .symbol_named(root)
            .is_some_and(|it| it != start.into())
    {
        sink.report(setting.value_span, |_| {
            format!("llama.cpp does not read this setting, and starts at `{root}`")
        });
    }
    if standard == Standard::Gbnf {
        for repetition in llama::large_counts(snapshot) {
            sink.report(repetition.span, |_| llama::ON_LARGE_COUNT.into());
        }
        for llama::Repetition { span, .. } in llama::repeated_empty_strings(snapshot) {
            sink.report(span, |finding| {
                finding.fixes(|| [Action::edit("Write `\"\"`", Edit::replace(span, "\"\""))]);
                "llama.cpp finds nothing to repeat in an empty string".into()
            });
        }
    }
    for problem in tree.problems() {
        let ProblemKind::NonStandard(breach) = problem.kind else {
            continue;
        };
        if breach == Breach::Name && !is_worth_saying(snapshot, standard, problem.span) {
            continue;
        }
        sink.report(problem.span, |finding| {
            finding.fixes(|| fix(snapshot, breach, problem.span));
            message(standard, breach).into()
        });
    }
}

/// Once a name, and only in a file that claims the standard: other tools read GBNF with `_`.
fn is_worth_saying(snapshot: &Snapshot, standard: Standard, name: Span) -> bool {
    let claims =
        snapshot.tree.hints().extension.as_deref() != Some("ebnf") || standard != Standard::Gbnf;
    claims && nonterminal_at(snapshot, name).is_some_and(|it| snapshot.definition(it) == name)
}

fn nonterminal_at(snapshot: &Snapshot, name: Span) -> Option<grammar_analysis::Nonterminal> {
    crate::document::occurrences::covering(snapshot, name.start)?
        .symbol
        .nonterminal()
}

fn message(standard: Standard, breach: Breach) -> &'static str {
    match (standard, breach) {
        (Standard::Abnf, Breach::Name) => {
            "an ABNF name is an ASCII letter, then letters, digits and `-`"
        }
        (_, Breach::Name) => "llama.cpp takes only ASCII letters, digits and `-` in a name",
        (_, Breach::Bar) => "ABNF parts alternatives with `/`",
        (Standard::Abnf, Breach::EmptyAlternative) => "ABNF has no empty alternative; write `\"\"`",
        (_, Breach::EmptyAlternative) => {
            "llama.cpp reads on into the next line here; write the empty alternative as `\"\"`"
        }
        (Standard::Abnf, Breach::String) => {
            "an ABNF string holds only printable ASCII; write other characters as `%x` codes"
        }
        (_, Breach::String) => "llama.cpp takes only double quotes",
        (_, Breach::LineBreak) => {
            "llama.cpp ends the rule at the line break before this; a rule goes on only after `|` or inside parentheses"
        }
        (_, Breach::Escape) => {
            "llama.cpp has no such escape; it knows \\x, \\u, \\U, \\t, \\r, \\n, \\\\, \\\", \\[, \\] and \\-"
        }
        (_, Breach::Count) => "llama.cpp needs a number before the comma",
        _ => "in ABNF the first rule of a name has `=`, and each later one `=/`",
    }
}

fn fix(snapshot: &Snapshot, breach: Breach, span: Span) -> Option<Action> {
    let text = snapshot.slice(span);
    let replace = |new: &str| Action::edit(format!("Write `{new}`"), Edit::replace(span, new));
    Some(match breach {
        Breach::Name => {
            let (symbol, name) = (
                nonterminal_at(snapshot, span)?,
                snapshot.style().adapt_name(&text),
            );
            let is_free = !snapshot
                .named()
                .any(|it| snapshot.name(it).eq_ignore_ascii_case(&name));
            let places = crate::document::occurrences::of(snapshot, symbol.into()).into_iter();
            let edits = places
                .map(|place| Edit::replace(place.span, &name))
                .collect();
            (is_free && snapshot.style().is_legal_nonterminal(&name))
                .then(|| Action::edits(format!("Rename to `{name}`"), edits))?
        }
        Breach::Bar => replace("/"),
        Breach::EmptyAlternative => Action::edit("Write `\"\"`", Edit::insert(span.end, " \"\"")),
        Breach::Count => replace(&text.replacen(',', "0,", 1)),
        Breach::Arrow => replace(if text == "=" { "=/" } else { "=" }),
        Breach::LineBreak if text == "|" => {
            let above = snapshot.tree.all_nodes()[..snapshot.node_after(span.start)]
                .last()?
                .span
                .end;
            let edits = vec![Edit::insert(above, " |"), Edit::replace(span, " ")];
            (above < snapshot.line_start(span.start))
                .then(|| Action::edits("Move the bar to the end of the line above", edits))?
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check_action, messages};

    const GBNF: &str = "# cfg: notation=gbnf\n";
    const ABNF: &str = "; cfg: notation=abnf\n";

    #[test]
    fn each_breach_has_a_fix_that_ends_it() {
        for (top, marked, title, expected) in [
            (
                GBNF,
                "root ::= a_b a_b\n$0a_b ::= \"x\"",
                "Rename",
                "root ::= a-b a-b\na-b ::= \"x\"",
            ),
            (GBNF, "root ::= \"x\" $0|", "Write", "root ::= \"x\" | \"\""),
            (
                GBNF,
                "root ::= \"x\"\n  $0| \"y\"",
                "Move",
                "root ::= \"x\" |\n    \"y\"",
            ),
            (
                GBNF,
                "root ::= \"x\" $0\"\"?",
                "Write",
                "root ::= \"x\" \"\"",
            ),
            (GBNF, "root ::= \"x\"$0{,2}", "Write", "root ::= \"x\"{0,2}"),
            (
                ABNF,
                "a = \"x\" $0| \"y\"",
                "Write `/`",
                "a = \"x\" / \"y\"",
            ),
            (
                ABNF,
                "a = \"x\"\na $0= \"y\"",
                "Write `=/`",
                "a = \"x\"\na =/ \"y\"",
            ),
        ] {
            let (marked, expected) = ([top, marked].concat(), [top, expected].concat());
            assert_eq!(
                messages(Code::NonStandard, &marked.replace("$0", "")).len(),
                1,
                "{marked}"
            );
            check_action(title, &marked, &expected);
            assert_eq!(
                messages(Code::NonStandard, &expected),
                [""; 0],
                "{expected}"
            );
        }
    }

    #[test]
    fn llama_cpp_limits_counts() {
        let text = format!("{GBNF}root ::= \"x\"{{1999}} \"y\"{{0,2001}} \"z\"{{2001,}}");
        assert_eq!(messages(Code::NonStandard, &text).len(), 2);
    }

    #[test]
    fn gbnf_needs_a_root() {
        let found = messages(Code::NonStandard, &format!("{GBNF}top ::= \"x\""));
        assert!(found[0].starts_with("GBNF starts at `root`"), "{found:?}");
        let text = format!("{GBNF}# cfg: start=top\ntop ::= root\nroot ::= \"x\"");
        let found = messages(Code::NonStandard, &text);
        assert!(found[0].ends_with("starts at `root`"), "{found:?}");
    }

    #[test]
    fn a_rule_may_go_on_after_a_bar_or_inside_parentheses() {
        let text = format!("{GBNF}root ::=\n  \"x\" |\n  (\n\"y\"\n  | \"z\"\n)");
        assert_eq!(messages(Code::NonStandard, &text), [""; 0]);
    }
}
