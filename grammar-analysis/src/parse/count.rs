//! How many trees a forest holds.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Forest;
use crate::{Budget, Stop};

/// The number of parse trees of one word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeCount {
    /// Exactly this many.
    Finite(BigUint),
    /// Overflow: the number is finite, but has more than [`TreeCount::MAX_BITS`] bits. Nested
    /// ε-rules can square it at each level.
    #[doc(alias = "Overflow")]
    Vast,
    /// Infinitely many, because a derivation of the word can go through a cycle A ⇒+ A.
    Infinite,
}

impl TreeCount {
    /// The most bits that an exact count may have.
    pub const MAX_BITS: u64 = 1 << 20;

    /// Whether the word has exactly one tree.
    pub fn is_one(&self) -> bool {
        matches!(self, Self::Finite(count) if count.bits() == 1)
    }
}

impl fmt::Display for TreeCount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(formatter),
            Self::Vast => write!(formatter, "at least 2^{}", Self::MAX_BITS),
            Self::Infinite => formatter.write_str("infinite"),
        }
    }
}

pub(super) fn trees(forest: &Forest<'_>, budget: &mut Budget<'_>) -> Result<TreeCount, Stop> {
    let Some(order) = children_first(forest, budget)? else {
        return Ok(TreeCount::Infinite);
    };
    let packs = &forest.packs;
    let children = |node| packs.of(node).flat_map(|(_, pack)| pack.children());
    // Nearly all counts fit in a machine word. The others are dropped after their last use, since
    // a long ambiguous text has one for each of its prefixes.
    let mut small = vec![0u64; packs.node_count()];
    let mut large: FxHashMap<usize, BigUint> = FxHashMap::default();
    let mut uses = vec![0u32; packs.node_count()];
    (order.iter().flat_map(|&node| children(node))).for_each(|child| uses[child] += 1);
    let mut bytes = 0;
    for node in order {
        let fitting = packs.of(node).try_fold(0u64, |sum, (_, pack)| {
            let mut factors = pack.children().map(|child| small[child]);
            let product = factors.try_fold(1u64, u64::checked_mul);
            sum.checked_add(product.filter(|&product| product != IS_LARGE)?)
        });
        if let Some(sum) = fitting {
            budget.spend(4 * packs.of(node).count())?;
            small[node] = sum;
            continue;
        }
        let mut sum = BigUint::ZERO;
        for (_, pack) in packs.of(node) {
            let mut factors = pack.children().map(|child| match small[child] {
                IS_LARGE => Cow::Borrowed(&large[&child]),
                count => Cow::Owned(count.into()),
            });
            match (factors.next(), factors.next()) {
                (Some(left), Some(right)) => sum += &*left * &*right,
                (Some(only), None) => sum += &*only,
                (None, _) => sum += 1u32,
            }
            budget.spend(4 + sum.bits() as usize / 32)?;
        }
        // No node has more trees than the root.
        if sum.bits() > TreeCount::MAX_BITS {
            return Ok(TreeCount::Vast);
        }
        bytes += sum.bits() as usize / 8;
        budget.hold(bytes)?;
        large.insert(node, sum);
        for child in children(node) {
            uses[child] -= 1;
            if uses[child] == 0
                && let Some(count) = large.remove(&child)
            {
                bytes -= count.bits() as usize / 8;
            }
        }
    }
    let root = forest.root as usize;
    let count = large.remove(&root).unwrap_or_else(|| small[root].into());
    Ok(TreeCount::Finite(count))
}

/// Stands for a count that does not fit in a machine word. Every node has at least one tree.
const IS_LARGE: u64 = 0;

/// The nodes under the root, or `None` if they form a cycle.
fn children_first(
    forest: &Forest<'_>,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let children = |node| forest.packs.of(node).flat_map(|(_, pack)| pack.children());
    let mut marks = vec![Mark::New; forest.packs.node_count()];
    let mut order = Vec::new();
    let root = forest.root as usize;
    let mut path = vec![(root, children(root))];
    marks[root] = Mark::Open;
    while let Some((node, rest)) = path.last_mut() {
        budget.spend(1)?;
        match rest.next().map(|child| (child, marks[child])) {
            Some((_, Mark::Done)) => {}
            Some((_, Mark::Open)) => return Ok(None),
            Some((child, Mark::New)) => {
                marks[child] = Mark::Open;
                path.push((child, children(child)));
            }
            None => {
                marks[*node] = Mark::Done;
                order.push(*node);
                path.pop();
            }
        }
    }
    Ok(Some(order))
}
