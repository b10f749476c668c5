//! `E -> E + E | E * E | id` becomes `E -> E + T | T`, `T -> T * F | F` and `F -> id`.

use grammar_analysis::parse::Parser;
use grammar_analysis::rewrite::{self as theory, Precedence};
use grammar_analysis::{Budget, Grammar, Nonterminal, Terminal};

use super::Action;
use crate::document::Snapshot;
use crate::edit;

/// Loosest first. Words are matched in any case.
const LEVELS: &[(Side, &str)] = &[
    (Side::Left, ";"),
    (Side::Left, ","),
    (Side::Right, ":= += -= *= /= ← <-"),
    (Side::Right, "?"),
    (Side::Left, "<-> <=> ↔ ⇔ iff"),
    (Side::Right, "-> => → ⇒ implies"),
    (Side::Left, "|| ∨ or"),
    (Side::Left, "⊕ xor"),
    (Side::Left, "&& ∧ and"),
    (Side::Left, "= == != <> ≠"),
    (Side::Left, "< > <= >= ≤ ≥"),
    (Side::Left, "| ∪"),
    (Side::Left, "& ∩"),
    (Side::Left, "<< >>"),
    (Side::Left, "+ - − plus minus"),
    (Side::Left, "* / % × ÷ · ∗ // times div divide mod"),
    (Side::Right, "^ ** ↑"),
];

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

/// None unless the rule has the shape for which layering provably keeps the language.
pub fn layer(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    if snapshot.model.is_helper(head) || !theory::can_layer(snapshot.grammar(), head) {
        return None;
    }
    Some(Action::rewrite_with(
        snapshot,
        "Layer by precedence".into(),
        false,
        move |snapshot, options| edit::rewrite_by(snapshot, options, |_| layered(snapshot, head)),
    ))
}

/// Only if it leaves `word` one tree.
pub fn layer_against(snapshot: &Snapshot, head: Nonterminal, word: &[Terminal]) -> Option<Action> {
    const STEPS: u64 = 1_000_000;
    let action = layer(snapshot, head)?;
    let (grammar, budget) = (layered(snapshot, head).ok()?, &mut Budget::steps(STEPS));
    let forest = Parser::new(&grammar).parse(word, budget).ok()??;
    forest.count(budget).ok()?.is_one().then_some(action)
}

fn layered(snapshot: &Snapshot, head: Nonterminal) -> Result<Grammar, theory::Refusal> {
    let known = |operator: Terminal| usual_precedence(&snapshot.name(operator));
    theory::layer_by_precedence(snapshot.grammar(), head, known, &Default::default())
}

fn usual_precedence(operator: &str) -> Option<Precedence> {
    LEVELS
        .iter()
        .zip(0..)
        .find_map(|(&(side, operators), level)| {
            let is_known = operators
                .split(' ')
                .any(|it| it.eq_ignore_ascii_case(operator));
            is_known.then_some(Precedence {
                level,
                right_associative: side == Side::Right,
            })
        })
}
