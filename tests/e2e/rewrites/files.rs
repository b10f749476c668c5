//! Random grammar files: every notation and habit, with names that look like fresh ones.

use proptest::prelude::*;
use proptest::sample::select;

const HEADS: [&str; 5] = ["S", "S_0", "C_a", "D_1", "T"];
/// Terminals that mean something else at the end of a rule, alone, or next to each other.
const MARKS: &[&str] = &[
    "+", "+", ";", ".", ",", "-", ">", "/", "*", "(", "e", "$", "=", ":", "_", "<",
];

#[derive(Clone, Debug)]
struct Habits {
    notation: &'static str,
    arrow: &'static str,
    epsilon: &'static str,
    /// Between alternatives; `\n` alone makes each a rule of its own.
    bar: &'static str,
    terminator: &'static str,
    newline: &'static str,
    indent: &'static str,
    marks: [&'static str; 2],
    ebnf: bool,
    names_start: bool,
    ends_in_newline: bool,
}

#[derive(Clone, Debug)]
enum Item {
    Nonterminal(usize),
    Terminal(usize),
    Undefined,
}

/// Its items, each with an EBNF operator, and a number that chooses its comment.
type Body = (Vec<(Item, &'static str)>, u8);

/// Each comment holds `note` and a number of its own.
pub fn file(notation: &'static str) -> impl Strategy<Value = String> {
    let rules = (1..=4usize).prop_flat_map(|count| {
        let item = prop_oneof![
            10 => (0..count).prop_map(Item::Nonterminal),
            12 => (0..4usize).prop_map(Item::Terminal),
            1 => Just(Item::Undefined),
        ];
        let operator = select(&["", "", "", "", "", "", "?", "*", "+"][..]);
        let body = (prop::collection::vec((item, operator), 0..=3), 0..6u8);
        prop::collection::vec(prop::collection::vec(body, 1..=3), count)
    });
    (habits(notation), rules).prop_map(|(habits, rules)| habits.write(&rules))
}

fn habits(notation: &'static str) -> impl Strategy<Value = Habits> {
    let choices = (
        select(&[" -> ", " → ", "->", " ::= "][..]),
        select(&["ε", "λ", "", "eps"][..]),
        select(&[" | ", " | ", "|", "\n  | ", " |\n    ", "\n"][..]),
        select(&["", "", "", " ;", "."][..]),
        select(&["\n", "\n", "\r\n"][..]),
        select(&["", "", "  "][..]),
        [select(MARKS), select(MARKS)],
        any::<[bool; 3]>(),
    );
    choices.prop_map(
        move |(arrow, epsilon, bar, terminator, newline, indent, marks, flags)| Habits {
            notation,
            arrow,
            epsilon,
            bar,
            terminator,
            newline,
            indent,
            marks,
            ebnf: flags[0] && notation == "quoted",
            names_start: flags[1],
            ends_in_newline: flags[2],
        },
    )
}

impl Habits {
    fn write(&self, rules: &[Vec<Body>]) -> String {
        let mut text = String::new();
        if self.names_start {
            text += &format!("%start {}\n", self.nonterminal(HEADS[rules.len() - 1]));
        }
        for (head, bodies) in HEADS.iter().zip(rules) {
            for (index, (items, comment)) in bodies.iter().enumerate() {
                let is_last = index + 1 == bodies.len() || self.bar == "\n";
                let note = format!("# note {} | x", text.len());
                if index == 0 || self.bar == "\n" {
                    if *comment == 0 {
                        text += &format!("\n{note}\n");
                    }
                    text += &[self.indent, &self.nonterminal(head), self.arrow].concat();
                }
                text += &self.body(items);
                let after = if is_last {
                    &format!("{}\n", self.terminator)
                } else {
                    self.bar
                };
                match *comment == 1 && !items.is_empty() {
                    true => text += &after.replacen('\n', &format!("  {note}\n"), 1),
                    false => text += after,
                }
            }
        }
        text.truncate(text.len() - usize::from(!self.ends_in_newline));
        text.replace('\n', self.newline)
    }

    fn body(&self, items: &[(Item, &str)]) -> String {
        let [first, second] = self.marks;
        let terminals = match self.notation {
            "quoted" => ["'a'", "\"+\"", "'D_2'", "\"'\""],
            "compact" => ["a", first, second, "0"],
            "spaced" => ["a", first, second, "ID"],
            _ => ["a", first, second, "\"T\""],
        };
        let symbols = items.iter().map(|(item, operator)| {
            let symbol = match *item {
                Item::Nonterminal(index) => self.nonterminal(HEADS[index]),
                Item::Terminal(index) => terminals[index].into(),
                Item::Undefined => self.nonterminal("F"),
            };
            symbol + if self.ebnf { operator } else { "" }
        });
        let symbols: Vec<_> = symbols.collect();
        match symbols.is_empty() {
            true => self.epsilon.into(),
            false => symbols.join(if self.notation == "compact" { "" } else { " " }),
        }
    }

    fn nonterminal(&self, name: &str) -> String {
        if self.notation == "bnf" {
            format!("<{name}>")
        } else {
            name.into()
        }
    }
}
