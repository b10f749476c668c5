//! Real NLTK and real Bison read our exports as the grammar that we meant.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::corpus::rows;
use crate::exchange::AWKWARD;
use crate::support::{Name, Rules, Sandbox, path_from_env, run_on};

/// Prints each file's grammar on a line, in the shape of `export --to json`.
const LOAD_IN_NLTK: &str = r#"
import json, sys
from nltk import CFG, PCFG, Nonterminal
for path in sys.argv[1:]:
    text = open(path, encoding="utf-8").read()
    grammar = (PCFG if text.rstrip().endswith("]") else CFG).fromstring(text)
    name = lambda it: {"n": it.symbol()} if isinstance(it, Nonterminal) else {"t": it}
    productions = [{"head": it.lhs().symbol(), "body": [*map(name, it.rhs())]} for it in grammar.productions()]
    print(json.dumps({"start": grammar.start().symbol(), "productions": productions}))
"#;

/// Our own samples, and the corpus without its largest files, whose tables take Bison minutes.
fn grammars() -> Vec<Vec<u8>> {
    let own = [
        AWKWARD,
        "S -> 'a' S [0.25] | [0.75]",
        "%start T\nS -> 'a'\nT -> { S ',' } S?",
    ];
    let real = rows("read").into_iter().filter(|row| !row.is_large());
    own.into_iter()
        .map(Vec::from)
        .chain(real.map(|row| fs::read(row.path).unwrap()))
        .collect()
}

/// The members of `[a-z_]` or `0..9`, each as a body.
fn members(class: &str) -> BTreeSet<Vec<Name>> {
    let marks: Vec<char> = class
        .trim_matches(['[', ']'])
        .replace("..", "-")
        .chars()
        .collect();
    let ranges = marks.windows(3).filter(|it| it[1] == '-');
    let singles = marks.iter().copied().filter(|&it| it != '-');
    let all = ranges.flat_map(|it| it[0]..=it[2]).chain(singles);
    all.map(|it| vec![Name::Terminal(it.into())]).collect()
}

/// The grammar with a rule in place of each class. Only the rule's name is taken from `exported`.
fn with_classes_as_rules(grammar: &[u8], exported: &Rules, remarks: &str) -> Rules {
    let json = Sandbox::default()
        .run_with_stdin(&["export", "-", "--to", "json"], grammar)
        .json();
    let mut rules = Rules::from_json(&json);
    for class in json["classes"].as_array().into_iter().flatten() {
        let class = class.as_str().unwrap();
        let bodies_of = |head: &String| {
            let own = exported.productions.iter().filter(|it| it.0 == *head);
            BTreeSet::from_iter(own.map(|it| it.1.clone()))
        };
        let mut heads = exported.productions.iter().map(|it| &it.0);
        let head = heads
            .find(|it| it.starts_with("class") && bodies_of(it) == members(class))
            .expect(class);
        let replace = |name: Name| match name == Name::Terminal(class.into()) {
            true => Name::Nonterminal(head.clone()),
            false => name,
        };
        let old = rules.productions.into_iter();
        rules.productions = old
            .map(|(head, body)| (head, body.into_iter().map(replace).collect()))
            .chain(members(class).into_iter().map(|body| (head.clone(), body)))
            .collect();
    }
    rules.renamed(remarks)
}

#[test]
fn nltk_reads_the_same_grammar() {
    let Some(python) = path_from_env("CFG_PYTHON") else {
        return;
    };
    let (sandbox, mut load) = (Sandbox::default(), Command::new(python));
    load.args(["-c", LOAD_IN_NLTK]);
    let mut expected = Vec::new();
    for (index, grammar) in grammars().iter().enumerate() {
        let output = sandbox
            .run_with_stdin(&["export", "-", "--to", "nltk"], grammar)
            .expect_code(0);
        sandbox.write(&index.to_string(), &output.stdout);
        load.arg(index.to_string());
        expected.push(with_classes_as_rules(
            grammar,
            &Rules::read(&output.stdout),
            &output.stderr,
        ));
    }
    let loaded = sandbox.run_command(&mut load, b"").success();
    assert_eq!(loaded.lines().count(), expected.len());
    for (line, expected) in loaded.lines().zip(expected) {
        assert_eq!(
            Rules::from_json(&serde_json::from_str(line).unwrap()),
            expected
        );
    }
}

#[test]
fn bison_finds_every_production_and_an_import_gives_them_back() {
    let Some(bison) = path_from_env("CFG_BISON") else {
        return;
    };
    for grammar in grammars() {
        let sandbox = Sandbox::default();
        let output = sandbox.run_with_stdin(&["export", "-", "--to", "bison"], &grammar);
        if output.stderr.contains("derives no word") {
            assert!(Rules::read(&grammar).words(8, 1).is_empty());
            continue;
        }
        let remarks = output.stderr.clone();
        sandbox.write("g.y", output.success());
        let imported = sandbox.run(&["import", "g.y"]).expect_code(0);
        let rules = with_classes_as_rules(&grammar, &Rules::read(&imported.stdout), &remarks);
        assert_eq!(
            count_rules(&bison, &sandbox),
            rules.productions.len(),
            "{}",
            sandbox.read("g.y")
        );
        assert_eq!(
            Rules::read(&imported.stdout),
            rules.renamed(&imported.stderr)
        );
    }
}

#[test]
fn bison_sees_the_ambiguity_that_we_export() {
    let Some(bison) = path_from_env("CFG_BISON") else {
        return;
    };
    let complaints = |grammar| {
        let sandbox = Sandbox::with(
            "g.y",
            run_on(grammar, &["export", "g.cfg", "--to", "bison"]).success(),
        );
        sandbox
            .run_command(Command::new(&bison).arg("g.y").env("LC_ALL", "C"), b"")
            .expect_code(0)
            .stderr
    };
    assert!(complaints("E -> E + E | id").contains("1 shift/reduce conflict"));
    assert_eq!(complaints("E -> E + id | id"), "");
}

/// Those of `g.y`, without the one that Bison adds.
fn count_rules(bison: &Path, sandbox: &Sandbox) -> usize {
    sandbox
        .run_command(
            Command::new(bison).args(["-Wnone", "--xml=g.xml", "g.y"]),
            b"",
        )
        .success();
    String::from_utf8_lossy(&sandbox.read_bytes("g.xml"))
        .matches("<rule number=")
        .count()
        - 1
}
