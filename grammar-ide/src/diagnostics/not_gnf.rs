//! A production outside Greibach normal form.
//!
//! Why: In that form each step reads one terminal.
//!
//! ```cfg
//! # cfg: expect=gnf
//! S -> aSb | ε
//! ```
//!
//! Fixes: convert.

use grammar_analysis::forms::gnf_violations;
use grammar_analysis::rewrite::Form;

use super::shared::normal_forms;
use super::{Definition, Severity, Sink};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    enabled_by: &["gnf"],
    ..Definition::new("not-gnf", Severity::Off, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let violations = gnf_violations(snapshot.grammar());
    normal_forms::report(snapshot, sink, Form::Gnf, "Greibach", violations);
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::check;

    #[test]
    fn each_flaw_is_named() {
        check(Code::NotGnf, "
            # cfg: expect=gnf
            S -> A 'a' | 'a' A* | 'a' A
                 ^^^^^ `S -> A 'a'` is not in Greibach normal form: it must start with a terminal, and `A` is a nonterminal
                         ^^^^^^ `S -> 'a' A*` is not in Greibach normal form: `A*` is EBNF
            A -> 'a'
            ");
    }

    #[test]
    fn not_in_the_form_or_unasked() {
        check(Code::NotGnf, "# cfg: expect=gnf\nS -> aSS | a");
        check(Code::NotGnf, "S -> aSb | ε");
    }
}
