//! The left-corner transform, which builds a goal from its first symbol upwards.
//!
//! With G/B for "a G, once a B has been read", and B and C left corners of G:
//!
//! ```text
//! G   -> β G/B    for B -> β that starts with no left corner
//! G/B -> β G/C    for C -> B β
//! G/G -> ε
//! ```
//!
//! For a head that is only directly left-recursive this is the familiar `E -> T E'`.
//! Trees correspond one to one, so each production keeps its weight, and `G/G -> ε` weighs 1.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::patch::{Patch, followed_by};
use super::run::{Outcome, Run};
use crate::{Grammar, Nonterminal, Origin, Production, Symbol, Weight};

/// How the tail `G/G` ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// The tail has an ε alternative.
    Epsilon,
    /// Each body that ends in the tail is also written without it.
    Omission,
}

impl Ending {
    /// The endings of a body that completes the goal: the tail, nothing (`None`), or both.
    pub(super) fn choices(
        self,
        tail: Option<Nonterminal>,
    ) -> impl Iterator<Item = Option<Nonterminal>> {
        let omitted = tail.is_none() || self == Self::Omission;
        omitted.then_some(None).into_iter().chain(tail.map(Some))
    }
}

/// The left corners of one goal, itself first, each with the productions that start with it.
pub(super) struct Corners<'a> {
    grammar: &'a Grammar,
    pub(super) goal: Nonterminal,
    /// The productions that start with no left corner.
    pub(super) seeds: Vec<Production<'a>>,
    /// For each left corner, the productions that start with it.
    pub(super) climbs: IndexMap<Nonterminal, Vec<Production<'a>>, FxBuildHasher>,
}

impl<'a> Corners<'a> {
    /// Finds the left corners of `goal`, going only through first symbols that are `followed`.
    pub(super) fn of(
        grammar: &'a Grammar,
        goal: Nonterminal,
        followed: impl Fn(Nonterminal) -> bool,
    ) -> Self {
        let mut this = Self {
            grammar,
            goal,
            seeds: Vec::new(),
            climbs: IndexMap::default(),
        };
        this.climbs.insert(goal, Vec::new());
        let mut next = 0;
        while let Some((&head, _)) = this.climbs.get_index(next) {
            next += 1;
            for production in grammar.alternatives(head) {
                match first_nonterminal(production.body).filter(|&first| followed(first)) {
                    Some(first) => this.climbs.entry(first).or_default().push(production),
                    None => this.seeds.push(production),
                }
            }
        }
        this
    }

    pub(super) fn goal_is_recursive(&self) -> bool {
        !self.climbs[0].is_empty()
    }

    /// Replaces the goal's rules.
    pub(super) fn rewrite(
        &self,
        ending: Ending,
        patch: &mut Patch<'_>,
        run: &mut Run<'_>,
    ) -> Outcome<()> {
        let goal = self.goal;
        patch.replace(goal);
        if self.seeds.is_empty() {
            return Ok(());
        }
        let tail = self
            .goal_is_recursive()
            .then(|| patch.fresh(Origin::Tail(goal)));
        let mut remainders = vec![tail];
        remainders.extend(self.climbs.keys().skip(1).map(|&corner| {
            let corner = corner.into();
            Some(patch.fresh(Origin::Remainder { goal, corner }))
        }));
        let seeds = self.seeds.iter().map(|seed| (goal, seed.body, seed));
        let climbs = self
            .climbs
            .values()
            .zip(&remainders)
            .flat_map(|(climbs, remainder)| {
                climbs
                    .iter()
                    .filter_map(|climb| Some(((*remainder)?, &climb.body[1..], climb)))
            });
        for (head, body, source) in seeds.chain(climbs) {
            let (reached, weight) = (source.head, self.grammar.weight(source.id));
            let ending = if reached == goal {
                ending
            } else {
                Ending::Epsilon
            };
            let remainder = self
                .climbs
                .get_index_of(&reached)
                .and_then(|at| remainders[at]);
            for last in ending.choices(remainder) {
                patch.add(goal, head, followed_by(body, last), weight, run)?;
            }
        }
        match tail {
            Some(tail) if ending == Ending::Epsilon => {
                patch.add(goal, tail, Vec::new(), Weight::ONE, run)
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn first_nonterminal(body: &[Symbol]) -> Option<Nonterminal> {
    body.first()?.nonterminal()
}
