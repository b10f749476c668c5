//! The claims met so far, the ways in which each might follow from others, and which are proved.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::samples::FormId;
use crate::proof::check::Descent;
use crate::proof::{Dfa, Piece};
use crate::{Budget, Stop};

pub(super) type ClaimId = usize;
type WayId = usize;

pub(super) struct Node {
    pub(super) left: FormId,
    /// Sorted.
    pub(super) right: Vec<FormId>,
    /// The number of its symbols, roughly.
    pub(super) size: usize,
    pub(super) stage: Stage,
    pub(super) proof: Option<WayId>,
    pub(super) ways: Vec<WayId>,
    cited_by: Vec<(WayId, Descent)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    New,
    /// It has a promising way, so the others have not been looked for.
    Begun,
    Done,
    /// A sample word speaks against it.
    False,
}

pub(super) struct Way {
    pub(super) claim: ClaimId,
    pub(super) rule: Rule,
    /// The claims about the cases. A case without one is derived by the right.
    pub(super) cases: Vec<ClaimId>,
    pub(super) premises: Vec<(ClaimId, Descent)>,
    /// How much later than others the way is followed.
    pub(super) penalty: usize,
}

pub(super) enum Rule {
    Derived,
    Between(Dfa),
    Counted,
    Alternatives(usize),
    Replace(Vec<Piece>),
}

#[derive(Default)]
pub(super) struct Claims {
    pub(super) nodes: Vec<Node>,
    pub(super) ways: Vec<Way>,
    by_left: FxHashMap<FormId, Vec<ClaimId>>,
}

impl Claims {
    /// The claims about `left`, the oldest first.
    pub(super) fn about(&self, left: FormId) -> &[ClaimId] {
        self.by_left.get(&left).map_or(&[], Vec::as_slice)
    }

    pub(super) fn find(&self, left: FormId, right: &[FormId]) -> Option<ClaimId> {
        let mut all = self.about(left).iter().copied();
        all.find(|&it| self.nodes[it].right == right)
    }

    pub(super) fn insert(&mut self, left: FormId, right: Vec<FormId>, size: usize) -> ClaimId {
        self.by_left.entry(left).or_default().push(self.nodes.len());
        self.nodes.push(Node {
            left,
            right,
            size,
            stage: Stage::New,
            proof: None,
            ways: Vec::new(),
            cited_by: Vec::new(),
        });
        self.nodes.len() - 1
    }

    pub(super) fn add(&mut self, way: Way) {
        let id = self.ways.len();
        for &(premise, descent) in &way.premises {
            self.nodes[premise].cited_by.push((id, descent));
        }
        let is_complete = way.premises.iter().all(|it| self.is_proved(it.0));
        let node = &mut self.nodes[way.claim];
        node.ways.push(id);
        node.proof = node.proof.or(is_complete.then_some(id));
        self.ways.push(way);
    }

    /// Proves the claim by a rule without premises.
    pub(super) fn conclude(&mut self, claim: ClaimId, rule: Rule) {
        self.add(Way {
            claim,
            rule,
            cases: Vec::new(),
            premises: Vec::new(),
            penalty: 0,
        });
    }

    pub(super) fn is_proved(&self, claim: ClaimId) -> bool {
        self.nodes[claim].proof.is_some()
    }

    /// Marks the claim as false, with each claim that has it as a case for an alternative.
    pub(super) fn refute(&mut self, claim: ClaimId) {
        let mut pending = vec![claim];
        while let Some(claim) = pending.pop() {
            if std::mem::replace(&mut self.nodes[claim].stage, Stage::False) != Stage::False {
                let citing = self.nodes[claim].cited_by.iter();
                let splitting = citing.filter(|it| it.1 == Descent::SmallerDerivation);
                pending.extend(splitting.map(|it| self.ways[it.0].claim));
            }
        }
    }

    /// The ways that are left once each claim has fallen that has no way, unless it is `hopeful`.
    pub(super) fn standing(&self, hopeful: impl Fn(&Node) -> bool) -> Vec<bool> {
        let mut stands = vec![true; self.ways.len()];
        let mut left = Vec::from_iter(self.nodes.iter().map(|node| match node.stage {
            _ if node.proof.is_some() || hopeful(node) => usize::MAX,
            Stage::False => 0,
            _ => node.ways.len(),
        }));
        let mut fallen = Vec::from_iter((0..left.len()).filter(|&it| left[it] == 0));
        while let Some(claim) = fallen.pop() {
            self.nodes[claim]
                .ways
                .iter()
                .for_each(|&it| stands[it] = false);
            for &(way, _) in &self.nodes[claim].cited_by {
                let citing = self.ways[way].claim;
                if std::mem::take(&mut stands[way]) && left[citing] > 0 {
                    left[citing] -= 1;
                    fallen.extend((left[citing] == 0).then_some(citing));
                }
            }
        }
        stands
    }

    /// Proves every claim that follows by a well-founded induction from the ways at hand.
    ///
    /// A claim may cite itself for a shorter word, or for a smaller derivation as long as no other
    /// derivation is taken up on the way. Those are two greatest fixed points, and what must not
    /// be circular between them makes two least ones.
    pub(super) fn solve(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        budget.spend(4 * self.nodes.len() + 6 * self.ways.len())?;
        let stands = self.standing(|_| false);
        let ways =
            (0..self.ways.len()).filter(|&it| stands[it] && !self.is_proved(self.ways[it].claim));
        let ways = Vec::from_iter(ways);
        let none = vec![None; self.nodes.len()];
        let count = |set: &[Option<WayId>]| set.iter().flatten().count();
        let mut shorter = none.clone();
        ways.iter()
            .for_each(|&it| shorter[self.ways[it].claim] = Some(it));
        let mut waiting = vec![0; self.ways.len()];
        loop {
            let mut settled = none.clone();
            loop {
                let mut smaller = shorter.clone();
                loop {
                    budget.spend(self.nodes.len() + 10 * ways.len())?;
                    let next = self.supported(&ways, [&shorter, &settled, &smaller], &mut waiting);
                    if count(&std::mem::replace(&mut smaller, next)) == count(&smaller) {
                        break;
                    }
                }
                if count(&smaller) == count(&settled) {
                    break;
                }
                settled = smaller;
            }
            if count(&std::mem::replace(&mut shorter, settled)) == count(&shorter) {
                break;
            }
        }
        for (node, way) in self.nodes.iter_mut().zip(shorter) {
            node.proof = node.proof.or(way);
        }
        Ok(())
    }

    /// The claims that follow from those assumed for `shorter` words and `smaller` derivations, and
    /// from the `settled` ones, each with a way. `waiting` is scratch space of zeros.
    fn supported(
        &self,
        ways: &[WayId],
        [shorter, settled, smaller]: [&[Option<WayId>]; 3],
        waiting: &mut [usize],
    ) -> Vec<Option<WayId>> {
        let (mut found, mut ready) = (settled.to_vec(), VecDeque::new());
        for &way in ways {
            let Way {
                claim, premises, ..
            } = &self.ways[way];
            let open = premises
                .iter()
                .filter(|it| !self.is_proved(it.0) && settled[it.0].is_none());
            let is_assumed = |&(premise, descent): &(ClaimId, Descent)| match descent {
                Descent::ShorterWord => shorter[premise].is_some(),
                Descent::SmallerDerivation => smaller[premise].is_some(),
                Descent::NoLarger => true,
                Descent::OtherDerivation => false,
            };
            if smaller[*claim].is_some() && open.clone().all(is_assumed) {
                waiting[way] = open.filter(|it| it.1 == Descent::NoLarger).count();
                ready.extend((waiting[way] == 0).then_some(way));
            }
        }
        while let Some(way) = ready.pop_front() {
            let claim = self.ways[way].claim;
            if found[claim].is_some() {
                continue;
            }
            found[claim] = Some(way);
            for &(citing, descent) in &self.nodes[claim].cited_by {
                if descent == Descent::NoLarger && waiting[citing] > 0 {
                    waiting[citing] -= 1;
                    ready.extend((waiting[citing] == 0).then_some(citing));
                }
            }
        }
        ways.iter().for_each(|&it| waiting[it] = 0);
        found
    }
}
