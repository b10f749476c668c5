//! Sizes on the large real grammars, and real NLTK's verdict on rewritten files.

use std::path::Path;
use std::process::Command;

use grammar_analysis::Grammar;
use grammar_analysis::rewrite::{Form, Refusal, apply};
use grammar_ide::document::Snapshot;
use grammar_ide::edit::Options;
use grammar_ide::rewrite::Rewrite;

use crate::support::is_not_ll1;
use crate::support::{Sandbox, corpus, path_from_env};

fn read(corpus: &Path, name: &str) -> Snapshot {
    Snapshot::new(
        &cfg_lsp::files::read_as(&corpus.join("nltk").join(name), None)
            .unwrap()
            .text,
        None,
    )
}

fn through(forms: &[Form], grammar: &Grammar) -> Grammar {
    forms.iter().fold(grammar.clone(), |grammar, &form| {
        apply(form, &grammar, &Default::default()).unwrap()
    })
}

#[test]
fn the_large_grammars_stay_small() {
    let Some(corpus) = corpus() else { return };
    let atis = read(&corpus, "atis.cfg");
    assert!(through(&[Form::Cnf], atis.grammar()).production_count() <= 10_700);
    assert!(through(&[Form::RemoveLeftRecursion], atis.grammar()).size() <= atis.grammar().size());
    assert!(matches!(
        apply(Form::Gnf, atis.grammar(), &Default::default()),
        Err(Refusal::TooLarge { .. })
    ));

    let commandtalk = read(&corpus, "commandtalk.cfg");
    let count = |forms| through(forms, commandtalk.grammar()).production_count();
    assert_eq!(count(&[Form::Reduce]), 28_594);
    assert!(count(&[Form::Cnf]) <= 117_500);
    assert!(count(&[Form::Cnf, Form::MergeEquivalent]) <= 92_000);
    assert!(count(&[Form::MergeEquivalent, Form::Cnf]) <= 92_000);
}

/// Prints the start symbol and the number of distinct productions of each file.
const LOAD: &str = "
import sys, nltk
for path in sys.argv[1:]:
    grammar = nltk.CFG.fromstring(open(path, encoding='utf-8').read())
    print(grammar.start(), len(set(grammar.productions())))
";

#[test]
fn nltk_loads_rewritten_files_as_we_read_them() {
    let Some(python) = path_from_env("CFG_PYTHON") else {
        return;
    };
    let own = [
        "# sums\nE -> E '+' T | T\nT -> T '*' F | F |\nF -> '(' E ')' | \"o'clock\" | 'año' E '.'\n",
        "%start S\nA -> S 'a' | 'a' 'b' | 'a' 'c'\nA ->\nS -> A S 'b'\nS -> A\nU -> 'u'\n",
        "NP/N -> 'a' NP/N \\\n  | NP/N V-P \\\n  | 'b'\nV-P -> 'v' | 'v' NP/N V-P 'x' |\n",
    ];
    let mut snapshots: Vec<_> = own.iter().map(|text| Snapshot::new(text, None)).collect();
    if let Some(corpus) = corpus() {
        snapshots.extend(
            ["atis.cfg", "basque1.cfg", "spanish1.cfg", "toy.cfg"].map(|name| read(&corpus, name)),
        );
    }
    let sandbox = Sandbox::default();
    let mut command = Command::new(python);
    command.args(["-X", "utf8", "-c", LOAD]);
    let mut expected = String::new();
    for (index, snapshot) in snapshots.iter().enumerate() {
        let is_large = snapshot.grammar().production_count() > 1000;
        for rewrite in Rewrite::all().filter(|it| {
            !is_large || ["cnf", "remove-left-recursion", "left-factor"].contains(&it.name())
        }) {
            let text = match rewrite.run(snapshot, &Options::default()) {
                Err(reason) if is_not_ll1(&reason) => continue,
                result => result.unwrap().text,
            };
            let name = format!("{index}-{}.cfg", rewrite.name());
            sandbox.write(&name, &text);
            command.arg(name);
            let read = Snapshot::new(&text, None);
            expected += &format!(
                "{} {}\n",
                read.name(read.grammar().start()),
                read.grammar().production_count()
            );
        }
    }
    assert_eq!(
        sandbox
            .run_command(&mut command, b"")
            .success()
            .replace('\r', ""),
        expected
    );
}
