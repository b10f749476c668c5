//! `non-generating`, `unreachable`, `useless`, `useless-production` and
//! `empty-language`: what takes part in no word, and what keeps it from doing so.

use grammar_analysis::rewrite::remove_symbol;
use grammar_analysis::witness::{Approach, Block, approaches, blocks};
use grammar_analysis::{Grammar, Nonterminal, ProductionId};

use super::{Code, Finding, Sink};
use crate::ide::Snapshot;
use crate::ide::actions::Action;

/// Causes named in one message; the hover has the rest.
const MOST_CAUSES: usize = 3;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    if facts.language_is_empty() && snapshot.has_grammar() {
        sink.report(
            Code::EmptyLanguage,
            snapshot.definition(grammar.start()),
            |finding| {
                finding.about(grammar.start());
                finding.fixes(|| add_base_case(snapshot, grammar.start()));
                format!(
                    "the language is empty: the start symbol {}",
                    derives_no_word(snapshot, grammar.start(), finding)
                )
            },
        );
    }
    for head in snapshot
        .heads()
        .filter(|&head| !facts.useful.contains(head))
    {
        let (generates, is_reached) = (
            facts.generating.contains(head),
            facts.reachable.contains(head),
        );
        let codes = [
            (Code::NonGenerating, !generates),
            (Code::Unreachable, !is_reached),
            (Code::Useless, generates && is_reached),
        ];
        for (code, _) in codes.into_iter().filter(|&(_, holds)| holds) {
            sink.report(code, snapshot.definition(head), |finding| {
                finding.about(head);
                finding.fixes(|| [remove(snapshot, head)]);
                match code {
                    Code::NonGenerating => derives_no_word(snapshot, head, finding),
                    _ => never_used(snapshot, head, finding),
                }
            });
        }
    }
    if facts.generating.members().len() < grammar.nonterminal_count() {
        useless_productions(snapshot, sink);
    }
}

pub(super) fn remove(snapshot: &Snapshot, symbol: Nonterminal) -> Action {
    let (name, is_used) = (
        snapshot.show(symbol),
        !snapshot.grammar().uses(symbol).is_empty(),
    );
    let title = match (snapshot.grammar().has_rules(symbol), is_used) {
        (true, true) => format!("Remove `{name}` and the alternatives that use it"),
        (true, false) => format!("Remove `{name}`"),
        (false, _) => format!("Remove the alternatives that use `{name}`"),
    };
    Action::rewrite(snapshot, title, move |grammar| {
        remove_symbol(grammar, symbol)
    })
}

/// The one fix here that changes the language: there is none to keep.
fn add_base_case(snapshot: &Snapshot, start: Nonterminal) -> Option<Action> {
    let title = format!(
        "Add an ε alternative to `{}`, so that it derives a word",
        snapshot.show(start)
    );
    let fix = Action::new(title, move |snapshot| {
        let result = rebuilt(snapshot.grammar(), None, Some(start));
        Ok(crate::ide::rewrite::write(snapshot, &result, &Default::default())?.edits)
    });
    snapshot
        .grammar()
        .has_rules(start)
        .then(|| fix.last_resort())
}

fn rebuilt(
    grammar: &Grammar,
    without: Option<ProductionId>,
    erasable: Option<Nonterminal>,
) -> Grammar {
    let mut builder = grammar.empty_builder();
    for production in grammar
        .productions()
        .filter(|production| Some(production.id) != without)
    {
        builder.add(production.head, production.body);
    }
    erasable.map(|head| builder.add(head, &[]));
    builder.finish(grammar.start())
}

fn useless_productions(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    for (alternative, &id) in snapshot.model.alternative_productions().iter().enumerate() {
        let production = grammar.production(id);
        let blocker = production
            .nonterminals()
            .find(|&used| !facts.generating.contains(used));
        let Some(blocker) = blocker.filter(|_| facts.useful.contains(production.head)) else {
            continue;
        };
        sink.report(
            Code::UselessProduction,
            snapshot.alternative_span(alternative),
            |finding| {
                let cause = format!("`{}` derives no word", snapshot.show(blocker));
                finding.about(production.head);
                finding.relate(snapshot.definition(blocker), &cause);
                finding.fixes(|| {
                    [Action::rewrite(
                        snapshot,
                        "Remove this alternative",
                        move |grammar| Ok(rebuilt(grammar, Some(id), None)),
                    )]
                });
                format!("this alternative is in no derivation of a word: {cause}")
            },
        );
    }
}

fn derives_no_word(snapshot: &Snapshot, head: Nonterminal, finding: &mut Finding<'_>) -> String {
    let grammar = snapshot.grammar();
    let own = blocks(grammar, &snapshot.facts().generating, head)
        .take(grammar.alternatives(head).len().max(1));
    let causes = own.map(|block| match block {
        Block::NoRules(_) => (None, "it has no rule".to_owned()),
        Block::Alternative {
            production,
            blocker,
        } => {
            let trouble = match grammar.has_rules(blocker) {
                _ if blocker == head => " again",
                true => ", which derives none",
                false => ", which has no rule",
            };
            (
                Some(production),
                format!(
                    "`{}` needs `{}`{trouble}",
                    snapshot.show_production(production),
                    snapshot.show(blocker)
                ),
            )
        }
    });
    format!(
        "`{}` derives no word: {}",
        snapshot.show(head),
        list(snapshot, causes, finding)
    )
}

fn never_used(snapshot: &Snapshot, head: Nonterminal, finding: &mut Finding<'_>) -> String {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let is_reached = facts.reachable.contains(head);
    let is_own = |approach: &Approach| match *approach {
        Approach::Unused(used)
        | Approach::Through { used, .. }
        | Approach::Blocked { used, .. } => used == head,
    };
    let causes =
        approaches(grammar, facts, head)
            .take_while(is_own)
            .map(|approach| match approach {
                Approach::Unused(_) => (None, "no rule uses it".to_owned()),
                Approach::Blocked {
                    production,
                    blocker,
                    ..
                } => {
                    let cause = format!(
                        "in `{}` it stands beside `{}`, which derives no word",
                        snapshot.show_production(production),
                        snapshot.show(blocker)
                    );
                    (Some(production), cause)
                }
                Approach::Through { production, .. } => {
                    let user = grammar.production(production).head;
                    let cause = match snapshot.model.construct(user) {
                        Some(_) => format!(
                            "`{}` uses it, in a rule that is no better off",
                            snapshot.show(user)
                        ),
                        None if user == head => {
                            format!("`{}` is its own rule", snapshot.show_production(production))
                        }
                        None if facts.reachable.contains(user) => format!(
                            "`{}` uses it, but `{}` is useless too",
                            snapshot.show_production(production),
                            snapshot.show(user)
                        ),
                        None => format!(
                            "`{}` uses it, but `{}` is unreachable",
                            snapshot.show_production(production),
                            snapshot.show(user)
                        ),
                    };
                    (Some(production), cause)
                }
            });
    let (name, causes) = (snapshot.show(head), list(snapshot, causes, finding));
    if is_reached {
        format!("`{name}` is in no derivation of a word: {causes}")
    } else {
        format!(
            "`{name}` is unreachable from the start symbol `{}`: {causes}",
            snapshot.show(grammar.start())
        )
    }
}

/// Joins the first few causes, and links each to its production.
fn list(
    snapshot: &Snapshot,
    causes: impl Iterator<Item = (Option<ProductionId>, String)>,
    finding: &mut Finding<'_>,
) -> String {
    let mut shown = Vec::new();
    for (production, cause) in causes {
        if shown.len() == MOST_CAUSES {
            shown.push("and so on".to_owned());
            break;
        }
        if let Some(production) = production {
            finding.relate(snapshot.production_span(production), &cause);
        }
        shown.push(cause);
    }
    shown.join("; ")
}
