//! Has some word two trees?

use grammar_analysis::parse::Order;
use grammar_analysis::search::{self, Ambiguity, AmbiguousWord, Unambiguous};
use grammar_analysis::{Budget, ProductionId};

use super::drawn_tree::{self, DrawnTree, leaves};
use super::{how_far, how_short, nowhere};
use crate::document::Snapshot;
use crate::page::{Sentence, code};

/// The answer of a search, in the file's terms.
pub struct AmbiguityReport {
    pub word: Option<String>,
    pub drawn_trees: Vec<DrawnTree>,
    pub text: String,
}

/// Searches the grammar over letters. With an opaque terminal, only a word without it is an answer.
pub fn search(
    snapshot: &Snapshot,
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Ambiguity {
    let expanded = snapshot.expanded();
    match search::ambiguity(expanded.modelled(), max_length, budget) {
        answer if expanded.opaque().is_none() => answer,
        Ambiguity::Found(found) => Ambiguity::Found(AmbiguousWord {
            none_below: 0,
            ..found
        }),
        Ambiguity::Undecided(reach) => Ambiguity::Undecided(nowhere(Some(reach))),
        Ambiguity::Unambiguous(_) => Ambiguity::Undecided(nowhere(None)),
    }
}

pub fn report(snapshot: &Snapshot, answer: &Ambiguity) -> AmbiguityReport {
    let Ambiguity::Found(found) = answer else {
        let text = match answer {
            Ambiguity::Unambiguous(_) => format!("Unambiguous: {}.\n", reason(snapshot, answer)),
            _ => format!("Undecided: {}.\n", reason(snapshot, answer)),
        };
        return AmbiguityReport {
            word: None,
            drawn_trees: Vec::new(),
            text,
        };
    };
    let drawn_trees = drawn_trees(snapshot, found);
    let mut text = format!("Ambiguous: {}.\n", reason(snapshot, answer));
    text += &how_short(
        found.word.len(),
        found.none_below,
        snapshot.expanded().unit(),
        "No shorter word is ambiguous",
    );
    text += &match parting(found) {
        Some(productions) => format!(
            "The trees part where {}.\n",
            show_parting(snapshot, productions)
        ),
        None => "The trees are too large to show.\n".into(),
    };
    text += &drawn_tree::describe(snapshot, &drawn_trees, Order::Leftmost);
    AmbiguityReport {
        word: Some(snapshot.expanded().show_word(&found.word)),
        drawn_trees,
        text,
    }
}

/// The witness, the proof or the reach, as a clause.
pub fn reason(snapshot: &Snapshot, answer: &Ambiguity) -> Sentence {
    match answer {
        Ambiguity::Found(found) => {
            code(&snapshot.expanded().show_word(&found.word)).then(" has more than one parse tree")
        }
        Ambiguity::Unambiguous(_) if snapshot.facts().language_is_empty() => {
            "the language is empty".into()
        }
        Ambiguity::Unambiguous(Unambiguous::Ll1) => "the grammar is LL(1), which proves it".into(),
        Ambiguity::Unambiguous(Unambiguous::Lalr1) => {
            "the grammar is LALR(1), which proves it".into()
        }
        Ambiguity::Unambiguous(Unambiguous::Finite) => {
            "the language is finite, and each word has one tree".into()
        }
        Ambiguity::Undecided(reach) => (snapshot.expanded().doubt())
            .unwrap_or_else(|| how_far(*reach, "no ambiguous word").into()),
    }
}

pub fn drawn_trees(snapshot: &Snapshot, found: &AmbiguousWord) -> Vec<DrawnTree> {
    let expanded = snapshot.expanded();
    let draw =
        |tree| DrawnTree::of_letters(expanded, tree, leaves(tree).map(|it| expanded.text(it)));
    found.trees.iter().flatten().map(draw).collect()
}

/// The production that each tree applies where they part.
pub fn parting(found: &AmbiguousWord) -> Option<[ProductionId; 2]> {
    let [one, other] = found.trees.as_ref()?;
    Some(one.fork(other)?.productions)
}

pub fn show_parting(snapshot: &Snapshot, [one, other]: [ProductionId; 2]) -> String {
    let head = snapshot.grammar().production(one).head;
    let production = |id| code(&snapshot.show_production(id));
    if snapshot.model.is_helper(head) {
        format!(
            "{} matches the same terminals in two ways",
            code(&snapshot.show(head))
        )
    } else if one == other {
        format!(
            "{} can divide the same terminals in two ways",
            production(one)
        )
    } else {
        format!(
            "{} and {} derive the same terminals",
            production(one.min(other)),
            production(one.max(other))
        )
    }
}
