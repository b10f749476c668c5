//! A ⇒+ A, through nullable symbols too.
//!
//! Why: A word that uses A has infinitely many trees.
//!
//! ```cfg
//! S -> A | s
//! A -> S | a
//! ```
//!
//! Fixes: remove the cycle.

use grammar_analysis::Nonterminal;
use grammar_analysis::rewrite::remove_cycle;
use grammar_analysis::witness::Elision;
use grammar_syntax::Standard;

use super::shared::witnesses::show_witness;
use super::{Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::document::model::Shape;
use crate::llama;

pub(super) static DEFINITION: Definition = Definition {
    route: Route::FreshIf(|it| it.copy.has_cycle()),
    ..Definition::new("cycle", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (grammar, cycles) = (snapshot.grammar(), snapshot.analysis.cycles());
    // In GBNF, `nullable-repetition` says more about the same place.
    let is_gbnf = snapshot.tree.dialect().standard == Some(Standard::Gbnf);
    let is_nullable = |choice: &Vec<_>| llama::is_nullable(snapshot, choice);
    // Of the EBNF helpers, only a repetition of something nullable is a cycle by itself.
    // Any other cycle through one also passes a named symbol, and is reported there.
    let is_reported = |&member: &Nonterminal| {
        snapshot.model.construct(member).is_none_or(|it| {
            !is_gbnf && it.shape == Shape::Star && it.choices.iter().any(is_nullable)
        })
    };
    for member in cycles.members().iter().copied().filter(is_reported) {
        sink.report(snapshot.definition(member), |finding| {
            let name = snapshot.show(member);
            let stages = cycles.outline(grammar, member, Elision::BRIEF);
            if !snapshot.model.is_helper(member) {
                finding.about(member);
            }
            finding.fixes(|| {
                [Action::rewrite(
                    snapshot,
                    format!("Remove the cycle of `{name}`"),
                    move |it| remove_cycle(it, member, &Default::default()),
                )]
            });
            format!(
                "`{name}` derives itself: {}",
                show_witness(snapshot, member, stages, finding)
            )
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, found};

    #[test]
    fn passes_through_nullable_symbols() {
        check(
            Code::Cycle,
            "
            S -> NS | s
            ^ `S` derives itself: S ⇒ NS ⇒ S
            N -> n | ε
            ",
        );
    }

    #[test]
    fn a_repetition_of_something_nullable_is_one() {
        assert_eq!(found("s -> 'a' ( 'b'? )*"), ["cycle 1:10 -"]);
    }

    #[test]
    fn not_for_recursion_that_adds_a_terminal() {
        check(Code::Cycle, "S -> NS | s\nN -> n");
    }
}
