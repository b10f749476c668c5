//! Has some word two trees?

use grammar_analysis::ProductionId;
use grammar_analysis::parse::Order;
use grammar_analysis::search::{Ambiguity, AmbiguousWord, Unambiguous};

use super::picture::{self, Picture};
use super::word::Alphabet;
use super::{code, how_far, how_short};
use crate::ide::Snapshot;

/// The answer of a search, in the file's terms.
pub struct AmbiguityReport {
    pub word: Option<String>,
    pub pictures: Vec<Picture>,
    pub text: String,
}

pub fn report(snapshot: &Snapshot, answer: &Ambiguity) -> AmbiguityReport {
    let Ambiguity::Found(found) = answer else {
        let text = match answer {
            Ambiguity::Unambiguous(_) => format!("Unambiguous: {}.\n", reason(snapshot, answer)),
            _ => format!("Undecided: {}.\n", reason(snapshot, answer)),
        };
        return AmbiguityReport {
            word: None,
            pictures: Vec::new(),
            text: text + &super::class_caveat(snapshot).unwrap_or_default(),
        };
    };
    let pictures = pictures(snapshot, found);
    let mut text = format!("Ambiguous: {}.\n", reason(snapshot, answer));
    text += &how_short(
        found.word.len(),
        found.none_below,
        "No shorter word is ambiguous",
    );
    text += &match parting(found) {
        Some(productions) => format!(
            "The trees part where {}.\n",
            show_parting(snapshot, productions)
        ),
        None => "The trees are too large to show.\n".into(),
    };
    text += &picture::describe(snapshot, &pictures, Order::Leftmost);
    AmbiguityReport {
        word: Some(Alphabet::of(snapshot).show(&found.word)),
        pictures,
        text,
    }
}

/// The witness, the proof or the reach, as a clause.
pub fn reason(snapshot: &Snapshot, answer: &Ambiguity) -> String {
    match answer {
        Ambiguity::Found(found) => {
            format!(
                "{} has more than one parse tree",
                code(&Alphabet::of(snapshot).show(&found.word))
            )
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
        Ambiguity::Undecided(reach) => how_far(*reach, "no ambiguous word"),
    }
}

pub fn pictures(snapshot: &Snapshot, found: &AmbiguousWord) -> Vec<Picture> {
    found
        .trees
        .iter()
        .flatten()
        .map(|tree| Picture::of(snapshot, tree))
        .collect()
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
