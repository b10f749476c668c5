//! `non-generating`, `unreachable`, `useless`, `useless-production` and
//! `empty-language`: what takes part in no word, and what keeps it from doing so.

use grammar_analysis::rewrite::remove_symbol;
use grammar_analysis::witness::{Approach, Block, approaches, blocks};
use grammar_analysis::{Grammar, Nonterminal, ProductionId};

use super::{Code, Finding, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;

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
                    Code::Unreachable => unreachable(snapshot, head, finding),
                    _ => only_beside_dead_ends(snapshot, head, finding),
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
    Action::rewrite_with(snapshot, title, !is_used, move |snapshot, options| {
        crate::edit::rewrite_by(snapshot, options, |grammar| remove_symbol(grammar, symbol))
    })
}

/// There is no language to keep.
fn add_base_case(snapshot: &Snapshot, start: Nonterminal) -> Option<Action> {
    let title = format!(
        "Add an ε alternative to `{}`, so that it derives a word",
        snapshot.show(start)
    );
    let fix = Action::new(title, move |snapshot| {
        let result = rebuilt(snapshot.grammar(), None, Some(start));
        Ok(crate::edit::write(snapshot, &result, &Default::default())?.edits)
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
    let dead_ends = grammar
        .nonterminals()
        .filter(|&it| !facts.generating.contains(it));
    for alternative in
        snapshot.alternatives_with(dead_ends.flat_map(|it| grammar.uses(it).iter().copied()))
    {
        let id = snapshot.model.alternative_productions()[alternative];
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

fn unreachable(snapshot: &Snapshot, head: Nonterminal, finding: &mut Finding<'_>) -> String {
    let (grammar, tree) = (snapshot.grammar(), &snapshot.tree);
    let mut users = Vec::new();
    for &production in grammar.uses(head) {
        // By way of the text, so that a use inside EBNF counts for its rule.
        let user = snapshot.model.rule_heads()[tree.rule_of(snapshot.model.source(production))];
        if user == head || users.contains(&user) {
            continue;
        }
        users.push(user);
        if users.len() > MOST_CAUSES {
            break;
        }
        let cause = format!("`{}` uses it, but is unreachable", snapshot.show(user));
        finding.relate(snapshot.production_span(production), cause);
    }
    let shown = users
        .iter()
        .take(MOST_CAUSES)
        .map(|&user| format!("`{}`", snapshot.show(user)));
    let shown: Vec<_> = shown
        .chain((users.len() > MOST_CAUSES).then(|| "…".into()))
        .collect();
    let cause = match users[..] {
        [] if grammar.uses(head).is_empty() => "no rule uses it".into(),
        [] => "no rule but its own uses it".into(),
        _ => format!("only unreachable rules use it ({})", shown.join(", ")),
    };
    finding.fixes(|| users.is_empty().then(|| make_start(snapshot, head)));
    let (name, start) = (snapshot.show(head), snapshot.show(grammar.start()));
    format!("`{name}` is unreachable from the start symbol `{start}`: {cause}")
}

/// Changes the language, and says so: the first rule is not always the one meant to start.
fn make_start(snapshot: &Snapshot, head: Nonterminal) -> Action {
    let name = snapshot.style().nonterminal(&snapshot.name(head));
    let edit = match snapshot.start_setting() {
        Some(setting) => Edit::replace(setting.value_span, name),
        None => Edit::first_line(snapshot, &snapshot.style().start_line(&name)),
    };
    let title = format!(
        "Make `{}` the start symbol (changes the language)",
        snapshot.show(head)
    );
    Action::edit(title, edit).last_resort()
}

fn only_beside_dead_ends(
    snapshot: &Snapshot,
    head: Nonterminal,
    finding: &mut Finding<'_>,
) -> String {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let causes = approaches(grammar, facts, head).map_while(|approach| match approach {
        Approach::Blocked {
            production,
            used,
            blocker,
        } if used == head => {
            let (shown, blocker) = (snapshot.show_production(production), snapshot.show(blocker));
            Some((
                Some(production),
                format!("in `{shown}` it stands beside `{blocker}`, which derives no word"),
            ))
        }
        Approach::Through { production, used } if used == head => {
            let user = grammar.production(production).head;
            let state = if facts.reachable.contains(user) {
                "useless too"
            } else {
                "unreachable"
            };
            let cause = match snapshot.show_production(production) {
                shown if user == head => format!("`{shown}` is its own rule"),
                _ => format!("`{}` uses it, but is {state}", snapshot.show(user)),
            };
            Some((Some(production), cause))
        }
        _ => None,
    });
    format!(
        "`{}` is in no derivation of a word: {}",
        snapshot.show(head),
        list(snapshot, causes, finding)
    )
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
