//! Replaces every use of a nonterminal with its alternatives, and removes its rule.
//!
//! ```text
//! A -> a B
//! $0B -> b | c
//! ```
//! becomes
//! ```text
//! A -> a b | a c
//! ```

use grammar_analysis::rewrite::{can_inline_everywhere, inline_everywhere};

use super::{Action, Cursor};

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    let (snapshot, grammar) = (cursor.snapshot, cursor.snapshot.grammar());
    let Some((symbol, _)) = cursor
        .nonterminal()
        .filter(|it| can_inline_everywhere(grammar, it.0))
    else {
        return Vec::new();
    };
    let removal = if symbol == grammar.start() {
        ""
    } else {
        " and remove its rule"
    };
    let title = format!("Inline `{}` everywhere{removal}", snapshot.show(symbol));
    vec![Action::refactoring(snapshot, title, move |it| {
        inline_everywhere(it, symbol, &Default::default())
    })]
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn every_use_is_replaced_unless_the_rule_is_recursive() {
        check_action(
            "Inline `B` everywhere",
            "S -> B x B\n$0B -> b | c # letters\n",
            "S -> b x b | b x c | c x b | c x c\n# letters\n",
        );
        check_not_offered("Inline `B` everywhere", "S -> x B\n$0B -> b B | c\n");
    }
}
