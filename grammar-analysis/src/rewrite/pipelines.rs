//! Each form as its list of passes, with what holds after each.
//!
//! Every pass keeps the language. A grammar is ε-free here if it has no ε-production, except
//! perhaps on a start symbol that is in no body.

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
        // After this, every nonterminal in a production derives a word.
        Form::RemoveNonGenerating => Ok(useless::remove_non_generating(grammar, run)),
        // After this, the start symbol reaches every production.
        Form::RemoveUnreachable => Ok(useless::remove_unreachable(grammar, run)),
        // After this, every production is useful.
        Form::Reduce => Ok(reduce(grammar, run)),
        // After this, the grammar is ε-free.
        Form::RemoveEpsilon => epsilon::remove(grammar, run),
        // After this, there is no unit production.
        Form::RemoveUnits => units::remove(grammar, Heads::All, run),
        Form::Simplify => simplify(grammar, run),
        Form::Cnf if run.method == Method::Textbook => textbook_cnf(grammar, run),
        Form::Cnf => cnf(grammar, run),
        Form::Gnf => gnf(grammar, run),
        // After this, no nonterminal is left-recursive.
        Form::RemoveLeftRecursion => left_recursion::remove(grammar, |_| true, run),
        // After this, no two alternatives of a head start with the same symbol.
        Form::LeftFactor => factor::left_factor(grammar, |_| true, run),
        // After this, no two heads have the same bodies.
        Form::MergeEquivalent => merge::merge_equivalent(grammar, run),
    }
}

fn simplify(mut grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    // Useless rules go first where they would waste work on a large grammar, or where one that
    // uses the start symbol would force ε-removal to add a new start symbol.
    let start = grammar.start();
    let needs_start =
        !grammar.uses(start).is_empty() && Closure::nullable(&grammar).contains(start);
    if run.method == Method::Compact && (needs_start || !run.is_exercise()) {
        // After this, every production is useful.
        grammar = reduce_if_needed(grammar, run);
    }
    // After this, the grammar is ε-free, has no unit production, and every production is useful.
    remove_epsilon_units_and_useless(grammar, run)
}

/// Long bodies are split before ε-removal, which then turns each body into at most three.
fn cnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    // After this, every production is useful.
    let grammar = reduce_if_needed(grammar, run);
    // After this, a terminal occurs only as a whole body.
    let grammar = isolate_terminals(grammar, Terminals::Alone, run)?;
    // After this, no body has more than eight nullable symbols.
    let grammar = epsilon::split_nullable(grammar, run)?;
    // After this, every body is ε, one symbol, or two nonterminals.
    let grammar = split_long_bodies(grammar, run)?;
    // After this, the grammar is in Chomsky normal form, and every production is useful.
    let grammar = remove_epsilon_units_and_useless(grammar, run)?;
    // After this, the same holds, and a large grammar may have fewer productions.
    unions::share_pairs(grammar, run)
}

/// The order of most textbooks, in which ε-removal works on the bodies as they were written.
fn textbook_cnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    // After this, the grammar is ε-free, has no unit production, and every production is useful.
    let grammar = remove_epsilon_units_and_useless(grammar, run)?;
    // After this, a terminal occurs only as a whole body.
    let grammar = isolate_terminals(grammar, Terminals::Alone, run)?;
    // After this, the grammar is in Chomsky normal form.
    split_long_bodies(grammar, run)
}

/// Greibach normal form. On a small grammar, the compact method tries three ways to reach it.
fn gnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    if forms::gnf_violations(&grammar).next().is_none() {
        // After this, every production is useful, and the grammar is still in the form.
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
    // After this, the grammar is ε-free, has no unit production, and every production is useful.
    let grammar = simplify(grammar, run)?;
    // After this, each body of an earlier head starts with a terminal, and each body of a new
    // helper with a terminal or an earlier head. So nothing is left-recursive.
    let grammar = greibach::lift_left_corners(&grammar, run)?;
    finish_gnf(&grammar, run)
}

fn textbook_gnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let method = std::mem::replace(&mut run.method, Method::Textbook);
    // After this, the grammar is in Chomsky normal form.
    let grammar = textbook_cnf(grammar, run);
    run.method = method;
    substitute_in_order(&grammar?, run)
}

/// Ordered substitution without the detour through Chomsky normal form.
fn substituted_gnf(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    substitute_in_order(&simplify(grammar, run)?, run)
}

/// Greibach normal form of an ε-free grammar without unit productions.
fn substitute_in_order(grammar: &Grammar, run: &mut Run<'_>) -> Outcome {
    let order: Vec<_> = patch::heads(grammar).collect();
    // After this, nothing is left-recursive, and the grammar is still ε-free.
    let grammar = substitution::in_order(grammar, &order, |_, _| true, Ending::Omission, run)?;
    finish_gnf(&grammar, run)
}

/// Greibach normal form of an ε-free grammar without left recursion.
fn finish_gnf(grammar: &Grammar, run: &mut Run<'_>) -> Outcome {
    // After this, every body other than ε starts with a terminal.
    let grammar = substitution::expose_terminals(grammar, run)?;
    // After this, the heads that were used only as first symbols are gone.
    let grammar = useless::remove_unreachable(grammar, run);
    // After this, only the first symbol of a body is a terminal: Greibach normal form.
    isolate_terminals(grammar, Terminals::First, run)
}

fn remove_epsilon_units_and_useless(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    // After this, the grammar is ε-free. It may have new unit productions.
    let grammar = epsilon::remove(grammar, run)?;
    let heads = if run.is_exercise() {
        Heads::All
    } else {
        Heads::StillReachable
    };
    // After this, it also has no unit production. Some symbols may have become useless.
    let grammar = units::remove(grammar, heads, run)?;
    // After this, every production is useful as well.
    Ok(reduce(grammar, run))
}
