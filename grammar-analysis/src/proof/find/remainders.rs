//! Tells languages apart by remainders: one has only words of even length, the other of odd.

use crate::proof::{Approximation, Argument, Dfa, DfaState};
use crate::{Budget, Grammar, Stop, Symbol, Terminal};

pub(super) const MODULI: [usize; 2] = [2, 3];

/// For each nonterminal, all words in which the count of the `counted` letter leaves a remainder
/// that it leaves in some word of that nonterminal. Without a letter, all are counted.
pub(super) fn remainders(
    grammar: &Grammar,
    counted: Option<Terminal>,
    modulus: usize,
    budget: &mut Budget<'_>,
) -> Result<Argument, Stop> {
    let step = |letter: Terminal| usize::from(counted.is_none_or(|it| it == letter));
    // Each set of remainders is a bit mask.
    let shifted =
        |set: u32, by: usize| ((set << by) | (set >> (modulus - by))) & ((1 << modulus) - 1);
    let sums = |left: u32, right: u32| {
        let members = (0..modulus).filter(|it| (right >> it) & 1 == 1);
        members.fold(0, |all, by| all | shifted(left, by))
    };
    let (mut sets, mut has_grown) = (vec![0; grammar.nonterminal_count()], true);
    while std::mem::take(&mut has_grown) {
        budget.spend(4 * grammar.size())?;
        for production in grammar.productions() {
            let body = production.body.iter().fold(1, |set, &symbol| match symbol {
                Symbol::Terminal(letter) => shifted(set, step(letter)),
                Symbol::Nonterminal(it) => sums(set, sets[it.index()]),
            });
            has_grown |= body & !sets[production.head.index()] != 0;
            sets[production.head.index()] |= body;
        }
    }
    budget.spend(4 * modulus * sets.len() * grammar.terminal_count())?;
    let automaton = |set: u32| {
        let state = |remainder: usize| DfaState {
            accepting: (set >> remainder) & 1 == 1,
            edges: grammar
                .terminals()
                .map(|it| (it, (remainder + step(it)) % modulus))
                .collect(),
        };
        Dfa {
            states: (0..modulus).map(state).collect(),
        }
    };
    Ok(Argument::Regular(Approximation {
        brackets: Vec::new(),
        upper_bounds: vec![sets.into_iter().map(automaton).collect()],
    }))
}
