//! The grammar that a pass builds. It has weights if the pass was given any.

use crate::{Grammar, GrammarBuilder, Nonterminal, Origin, Production, Symbol, Weight};

#[derive(Clone)]
pub(super) struct Builder {
    pub(super) rules: GrammarBuilder,
    weights: Option<Vec<Weight>>,
}

impl Builder {
    /// With the symbols of `grammar`, and no productions.
    pub(super) fn like(grammar: &Grammar) -> Self {
        Self {
            rules: grammar.empty_builder(),
            weights: grammar.is_weighted().then(Vec::new),
        }
    }

    pub(super) fn new_nonterminal(&mut self, origin: Origin) -> Nonterminal {
        self.rules.new_nonterminal(origin)
    }

    /// The weights of a production that is added several times add up.
    #[inline]
    pub(super) fn add(&mut self, head: Nonterminal, body: &[Symbol], weight: Weight) {
        let id = self.rules.add(head, body);
        if let Some(weights) = &mut self.weights {
            match weights.get_mut(id.index()) {
                Some(sum) => *sum += weight,
                None => weights.push(weight),
            }
        }
    }

    pub(super) fn finish(self, start: Nonterminal) -> Grammar {
        let grammar = self.rules.finish(start);
        match self.weights {
            Some(weights) => grammar.with_weights(|id| weights[id.index()]),
            None => grammar,
        }
    }
}

impl Grammar {
    /// The grammar of these productions of its own, in their order and with their weights.
    #[doc(hidden)]
    pub fn with_only<'a>(&self, productions: impl IntoIterator<Item = Production<'a>>) -> Self {
        let mut out = Builder::like(self);
        for production in productions {
            out.add(production.head, production.body, self.weight(production.id));
        }
        out.finish(self.start())
    }
}
