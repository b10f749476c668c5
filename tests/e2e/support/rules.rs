//! A grammar as `export --to json` prints it, and a naive way to list its words.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use serde_json::Value;

use super::Sandbox;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    pub start: String,
    pub productions: BTreeSet<(String, Vec<Name>)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Name {
    Nonterminal(String),
    Terminal(String),
}

/// By length, in order. A word is its terminals' numbers, 16 bits each.
type Words = Vec<Vec<u128>>;

impl Rules {
    #[track_caller]
    pub fn read(text: impl AsRef<[u8]>) -> Self {
        let output = Sandbox::default().run_with_stdin(&["export", "-", "--to", "json"], text);
        Self::from_json(&output.expect_code(0).json())
    }

    pub fn from_json(json: &Value) -> Self {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let name = |symbol: &Value| match symbol.get("n") {
            Some(name) => Name::Nonterminal(text(name)),
            None => Name::Terminal(text(&symbol["t"])),
        };
        let productions = json["productions"].as_array().unwrap().iter();
        let body = |it: &Value| it["body"].as_array().unwrap().iter().map(name).collect();
        Self {
            start: text(&json["start"]),
            productions: productions
                .map(|it| (text(&it["head"]), body(it)))
                .collect(),
        }
    }

    /// With the changes of name that these remarks report.
    pub fn renamed(&self, remarks: &str) -> Self {
        let changes = remarks.lines().filter_map(|line| {
            let (kind, names) = line.split_once("renamed the ")?.1.split_once(" `")?;
            let (old, new) = names.strip_suffix('`')?.split_once("` to `")?;
            Some(((kind, old), new))
        });
        let changes: HashMap<_, _> = changes.collect();
        let new = |kind, old: &str| changes.get(&(kind, old)).unwrap_or(&old).to_string();
        let symbol = |name: &Name| match name {
            Name::Nonterminal(old) => Name::Nonterminal(new("nonterminal", old)),
            Name::Terminal(old) => Name::Terminal(new("terminal", old)),
        };
        let productions = self.productions.iter();
        Self {
            start: new("nonterminal", &self.start),
            productions: productions
                .map(|(head, body)| (new("nonterminal", head), body.iter().map(symbol).collect()))
                .collect(),
        }
    }

    /// For each length up to `max_length` (at most 8), its words, or the first `most` in dictionary order.
    ///
    /// The first words of a concatenation are made of the first words of its parts, so the cut is exact.
    pub fn words(&self, max_length: usize, most: usize) -> Vec<Vec<&str>> {
        let productions: Vec<_> = self.productions.iter().collect();
        let (mut terminals, mut users) =
            (BTreeSet::new(), BTreeMap::<&str, BTreeSet<usize>>::new());
        for (index, (_, body)) in productions.iter().enumerate() {
            for name in body {
                match name {
                    Name::Terminal(name) => terminals.insert(name.as_str()),
                    Name::Nonterminal(name) => users.entry(name).or_default().insert(index),
                };
            }
        }
        let terminals: Vec<&str> = terminals.into_iter().collect();
        let only = |length: usize, word: usize| -> Words {
            (0..=max_length)
                .map(|it| Vec::from_iter((it == length).then_some(word as u128)))
                .collect()
        };
        let none = vec![Vec::new(); max_length + 1];
        let mut known = HashMap::<&str, Words>::new();
        let mut queue: VecDeque<usize> = (0..productions.len()).collect();
        let mut is_queued = vec![true; productions.len()];
        while let Some(index) = queue.pop_front() {
            is_queued[index] = false;
            let (head, body) = productions[index];
            let words = body.iter().fold(only(0, 0), |words, name| match name {
                Name::Terminal(name) => concatenate(
                    &words,
                    &only(1, terminals.binary_search(&name.as_str()).unwrap()),
                    most,
                ),
                Name::Nonterminal(name) => {
                    concatenate(&words, known.get(name.as_str()).unwrap_or(&none), most)
                }
            });
            let old = known.entry(head).or_insert_with(|| none.clone());
            let changed = old
                .iter_mut()
                .zip(words)
                .filter_map(|(old, new)| merge(old, new, most).then_some(()));
            if changed.count() > 0 {
                let users = users.get(head.as_str()).into_iter().flatten();
                queue.extend(users.filter(|&&it| !std::mem::replace(&mut is_queued[it], true)));
            }
        }
        let by_length = known
            .remove(self.start.as_str())
            .unwrap_or(none)
            .into_iter()
            .enumerate();
        let spell = |length: usize, word: u128| {
            (0..length)
                .rev()
                .map(|at| terminals[usize::from((word >> (16 * at)) as u16)])
                .collect()
        };
        by_length
            .flat_map(|(length, words)| words.into_iter().map(move |word| spell(length, word)))
            .collect()
    }
}

fn concatenate(left: &Words, right: &Words, most: usize) -> Words {
    let mut result = vec![Vec::new(); left.len()];
    for (i, starts) in left.iter().enumerate().filter(|(_, it)| !it.is_empty()) {
        for (j, ends) in right[..left.len() - i].iter().enumerate() {
            let shift = |start: u128| start.checked_shl(16 * j as u32).unwrap_or(0);
            let words = starts
                .iter()
                .flat_map(|&start| ends.iter().map(move |end| shift(start) | end));
            if !ends.is_empty() {
                merge(&mut result[i + j], words.take(most).collect(), most);
            }
        }
    }
    result
}

/// Both are sorted. Gives whether `words` changed.
fn merge(words: &mut Vec<u128>, more: Vec<u128>, most: usize) -> bool {
    let mut changed = false;
    for word in more {
        if words.len() == most && word >= words[most - 1] {
            break;
        }
        if let Err(place) = words.binary_search(&word) {
            words.insert(place, word);
            words.truncate(most);
            changed = true;
        }
    }
    changed
}
