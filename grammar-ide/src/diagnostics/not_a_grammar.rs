//! A file of something else.
//!
//! Why: Other programs use `.cfg` too, and one message is enough.
//!
//! ```cfg
//! [metadata]
//! name = demo
//! ```
//!
//! Fixes: put its names in angle brackets, move labels away from its heads, state its arrow, read it as a grammar anyway.

use grammar_syntax::Span;

use super::{Definition, Severity, Sink};
use crate::assists::{Action, bracket_names, move_labels, settle_all, state_arrow};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    needs_grammar: false,
    ..Definition::new("not-a-grammar", Severity::Error, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (Err(refusal), false) = (snapshot.read_at_all(), snapshot.is_too_large()) else {
        return;
    };
    let tree = &snapshot.tree;
    let start = snapshot.telling_offset();
    let span = Span {
        start,
        end: snapshot.line_end(start),
    };
    sink.report(span, |finding| {
        finding.fixes(|| {
            bracket_names(snapshot)
                .into_iter()
                .flat_map(|it| [it].into_iter().chain(settle_all(snapshot)))
        });
        finding.fixes(|| move_labels(snapshot));
        finding.fixes(|| {
            state_arrow(snapshot).filter(|_| tree.rules().is_empty() || tree.has_weak_arrows())
        });
        let has_rules = !tree.rules().is_empty();
        finding.fixes(|| {
            has_rules.then(|| {
                Action::setting(
                    snapshot,
                    "Read it as a grammar anyway",
                    &format!("notation={}", tree.dialect().name()),
                )
            })
        });
        refusal.cause()
    });
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, found, messages};

    #[test]
    fn a_file_of_settings_gets_one_diagnostic() {
        assert_eq!(
            found("# setup\n[metadata]\nname = demo\nversion = 1\n"),
            ["not-a-grammar 2:1 -"]
        );
        check(
            Code::NotAGrammar,
            "
            [metadata]
            ^^^^^^^^^^
            name = demo
            ",
        );
    }

    #[test]
    fn not_for_an_empty_file() {
        assert_eq!(found(""), [""; 0]);
    }

    #[test]
    fn a_document_of_data_is_named() {
        for (format, text) in [
            (
                "XML",
                "<?xml version=\"1.0\"?>\n<rules>\n<rule head=\"S\" />\n</rules>",
            ),
            ("JSON", "{\n  \"sum\": \"term + term\"\n}"),
        ] {
            assert!(
                messages(Code::NotAGrammar, text)[0]
                    .ends_with(&format!("it is {format}, as line 1 shows"))
            );
        }
    }
}
