//! Did the rewrite to LL(1) get there? Its result is read afresh and judged like any other file.

use grammar_analysis::search::Verdict;
use grammar_analysis::tables::Tables;
use grammar_analysis::{Budget, Grammar, Stop};

use super::conflicts::describe;
use super::parse::{Entry, WordParser};
use super::{PARSE_STEPS, SEARCH_STEPS, ambiguity, tables};
use crate::document::Snapshot;
use crate::page::{Sentence, code, sentence};

/// Whether the grammar is LL(1), as far as this many steps can tell.
pub fn is_known(grammar: &Grammar, steps: u64) -> bool {
    let budget = &mut Budget::steps(steps);
    Tables::new(grammar, budget).and_then(|it| it.is_ll1(budget)) == Ok(true)
}

/// Why the `attempt` that was made from `original` is not LL(1), if it is not.
pub fn obstacle(original: &Snapshot, attempt: &Snapshot) -> Result<Option<Sentence>, Stop> {
    let budget = &mut Budget::steps(tables::STEPS);
    let conflicts = Tables::new(attempt.expanded().grammar(), budget)?.ll1_conflicts(1, budget)?;
    let Some(conflict) = conflicts.first() else {
        return Ok(None);
    };
    if let Some(word) = ambiguous_word(original, attempt) {
        return Ok(Some(sentence![
            code(&word),
            " has more than one parse tree, and no LL(1) grammar is ambiguous"
        ]));
    }
    let cause = match is_known(attempt.grammar(), budget.left()) {
        true => "terminals that share characters are not taken apart, which leaves a conflict: ",
        false => "its best attempt leaves a conflict: ",
    };
    Ok(Some(sentence![cause, describe(attempt, conflict)]))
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
