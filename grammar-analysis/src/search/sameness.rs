//! Proofs that two grammars have one language: they are the same up to names,
//! as they stand or after rewrites.

use rustc_hash::FxHashSet;

use super::EqualityProof;
use super::binary::{builder_with_terminals, embed};
use crate::rewrite::{self, Form, Method, Options};
use crate::{Budget, Grammar, Origin, Stop};

const STEPS_PER_SYMBOL: usize = 40;

/// Tries to prove that the languages are equal. Both grammars must number their terminals alike.
pub(super) fn prove(
    grammars: &[Grammar; 2],
    budget: &mut Budget<'_>,
) -> Result<Option<EqualityProof>, Stop> {
    let mut variants = [Vec::new(), Vec::new()];
    for (grammar, variants) in grammars.iter().zip(&mut variants) {
        variants.extend(rewritten(grammar, Form::Reduce, Method::Compact, budget)?);
    }
    if share_a_variant(&variants, budget)? {
        return Ok(Some(EqualityProof::SameRules));
    }
    // The usual case first, so that a large grammar does not pay for all the others.
    let all = Form::ALL
        .iter()
        .flat_map(|&form| [(form, Method::Compact), (form, Method::Textbook)]);
    for round in [vec![(Form::Simplify, Method::Compact)], all.collect()] {
        for (grammar, variants) in grammars.iter().zip(&mut variants) {
            for &(form, method) in &round {
                let Some(result) = rewritten(grammar, form, method, budget)? else {
                    continue;
                };
                let simple = rewritten(&result, Form::Simplify, Method::Compact, budget)?;
                for variant in simple.into_iter().chain([result]) {
                    if !variants.contains(&variant) {
                        variants.push(variant);
                    }
                }
            }
        }
        if share_a_variant(&variants, budget)? {
            return Ok(Some(EqualityProof::SameWhenRewritten));
        }
    }
    Ok(None)
}

fn rewritten(
    grammar: &Grammar,
    form: Form,
    method: Method,
    budget: &mut Budget<'_>,
) -> Result<Option<Grammar>, Stop> {
    let max_productions = 2000 + 5 * grammar.production_count();
    budget.spend(grammar.size() * STEPS_PER_SYMBOL)?;
    let result = rewrite::apply(
        form,
        grammar,
        &Options {
            method,
            max_productions,
        },
    )
    .ok();
    budget.spend(result.as_ref().map_or(max_productions, Grammar::size) * STEPS_PER_SYMBOL)?;
    Ok(result)
}

/// Puts all variants in one grammar, `S -> x A | x A' | y B | y B'`, and merges its
/// equivalent nonterminals. If one then follows both x and y, it stands for both sides.
fn share_a_variant(variants: &[Vec<Grammar>; 2], budget: &mut Budget<'_>) -> Result<bool, Stop> {
    let all = variants.iter().flatten();
    budget.spend(all.clone().map(Grammar::size).sum::<usize>() * STEPS_PER_SYMBOL)?;
    let mut joined = builder_with_terminals(all.map(Grammar::terminal_count).max().unwrap_or(0));
    let start = joined.new_nonterminal(Origin::Given);
    for side in variants {
        let marker = joined.new_terminal();
        for variant in side {
            let root = embed(&mut joined, variant, |terminal| terminal);
            joined.add(start, &[marker.into(), root.into()]);
        }
    }
    let merged = rewrite::apply(
        Form::MergeEquivalent,
        &joined.finish(start),
        &Options::default(),
    );
    let mut seen = FxHashSet::default();
    Ok(merged.is_ok_and(|merged| {
        let mut roots = merged
            .alternatives(merged.start())
            .flat_map(|p| p.nonterminals());
        roots.any(|root| !seen.insert(root))
    }))
}
