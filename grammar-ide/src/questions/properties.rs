//! Random grammars with overlapping classes and strings, against naive oracles over four characters.

#![cfg(test)]

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::Budget;
use grammar_analysis::search::Verdict as Decided;
use grammar_analysis::tables::Tables;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::ambiguity;
use super::compare::{Comparison, Named, compare};
use super::generate::Generation;
use super::parse::{Entry, WordParser};
use crate::document::Snapshot;

/// `d` stands for every character that no terminal names.
const ALPHABET: &str = "abcd";
const LONGEST: usize = 4;

/// As it is written, and the characters that it allows at each of its places.
type Terminal = (&'static str, &'static [&'static str]);

const TERMINALS: [Terminal; 9] = [
    ("'a'", &["a"]),
    ("'b'", &["b"]),
    ("'c'", &["c"]),
    ("[a-b]", &["ab"]),
    ("[b-c]", &["bc"]),
    ("[a-bb-c]", &["abc"]),
    ("[^a]", &["bcd"]),
    ("'ab'", &["a", "b"]),
    ("'ba'", &["b", "a"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Head(usize),
    Once(Terminal),
    Star(Terminal),
}

/// The bodies of each head. A body is empty or holds a terminal, so no word has endless trees.
#[derive(Clone, Debug)]
struct Rules(Vec<BTreeSet<Vec<Part>>>);

fn rules(with_stars: bool) -> impl Strategy<Value = Rules> {
    let terminal = || select(&TERMINALS[..]);
    let repeated = move |it| {
        if with_stars {
            Part::Star(it)
        } else {
            Part::Once(it)
        }
    };
    let part = prop_oneof![
        4 => (0..3usize).prop_map(Part::Head),
        2 => terminal().prop_map(Part::Once),
        1 => terminal().prop_map(repeated),
    ];
    let body = (prop::collection::vec(part, 0..3), terminal(), 0..3usize);
    let body = body.prop_map(|(mut parts, terminal, at)| {
        parts.insert(at.min(parts.len()), Part::Once(terminal));
        parts
    });
    let base = prop::collection::vec(terminal().prop_map(Part::Once), 0..3);
    let rule = (base, prop::collection::vec(body, 0..3));
    let rule = rule.prop_map(|(base, bodies)| bodies.into_iter().chain([base]).collect());
    prop::collection::vec(rule, 3).prop_map(Rules)
}

impl Rules {
    fn snapshot(&self) -> Snapshot {
        let mut text = "# cfg: notation=quoted words=text\n".to_owned();
        for (head, bodies) in self.0.iter().enumerate() {
            for body in bodies {
                let parts = body.iter().map(|part| match part {
                    Part::Head(used) => format!(" N{used}"),
                    Part::Once(terminal) => format!(" {}", terminal.0),
                    Part::Star(terminal) => format!(" {}*", terminal.0),
                });
                text += &format!("N{head} ->{}\n", String::from_iter(parts));
            }
        }
        let snapshot = Snapshot::new(&text, None);
        assert_eq!(snapshot.read_whole(), Ok(()), "{text}");
        snapshot
    }

    fn trees(&self, word: &str) -> u64 {
        self.ways(&[Part::Head(0)], word)
    }

    fn ways(&self, parts: &[Part], word: &str) -> u64 {
        let after = |(_, sets): Terminal| {
            let fits = sets
                .iter()
                .zip(word.chars())
                .all(|(set, c)| set.contains(c));
            word.get(sets.len()..).filter(|_| fits)
        };
        match *parts {
            [] => word.is_empty().into(),
            [Part::Once(it), ref rest @ ..] => after(it).map_or(0, |word| self.ways(rest, word)),
            [Part::Star(it), ref rest @ ..] => {
                self.ways(rest, word) + after(it).map_or(0, |word| self.ways(parts, word))
            }
            [Part::Head(head), ref rest @ ..] => (0..=word.len())
                .map(|cut| match self.ways(rest, &word[cut..]) {
                    0 => 0,
                    ways => {
                        ways * self.0[head]
                            .iter()
                            .map(|it| self.ways(it, &word[..cut]))
                            .sum::<u64>()
                    }
                })
                .sum(),
        }
    }
}

fn words() -> Vec<String> {
    let mut words = vec![String::new()];
    for index in 0.. {
        if words[index].len() == LONGEST {
            break;
        }
        let longer = Vec::from_iter(ALPHABET.chars().map(|c| format!("{}{c}", words[index])));
        words.extend(longer);
    }
    words
}

/// What a table reads: a nonterminal, or one of some characters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    Head(usize),
    Set(&'static str),
}

/// A production's index, the steps read, and a lookahead. `$` is the end.
type Item = (usize, usize, char);

/// Knuth's canonical LR(1) collection, from which all three verdicts are read off.
struct Collection {
    productions: Vec<(usize, Vec<Step>)>,
    first: [BTreeSet<Option<char>>; 4],
    states: Vec<BTreeSet<Item>>,
}

impl Collection {
    fn of(rules: &Rules) -> Self {
        let steps = |part: &Part| match *part {
            Part::Head(head) => vec![Step::Head(head)],
            Part::Once((_, sets)) | Part::Star((_, sets)) => {
                sets.iter().map(|it| Step::Set(it)).collect()
            }
        };
        let mut productions = vec![(3, vec![Step::Head(0)])];
        for (head, bodies) in rules.0.iter().enumerate() {
            productions.extend(
                bodies
                    .iter()
                    .map(|it| (head, it.iter().flat_map(steps).collect())),
            );
        }
        let mut all = Self {
            productions,
            first: Default::default(),
            states: Vec::new(),
        };
        for (head, body) in all.productions.clone().iter().cycle().take(200) {
            let first = all.first_of(body, None);
            all.first[*head].extend(first);
        }
        let mut pending = vec![all.closure(vec![(0, 0, '$')])];
        while let Some(state) = pending.pop() {
            if state.is_empty() || all.states.contains(&state) {
                continue;
            }
            let goto = |reads: &dyn Fn(Step) -> bool| {
                let moving = state.iter().filter(|&&it| all.next(it).is_some_and(reads));
                all.closure(
                    moving
                        .map(|&(id, read, after)| (id, read + 1, after))
                        .collect(),
                )
            };
            pending.extend((0..3).map(|head| goto(&|step| step == Step::Head(head))));
            let on = |c| goto(&|step| matches!(step, Step::Set(set) if set.contains(c)));
            pending.extend(ALPHABET.chars().map(on));
            all.states.push(state);
        }
        all
    }

    fn next(&self, (id, read, _): Item) -> Option<Step> {
        self.productions[id].1.get(read).copied()
    }

    fn first_of(&self, steps: &[Step], then: Option<char>) -> BTreeSet<Option<char>> {
        match steps.first() {
            None => [then].into(),
            Some(Step::Set(set)) => set.chars().map(Some).collect(),
            Some(&Step::Head(head)) => {
                let mut first = self.first[head].clone();
                if first.remove(&None) {
                    first.extend(self.first_of(&steps[1..], then));
                }
                first
            }
        }
    }

    fn closure(&self, mut pending: Vec<Item>) -> BTreeSet<Item> {
        let mut items = BTreeSet::new();
        while let Some(item @ (id, read, after)) = pending.pop() {
            if let (true, Some(Step::Head(head))) = (items.insert(item), self.next(item)) {
                let follow = self.first_of(&self.productions[id].1[read + 1..], Some(after));
                for id in (0..self.productions.len()).filter(|&id| self.productions[id].0 == head) {
                    pending.extend(follow.iter().flatten().map(|&after| (id, 0, after)));
                }
            }
        }
        items
    }

    /// LL(1), SLR(1), LALR(1)
    fn verdicts(&self) -> [bool; 3] {
        let everywhere = BTreeSet::from_iter(self.states.iter().flatten().copied());
        let mut predictions = BTreeMap::new();
        let is_ll1 = everywhere.iter().all(|&(id, _, after)| {
            let (head, body) = &self.productions[id];
            let mut first = self.first_of(body, Some(after)).into_iter();
            first.all(|next| *predictions.entry((*head, next)).or_insert(id) == id)
        });
        let mut merged = BTreeMap::<BTreeSet<_>, BTreeSet<Item>>::new();
        for state in &self.states {
            let core = state.iter().map(|item| (item.0, item.1)).collect();
            merged.entry(core).or_default().extend(state);
        }
        let is_deterministic = |items: Vec<Item>| {
            let mut actions = BTreeMap::new();
            let mut act = |next, reduction| *actions.entry(next).or_insert(reduction) == reduction;
            items.into_iter().all(|item| match self.next(item) {
                None => act(item.2, Some(item.0)),
                Some(Step::Set(set)) => set.chars().all(|next| act(next, None)),
                Some(Step::Head(_)) => true,
            })
        };
        let with_follow = |core: &BTreeSet<(usize, usize)>| {
            Vec::from_iter(
                everywhere
                    .iter()
                    .copied()
                    .filter(|it| core.contains(&(it.0, it.1))),
            )
        };
        let is_slr1 = merged.keys().map(with_follow).all(is_deterministic);
        let is_lalr1 = merged
            .into_values()
            .map(Vec::from_iter)
            .all(is_deterministic);
        [is_ll1, is_slr1, is_lalr1]
    }
}

fn unshown(word: &str) -> &str {
    word.trim_start_matches('ε')
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_word_has_as_many_trees_as_the_oracle_counts(rules in rules(true)) {
        let snapshot = rules.snapshot();
        let mut parser = WordParser::new(&snapshot);
        for word in words() {
            let count = parser.count(Entry::Line(&word), &mut Budget::unlimited()).unwrap();
            let count = count.map_or("0".into(), |count| count.to_string());
            prop_assert_eq!(count, rules.trees(&word).to_string(), "{}", word);
        }
    }

    #[test]
    fn the_words_listed_are_those_of_the_oracle(rules in rules(true)) {
        let (snapshot, budget) = (rules.snapshot(), &mut Budget::unlimited());
        let listed = Generation::new(&snapshot, None, Some(LONGEST), budget);
        let listed = listed.map(|word| unshown(&word).to_owned());
        let listed = listed.filter(|word| word.chars().all(|c| ALPHABET.contains(c)));
        let expected = words().into_iter().filter(|word| rules.trees(word) > 0);
        prop_assert_eq!(Vec::from_iter(listed), Vec::from_iter(expected));
    }

    #[test]
    fn a_shortest_ambiguous_word_is_found(rules in rules(true)) {
        let snapshot = rules.snapshot();
        let shortest = words().into_iter().find(|word| rules.trees(word) > 1);
        let answer = ambiguity::search(&snapshot, Some(LONGEST), &mut Budget::unlimited());
        let report = ambiguity::report(&snapshot, &answer);
        let word = report.word.as_deref().map(unshown);
        prop_assert_eq!(word.map(str::len), shortest.map(|it| it.len()), "{}", report.text);
        prop_assert!(word.is_none_or(|word| rules.trees(word) > 1));
        prop_assert_eq!(report.drawn_trees.len(), if matches!(answer, Decided::Refuted(_)) { 2 } else { 0 });
    }

    #[test]
    fn a_shortest_difference_is_found(one in rules(true), change in rules(true), head in 0..3usize) {
        let mut other = one.clone();
        other.0[head].extend(change.0[head].first().cloned());
        let shortest = words().into_iter().find(|it| (one.trees(it) > 0) != (other.trees(it) > 0));
        let snapshots = [one.snapshot(), other.snapshot()];
        let files = snapshots.each_ref().map(|snapshot| Named { name: "file", snapshot });
        let Comparison { verdict, text, .. } = compare(files, Some(LONGEST), &mut Budget::unlimited());
        let Decided::Refuted(difference) = verdict else {
            prop_assert_eq!(shortest, None, "{}", text);
            return Ok(());
        };
        let word = unshown(text.split('`').nth(1).unwrap());
        prop_assert_eq!(Some(word.len()), shortest.map(|it| it.len()));
        prop_assert!(difference.only_in == 1 && one.trees(word) == 0 && other.trees(word) > 0);
    }
}

proptest! {
    #![proptest_config(Config { cases: 600, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_tables_agree_with_the_canonical_collection(rules in rules(false)) {
        let (snapshot, budget) = (rules.snapshot(), &mut Budget::unlimited());
        let tables = Tables::new(snapshot.expanded().grammar(), budget).unwrap();
        let lr = tables.lr(budget).unwrap();
        let conflicts = [tables.ll1_conflicts(50, budget), lr.lalr1_conflicts(50, budget)].map(Result::unwrap);
        let verdicts = [conflicts[0].is_empty(), lr.is_slr1(budget).unwrap(), conflicts[1].is_empty()];
        prop_assert_eq!(verdicts, Collection::of(&rules).verdicts());
        let mut parser = grammar_analysis::parse::Parser::new(snapshot.expanded().grammar());
        for conflict in conflicts.iter().flatten() {
            let mut input = conflict.example.prefix.clone();
            input.extend(conflict.lookaheads[0].terminal());
            prop_assert_eq!(parser.failure(&input, budget).unwrap().position, input.len());
            prop_assert!(super::conflicts::describe(&snapshot, conflict).to_string().contains("the parser can"));
        }
    }
}
