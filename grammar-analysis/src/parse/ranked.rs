//! A forest's trees in order of cost.
//!
//! Any tree is the best one with a few detours, and Lawler's method tries the cheapest detours first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forest::{Pack, PackId};
use super::{Forest, Tree};
use crate::{Budget, Stop};

pub(super) trait Ranking {
    /// The pack that starts the node's best tree.
    fn best(&self, node: usize) -> PackId;

    /// How much more than that the best tree by this pack costs.
    fn excess(&self, node: usize, pack: &Pack) -> u64;
}

/// At the n-th node of the walk, take this pack instead of the best.
type Detour = (u32, PackId);

pub(super) fn trees(
    forest: &Forest<'_>,
    ranking: &impl Ranking,
    limit: usize,
    budget: &mut Budget<'_>,
) -> Result<Vec<Tree>, Stop> {
    let (mut trees, mut bytes) = (Vec::new(), 0);
    let mut candidates = BinaryHeap::from([Reverse((0u64, Vec::<Detour>::new()))]);
    while trees.len() < limit
        && let Some(Reverse((excess, detours))) = candidates.pop()
    {
        let mut productions = Vec::new();
        let mut ahead = detours.iter().peekable();
        let mut pending = vec![forest.root as usize];
        let (mut visit, mut tree_size) = (0, 0);
        // The worst candidate that could still be wanted is on top.
        let mut found = BinaryHeap::new();
        while tree_size < Tree::MAX_NODES
            && let Some(node) = pending.pop()
        {
            if ahead.peek().is_none() {
                for (id, pack) in forest
                    .packs
                    .of(node)
                    .filter(|&(id, _)| id != ranking.best(node))
                {
                    budget.spend(8)?;
                    let more = ranking.excess(node, pack);
                    found.push((excess.saturating_add(more), visit, id));
                    if found.len() > limit {
                        found.pop();
                    }
                }
            }
            let detour = ahead.next_if(|&&(at, _)| at == visit);
            let pack = forest
                .packs
                .get(detour.map_or(ranking.best(node), |&(_, id)| id));
            if let Some(id) = pack.production() {
                tree_size += forest.grammar.production(id).body.len();
                productions.push(id);
            }
            pending.extend(pack.children().rev());
            visit += 1;
            budget.spend(4)?;
        }
        for (excess, visit, id) in found {
            bytes += 64 + size_of_val(&detours[..]);
            candidates.push(Reverse((excess, [&detours[..], &[(visit, id)]].concat())));
        }
        let tree = Tree::from_leftmost(forest.grammar, &productions);
        bytes += size_of_val(tree.nodes());
        budget.hold(bytes)?;
        trees.push(tree);
    }
    Ok(trees)
}
