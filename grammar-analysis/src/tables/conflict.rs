//! A point where a deterministic parser has more than one move.

use super::Tables;
use crate::{Grammar, ProductionId, Symbol, Terminal};

/// A point where a parser with one symbol of lookahead has more than one move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The moves on the first lookahead: at least two, any reductions first.
    pub choices: Vec<Choice>,
    /// The lookaheads on which the conflict arises. There is at least one.
    pub lookaheads: Vec<Lookahead>,
    /// After this input, with the first lookahead next, the parser must choose.
    pub example: Example,
}

/// One move of a parser in a [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// An LL parser expands this alternative.
    Predict(ProductionId),
    /// An LR parser reduces by this production.
    Reduce(ProductionId),
    /// An LR parser reads the next terminal.
    Shift {
        /// A production in which the terminal can come next.
        production: ProductionId,
        /// The terminal's index in that body.
        position: usize,
    },
    /// An LR parser accepts the input.
    Accept,
}

/// What a parser sees next in its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lookahead {
    /// This terminal.
    Terminal(Terminal),
    /// The end of the input.
    End,
}

/// The beginning of a word of the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The terminals read so far.
    pub prefix: Vec<Terminal>,
    /// Whether the input is too long to list, so that `prefix` is only its end.
    pub elided: bool,
}

impl Choice {
    /// The production that the move belongs to. `None` for [`Choice::Accept`].
    pub fn production(self) -> Option<ProductionId> {
        match self {
            Self::Predict(production)
            | Self::Reduce(production)
            | Self::Shift { production, .. } => Some(production),
            Self::Accept => None,
        }
    }
}

impl Lookahead {
    /// The terminal, or `None` at the end of the input.
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::End => None,
        }
    }

    /// A set of lookaheads has a bit for each terminal, and a last one for the end.
    pub(super) fn at_bit(grammar: &Grammar, bit: usize) -> Self {
        if bit < grammar.terminal_count() {
            Self::Terminal(Terminal::new(bit))
        } else {
            Self::End
        }
    }
}

impl Example {
    const MAX_LENGTH: usize = 100;

    /// The shortest word that `symbols` derive.
    pub(super) fn of(tables: &Tables, symbols: &[Symbol]) -> Self {
        let (mut prefix, mut elided) = (Vec::new(), false);
        for &symbol in symbols.iter().rev() {
            let room = Self::MAX_LENGTH - prefix.len();
            let word = match symbol {
                Symbol::Terminal(terminal) => (room > 0).then(|| vec![terminal]),
                Symbol::Nonterminal(head) => tables.shortest().word(&tables.grammar, head, room),
            };
            let Some(word) = word else {
                elided = true;
                break;
            };
            prefix.extend(word.into_iter().rev());
        }
        prefix.reverse();
        Self { prefix, elided }
    }
}
