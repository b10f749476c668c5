//! Did the rewrite to LL(1) get there? Its result is read afresh and judged like any other file.

use grammar_analysis::rewrite::can_layer;
use grammar_analysis::search::Verdict;
use grammar_analysis::tables::Tables;
use grammar_analysis::{Budget, Grammar, Nonterminal, ProductionId, Stop};

use super::conflicts::describe;
use super::parse::{Entry, WordParser};
use super::{PARSE_STEPS, SEARCH_STEPS, ambiguity, tables};
use crate::document::Snapshot;
use crate::page::{Sentence, code, sentence};

pub enum Obstacle {
    Ambiguity(Sentence),
    Conflict(Sentence),
}

/// Whether the grammar is LL(1), as far as this many steps can tell.
pub fn is_known(grammar: &Grammar, steps: u64) -> bool {
    let budget = &mut Budget::steps(steps);
    Tables::new(grammar, budget).and_then(|it| it.is_ll1(budget)) == Ok(true)
}

/// Why the `attempt` that was made from `original` is not LL(1), if it is not.
pub fn obstacle(original: &Snapshot, attempt: &Snapshot) -> Result<Option<Obstacle>, Stop> {
    let budget = &mut Budget::steps(tables::STEPS);
    let conflicts = Tables::new(attempt.expanded().grammar(), budget)?.ll1_conflicts(1, budget)?;
    let Some(conflict) = conflicts.first() else {
        return Ok(None);
    };
    if let Some(word) = ambiguous_word(original, attempt) {
        return Ok(Some(Obstacle::Ambiguity(sentence![
            code(&word),
            " has more than one parse tree, and no LL(1) grammar is ambiguous. The language may \
             still have one, once its ambiguity is removed"
        ])));
    }
    let cause = match is_known(attempt.grammar(), budget.left()) {
        true => "it does not take apart terminals that share characters, which leaves a conflict: ",
        false => "all the factoring and substituting that it tried leaves a conflict: ",
    };
    let origin = conflict.choices[0]
        .production()
        .and_then(|it| origin(original, attempt, it));
    Ok(Some(Obstacle::Conflict(sentence![
        cause,
        describe(attempt, conflict),
        origin.unwrap_or_default()
    ])))
}

/// If the production is of a new rule, a remark on where that comes from: new rules follow their source.
fn origin(original: &Snapshot, attempt: &Snapshot, id: ProductionId) -> Option<Sentence> {
    let place = attempt.production_span(attempt.expanded().written_production(id));
    let heads = &attempt.model.rule_heads()[..=attempt.tree.rule_before(place.start)?];
    let is_given = |&&head: &&Nonterminal| {
        original
            .symbol_named(&attempt.name(head))
            .is_some_and(|it| it.nonterminal().is_some())
    };
    let (new, source) = (
        heads.last().filter(|it| !is_given(it))?,
        heads.iter().rfind(is_given)?,
    );
    Some(sentence![
        " (",
        code(&attempt.show(*new)),
        " is a rule that it made for ",
        code(&attempt.show(*source)),
        ")"
    ])
}

/// The first useful head that can be layered by precedence, which is the usual cure for its ambiguity.
pub fn head_to_layer(snapshot: &Snapshot) -> Option<String> {
    let mut useful = snapshot
        .named()
        .filter(|&it| snapshot.facts().useful.contains(it));
    let head = useful.find(|&it| can_layer(snapshot.grammar(), it))?;
    Some(code(&snapshot.show(head)).to_string())
}

/// The rewrite removes some ambiguity, so a word stands in its way only if both grammars have it twice.
fn ambiguous_word(original: &Snapshot, attempt: &Snapshot) -> Option<String> {
    let Verdict::Refuted(found) =
        ambiguity::search(attempt, None, &mut Budget::steps(SEARCH_STEPS / 4))
    else {
        return None;
    };
    let word = attempt.expanded().show_word(&found.word);
    let trees =
        WordParser::new(original).count(Entry::Line(&word), &mut Budget::steps(PARSE_STEPS));
    (!trees.ok()??.is_one()).then_some(word)
}
