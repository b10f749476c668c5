//! Real NLTK loads each result as a PCFG, and its parsers agree with ours.

use std::process::Command;

use grammar_analysis::Budget;
use grammar_ide::document::Snapshot;
use grammar_ide::edit::Options;
use grammar_ide::questions::parse::{Entry, WordParser};
use grammar_ide::rewrite::Rewrite;
use serde_json::{Value, json};

use super::{in_nltk, probabilities, random_rules};
use crate::support::is_not_ll1;
use crate::support::{Sandbox, path_from_env};

/// `I saw stars with ears` has two trees.
const ATTACHMENT: &str = "\
S -> NP VP [1.0]
VP -> 'saw' NP [0.6] | VP PP [0.3] | 'slept' [0.1]
NP -> NP PP [0.2] | N [0.5] | 'I' [0.3]
PP -> 'with' NP [1.0]
N -> 'stars' [0.333] | 'ears' [0.666]
";

struct Case {
    /// What the rewrite was given, and what it multiplied the words by.
    original: String,
    factor: f64,
    grammar: String,
    words: Vec<String>,
}

fn cases() -> Vec<Case> {
    let sentences = [
        "I saw stars with ears",
        "I with ears saw stars with I",
        "ears saw I with stars with I",
        "stars with ears with ears slept with stars",
    ];
    let random = random_rules(60).into_iter().map(|rules| {
        let text = in_nltk(&rules);
        let words = probabilities(&text).unwrap_or_default().into_keys();
        (
            text,
            Vec::from_iter(words.filter(|it| !it.is_empty()).take(4)),
        )
    });
    let (mut cases, mut options) = (Vec::new(), Options::default());
    options.theory.max_productions = 200;
    for (original, words) in random.chain([(ATTACHMENT.into(), sentences.map(String::from).into())])
    {
        for rewrite in Rewrite::all() {
            let result = match rewrite.run(&Snapshot::new(&original, None), &options) {
                Err(refusal) if refusal.is_over_production_limit() || is_not_ll1(&refusal) => {
                    continue;
                }
                result => result.unwrap(),
            };
            cases.push(Case {
                words: if can_parse(&result.text) {
                    words.clone()
                } else {
                    Vec::new()
                },
                factor: result.rescaled_by.map_or(1.0, |it| it.to_f64()),
                original: original.clone(),
                grammar: result.text,
            });
        }
    }
    cases
}

/// NLTK's parsers fail on ε, do not sum cycles, and do not add up duplicates.
fn can_parse(text: &str) -> bool {
    let snapshot = Snapshot::new(text, None);
    let grammar = snapshot.grammar();

    grammar.production_count() == snapshot.tree.all_alternatives().len()
        && snapshot.facts().nullable.members().is_empty()
        && !grammar
            .nonterminals()
            .any(|it| snapshot.analysis.cycles().contains(it))
}

/// The word's probability, and the labels and the probability of its two likeliest trees.
fn ours(text: &str, word: &str) -> (f64, Vec<(Value, f64)>) {
    let snapshot = Snapshot::new(text, None);
    let verdict = WordParser::new(&snapshot)
        .judge(Entry::Line(word), 2, &mut Budget::unlimited())
        .unwrap();
    let trees = verdict.drawn_trees().iter().map(|tree| {
        let labels = tree
            .nodes
            .iter()
            .map(|node| node.label(|it| snapshot.name(it)));
        (labels.collect(), tree.weight.unwrap().to_f64())
    });
    (verdict.weighing().unwrap().total.to_f64(), trees.collect())
}

#[test]
fn nltk_loads_each_result_and_finds_the_same_trees_and_probabilities() {
    let Some(python) = path_from_env("CFG_PYTHON") else {
        return;
    };
    let cases = cases();
    let input = Value::from_iter(
        cases
            .iter()
            .map(|it| json!({ "grammar": it.grammar, "words": it.words })),
    );
    let mut judge = Command::new(python);
    judge.args(["-c", include_str!("../../scripts/pcfg.py")]);
    let output = Sandbox::default()
        .run_command(&mut judge, input.to_string().as_bytes())
        .success();
    assert_eq!(output.lines().count(), cases.len());
    let is_close = |ours: f64, theirs: f64| (ours / theirs - 1.0).abs() < 1e-9;
    let (mut words, mut ambiguous) = (0, 0);
    for (case, line) in cases.iter().zip(output.lines()) {
        let answers: Vec<Value> = serde_json::from_str(line).unwrap();
        for (word, theirs) in case.words.iter().zip(answers) {
            let context = format!("{word} in\n{}\n{theirs}", case.grammar);
            let (total, trees) = ours(&case.grammar, word);
            let their_total = theirs["total"].as_f64().unwrap();
            assert!(is_close(total, their_total), "{context}");
            assert!(
                is_close(ours(&case.original, word).0 * case.factor, their_total),
                "{context}"
            );
            assert!(
                is_close(trees[0].1, theirs["best"].as_f64().unwrap()),
                "{context}"
            );
            let is_tie = trees
                .get(1)
                .is_some_and(|second| is_close(second.1, trees[0].1));
            assert!(is_tie || trees[0].0 == theirs["labels"], "{context}");
            (words, ambiguous) = (
                words + 1,
                ambiguous + usize::from(trees.len() > 1 && !is_tie),
            );
        }
    }
    assert!(words > 150 && ambiguous > 20, "{words} {ambiguous}");
}
