//! Proofs as numbered steps that a student can follow.

mod automata;
pub(super) mod inclusions;
pub(super) mod unambiguity;

use grammar_analysis::{Nonterminal, Terminal};

use crate::document::characters::Expanded;
use crate::page::printable;

/// A letter as it would stand in a rule.
pub(super) fn show_letter(expanded: Expanded<'_>, letter: Terminal) -> String {
    expanded.show_in_rule(&expanded.member(letter))
}

/// A nonterminal that spells out a terminal goes by that terminal, and by its own number where the
/// terminal is more than one class.
pub(super) fn show_nonterminal(expanded: Expanded<'_>, nonterminal: Nonterminal) -> String {
    let Some(terminal) = expanded.spelled_by(nonterminal) else {
        return expanded.snapshot.show(nonterminal).into();
    };
    let shown = expanded.snapshot.show(terminal);
    match expanded.spell(&[terminal.into()]) == [nonterminal.into()] {
        true => shown.into(),
        false => format!("{shown}.{}", nonterminal.index()),
    }
}

/// Shown symbols, side by side.
fn side_by_side(symbols: impl Iterator<Item = String>) -> String {
    match Vec::from_iter(symbols).join(" ") {
        none if none.is_empty() => "ε".into(),
        form => form,
    }
}

fn text_of(lines: Vec<String>) -> String {
    String::from_iter(lines.into_iter().map(|it| printable(it.into()) + "\n"))
}
