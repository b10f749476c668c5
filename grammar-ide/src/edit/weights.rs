//! What the weights of a rewrite's result must satisfy before it is written.

use grammar_analysis::rewrite as theory;
use grammar_analysis::weights::{Normalized, divergent_cycle, normalize};
use grammar_analysis::{Budget, Grammar, Nonterminal, Production, Weight};

use super::{Options, Target};
use crate::document::Snapshot;
use crate::refusal::{Refusal, WeightRefusal};

const STEPS: u64 = 1_000_000_000;
/// A longer cycle is named by its first symbols.
const MOST_NAMED: usize = 8;

/// The result, with its heads summing to 1 where they should. Refused if a sum has diverged.
pub(crate) fn settle(
    snapshot: &Snapshot,
    result: Grammar,
    options: &Options,
) -> Result<Normalized, Refusal> {
    let Some(input) = snapshot.weighted_grammar().filter(|_| result.is_weighted()) else {
        return Ok(Normalized::unchanged(result));
    };
    let budget = &mut Budget::steps(STEPS);
    let too_costly = |_| theory::Refusal::TooCostly;
    if (result.productions()).any(|it| result.weight(it.id).is_infinite()) {
        let refusal = match divergent_cycle(input, budget).map_err(too_costly)? {
            Some(cycle) => WeightRefusal::Diverges {
                cycle: show_cycle(snapshot, &cycle),
            },
            None => WeightRefusal::OutOfRange {
                weight: Weight::INFINITE.to_string(),
            },
        };
        return Err(refusal.into());
    }
    match normalize(input, &result, budget).map_err(too_costly)? {
        Some(it) if it.rescaled_by().is_none() || !options.never_rescale => Ok(it),
        None if !options.never_rescale => Err(WeightRefusal::CannotSumToOne.into()),
        _ => Ok(Normalized::unchanged(result)),
    }
}

/// What to tell the user when every word's probability was multiplied by `factor`.
pub fn rescaling_remark(factor: Weight) -> String {
    let cause = match factor > Weight::ONE {
        true => "some of the probability went to dead or endless derivations, or to rounding",
        false => "the rounded weights came to more than 1",
    };
    format!(
        "{cause}, so for the heads to sum to 1, every word's probability is multiplied by \
         {factor:.10}; the words keep their ratios"
    )
}

/// `A ⇒ B ⇒ A`
fn show_cycle(snapshot: &Snapshot, cycle: &[Nonterminal]) -> String {
    let mut names = Vec::from_iter(cycle.iter().take(MOST_NAMED).map(|&it| snapshot.show(it)));
    names.extend((cycle.len() > MOST_NAMED).then_some("…".into()));
    names.push(snapshot.show(cycle[0]));
    names.join(" ⇒ ")
}

/// Where some weights are missing, no word has a weight that could be kept. So a head that has
/// weights stays as it is, and so does each use of it, unless it is deleted as useless.
pub(super) fn keep_partial_weights(target: &Target<'_>) -> Result<(), Refusal> {
    let (snapshot, old) = (target.snapshot, target.snapshot.grammar());
    let Some(line) = snapshot
        .line_without_weight()
        .filter(|_| !target.options.drop_weights)
    else {
        return Ok(());
    };
    let (tree, productions) = (&snapshot.tree, snapshot.model.alternative_productions());
    let mut is_weighted = vec![false; old.nonterminal_count()];
    for (alternative, &id) in tree.all_alternatives().iter().zip(productions) {
        is_weighted[old.production(id).head.index()] |= alternative.weight.is_some();
    }
    let mut stays = vec![false; old.production_count()];
    (target.old_ids.iter().flatten()).for_each(|id| stays[id.index()] = true);
    if let Some(duplicate) = target.options.duplicate {
        stays[productions[duplicate].index()] = false;
    }
    let is_weighted = |it: &Nonterminal| is_weighted.get(it.index()) == Some(&true);
    let lost = |it: Production<'_>| match snapshot.facts().is_useful(it) {
        true => [it.head]
            .into_iter()
            .chain(it.nonterminals())
            .find(is_weighted),
        false => Some(it.head).filter(|head| is_weighted(head) && target.grammar.has_rules(*head)),
    };
    let removed = old.productions().filter(|it| !stays[it.id.index()]);
    let is_new = |it: &Production<'_>| {
        target.old_ids[it.id.index()].is_none() || target.names_a_helper(it.body)
    };
    let added = target
        .grammar
        .productions()
        .filter(is_new)
        .map(|it| it.head);
    match removed
        .filter_map(lost)
        .chain(added.filter(is_weighted))
        .next()
    {
        Some(head) => {
            let head = snapshot.show(head).into();
            Err(WeightRefusal::Incomplete { head, line }.into())
        }
        None => Ok(()),
    }
}
