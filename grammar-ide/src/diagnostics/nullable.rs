//! A useful head with X ⇒* ε, except a start symbol that is in no body and has its own ε.
//!
//! Why: Normal forms allow no other ε.
//!
//! ```cfg
//! S -> aA
//! A -> bA | ε
//! ```
//!
//! Fixes: remove this symbol's ε.

use grammar_analysis::Nonterminal;
use grammar_analysis::rewrite::remove_epsilon_of;
use grammar_analysis::witness::Elision;
use grammar_syntax::Standard;

use super::shared::witnesses::show_witness;
use super::{Code, Definition, Each, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    in_standards: &[
        (Standard::Abnf, Severity::Hint),
        (Standard::Gbnf, Severity::Hint),
    ],
    softened_by: &["ll1", "lalr1"],
    route: Route::FreshIf(|it| !it.copy.has_exact_witnesses()),
    ..Definition::for_each("nullable", Severity::Warning, Each::Head(check))
};

fn check(snapshot: &Snapshot, head: Nonterminal, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    // Every normal form allows ε on a start symbol that is in no body.
    let is_proper_start = || {
        head == grammar.start()
            && grammar.uses(head).is_empty()
            && grammar.alternatives(head).any(|it| it.body.is_empty())
    };
    if !facts.nullable.contains(head) || !facts.useful.contains(head) || is_proper_start() {
        return;
    }
    sink.report(snapshot.definition(head), |finding| {
        let name = snapshot.show(head);
        let stages = snapshot
            .analysis
            .epsilon_derivations()
            .derivation(grammar, head)
            .map(|it| it.outline(Elision::BRIEF));
        finding.about(head);
        finding.fixes(|| {
            let title = format!("Remove ε from `{name}`");
            let fix = Action::rewrite(snapshot, title, move |it| {
                remove_epsilon_of(it, head, &Default::default())
            });
            // Removing ε gives alternatives a common prefix, and factoring that out brings ε back.
            match Code::Ll1Conflict.is_expected(snapshot) {
                true => [fix.last_resort()],
                false => [fix],
            }
        });
        format!(
            "`{name}` is nullable: {}",
            show_witness(snapshot, head, stages, finding)
        )
    });
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, check_fixes, found, messages};

    #[test]
    fn shows_the_derivation_of_epsilon() {
        check(
            Code::Nullable,
            "
            S -> ABCd
            A -> BC
            ^ `A` is nullable: A ⇒ BC ⇒ C ⇒ ε
            B -> bB | λ
            ^
            C -> cC | λ
            ^
            ",
        );
        assert_eq!(
            found("S -> ABCd\nA -> BC\nB -> bB | λ\nC -> cC | λ"),
            ["nullable 2:1 A", "nullable 3:1 B", "nullable 4:1 C"]
        );
    }

    #[test]
    fn the_fix_does_not_undo_those_for_ll1() {
        check_fixes(Code::Nullable, "# cfg: expect=ll1\nS -> Sa | b\n");
    }

    #[test]
    fn the_fix_keeps_the_language() {
        check_action(
            "Remove ε from",
            "S -> aA\n$0A -> bA | λ",
            "S -> aA | a\nA -> bA | b",
        );
    }

    #[test]
    fn a_start_symbol_may_have_epsilon_unless_it_is_used() {
        assert_eq!(found("S -> aA | ε\nA -> a"), [""; 0]);
        assert_eq!(found("S -> aS | ε"), ["nullable 1:1 S"]);
    }

    #[test]
    fn ebnf_is_shown_as_it_was_written() {
        let grammar = "s -> 'a' list ( 'b' | dead )\nlist -> item* [ 'z' ]\nitem -> 'i'\ndead -> ( 'x' dead )+";
        assert_eq!(
            found(grammar),
            ["nullable 2:1 list", "non-generating 4:1 dead"]
        );
        assert_eq!(
            messages(Code::Nullable, grammar),
            ["`list` is nullable: list ⇒ item* [ 'z' ] ⇒ [ 'z' ] ⇒ ε"]
        );
    }
}
