//! A `# cfg:` key, value or code that has no effect.
//!
//! Why: It would otherwise be ignored silently.
//!
//! ```cfg
//! # cfg: alow=cycle
//! S -> a
//! ```
//!
//! Fixes: nearest name, make it a plain comment.

use grammar_syntax::{Key, ProblemKind, Span};

use super::{Code, Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::spelling::nearest;
use crate::wording::shorten;

pub(super) static DEFINITION: Definition = Definition {
    offers_allow: false,
    route: Route::Working,
    ..Definition::new("unknown-setting", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let tree = &snapshot.tree;
    for problem in tree.problems() {
        match problem.kind {
            ProblemKind::UnknownSetting => unknown(
                snapshot,
                sink,
                problem.span,
                "setting",
                Key::all().iter().map(|key| key.name()).collect(),
            ),
            ProblemKind::BadSettingValue(key)
                if problem.span.is_empty() || snapshot.slice(problem.span) == key.name() =>
            {
                sink.report(problem.span, |_| match (key, key.choices()) {
                    (Key::Accept | Key::Reject, _) => {
                        format!("expected a space and a word after `{}`", key.name())
                    }
                    (Key::Equals, _) => "expected a space and a path after `equals`".into(),
                    (_, []) => format!("expected `{}=` and a value", key.name()),
                    (_, choices) => format!(
                        "expected `{}=` and one of: {}",
                        key.name(),
                        choices.join(" ")
                    ),
                });
            }
            ProblemKind::BadSettingValue(key) => unknown(
                snapshot,
                sink,
                problem.span,
                &format!("value of `{}`", key.name()),
                key.choices().to_vec(),
            ),
            _ => {}
        }
    }
    for setting in tree.settings() {
        let has_rule = || {
            tree.names()
                .find_name(setting.name(tree.notation()))
                .is_some_and(|name| snapshot.model.roles.is_head(name))
        };
        match setting.key {
            Key::Allow | Key::AllowFile if Code::from_name(&setting.value).is_none() => {
                unknown(
                    snapshot,
                    sink,
                    setting.value_span,
                    "diagnostic code",
                    Code::ALL.iter().map(|code| code.name()).collect(),
                );
            }
            Key::Allow if snapshot.rule_of_setting(setting).is_none() => {
                sink.report(setting.value_span, |finding| {
                    finding.fixes(|| [make_plain_comment(snapshot, setting.line)]);
                    "`allow=` silences the rule on its line or just below, and there is none; `allow-file=` is for the whole file".into()
                });
            }
            _ if let Some(standard) = tree.dialect().standard
                && is_fixed_by_standard(setting.key) =>
            {
                sink.report(setting.value_span, |_| {
                    format!("{standard} leaves no choice of `{}`", setting.key.name())
                });
            }
            Key::Terminals | Key::Epsilon if has_rule() => sink.report(setting.value_span, |_| {
                format!(
                    "`{}` has a rule, so it is a nonterminal whatever `{}=` says",
                    setting.value,
                    setting.key.name()
                )
            }),
            _ => {}
        }
    }
}

fn is_fixed_by_standard(key: Key) -> bool {
    use Key::*;
    matches!(
        key,
        Terminator
            | Ebnf
            | Escapes
            | Arrow
            | Separator
            | Lines
            | Markup
            | Names
            | Weights
            | Comment
            | Actions
            | Commas
            | Classes
            | Difference
            | Punctuation
            | Tokens
    )
}

fn unknown(snapshot: &Snapshot, sink: &mut Sink<'_>, span: Span, what: &str, known: Vec<&str>) {
    sink.report(span, |finding| {
        let text = shorten(snapshot.slice(span), 40);
        let nearest = nearest(&text, known.iter().copied());
        finding.fixes(|| {
            let comments = snapshot.tree.comments();
            let comment = comments[comments
                .partition_point(|comment| comment.start <= span.start)
                .saturating_sub(1)];
            nearest
                .map(|name| Action::edit(format!("Change to `{name}`"), Edit::replace(span, name)))
                .into_iter()
                .chain([make_plain_comment(snapshot, comment)])
        });
        match nearest {
            Some(name) => format!("`{text}` is no {what}; did you mean `{name}`?"),
            None => format!(
                "`{text}` is no {what}; expected one of: {}",
                known.join(" ")
            ),
        }
    });
}

fn make_plain_comment(snapshot: &Snapshot, comment: Span) -> Action {
    let marker = comment.start as usize + snapshot.slice(comment).find("cfg:").unwrap_or(0);
    Action::edit(
        "Make it a plain comment",
        Edit::replace(Span::new(marker + 3, marker + 4), ""),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, found, messages};

    #[test]
    fn suggests_the_nearest_name() {
        check(
            Code::UnknownSetting,
            "
            # cfg: alow=cycle allow-file=nulable
                   ^^^^ `alow` is no setting; did you mean `allow`?
                                         ^^^^^^^
            S -> a
            ",
        );
        assert_eq!(
            found("# cfg: alow=cycle allow-file=nulable\nS -> a"),
            ["unknown-setting 1:8 -", "unknown-setting 1:30 -"]
        );
        check_action(
            "Change to",
            "# cfg: alow=cycle allow-file=$0nulable\nS -> a",
            "# cfg: alow=cycle allow-file=nullable\nS -> a",
        );
    }

    #[test]
    fn a_setting_without_effect_is_reported() {
        assert!(
            messages(
                Code::UnknownSetting,
                "# cfg: notation=gbnf ebnf=no\nroot ::= \"x\"\n"
            )[0]
            .contains("leaves no choice of `ebnf`")
        );
    }

    #[test]
    fn not_for_a_setting_that_works_or_a_plain_comment() {
        check(Code::UnknownSetting, "# cfg: allow=cycle\nS -> a");
        check(Code::UnknownSetting, "# cfg alow=cycle\nS -> a");
    }
}
