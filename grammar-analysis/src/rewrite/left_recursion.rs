//! Removes left recursion, touching only the heads that have it and the ε that hides it.

use super::left_corner::{Corners, Ending, first_nonterminal};
use super::patch::{Patch, heads};
use super::run::{Outcome, Run};
use super::useless::drop_emptied;
use super::{Method, Pass, cycles, epsilon, factor, substitution};
use crate::forms::{LeftRecursion, left_corners};
use crate::{Closure, Grammar, Nonterminal, Origin};

/// Afterwards no `chosen` head is left-recursive. Mutually recursive heads are chosen together.
pub(super) fn remove(
    grammar: Grammar,
    chosen: impl Fn(Nonterminal) -> bool,
    run: &mut Run<'_>,
) -> Outcome {
    let given = grammar.nonterminal_count();
    let chosen = |head: Nonterminal| head.index() >= given || chosen(head);
    let grammar = expose(grammar, chosen, run)?;
    let grammar = cycles::remove(grammar, chosen, run)?;
    let recursive = Recursive::of(&grammar, chosen);
    if recursive.heads.is_empty() {
        return Ok(grammar);
    }
    let by_substitution = |grammar: Grammar, run: &mut Run<'_>| {
        let related = |a, b| recursive.recursion.are_mutual(a, b);
        substitution::in_order(&grammar, &recursive.heads, related, Ending::Epsilon, run)
    };
    if run.method == Method::Textbook {
        return by_substitution(grammar, run);
    }
    let by_left_corners = |grammar, run: &mut Run<'_>| by_left_corners(grammar, &recursive, run);
    run.smallest(grammar, &by_left_corners, &[&by_substitution])
}

struct Recursive {
    recursion: LeftRecursion,
    /// The chosen left-recursive heads, in the order of the grammar.
    heads: Vec<Nonterminal>,
}

impl Recursive {
    fn of(grammar: &Grammar, chosen: impl Fn(Nonterminal) -> bool) -> Self {
        let recursion = LeftRecursion::of(grammar, &Closure::nullable(grammar));
        let heads = heads(grammar).filter(|&head| recursion.contains(head) && chosen(head));
        Self {
            heads: heads.collect(),
            recursion,
        }
    }
}

/// Removes the ε that hides left recursion, as a nullable `B` does in `A -> B A`. Afterwards left
/// recursion goes through first symbols only.
fn expose(grammar: Grammar, chosen: impl Fn(Nonterminal) -> bool, run: &mut Run<'_>) -> Outcome {
    let nullable = Closure::nullable(&grammar);
    let recursion = LeftRecursion::of(&grammar, &nullable);
    let mut hiding = Vec::new();
    for production in grammar.productions().filter(|p| chosen(p.head)) {
        let corners = left_corners(production, &nullable);
        let recursive =
            corners.filter(|&(corner, _)| recursion.are_mutual(production.head, corner));
        if let Some((_, last)) = recursive.last() {
            hiding.extend(production.nonterminals().take(last.position));
        }
    }
    if hiding.is_empty() {
        return Ok(grammar);
    }
    epsilon::remove_obstacles(grammar, &hiding, run)
}

/// Moore's method. Each goal gets a copy of the rules of its whole group, so those are
/// first made few: by left factoring, and by grouping the ones that are not recursive.
fn by_left_corners(mut grammar: Grammar, recursive: &Recursive, run: &mut Run<'_>) -> Outcome {
    let recursion = &recursive.recursion;
    let mut copies = vec![0; grammar.nonterminal_count()];
    for goal in goals(&grammar, recursive) {
        copies[recursion.group(goal)] += 1;
    }
    let is_copied = |head| copies[recursion.group(head)] > 1;
    if recursive.heads.iter().any(|&head| is_copied(head)) {
        grammar = factor::left_factor(grammar, is_copied, run)?;
        grammar = group_seeds(grammar, recursive, is_copied, run)?;
    }
    let mut patch = Patch::new(&grammar);
    recursive.heads.iter().for_each(|&head| patch.replace(head));
    for goal in goals(&grammar, recursive) {
        let followed = |first| recursive.recursion.are_mutual(goal, first);
        Corners::of(&grammar, goal, followed).rewrite(Ending::Epsilon, &mut patch, run)?;
    }
    let result = drop_emptied(&grammar, patch.finish());
    run.record(&result, || Pass::LeftCorner);
    Ok(result)
}

/// The recursive heads that need rules afterwards: those used other than as a left corner within
/// their group of mutually recursive heads, and the first head of a group with no such use.
fn goals(grammar: &Grammar, recursive: &Recursive) -> Vec<Nonterminal> {
    let mut needed = vec![false; grammar.nonterminal_count()];
    needed[grammar.start().index()] = true;
    for production in grammar.productions() {
        let first = first_nonterminal(production.body);
        let inner =
            first.is_some_and(|first| recursive.recursion.are_mutual(production.head, first));
        for used in production.nonterminals().skip(usize::from(inner)) {
            needed[used.index()] = true;
        }
    }
    let group = |head| recursive.recursion.group(head);
    let mut served = vec![false; grammar.nonterminal_count()];
    for &head in &recursive.heads {
        served[group(head)] |= needed[head.index()];
    }
    let heads = recursive.heads.iter().copied();
    heads
        .filter(|&head| needed[head.index()] || !std::mem::replace(&mut served[group(head)], true))
        .collect()
}

/// Moves the alternatives of a head that are not left-recursive into one helper.
fn group_seeds(
    grammar: Grammar,
    recursive: &Recursive,
    chosen: impl Fn(Nonterminal) -> bool,
    run: &mut Run<'_>,
) -> Outcome {
    let mut patch = Patch::new(&grammar);
    for &head in recursive.heads.iter().filter(|&&head| chosen(head)) {
        let (loops, seeds): (Vec<_>, Vec<_>) = grammar.alternatives(head).partition(|production| {
            first_nonterminal(production.body)
                .is_some_and(|first| recursive.recursion.are_mutual(head, first))
        });
        if seeds.len() > 1 {
            let piece = patch.fresh(Origin::Piece(head));
            for production in loops {
                patch.keep(production, run)?;
            }
            let total = seeds.iter().map(|it| grammar.weight(it.id)).sum();
            patch.add(head, head, vec![piece.into()], total, run)?;
            for production in seeds {
                let share = grammar.weight(production.id).share_of(total);
                patch.add(head, piece, production.body.to_vec(), share, run)?;
            }
        }
    }
    let grammar = patch.finish();
    run.record_if_changed(&grammar, || Pass::GroupSeeds);
    Ok(grammar)
}
