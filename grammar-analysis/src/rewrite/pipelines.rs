//! Each form as its list of passes.

use super::run::{Outcome, Run};
use super::units::Heads;
use super::useless::reduce;
use super::{Form, Method, epsilon, units, useless};
use crate::{Closure, Grammar};

pub(super) fn run(form: Form, grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    match form {
        Form::RemoveNonGenerating => Ok(useless::remove_non_generating(grammar, run)),
        Form::RemoveUnreachable => Ok(useless::remove_unreachable(grammar, run)),
        Form::Reduce => Ok(reduce(grammar, run)),
        Form::RemoveEpsilon => epsilon::remove(grammar, run),
        Form::RemoveUnits => units::remove(grammar, Heads::All, run),
        Form::Simplify => simplify(grammar, run),
    }
}

fn simplify(mut grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    // Dead rules must cost neither work nor a fresh start symbol.
    let start = grammar.start();
    let needs_start =
        !grammar.uses(start).is_empty() && Closure::nullable(&grammar).contains(start);
    if run.method == Method::Compact && (needs_start || !run.is_exercise()) {
        grammar = useless::reduce_if_needed(grammar, run);
    }
    remove_epsilon_units_and_useless(grammar, run)
}

fn remove_epsilon_units_and_useless(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let grammar = epsilon::remove(grammar, run)?;
    let heads = if run.is_exercise() {
        Heads::All
    } else {
        Heads::StillReachable
    };
    let grammar = units::remove(grammar, heads, run)?;
    Ok(reduce(grammar, run))
}
