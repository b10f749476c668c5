//! Why a terminal is in a FIRST or FOLLOW set. Each answer takes a pass over the grammar.
//!
//! `erasures` is [`Shortest::erasures`] or [`Shortest::words`].

use super::derivation::{Complete, Node};
use super::frontier::{Frontier, Link};
use super::paths::links_to;
use super::{Count, Derivation, Shortest};
use crate::groups::Groups;
use crate::{Closure, Grammar, Nonterminal, Symbol, Terminal};

/// A ⇒+ t β in the fewest steps.
pub fn beginning<'a>(
    grammar: &'a Grammar,
    erasures: &'a Shortest,
    nonterminal: Nonterminal,
    terminal: Terminal,
) -> Option<Derivation<'a>> {
    let paths = exposing(grammar, erasures, terminal.into(), Complete::Left);
    paths.cost(nonterminal.into())?;
    let links = paths.links_below(grammar, nonterminal.into());
    Some(Derivation::of(grammar, Some(erasures), terminal.into()).under(links, Complete::Left))
}

/// S ⇒* α X t β in the fewest steps; without a terminal, S ⇒* α X.
pub fn following<'a>(
    grammar: &'a Grammar,
    erasures: &'a Shortest,
    reachable: &Closure,
    symbol: impl Into<Symbol>,
    next: Option<Terminal>,
) -> Option<Derivation<'a>> {
    let symbol = symbol.into();
    let ending = exposing(grammar, erasures, symbol, Complete::Right);
    let ending_of = |above: Symbol| {
        let links = ending.links_below(grammar, above);
        Derivation::of(grammar, Some(erasures), symbol).under(links, Complete::Right)
    };
    let Some(next) = next else {
        let start = grammar.start().into();
        return ending.cost(start).map(|_| ending_of(start));
    };
    let opening = exposing(grammar, erasures, next.into(), Complete::Left);
    let (left, right) = nearest_meeting(grammar, erasures, reachable, &ending, &opening)?;
    let mut derivation = ending_of(left.symbol(grammar));
    let left_tree = std::mem::replace(&mut derivation.root, Node::Leaf(next.into()));
    let above = links_to(grammar, reachable, left.head(grammar));
    let derivation = derivation
        .under(
            opening.links_below(grammar, right.symbol(grammar)),
            Complete::Left,
        )
        .forked(left_tree, left, right.position);
    Some(derivation.under(above, Complete::Neither))
}

/// Fewer steps first; then fewer symbols left standing, which makes a witness easier to read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Effort {
    steps: Count,
    symbols: usize,
}

impl Effort {
    fn new(steps: Count, symbols: usize) -> Self {
        Self { steps, symbols }
    }
}

impl std::ops::Add for Effort {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.steps + other.steps, self.symbols + other.symbols)
    }
}

/// For each symbol, the fewest steps to a form with `target` at one end, erasing that `side`.
fn exposing(
    grammar: &Grammar,
    erasures: &Shortest,
    target: Symbol,
    side: Complete,
) -> Frontier<Effort> {
    // Nonterminals by index, then one more key for a target that is a terminal.
    let terminal_key = grammar.nonterminal_count();
    let key = |symbol: Symbol| symbol.nonterminal().map_or(terminal_key, |n| n.index());
    let mut edges = Vec::new();
    for production in grammar.productions() {
        let mut steps = Count::ONE;
        for depth in 0..production.body.len() {
            let position = match side {
                Complete::Right => production.body.len() - 1 - depth,
                _ => depth,
            };
            let symbol = production.body[position];
            if symbol == target || symbol.nonterminal().is_some() {
                let effort = Effort::new(steps, production.body.len() - 1 - depth);
                edges.push((key(symbol), (effort, Link::new(production.id, position))));
            }
            match erasures.erasure(symbol) {
                Some(more) => steps = steps + more,
                None => break,
            }
        }
    }
    let parents = Groups::new(terminal_key + 1, edges.iter().copied());
    let mut paths = Frontier::at(Some(target));
    while let Some((symbol, steps)) = paths.settle() {
        for &(more, link) in parents.get(key(symbol)) {
            paths.offer(link.head(grammar).into(), steps + more, link);
        }
    }
    paths
}

/// The two positions of one body where an `ending` and an `opening` meet most cheaply.
fn nearest_meeting(
    grammar: &Grammar,
    erasures: &Shortest,
    reachable: &Closure,
    ending: &Frontier<Effort>,
    opening: &Frontier<Effort>,
) -> Option<(Link, Link)> {
    let mut best = None;
    for production in grammar.productions() {
        let Some(round) = reachable.round(production.head) else {
            continue;
        };
        let mut left: Option<(Effort, Link)> = None;
        for (position, &symbol) in production.body.iter().enumerate() {
            let here = Link::new(production.id, position);
            let met = left.and_then(|(steps, at)| Some((steps + opening.cost(symbol)?, at, here)));
            best = best.into_iter().chain(met).min();
            let carried = left.and_then(|(steps, at)| {
                Some((steps + Effort::new(erasures.erasure(symbol)?, 0), at))
            });
            let fresh = ending.cost(symbol);
            let fresh = fresh.map(|steps| {
                (
                    steps + Effort::new(Count::new(round.into()), production.body.len()),
                    here,
                )
            });
            left = carried.into_iter().chain(fresh).min();
        }
    }
    best.map(|(_, left, right)| (left, right))
}
