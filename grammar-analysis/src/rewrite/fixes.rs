//! The smallest rewrite that answers one warning.

use super::graph::Components;
use super::run::Run;
use super::useless::{drop_uses, retain};
use super::{Options, Refusal, epsilon, units};
use crate::{Closure, Grammar, Nonterminal, Production, ProductionId, Symbol};

/// Removes a useless symbol and the alternatives that use it; then likewise any head
/// that this leaves without rules.
pub fn remove_symbol(grammar: &Grammar, symbol: Nonterminal) -> Result<Grammar, Refusal> {
    let generating = Closure::generating(grammar);
    if !generating.contains(grammar.start()) {
        return Err(Refusal::EmptyLanguage);
    }
    if Closure::useful(grammar, &generating).contains(symbol) {
        return Err(Refusal::NotApplicable);
    }
    let grammar = retain(grammar.clone(), |production| production.head != symbol);
    Ok(drop_uses(grammar, vec![symbol]))
}

/// Makes `symbol` not nullable, along with the symbols through which it was. Its users
/// may gain an ε alternative; a start symbol that is in no body keeps one.
pub fn remove_epsilon_of(
    grammar: &Grammar,
    symbol: Nonterminal,
    options: &Options,
) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|grammar, run| {
        if !Closure::nullable(&grammar).contains(symbol) {
            return Err(Refusal::NotApplicable);
        }
        epsilon::remove_from(grammar, &[symbol], run)
    })
}

/// Replaces `A -> B` by the non-unit bodies that `B` leads to, so there is one unit fewer.
pub fn replace_unit(
    grammar: &Grammar,
    unit: ProductionId,
    options: &Options,
) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|grammar, run| {
        let production = grammar.production(unit);
        production.unit_target().ok_or(Refusal::NotApplicable)?;
        units::replace(&grammar, production.head, |p| p.id == unit, |_| true, run)
    })
}

/// Afterwards `symbol` does not derive itself.
pub fn remove_cycle(
    grammar: &Grammar,
    symbol: Nonterminal,
    options: &Options,
) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|mut grammar, run| {
        let companions = Cycles::through(&grammar, symbol).companions(&grammar)?;
        if !companions.is_empty() {
            grammar = epsilon::remove_from(grammar, &companions, run)?;
        }
        // Only unit productions are left on its cycles.
        let cycles = Cycles::through(&grammar, symbol);
        let chosen = |p: Production<'_>| p.unit_target().is_some_and(|to| cycles.contains(to));
        units::replace(&grammar, symbol, chosen, |to| cycles.contains(to), run)
    })
}

/// The symbols that derive one symbol and are derived by it.
struct Cycles {
    nullable: Closure,
    components: Components,
    component: usize,
}

impl Cycles {
    fn through(grammar: &Grammar, symbol: Nonterminal) -> Self {
        let nullable = Closure::nullable(grammar);
        let edges = grammar.productions().flat_map(|production| {
            survivors(production, &nullable).map(move |(_, to)| (production.head, to))
        });
        let components = Components::new(grammar, edges);
        let component = components.of(symbol);
        Self {
            nullable,
            components,
            component,
        }
    }

    fn contains(&self, nonterminal: Nonterminal) -> bool {
        self.components.of(nonterminal) == self.component
    }

    /// The nullable symbols that vanish on the way round. Refuses if there is no way round.
    fn companions(&self, grammar: &Grammar) -> Result<Vec<Nonterminal>, Refusal> {
        let mut companions = Err(Refusal::NotApplicable);
        for production in grammar.productions().filter(|p| self.contains(p.head)) {
            let onward = survivors(production, &self.nullable).filter(|&(_, to)| self.contains(to));
            // With two ways on, every symbol is a companion of one of them.
            for (at, _) in onward.take(2) {
                let mut found: Vec<_> = companions.unwrap_or_default();
                let others = production.body[..at]
                    .iter()
                    .chain(&production.body[at + 1..]);
                found.extend(others.filter_map(|other| other.nonterminal()));
                companions = Ok(found);
            }
        }
        companions
    }
}

/// The nonterminals that can be all that is left of a body, with their positions.
fn survivors<'a>(
    production: Production<'a>,
    nullable: &Closure,
) -> impl Iterator<Item = (usize, Nonterminal)> + Clone + use<'a> {
    let body = production.body;
    let vanishes = |symbol: Symbol| symbol.nonterminal().is_some_and(|n| nullable.contains(n));
    let mut solid = (0..body.len()).filter(|&at| !vanishes(body[at]));
    let positions = match (solid.next(), solid.next()) {
        (None, _) => 0..body.len(),
        (Some(only), None) => only..only + 1,
        _ => 0..0,
    };
    positions.filter_map(move |at| Some((at, body[at].nonterminal()?)))
}
