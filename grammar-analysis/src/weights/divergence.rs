//! Which cycle makes a sum of weights infinite.

use indexmap::IndexSet;

use super::{Chains, epsilon_weights};
use crate::{Budget, Closure, Facts, Grammar, Nonterminal, Stop, Weight, witness};

/// Nonterminals that each derive the next, and the last the first, such that the derivations which
/// go round them have no finite total weight. Useful ones are preferred.
///
/// A rewrite or a parse can give an infinite weight only if there is such a cycle.
pub fn divergent_cycle(
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<Nonterminal>>, Stop> {
    let facts = Facts::of(grammar);
    let links = links(grammar, &facts.nullable, &epsilon_weights(grammar, budget)?);
    let mut chains = Chains::new(grammar.nonterminal_count(), &links);
    let mut found = None;
    for component in 0..chains.components.count() {
        let members = Vec::from_iter(chains.components.members(component));
        let mut weights = vec![Weight::ONE; members.len()];
        chains.go_round(component, &mut weights, budget)?;
        if weights.iter().any(|it| it.is_infinite()) {
            let cycle = heaviest_cycle(&chains, members[0]);
            if facts.useful.contains(cycle[0]) {
                return Ok(Some(cycle));
            }
            found.get_or_insert(cycle);
        }
    }
    Ok(found)
}

/// A link from each head to each nonterminal beside which the rest of a body can vanish.
fn links(
    grammar: &Grammar,
    nullable: &Closure,
    epsilon: &[Weight],
) -> Vec<(usize, (usize, Weight))> {
    let mut links = Vec::new();
    for production in grammar.productions() {
        let body = Vec::from_iter(production.nonterminals().map(Nonterminal::index));
        let mut before = vec![grammar.weight(production.id)];
        let mut after = vec![Weight::ONE; body.len() + 1];
        for (at, back) in (0..body.len()).zip((0..body.len()).rev()) {
            before.push(before[at] * epsilon[body[at]]);
            after[back] = after[back + 1] * epsilon[body[back]];
        }
        if body.len() == production.body.len() {
            let link = |at: usize| (body[at], before[at] * after[at + 1]);
            let own = witness::cycles::survivors(production, nullable).map(link);
            let own = own.filter(|(_, weight)| !weight.is_zero());
            links.extend(own.map(|it| (production.head.index(), it)));
        }
    }
    links
}

/// Follows the heaviest link within the component of `member`, until it comes back somewhere.
fn heaviest_cycle(chains: &Chains, mut member: usize) -> Vec<Nonterminal> {
    let (component, mut path) = (chains.components.of(member), IndexSet::new());
    while path.insert(member) {
        let links = chains.links.get(member).iter();
        let inner = links.filter(|it| chains.components.of(it.0) == component);
        member = inner.max_by_key(|it| it.1).map_or(member, |it| it.0);
    }
    let cycle = path.into_iter().skip_while(|&it| it != member);
    cycle.map(Nonterminal::new).collect()
}
