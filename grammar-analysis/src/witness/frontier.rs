//! The bookkeeping of Dijkstra's algorithm, for paths that run through productions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::{Grammar, Nonterminal, ProductionId, Symbol};

/// An edge between a production's head and one symbol of its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) production: ProductionId,
    pub(super) position: usize,
}

impl Link {
    pub(super) fn new(production: ProductionId, position: usize) -> Self {
        Self {
            production,
            position,
        }
    }

    /// The link to the first `symbol` in a body that holds it.
    pub(super) fn to(grammar: &Grammar, production: ProductionId, symbol: Symbol) -> Option<Self> {
        let mut body = grammar.production(production).body.iter();
        Some(Self::new(production, body.position(|&s| s == symbol)?))
    }

    pub(super) fn head(self, grammar: &Grammar) -> Nonterminal {
        grammar.production(self.production).head
    }

    pub(super) fn symbol(self, grammar: &Grammar) -> Symbol {
        grammar.production(self.production).body[self.position]
    }
}

/// The cheapest known path to each symbol. It is a map, so that a short search in a large grammar
/// is cheap.
#[derive(Clone, Debug)]
pub(super) struct Frontier<C> {
    best: FxHashMap<Symbol, (C, Option<Link>)>,
    queue: BinaryHeap<Reverse<(C, Symbol)>>,
}

impl<C: Copy + Ord + Default> Frontier<C> {
    pub(super) fn at(source: Option<Symbol>) -> Self {
        let free = C::default();
        Self {
            best: FxHashMap::from_iter(source.map(|source| (source, (free, None)))),
            queue: BinaryHeap::from_iter(source.map(|source| Reverse((free, source)))),
        }
    }

    /// The nearest symbol that has not been returned yet.
    pub(super) fn settle(&mut self) -> Option<(Symbol, C)> {
        loop {
            let Reverse((cost, symbol)) = self.queue.pop()?;
            if self.cost(symbol) == Some(cost) {
                return Some((symbol, cost));
            }
        }
    }

    pub(super) fn offer(&mut self, symbol: Symbol, cost: C, link: Link) {
        if self.cost(symbol).is_none_or(|known| cost < known) {
            self.best.insert(symbol, (cost, Some(link)));
            self.queue.push(Reverse((cost, symbol)));
        }
    }

    pub(super) fn cost(&self, symbol: Symbol) -> Option<C> {
        Some(self.best.get(&symbol)?.0)
    }

    /// For a search from heads to bodies: the links from `symbol` up to the source.
    pub(super) fn links_above(
        &self,
        grammar: &Grammar,
        symbol: Symbol,
    ) -> impl Iterator<Item = Link> {
        std::iter::successors(self.link(symbol), |link| {
            self.link(link.head(grammar).into())
        })
    }

    /// For a search from bodies to heads: the links from the source up to `symbol`.
    pub(super) fn links_below(&self, grammar: &Grammar, symbol: Symbol) -> Vec<Link> {
        let links = std::iter::successors(self.link(symbol), |l| self.link(l.symbol(grammar)));
        let mut links: Vec<_> = links.collect();
        links.reverse();
        links
    }

    fn link(&self, symbol: Symbol) -> Option<Link> {
        self.best.get(&symbol)?.1
    }
}
