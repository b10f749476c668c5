//! Has some word two trees?

use grammar_analysis::parse::Order;
use grammar_analysis::search::{self, AmbiguityVerdict, AmbiguousWord, UnambiguityProof, Verdict};
use grammar_analysis::{Budget, ProductionId};

use super::drawn_tree::{self, DrawnTree, leaves};
use super::{how_far, how_short, nowhere, proofs};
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
) -> AmbiguityVerdict {
    let expanded = snapshot.expanded();
    match search::decide_ambiguity(expanded.modelled(), max_length, budget) {
        answer if expanded.opaque().is_none() => answer,
        Verdict::Refuted(found) => Verdict::Refuted(AmbiguousWord {
            none_below: 0,
            ..found
        }),
        other => Verdict::Undecided(nowhere(other.reach())),
    }
}

pub fn report(snapshot: &Snapshot, answer: &AmbiguityVerdict) -> AmbiguityReport {
    let Verdict::Refuted(found) = answer else {
        let text = match answer {
            Verdict::Proved(_) => format!("Unambiguous: {}.\n", reason(snapshot, answer)),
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

/// The verdict in one word.
pub fn name(answer: &AmbiguityVerdict) -> &'static str {
    match answer {
        Verdict::Refuted(_) => "ambiguous",
        Verdict::Proved(_) => "unambiguous",
        _ => "undecided",
    }
}

/// The steps of the proof, if there is one.
pub fn proof(snapshot: &Snapshot, answer: &AmbiguityVerdict) -> Option<String> {
    match answer {
        Verdict::Proved(proof) => Some(proofs::unambiguity::steps(snapshot.expanded(), proof)),
        _ => None,
    }
}

/// The witness, the proof or the reach, as a clause.
pub fn reason(snapshot: &Snapshot, answer: &AmbiguityVerdict) -> Sentence {
    match answer {
        Verdict::Refuted(found) => {
            code(&snapshot.expanded().show_word(&found.word)).then(" has more than one parse tree")
        }
        Verdict::Proved(_) if snapshot.facts().language_is_empty() => {
            "the language is empty".into()
        }
        Verdict::Proved(UnambiguityProof::Ll1) => "the grammar is LL(1), which proves it".into(),
        Verdict::Proved(UnambiguityProof::Lalr1) => {
            "the grammar is LALR(1), which proves it".into()
        }
        Verdict::Proved(UnambiguityProof::Finite) => {
            "the language is finite, and each word has one tree".into()
        }
        Verdict::Proved(UnambiguityProof::Lr1) => "the grammar is LR(1), which proves it".into(),
        Verdict::Proved(UnambiguityProof::ReversedLr1) => {
            "read from right to left the grammar is LR(1), which proves it".into()
        }
        Verdict::Proved(_) => {
            "no two alternatives share a word, and no body divides a word in two ways".into()
        }
        other => (snapshot.expanded().doubt()).unwrap_or_else(|| {
            how_far(other.reach().unwrap_or(nowhere(None)), "no ambiguous word").into()
        }),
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
