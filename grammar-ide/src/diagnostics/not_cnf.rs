//! A production outside Chomsky normal form.
//!
//! Why: The CYK algorithm needs that form.
//!
//! ```cfg
//! # cfg: expect=cnf
//! S -> aSb | ε
//! ```
//!
//! Fixes: convert.

use grammar_analysis::forms::cnf_violations;
use grammar_analysis::rewrite::Form;

use super::shared::normal_forms;
use super::{Definition, Severity, Sink};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    enabled_by: &["cnf"],
    ..Definition::new("not-cnf", Severity::Off, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let violations = cnf_violations(snapshot.grammar());
    normal_forms::report(snapshot, sink, Form::Cnf, "Chomsky", violations);
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::check;

    #[test]
    fn each_flaw_is_named() {
        check(Code::NotCnf, "
            # cfg: expect=cnf
            S -> AS | ε | A | aA | AAA
                      ^ `S -> ε` is not in Chomsky normal form: the start symbol may have ε only if it is in no body, and it is in `S -> AS`
                          ^ `S -> A` is not in Chomsky normal form: a body of one symbol must be a terminal
                              ^^ `S -> aA` is not in Chomsky normal form: the terminal `a` stands where only a nonterminal may
                                   ^^^ `S -> AAA` is not in Chomsky normal form: its body has 3 symbols, and may have two
            A -> a | ε
                     ^ `A -> ε` is not in Chomsky normal form: only the start symbol may have ε
            ");
    }

    #[test]
    fn not_in_the_form_or_unasked() {
        check(Code::NotCnf, "# cfg: expect=cnf\nS -> SS | a");
        check(Code::NotCnf, "S -> aSb | ε");
    }
}
