//! Shrinks a large Chomsky normal form, where unit removal gave many heads the same pairs.
//!
//! `A -> X B | X C` becomes `A -> X H`, where `H` has the bodies of `B` and of `C`, if enough
//! heads have that set `{B, C}` to pay for `H`. Likewise for pairs with the same second symbol.
//! With weights, those heads must also have `B` and `C` in the same proportions.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Pass;
use super::builder::Builder;
use super::run::{Outcome, Run};
use super::useless::retain;
use crate::{Closure, Grammar, Nonterminal, Origin, Production, ProductionId, Symbol, Weight};

/// Shares pairs as described above. Bodies that the user wrote stay as they are, and so does the
/// whole of a small grammar, which should look familiar.
pub(super) fn share_pairs(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    if run.is_exercise() {
        return Ok(grammar);
    }
    let pairs = run
        .input
        .productions()
        .filter(|production| production.body.len() == 2);
    let written: FxHashSet<_> = pairs.map(|pair| (pair.head, pair.body)).collect();
    let given = |pair: Production<'_>| written.contains(&(pair.head, pair.body));
    let grammar = unite(grammar, 1, given, run)?;
    let grammar = unite(grammar, 0, given, run)?;
    let reachable = Closure::reachable(&grammar);
    let grammar = retain(grammar, |production| reachable.contains(production.head));
    run.record_if_changed(&grammar, || Pass::SharePairs);
    Ok(grammar)
}

#[derive(PartialEq, Eq, Hash)]
struct Union {
    members: Vec<Nonterminal>,
    /// Each member's part of the weight. Empty in a grammar without weights.
    shares: Vec<Weight>,
}

/// Unites the symbols at position `side` of pairs that agree in their head and other symbol.
fn unite(
    grammar: Grammar,
    side: usize,
    given: impl Fn(Production<'_>) -> bool,
    run: &mut Run<'_>,
) -> Outcome {
    let mut sets: IndexMap<Union, Vec<Vec<ProductionId>>, FxBuildHasher> = IndexMap::default();
    let mut pairs = Vec::new();
    for head in grammar.nonterminals() {
        pairs.clear();
        pairs.extend(
            grammar
                .alternatives(head)
                .filter_map(|production| match *production.body {
                    [Symbol::Nonterminal(first), Symbol::Nonterminal(second)]
                        if !given(production) =>
                    {
                        Some((
                            [first, second][1 - side],
                            [first, second][side],
                            production.id,
                        ))
                    }
                    _ => None,
                }),
        );
        pairs.sort_unstable();
        for alike in pairs
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|alike| alike.len() > 1)
        {
            let (members, ids): (_, Vec<_>) =
                alike.iter().map(|&(_, member, id)| (member, id)).unzip();
            let weights = ids
                .iter()
                .filter(|_| grammar.is_weighted())
                .map(|&id| grammar.weight(id));
            let total = weights.clone().sum();
            let shares = weights.map(|it| it.share_of(total).rounded()).collect();
            sets.entry(Union { members, shares }).or_default().push(ids);
        }
    }
    sets.retain(|Union { members: set, .. }, places| {
        let cost: usize = set
            .iter()
            .map(|&member| grammar.alternatives(member).len())
            .sum();
        places.len() * (set.len() - 1) > cost
    });
    if sets.is_empty() {
        return Ok(grammar);
    }

    let mut out = Builder::like(&grammar);
    let mut united = vec![None; grammar.production_count()];
    let mut helpers = Vec::new();
    for (set, places) in &sets {
        let helper = out.new_nonterminal(Origin::Piece(grammar.production(places[0][0]).head));
        places
            .iter()
            .flatten()
            .for_each(|id| united[id.index()] = Some(helper));
        helpers.push((helper, set));
    }
    let own = grammar
        .productions()
        .map(|production| (production.head, Weight::ONE, production));
    let copied = helpers.into_iter().flat_map(|(helper, set)| {
        let grammar = &grammar;
        set.members
            .iter()
            .enumerate()
            .flat_map(move |(index, &member)| {
                let share = set.shares.get(index).copied().unwrap_or(Weight::ONE);
                grammar
                    .alternatives(member)
                    .map(move |it| (helper, share, it))
            })
    });
    for (head, share, production) in own.chain(copied) {
        let weight = share * grammar.weight(production.id);
        match (united[production.id.index()], production.body) {
            (Some(helper), &[first, second]) => {
                let mut pair = [first, second];
                pair[side] = helper.into();
                run.add(&mut out, head, &pair, weight)?;
            }
            (_, body) => run.add(&mut out, head, body, weight)?,
        }
    }
    Ok(out.finish(grammar.start()))
}
