//! Long random sequences of edits.

use std::cell::Cell;
use std::ops::Range;

use grammar_syntax::Tree;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::samples::SAMPLES;
use crate::session::Session;

/// The words from which rules are made.
struct Vocabulary {
    arrow: &'static str,
    heads: &'static [&'static str],
    /// Whatever else a body may hold.
    others: &'static [&'static str],
}

const VOCABULARIES: [Vocabulary; 6] = [
    Vocabulary {
        arrow: " -> ",
        heads: &["S", "NP", "VP", "Det", "Noun", "Verb", "Rare"],
        others: &["'a'", "\"a\"", "'b'", "\"b\"", "'c'", "'NP'", "Lost"],
    },
    Vocabulary {
        arrow: " ::= ",
        heads: &["top", "list", "item", "atom", "rest"],
        others: &[
            "'a' 'b'",
            "\"a\"",
            "item*",
            "{ item }",
            "item+",
            "[ atom ]",
            "atom?",
            "( 'a' | rest )",
            "( list lost )*",
            "( atom? | top+ )",
            "rest{2,4}",
            "( top* ){0}",
            "NUM",
        ],
    },
    Vocabulary {
        arrow: " ::= ",
        heads: &["<top>", "<list>", "<item>", "<atom>", "<rest>"],
        others: &["a", "b", "\"b\"", "item", "<lost>", "<empty>", "ε"],
    },
    Vocabulary {
        arrow: " -> ",
        heads: &["Expr", "Term", "factor", "ARGS", "Call", "tail"],
        others: &["id", "+", "num", "Lost", "ε", "eps", "'id'", "λ"],
    },
    Vocabulary {
        arrow: " -> ",
        heads: &["S", "A", "B", "C", "D"],
        others: &["a", "b", "aA", "Bb", "ε", "U"],
    },
    Vocabulary {
        arrow: " → ",
        heads: &["E", "E'", "T", "T'", "F"],
        others: &["id", "+", "*", "ε", "F'"],
    },
];

const PIECES: [&str; 28] = [
    "", "", "", "\n", " ", " | ", " -> ", "'", "\"", "(", ")", "*", "#", "x", "S", "e", "ε", "é",
    "\\", "\r\n", " 1", "...", "/", ";", " # note", "\n  | ", "(*", "*)",
];

#[derive(Clone, Debug)]
enum Edit {
    /// Puts a rule before a line, or in its place.
    Rule(Index, bool, Vec<Vec<Index>>, Index),
    RemoveLine(Index),
    /// Over a short distance, as one edit.
    MoveLine(Index),
    /// Replaces a word by one of the vocabulary.
    Word(Index, Index),
    Type(Index, usize, &'static str),
    /// A line such as `# cfg: start=` with a head, or a head that has no arrow yet.
    Line(Index, &'static str, Index),
    Undo,
}

/// What happens between an edit and the next.
#[derive(Clone, Copy, Debug)]
enum Then {
    Diagnostics,
    /// A request builds the version's snapshot, and its diagnostics are never asked for.
    Request,
    Both,
    Nothing,
}

fn history(length: usize) -> impl Strategy<Value = Vec<(Edit, Then)>> {
    let index = any::<Index>;
    let bodies = prop::collection::vec(prop::collection::vec(index(), 0..4), 1..4);
    let lines = [
        "# cfg: start=$",
        "# cfg: allow=unit-production",
        "# cfg: allow=undefined-symbol",
        "# about $",
        "$ $",
    ];
    let edit = prop_oneof![
        12 => (index(), any::<bool>(), bodies, index()).prop_map(|it| Edit::Rule(it.0, it.1, it.2, it.3)),
        6 => index().prop_map(Edit::RemoveLine),
        3 => index().prop_map(Edit::MoveLine),
        8 => (index(), index()).prop_map(|it| Edit::Word(it.0, it.1)),
        4 => (index(), 0..3usize, select(&PIECES[..])).prop_map(|it| Edit::Type(it.0, it.1, it.2)),
        2 => (index(), select(lines.to_vec()), index()).prop_map(|it| Edit::Line(it.0, it.1, it.2)),
        6 => Just(Edit::Undo),
    ];
    let then = prop_oneof![
        12 => Just(Then::Diagnostics),
        1 => Just(Then::Request),
        1 => Just(Then::Both),
        1 => Just(Then::Nothing),
    ];
    // Most slips are taken back, or the text would soon be no grammar.
    let step = (edit, then, 0..4).prop_map(|(edit, then, dice)| match edit {
        Edit::Type(..) | Edit::Line(_, "$ $", _) | Edit::Word(..) if dice > 0 => {
            vec![(edit, then), (Edit::Undo, Then::Diagnostics)]
        }
        _ => vec![(edit, then)],
    });
    prop::collection::vec(step, 1..length).prop_map(|steps| steps.concat())
}

/// The rules and words that edits bring.
trait Source {
    fn head(&self, choice: &Index) -> String;
    fn word(&self, choice: &Index) -> String;
    fn rule(&self, head: &Index, bodies: &[Vec<Index>]) -> String;
}

impl Source for Vocabulary {
    fn head(&self, choice: &Index) -> String {
        (*choice.get(self.heads)).into()
    }

    fn word(&self, choice: &Index) -> String {
        (*choice.get(&[self.heads, self.others].concat())).into()
    }

    fn rule(&self, head: &Index, bodies: &[Vec<Index>]) -> String {
        let body = |body: &Vec<_>| Vec::from_iter(body.iter().map(|it| self.word(it))).join(" ");
        let bodies = Vec::from_iter(bodies.iter().map(body)).join(" | ");
        [&self.head(head), self.arrow, &bodies].concat()
    }
}

/// A sample's own lines, which are shuffled and whose words are mixed.
impl Source for Vec<&str> {
    fn head(&self, choice: &Index) -> String {
        let first = choice.get(self).split_whitespace().next();
        first.unwrap_or_default().into()
    }

    fn word(&self, choice: &Index) -> String {
        let words = Vec::from_iter(self.iter().flat_map(|it| it.split_whitespace()));
        (*choice.get(&words)).into()
    }

    fn rule(&self, head: &Index, _: &[Vec<Index>]) -> String {
        (*head.get(self)).into()
    }
}

/// Edits the text from `from` on.
fn apply(session: &mut Session, from: usize, source: &dyn Source, edit: &Edit) {
    let text = session.text.clone();
    let parts = |is_end: fn(char) -> bool| {
        let mut start = from;
        let parts = text[from..].split_inclusive(is_end).map(|part| {
            start += part.len();
            start - part.len()..start
        });
        Vec::from_iter(parts.chain(Some(text.len()..text.len())))
    };
    let lines = parts(|it| it == '\n');
    let before = |line: &Range<usize>| line.start..line.start;
    let (bytes, new) = match edit {
        Edit::Rule(line, replaces, bodies, head) => {
            let line = line.get(&lines);
            let bytes = if *replaces {
                line.clone()
            } else {
                before(line)
            };
            (bytes, source.rule(head, bodies) + "\n")
        }
        Edit::RemoveLine(line) => (line.get(&lines).clone(), String::new()),
        Edit::MoveLine(line) => {
            let at = line.index(lines.len());
            let (line, end) = (&lines[at], lines[(at + 2).min(lines.len() - 1)].end);
            let moved = [&text[line.end..end], &text[line.clone()]].concat();
            (line.start..end, moved)
        }
        Edit::Word(place, word) => {
            let old = place.get(&parts(char::is_whitespace)).clone();
            let length = text[old.clone()].trim_end().len();
            (old.start..old.start + length, source.word(word))
        }
        Edit::Type(place, length, piece) => {
            let start = text.floor_char_boundary(from + place.index(text.len() - from + 1));
            (
                start..text.floor_char_boundary(start + length),
                (*piece).into(),
            )
        }
        Edit::Line(line, pattern, head) => {
            let new = pattern.replace('$', &source.head(head));
            (before(line.get(&lines)), new + "\n")
        }
        Edit::Undo => return session.undo(),
    };
    session.replace(bytes, &new);
}

/// Gives the share of the checks that patched the working copy. Only two findings of a code are
/// shown in some runs, so that the count of the rest is tested too.
fn play(cases: u32, length: usize, text: &str, from: usize, source: &dyn Source) -> f64 {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |it| it.parse().unwrap());
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    });
    let (patched, checked) = (Cell::new(0), Cell::new(0));
    let outcome = runner.run(
        &(history(length), select(&[2, 200][..])),
        |(edits, limit)| {
            let mut session = Session::open(text, limit);
            for (edit, then) in &edits {
                apply(&mut session, from, source, edit);
                if matches!(then, Then::Request | Then::Both) {
                    session.document.snapshot();
                }
                if matches!(then, Then::Diagnostics | Then::Both) {
                    patched.set(patched.get() + u32::from(session.verify().lowered > 0));
                    checked.set(checked.get() + 1);
                }
            }
            Ok(())
        },
    );
    outcome.unwrap_or_else(|failure| panic!("{failure}"));

    f64::from(patched.get()) / f64::from(checked.get())
}

/// Comments that fill the part of a file that detection looks at.
fn filler(marker: &str) -> String {
    format!("{marker} {}\n", "z".repeat(4000)).repeat(17)
}

fn opening(words: &Vocabulary) -> String {
    let rule = |(index, head): (usize, &&str)| {
        let next = words.heads[(index + 1) % words.heads.len()];
        let (first, second) = (words.others[0], words.others[1]);
        format!("{head}{}{first} {next} | {second}\n", words.arrow)
    };
    words.heads.iter().enumerate().map(rule).collect()
}

#[test]
fn edits_of_small_grammars() {
    for words in &VOCABULARIES {
        let patched = play(12, 100, &opening(words).repeat(2), 0, words);
        assert!(patched > 0.4, "{patched} of {:?}", words.heads);
    }
}

#[test]
fn edits_past_the_part_that_detection_reads() {
    for words in &VOCABULARIES {
        let (rules, first) = (
            opening(words),
            opening(words).lines().next().unwrap().to_owned(),
        );
        let top = format!("{first}\n{}{first}\n{first}\n", filler("#"));
        let patched = play(4, 100, &(top.clone() + &rules), top.len(), words);
        assert!(patched > 0.4, "{patched} of {:?}", words.heads);
    }
}

#[test]
fn edits_in_every_dialect() {
    let mut patched_dialects = 0;
    for &(_, text, _, typed) in SAMPLES {
        let lines = Vec::from_iter(text.lines().chain(typed.lines()));
        let near = play(2, 40, text, 0, &lines);
        // Here a dialect with titles or a rare arrow is patched too.
        let marker = Tree::parse(text, None).dialect().comment_marker();
        let top = [text, &filler(marker), typed, "\n", typed, "\n"].concat();
        let far = play(1, 40, &(top.clone() + typed + "\n"), top.len(), &lines);
        patched_dialects += usize::from(near.max(far) > 0.0);
    }
    assert!(2 * patched_dialects > SAMPLES.len(), "{patched_dialects}");
}
