//! Reports the alternatives that are outside a normal form.

use grammar_analysis::Production;
use grammar_analysis::forms::{Flaw, Violation};
use grammar_analysis::rewrite::Form;

use crate::assists::rewrite_file;
use crate::diagnostics::{Finding, Sink};
use crate::document::Snapshot;
use crate::rewrite::Rewrite;

/// `name` is `Chomsky` or `Greibach`. EBNF is outside every normal form.
pub(crate) fn report(
    snapshot: &Snapshot,
    sink: &mut Sink<'_>,
    form: Form,
    name: &str,
    violations: impl Iterator<Item = Violation>,
) {
    let (tree, grammar) = (&snapshot.tree, snapshot.grammar());
    let mut flaws = vec![None; grammar.production_count()];
    violations.for_each(|it| flaws[it.production.index()] = Some(it.flaw));
    let rules = tree.rules().iter().filter(|rule| !rule.broken);
    for alternative in rules.flat_map(|rule| rule.alternative_indices()) {
        let production = grammar.production(snapshot.model.alternative_productions()[alternative]);
        let ebnf = production
            .nonterminals()
            .find(|&it| snapshot.model.is_helper(it));
        let flaw = flaws[production.id.index()];
        if ebnf.is_none() && flaw.is_none() {
            continue;
        }
        sink.report(snapshot.alternative_span(alternative), |finding| {
            finding.about(production.head);
            finding.fixes(|| {
                [rewrite_file(
                    snapshot,
                    Rewrite::Form(form),
                    Rewrite::Form(form).title().into(),
                )]
            });
            let why = match ebnf {
                Some(construct) => Some(format!("`{}` is EBNF", snapshot.show(construct))),
                None => flaw.map(|flaw| explain(snapshot, production, flaw, finding)),
            };
            let shown = snapshot.show_production(production.id);
            format!(
                "`{shown}` is not in {name} normal form: {}",
                why.unwrap_or_default()
            )
        });
    }
}

fn explain(
    snapshot: &Snapshot,
    production: Production<'_>,
    flaw: Flaw,
    finding: &mut Finding<'_>,
) -> String {
    let body = production.body;
    match flaw {
        Flaw::Epsilon => "only the start symbol may have ε".into(),
        Flaw::EpsilonOnUsedStart(user) => {
            finding.relate(
                snapshot.production_span(user),
                "the start symbol is used here",
            );
            format!(
                "the start symbol may have ε only if it is in no body, and it is in `{}`",
                snapshot.show_production(user)
            )
        }
        Flaw::Unit => "a body of one symbol must be a terminal".into(),
        Flaw::TooLong => format!("its body has {} symbols, and may have two", body.len()),
        Flaw::MisplacedTerminal(at) => format!(
            "the terminal `{}` stands where only a nonterminal may",
            snapshot.show(body[at])
        ),
        Flaw::StartsWithNonterminal => format!(
            "it must start with a terminal, and `{}` is a nonterminal",
            snapshot.show(body[0])
        ),
    }
}
