//! Moves the selected symbols of one alternative into a new rule.
//!
//! ```text
//! A -> a $0b c$0
//! ```
//! becomes
//! ```text
//! A -> a D_1
//! D_1 -> b c
//! ```

use grammar_analysis::Symbol;
use grammar_analysis::rewrite::extract_symbols;

use super::cursor::symbols;
use super::{Action, Cursor};

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    Vec::from_iter(extract(cursor))
}

fn extract(cursor: &Cursor<'_>) -> Option<Action> {
    let snapshot = cursor.snapshot;
    let [index] = cursor.selected_alternatives()[..] else {
        return None;
    };
    let alternative = &snapshot.tree.all_alternatives()[index];
    if !snapshot.tree.is_plain(alternative) {
        return None;
    }
    let symbols: Vec<_> = symbols(snapshot, alternative).collect();
    let first = symbols
        .iter()
        .position(|&(span, _)| cursor.overlaps(span))?;
    let last = symbols
        .iter()
        .rposition(|&(span, _)| cursor.overlaps(span))?;
    let id = snapshot.model.alternative_productions()[index];
    let moved = &snapshot.grammar().production(id).body[first..=last];
    (!matches!(moved, [Symbol::Nonterminal(_)])).then(|| {
        let title = format!("Extract `{}` into a new rule", snapshot.show_body(moved));
        Action::refactoring(snapshot, title, move |it| {
            extract_symbols(it, id, first..last + 1, &Default::default())
        })
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn the_selection_gets_a_rule() {
        check_action(
            "Extract `b S`",
            "S -> a $0b S$0 c | x\n",
            "S -> a D_1 c | x\nD_1 -> b S\n",
        );
    }

    #[test]
    fn not_for_one_nonterminal_or_without_a_selection() {
        check_not_offered("Extract", "S -> a $0S$0 | x\n");
        check_not_offered("Extract", "S -> a $0b S | x\n");
    }
}
