//! A reachable, generating head that is in no derivation of a word.
//!
//! Why: It only ever stands beside a symbol that derives none.
//!
//! ```cfg
//! S -> AB | b
//! A -> a
//! B -> bB
//! ```
//!
//! Fixes: remove it and the alternatives that use it.

use grammar_analysis::Nonterminal;
use grammar_analysis::witness::{Approach, approaches};

use super::shared::useless::{join_causes, remove};
use super::{Definition, Each, Finding, Severity, Sink};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    marks_dead_code: true,
    ..Definition::for_each("useless", Severity::Warning, Each::Head(check))
};

fn check(snapshot: &Snapshot, head: Nonterminal, sink: &mut Sink<'_>) {
    let facts = snapshot.facts();
    if facts.useful.contains(head)
        || !facts.generating.contains(head)
        || !facts.reachable.contains(head)
    {
        return;
    }
    sink.report(snapshot.definition(head), |finding| {
        finding.about(head);
        finding.fixes(|| [remove(snapshot, head)]);
        describe(snapshot, head, finding)
    });
}

fn describe(snapshot: &Snapshot, head: Nonterminal, finding: &mut Finding<'_>) -> String {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let causes = approaches(grammar, facts, head).map_while(|approach| match approach {
        Approach::Blocked {
            production,
            used,
            blocker,
        } if used == head => {
            let (shown, blocker) = (snapshot.show_production(production), snapshot.show(blocker));
            Some((
                Some(production),
                format!("in `{shown}` it stands beside `{blocker}`, which derives no word"),
            ))
        }
        Approach::Through { production, used } if used == head => {
            let user = grammar.production(production).head;
            let state = if facts.reachable.contains(user) {
                "useless too"
            } else {
                "unreachable"
            };
            let cause = match snapshot.show_production(production) {
                shown if user == head => format!("`{shown}` is its own rule"),
                _ => format!("`{}` uses it, but is {state}", snapshot.show(user)),
            };
            Some((Some(production), cause))
        }
        _ => None,
    });
    format!(
        "`{}` is useless, since no derivation of a word has it: {}",
        snapshot.show(head),
        join_causes(snapshot, causes, finding)
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, found};

    #[test]
    fn names_the_symbol_beside_it() {
        check(Code::Useless, "
            S -> AB | b
            A -> a
            ^ `A` is useless, since no derivation of a word has it: in `S -> AB` it stands beside `B`, which derives no word
            B -> B
            C -> cC
            ");
    }

    #[test]
    fn useless_symbols_are_told_apart() {
        let expected = [
            "useless-production 1:6 S",
            "useless 2:1 A",
            "non-generating 3:1 B",
            "cycle 3:1 B",
            "non-generating 4:1 C",
            "unreachable 4:1 C",
        ];
        assert_eq!(found("S -> AB | b\nA -> a\nB -> B\nC -> cC"), expected);
    }

    #[test]
    fn not_with_one_useful_use() {
        check(Code::Useless, "S -> AB | bA\nA -> a\nB -> bB");
    }
}
