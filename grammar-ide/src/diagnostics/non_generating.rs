//! A head that derives no word; names what blocks its alternatives.
//!
//! Why: It usually lacks a base case.
//!
//! ```cfg
//! S -> a | bB
//! B -> bB
//! ```
//!
//! Fixes: remove it and the alternatives that use it.

use grammar_analysis::Nonterminal;

use super::shared::useless::{derives_no_word, remove};
use super::{Definition, Each, Severity, Sink};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    marks_dead_code: true,
    ..Definition::for_each("non-generating", Severity::Warning, Each::Head(check))
};

fn check(snapshot: &Snapshot, head: Nonterminal, sink: &mut Sink<'_>) {
    if snapshot.facts().generating.contains(head) {
        return;
    }
    sink.report(snapshot.definition(head), |finding| {
        finding.about(head);
        finding.fixes(|| [remove(snapshot, head)]);
        derives_no_word(snapshot, head, finding)
    });
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action};

    #[test]
    fn names_what_blocks_each_alternative() {
        check(
            Code::NonGenerating,
            "
            S -> a | bB
            B -> bB | cC
            ^ `B` derives no word: `B -> bB` needs `B` again; `B -> cC` needs `C`, which has no rule
            ",
        );
    }

    #[test]
    fn the_fix_removes_its_uses_too() {
        check_action(
            "Remove `B`",
            "S -> AB | b\nA -> a\n$0B -> B\nC -> cC",
            "S -> b\nA -> a\nC -> cC",
        );
    }

    #[test]
    fn not_with_a_base_case() {
        check(Code::NonGenerating, "S -> a | bB\nB -> bB | b");
    }
}
