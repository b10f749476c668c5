//! Do two files, in any notations, have the same language? Tokens are matched by name, and
//! classes by their characters. Against text, a token stands for its characters.

use grammar_analysis::parse::{Order, Parser};
use grammar_analysis::search::{self, Comparison, Difference, Equal, Operand, Reach};
use grammar_analysis::{Budget, Production, ProductionId, Stop, Terminal};
use rustc_hash::FxHashSet;

use super::parse::{Verdict, WordParser};
use super::{PARSE_STEPS, SEARCH_STEPS, drawn_tree, how_far, how_short, nowhere};
use crate::document::Snapshot;
use crate::document::characters::{Expanded, Expansion};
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
    if snapshots.iter().all(|it| it.expanded().is_plain()) {
        return compare_tokens(files, max_length, budget);
    }
    let expansions = Expansion::common(snapshots);
    let expanded = [0, 1].map(|side| Expanded::by(snapshots[side], &expansions[side]));
    let answer = compare_letters(expanded, &expansions, max_length, budget);
    let doubt = (0..2).find_map(|side| Some((files[side].name, expanded[side].doubt()?)));
    let mut text = match (&answer, doubt) {
        (Comparison::Undecided(_), Some((name, doubt))) => {
            format!("Undecided: in {name}, {doubt}.\n")
        }
        _ => describe(files, &answer, expanded[0].unit(), |side, word| {
            let budget = &mut Budget::steps(PARSE_STEPS);
            let verdict = WordParser::over(expanded[side]).judge_letters(word, 1, budget);
            (expanded[side].show_word(word), verdict)
        }),
    };
    let has_tokens = |file: &&Named<'_>| !file.snapshot.tree.dialect().words_are_text;
    if let Some(file) = files
        .iter()
        .find(has_tokens)
        .filter(|_| expanded[0].is_text())
    {
        let first_line = text.find('\n').map_or(0, |end| end + 1);
        let line = format!(
            "The tokens of {} are read as text, with nothing between them.\n",
            file.name
        );
        text.insert_str(first_line, &line);
    }
    (answer, text)
}

fn compare_letters(
    expanded: [Expanded<'_>; 2],
    expansions: &[Expansion; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Comparison {
    let snapshots = expanded.map(|it| it.snapshot);
    let has_opaque = expanded.iter().any(|it| it.opaque().is_some());
    // A rewrite works on the written grammar, so that is where its proof is found.
    if !has_opaque {
        let terminals = Expansion::shared_terminals(expansions);
        let operands = [0, 1].map(|side| Operand {
            grammar: snapshots[side].grammar(),
            terminals: &terminals[side],
            suspects: &[],
        });
        let share = (budget.left() / 2).min(4 * SEARCH_STEPS);
        let written = budget.within(share, |budget| search::compare(operands, Some(0), budget));
        if matches!(written, Comparison::Equal(_)) {
            return written;
        }
    }
    let letters = Vec::from_iter(expanded[0].grammar().terminals());
    let suspects = [0, 1].map(|side| written_only_in(snapshots[side], snapshots[1 - side]));
    let operands = [0, 1].map(|side| Operand {
        grammar: expanded[side].modelled(),
        terminals: &letters,
        suspects: &suspects[side],
    });
    let open = |reach: Option<Reach>| Comparison::Undecided(nowhere(reach));
    match search::compare(operands, max_length, budget) {
        answer if !has_opaque => answer,
        Comparison::Different(difference) => {
            let widest = expansions[1 - difference.only_in].with_any_opaque();
            match Parser::new(&widest).parse(&difference.word, &mut Budget::steps(PARSE_STEPS)) {
                Ok(None) => Comparison::Different(Difference {
                    none_below: 0,
                    ..difference
                }),
                _ => open(None),
            }
        }
        Comparison::Undecided(reach) => open(Some(reach)),
        Comparison::Equal(_) => open(None),
    }
}

fn compare_tokens(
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
    let text = describe(files, &answer, "terminal", |side, word| {
        let mut parser = WordParser::new(snapshots[side]);
        let names = word.iter().map(|letter| alphabet[letter.index()].clone());
        let word = parser.alphabet.read_names(names);
        let shown = (word.unknown.is_none()).then(|| parser.alphabet.show(&word.letters));
        let verdict = parser.judge_word(word, 1, &mut Budget::steps(PARSE_STEPS));
        (shown.unwrap_or_default(), verdict)
    });
    (answer, text)
}

/// `judge` shows a word in the terms of one of the files, and parses it there.
fn describe(
    files: [Named<'_>; 2],
    answer: &Comparison,
    unit: &str,
    judge: impl Fn(usize, &[Terminal]) -> Judged,
) -> String {
    match answer {
        Comparison::Different(difference) => {
            let sides = [difference.only_in, 1 - difference.only_in];
            let judged = sides.map(|side| judge(side, &difference.word));
            describe_difference(sides.map(|side| files[side]), judged, difference, unit)
        }
        Comparison::Undecided(reach) => {
            format!("Undecided: {}.\n", how_far(*reach, "no difference"))
        }
        Comparison::Equal(proof) => {
            let proof = match proof {
                Equal::SameRules => "the useful rules are the same, up to their names and order",
                Equal::SameWhenRewritten => {
                    "rewrites that keep the language make the rules the same, up to their names"
                }
                Equal::Finite if files[0].snapshot.facts().language_is_empty() => {
                    "both languages are empty"
                }
                Equal::Finite => "both languages are finite, and they have the same words",
            };
            format!("Equal: {proof}.\n")
        }
    }
}

type Judged = (String, Result<Verdict, Stop>);

fn describe_difference(
    [has, lacks]: [Named<'_>; 2],
    [(shown, accepted), (_, rejected)]: [Judged; 2],
    difference: &Difference,
    unit: &str,
) -> String {
    let word = code(&shown);
    let mut text = format!(
        "Different: {} derives {word}, and {} does not.\n",
        has.name, lacks.name
    );
    text += &how_short(
        difference.word.len(),
        difference.none_below,
        unit,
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
