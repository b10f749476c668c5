//! Counted repetition as helper nonterminals. Each helper is itself a count of the same choices,
//! so it can be written as EBNF. No word gets a second tree, and a huge count takes few helpers.

use grammar_analysis::Symbol;
use grammar_syntax::{Count, Span};

use super::lower::Lowering;
use super::{Construct, Shape};

/// An item is written out up to this many times in one body.
const MOST_COPIES: u32 = 8;
/// Up to this many optional items make a chain, which an LL(1) parser can follow. More are halved.
const LONGEST_CHAIN: u32 = 256;
/// A file that already has this many helpers gets no more chains.
pub(super) const MOST_HELPERS: usize = 100_000;

impl Lowering<'_> {
    pub(super) fn counted_bodies(
        &mut self,
        choices: &[Vec<Symbol>],
        count: Count,
        span: Span,
    ) -> Vec<Vec<Symbol>> {
        let is_chain = |max| max <= LONGEST_CHAIN && self.model.constructs.len() < MOST_HELPERS;
        let is_chain = count.max.is_some_and(is_chain);
        let mut times = |min, max| self.times(choices, min, max, span);
        match (count.min, count.max) {
            (0, Some(0)) => vec![Vec::new()],
            (1, Some(1)) => choices.to_vec(),
            (min, Some(max)) if min == max && min <= MOST_COPIES => {
                vec![times(1, Some(1)).repeat(min as usize)]
            }
            (min, Some(max)) if min == max => {
                let (half, odd) = (min / 2, min % 2);
                vec![[times(half, Some(half)).repeat(2), times(odd, Some(odd))].concat()]
            }
            (0, Some(max)) if is_chain => {
                // From the short end, so that the chain is not followed by recursion.
                let rest = (0..max).fold(Vec::new(), |_, most| times(0, Some(most)));
                vec![[times(1, Some(1)), rest].concat(), Vec::new()]
            }
            (0, Some(max)) => {
                let half = max.div_ceil(2);
                vec![
                    times(0, Some(half - 1)),
                    [times(half, Some(half)), times(0, Some(max - half))].concat(),
                ]
            }
            (min, max) => {
                vec![[times(min, Some(min)), times(0, max.map(|max| max - min))].concat()]
            }
        }
    }

    /// No symbol or one, which derives the choices so many times.
    fn times(
        &mut self,
        choices: &[Vec<Symbol>],
        min: u32,
        max: Option<u32>,
        span: Span,
    ) -> Vec<Symbol> {
        match (Count::new(min, max), choices) {
            (Some(_), [only]) if min == 1 && max == Some(1) && only.len() == 1 => only.clone(),
            (Some(count), _) if max != Some(0) => {
                let construct = Construct {
                    shape: Shape::of(count),
                    choices: choices.to_vec(),
                    bracketed: false,
                };
                vec![self.helper(construct, span).into()]
            }
            _ => Vec::new(),
        }
    }
}
