//! The triangle of Cocke, Younger and Kasami, to be shown. [`Parser`](super::Parser) decides words faster.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::{Budget, Grammar, Nonterminal, Production, Stop, Symbol, Terminal};

/// For each part of a word, the nonterminals that derive it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Triangle {
    /// By the part's length less one, then by where it starts.
    rows: Vec<Vec<FixedBitSet>>,
    is_accepted: bool,
}

impl Triangle {
    /// Fills the triangle of a grammar in Chomsky normal form; other productions are ignored. A body
    /// without nonterminals may have several terminals, and a class counts as a terminal.
    pub fn of(grammar: &Grammar, word: &[Terminal], budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let width = grammar.nonterminal_count();
        budget.hold((word.len() * word.len()).saturating_mul(32 + width / 16))?;
        let row = |shorter| vec![FixedBitSet::with_capacity(width); word.len() - shorter];
        let mut rows = Vec::from_iter((0..word.len()).map(row));

        let is_leaf = |it: &Production<'_>| {
            !is_terminal(grammar, it.head.into())
                && it.body.iter().all(|&it| is_terminal(grammar, it))
        };
        let mut is_accepted = false;
        for Production { head, body, .. } in grammar.productions().filter(is_leaf) {
            if body.is_empty() {
                is_accepted |= word.is_empty() && head == grammar.start();
                continue;
            }
            budget.spend(word.len() * body.len())?;
            for (start, part) in word.windows(body.len()).enumerate() {
                if body
                    .iter()
                    .zip(part)
                    .all(|(&symbol, &it)| matches(grammar, symbol, it))
                {
                    rows[body.len() - 1][start].insert(head.index());
                }
            }
        }

        for length in 2..=word.len() {
            let (shorter, longer) = rows.split_at_mut(length - 1);
            for (start, cell) in longer[0].iter_mut().enumerate() {
                for cut in 1..length {
                    let (left, right) = (
                        &shorter[cut - 1][start],
                        &shorter[length - cut - 1][start + cut],
                    );
                    budget.spend(1 + width / 64)?;
                    for first in left.ones().map(Nonterminal::new) {
                        budget.spend(grammar.uses(first).len())?;
                        let users = grammar.uses(first).iter().map(|&id| grammar.production(id));
                        let fitting = users.filter(|it| {
                            matches!(*it.body, [one, Symbol::Nonterminal(other)] if one == first.into() && right[other.index()])
                        });
                        cell.extend(fitting.map(|it| it.head.index()));
                    }
                }
            }
        }
        is_accepted |= rows
            .last()
            .is_some_and(|top| top[0][grammar.start().index()]);
        Ok(Self { rows, is_accepted })
    }

    /// The nonterminals that derive this part of the word, which must not be empty. Sorted by index.
    pub fn cell(&self, part: Range<usize>) -> impl Iterator<Item = Nonterminal> {
        self.rows[part.len() - 1][part.start]
            .ones()
            .map(Nonterminal::new)
    }

    /// Whether the start symbol derives the whole word.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }
}

fn is_terminal(grammar: &Grammar, symbol: Symbol) -> bool {
    symbol.terminal().is_some() || grammar.class_members(symbol).is_some()
}

fn matches(grammar: &Grammar, symbol: Symbol, terminal: Terminal) -> bool {
    match grammar.class_members(symbol) {
        Some(mut members) => members.any(|it| it == terminal.into()),
        None => symbol == terminal.into(),
    }
}
