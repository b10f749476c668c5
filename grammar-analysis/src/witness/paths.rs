//! Derivations that rewrite nothing beside one path: reachability and unit chains.

use rustc_hash::FxHashMap;

use super::Derivation;
use super::derivation::Complete;
use super::frontier::Link;
use crate::{Closure, Grammar, Nonterminal, Production, ProductionId, Symbol};

/// Shows that `symbol` is reachable: S ⇒* α X β in the fewest steps. `None` if it is not.
pub fn reaching<'a>(
    grammar: &'a Grammar,
    reachable: &Closure,
    symbol: impl Into<Symbol>,
) -> Option<Derivation<'a>> {
    let symbol = symbol.into();
    let derivation = Derivation::of(grammar, None, symbol);
    let (last, from) = match symbol {
        Symbol::Nonterminal(nonterminal) => (None, nonterminal),
        Symbol::Terminal(_) => {
            let holders = grammar.productions().filter(|p| p.body.contains(&symbol));
            let nearest = nearest(reachable, holders)?;
            (Link::to(grammar, nearest.id, symbol), nearest.head)
        }
    };
    let links = last.into_iter().chain(links_to(grammar, reachable, from));
    let found = reachable.contains(from);
    found.then(|| derivation.under(links, Complete::Neither))
}

/// The unit pairs (A, B) of one A: A ⇒+ B by unit productions alone.
#[derive(Clone, Debug)]
pub struct UnitChains {
    source: Nonterminal,
    targets: Vec<Nonterminal>,
    reasons: FxHashMap<Nonterminal, ProductionId>,
}

impl UnitChains {
    /// Follows the unit productions from `source`, the A of every pair.
    pub fn of(grammar: &Grammar, source: Nonterminal) -> Self {
        let (mut targets, mut reasons) = (vec![source], FxHashMap::default());
        let mut next = 0;
        while let Some(&head) = targets.get(next) {
            next += 1;
            for production in grammar.alternatives(head) {
                if let Some(target) = production.unit_target().filter(|&found| found != source) {
                    reasons.entry(target).or_insert_with(|| {
                        targets.push(target);
                        production.id
                    });
                }
            }
        }
        Self {
            source,
            targets,
            reasons,
        }
    }

    /// Each B other than A, the nearest first.
    pub fn targets(&self) -> &[Nonterminal] {
        &self.targets[1..]
    }

    /// A ⇒+ B in the fewest steps.
    pub fn derivation<'a>(
        &self,
        grammar: &'a Grammar,
        target: Nonterminal,
    ) -> Option<Derivation<'a>> {
        let link = |to: Nonterminal| Some(Link::new(*self.reasons.get(&to)?, 0));
        let links = std::iter::successors(link(target), |below| link(below.head(grammar)));
        let derivation = Derivation::of(grammar, None, target.into());
        let derivation = derivation.under(links, Complete::Neither);
        (target != self.source && derivation.start() == self.source.into()).then_some(derivation)
    }
}

/// A shortest path from `nonterminal` up to the start symbol: the closure grew breadth first.
pub(super) fn links_to(
    grammar: &Grammar,
    reachable: &Closure,
    nonterminal: Nonterminal,
) -> impl Iterator<Item = Link> {
    let link = |to: Nonterminal| {
        reachable.reason(to)?;
        let holders = grammar.uses(to).iter().map(|&id| grammar.production(id));
        Link::to(grammar, nearest(reachable, holders)?.id, to.into())
    };
    std::iter::successors(link(nonterminal), move |below| link(below.head(grammar)))
}

/// The production that is reached soonest; of several, one with the shortest body.
fn nearest<'a>(
    reachable: &Closure,
    productions: impl Iterator<Item = Production<'a>>,
) -> Option<Production<'a>> {
    let reached = productions.filter(|p| reachable.contains(p.head));
    reached.min_by_key(|p| (reachable.round(p.head), p.body.len()))
}
