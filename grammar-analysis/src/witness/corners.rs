//! Why a terminal is in a FIRST or FOLLOW set. Each answer takes a pass over the grammar.
//!
//! The table `shortest` supplies the ε-derivations. It may be [`Shortest::epsilon_derivations`] or
//! [`Shortest::words`].

use super::derivation::{Complete, Node};
use super::frontier::{Frontier, Link};
use super::paths::links_to;
use super::{Derivation, Magnitude, Shortest};
use crate::groups::Groups;
use crate::{Closure, Grammar, Nonterminal, Symbol, Terminal};

/// Shows that `terminal` is in FIRST of `nonterminal`: A ⇒+ t β in the fewest steps. `None` if it
/// is not.
///
/// `shortest` may be [`Shortest::epsilon_derivations`] or [`Shortest::words`].
pub fn beginning<'a>(
    grammar: &'a Grammar,
    shortest: &'a Shortest,
    nonterminal: Nonterminal,
    terminal: Terminal,
) -> Option<Derivation<'a>> {
    let paths = exposing(grammar, shortest, terminal.into(), Complete::Left);
    paths.cost(nonterminal.into())?;
    let links = paths.links_below(grammar, nonterminal.into());
    Some(Derivation::of(grammar, Some(shortest), terminal.into()).under(links, Complete::Left))
}

/// Shows that `next` is in FOLLOW of `symbol`: S ⇒* α X t β in the fewest steps, or S ⇒* α X if
/// `next` is `None`. Gives `None` if it is not.
///
/// `shortest` may be [`Shortest::epsilon_derivations`] or [`Shortest::words`].
pub fn following<'a>(
    grammar: &'a Grammar,
    shortest: &'a Shortest,
    reachable: &Closure,
    symbol: impl Into<Symbol>,
    next: Option<Terminal>,
) -> Option<Derivation<'a>> {
    let symbol = symbol.into();
    let ending = exposing(grammar, shortest, symbol, Complete::Right);
    let ending_of = |above: Symbol| {
        let links = ending.links_below(grammar, above);
        Derivation::of(grammar, Some(shortest), symbol).under(links, Complete::Right)
    };
    let Some(next) = next else {
        let start = grammar.start().into();
        return ending.cost(start).map(|_| ending_of(start));
    };
    let opening = exposing(grammar, shortest, next.into(), Complete::Left);
    let (left, right) = nearest_meeting(grammar, shortest, reachable, &ending, &opening)?;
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

/// The cost of a witness: fewer steps are better, and then a shorter last form, which is easier to
/// read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Effort {
    steps: Magnitude,
    symbols: usize,
}

impl Effort {
    fn new(steps: Magnitude, symbols: usize) -> Self {
        Self { steps, symbols }
    }
}

impl std::ops::Add for Effort {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.steps + other.steps, self.symbols + other.symbols)
    }
}

/// For each symbol, the fewest steps to a form that starts or ends with `target`. The symbols on
/// that `side` of the target derive ε.
fn exposing(
    grammar: &Grammar,
    shortest: &Shortest,
    target: Symbol,
    side: Complete,
) -> Frontier<Effort> {
    // Nonterminals by index, then one more key for a target that is a terminal.
    let terminal_key = grammar.nonterminal_count();
    let key = |symbol: Symbol| symbol.nonterminal().map_or(terminal_key, |n| n.index());
    let mut edges = Vec::new();
    for production in grammar.productions() {
        let mut steps = Magnitude::ONE;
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
            match shortest.steps_to_epsilon(symbol) {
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

/// The cheapest two positions in one body with only nullable symbols between them, such that the
/// first symbol is in `ending` and the second in `opening`.
fn nearest_meeting(
    grammar: &Grammar,
    shortest: &Shortest,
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
                Some((
                    steps + Effort::new(shortest.steps_to_epsilon(symbol)?, 0),
                    at,
                ))
            });
            let fresh = ending.cost(symbol);
            let fresh = fresh.map(|steps| {
                (
                    steps + Effort::new(Magnitude::new(round.into()), production.body.len()),
                    here,
                )
            });
            left = carried.into_iter().chain(fresh).min();
        }
    }
    best.map(|(_, left, right)| (left, right))
}
