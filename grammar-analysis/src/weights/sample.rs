//! Random words.
//!
//! A head with weights picks an alternative by them. Any other picks evenly, which alone would
//! often go on for ever. So each word may only take a few alternatives that grow its tree; after
//! those it takes only ones whose symbols were found generating in an earlier round than their head.

use crate::{
    Budget, Closure, Grammar, Nonterminal, Production, ProductionId, Stop, Symbol, Terminal, Weight,
};

/// How many growing alternatives a word may take, on average. The number is itself drawn, so that
/// every word has a chance.
const MEAN_GROWTH: f64 = 20.0;

/// Draws words of the start symbol.
pub struct Sampler<'a> {
    grammar: &'a Grammar,
    /// By nonterminal.
    choices: Vec<Choices>,
}

struct Choices {
    /// The alternatives that derive a word. The first `closing` of them do not grow the tree.
    alternatives: Vec<ProductionId>,
    closing: usize,
    /// The running sums of their weights, if they have any.
    sums: Option<Vec<f64>>,
}

impl<'a> Sampler<'a> {
    /// A tree that grows beyond this many nodes is given up.
    pub const MAX_NODES: usize = 2_000_000;

    /// A head is drawn by weights if `weight` gives one for each alternative. They should be those
    /// of a [`Distribution`](super::Distribution), whose derivations end.
    pub fn new(grammar: &'a Grammar, weight: impl Fn(ProductionId) -> Option<Weight>) -> Self {
        let generating = Closure::generating(grammar);
        let choices = |head| {
            let is_earlier = |used| generating.round(used) < generating.round(head);
            let is_closing = |it: &Production<'_>| it.nonterminals().all(is_earlier);
            let live = grammar
                .alternatives(head)
                .filter(|&it| generating.covers(it));
            let (closing, growing): (Vec<_>, Vec<_>) = live.partition(is_closing);
            let alternatives = Vec::from_iter(closing.iter().chain(&growing).map(|it| it.id));
            let mut sum = 0.0;
            let sums = alternatives.iter().map(|&id| {
                sum += weight(id)?.to_f64();
                Some(sum)
            });
            Choices {
                sums: sums.collect(),
                closing: closing.len(),
                alternatives,
            }
        };
        Self {
            choices: grammar.nonterminals().map(choices).collect(),
            grammar,
        }
    }

    /// One word. `random` gives numbers from 0 up to 1. `None` if the language is empty, or if the
    /// tree outgrew [`MAX_NODES`](Self::MAX_NODES).
    pub fn draw(
        &self,
        random: &mut dyn FnMut() -> f64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Terminal>>, Stop> {
        let mut growth = (-MEAN_GROWTH * (1.0 - random()).ln()) as usize;
        // Level by level, so that the growth is not all spent on the left.
        let mut nodes = vec![Symbol::from(self.grammar.start())];
        let mut first_children = Vec::new();
        while let Some(&symbol) = nodes.get(first_children.len()) {
            budget.spend(4)?;
            first_children.push(nodes.len());
            if let Symbol::Nonterminal(head) = symbol {
                match self.choose(head, random(), &mut growth) {
                    Some(id) if nodes.len() <= Self::MAX_NODES => {
                        nodes.extend(self.grammar.production(id).body);
                    }
                    _ => return Ok(None),
                }
            }
        }
        first_children.push(nodes.len());
        let (mut word, mut pending) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop() {
            word.extend(nodes[node].terminal());
            pending.extend((first_children[node]..first_children[node + 1]).rev());
        }
        Ok(Some(word))
    }

    fn choose(&self, head: Nonterminal, random: f64, growth: &mut usize) -> Option<ProductionId> {
        let choices = &self.choices[head.index()];
        let place = match &choices.sums {
            Some(sums) => {
                let mark = random * sums.last()?;
                sums.partition_point(|&sum| sum <= mark)
            }
            None if *growth == 0 => (random * choices.closing as f64) as usize,
            None => {
                let place = (random * choices.alternatives.len() as f64) as usize;
                *growth -= usize::from(place >= choices.closing);
                place
            }
        };
        choices.alternatives.get(place).copied()
    }
}
