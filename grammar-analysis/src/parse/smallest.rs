//! The smallest tree of each node of a forest, by Knuth's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Forest;
use super::forest::{NONE, Pack, PackId};
use super::ranked::Ranking;
use crate::groups::Groups;
use crate::{Budget, Stop};

/// For each node, the pack that starts its smallest tree, and that tree's steps.
pub(super) struct Smallest {
    pack: Vec<PackId>,
    size: Vec<u64>,
}

impl Smallest {
    pub(super) fn of(forest: &Forest<'_>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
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

impl Ranking for Smallest {
    fn best(&self, node: usize) -> PackId {
        self.pack[node]
    }

    fn excess(&self, node: usize, pack: &Pack) -> u64 {
        self.size_by(pack) - self.size[node]
    }
}
