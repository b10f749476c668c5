//! The likeliest parse by a treebank's grammar, against NLTK's ViterbiParser.

use std::path::{Path, PathBuf};
use std::{env, fs};

use grammar_analysis::weights::Sampler;
use grammar_analysis::{Budget, Symbol};
use grammar_ide::document::Snapshot;
use grammar_ide::questions::parse::{Entry, WordParser};
use serde_json::{Value, json};

use crate::generated;
use crate::peers::script;
use crate::timing::{header, median, process, shown, time};

const TREEBANK: &str = "everyday/iabhibits-NLU_Assignment3.pcfg";
/// One sentence of each length is drawn from the grammar. NLTK takes minutes for longer ones.
const LENGTHS: [usize; 4] = [6, 9, 12, 15];

pub fn report(scratch: &Path) {
    let (name, path) = subject(scratch);
    let snapshot = Snapshot::new(&cfg_lsp::files::read(&path).unwrap().text, None);
    let sentences = sentences(&snapshot);
    let lines = Vec::from_iter(sentences.iter().map(|it| it.join(" ")));
    let likeliest = || {
        let mut parser = WordParser::new(&snapshot);
        let probability = |line: &String| {
            let verdict = parser.judge(Entry::Line(line), 1, &mut Budget::unlimited());
            verdict.unwrap().drawn_trees()[0].weight.unwrap().to_f64()
        };
        Vec::from_iter(lines.iter().map(probability))
    };
    let work = scratch.join("viterbi.json");
    fs::write(
        &work,
        for_nltk(&snapshot, &sentences, &likeliest()).to_string(),
    )
    .unwrap();
    let theirs = script(include_str!("viterbi.py"), &[&work]);

    header(&[
        "Grammar",
        "Likeliest trees of 4 sentences",
        "cfg-lsp",
        "NLTK's ViterbiParser",
        "Ratio",
    ]);
    let processes = || {
        lines
            .iter()
            .map(|line| process(&[&"parse", &path, &"--trees=1", &"--", line]))
            .sum()
    };
    for (how, ours) in [
        ("with the grammar loaded", median(7, || time(likeliest))),
        ("a whole process for each", median(7, processes)),
    ] {
        println!(
            "| {name} | {how} | {} | {} | {:.1}x |",
            shown(ours),
            shown(theirs),
            theirs / ours
        );
    }
}

fn subject(scratch: &Path) -> (&'static str, PathBuf) {
    if let Some(corpus) = env::var_os("CFG_CORPUS") {
        return ("treebank", Path::new(&corpus).join(TREEBANK));
    }
    let path = scratch.join("weighted.pcfg");
    fs::write(&path, generated::layered(25_000).replace('\n', " [0.2]\n")).unwrap();
    ("generated", path)
}

fn sentences(snapshot: &Snapshot) -> Vec<Vec<String>> {
    let budget = &mut Budget::unlimited();
    let grammar = snapshot.distribution(budget).unwrap().unwrap().grammar();
    let sampler = Sampler::new(grammar, |id| Some(grammar.weight(id)));
    let mut generator = fastrand::Rng::with_seed(1);
    let mut words =
        std::iter::repeat_with(|| sampler.draw(&mut || generator.f64(), budget).unwrap()).flatten();
    let of_length = |length| {
        let word = words.find(|it| it.len() == length).unwrap();
        Vec::from_iter(word.into_iter().map(|it| snapshot.name(it).into_owned()))
    };
    LENGTHS.map(of_length).into()
}

/// A nonterminal is a number, and a terminal a string.
fn for_nltk(snapshot: &Snapshot, sentences: &[Vec<String>], probabilities: &[f64]) -> Value {
    let grammar = snapshot.weighted_grammar().unwrap();
    let productions = grammar.productions().map(|production| {
        let body = production.body.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(it) => json!(it.index()),
            Symbol::Terminal(it) => json!(snapshot.name(it)),
        });
        json!([
            production.head.index(),
            Value::from_iter(body),
            grammar.weight(production.id).to_f64()
        ])
    });
    json!({
        "start": grammar.start().index(),
        "productions": Value::from_iter(productions),
        "sentences": Vec::from_iter(sentences.iter().zip(probabilities)),
    })
}
