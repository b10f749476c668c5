//! A useful alternative `A -> B`.
//!
//! Why: It adds a step and no terminal, and normal forms forbid it.
//!
//! ```cfg
//! S -> A | s
//! A -> a
//! ```
//!
//! Fixes: replace it with the alternatives of `B`.

use grammar_analysis::rewrite::replace_unit;
use grammar_syntax::Standard;

use super::{Definition, Each, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    in_standards: &[
        (Standard::Abnf, Severity::Hint),
        (Standard::Gbnf, Severity::Hint),
    ],
    softened_by: &["ll1", "lalr1"],
    ..Definition::for_each(
        "unit-production",
        Severity::Warning,
        Each::Alternative(check),
    )
};

fn check(snapshot: &Snapshot, alternative: usize, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let id = snapshot.model.alternative_productions()[alternative];
    let production = grammar.production(id);
    let Some(target) = production.unit_target() else {
        return;
    };
    if !facts.is_useful(production) || snapshot.model.is_helper(target) {
        return;
    }
    sink.report(snapshot.tree.alternative(alternative).span, |finding| {
        let shown = snapshot.show_production(id);
        finding.about(production.head);
        finding.relate(
            snapshot.definition(target),
            "its alternatives could stand there instead",
        );
        finding.fixes(|| {
            let title = match target == production.head {
                true => format!("Remove the unit production `{shown}`"),
                false => format!(
                    "Replace this unit production with the alternatives of `{}`",
                    snapshot.show(target)
                ),
            };
            [Action::rewrite(snapshot, title, move |it| {
                replace_unit(it, id, &Default::default())
            })]
        });
        format!("`{shown}` is a unit production: its body is one nonterminal")
    });
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, found};

    #[test]
    fn marks_the_alternative() {
        check(
            Code::UnitProduction,
            "
            S -> A | s
                 ^ `S -> A` is a unit production: its body is one nonterminal
            A -> a
            ",
        );
        assert_eq!(found("S -> A | s\nA -> a"), ["unit-production 1:6 S"]);
    }

    #[test]
    fn the_fix_puts_the_alternatives_in_its_place() {
        check_action(
            "Replace this unit",
            "S -> $0A | s\nA -> a | bA",
            "S -> a | bA | s\nA -> a | bA",
        );
    }

    #[test]
    fn in_a_weighted_grammar_the_fix_multiplies_the_weights() {
        check_action(
            "Replace this unit production with the alternatives of `A`",
            "S -> $0A [0.5] | 'b' [0.5]\nA -> 'a' [0.4] | 'b' [.6]\n",
            "S -> 'a' [0.2] | 'b' [0.8]\nA -> 'a' [0.4] | 'b' [.6]\n",
        );
    }

    #[test]
    fn not_for_ebnf_or_a_useless_alternative() {
        check(Code::UnitProduction, "S -> 'a'+");
        check(Code::UnitProduction, "S -> A | s\nA -> aA");
    }
}
