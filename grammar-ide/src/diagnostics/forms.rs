//! `left-recursion`, `not-cnf` and `not-gnf`: what keeps a grammar out of a form that it expects.

use grammar_analysis::forms::{self, Flaw, Occurrence, Violation};
use grammar_analysis::rewrite::Form;
use grammar_analysis::{Nonterminal, Production, Symbol};

use super::{Code, Finding, Sink};
use crate::assists::{self, Action};
use crate::document::Snapshot;
use crate::rewrite::Rewrite;

/// Steps looked at for one witness, and steps and symbols shown of it.
const PATIENCE: usize = 1000;
const MOST_STEPS: usize = 6;
const LONGEST_FORM: usize = 20;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let grammar = snapshot.grammar();
    if sink.is_on(Code::LeftRecursion) {
        left_recursion(snapshot, sink);
    }
    if sink.is_on(Code::NotCnf) {
        shapes(snapshot, sink, Form::Cnf, forms::cnf_violations(grammar));
    }
    if sink.is_on(Code::NotGnf) {
        shapes(snapshot, sink, Form::Gnf, forms::gnf_violations(grammar));
    }
}

fn left_recursion(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let recursion = snapshot.analysis.left_recursion();
    for head in snapshot.heads().filter(|&head| recursion.contains(head)) {
        sink.report(Code::LeftRecursion, snapshot.definition(head), |finding| {
            let whole = recursion.witness(head, PATIENCE);
            let steps = whole.unwrap_or_else(|| recursion.first_step(head).into_iter().collect());
            finding.about(head);
            finding.fixes(|| assists::remove_left_recursion(snapshot, head));
            format!(
                "`{}` is left-recursive: {}",
                snapshot.show(head),
                derivation(snapshot, head, &steps, finding)
            )
        });
    }
}

/// `S ⇒ W S x ⇒* S x`. Steps that do not get back to `head` end in an ellipsis.
fn derivation(
    snapshot: &Snapshot,
    head: Nonterminal,
    steps: &[Occurrence],
    finding: &mut Finding<'_>,
) -> String {
    let mut form = vec![Symbol::from(head)];
    let mut text = snapshot.show(head).into_owned();
    for step in steps.iter().take(MOST_STEPS) {
        let production = snapshot.grammar().production(step.production);
        let (vanishing, staying) = production.body.split_at(step.position);
        form = staying
            .iter()
            .chain(&form[1..])
            .take(LONGEST_FORM)
            .copied()
            .collect();
        if vanishing.is_empty() {
            text += " ⇒ ";
        } else {
            let whole: Vec<_> = vanishing
                .iter()
                .chain(&form)
                .take(LONGEST_FORM)
                .copied()
                .collect();
            text += &format!(" ⇒ {} ⇒* ", snapshot.show_body(&whole));
        }
        text += &snapshot.show_body(&form);
        if !snapshot.model.is_helper(production.head) {
            let why = match vanishing {
                [] => String::new(),
                _ => format!(", where `{}` can vanish", snapshot.show_body(vanishing)),
            };
            let shown = snapshot.show_production(production.id);
            finding.relate(
                snapshot.production_span(production.id),
                format!("by `{shown}`{why}"),
            );
        }
    }
    if form[0] != head.into() {
        text += &format!(" ⇒ … ⇒ {} …", snapshot.show(head));
    }
    text
}

fn shapes(
    snapshot: &Snapshot,
    sink: &mut Sink<'_>,
    form: Form,
    violations: impl Iterator<Item = Violation>,
) {
    let (code, name) = match form {
        Form::Cnf => (Code::NotCnf, "Chomsky"),
        _ => (Code::NotGnf, "Greibach"),
    };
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
        sink.report(code, snapshot.alternative_span(alternative), |finding| {
            finding.about(production.head);
            finding.fixes(|| {
                [Action::whole_file(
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
