//! Which claims to work on next: those in the unfinished proof that seems to have the least left to do.
//!
//! This is AO* on a graph with cycles. Its weights only steer the search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::claims::{ClaimId, Claims, Node, Stage, Way};
use crate::proof::check::Descent;
use crate::{Budget, Stop};

/// The work left on a claim that seems to have no proof.
const HOPELESS: usize = 100_000;
/// How much harder the promising way of a claim may look before the others are looked for.
const PATIENCE: usize = 32;

#[derive(Default)]
pub(super) struct Agenda {
    /// The open claims, in the order they were last reached from the goals.
    order: Vec<ClaimId>,
    /// For each claim, the one that it was reached from.
    parents: Vec<Option<(ClaimId, Descent)>>,
    /// For each claim, an estimate of the work left.
    work: Vec<usize>,
}

impl Agenda {
    /// At most `count` claims, the most promising first.
    pub(super) fn next(
        &mut self,
        claims: &Claims,
        goals: &[ClaimId],
        count: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<ClaimId>, Stop> {
        budget.spend(10 * claims.nodes.len() + 30 * claims.ways.len())?;
        let stands = claims.standing(|it| matches!(it.stage, Stage::New | Stage::Begun));
        let ways = |claim: ClaimId| {
            claims.nodes[claim]
                .ways
                .iter()
                .copied()
                .filter(|&it| stands[it])
        };
        self.parents.resize(claims.nodes.len(), None);
        self.work
            .extend(claims.nodes[self.work.len()..].iter().map(work_unseen));
        let mut costs = vec![0; claims.ways.len()];
        for &claim in self.order.iter().rev() {
            ways(claim).for_each(|way| costs[way] = self.cost(claims, &claims.ways[way]));
            let least = ways(claim).map(|it| costs[it]).min().unwrap_or(HOPELESS);
            self.work[claim] = least.min(work_unseen(&claims.nodes[claim]));
        }

        // A claim's regret is how much more work the best proof through it needs than the best of all.
        let mut queue = BinaryHeap::from_iter(goals.iter().map(|&it| Reverse((0, it, None))));
        let (mut seen, mut found) = (vec![false; claims.nodes.len()], Vec::new());
        self.order.clear();
        while let Some(Reverse((regret, claim, parent))) = queue.pop() {
            if claims.is_proved(claim) || std::mem::replace(&mut seen[claim], true) {
                continue;
            }
            self.order.push(claim);
            self.parents[claim] = parent;
            let (node, least) = (&claims.nodes[claim], self.work[claim]);
            if matches!(node.stage, Stage::New | Stage::Begun) {
                found.push((
                    regret + work_unseen(node).saturating_sub(least) + 2 * node.size,
                    claim,
                ));
            }
            for way in ways(claim) {
                let regret = regret + costs[way].saturating_sub(least);
                let unseen = claims.ways[way].premises.iter().filter(|it| !seen[it.0]);
                queue.extend(
                    unseen.map(|&(it, descent)| Reverse((regret, it, Some((claim, descent))))),
                );
            }
        }
        found.sort_unstable();
        Ok(found.into_iter().take(count).map(|it| it.1).collect())
    }

    /// The hardest premise counts in full and the others in part, since they tend to share lemmas.
    fn cost(&self, claims: &Claims, way: &Way) -> usize {
        let open = way.premises.iter().filter(|it| !claims.is_proved(it.0));
        let works =
            open.map(
                |&(premise, descent)| match self.is_hypothesis(way.claim, premise, descent) {
                    Some(true) => 0,
                    Some(false) => HOPELESS,
                    None => self.work[premise],
                },
            );
        match works.fold((0, 0), |(most, sum), it| (it.max(most), sum + it)) {
            (0, _) => 0,
            (most, sum) => (most + (sum - most) / 4 + 2 * way.penalty).min(HOPELESS),
        }
    }

    /// If `claim` was reached through `premise`, whether it may assume it.
    fn is_hypothesis(
        &self,
        mut claim: ClaimId,
        premise: ClaimId,
        descent: Descent,
    ) -> Option<bool> {
        let mut met = [false; 4];
        met[descent as usize] = true;
        while claim != premise {
            let (parent, descent) = self.parents[claim]?;
            (claim, met[descent as usize]) = (parent, true);
        }
        let has = |it: Descent| met[it as usize];
        Some(
            has(Descent::ShorterWord)
                || has(Descent::SmallerDerivation) && !has(Descent::OtherDerivation),
        )
    }
}

/// The work that a claim may take by the ways that have not been looked for.
fn work_unseen(node: &Node) -> usize {
    let by_size = node.size * (4 + node.size) / 2;
    match node.stage {
        Stage::New => by_size,
        Stage::Begun => by_size + PATIENCE,
        Stage::Done | Stage::False => HOPELESS,
    }
}
