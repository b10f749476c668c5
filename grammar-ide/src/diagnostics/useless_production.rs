//! An alternative of a useful head that holds a non-generating symbol.
//!
//! Why: No word comes from it.
//!
//! ```cfg
//! S -> a | bB
//! B -> bB
//! ```
//!
//! Fixes: remove it.

use super::{Definition, Each, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    marks_dead_code: true,
    ..Definition::for_each(
        "useless-production",
        Severity::Hint,
        Each::Alternative(check),
    )
};

fn check(snapshot: &Snapshot, alternative: usize, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let id = snapshot.model.alternative_productions()[alternative];
    let production = grammar.production(id);
    let blocker = production
        .nonterminals()
        .find(|&used| !facts.generating.contains(used));
    let Some(blocker) = blocker.filter(|_| facts.useful.contains(production.head)) else {
        return;
    };
    sink.report(snapshot.alternative_span(alternative), |finding| {
        let cause = format!("`{}` derives no word", snapshot.show(blocker));
        finding.about(production.head);
        finding.relate(snapshot.definition(blocker), &cause);
        finding.fixes(|| {
            [Action::rewrite(
                snapshot,
                "Remove this alternative",
                move |grammar| Ok(grammar.with_only(grammar.productions().filter(|it| it.id != id))),
            )]
        });
        format!("this alternative is in no derivation of a word: {cause}")
    });
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action};

    #[test]
    fn only_in_the_rules_of_useful_heads() {
        check(
            Code::UselessProduction,
            "
            S -> a | bB
                     ^^ this alternative is in no derivation of a word: `B` derives no word
            B -> bB
            ",
        );
    }

    #[test]
    fn the_fix_removes_only_the_alternative() {
        check_action(
            "Remove this alternative",
            "S -> $0AB | b\nA -> a\nB -> B\nC -> cC",
            "S -> b\nA -> a\nB -> B\nC -> cC",
        );
    }
}
