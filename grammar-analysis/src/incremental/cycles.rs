//! Whether some nonterminal derives itself.

use rustc_hash::FxHashSet;

use crate::witness::cycles::{components, survivors};
use crate::{Closure, Grammar, Nonterminal, Production, ProductionId};

pub(super) fn has_any(grammar: &Grammar, nullable: &Closure) -> bool {
    let components = components(grammar, nullable);
    (0..grammar.nonterminal_count()).any(|it| components.on_cycle(it))
}

/// Whether a cycle applies one of the `suspects`. None if the budget of visits runs out.
pub(super) fn passes_through(
    grammar: &Grammar,
    nullable: &Closure,
    suspects: impl Iterator<Item = ProductionId>,
    budget: &mut usize,
) -> Option<bool> {
    for suspect in suspects.map(|it| grammar.production(it)) {
        *budget = budget.checked_sub(1)?;
        let (mut seen, mut pending) = (FxHashSet::default(), Vec::new());
        pending.extend(derived_alone(suspect, nullable));
        while let Some(symbol) = pending.pop() {
            if symbol == suspect.head {
                return Some(true);
            }
            if seen.insert(symbol) {
                let alternatives = grammar.alternatives(symbol);
                *budget = budget.checked_sub(alternatives.len())?;
                pending.extend(alternatives.flat_map(|it| derived_alone(it, nullable)));
            }
        }
    }
    Some(false)
}

/// The nonterminals that are left of the body once its other symbols have derived ε.
fn derived_alone<'a>(
    production: Production<'a>,
    nullable: &Closure,
) -> impl Iterator<Item = Nonterminal> + use<'a> {
    let alone = &production.body[survivors(production, nullable)];
    alone.iter().filter_map(|it| it.nonterminal())
}
