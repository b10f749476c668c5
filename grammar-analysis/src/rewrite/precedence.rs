//! Layers `E -> E + E | E * E | ( E ) | id` into expressions, terms and factors.
//!
//! Call an alternative infix if it starts and ends with `E`, postfix or prefix if only its
//! first or its last symbol is `E`, and an atom otherwise. Whatever those hold inside stays
//! as it is. Before and after, `E` is then the least solution of
//! `E = operand (infix operand)*` with `operand = prefix* atom postfix*`,
//! so the language is the same for any order of the levels.

use super::patch::Patch;
use super::run::Run;
use super::{Options, Refusal};
use crate::{Grammar, Nonterminal, Origin, Symbol, Terminal, Weight};

/// How an infix operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    /// Whether `a op b op c` groups as `a op (b op c)`.
    pub right_associative: bool,
}

/// Whether [`layer_by_precedence`] applies: `head` has an infix alternative, an atom, and no `E -> E`.
pub fn can_layer(grammar: &Grammar, head: Nonterminal) -> bool {
    Shapes::of(grammar, head).is_some()
}

/// Splits the expression rule of `head` into one nonterminal for each precedence level.
///
/// `known` gives an infix operator's precedence from its first terminal. An operator without one
/// gets a left-associative level of its own, just tighter than the one written before it. Prefix
/// operators bind tighter still, and postfix ones tightest.
///
/// It does not apply to a grammar with weights: a word sums its many trees, and no weights give its
/// one layered tree that sum.
pub fn layer_by_precedence(
    grammar: &Grammar,
    head: Nonterminal,
    known: impl Fn(Terminal) -> Option<Precedence>,
    options: &Options,
) -> Result<Grammar, Refusal> {
    let shapes = Shapes::of(grammar, head).filter(|_| !grammar.is_weighted());
    let shapes = shapes.ok_or(Refusal::NotApplicable)?;
    Run::new(grammar, options).perform(|_, run| {
        let mut patch = Patch::new(grammar);
        let ranked = ranked(&shapes.infixes, known);
        let levels: Vec<_> = ranked.chunk_by(|a, b| a.0 == b.0).collect();
        let mut current = head;
        for (index, level) in levels.iter().enumerate() {
            let atom = index + 1 == levels.len();
            let tighter = patch.fresh(Origin::Level { of: head, atom });
            for &(rank, operator) in *level {
                let (left, right) = if rank.right_associative {
                    (tighter, current)
                } else {
                    (current, tighter)
                };
                patch.add(
                    head,
                    current,
                    [&[left.into()], operator, &[right.into()]].concat(),
                    Weight::ONE,
                    run,
                )?;
            }
            patch.add(head, current, vec![tighter.into()], Weight::ONE, run)?;
            current = tighter;
        }
        for &prefix in &shapes.prefixes {
            patch.add(
                head,
                current,
                [prefix, &[current.into()]].concat(),
                Weight::ONE,
                run,
            )?;
        }
        if !shapes.prefixes.is_empty() && !shapes.postfixes.is_empty() {
            let tighter = patch.fresh(Origin::Level {
                of: head,
                atom: true,
            });
            patch.add(head, current, vec![tighter.into()], Weight::ONE, run)?;
            current = tighter;
        }
        for &postfix in &shapes.postfixes {
            patch.add(
                head,
                current,
                [&[current.into()], postfix].concat(),
                Weight::ONE,
                run,
            )?;
        }
        for &atom in &shapes.atoms {
            patch.add(head, current, atom.to_vec(), Weight::ONE, run)?;
        }
        Ok(patch.finish())
    })
}

/// The alternatives of a head, without their operands.
#[derive(Default)]
struct Shapes<'a> {
    infixes: Vec<&'a [Symbol]>,
    prefixes: Vec<&'a [Symbol]>,
    postfixes: Vec<&'a [Symbol]>,
    atoms: Vec<&'a [Symbol]>,
}

impl<'a> Shapes<'a> {
    fn of(grammar: &'a Grammar, head: Nonterminal) -> Option<Self> {
        let operand = Symbol::from(head);
        let mut shapes = Self::default();
        for production in grammar.alternatives(head) {
            match production.body {
                [only] if *only == operand => return None,
                [first, infix @ .., last] if *first == operand && *last == operand => {
                    shapes.infixes.push(infix)
                }
                [first, postfix @ ..] if *first == operand => shapes.postfixes.push(postfix),
                // `if E then E` extends as far right as it can, so it counts as an atom rather than
                // as a tightly binding prefix operator.
                [prefix @ .., last] if *last == operand && !prefix.contains(&operand) => {
                    shapes.prefixes.push(prefix)
                }
                atom => shapes.atoms.push(atom),
            }
        }
        (!shapes.infixes.is_empty() && !shapes.atoms.is_empty()).then_some(shapes)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The level of this operator, or of the last known one before it.
    known: Option<u32>,
    /// For an unknown operator, its place in the rule, from 1.
    written: usize,
    right_associative: bool,
}

/// The operators with their ranks, the loosest first.
fn ranked<'a>(
    operators: &[&'a [Symbol]],
    known: impl Fn(Terminal) -> Option<Precedence>,
) -> Vec<(Rank, &'a [Symbol])> {
    let mut rank = Rank::default();
    let ranks = operators.iter().zip(1..).map(|(&operator, written)| {
        rank = match operator.first().and_then(|first| known(first.terminal()?)) {
            Some(Precedence {
                level,
                right_associative,
            }) => Rank {
                known: Some(level),
                written: 0,
                right_associative,
            },
            None => Rank {
                known: rank.known,
                written,
                right_associative: false,
            },
        };
        (rank, operator)
    });
    let mut ranked: Vec<_> = ranks.collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked
}
