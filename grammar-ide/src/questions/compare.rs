//! Do two files, in any notations, have the same language? Terminals are matched by name.

use std::borrow::Cow;

use grammar_analysis::parse::Order;
use grammar_analysis::search::{self, Comparison, Difference, Equal, Operand};
use grammar_analysis::{Budget, Production, ProductionId, Terminal};
use rustc_hash::FxHashSet;

use super::parse::{Verdict, WordParser};
use super::{PARSE_STEPS, drawn_tree, how_far, how_short};
use crate::document::Snapshot;
use crate::page::code;

#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub name: &'a str,
    pub snapshot: &'a Snapshot,
}

/// The answer, and its text.
pub fn compare(
    files: [Named<'_>; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> (Comparison, String) {
    let snapshots = files.map(|file| file.snapshot);
    let names = snapshots
        .map(|it| Vec::from_iter(it.grammar().terminals().map(|terminal| it.name(terminal))));
    let mut alphabet = names.concat();
    alphabet.sort_unstable();
    alphabet.dedup();
    let shared = |name| Terminal::new(alphabet.partition_point(|other| other < name));
    let terminals = names
        .each_ref()
        .map(|names| Vec::from_iter(names.iter().map(shared)));
    let suspects = [0, 1].map(|side| written_only_in(snapshots[side], snapshots[1 - side]));
    let operands = [0, 1].map(|side| Operand {
        grammar: snapshots[side].grammar(),
        terminals: &terminals[side],
        suspects: &suspects[side],
    });
    let answer = search::compare(operands, max_length, budget);
    let text = match &answer {
        Comparison::Different(difference) => describe(files, &alphabet, difference),
        Comparison::Undecided(reach) => {
            format!("Undecided: {}.\n", how_far(*reach, "no difference"))
        }
        Comparison::Equal(proof) => {
            let proof = match proof {
                Equal::SameRules => "the useful rules are the same, up to their names and order",
                Equal::SameWhenRewritten => {
                    "rewrites that keep the language make the rules the same, up to their names"
                }
                Equal::Finite if snapshots[0].facts().language_is_empty() => {
                    "both languages are empty"
                }
                Equal::Finite => "both languages are finite, and they have the same words",
            };
            format!("Equal: {proof}.\n")
        }
    };
    let caveat = snapshots.into_iter().find_map(super::class_caveat);
    (
        answer,
        text + &caveat.map(|it| format!("{it}\n")).unwrap_or_default(),
    )
}

fn describe(files: [Named<'_>; 2], alphabet: &[Cow<'_, str>], difference: &Difference) -> String {
    let [has, lacks] = [files[difference.only_in], files[1 - difference.only_in]];
    let [(shown, accepted), (_, rejected)] = [has, lacks].map(|file| {
        let mut parser = WordParser::new(file.snapshot);
        let word = parser.alphabet.read_names(
            difference
                .word
                .iter()
                .map(|letter| alphabet[letter.index()].clone()),
        );
        let shown = word
            .unknown
            .is_none()
            .then(|| parser.alphabet.show(&word.letters));
        (
            shown,
            parser.judge(&word, 1, &mut Budget::steps(PARSE_STEPS)),
        )
    });
    let word = code(&shown.unwrap_or_default());
    let mut text = format!(
        "Different: {} derives {word}, and {} does not.\n",
        has.name, lacks.name
    );
    text += &how_short(
        difference.word.len(),
        difference.none_below,
        "They agree on all shorter words",
    );
    if let Ok(Verdict::Rejected(reason)) = rejected {
        text += &format!("In {}, {reason}.\n", lacks.name);
    }
    if let Ok(accepted) = accepted {
        text += &drawn_tree::describe(has.snapshot, accepted.drawn_trees(), Order::Leftmost);
    }
    text
}

/// The productions that `other` does not have under the same names: where an edit shows.
fn written_only_in<'a>(snapshot: &'a Snapshot, other: &'a Snapshot) -> Vec<ProductionId> {
    let spelled = |snapshot: &'a Snapshot, production: Production<'_>| {
        let body = production.body.iter().map(|&symbol| snapshot.name(symbol));
        (snapshot.name(production.head), Vec::from_iter(body))
    };
    let known: FxHashSet<_> = other
        .grammar()
        .productions()
        .map(|it| spelled(other, it))
        .collect();
    let new = snapshot
        .grammar()
        .productions()
        .filter(|&it| !known.contains(&spelled(snapshot, it)));
    new.map(|production| production.id).collect()
}
