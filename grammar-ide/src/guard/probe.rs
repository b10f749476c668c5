//! Whether a rewrite looks into what is in doubt, found out by running it on another grammar.
//!
//! That grammar has extra productions, which stand for whatever the doubts may hide. Each starts
//! with a terminal of its own. A rewrite that does not depend on the doubts leaves those as they are,
//! and does the same to the rest. One that copies a doubtful rule, or finds a symbol useless only
//! because of it, does not.

use grammar_analysis::{Facts, Grammar, Nonterminal, Production, Symbol};
use rustc_hash::FxHashSet;

use super::{Extent, Transform};
use crate::doubts::Doubt;

type Productions<'g> = FxHashSet<(Nonterminal, &'g [Symbol])>;

/// A doubt that the result of `transform` depends on.
pub(super) fn dependence<'a>(extent: &Extent<'a>, transform: &Transform) -> Option<&'a Doubt> {
    let (snapshot, grammar) = (extent.snapshot, extent.snapshot.grammar());
    let (probe, doubts) = with_hidden_productions(extent);
    let extras = || {
        probe
            .productions()
            .skip(grammar.production_count())
            .zip(doubts.iter().copied())
    };
    let reviving = extras().find(|(it, _)| {
        let mut symbols = it.nonterminals().chain([it.head]);
        symbols.any(|it| !snapshot.facts().useful.contains(it))
    });
    let likeliest = reviving
        .map(|(_, doubt)| doubt)
        .or(doubts.first().copied())?;
    let (Ok(result), Ok(probed)) = (transform(snapshot, grammar), transform(snapshot, &probe))
    else {
        return Some(likeliest);
    };

    let (expected, mut actual) = (productions(&result), productions(&probed));
    if let Some((_, doubt)) = extras().find(|(it, _)| !actual.remove(&(it.head, it.body))) {
        return Some(doubt);
    }
    let terminals = probed
        .productions()
        .filter(|it| actual.contains(&(it.head, it.body)));
    let mut terminals = terminals.flat_map(|it| it.body.iter().filter_map(|it| it.terminal()));
    if let Some(copied) = terminals.find_map(|it| it.index().checked_sub(grammar.terminal_count()))
    {
        return Some(doubts[copied]);
    }
    (actual != expected || deletes_what_is_useful(grammar, &expected, &probe)).then_some(likeliest)
}

/// The file's grammar with the extra productions last, and the doubt behind each of those.
fn with_hidden_productions<'a>(extent: &Extent<'a>) -> (Grammar, Vec<&'a Doubt>) {
    let grammar = extent.snapshot.grammar();
    let mut builder = grammar.empty_builder();
    for production in grammar.productions() {
        builder.add(production.head, production.body);
    }
    let alternatives = extent
        .heads
        .iter()
        .map(|(&head, &doubt)| (head, None, doubt));
    let uses = extent
        .hidden_uses
        .iter()
        .map(|(&(head, used), &doubt)| (head, Some(used), doubt));
    let mut doubts = Vec::new();
    for (head, used, doubt) in alternatives.chain(uses) {
        let mut body = vec![Symbol::from(builder.new_terminal())];
        body.extend(used.map(Symbol::from));
        builder.add(head, &body);
        doubts.push(doubt);
    }
    (builder.finish(grammar.start()), doubts)
}

/// A fix that removes a useless symbol does so in any grammar, so its premise is checked here.
fn deletes_what_is_useful(grammar: &Grammar, result: &Productions<'_>, probe: &Grammar) -> bool {
    let is_kept = |it: &Production<'_>| result.contains(&(it.head, it.body));
    let (kept, deleted): (Vec<_>, Vec<_>) = grammar.productions().partition(is_kept);
    if kept.len() < result.len() {
        return false;
    }
    let (before, after) = (Facts::of(grammar), Facts::of(probe));
    deleted.into_iter().any(|it| {
        !before.is_useful(it) && after.is_useful(it)
            || !before.reachable.contains(it.head) && after.reachable.contains(it.head)
    })
}

fn productions(grammar: &Grammar) -> Productions<'_> {
    grammar.productions().map(|it| (it.head, it.body)).collect()
}
