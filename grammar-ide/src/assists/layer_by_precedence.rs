//! Gives each precedence level of a head's operators a nonterminal of its own.
//!
//! ```text
//! $0E -> E + E | E * E | id
//! ```
//! becomes
//! ```text
//! E -> E + T | T
//! T -> T * F | F
//! F -> id
//! ```

use grammar_analysis::parse::Parser;
use grammar_analysis::rewrite::{self as theory, Precedence};
use grammar_analysis::{Budget, Grammar, Nonterminal, Terminal};

use super::{Action, Cursor, Weights};
use crate::document::Snapshot;

/// The usual operators, from the lowest precedence to the highest. Case is ignored.
const LEVELS: &[(Associativity, &str)] = &[
    (Associativity::Left, ";"),
    (Associativity::Left, ","),
    (Associativity::Right, ":= += -= *= /= ← <-"),
    (Associativity::Right, "?"),
    (Associativity::Left, "<-> <=> ↔ ⇔ iff"),
    (Associativity::Right, "-> => → ⇒ implies"),
    (Associativity::Left, "|| ∨ or"),
    (Associativity::Left, "⊕ xor"),
    (Associativity::Left, "&& ∧ and"),
    (Associativity::Left, "= == != <> ≠"),
    (Associativity::Left, "< > <= >= ≤ ≥"),
    (Associativity::Left, "| ∪"),
    (Associativity::Left, "& ∩"),
    (Associativity::Left, "<< >>"),
    (Associativity::Left, "+ - − plus minus"),
    (Associativity::Left, "* / % × ÷ · ∗ // times div divide mod"),
    (Associativity::Right, "^ ** ↑"),
];

#[derive(Clone, Copy, PartialEq)]
enum Associativity {
    Left,
    Right,
}

pub(super) fn offer(cursor: &Cursor<'_>) -> Vec<Action> {
    cursor.for_head(layer_by_precedence)
}

/// None unless the rule has the shape for which layering provably keeps the language.
pub(crate) fn layer_by_precedence(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    if snapshot.model.is_helper(head) || !theory::can_layer(snapshot.grammar(), head) {
        return None;
    }
    Some(Action::rewrite_with(
        snapshot,
        "Layer by precedence".into(),
        Weights::Drop,
        move |snapshot, grammar| layered(snapshot, grammar, head),
    ))
}

/// The same action, but only if the ambiguous `word` has one parse tree afterwards.
pub(crate) fn layer_to_disambiguate(
    snapshot: &Snapshot,
    head: Nonterminal,
    word: &[Terminal],
) -> Option<Action> {
    const STEPS: u64 = 1_000_000;
    let action = layer_by_precedence(snapshot, head)?;
    let (grammar, budget) = (
        layered(snapshot, snapshot.grammar(), head).ok()?,
        &mut Budget::steps(STEPS),
    );
    let forest = Parser::new(&grammar).parse(word, budget).ok()??;
    forest.count(budget).ok()?.is_one().then_some(action)
}

fn layered(
    snapshot: &Snapshot,
    grammar: &Grammar,
    head: Nonterminal,
) -> Result<Grammar, theory::Refusal> {
    let known = |operator: Terminal| {
        let is_of_the_file = operator.index() < snapshot.grammar().terminal_count();
        usual_precedence(&is_of_the_file.then(|| snapshot.name(operator))?)
    };
    theory::layer_by_precedence(grammar, head, known, &Default::default())
}

fn usual_precedence(operator: &str) -> Option<Precedence> {
    LEVELS
        .iter()
        .zip(0..)
        .find_map(|(&(associativity, operators), level)| {
            let is_known = operators
                .split(' ')
                .any(|it| it.eq_ignore_ascii_case(operator));
            is_known.then_some(Precedence {
                level,
                right_associative: associativity == Associativity::Right,
            })
        })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn no_weights_give_one_tree_the_sum_of_many() {
        check_action(
            "Layer by precedence, dropping the weights",
            "$0E -> E '+' E [0.3] | 'x' [0.7]\n",
            "E -> E '+' F | F\nF -> 'x'\n",
        );
    }

    #[test]
    fn known_operators_get_their_usual_levels() {
        let layered = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";
        check_action("Layer", "$0E -> E + E | E * E | ( E ) | id\n", layered);
        check_action("Layer", "$0E -> E * E | E + E | ( E ) | id\n", layered);
        check_action(
            "Layer",
            "$0expr -> expr '^' expr | expr '-' expr | expr '+' expr | '-' expr | 'n'\n",
            "expr -> expr '-' term | expr '+' term | term\nterm -> factor '^' term | factor\nfactor -> '-' factor | 'n'\n",
        );
        check_action(
            "Layer",
            "$0E -> E @ E | E ! E | x\n",
            "E -> E @ T | T\nT -> T ! F | F\nF -> x\n",
        );
        check_not_offered("Layer", "$0E -> E + x | x\n");
    }
}
