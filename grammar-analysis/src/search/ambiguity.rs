//! A shortest word with two trees, or a proof that there is none.
//!
//! Two trees of one word differ at a nonterminal that derives one substring in two ways. So the
//! first word that the enumeration makes twice, put in its nonterminal's shortest context, is a
//! shortest ambiguous word.

use super::binary::{binarize, redundant_terminals};
use super::enumerate::Enumeration;
use super::random::Hunt;
use super::{GLANCE_STEPS, Proofs, Reach, SHORTCUT_STEPS, Verdict, enumerating, unless_cancelled};
use crate::parse::{Parser, Tree};
use crate::proof::{self, NoOverlap};
use crate::tables::{Conflict, Tables};
use crate::witness::{Contexts, Shortest};
use crate::{Budget, Grammar, Origin, Stop, Terminal};

/// The answer of [`decide_ambiguity`]: a proof that the grammar is unambiguous, or an ambiguous word.
pub type AmbiguityVerdict = Verdict<UnambiguityProof, AmbiguousWord>;

/// A word with more than one parse tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AmbiguousWord {
    /// The word's terminals.
    pub word: Vec<Terminal>,
    /// Its two smallest trees. `None` if they cost too much to build, or are truncated before they
    /// differ.
    pub trees: Option<[Tree; 2]>,
    /// No word shorter than this is ambiguous. If it equals the word's length, the word is a
    /// shortest ambiguous one.
    pub none_below: usize,
}

/// Why no word has two trees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnambiguityProof {
    /// The grammar is LL(1).
    Ll1,
    /// The grammar is LALR(1).
    Lalr1,
    /// The grammar is LR(1).
    Lr1,
    /// The grammar is LR(1) once every body is reversed.
    ReversedLr1,
    /// No two alternatives share a word, and no body divides a word in two ways.
    NoOverlap(#[doc(hidden)] NoOverlap),
    /// The language is finite, or empty, and every word was checked.
    Finite,
}

/// What the trees of a word may cost, whatever is left of the search's budget.
const TREE_STEPS: u64 = 20_000_000;
const FIRST_SEARCH_STEPS_PER_SYMBOL: u64 = 400;
const CONFLICTS_TRIED: usize = 8;

/// Looks for an ambiguous word of at most `max_length` terminals, or for a proof that no word of
/// any length is ambiguous.
pub fn decide_ambiguity(
    grammar: &Grammar,
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> AmbiguityVerdict {
    decide(grammar, max_length, Proofs::All, budget).unwrap_or_else(Verdict::stopped)
}

enum Outcome {
    Word(Vec<Terminal>),
    Exhausted,
    Reached(Reach),
}

pub(crate) fn decide(
    grammar: &Grammar,
    max_length: Option<usize>,
    proofs: Proofs,
    budget: &mut Budget<'_>,
) -> Result<AmbiguityVerdict, Stop> {
    let found = |word: Vec<Terminal>, none_below: Option<usize>| {
        Ok(Verdict::Refuted(AmbiguousWord {
            trees: two_trees(grammar, &word),
            none_below: none_below.unwrap_or(word.len()),
            word,
        }))
    };
    // A brief search comes first: a grammar of a natural language has very short ambiguous words,
    // and its parse tables are huge.
    let first_share =
        (budget.left() / 4).min(grammar.size() as u64 * FIRST_SEARCH_STEPS_PER_SYMBOL);
    if let Some(word) = budget.within(first_share, |budget| {
        try_search(grammar, max_length, budget)
    })? {
        return found(word, None);
    }
    let share = (budget.left() / 3).min(SHORTCUT_STEPS);
    let mut conflicts = Vec::new();
    let proof = budget.within(share, |budget| by_tables(grammar, &mut conflicts, budget));
    if let Some(proof) = unless_cancelled(proof)?.flatten() {
        return Ok(Verdict::Proved(proof));
    }
    let glance = (budget.left() / 16).min(GLANCE_STEPS);
    match unless_cancelled(budget.within(glance, |budget| search(grammar, max_length, budget)))? {
        Some(Outcome::Word(word)) => return found(word, None),
        Some(Outcome::Exhausted) => return Ok(Verdict::Proved(UnambiguityProof::Finite)),
        _ => {}
    }
    let mut long = at_random(grammar, max_length, glance, budget)?;
    if long.is_none()
        && proofs == Proofs::All
        && let Some(proof) = budget.within(share, |budget| beyond_lalr1(grammar, budget))?
    {
        return Ok(Verdict::Proved(proof));
    }
    let reserve = (budget.left() / 5).min(SHORTCUT_STEPS);
    let longest = long.as_ref().map(Vec::len).or(max_length);
    let most = budget.left() - 2 * reserve;
    let searched = enumerating(grammar.size(), max_length, most, budget, |budget| {
        search(grammar, longest, budget)
    });
    let reach = match searched {
        Ok(Outcome::Exhausted) => return Ok(Verdict::Proved(UnambiguityProof::Finite)),
        Ok(Outcome::Word(word)) => return found(word, None),
        Ok(Outcome::Reached(reach)) => reach,
        Err(stop) => Reach {
            below: 0,
            stop: Some(stop),
        },
    };
    if matches!(reach.stop, None | Some(Stop::Cancelled)) {
        return Ok(Verdict::Undecided(reach));
    }
    let near_conflicts = enumerating(grammar.size(), max_length, reserve, budget, |budget| {
        near(grammar, &conflicts, longest, budget)
    });
    long = near_conflicts?.or(long);
    if long.is_none() {
        let steps = (budget.left() / 3 * 2).min(SHORTCUT_STEPS);
        long = at_random(grammar, max_length, steps, budget)?;
    }
    long.map_or(Ok(Verdict::Undecided(reach)), |word| {
        found(word, Some(reach.below))
    })
}

/// Proves the grammar unambiguous by showing that it is LL(1) or LALR(1). If it is neither,
/// `conflicts` receives LALR(1) conflicts, which suggest where to search.
fn by_tables(
    grammar: &Grammar,
    conflicts: &mut Vec<Conflict>,
    budget: &mut Budget<'_>,
) -> Result<Option<UnambiguityProof>, Stop> {
    let tables = Tables::new(grammar, budget)?;
    if tables.is_ll1(budget)? {
        return Ok(Some(UnambiguityProof::Ll1));
    }
    *conflicts = tables
        .lr(budget)?
        .lalr1_conflicts(CONFLICTS_TRIED, budget)?;
    Ok(conflicts.is_empty().then_some(UnambiguityProof::Lalr1))
}

fn beyond_lalr1(
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<Option<UnambiguityProof>, Stop> {
    let is_lr1 = |grammar: &Grammar, budget: &mut Budget<'_>| {
        let share = budget.left() / 3;
        let answer = budget.within(share, |budget| {
            Tables::new(grammar, budget)?.lr(budget)?.is_lr1(budget)
        });
        Ok(unless_cancelled(answer)? == Some(true))
    };
    if is_lr1(grammar, budget)? {
        return Ok(Some(UnambiguityProof::Lr1));
    }
    let mut reversed = grammar.empty_builder();
    for production in grammar.productions() {
        reversed.add(
            production.head,
            &Vec::from_iter(production.body.iter().rev().copied()),
        );
    }
    if is_lr1(&reversed.finish(grammar.start()), budget)? {
        return Ok(Some(UnambiguityProof::ReversedLr1));
    }
    Ok(proof::no_overlap(grammar, budget)?.map(UnambiguityProof::NoOverlap))
}

/// Parses random words for at most `steps`, until one has two trees, and then shrinks it.
fn at_random(
    grammar: &Grammar,
    max_length: Option<usize>,
    steps: u64,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<Terminal>>, Stop> {
    let Some(mut hunt) = unless_cancelled(Hunt::new(grammar, max_length, budget))? else {
        return Ok(None);
    };
    let mut parser = Parser::new(grammar);
    let mut is_ambiguous =
        |word: &[Terminal], budget: &mut Budget<'_>| match parser.parse(word, budget)? {
            Some(forest) => Ok(!forest.count(budget)?.is_one()),
            None => Ok(false),
        };
    let tree = budget.within(steps, |budget| {
        loop {
            if let Some(tree) = hunt.draw(&mut is_ambiguous, budget)? {
                return Ok(tree);
            }
        }
    });
    let word = unless_cancelled(tree)?.map(|tree| hunt.shrink(tree, &mut is_ambiguous, budget));
    word.transpose()
}

fn search(
    grammar: &Grammar,
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Result<Outcome, Stop> {
    let redundant = redundant_terminals(grammar, budget)?;
    let binary = binarize(grammar, &[grammar.start()], &redundant, budget)?;
    let mut words = Enumeration::new(binary, max_length, |a, b| a.cmp(&b), budget)?;
    while words.next_length().is_some() {
        match words.step(usize::MAX, budget) {
            Ok(None) => {}
            Ok(Some((head, twice))) => {
                let word = words.in_context(head, &twice);
                return word.map(Outcome::Word).ok_or(Stop::OutOfMemory);
            }
            Err(stop) => return Ok(Outcome::Reached(words.reach(Some(stop)))),
        }
    }
    Ok(if words.is_exhausted() {
        Outcome::Exhausted
    } else {
        Outcome::Reached(words.reach(None))
    })
}

/// Like [`search`], but gives `None` for every outcome other than a word or a cancellation.
fn try_search(
    grammar: &Grammar,
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<Terminal>>, Stop> {
    match unless_cancelled(search(grammar, max_length, budget))? {
        Some(Outcome::Word(word)) => Ok(Some(word)),
        Some(Outcome::Reached(reach)) if reach.stop == Some(Stop::Cancelled) => {
            Err(Stop::Cancelled)
        }
        _ => Ok(None),
    }
}

/// Searches, for each conflict, the few productions that surround it.
///
/// A programming language has too many short words for the full search to reach its dangling else.
/// A word that is ambiguous in a subset of the productions is ambiguous in the whole grammar.
fn near(
    grammar: &Grammar,
    conflicts: &[Conflict],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<Terminal>>, Stop> {
    if conflicts.is_empty() {
        return Ok(None);
    }
    let shortest = Shortest::words(grammar);
    let contexts = Contexts::of(grammar, &shortest);
    let share = budget.left() / conflicts.len() as u64;
    let mut best: Option<Vec<Terminal>> = None;
    for conflict in conflicts {
        // Classes stay whole, since it may be their overlap that is ambiguous.
        let units = grammar
            .productions()
            .filter(|p| p.unit_target().is_some() || grammar.origin(p.head) == Origin::Class);
        let completing = grammar
            .nonterminals()
            .filter_map(|head| shortest.production(head));
        let clashing = conflict
            .choices
            .iter()
            .filter_map(|choice| choice.production());
        let around = clashing
            .filter_map(|id| contexts.derivation_by(grammar, &shortest, id))
            .flat_map(|derivation| Vec::from_iter(derivation.steps().take(1000)));
        let mut part = grammar.empty_builder();
        for id in (units.map(|p| p.id).chain(completing)).chain(around.map(|step| step.production))
        {
            let production = grammar.production(id);
            part.add(production.head, production.body);
        }
        let part = part.finish(grammar.start());
        let max_length = best
            .as_ref()
            .map(|word| word.len().saturating_sub(1))
            .or(max_length);
        best = (budget.within(share, |budget| try_search(&part, max_length, budget))?).or(best);
    }
    Ok(best)
}

fn two_trees(grammar: &Grammar, word: &[Terminal]) -> Option<[Tree; 2]> {
    let budget = &mut Budget::steps(TREE_STEPS);
    let forest = Parser::new(grammar).parse(word, budget).ok()??;
    let trees: [Tree; 2] = forest.trees(2, budget).ok()?.try_into().ok()?;
    trees[0].fork(&trees[1]).map(|_| trees)
}
