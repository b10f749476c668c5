//! A forest's trees in order of size.
//!
//! Knuth's algorithm finds each node's best pack. Any tree is the best one with
//! a few detours, and Lawler's method tries the cheapest detours first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forest::{NONE, Pack, PackId};
use super::{Forest, Tree};
use crate::groups::Groups;
use crate::{Budget, Stop};

/// At the n-th node of the walk, take this pack instead of the best.
type Detour = (u32, PackId);

pub(super) fn trees(
    forest: &Forest<'_>,
    limit: usize,
    budget: &mut Budget<'_>,
) -> Result<Vec<Tree>, Stop> {
    let best = Best::of(forest, budget)?;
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
                    .filter(|&(id, _)| id != best.pack[node])
                {
                    budget.spend(8)?;
                    let more = best.size_by(pack) - best.size[node];
                    found.push((excess.saturating_add(more), visit, id));
                    if found.len() > limit {
                        found.pop();
                    }
                }
            }
            let detour = ahead.next_if(|&&(at, _)| at == visit);
            let pack = forest
                .packs
                .get(detour.map_or(best.pack[node], |&(_, id)| id));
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

/// For each node, the pack that starts its smallest tree, and that tree's steps.
struct Best {
    pack: Vec<PackId>,
    size: Vec<u64>,
}

impl Best {
    fn of(forest: &Forest<'_>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let packs = &forest.packs;
        budget.spend(packs.len() * 4)?;
        let all = (0..packs.node_count()).flat_map(|node| {
            let own = packs.of(node);
            own.map(move |(id, pack)| (node as u32, id, pack))
        });
        let uses = all.clone().flat_map(|(node, id, pack)| {
            let children = pack.children();
            children.map(move |child| (child, (node, id)))
        });
        let uses = Groups::new(packs.node_count(), uses);
        let mut best = Self {
            pack: vec![NONE; packs.node_count()],
            size: vec![u64::MAX; packs.node_count()],
        };
        let leaves = all.filter(|(_, _, pack)| pack.children().next().is_none());
        let mut queue: BinaryHeap<_> = leaves
            .map(|(node, id, pack)| Reverse((best.size_by(pack), pack.production(), id, node)))
            .collect();
        while let Some(Reverse((size, _, id, node))) = queue.pop() {
            let node = node as usize;
            if best.is_known(node) {
                continue;
            }
            (best.pack[node], best.size[node]) = (id, size);
            budget.spend(8 + uses.get(node).len() * 2)?;
            for &(parent, id) in uses.get(node) {
                let pack = packs.get(id);
                if best.is_known(parent as usize) || !pack.children().all(|c| best.is_known(c)) {
                    continue;
                }
                let (size, bound) = (best.size_by(pack), &mut best.size[parent as usize]);
                // An equal size matters only when it is saturated or an earlier alternative wins.
                if size < *bound
                    || size == *bound && (size == u64::MAX || pack.production().is_some())
                {
                    *bound = size;
                    queue.push(Reverse((size, pack.production(), id, parent)));
                }
            }
        }
        Ok(best)
    }

    fn is_known(&self, node: usize) -> bool {
        self.pack[node] != NONE
    }

    fn size_by(&self, pack: &Pack) -> u64 {
        let own = u64::from(pack.production().is_some());
        pack.children()
            .fold(own, |sum, child| sum.saturating_add(self.size[child]))
    }
}
