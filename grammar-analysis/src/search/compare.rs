//! A shortest word that only one of two grammars derives, or a proof that there is none.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::binary::{binarize, builder_with_terminals, embed, redundant_terminals};
use super::enumerate::Enumeration;
use super::random::Hunt;
use super::words::Words;
use super::{
    GLANCE_STEPS, Proofs, Reach, SHORTCUT_STEPS, Verdict, enumerating, sameness, unless_cancelled,
};
use crate::parse::Parser;
use crate::proof::{self, Inclusions, Pair};
use crate::witness::{Contexts, Magnitude, Shortest};
use crate::{Budget, Grammar, Nonterminal, ProductionId, Stop, Terminal};

/// One of the two grammars that [`decide_equality`] takes.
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

/// A proof that two languages are equal, or a word that only one has.
pub type EqualityVerdict = Verdict<EqualityProof, Difference>;

/// The answer of [`decide_equality`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compared {
    /// Whether the languages are equal.
    pub verdict: EqualityVerdict,
    /// The proof of one inclusion, or of both.
    #[doc(hidden)]
    pub inclusions: Option<Inclusions>,
}

impl Compared {
    /// Whether it is proved that the other grammar derives every word of this `operand`, 0 or 1.
    pub fn is_included(&self, operand: usize) -> bool {
        matches!(self.verdict, Verdict::Proved(_))
            || self.inclusions.as_ref().is_some_and(|it| it.holds[operand])
    }
}

/// Why the languages are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EqualityProof {
    /// The useful rules are the same up to names, order and repeated nonterminals.
    SameRules,
    /// The rules are the same in that sense after rewrites that keep the language.
    SameWhenRewritten,
    /// Both are finite, or empty, and every word was compared.
    Finite,
    /// Each language includes the other, by induction or by comparing automata.
    Inclusions,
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
/// What proving the one inclusion that a difference leaves possible may cost.
const AFTERTHOUGHT_STEPS: u64 = 4_000_000;

/// Looks for a word of at most `max_length` terminals that only one grammar derives, or for a proof
/// that their languages are equal. Failing that, it tries to prove that one includes the other.
pub fn decide_equality(
    operands: [Operand<'_>; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Compared {
    let (grammars, mut inclusions) = (over_shared_terminals(operands), None);
    let suspects = operands.map(|operand| operand.suspects);
    let verdict = decide(
        &grammars,
        suspects,
        max_length,
        Proofs::All,
        &mut inclusions,
        budget,
    );
    if let (Ok(Verdict::Refuted(difference)), None) = (&verdict, &inclusions) {
        let wanted = [0, 1].map(|side| side != difference.only_in);
        let found = budget.within(AFTERTHOUGHT_STEPS, |budget| {
            include(&grammars, wanted, budget)
        });
        inclusions = found.ok().flatten();
    }
    Compared {
        verdict: verdict.unwrap_or_else(Verdict::stopped),
        inclusions,
    }
}

/// Tries to prove each inclusion in steps, whether or not a shorter argument shows equality.
#[doc(hidden)]
pub fn prove_inclusions(operands: [Operand<'_>; 2], budget: &mut Budget<'_>) -> Option<Inclusions> {
    let grammars = over_shared_terminals(operands);
    budget
        .within(SHORTCUT_STEPS, |budget| {
            include(&grammars, [true; 2], budget)
        })
        .ok()?
}

pub(crate) fn over_shared_terminals(operands: [Operand<'_>; 2]) -> [Grammar; 2] {
    let letters = operands.iter().flat_map(|operand| operand.terminals);
    let letters = letters.map(|letter| letter.index() + 1).max().unwrap_or(0);
    operands.map(|operand| {
        let mut out = builder_with_terminals(letters);
        let start = embed(&mut out, operand.grammar, |t| operand.terminals[t.index()]);
        out.finish(start)
    })
}

pub(crate) fn decide(
    grammars: &[Grammar; 2],
    suspects: [&[ProductionId]; 2],
    max_length: Option<usize>,
    proofs: Proofs,
    inclusions: &mut Option<Inclusions>,
    budget: &mut Budget<'_>,
) -> Result<EqualityVerdict, Stop> {
    let share = (budget.left() / 4).min(SHORTCUT_STEPS);
    let proof = budget.within(share, |budget| sameness::prove(grammars, budget));
    if let Some(proof) = unless_cancelled(proof)?.flatten() {
        return Ok(Verdict::Proved(proof));
    }
    let glance = (budget.left() / 16).min(GLANCE_STEPS);
    let short = budget.within(glance, |budget| search(grammars, max_length, budget));
    if let Some(verdict) = unless_cancelled(short)?.filter(|it| it.reach().is_none()) {
        return Ok(verdict);
    }
    let mut long = at_random(grammars, max_length, glance, budget)?;
    if long.is_none() && proofs == Proofs::All {
        let share = (budget.left() / 2).min(SHORTCUT_STEPS);
        *inclusions = budget.within(share, |budget| include(grammars, [true; 2], budget))?;
        if inclusions.as_ref().is_some_and(|it| it.holds == [true; 2]) {
            return Ok(Verdict::Proved(EqualityProof::Inclusions));
        }
    }
    let reserve = (budget.left() / 4).min(SHORTCUT_STEPS);
    let longest = long.as_ref().map(|it| it.word.len()).or(max_length);
    let size = grammars.iter().map(Grammar::size).sum();
    let most = budget.left() - 2 * reserve;
    let searched = enumerating(size, max_length, most, budget, |budget| {
        search(grammars, longest, budget)
    });
    let searched = searched.unwrap_or_else(Verdict::stopped);
    let Verdict::Undecided(Reach {
        below,
        stop: Some(Stop::OutOfSteps | Stop::OutOfMemory),
    }) = searched
    else {
        return Ok(searched);
    };
    let lengths = below..=longest.unwrap_or(usize::MAX).min(LONGEST_PROBE);
    let probed = budget.within(reserve, |budget| probe(grammars, suspects, lengths, budget));
    long = unless_cancelled(probed)?.flatten().or(long);
    if long.is_none() {
        let steps = (budget.left() / 3 * 2).min(SHORTCUT_STEPS);
        long = at_random(grammars, max_length, steps, budget)?;
    }
    Ok(long.map_or(searched, |it| {
        Verdict::Refuted(Difference {
            none_below: below,
            ..it
        })
    }))
}

fn side_by_side(grammars: &[Grammar; 2]) -> Pair {
    let mut both = builder_with_terminals(grammars[0].terminal_count());
    let starts = grammars
        .each_ref()
        .map(|grammar| embed(&mut both, grammar, |t| t));
    Pair {
        grammar: both.finish(starts[0]),
        starts,
        second: grammars[0].nonterminal_count(),
    }
}

fn include(
    grammars: &[Grammar; 2],
    wanted: [bool; 2],
    budget: &mut Budget<'_>,
) -> Result<Option<Inclusions>, Stop> {
    let size: usize = grammars.iter().map(Grammar::size).sum();
    match unless_cancelled(budget.spend(20 * size))? {
        Some(()) => proof::inclusions(side_by_side(grammars), wanted, budget),
        None => Ok(None),
    }
}

/// Parses random words of each grammar with the other for at most `steps`, until one is rejected,
/// and then shrinks it.
fn at_random(
    grammars: &[Grammar; 2],
    max_length: Option<usize>,
    steps: u64,
    budget: &mut Budget<'_>,
) -> Result<Option<Difference>, Stop> {
    let mut sides = Vec::new();
    for side in 0..2 {
        let Some(hunt) = unless_cancelled(Hunt::new(&grammars[side], max_length, budget))? else {
            return Ok(None);
        };
        let mut other = Parser::new(&grammars[1 - side]);
        let is_rejected = move |word: &[Terminal], budget: &mut Budget<'_>| {
            Ok(other.parse(word, budget)?.is_none())
        };
        sides.push((hunt, is_rejected));
    }
    let found = budget.within(steps, |budget| {
        loop {
            for (side, (hunt, is_rejected)) in sides.iter_mut().enumerate() {
                if let Some(tree) = hunt.draw(is_rejected, budget)? {
                    return Ok((side, tree));
                }
            }
        }
    });
    let Some((only_in, tree)) = unless_cancelled(found)? else {
        return Ok(None);
    };
    let (hunt, is_rejected) = &mut sides[only_in];
    Ok(Some(Difference {
        word: hunt.shrink(tree, is_rejected, budget)?,
        only_in,
        none_below: 0,
    }))
}

fn search(
    grammars: &[Grammar; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Result<EqualityVerdict, Stop> {
    let Pair {
        grammar: both,
        starts: roots,
        ..
    } = side_by_side(grammars);
    let binary = binarize(&both, &roots, &redundant_terminals(&both, budget)?, budget)?;
    let mut words = Enumeration::new(binary, max_length, |a, b| a.cmp(&b), budget)?;
    let none = Words::default();
    loop {
        let length = match words.advance(usize::MAX, budget) {
            Ok(Some(length)) => length,
            Ok(None) if words.is_exhausted() => return Ok(Verdict::Proved(EqualityProof::Finite)),
            ended => return Ok(Verdict::Undecided(words.reach(ended.err()))),
        };
        let sets = [1, 2].map(|root| words.words(Nonterminal::new(root), length));
        if let Some((word, only_in)) =
            first_difference(sets.map(|set| set.map_or(&none, |set| set)))
        {
            let word = words.decode(word);
            return Ok(Verdict::Refuted(Difference {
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
