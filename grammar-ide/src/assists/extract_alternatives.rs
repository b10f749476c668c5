//! Moves the selected alternatives into a new rule.
//!
//! ```text
//! S -> aS | $0b | c$0
//! ```
//! becomes
//! ```text
//! S -> aS | D_1
//! D_1 -> b | c
//! ```

use grammar_analysis::rewrite::extract_alternatives;

use super::{Action, Cursor};
use crate::wording::counted;

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    let (snapshot, chosen) = (cursor.snapshot, cursor.selected_alternatives());
    let applies = match chosen[..] {
        [] => false,
        // One alternative without EBNF is extracted as its symbols.
        [only] => {
            let alternative = &snapshot.tree.all_alternatives()[only];
            !snapshot.tree.is_plain(alternative) && cursor.selection.contains(alternative.span)
        }
        _ => true,
    };
    if !applies {
        return Vec::new();
    }
    let title = format!(
        "Extract {} into a new rule",
        counted(chosen.len(), "alternative")
    );
    let productions = snapshot.model.alternative_productions();
    let ids: Vec<_> = chosen.iter().map(|&it| productions[it]).collect();
    vec![Action::refactoring(snapshot, title, move |it| {
        extract_alternatives(it, &ids, &Default::default())
    })]
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn the_alternatives_get_a_rule() {
        check_action(
            "Extract 2 alternatives",
            "S -> aS | $0b | c$0 | d\n",
            "S -> aS | D_1 | d\nD_1 -> b | c\n",
        );
    }

    #[test]
    fn not_across_rules_or_for_part_of_an_alternative_with_ebnf() {
        check_not_offered("Extract", "S -> a $0S | x\nA -> a$0\n");
        check_not_offered("Extract", "S -> $0'a'$0 'b'* | 'x'\n");
    }
}
