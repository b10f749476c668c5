//! Real Lark accepts the same words as an imported grammar, before and after each rewrite.

use std::collections::BTreeSet;
use std::process::Command;

use grammar_ide::rewrite::Rewrite;

use crate::support::says_not_ll1;
use crate::support::{Rules, Sandbox, path_from_env};

/// Prints, for each line of standard input, whether `g.lark` accepts it.
const ASK_LARK: &str = r#"
import sys, lark
parser = lark.Lark.open("g.lark", ambiguity="forest")
for line in sys.stdin.read().split("\n")[:-1]:
    try:
        parser.parse(line)
        print("yes")
    except lark.UnexpectedInput:
        print("no")
"#;

/// Tokens that are no single string match their own names, so both sides can be given the same text.
const GRAMMARS: [&str; 4] = [
    r#"
?start: sum
?sum.2: sum PLUS atom -> add
    // A comment may stand between alternatives.
    | atom
!atom: NAME | "-" atom | "(" [sum ("+" "+" sum)*] ")"
PLUS: "+"
%import common.CNAME -> NAME
"#,
    r#"
start: _list{item, ","} ";"? | twice{pair, "a"}
_list{x, by}: x (by x)*
twice{f, x}: f{f{x}}
pair{x}: x x
item: "a" | "[" _list{item, ";"} "]"
"#,
    r#"
start: "a"~2 ("b" | "c" "a")~1..3 | "0".."2" "b"~0..10 | ("c"? "b")+ "1"
"#,
    r#"
start: head tail
head: "x"
tail: | "\"" tail "\\"
END: "never"
%override head: "\x61"* | END
%override END: "b"
%extend start: END "b" start
"#,
];

const MAX_LENGTH: usize = 6;
const MOST_WORDS: usize = 5000;
const SEEDS: usize = 60;

fn words(rules: &Rules) -> BTreeSet<Vec<String>> {
    let words = rules.words(MAX_LENGTH, MOST_WORDS);
    assert!(words.len() < MOST_WORDS, "the list of words is not whole");
    words
        .iter()
        .map(|word| word.iter().map(|it| it.to_string()).collect())
        .collect()
}

/// Words spread over the language, and each with one terminal left out, changed or put in.
fn words_and_near_misses(language: &BTreeSet<Vec<String>>) -> BTreeSet<Vec<String>> {
    let terminals: BTreeSet<_> = language.iter().flatten().collect();
    let mut all = BTreeSet::new();
    for word in language.iter().step_by(language.len().div_ceil(SEEDS)) {
        for at in 0..=word.len() {
            let (before, from, after) = (&word[..at], &word[at..], &word[word.len().min(at + 1)..]);
            all.extend([word.clone(), [before, after].concat()]);
            for &terminal in &terminals {
                all.extend(
                    [from, after]
                        .map(|rest| [before, std::slice::from_ref(terminal), rest].concat()),
                );
            }
        }
    }
    all.retain(|word| word.len() <= MAX_LENGTH);
    all
}

#[test]
fn lark_agrees_on_words_and_near_misses_after_every_rewrite() {
    let Some(python) = path_from_env("CFG_LARK_PYTHON") else {
        return;
    };
    for grammar in GRAMMARS {
        let sandbox = Sandbox::with("g.lark", format!("{grammar}%ignore \" \"\n"));
        let imported = sandbox.run(&["import", "g.lark"]).success();
        sandbox.write("g.cfg", &imported);
        let mut languages = vec![("import", words(&Rules::read(&imported)))];
        for rewrite in Rewrite::all() {
            let output = sandbox.run(&["rewrite", rewrite.name(), "g.cfg"]);
            if !says_not_ll1(&output.stderr) {
                languages.push((rewrite.name(), words(&Rules::read(output.success()))));
            }
        }
        let asked: BTreeSet<_> = languages
            .iter()
            .flat_map(|(_, it)| words_and_near_misses(it))
            .collect();
        let lines: String = asked.iter().map(|word| word.join(" ") + "\n").collect();
        let answers = sandbox
            .run_command(
                Command::new(&python).args(["-c", ASK_LARK]),
                lines.as_bytes(),
            )
            .success();
        assert_eq!(answers.lines().count(), asked.len());
        assert!(answers.contains("yes") && answers.contains("no"));
        for (word, answer) in asked.iter().zip(answers.lines()) {
            for (name, language) in &languages {
                assert_eq!(
                    language.contains(word),
                    answer == "yes",
                    "{word:?} after {name} of\n{imported}"
                );
            }
        }
    }
}
