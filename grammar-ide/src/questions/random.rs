//! Random words: by their weights if the grammar has any, and otherwise so that each draw ends.

use grammar_analysis::weights::{Distribution, Sampler, with_unit_sums};
use grammar_analysis::{Budget, ProductionId, Stop, Weight};

use super::generate::caveat;
use crate::document::Snapshot;
use crate::document::characters::Expanded;
use crate::wording::{counted, thousands};

/// After this many trees in a row that grew too large, there is no point in going on.
const MOST_TRIES: usize = 50;

/// An iterator over the words, as text. Afterwards [`Self::remark`] says how they were drawn.
pub struct Draws<'a, 'b> {
    expanded: Expanded<'a>,
    sampler: Sampler<'a>,
    random: &'a mut dyn FnMut() -> f64,
    budget: &'a mut Budget<'b>,
    /// How the words are drawn, as the end of a sentence.
    method: String,
    wanted: usize,
    given: usize,
    too_large: usize,
    failure: Option<String>,
}

impl<'a, 'b> Draws<'a, 'b> {
    /// `random` gives numbers from 0 up to 1. The error says why no word can be drawn.
    pub fn new(
        snapshot: &'a Snapshot,
        wanted: usize,
        random: &'a mut dyn FnMut() -> f64,
        budget: &'a mut Budget<'b>,
    ) -> Result<Self, String> {
        let expanded = snapshot.expanded().listed();
        if expanded.analysis().facts.language_is_empty() {
            return Err("the language is empty, so no word can be drawn".into());
        }
        if let Some(line) = snapshot.line_without_weight() {
            return Err(format!(
                "words cannot be drawn by their weights: an alternative in line {line} has none"
            ));
        }
        let (weights, method) = probabilities(snapshot, budget)
            .map_err(|stop| format!("the weights could not be summed: {stop}"))?
            .ok_or("every word weighs 0, so none can be drawn")?;
        let weight = |id: ProductionId| weights.get(id.index()).copied();
        Ok(Self {
            sampler: Sampler::new(expanded.grammar(), weight),
            expanded,
            random,
            budget,
            method,
            wanted,
            given: 0,
            too_large: 0,
            failure: None,
        })
    }

    /// What to tell the user after the last word; an error if some are missing.
    pub fn remark(&self) -> Result<String, String> {
        let given = counted(self.given, "word");
        if let Some(reason) = &self.failure {
            return Err(format!("stopped after {given}: {reason}"));
        }
        let redrawn = (self.too_large > 0).then(|| {
            let (trees, limit) = (
                counted(self.too_large, "tree"),
                thousands(Sampler::MAX_NODES),
            );
            format!("{trees} outgrew {limit} nodes and had to be drawn again")
        });
        let clauses = [format!("Drew {given}{}", self.method)].into_iter();
        Ok(Vec::from_iter(clauses.chain(redrawn).chain(caveat(self.expanded))).join("; ") + ".")
    }
}

impl Iterator for Draws<'_, '_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        if self.given == self.wanted || self.failure.is_some() {
            return None;
        }
        for _ in 0..MOST_TRIES {
            let drawn = self.sampler.draw(self.random, self.budget);
            match drawn
                .map_err(|stop| self.failure = Some(stop.to_string()))
                .ok()?
            {
                Some(word) => {
                    self.given += 1;
                    return Some(self.expanded.show_word(&word));
                }
                None => self.too_large += 1,
            }
        }
        let limit = thousands(Sampler::MAX_NODES);
        self.failure = Some(format!("{MOST_TRIES} trees in a row outgrew {limit} nodes"));
        None
    }
}

/// By written production, its probability in derivations that end; and how to say that. There are
/// none without weights. `None` if every word weighs 0.
fn probabilities(
    snapshot: &Snapshot,
    budget: &mut Budget<'_>,
) -> Result<Option<(Vec<Weight>, String)>, Stop> {
    let (Some(grammar), Some(mut distribution)) =
        (snapshot.weighted_grammar(), snapshot.distribution(budget)?)
    else {
        return Ok(Some((Vec::new(), String::new())));
    };
    let (start, mut method, scaled) = (
        grammar.start(),
        " by their weights",
        with_unit_sums(grammar, |_| true),
    );
    let relative;
    if distribution.mass(start).is_infinite() {
        relative = Distribution::of(&scaled, budget)?;
        distribution = &relative;
        method = " by the weights scaled to sum to 1 for each head, since those of the words have no finite sum";
    } else if snapshot.is_probabilistic() && distribution.mass(start).to_f64() < 0.99 {
        method = " by their weights, leaving out the derivations that give no word";
    }
    let rescaled = distribution.grammar();
    let weights = rescaled.productions().map(|it| rescaled.weight(it.id));
    Ok((!distribution.mass(start).is_zero()).then(|| (weights.collect(), method.into())))
}
