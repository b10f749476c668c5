//! A shortest word that only one of two grammars derives, or a proof that there is none.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::binary::{binarize, builder_with_terminals, embed, redundant_terminals};
use super::enumerate::Enumeration;
use super::words::Words;
use super::{Reach, SHORTCUT_STEPS, sameness, unless_cancelled};
use crate::parse::Parser;
use crate::witness::{Contexts, Magnitude, Shortest};
use crate::{Budget, Grammar, Nonterminal, ProductionId, Stop, Terminal};

/// One of the two grammars that [`compare()`] takes.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    /// The grammar itself.
    pub grammar: &'a Grammar,
    /// Maps each of its terminals, by index, into an alphabet that both grammars share. No two may
    /// map to the same one.
    pub terminals: &'a [Terminal],
    /// Productions that the other grammar seems to lack. Their words are tried first; the list may
    /// be empty or wrong.
    pub suspects: &'a [ProductionId],
}

/// The answer of [`compare()`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// The languages are proved to be equal.
    Equal(Equal),
    /// The languages differ, as this word shows.
    Different(Difference),
    /// The search found neither a difference nor a proof.
    Undecided(Reach),
}

/// Why the languages are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equal {
    /// The useful rules are the same up to names, order and repeated nonterminals.
    SameRules,
    /// The rules are the same in that sense after rewrites that keep the language.
    SameWhenRewritten,
    /// Both are finite, or empty, and every word was compared.
    Finite,
}

/// A word that is in only one of two languages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// The word, in the shared alphabet.
    pub word: Vec<Terminal>,
    /// The operand that derives it: 0 or 1.
    pub only_in: usize,
    /// The languages agree on all words shorter than this. If it equals the word's length, the word
    /// is a shortest difference.
    pub none_below: usize,
}

const LONGEST_PROBE: usize = 200;

/// Looks for a word of at most `max_length` terminals that only one grammar derives, or for a proof
/// that their languages are equal.
pub fn compare(
    operands: [Operand<'_>; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Comparison {
    decide(operands, max_length, budget).unwrap_or_else(|stop| {
        let stop = Some(stop);
        Comparison::Undecided(Reach { below: 0, stop })
    })
}

fn decide(
    operands: [Operand<'_>; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Result<Comparison, Stop> {
    let letters = operands.iter().flat_map(|operand| operand.terminals);
    let letters = letters.map(|letter| letter.index() + 1).max().unwrap_or(0);
    let grammars = operands.map(|operand| {
        let mut out = builder_with_terminals(letters);
        let start = embed(&mut out, operand.grammar, |t| operand.terminals[t.index()]);
        out.finish(start)
    });
    let share = (budget.left() / 4).min(SHORTCUT_STEPS);
    let proof = budget.within(share, |budget| sameness::prove(&grammars, budget));
    if let Some(proof) = unless_cancelled(proof)?.flatten() {
        return Ok(Comparison::Equal(proof));
    }
    let most = budget.left() - share;
    let searched = budget.within(most, |budget| search(&grammars, max_length, budget))?;
    let Comparison::Undecided(Reach {
        below,
        stop: Some(Stop::OutOfSteps | Stop::OutOfMemory),
    }) = searched
    else {
        return Ok(searched);
    };
    let lengths = below..=max_length.unwrap_or(usize::MAX).min(LONGEST_PROBE);
    let suspects = operands.map(|operand| operand.suspects);
    let probed = budget.within(share, |budget| probe(&grammars, suspects, lengths, budget));
    Ok(unless_cancelled(probed)?
        .flatten()
        .map_or(searched, Comparison::Different))
}

fn search(
    grammars: &[Grammar; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Result<Comparison, Stop> {
    let mut both = builder_with_terminals(grammars[0].terminal_count());
    let roots = grammars
        .each_ref()
        .map(|grammar| embed(&mut both, grammar, |t| t));
    let both = both.finish(roots[0]);
    let binary = binarize(&both, &roots, &redundant_terminals(&both, budget)?, budget)?;
    let mut words = Enumeration::new(binary, max_length, |a, b| a.cmp(&b), budget)?;
    let none = Words::default();
    loop {
        let length = match words.advance(usize::MAX, budget) {
            Ok(Some(length)) => length,
            Ok(None) if words.is_exhausted() => return Ok(Comparison::Equal(Equal::Finite)),
            ended => return Ok(Comparison::Undecided(words.reach(ended.err()))),
        };
        let sets = [1, 2].map(|root| words.words(Nonterminal::new(root), length));
        if let Some((word, only_in)) =
            first_difference(sets.map(|set| set.map_or(&none, |set| set)))
        {
            let word = words.decode(word);
            return Ok(Comparison::Different(Difference {
                word,
                only_in,
                none_below: length,
            }));
        }
    }
}

fn first_difference(sets: [&Words; 2]) -> Option<(&[u8], usize)> {
    let shared = sets[0]
        .iter()
        .zip(sets[1].iter())
        .take_while(|(a, b)| a == b)
        .count();
    (0..2)
        .filter_map(|side| Some((sets[side].get(shared)?, side)))
        .min()
}

/// Tries each production's shortest word on the other grammar.
///
/// This finds a changed rule deep in a grammar that has too many short words to list.
fn probe(
    grammars: &[Grammar; 2],
    suspects: [&[ProductionId]; 2],
    lengths: RangeInclusive<usize>,
    budget: &mut Budget<'_>,
) -> Result<Option<Difference>, Stop> {
    let shortest = grammars.each_ref().map(Shortest::words);
    let contexts = [0, 1].map(|side| Contexts::of(&grammars[side], &shortest[side]));
    let mut parsers = grammars.each_ref().map(Parser::new);
    let mut probes = Vec::new();
    for (side, grammar) in grammars.iter().enumerate() {
        let suspects: FxHashSet<_> = suspects[side].iter().collect();
        for production in grammar.productions() {
            let parts = production
                .body
                .iter()
                .map(|&symbol| shortest[side].length(symbol));
            let length: Option<Magnitude> =
                parts.chain([contexts[side].length(production.head)]).sum();
            let length = length.and_then(|length| usize::try_from(length.exact()?).ok());
            if let Some(length) = length.filter(|length| lengths.contains(length)) {
                probes.push((
                    !suspects.contains(&production.id),
                    length,
                    side,
                    production.id,
                ));
            }
        }
    }
    probes.sort_unstable();
    for (_, length, side, id) in probes {
        budget.spend(200)?;
        let derivation = contexts[side].derivation_by(&grammars[side], &shortest[side], id);
        if let Some(word) = derivation.and_then(|derivation| derivation.word(length))
            && parsers[1 - side].parse(&word, budget)?.is_none()
        {
            return Ok(Some(Difference {
                word,
                only_in: side,
                none_below: *lengths.start(),
            }));
        }
    }
    Ok(None)
}
