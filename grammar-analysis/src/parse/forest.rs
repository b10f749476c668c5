//! All trees of one word, sharing their parts.
//!
//! A node is a nonterminal or a prefix of a body, over one stretch of the word.
//! Each of its packs is one way to derive it, from at most two other nodes.
//! Every node has a finite derivation, so a cycle means infinitely many trees.

use super::smallest::Smallest;
use super::{Tree, TreeCount, WeighedForest, count, ranked};
use crate::{Budget, Grammar, ProductionId, Stop, Weight};

/// All parse trees of one word, as a shared packed parse forest.
/// [`Parser::parse`](super::Parser::parse) makes one.
pub struct Forest<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) packs: Packs,
    pub(super) root: NodeId,
}

impl Forest<'_> {
    /// Counts the trees without building them.
    pub fn count(&self, budget: &mut Budget<'_>) -> Result<TreeCount, Stop> {
        count::trees(self, budget)
    }

    /// Up to `limit` different trees, those with the fewest steps first.
    pub fn trees(&self, limit: usize, budget: &mut Budget<'_>) -> Result<Vec<Tree>, Stop> {
        ranked::trees(self, &Smallest::of(self, budget)?, limit, budget)
    }

    /// Sums the trees by the `weight` of each production, without building them.
    pub fn weigh<W: Fn(ProductionId) -> Weight>(
        &self,
        weight: W,
        budget: &mut Budget<'_>,
    ) -> Result<WeighedForest<'_, W>, Stop> {
        WeighedForest::new(self, weight, budget)
    }
}

pub(super) type NodeId = u32;
pub(super) type PackId = u32;
pub(super) const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Packs {
    first: Vec<PackId>,
    packs: Vec<Pack>,
}

pub(super) struct Pack {
    children: [NodeId; 2],
    production: u32,
    next: PackId,
}

impl Pack {
    /// The child nodes, from left to right.
    #[inline]
    pub(super) fn children(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        let children = self.children.into_iter().filter(|&child| child != NONE);
        children.map(|child| child as usize)
    }

    /// The production applied. `None` in the packs of a node for a prefix of a body.
    pub(super) fn production(&self) -> Option<ProductionId> {
        (self.production != NONE).then(|| ProductionId::new(self.production as usize))
    }
}

impl Packs {
    #[inline]
    pub(super) fn node(&mut self) -> NodeId {
        self.first.push(NONE);
        self.first.len() as NodeId - 1
    }

    #[inline]
    pub(super) fn add(&mut self, node: NodeId, children: [NodeId; 2], by: Option<ProductionId>) {
        let id = self.packs.len() as PackId;
        self.packs.push(Pack {
            children,
            production: by.map_or(NONE, |production| production.index() as u32),
            next: std::mem::replace(&mut self.first[node as usize], id),
        });
    }

    #[inline]
    pub(super) fn get(&self, id: PackId) -> &Pack {
        &self.packs[id as usize]
    }

    #[inline]
    pub(super) fn of(&self, node: usize) -> impl Iterator<Item = (PackId, &Pack)> + Clone {
        let pack = |id: PackId| Some((id, self.packs.get(id as usize)?));
        std::iter::successors(pack(self.first[node]), move |(_, last)| pack(last.next))
    }

    pub(super) fn node_count(&self) -> usize {
        self.first.len()
    }

    pub(super) fn len(&self) -> usize {
        self.packs.len()
    }

    /// An estimate of the memory used, including the tables that counting and choosing trees add.
    pub(super) fn bytes(&self) -> usize {
        self.first.len() * 40 + self.packs.len() * 24
    }
}
