//! A forest by its weights: the sum of its trees, and the likeliest of them.

use super::forest::{NONE, Pack, PackId};
use super::ranked::{self, Ranking};
use super::{Forest, Tree};
use crate::weights::equations::{Equations, Solver};
use crate::{Budget, ProductionId, Stop, Weight};

/// A cost is a negative logarithm in fixed point, so that sums are exact and ties are real.
const COST_PER_NEPER: f64 = (1u64 << 42) as f64;
const COST_OF_ZERO: i128 = 1 << 80;

/// A [`Forest`] with a weight for each production. [`Forest::weigh`] makes one.
pub struct WeighedForest<'f, W> {
    inside: Solver<Inside<'f, W>>,
}

/// A node weighs the sum of its packs, and a pack the product of its production and its children.
struct Inside<'f, W> {
    forest: &'f Forest<'f>,
    weight: W,
}

impl<W: Fn(ProductionId) -> Weight> Equations for Inside<'_, W> {
    #[inline]
    fn terms(
        &self,
        node: usize,
    ) -> impl Iterator<Item = (Weight, impl Iterator<Item = usize> + Clone)> {
        let own = |pack: &Pack| pack.production().map_or(Weight::ONE, &self.weight);
        (self.forest.packs.of(node)).map(move |(_, pack)| (own(pack), pack.children()))
    }
}

impl<'f, W: Fn(ProductionId) -> Weight> WeighedForest<'f, W> {
    pub(super) fn new(
        forest: &'f Forest<'f>,
        weight: W,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (count, root) = (forest.packs.node_count(), forest.root as usize);
        budget.spend(2 * forest.packs.len())?;
        let solver = Solver::new(Inside { forest, weight }, count, std::iter::once(root));
        solver.solved(budget).map(|inside| Self { inside })
    }

    /// The weight of the word: the sum of all its trees, even if there are infinitely many.
    pub fn total(&self) -> Weight {
        self.inside.values[self.inside.equations.forest.root as usize]
    }

    /// Up to `limit` different trees, the heaviest first. `None` if there is no heaviest, because a
    /// cycle weighs more than 1.
    pub fn likeliest_trees(
        &self,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Tree>>, Stop> {
        let (Inside { forest, weight }, components) =
            (&self.inside.equations, &self.inside.components);
        let count = forest.packs.node_count();
        let mut best = Best {
            weight,
            pack: vec![NONE; count],
            cost: vec![0; count],
        };
        for component in 0..components.count() {
            // Weights above 1 are negative costs, so this is Bellman and Ford's method, not Knuth's.
            let members = components.members(component);
            let is_cycle = members.clone().any(|it| components.on_cycle(it));
            for round in 0.. {
                let mut has_changed = false;
                for node in members.clone().rev() {
                    for (id, pack) in forest.packs.of(node) {
                        budget.spend(4)?;
                        has_changed |= best.offer(forest, node, id, pack);
                    }
                }
                if !(is_cycle && has_changed) {
                    break;
                } else if round > members.len() {
                    return Ok(None);
                }
            }
        }
        if best.cost[forest.root as usize] == i128::MIN {
            return Ok(None);
        }
        ranked::trees(forest, &best, limit, budget).map(Some)
    }
}

/// For each node, the pack that starts its likeliest tree, and that tree's cost.
struct Best<'w, W> {
    weight: &'w W,
    pack: Vec<PackId>,
    cost: Vec<i128>,
}

impl<W: Fn(ProductionId) -> Weight> Best<'_, W> {
    /// Whether the pack lowers the node's cost. In a tie, the earlier alternative is taken.
    #[inline]
    fn offer(&mut self, forest: &Forest<'_>, node: usize, id: PackId, pack: &Pack) -> bool {
        if pack.children().any(|child| self.pack[child] == NONE) {
            return false;
        }
        let cost = self.cost_by(pack);
        let is_lower = self.pack[node] == NONE || cost < self.cost[node];
        let is_earlier = || pack.production() < forest.packs.get(self.pack[node]).production();
        if is_lower || cost == self.cost[node] && is_earlier() {
            (self.pack[node], self.cost[node]) = (id, cost);
        }
        is_lower
    }

    /// Each step costs a little more than its weight says, so that of equal trees the smaller wins.
    #[inline]
    fn cost_by(&self, pack: &Pack) -> i128 {
        let own = pack.production().map_or(0, |id| match (self.weight)(id) {
            weight if weight.is_zero() => COST_OF_ZERO,
            weight => 1 + i128::from((-weight.ln() * COST_PER_NEPER).round() as i64),
        });
        (pack.children()).fold(own, |sum, child| sum.saturating_add(self.cost[child]))
    }
}

impl<W: Fn(ProductionId) -> Weight> Ranking for Best<'_, W> {
    fn best(&self, node: usize) -> PackId {
        self.pack[node]
    }

    fn excess(&self, node: usize, pack: &Pack) -> u64 {
        let excess = self.cost_by(pack).saturating_sub(self.cost[node]);
        u64::try_from(excess).unwrap_or(u64::MAX)
    }
}
