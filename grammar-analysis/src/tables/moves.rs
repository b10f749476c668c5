//! The parsers that the tables drive, move by move.
//!
//! Each takes the first move of a cell, so only a table without conflicts accepts the language.

use rustc_hash::FxHashMap;

use super::{Lookahead, LrAction, LrTable, Tables, predictions};
use crate::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

/// One move of a parser. A run ends with [`Move::Accept`] or [`Move::Reject`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// An LL parser replaces the head on top of its stack by the body.
    Predict(ProductionId),
    /// It takes the next terminal off the input and off its stack.
    Match,
    /// An LR parser pushes the next terminal, and goes to this state.
    Shift(usize),
    /// It replaces the body on top of its stack by the head, and goes to this state.
    Reduce(ProductionId, usize),
    /// The input is a word of the language.
    Accept,
    /// There is no move on the next terminal, but there is one on each of these.
    Reject(Vec<Lookahead>),
}

impl Tables {
    /// The run of the LL(1) parser on `word`. It can be exponentially longer than the word.
    pub fn ll1_moves<'a>(&'a self, word: &'a [Terminal]) -> impl Iterator<Item = Move> + 'a {
        let grammar = &self.grammar;
        let (mut stack, mut rest) = (vec![Symbol::from(grammar.start())], word);
        let mut rows = FxHashMap::default();
        until_verdict(move || {
            let next = lookahead(rest);
            let expected = match stack.pop() {
                None if rest.is_empty() => return Move::Accept,
                None => return Move::Reject(vec![Lookahead::End]),
                Some(Symbol::Nonterminal(head)) if grammar.class_members(head.into()).is_none() => {
                    let row = rows.entry(head).or_insert_with(|| self.ll1_row(head));
                    let Some(&(_, id)) = row.iter().find(|it| it.0 == next) else {
                        return Move::Reject(row.iter().map(|it| it.0).collect());
                    };
                    stack.extend(grammar.production(id).body.iter().rev());
                    return Move::Predict(self.original[id.index()]);
                }
                Some(top) => grammar.class_members(top).map_or(vec![top], Vec::from_iter),
            };
            let terminals = expected.into_iter().filter_map(Symbol::terminal);
            let expected = Vec::from_iter(terminals.map(Lookahead::Terminal));
            if !expected.contains(&next) {
                return Move::Reject(expected);
            }
            rest = &rest[1..];
            Move::Match
        })
    }

    fn ll1_row(&self, head: Nonterminal) -> Vec<(Lookahead, ProductionId)> {
        let cells = self.grammar.alternatives(head).flat_map(|production| {
            let columns = predictions(&self.grammar, &self.facts.nullable, &self.sets, production);
            columns.into_iter().map(move |it| (it, production.id))
        });
        let mut row = Vec::from_iter(cells);
        row.sort_unstable();
        row
    }
}

impl LrTable {
    /// The run of its parser on `word`. `grammar` is the one that the table was made from.
    pub fn moves<'a>(
        &'a self,
        grammar: &'a Grammar,
        word: &'a [Terminal],
    ) -> impl Iterator<Item = Move> + 'a {
        let (mut stack, mut rest) = (vec![0], word);
        until_verdict(move || {
            let cells = &self.states[stack[stack.len() - 1]].cells;
            let Ok(cell) = cells.binary_search_by_key(&lookahead(rest), |it| it.lookahead) else {
                return Move::Reject(cells.iter().map(|it| it.lookahead).collect());
            };
            match cells[cell].actions[0] {
                LrAction::Accept => Move::Accept,
                LrAction::Shift(target) => {
                    rest = &rest[1..];
                    stack.push(target);
                    Move::Shift(target)
                }
                LrAction::Reduce(id) => {
                    let production = grammar.production(id);
                    stack.truncate(stack.len() - production.body.len());
                    let gotos = &self.states[stack[stack.len() - 1]].gotos;
                    let target = gotos[gotos.partition_point(|it| it.0 < production.head)].1;
                    stack.push(target);
                    Move::Reduce(id, target)
                }
            }
        })
    }
}

fn lookahead(rest: &[Terminal]) -> Lookahead {
    rest.first()
        .map_or(Lookahead::End, |&it| Lookahead::Terminal(it))
}

fn until_verdict(mut next: impl FnMut() -> Move) -> impl Iterator<Item = Move> {
    let mut has_ended = false;
    std::iter::from_fn(move || {
        let next = (!has_ended).then(&mut next)?;
        has_ended = matches!(next, Move::Accept | Move::Reject(_));
        Some(next)
    })
}
