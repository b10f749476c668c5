//! Do two files, in any notations, have the same language? Tokens are matched by name, and
//! classes by their characters. Against text, a token stands for its characters.

use grammar_analysis::parse::{Order, Parser};
use grammar_analysis::proof::Inclusions;
use grammar_analysis::search::{
    self, Compared, Difference, EqualityProof, EqualityVerdict, Operand, Verdict,
};
use grammar_analysis::{Budget, Production, ProductionId, Stop, Terminal};
use rustc_hash::FxHashSet;

use super::parse::{self, WordParser};
use super::proofs::inclusions::{self, Names};
use super::proofs::{show_letter, show_nonterminal};
use super::{PARSE_STEPS, SEARCH_STEPS, drawn_tree, how_far, how_short, nowhere};
use crate::document::Snapshot;
use crate::document::characters::{Expanded, Expansion};
use crate::page::code;

#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub name: &'a str,
    pub snapshot: &'a Snapshot,
}

/// The answer of a comparison, in the files' terms.
pub struct Comparison {
    pub verdict: EqualityVerdict,
    /// For each file, whether it is proved that the other derives all its words.
    pub included: [bool; 2],
    /// The proof, the witness or the reach, and any one inclusion, as clauses on one line.
    pub reason: String,
    pub word: Option<String>,
    /// The whole report.
    pub text: String,
    /// The steps of what was proved, if they were asked for.
    pub proof: Option<String>,
}

impl Comparison {
    /// The verdict in one word.
    pub fn name(&self) -> &'static str {
        match self.verdict {
            Verdict::Proved(_) => "equal",
            Verdict::Refuted(_) => "different",
            _ => "undecided",
        }
    }
}

pub fn compare(
    files: [Named<'_>; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Comparison {
    Question {
        files,
        max_length,
        wants_steps: false,
    }
    .answer(budget)
}

/// [`compare`], with the steps of the proof.
pub fn compare_in_steps(
    files: [Named<'_>; 2],
    max_length: Option<usize>,
    budget: &mut Budget<'_>,
) -> Comparison {
    Question {
        files,
        max_length,
        wants_steps: true,
    }
    .answer(budget)
}

struct Question<'a> {
    files: [Named<'a>; 2],
    max_length: Option<usize>,
    wants_steps: bool,
}

/// What a search found, before it is put in words.
struct Finding {
    verdict: EqualityVerdict,
    inclusions: Option<Inclusions>,
    steps: Option<String>,
}

impl Question<'_> {
    fn answer(&self, budget: &mut Budget<'_>) -> Comparison {
        let snapshots = self.files.map(|file| file.snapshot);
        if snapshots.iter().all(|it| it.expanded().is_plain()) {
            return self.over_tokens(budget);
        }
        let expansions = Expansion::common(snapshots);
        let expanded = [0, 1].map(|side| Expanded::by(snapshots[side], &expansions[side]));
        let finding = self.search_letters(expanded, &expansions, budget);
        let mut comparison = self.describe(finding, expanded[0].unit(), |side, word| {
            let budget = &mut Budget::steps(PARSE_STEPS);
            let verdict = WordParser::over(expanded[side]).judge_letters(word, 1, budget);
            (expanded[side].show_word(word), verdict)
        });
        let doubt = (0..2).find_map(|side| Some((self.files[side].name, expanded[side].doubt()?)));
        if let (Verdict::Undecided(_), Some((name, doubt))) = (&comparison.verdict, doubt) {
            comparison.reason = format!("in {name}, {doubt}");
            comparison.text = format!("Undecided: {}.\n", comparison.reason);
        }
        let has_tokens = |file: &&Named<'_>| !file.snapshot.tree.dialect().words_are_text;
        if let Some(file) = self
            .files
            .iter()
            .find(has_tokens)
            .filter(|_| expanded[0].is_text())
        {
            let first_line = comparison.text.find('\n').map_or(0, |end| end + 1);
            let remark = format!(
                "tokens of {} are read as text, with nothing between them",
                file.name
            );
            comparison
                .text
                .insert_str(first_line, &format!("The {remark}.\n"));
            comparison.reason += &format!("; the {remark}");
        }
        comparison
    }

    fn search_letters(
        &self,
        expanded: [Expanded<'_>; 2],
        expansions: &[Expansion; 2],
        budget: &mut Budget<'_>,
    ) -> Finding {
        let snapshots = expanded.map(|it| it.snapshot);
        let has_opaque = expanded.iter().any(|it| it.opaque().is_some());
        // A rewrite works on the written grammar, so that is where its proof is found. Equality
        // there holds whatever characters the terminals stand for.
        if !has_opaque {
            let terminals = Expansion::shared_terminals(expansions);
            let share = (budget.left() / 2).min(4 * SEARCH_STEPS);
            let written = budget.within(share, |budget| {
                self.search_written(&terminals, Some(0), budget)
            });
            if matches!(written.verdict, Verdict::Proved(_)) {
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
        let names = Names {
            files: self.files.map(|it| it.name),
            terminal: &|letter| show_letter(expanded[0], letter),
            nonterminal: &|side, it| show_nonterminal(expanded[side], it),
        };
        let finding = self.search(operands, self.max_length, &names, budget);
        if !has_opaque {
            return finding;
        }
        let is_certain = |difference: &Difference| {
            let widest = expansions[1 - difference.only_in].with_any_opaque();
            let parsed = Parser::new(&widest)
                .parse(&difference.word, &mut Budget::steps(PARSE_STEPS))
                .map(|it| it.is_some());
            parsed == Ok(false)
        };
        Finding {
            verdict: match finding.verdict {
                Verdict::Refuted(difference) if is_certain(&difference) => {
                    Verdict::Refuted(Difference {
                        none_below: 0,
                        ..difference
                    })
                }
                other => Verdict::Undecided(nowhere(other.reach())),
            },
            inclusions: None,
            steps: None,
        }
    }

    fn over_tokens(&self, budget: &mut Budget<'_>) -> Comparison {
        let snapshots = self.files.map(|file| file.snapshot);
        let names = snapshots
            .map(|it| Vec::from_iter(it.grammar().terminals().map(|terminal| it.name(terminal))));
        let mut alphabet = names.concat();
        alphabet.sort_unstable();
        alphabet.dedup();
        let shared = |name| Terminal::new(alphabet.partition_point(|other| other < name));
        let terminals = names
            .each_ref()
            .map(|names| Vec::from_iter(names.iter().map(shared)));
        let finding = self.search_written(&terminals, self.max_length, budget);
        self.describe(finding, "terminal", |side, word| {
            let mut parser = WordParser::new(snapshots[side]);
            let names = word.iter().map(|letter| alphabet[letter.index()].clone());
            let word = parser.alphabet.read_names(names);
            let shown = (word.unknown.is_none()).then(|| parser.alphabet.show(&word.letters));
            let verdict = parser.judge_word(word, 1, &mut Budget::steps(PARSE_STEPS));
            (shown.unwrap_or_default(), verdict)
        })
    }

    /// Compares the grammars as they are written. `terminals` maps theirs into one alphabet.
    fn search_written(
        &self,
        terminals: &[Vec<Terminal>; 2],
        max_length: Option<usize>,
        budget: &mut Budget<'_>,
    ) -> Finding {
        let snapshots = self.files.map(|file| file.snapshot);
        let suspects = [0, 1].map(|side| written_only_in(snapshots[side], snapshots[1 - side]));
        let operands = [0, 1].map(|side| Operand {
            grammar: snapshots[side].grammar(),
            terminals: &terminals[side],
            suspects: &suspects[side],
        });
        let written = |shared| {
            let own = |side: usize| terminals[side].iter().position(|&it| it == shared);
            let shown =
                (0..2).find_map(|side| Some(snapshots[side].show(Terminal::new(own(side)?))));
            shown.unwrap_or_default().into_owned()
        };
        let names = Names {
            files: self.files.map(|it| it.name),
            terminal: &written,
            nonterminal: &|side, it| snapshots[side].show(it).into(),
        };
        self.search(operands, max_length, &names, budget)
    }

    fn search(
        &self,
        operands: [Operand<'_>; 2],
        max_length: Option<usize>,
        names: &Names<'_>,
        budget: &mut Budget<'_>,
    ) -> Finding {
        let Compared {
            verdict,
            inclusions,
            ..
        } = search::decide_equality(operands, max_length, budget);
        let mut steps = || match (&inclusions, &verdict) {
            (Some(proof), _) => Some(inclusions::steps(proof, names)),
            (None, Verdict::Proved(short)) => {
                let is_empty = self.files[0].snapshot.facts().language_is_empty();
                let long = search::prove_inclusions(operands, budget)
                    .filter(|it| it.holds == [true; 2] && !is_empty);
                let second = long.map(|it| {
                    format!(
                        "\nA second proof, in smaller steps:\n\n{}",
                        inclusions::steps(&it, names)
                    )
                });
                Some(short_steps(*short).to_owned() + &second.unwrap_or_default())
            }
            (None, _) => None,
        };
        Finding {
            steps: self.wants_steps.then(&mut steps).flatten(),
            verdict,
            inclusions,
        }
    }

    /// `judge` shows a word in the terms of one of the files, and parses it there.
    fn describe(
        &self,
        finding: Finding,
        unit: &str,
        judge: impl Fn(usize, &[Terminal]) -> Judged,
    ) -> Comparison {
        let Finding {
            verdict,
            inclusions,
            steps,
        } = finding;
        let (mut word, mut details) = (None, String::new());
        let (title, mut reason) = match &verdict {
            Verdict::Proved(proof) => ("Equal", self.why_equal(*proof, inclusions.as_ref())),
            Verdict::Refuted(difference) => {
                let sides = [difference.only_in, 1 - difference.only_in];
                let judged = sides.map(|side| judge(side, &difference.word));
                let files @ [has, lacks] = sides.map(|side| self.files[side]);
                let shown = code(word.insert(judged[0].0.clone()));
                details = describe_difference(files, judged, difference, unit);
                (
                    "Different",
                    format!("{} derives {shown}, and {} does not", has.name, lacks.name),
                )
            }
            other => (
                "Undecided",
                how_far(other.reach().unwrap_or(nowhere(None)), "no difference"),
            ),
        };
        let mut text = format!("{title}: {reason}.\n");
        let is_equal = matches!(verdict, Verdict::Proved(_));
        let included =
            [0, 1].map(|side| is_equal || inclusions.as_ref().is_some_and(|it| it.holds[side]));
        // The word and what is said of it stay together, before the tree.
        let (remarks, tree) =
            details.split_at(details.find("\n\n").map_or(details.len(), |at| at + 1));
        text += remarks;
        if let Some(side) = (0..2).find(|&side| included[side] && !is_equal) {
            let [own, other] = [side, 1 - side].map(|it| self.files[it].name);
            let inclusion = format!("{other} derives every word of {own}");
            text += &format!("One inclusion is proved: {inclusion}.\n");
            reason += &format!("; {inclusion}");
        }
        Comparison {
            verdict,
            included,
            reason,
            word,
            text: text + tree,
            proof: steps,
        }
    }

    fn why_equal(&self, proof: EqualityProof, inclusions: Option<&Inclusions>) -> String {
        match (proof, inclusions) {
            (EqualityProof::SameRules, _) => {
                "the useful rules are the same, up to their names and order".into()
            }
            (EqualityProof::SameWhenRewritten, _) => {
                "rewrites that keep the language make the rules the same, up to their names".into()
            }
            (EqualityProof::Inclusions, Some(proof)) => {
                format!(
                    "each language includes the other, {}",
                    inclusions::method(proof)
                )
            }
            _ if self.files[0].snapshot.facts().language_is_empty() => {
                "both languages are empty".into()
            }
            _ => "both languages are finite, and they have the same words".into(),
        }
    }
}

/// The steps of a proof that needs no induction.
fn short_steps(proof: EqualityProof) -> &'static str {
    match proof {
        EqualityProof::SameRules => {
            "1. Leave out the rules that no word needs.\n\
             2. Merge the nonterminals whose alternatives are the same, up to that merging.\n\
             3. The two start symbols are merged, so they derive the same words.\n"
        }
        EqualityProof::SameWhenRewritten => {
            "1. Rewrite each grammar into the forms of `cfg-lsp rewrite`, which keep its language.\n\
             2. Merge the nonterminals whose alternatives are the same, up to that merging.\n\
             3. A start symbol from each side is merged, so they derive the same words.\n"
        }
        _ => {
            "1. Both languages are finite, so all their words can be listed.\n\
             2. The lists are the same.\n"
        }
    }
}

type Judged = (String, Result<parse::Verdict, Stop>);

fn describe_difference(
    [has, lacks]: [Named<'_>; 2],
    [(_, accepted), (_, rejected)]: [Judged; 2],
    difference: &Difference,
    unit: &str,
) -> String {
    let mut text = how_short(
        difference.word.len(),
        difference.none_below,
        unit,
        "They agree on all shorter words",
    );
    if let Ok(parse::Verdict::Rejected(reason)) = rejected {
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
