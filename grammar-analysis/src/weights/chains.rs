//! The total weight of all paths from one nonterminal to another, cycles included.

use std::collections::BTreeMap;

use super::linear::Elimination;
use crate::components::Components;
use crate::groups::Groups;
use crate::{Budget, Grammar, Nonterminal, Production, Stop, Weight};

/// Sums over chains of unit productions.
pub struct Chains {
    pub(super) links: Groups<(usize, Weight)>,
    pub(super) components: Components,
    /// Each nonterminal's place among the members of its component.
    places: Vec<usize>,
    /// By component, once a chain has entered its cycles.
    cycles: Vec<Option<Elimination>>,
}

impl Chains {
    /// The chains of the unit productions that are `followed`.
    pub fn of_units(grammar: &Grammar, followed: impl Fn(Production<'_>) -> bool) -> Self {
        let link = |it: Production<'_>| {
            let target = it.unit_target().filter(|_| followed(it))?;
            Some((it.head.index(), (target.index(), grammar.weight(it.id))))
        };
        let links = Vec::from_iter(grammar.productions().filter_map(link));
        Self::new(grammar.nonterminal_count(), &links)
    }

    /// Each link is `(from, (to, weight))`.
    pub(super) fn new(count: usize, links: &[(usize, (usize, Weight))]) -> Self {
        let links = Groups::new(count, links.iter().copied());
        let components = Components::new(count, |from| links.get(from).iter().map(|it| it.0));
        let mut places = vec![0; count];
        for component in 0..components.count() {
            (components.members(component).zip(0..)).for_each(|(it, place)| places[it] = place);
        }
        Self {
            cycles: (0..components.count()).map(|_| None).collect(),
            links,
            components,
            places,
        }
    }

    /// Each nonterminal that a chain from one of the `sources` reaches, with the total weight of
    /// those chains. A chain starts with its source's weight, and may have no step.
    pub fn from(
        &mut self,
        sources: impl IntoIterator<Item = (Nonterminal, Weight)>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<(Nonterminal, Weight)>, Stop> {
        let (mut arriving, mut reached) = (BTreeMap::new(), Vec::new());
        for (source, weight) in sources {
            self.arrive(&mut arriving, source.index(), weight);
        }
        // No link leads to a higher component, so all chains into the highest are known.
        while let Some((component, mut weights)) = arriving.pop_last() {
            self.go_round(component, &mut weights, budget)?;
            for (member, weight) in self.components.members(component).zip(weights) {
                budget.spend(4 + self.links.get(member).len())?;
                reached.push((Nonterminal::new(member), weight));
                for &(to, step) in self.links.get(member) {
                    if self.components.of(to) != component {
                        self.arrive(&mut arriving, to, weight * step);
                    }
                }
            }
        }
        Ok(reached)
    }

    fn arrive(&self, arriving: &mut BTreeMap<usize, Vec<Weight>>, at: usize, weight: Weight) {
        let component = self.components.of(at);
        let nothing = || vec![Weight::ZERO; self.components.members(component).len()];
        arriving.entry(component).or_insert_with(nothing)[self.places[at]] += weight;
    }

    /// Turns the weights with which chains enter a component into those of all chains that end in it.
    pub(super) fn go_round(
        &mut self,
        component: usize,
        weights: &mut [Weight],
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (components, places) = (&self.components, &self.places);
        let members = components.members(component);
        if !members.clone().any(|it| components.on_cycle(it)) {
            return Ok(());
        }
        let entries = members.flat_map(|from| {
            let links = self.links.get(from).iter();
            let inner = links.filter(|it| components.of(it.0) == component);
            inner.map(move |&(to, weight)| (places[to], places[from], weight))
        });
        match &mut self.cycles[component] {
            Some(known) => known,
            slot => slot.insert(Elimination::new(weights.len(), entries, budget)?),
        }
        .solve(weights, budget)
    }
}
