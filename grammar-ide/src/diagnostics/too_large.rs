//! A file past the [size limit](limits.md).
//!
//! Why: It is not parsed, so that the editor stays responsive.

use grammar_syntax::Span;

use super::{Definition, Severity, Sink};
use crate::document::Snapshot;
use crate::refusal::Refusal;

pub(super) static DEFINITION: Definition = Definition {
    needs_grammar: false,
    ..Definition::new("too-large", Severity::Error, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    if let Err(refusal @ Refusal::FileTooLarge { .. }) = snapshot.read_at_all() {
        sink.report(Span::empty(0), |_| refusal.cause());
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, found};

    #[test]
    fn is_the_only_diagnostic_of_such_a_file() {
        let text = "#".repeat(crate::document::MAX_FILE_BYTES + 1);
        assert_eq!(found(&text), ["too-large 1:1 -"]);
    }

    #[test]
    fn not_for_a_small_file_of_something_else() {
        check(Code::TooLarge, "[metadata]\nname = demo");
    }
}
