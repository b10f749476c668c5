//! The nonterminals with A ⇒+ A, through unit productions or bodies whose other symbols derive ε.

use std::ops::Range;

use super::derivation::Complete;
use super::frontier::{Frontier, Link};
use super::{Derivation, Elision, Magnitude, Part, Shortest, Stage};
use crate::components::Components;
use crate::groups::Groups;
use crate::{Closure, Grammar, Nonterminal, Production, Symbol};

/// Edges that [`Cycles::outline`] may look at.
const OUTLINE_BUDGET: usize = 128;

/// The nonterminals that derive themselves, A ⇒+ A, with a derivation for each.
#[derive(Clone, Debug)]
pub struct Cycles {
    members: Vec<Nonterminal>,
    /// The cheapest edge for each pair that shares a cycle: by `from`, sorted by `to`.
    edges: Groups<Edge>,
    epsilon_derivations: Option<Shortest>,
}

/// `from` ⇒+ `to` by one production, whose other symbols then derive ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    from: Nonterminal,
    to: Nonterminal,
    steps: Magnitude,
    link: Link,
}

impl Cycles {
    /// Finds the cycles. `nullable` must be [`Closure::nullable`] of the same grammar.
    pub fn of(grammar: &Grammar, nullable: &Closure) -> Self {
        let components = components(grammar, nullable);
        let members = grammar.nonterminals();
        let members: Vec<_> = members.filter(|m| components.on_cycle(m.index())).collect();
        let epsilon_derivations =
            (!members.is_empty()).then(|| Shortest::epsilon_derivations(grammar));
        let edges = epsilon_derivations
            .as_ref()
            .map_or_else(Vec::new, |epsilon_derivations| {
                let productions = members.iter().flat_map(|&head| grammar.alternatives(head));
                edges_within(&components, productions, nullable, epsilon_derivations)
            });
        let edges = edges.iter().map(|&edge| (edge.from.index(), edge));
        let edges = Groups::new(grammar.nonterminal_count(), edges);
        Self {
            members,
            edges,
            epsilon_derivations,
        }
    }

    /// The nonterminals on a cycle, sorted by index.
    pub fn members(&self) -> &[Nonterminal] {
        &self.members
    }

    /// Whether `nonterminal` derives itself.
    pub fn contains(&self, nonterminal: Nonterminal) -> bool {
        self.members.binary_search(&nonterminal).is_ok()
    }

    /// A ⇒+ A in the fewest steps. It may search all the symbols that share a cycle with A.
    pub fn derivation<'a>(
        &'a self,
        grammar: &'a Grammar,
        nonterminal: Nonterminal,
    ) -> Option<Derivation<'a>> {
        self.search(grammar, nonterminal, usize::MAX)
    }

    /// The opening steps of [`Self::derivation`], at a cost that does not grow with the grammar.
    /// Where over a hundred productions share cycles, the one shown may not be the shortest.
    pub fn outline(
        &self,
        grammar: &Grammar,
        nonterminal: Nonterminal,
        elision: Elision,
    ) -> Option<Vec<Stage>> {
        let mut stages = match self.search(grammar, nonterminal, OUTLINE_BUDGET) {
            Some(cycle) => cycle.opening(elision),
            None => self.opening_of_any_cycle(grammar, nonterminal, elision)?,
        };
        stages.push(Stage::End(vec![Part::Marked(nonterminal.into())]));
        Some(stages)
    }

    /// The first steps of some cycle through `from`. Any path will do, because every edge in
    /// `edges` lies on a cycle.
    fn opening_of_any_cycle(
        &self,
        grammar: &Grammar,
        from: Nonterminal,
        elision: Elision,
    ) -> Option<Vec<Stage>> {
        let (mut seen, mut links) = (vec![from], Vec::new());
        while links.len() < elision.opening.max(1)
            && let Some(&last) = seen.last()
            && let Some(edge) = self.leaving(last).iter().find(|e| !seen.contains(&e.to))
        {
            seen.push(edge.to);
            links.push(edge.link);
        }
        let inner = Derivation::of(
            grammar,
            self.epsilon_derivations.as_ref(),
            (*seen.last()?).into(),
        );
        let path = inner.under(links.into_iter().rev(), Complete::Both);
        let mut stages = path.opening(elision);
        if stages.last()? != &Stage::Gap {
            stages.push(Stage::Gap);
        }
        Some(stages)
    }

    /// Dijkstra from `source`; when the budget of edges runs out, the best cycle so far.
    fn search<'a>(
        &'a self,
        grammar: &'a Grammar,
        source: Nonterminal,
        mut budget: usize,
    ) -> Option<Derivation<'a>> {
        let mut paths = Frontier::<Magnitude>::at(Some(source.into()));
        let mut best: Option<(Magnitude, &Edge)> = None;
        while let Some((Symbol::Nonterminal(head), steps)) = paths.settle() {
            let edges = self.leaving(head);
            if let Ok(index) = edges.binary_search_by_key(&source, |edge| edge.to) {
                let closed = (steps + edges[index].steps, &edges[index]);
                best = Some(best.map_or(closed, |best| best.min(closed)));
            }
            // Going on takes a step away from here and a step back to the source.
            let hopeless =
                |more| best.is_some_and(|(least, _)| least <= steps + Magnitude::new(more));
            if hopeless(1) {
                break;
            }
            if !hopeless(2) && edges.len() <= budget {
                budget -= edges.len();
                for edge in edges {
                    paths.offer(edge.to.into(), steps + edge.steps, edge.link);
                }
            }
        }
        let (_, closing) = best?;
        let links = paths.links_above(grammar, closing.from.into());
        let inner = Derivation::of(grammar, self.epsilon_derivations.as_ref(), source.into());
        Some(inner.under(std::iter::once(closing.link).chain(links), Complete::Both))
    }

    fn leaving(&self, head: Nonterminal) -> &[Edge] {
        self.edges.get(head.index())
    }
}

/// The strongly connected components of the graph that has an edge A → B for each production `A ->
/// α B β` with nullable α and β.
pub(crate) fn components(grammar: &Grammar, nullable: &Closure) -> Components {
    let lengths = grammar.productions().map(|it| it.body.len() as u32);
    let mut non_nullable: Vec<_> = lengths.collect();
    for id in nullable.members().iter().flat_map(|&it| grammar.uses(it)) {
        non_nullable[id.index()] -= 1;
    }
    Components::new(grammar.nonterminal_count(), |head| {
        let used = grammar.occurrences().by_head.get(head).iter();
        let alone = used
            .filter(|(used, id)| non_nullable[id.index()] == u32::from(!nullable.contains(*used)));
        alone.map(|(used, _)| used.index())
    })
}

/// The positions of the nonterminals in a body beside which every other symbol is nullable.
#[inline]
pub(crate) fn survivors(production: Production<'_>, nullable: &Closure) -> Range<usize> {
    let mut survivors = None;
    for (position, symbol) in production.body.iter().enumerate() {
        match symbol.nonterminal() {
            Some(used) if nullable.contains(used) => {}
            Some(_) if survivors.is_none() => survivors = Some(position..position + 1),
            _ => return 0..0,
        }
    }
    survivors.unwrap_or(0..production.body.len())
}

fn edges_within<'a>(
    components: &Components,
    productions: impl Iterator<Item = Production<'a>>,
    nullable: &Closure,
    epsilon_derivations: &Shortest,
) -> Vec<Edge> {
    let (mut edges, mut costs) = (Vec::new(), Vec::new());
    for production in productions {
        epsilon_derivations.costs_around(production.body, &mut costs);
        for position in survivors(production, nullable) {
            if let Symbol::Nonterminal(to) = production.body[position]
                && components.of(to.index()) == components.of(production.head.index())
            {
                edges.push(Edge {
                    from: production.head,
                    to,
                    steps: costs[position].steps,
                    link: Link::new(production.id, position),
                });
            }
        }
    }
    edges.sort_unstable();
    edges.dedup_by_key(|edge| (edge.from, edge.to));
    edges
}
