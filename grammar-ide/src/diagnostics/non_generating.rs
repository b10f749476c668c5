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

use super::shared::useless::{derives_no_word, remove, useless_heads};
use super::{Definition, Severity, Sink};
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    marks_dead_code: true,
    ..Definition::new("non-generating", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let facts = snapshot.facts();
    for head in useless_heads(snapshot).filter(|&it| !facts.generating.contains(it)) {
        sink.report(snapshot.definition(head), |finding| {
            finding.about(head);
            finding.fixes(|| [remove(snapshot, head)]);
            derives_no_word(snapshot, head, finding)
        });
    }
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
