//! Refactorings of one rule, or of one place in it.

use std::ops::Range;

use super::builder::Builder;
use super::patch::Patch;
use super::run::{Outcome, Run};
use super::{Options, Refusal, factor, left_recursion};
use crate::forms::{LeftRecursion, Occurrence};
use crate::{Closure, Grammar, Nonterminal, Origin, Production, ProductionId, Symbol, Weight};

/// Inlines the nonterminal at `at`: its production becomes one alternative for each of that
/// nonterminal's bodies. Textbooks call this the substitution theorem.
pub fn inline_occurrence(
    grammar: &Grammar,
    at: Occurrence,
    options: &Options,
) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|grammar, run| {
        let symbol = grammar.production(at.production).body.get(at.position);
        let inlined = symbol.and_then(|symbol| symbol.nonterminal());
        if !inlined.is_some_and(|it| grammar.has_rules(it)) {
            return Err(Refusal::NotApplicable);
        }
        let mut out = Builder::like(&grammar);
        for production in grammar.productions() {
            match production.id == at.production {
                true => inline(&grammar, production, at.position, &mut out, run)?,
                false => run.copy(&mut out, &grammar, production)?,
            }
        }
        Ok(out.finish(grammar.start()))
    })
}

/// Adds `production` once for each body of the nonterminal at `position`, with that body in its place.
pub(super) fn inline(
    grammar: &Grammar,
    production: Production<'_>,
    position: usize,
    out: &mut Builder,
    run: &mut Run<'_>,
) -> Outcome<()> {
    let [Symbol::Nonterminal(inlined), after @ ..] = &production.body[position..] else {
        return Err(Refusal::NotApplicable);
    };
    for inner in grammar.alternatives(*inlined) {
        let body = [&production.body[..position], inner.body, after].concat();
        let factors = [production.id, inner.id].map(|id| grammar.weight(id));
        let weight = run.term(production.head, &body, factors);
        run.add(out, production.head, &body, weight)?;
    }
    Ok(())
}

/// Whether [`inline_everywhere`] applies: the symbol has rules and uses, and does not use itself.
pub fn can_inline_everywhere(grammar: &Grammar, symbol: Nonterminal) -> bool {
    let mut users = grammar
        .uses(symbol)
        .iter()
        .map(|&id| grammar.production(id).head);
    grammar.has_rules(symbol) && users.len() > 0 && users.all(|user| user != symbol)
}

/// Inlines every use of `symbol`, and removes its rules unless it is the start symbol.
pub fn inline_everywhere(
    grammar: &Grammar,
    symbol: Nonterminal,
    options: &Options,
) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|grammar, run| {
        if !can_inline_everywhere(&grammar, symbol) {
            return Err(Refusal::NotApplicable);
        }
        let inner: Vec<_> = grammar.alternatives(symbol).collect();
        let mut out = Builder::like(&grammar);
        for production in grammar
            .productions()
            .filter(|p| p.head != symbol || symbol == grammar.start())
        {
            let between: Vec<_> = production.body.split(|&s| s == symbol.into()).collect();
            let variants = (inner.len() as u64).saturating_pow(between.len() as u32 - 1);
            run.check_size(variants, 0)?;
            for variant in 0..variants {
                // The digits of `variant` choose the bodies, the first digit for the first use.
                let (mut body, mut place) = (between[0].to_vec(), variants);
                let mut weight = grammar.weight(production.id);
                for next in &between[1..] {
                    place /= inner.len() as u64;
                    let chosen = inner[(variant / place) as usize % inner.len()];
                    weight = weight * grammar.weight(chosen.id);
                    body.extend_from_slice(chosen.body);
                    body.extend_from_slice(next);
                    run.check_size(0, body.len() as u64)?;
                }
                run.add(&mut out, production.head, &body, weight)?;
            }
        }
        Ok(out.finish(grammar.start()))
    })
}

/// Moves the symbols at `range` of one body into a new rule.
pub fn extract_symbols(
    grammar: &Grammar,
    from: ProductionId,
    range: Range<usize>,
    options: &Options,
) -> Result<Grammar, Refusal> {
    let production = grammar.production(from);
    let moved = production
        .body
        .get(range.clone())
        .filter(|moved| !moved.is_empty());
    let moved = moved.ok_or(Refusal::NotApplicable)?;
    let frame = (
        &production.body[..range.start],
        &production.body[range.end..],
    );
    extract(grammar, &[from], frame, &[(moved, Weight::ONE)], options)
}

/// Moves some alternatives of one head into a new rule.
pub fn extract_alternatives(
    grammar: &Grammar,
    alternatives: &[ProductionId],
    options: &Options,
) -> Result<Grammar, Refusal> {
    let distinct = indexmap::IndexSet::<_>::from_iter(alternatives.iter().copied());
    let total = distinct.iter().map(|&id| grammar.weight(id)).sum();
    let share = |id| {
        (
            grammar.production(id).body,
            grammar.weight(id).share_of(total),
        )
    };
    let moved = Vec::from_iter(distinct.into_iter().map(share));
    extract(grammar, alternatives, (&[], &[]), &moved, options)
}

/// Removes the left recursion of `head`, and so of the heads that it goes through.
pub fn remove_left_recursion_of(
    grammar: &Grammar,
    head: Nonterminal,
    options: &Options,
) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|grammar, run| {
        let recursion = LeftRecursion::of(&grammar, &Closure::nullable(&grammar));
        if !recursion.contains(head) {
            return Err(Refusal::NotApplicable);
        }
        left_recursion::remove(grammar, |other| recursion.are_mutual(head, other), run)
    })
}

/// Whether [`left_factor_rule`] applies: two alternatives start with the same symbol.
pub fn can_left_factor(grammar: &Grammar, head: Nonterminal) -> bool {
    factor::has_common_prefix(grammar, head)
}

/// Factors the common prefixes out of the alternatives of `head`, into new rules.
pub fn left_factor_rule(
    grammar: &Grammar,
    head: Nonterminal,
    options: &Options,
) -> Result<Grammar, Refusal> {
    if !can_left_factor(grammar, head) {
        return Err(Refusal::NotApplicable);
    }
    Run::new(grammar, options)
        .perform(|grammar, run| factor::left_factor(grammar, |other| other == head, run))
}

/// Makes a new rule of the `moved` bodies. The `replaced` productions become one, whose body is the
/// new nonterminal between the two halves of `frame`.
fn extract(
    grammar: &Grammar,
    replaced: &[ProductionId],
    frame: (&[Symbol], &[Symbol]),
    moved: &[(&[Symbol], Weight)],
    options: &Options,
) -> Result<Grammar, Refusal> {
    let head = grammar
        .production(*replaced.first().ok_or(Refusal::NotApplicable)?)
        .head;
    if replaced
        .iter()
        .any(|&id| grammar.production(id).head != head)
    {
        return Err(Refusal::NotApplicable);
    }
    let replaced: rustc_hash::FxHashSet<_> = replaced.iter().collect();
    Run::new(grammar, options).perform(|grammar, run| {
        let mut patch = Patch::new(&grammar);
        let piece = patch.fresh(Origin::Piece(head));
        for production in grammar.alternatives(head) {
            let body = match replaced.contains(&production.id) {
                true => [frame.0, &[piece.into()], frame.1].concat(),
                false => production.body.to_vec(),
            };
            patch.add(head, head, body, grammar.weight(production.id), run)?;
        }
        for &(body, share) in moved {
            patch.add(head, piece, body.to_vec(), share, run)?;
        }
        Ok(patch.finish())
    })
}
