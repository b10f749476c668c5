//! A shortest word with two trees, or a proof that there is none.
//!
//! Two trees of one word differ at a nonterminal that derives one substring in two ways. So the
//! first word that the enumeration makes twice, put in its nonterminal's shortest context, is a
//! shortest ambiguous word.

use super::binary::{binarize, redundant_terminals};
use super::enumerate::Enumeration;
use super::{Reach, SHORTCUT_STEPS, unless_cancelled};
use crate::parse::{Parser, Tree};
use crate::tables::{Conflict, Tables};
use crate::witness::{Contexts, Shortest};
use crate::{Budget, Grammar, Origin, Stop, Terminal};

/// The answer of [`ambiguity()`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ambiguity {
    /// The grammar is ambiguous, as this word shows.
    Found(AmbiguousWord),
    /// The grammar is proved to be unambiguous.
    Unambiguous(Unambiguous),
    /// The search found neither an ambiguous word nor a proof.
    Undecided(Reach),
}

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unambiguous {
    /// The grammar is LL(1).
    Ll1,
    /// The grammar is LALR(1).
    Lalr1,
    /// The language is finite, or empty, and every word was checked.
    Finite,
}

/// What the trees of a word may cost, whatever is left of the search's budget.
const TREE_STEPS: u64 = 20_000_000;
const FIRST_SEARCH_STEPS_PER_SYMBOL: u64 = 400;
const CONFLICTS_TRIED: usize = 8;

/// Looks for an ambiguous word of at most `max_length` terminals, or for a proof that no word of
/// any length is ambiguous.
pub fn ambiguity(
    grammar: &Grammar,
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Ambiguity {
    decide(grammar, max_length, budget).unwrap_or_else(|stop| {
        let stop = Some(stop);
        Ambiguity::Undecided(Reach { below: 0, stop })
    })
}

enum Outcome {
    Word(Vec<Terminal>),
    Exhausted,
    Reached(Reach),
}

fn decide(
    grammar: &Grammar,
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Result<Ambiguity, Stop> {
    let found = |word: Vec<Terminal>, none_below: Option<usize>| {
        Ok(Ambiguity::Found(AmbiguousWord {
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
    let proof = budget.within(share, |budget| prove(grammar, &mut conflicts, budget));
    if let Some(proof) = unless_cancelled(proof)?.flatten() {
        return Ok(Ambiguity::Unambiguous(proof));
    }
    let reserve = if conflicts.is_empty() { 0 } else { share / 2 };
    let share = budget.left() - reserve;
    match budget.within(share, |budget| search(grammar, max_length, budget))? {
        Outcome::Exhausted => Ok(Ambiguity::Unambiguous(Unambiguous::Finite)),
        Outcome::Word(word) => found(word, None),
        Outcome::Reached(reach) if matches!(reach.stop, None | Some(Stop::Cancelled)) => {
            Ok(Ambiguity::Undecided(reach))
        }
        Outcome::Reached(reach) => {
            match budget.within(reserve, |budget| {
                near(grammar, &conflicts, max_length, budget)
            })? {
                Some(word) => found(word, Some(reach.below)),
                None => Ok(Ambiguity::Undecided(reach)),
            }
        }
    }
}

/// Proves the grammar unambiguous by showing that it is LL(1) or LALR(1). If it is neither,
/// `conflicts` receives LALR(1) conflicts, which suggest where to search.
fn prove(
    grammar: &Grammar,
    conflicts: &mut Vec<Conflict>,
    budget: &mut Budget<'_>,
) -> Result<Option<Unambiguous>, Stop> {
    let tables = Tables::new(grammar, budget)?;
    if tables.is_ll1(budget)? {
        return Ok(Some(Unambiguous::Ll1));
    }
    *conflicts = tables
        .lr(budget)?
        .lalr1_conflicts(CONFLICTS_TRIED, budget)?;
    Ok(conflicts.is_empty().then_some(Unambiguous::Lalr1))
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
