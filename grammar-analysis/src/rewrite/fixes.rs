//! The smallest rewrite that answers one warning.

use super::cycles::Cycles;
use super::run::Run;
use super::useless::{drop_uses, retain};
use super::{Options, Refusal, epsilon, units};
use crate::{Closure, Grammar, Nonterminal, Production, ProductionId};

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

/// Rewrites the cycles through `symbol`, so that it no longer derives itself.
pub fn remove_cycle(
    grammar: &Grammar,
    symbol: Nonterminal,
    options: &Options,
) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|mut grammar, run| {
        let cycles = Cycles::of(&grammar);
        if !cycles.contains(symbol) {
            return Err(Refusal::NotApplicable);
        }
        let companions = cycles.companions(&grammar, |head| cycles.are_mutual(symbol, head));
        grammar = epsilon::remove_from(grammar, &companions, run)?;
        let cycles = Cycles::of(&grammar);
        let goes_round = |to| cycles.are_mutual(symbol, to);
        let chosen = |production: Production<'_>| production.unit_target().is_some_and(goes_round);
        units::replace(&grammar, symbol, chosen, goes_round, run)
    })
}
