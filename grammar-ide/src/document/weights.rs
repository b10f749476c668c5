//! The file's grammar with its weights, read when first asked for.
//!
//! A production that is written twice weighs the sum. EBNF has no weights inside it, so the
//! alternatives of each construct share 1 equally.

use std::borrow::Cow;
use std::sync::OnceLock;

use grammar_analysis::weights::{self, Distribution};
use grammar_analysis::{Budget, Grammar, Stop, Weight};
use grammar_syntax::{Alternative, Span, Tree, weight_number};

use super::Snapshot;
use super::model::Model;

#[derive(Default)]
struct Weights {
    grammar: OnceLock<Option<Grammar>>,
    sums_to_one: OnceLock<bool>,
    distribution: OnceLock<Distribution>,
}

impl Snapshot {
    /// `None` unless every rule could be read, and every alternative has a weight.
    pub fn weighted_grammar(&self) -> Option<&Grammar> {
        let read = || {
            let all = read(&self.tree, &self.model, self.grammar(), |it| self.slice(it))?;
            Some(self.grammar().clone().with_weights(|id| all[id.index()]))
        };
        let weights = self.is_weighted().then(|| self.memo.get::<Weights>())?;
        weights.grammar.get_or_init(read).as_ref()
    }

    /// The [weighted grammar](Self::weighted_grammar) if there is one, or else the plain one.
    pub fn grammar_with_any_weights(&self) -> &Grammar {
        self.weighted_grammar().unwrap_or(self.grammar())
    }

    /// As it is written on this one alternative.
    pub fn written_weight(&self, alternative: &Alternative) -> Option<Weight> {
        Weight::parse(weight_number(&self.slice(alternative.weight?)))
    }

    /// If only some alternatives have weights, the line of the first that has none.
    pub fn line_without_weight(&self) -> Option<usize> {
        let all = self.is_weighted().then(|| self.tree.all_alternatives())?;
        let first = all.iter().find(|it| it.weight.is_none())?;
        Some(self.line_number(first.span.start))
    }

    /// The weights are probabilities: each reachable head sums to 1.
    pub fn is_probabilistic(&self) -> bool {
        self.weighted_grammar().is_some_and(|grammar| {
            let known = &self.memo.get::<Weights>().sums_to_one;
            *known.get_or_init(|| weights::sums_to_one(grammar))
        })
    }

    /// What the weight of a word or a tree is called.
    pub fn weight_noun(&self) -> &'static str {
        match self.is_probabilistic() {
            true => "probability",
            false => "weight",
        }
    }

    /// `None` without a weighted grammar.
    pub fn distribution(&self, budget: &mut Budget<'_>) -> Result<Option<&Distribution>, Stop> {
        let Some(grammar) = self.weighted_grammar() else {
            return Ok(None);
        };
        let known = &self.memo.get::<Weights>().distribution;
        if known.get().is_none() {
            drop(known.set(Distribution::of(grammar, budget)?));
        }
        Ok(known.get())
    }
}

/// By production. `None` if a rule is broken or an alternative has no weight.
pub(crate) fn read<'t>(
    tree: &Tree,
    model: &Model,
    grammar: &Grammar,
    slice: impl Fn(Span) -> Cow<'t, str>,
) -> Option<Vec<Weight>> {
    if tree.first_error().is_some() {
        return None;
    }
    let mut weights = vec![Weight::ZERO; grammar.production_count()];
    let alternatives = tree.all_alternatives().iter();
    for (alternative, id) in alternatives.zip(model.alternative_productions()) {
        weights[id.index()] += Weight::parse(weight_number(&slice(alternative.weight?)))?;
    }
    for helper in grammar.nonterminals().filter(|&it| model.is_helper(it)) {
        let choices = grammar.alternatives(helper);
        let choices = choices.filter(|it| !model.is_mention(it.body));
        let share = Weight::new(1.0 / choices.clone().count() as f64);
        choices.for_each(|it| weights[it.id.index()] = share);
    }
    Some(weights)
}
