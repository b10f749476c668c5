//! An [`equals` line](questions.md#tests-in-the-file) whose file has another language, or cannot be read.
//!
//! Why: One of the grammars is wrong. The message has a shortest word that only one derives.
//!
//! ```cfg
//! # cfg: equals other.cfg
//! S -> aS | b
//! ```

use grammar_syntax::Key;

use super::{Background, Definition, Route, Severity, Sink};
use crate::document::Snapshot;
use crate::questions::equals::{self, EqualsTest, Outcome};

pub(super) static DEFINITION: Definition = Definition {
    background: Some(Background { is_pending, run }),
    offers_allow: false,
    route: Route::FreshIf(|it| {
        it.copy
            .snapshot()
            .tree
            .settings_of(Key::Equals)
            .next()
            .is_some()
    }),
    ..Definition::new("not-equal", Severity::Warning, check)
};

fn is_pending(snapshot: &Snapshot) -> bool {
    equals::tests(snapshot)
        .iter()
        .any(|it| it.outcome().is_none())
}

fn run(snapshot: &Snapshot, should_stop: &dyn Fn() -> bool) -> bool {
    equals::run(snapshot, should_stop);
    equals::tests(snapshot)
        .iter()
        .any(|it| complaint(it).is_some())
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    for test in equals::tests(snapshot) {
        if let Some(message) = complaint(&test) {
            sink.report(test.setting.value_span, |_| message);
        }
    }
}

fn complaint(test: &EqualsTest) -> Option<String> {
    match test.outcome()? {
        Outcome::Different(why) => Some(format!("the languages differ: {why}")),
        Outcome::NotRun(why) => Some(format!("the languages cannot be compared: {why}")),
        Outcome::Equal(_) | Outcome::Undecided(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::{Code, Pending, Scope, Severities, diagnostics};

    fn messages(snapshot: &Snapshot, other: Result<&str, &str>) -> Vec<String> {
        let severities = Severities::default();
        equals::supply(snapshot, |path| {
            assert_eq!(path, "my file.cfg");
            Ok((other?.into(), Default::default()))
        });
        Pending::of(snapshot, &severities).run(snapshot, || false);
        let found = diagnostics(snapshot, &severities, Scope::All).into_iter();
        found
            .filter(|it| it.code == Code::NotEqual)
            .map(|it| it.message)
            .collect()
    }

    #[test]
    fn follows_the_other_file() {
        let snapshot = Snapshot::new("# cfg: equals \"my file.cfg\"\nS -> abS | a\n", None);
        assert_eq!(messages(&snapshot, Ok("S -> Sba | a")), [""; 0]);
        assert_eq!(
            messages(&snapshot, Ok("S -> aba | a")),
            [
                "the languages differ: this file derives `ababa`, and my file.cfg does not; \
              this file derives every word of my file.cfg"
            ]
        );
        assert_eq!(
            messages(&snapshot, Err("no such file")),
            ["the languages cannot be compared: my file.cfg: no such file"]
        );
        assert_eq!(
            messages(&snapshot, Ok("password = secret\n[section]\n")),
            ["the languages cannot be compared: my file.cfg is no grammar, or has a syntax error"]
        );
    }

    #[test]
    fn pauses_while_a_rule_cannot_be_read() {
        let snapshot = Snapshot::new("# cfg: equals my file.cfg\nS -> 'a' S | 'b\n", None);
        assert_eq!(messages(&snapshot, Ok("S -> 'c'")), [""; 0]);
    }
}
