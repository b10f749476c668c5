//! Replaces one use of a nonterminal with each of its alternatives.
//!
//! ```text
//! A -> a $0B
//! B -> b | c
//! ```
//! becomes
//! ```text
//! A -> a b | a c
//! B -> b | c
//! ```

use grammar_analysis::rewrite::inline_occurrence;

use super::{Action, Cursor};

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    let (snapshot, grammar) = (cursor.snapshot, cursor.snapshot.grammar());
    let Some((symbol, Some(at))) = cursor.nonterminal() else {
        return Vec::new();
    };
    let production = grammar.production(at.production);
    if !grammar.has_rules(symbol) || production.unit_target() == Some(production.head) {
        return Vec::new();
    }
    let title = format!("Inline `{}` here", snapshot.show(symbol));
    vec![Action::refactoring(snapshot, title, move |it| {
        inline_occurrence(it, at, &Default::default())
    })]
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn inline_one_occurrence() {
        check_action(
            "Inline `B` here",
            "A -> a | aaA | ab$0Bc\nB -> abbA | b\n",
            "A -> a | aaA | ababbAc | abbc\nB -> abbA | b\n",
        );
        check_action(
            "Inline `B` here",
            "S -> B x $0B\nB -> b | ε\n",
            "S -> B x b | B x\nB -> b | ε\n",
        );
        check_action(
            "Inline `B` here",
            "S -> 'x'* $0B\nB -> 'b' 'c'?\n",
            "S -> 'x'* 'b' 'c'?\nB -> 'b' 'c'?\n",
        );
        check_not_offered("Inline `B` here", "S -> $0B*\nB -> 'b'\n");
        check_not_offered("Inline", "S -> a | a $0U\n");
    }
}
