//! A file's grammar with its names, ready to export.

use std::borrow::Cow;

use grammar_analysis::{Grammar, Nonterminal};

use super::{NamedGrammar, Names};
use crate::document::Snapshot;
use crate::edit::Options;
use crate::edit::Target;

impl NamedGrammar {
    /// EBNF's helpers stay nameless.
    pub(super) fn as_written(snapshot: &Snapshot) -> Self {
        let name = |it| {
            if snapshot.model.is_helper(it) {
                String::new()
            } else {
                snapshot.name(it).into()
            }
        };
        Self::with_names(snapshot, snapshot.grammar(), name)
    }

    /// EBNF is expanded as `expand-ebnf` would.
    pub(super) fn plain(snapshot: &Snapshot) -> Self {
        let grammar = snapshot.grammar();
        let has_ebnf = snapshot.model.has_helpers();
        Self {
            weights: if has_ebnf {
                Vec::new()
            } else {
                weights(snapshot).unwrap_or_default()
            },
            ..if has_ebnf {
                Self::rewritten(snapshot, grammar)
            } else {
                Self::as_written(snapshot)
            }
        }
    }

    /// `grammar` is a rewrite of the snapshot's; new symbols get the names that `rewrite` gives them.
    pub(super) fn rewritten(snapshot: &Snapshot, grammar: &Grammar) -> Self {
        let options = Options {
            expand_ebnf: true,
            ..Options::default()
        };
        let text = Cow::from(&snapshot.text);
        let target = Target::new(snapshot, &text, grammar, &options);
        let mut builder = grammar.empty_builder();
        for production in grammar
            .productions()
            .filter(|it| !snapshot.model.is_mention(it.body))
        {
            builder.add(production.head, production.body);
        }
        Self::with_names(snapshot, &builder.finish(grammar.start()), |it| {
            target.name(it).unwrap_or_default().into()
        })
    }

    fn with_names(
        snapshot: &Snapshot,
        grammar: &Grammar,
        name: impl Fn(Nonterminal) -> String,
    ) -> Self {
        let names = Names {
            nonterminals: grammar.nonterminals().map(name).collect(),
            terminals: grammar
                .terminals()
                .map(|it| snapshot.name(it).into())
                .collect(),
        };
        Self {
            grammar: grammar.clone(),
            names,
            weights: Vec::new(),
            constructs: Vec::new(),
        }
    }
}

/// None if an alternative has no weight. A production that is written twice has the sum of both.
fn weights(snapshot: &Snapshot) -> Option<Vec<String>> {
    let mut weights = vec![String::new(); snapshot.grammar().production_count()];
    let alternatives = snapshot.tree.all_alternatives().iter();
    for (alternative, id) in alternatives.zip(snapshot.model.alternative_productions()) {
        let written = snapshot.slice(alternative.weight?);
        let (weight, sum) = (
            grammar_syntax::weight_number(&written),
            &mut weights[id.index()],
        );
        *sum = match sum.parse::<f64>() {
            Ok(earlier) => (earlier + weight.parse::<f64>().ok()?).to_string(),
            Err(_) => weight.to_owned(),
        };
    }
    Some(weights)
}
