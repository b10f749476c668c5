//! `nullable`, `unit-production` and `cycle`: steps that make no progress towards a word.

use grammar_analysis::rewrite::{remove_cycle, remove_epsilon_of, replace_unit};
use grammar_analysis::witness::{Elision, Stage};
use grammar_analysis::{Nonterminal, Symbol};

use super::{Code, Finding, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::document::model::Shape;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    nullable(snapshot, sink);
    unit_productions(snapshot, sink);
    if sink.is_on(Code::Cycle) {
        cycles(snapshot, sink);
    }
}

fn nullable(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    // That is how a language with ε is written in every normal form.
    let is_proper_start = |head| {
        head == grammar.start()
            && grammar.uses(head).is_empty()
            && grammar.alternatives(head).any(|it| it.body.is_empty())
    };
    for head in snapshot.heads().filter(|&it| {
        facts.nullable.contains(it) && facts.useful.contains(it) && !is_proper_start(it)
    }) {
        sink.report(Code::Nullable, snapshot.definition(head), |finding| {
            let name = snapshot.show(head);
            let stages = snapshot
                .analysis
                .epsilon_derivations()
                .derivation(grammar, head)
                .map(|it| it.outline(Elision::BRIEF));
            finding.about(head);
            finding.fixes(|| {
                [Action::rewrite(
                    snapshot,
                    format!("Remove ε from `{name}`"),
                    move |it| remove_epsilon_of(it, head, &Default::default()),
                )]
            });
            format!(
                "`{name}` is nullable: {}",
                witness(snapshot, head, stages, finding)
            )
        });
    }
}

fn unit_productions(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    for (alternative, &id) in snapshot
        .tree
        .all_alternatives()
        .iter()
        .zip(snapshot.model.alternative_productions())
    {
        let production = grammar.production(id);
        let Some(target) = production.unit_target() else {
            continue;
        };
        if !facts.is_useful(production) || snapshot.model.is_helper(target) {
            continue;
        }
        sink.report(Code::UnitProduction, alternative.span, |finding| {
            let shown = snapshot.show_production(id);
            finding.about(production.head);
            finding.relate(
                snapshot.definition(target),
                "its alternatives could stand there instead",
            );
            finding.fixes(|| {
                let title = match target == production.head {
                    true => format!("Remove the unit production `{shown}`"),
                    false => format!(
                        "Replace this unit production with the alternatives of `{}`",
                        snapshot.show(target)
                    ),
                };
                [Action::rewrite(snapshot, title, move |it| {
                    replace_unit(it, id, &Default::default())
                })]
            });
            format!("`{shown}` is a unit production: its body is one nonterminal")
        });
    }
}

fn cycles(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (grammar, cycles) = (snapshot.grammar(), snapshot.analysis.cycles());
    let is_empty = |choice: &Vec<Symbol>| {
        choice.iter().all(|it| {
            it.nonterminal()
                .is_some_and(|it| snapshot.facts().nullable.contains(it))
        })
    };
    // Any other cycle through a helper passes a named symbol, and is reported there.
    let is_reported = |&member: &Nonterminal| {
        snapshot
            .model
            .construct(member)
            .is_none_or(|it| it.shape == Shape::Star && it.choices.iter().any(is_empty))
    };
    for member in cycles.members().iter().copied().filter(is_reported) {
        sink.report(Code::Cycle, snapshot.definition(member), |finding| {
            let name = snapshot.show(member);
            let stages = cycles.outline(grammar, member, Elision::BRIEF);
            if !snapshot.model.is_helper(member) {
                finding.about(member);
            }
            finding.fixes(|| {
                [Action::rewrite(
                    snapshot,
                    format!("Remove the cycle of `{name}`"),
                    move |it| remove_cycle(it, member, &Default::default()),
                )]
            });
            format!(
                "`{name}` derives itself: {}",
                witness(snapshot, member, stages, finding)
            )
        });
    }
}

/// Shows the derivation, and links to the last production that it shows. Editors put each
/// link on a line of its own above the hover, and the message already holds the other steps.
fn witness(
    snapshot: &Snapshot,
    head: Nonterminal,
    stages: Option<Vec<Stage>>,
    finding: &mut Finding<'_>,
) -> String {
    let stages = stages.unwrap_or_default();
    let applied = stages.iter().filter_map(|stage| match *stage {
        Stage::Step(_, production) => Some(snapshot.grammar().production(production)),
        _ => None,
    });
    let mut written = applied.filter(|it| it.head == head || !snapshot.model.is_helper(it.head));
    if let Some(last) = written.next_back() {
        finding.relate(
            snapshot.production_span(last.id),
            format!("by `{}`", snapshot.show_production(last.id)),
        );
    }
    snapshot.show_derivation(&stages)
}
