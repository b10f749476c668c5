//! The same work done by cfg-lsp and by Bison, NLTK, pyformlang and the `cfg` crate.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use grammar_analysis::{Closure, Grammar, Symbol};
use grammar_ide::document::Snapshot;

use crate::Subject;
use crate::timing::{BINARY, header, median, process, shown, time};

pub fn report(subjects: &[Subject], scratch: &Path) {
    header(&["Grammar", "Work", "cfg-lsp", "Peer", "Its time", "Ratio"]);
    for subject in subjects {
        let row = |work: &str, ours: f64, peer: &str, theirs: f64| {
            println!(
                "| {} | {work} | {} | {peer} | {} | {:.1}x |",
                subject.name,
                shown(ours),
                shown(theirs),
                theirs / ours
            );
        };
        let (path, snapshot) = (&subject.path, Snapshot::new(&subject.text, None));

        let (work, check) = (
            "`check`, whole process",
            median(21, || process(&[&"check", path])),
        );
        row(
            work,
            check,
            "Bison's reader alone",
            bison_reader(path, scratch),
        );
        row(
            work,
            check,
            "NLTK's load alone",
            median(3, || python(&[&"load", path])),
        );

        let (work, facts) = (
            "generating, reachable and useful",
            median(101, || our_facts(snapshot.grammar())),
        );
        row(
            work,
            facts,
            "the `cfg` crate",
            cfg_crate_facts(snapshot.grammar()),
        );
        row(
            work,
            facts,
            "pyformlang",
            median(3, || python(&[&"facts", path])),
        );

        let cnf = median(7, || process(&[&"rewrite", &"cnf", path]));
        row(
            "`rewrite cnf`, whole process",
            cnf,
            "pyformlang, in memory",
            python(&[&"cnf", path]),
        );

        if let Some(sentences) = &subject.sentences {
            let published = cfg_lsp::files::read(sentences).unwrap().text;
            let words = published
                .lines()
                .filter(|line| !line.starts_with('#'))
                .filter_map(|line| line.split_once(" : "));
            let list = scratch.join("words.txt");
            fs::write(
                &list,
                words
                    .map(|(_, sentence)| format!("{sentence}\n"))
                    .collect::<String>(),
            )
            .unwrap();
            let parse = median(7, || {
                process(&[&"parse", path, &"--words", &list, &"--count"])
            });
            row(
                "`parse` of its sentences, whole process",
                parse,
                "NLTK's left-corner charts",
                python(&[&"parse", path, &list]),
            );
        }
    }
}

/// On a copy, so that building the index of uses is timed too.
fn our_facts(grammar: &Grammar) -> f64 {
    let mut builder = grammar.empty_builder();
    for production in grammar.productions() {
        builder.add(production.head, production.body);
    }
    let grammar = builder.finish(grammar.start());
    time(|| {
        let generating = Closure::generating(&grammar);
        (
            Closure::reachable(&grammar),
            Closure::useful(&grammar, &generating),
            generating,
        )
    })
}

fn cfg_crate_facts(grammar: &Grammar) -> f64 {
    let mut theirs = cfg::Cfg::new();
    let nonterminals: Vec<_> = grammar
        .nonterminals()
        .map(|_| theirs.next_sym(None))
        .collect();
    let terminals: Vec<_> = grammar.terminals().map(|_| theirs.next_sym(None)).collect();
    for production in grammar.productions() {
        let body = production.body.iter().map(|symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminals[nonterminal.index()],
            Symbol::Terminal(terminal) => terminals[terminal.index()],
        });
        theirs
            .rule(nonterminals[production.head.index()])
            .rhs(body.collect::<Vec<_>>());
    }
    let usefulness = || {
        let mut usefulness = cfg::classify::useful::Usefulness::new(&theirs);
        usefulness.reachable([nonterminals[grammar.start().index()]]);
        usefulness
    };
    median(5, || time(usefulness))
}

/// Bison's own clock for its reader. A trivial start symbol spares the run its parser tables.
fn bison_reader(path: &Path, scratch: &Path) -> f64 {
    let exported = Command::new(BINARY)
        .args(["export", "--to", "bison"])
        .arg(path)
        .output()
        .unwrap()
        .stdout;
    let exported = String::from_utf8(exported).unwrap();
    let lines = exported.lines().filter(|line| !line.starts_with("%start"));
    let rules = lines
        .collect::<Vec<_>>()
        .join("\n")
        .replacen("%%", "%%\nonly_start: 'x';", 1);
    fs::write(scratch.join("grammar.y"), rules).unwrap();
    let mut bison = Command::new(env::var_os("CFG_BISON").expect("run benches/run"));
    bison
        .args(["--trace=time", "-Wnone", "grammar.y"])
        .current_dir(scratch)
        .env("LC_ALL", "C");
    median(7, || {
        let trace = String::from_utf8(bison.output().unwrap().stderr).unwrap();
        let reader = trace
            .lines()
            .find(|line| line.trim_start().starts_with("reader"))
            .expect(&trace);
        let wall_clock = reader
            .split([' ', '('])
            .filter_map(|field| field.parse::<f64>().ok())
            .next_back();
        wall_clock.unwrap() * 1000.0
    })
}

fn python(arguments: &[&dyn AsRef<OsStr>]) -> f64 {
    script(include_str!("peers.py"), arguments)
}

/// Runs a Python script that prints its own time in seconds, and a figure that is not 0.
pub fn script(source: &str, arguments: &[&dyn AsRef<OsStr>]) -> f64 {
    let mut python = Command::new(env::var_os("CFG_PYTHON").expect("run benches/run"));
    let output = python
        .args(["-c", source])
        .args(arguments)
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let (seconds, figure) = printed
        .trim()
        .split_once(' ')
        .unwrap_or_else(|| panic!("{output:?}"));
    assert_ne!(figure, "0");
    seconds.parse::<f64>().unwrap() * 1000.0
}
