//! Passes that only delete productions.

use super::Pass;
use super::run::Run;
use crate::{Closure, Grammar, Nonterminal, Production};

/// Afterwards every production is useful. Non-generating symbols go first, because removing them
/// can make others unreachable.
pub(super) fn reduce(grammar: Grammar, run: &mut Run<'_>) -> Grammar {
    let grammar = remove_non_generating(grammar, run);
    remove_unreachable(grammar, run)
}

/// [`reduce`], but left out of the trace if it would remove nothing.
pub(super) fn reduce_if_needed(grammar: Grammar, run: &mut Run<'_>) -> Grammar {
    let useful = Closure::useful(&grammar, &Closure::generating(&grammar));
    if grammar
        .productions()
        .all(|p| useful.contains(p.head) && useful.covers(p))
    {
        return grammar;
    }
    reduce(grammar, run)
}

pub(super) fn remove_non_generating(grammar: Grammar, run: &mut Run<'_>) -> Grammar {
    let generating = Closure::generating(&grammar);
    let grammar = retain(grammar, |production| generating.covers(production));
    run.record(&grammar, || Pass::RemoveNonGenerating { generating });
    grammar
}

pub(super) fn remove_unreachable(grammar: Grammar, run: &mut Run<'_>) -> Grammar {
    let reachable = Closure::reachable(&grammar);
    let grammar = retain(grammar, |production| reachable.contains(production.head));
    run.record(&grammar, || Pass::RemoveUnreachable { reachable });
    grammar
}

pub(super) fn retain(grammar: Grammar, keep: impl Fn(Production<'_>) -> bool) -> Grammar {
    if grammar.productions().all(&keep) {
        return grammar;
    }
    grammar.with_only(grammar.productions().filter(|&production| keep(production)))
}

/// Deletes the uses of symbols that had rules `before` and have none now.
///
/// They derive nothing, and in some notations a name without a rule reads as a terminal.
pub(super) fn drop_emptied(before: &Grammar, grammar: Grammar) -> Grammar {
    let heads = before.nonterminals();
    let emptied = heads.filter(|&head| before.has_rules(head) && !grammar.has_rules(head));
    let emptied = emptied.collect();
    drop_uses(grammar, emptied)
}

/// Deletes the productions that use one of `gone`, then those that use a head left without rules.
pub(super) fn drop_uses(grammar: Grammar, mut gone: Vec<Nonterminal>) -> Grammar {
    if gone.is_empty() {
        return grammar;
    }
    let heads = grammar.nonterminals();
    let mut rules_left: Vec<_> = heads.map(|head| grammar.alternatives(head).len()).collect();
    let mut dropped = vec![false; grammar.production_count()];
    while let Some(symbol) = gone.pop() {
        for &id in grammar.uses(symbol) {
            if !std::mem::replace(&mut dropped[id.index()], true) {
                let head = grammar.production(id).head;
                rules_left[head.index()] -= 1;
                if rules_left[head.index()] == 0 {
                    gone.push(head);
                }
            }
        }
    }
    retain(grammar, |production| !dropped[production.id.index()])
}
