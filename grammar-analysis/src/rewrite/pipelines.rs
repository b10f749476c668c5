//! Each form as its list of passes.

use super::chomsky::{Terminals, isolate_terminals, split_long_bodies};
use super::left_corner::Ending;
use super::run::{Outcome, Run};
use super::units::Heads;
use super::useless::{reduce, reduce_if_needed};
use super::{
    Form, Method, epsilon, factor, greibach, left_recursion, merge, patch, substitution, unions,
    units, useless,
};
use crate::{Closure, Grammar, forms};

pub(super) fn run(form: Form, grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    match form {
        Form::RemoveNonGenerating => Ok(useless::remove_non_generating(grammar, run)),
        Form::RemoveUnreachable => Ok(useless::remove_unreachable(grammar, run)),
        Form::Reduce => Ok(reduce(grammar, run)),
        Form::RemoveEpsilon => epsilon::remove(grammar, run),
        Form::RemoveUnits => units::remove(grammar, Heads::All, run),
        Form::Simplify => simplify(grammar, run),
        Form::Cnf if run.method == Method::Textbook => textbook_cnf(grammar, run),
        Form::Cnf => cnf(grammar, run),
        Form::Gnf => gnf(grammar, run),
        Form::RemoveLeftRecursion => left_recursion::remove(grammar, |_| true, run),
        Form::LeftFactor => factor::left_factor(grammar, |_| true, run),
        Form::MergeEquivalent => merge::merge_equivalent(grammar, run),
    }
}

fn simplify(mut grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    // Dead rules must cost neither work nor a fresh start symbol.
    let start = grammar.start();
    let needs_start =
        !grammar.uses(start).is_empty() && Closure::nullable(&grammar).contains(start);
    if run.method == Method::Compact && (needs_start || !run.is_exercise()) {
        grammar = reduce_if_needed(grammar, run);
    }
    remove_epsilon_units_and_useless(grammar, run)
}

/// Splitting comes before ε-removal, which then makes at most three bodies of one.
fn cnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let grammar = reduce_if_needed(grammar, run);
    let grammar = isolate_terminals(grammar, Terminals::Alone, run)?;
    let grammar = epsilon::split_nullable(grammar, run)?;
    let grammar = split_long_bodies(grammar, run)?;
    let grammar = remove_epsilon_units_and_useless(grammar, run)?;
    unions::share_pairs(grammar, run)
}

fn textbook_cnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let grammar = remove_epsilon_units_and_useless(grammar, run)?;
    let grammar = isolate_terminals(grammar, Terminals::Alone, run)?;
    split_long_bodies(grammar, run)
}

fn gnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    if forms::gnf_violations(&grammar).next().is_none() {
        return Ok(reduce_if_needed(grammar, run));
    }
    match run.method {
        Method::Textbook => textbook_gnf(grammar, run),
        Method::Compact => run.smallest(
            grammar,
            &left_corner_gnf,
            &[&textbook_gnf, &substituted_gnf],
        ),
    }
}

fn left_corner_gnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let grammar = simplify(grammar, run)?;
    let grammar = greibach::lift_left_corners(&grammar, run)?;
    finish_gnf(&grammar, run)
}

fn textbook_gnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let method = std::mem::replace(&mut run.method, Method::Textbook);
    let grammar = textbook_cnf(grammar, run);
    run.method = method;
    substitute_in_order(&grammar?, run)
}

/// The lecture's substitution without the detour through Chomsky normal form.
fn substituted_gnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    substitute_in_order(&simplify(grammar, run)?, run)
}

fn substitute_in_order(grammar: &Grammar, run: &mut Run<'_>) -> Outcome {
    let order: Vec<_> = patch::heads(grammar).collect();
    let grammar = substitution::in_order(grammar, &order, |_, _| true, Ending::Omission, run)?;
    finish_gnf(&grammar, run)
}

fn finish_gnf(grammar: &Grammar, run: &mut Run<'_>) -> Outcome {
    let grammar = substitution::expose_terminals(grammar, run)?;
    let grammar = useless::remove_unreachable(grammar, run);
    isolate_terminals(grammar, Terminals::First, run)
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
