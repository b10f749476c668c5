use std::ops::ControlFlow;

use grammar_analysis::parse::{Failure, Order, Parser, Tree, TreeCount};
use grammar_analysis::{Budget, Grammar, Origin, Stop, Symbol, Terminal};
use proptest::prelude::*;

use crate::fixture::Fixture;
use crate::random;
use crate::tree_counts::{self, INFINITE};

impl Fixture {
    /// A name that the grammar lacks becomes a terminal that it lacks.
    pub fn letters(&self, text: &str) -> Vec<Terminal> {
        let index = |name| self.terminals.iter().position(|known| known == name);
        let letters = text
            .split_whitespace()
            .map(|name| index(name).unwrap_or(99));
        letters.map(Terminal::new).collect()
    }

    pub fn spelled(&self, word: &[Terminal]) -> String {
        Vec::from_iter(word.iter().map(|&letter| self.name(letter))).join(" ")
    }
}

/// `A0 -> …` to `A{levels}`, with `#` for the next level in `body`.
pub fn tower(levels: usize, body: &str, bottom: &str) -> Fixture {
    let level = |n: usize| format!("A{n} -> {}; ", body.replace('#', &format!("A{}", n + 1)));
    Fixture::new(&format!(
        "{}A{levels} -> {bottom}",
        String::from_iter((0..levels).map(level))
    ))
}

/// `A_i -> A_(i+1)`, down to one terminal.
pub fn unit_chain(length: usize) -> Grammar {
    let mut builder = grammar_analysis::GrammarBuilder::default();
    let mut below = Symbol::from(builder.new_terminal());
    for _ in 0..length {
        let head = builder.new_nonterminal(Origin::Given);
        builder.add(head, &[below]);
        below = head.into();
    }
    builder.finish(below.nonterminal().unwrap())
}

/// Applies the tree's derivation one production at a time, and gives the last form.
pub fn replay(grammar: &Grammar, tree: &Tree, order: Order) -> Vec<Terminal> {
    let mut form = vec![Symbol::from(grammar.start())];
    for (node, at) in tree.steps(order) {
        let mut open = (0..form.len()).filter(|&at| form[at].nonterminal().is_some());
        assert_eq!(
            Some(at),
            if order == Order::Leftmost {
                open.next()
            } else {
                open.next_back()
            }
        );
        let production = grammar.production(tree.nodes()[node].production.unwrap());
        assert_eq!(form[at], production.head.into());
        form.splice(at..=at, production.body.iter().copied());
    }
    form.iter()
        .map(|symbol| symbol.terminal().unwrap())
        .collect()
}

/// Whether some word starts with `prefix`: a naive fixpoint over its stretches.
pub fn is_viable(grammar: &Grammar, prefix: &[Terminal]) -> bool {
    // Position `end` stands for everything after the prefix, where any terminal matches.
    let end = prefix.len();
    let mut spans = std::collections::BTreeSet::new();
    loop {
        let known = spans.len();
        for (production, from) in grammar
            .productions()
            .flat_map(|p| (0..=end).map(move |from| (p, from)))
        {
            let mut places = vec![from];
            for &symbol in production.body {
                let leads = |at: usize, to| match symbol {
                    Symbol::Terminal(t) => {
                        to == end.min(at + 1) && prefix.get(at).is_none_or(|&own| own == t)
                    }
                    Symbol::Nonterminal(used) => spans.contains(&(used, at, to)),
                };
                places = (0..=end)
                    .filter(|&to| places.iter().any(|&at| leads(at, to)))
                    .collect();
            }
            spans.extend(places.into_iter().map(|to| (production.head, from, to)));
        }
        if spans.len() == known {
            return spans.contains(&(grammar.start(), 0, end));
        }
    }
}

fn count(fixture: &Fixture, word: &str) -> String {
    let budget = &mut Budget::steps(50_000_000);
    let forest = Parser::new(&fixture.grammar)
        .parse(&fixture.letters(word), budget)
        .unwrap();
    forest.map_or("0".into(), |forest| {
        forest.count(budget).unwrap().to_string()
    })
}

#[test]
fn counts_that_other_tools_get_wrong() {
    assert_eq!(
        count(&Fixture::new("S -> A A A A; A -> a | E; E -> ε"), "a"),
        "4"
    );
    assert_eq!(count(&Fixture::new("E -> E E E | 1 | ε"), "1"), "infinite");
    assert_eq!(
        count(&Fixture::new("S -> W S x | y; W -> w | ε"), "w y x x"),
        "2"
    );
    assert_eq!(count(&Fixture::new("S -> a | B b; B -> B | c"), "a"), "1");
    assert_eq!(count(&Fixture::new("S -> a S | ε"), "a unknown"), "0");
}

#[test]
fn counts_are_exact_beyond_128_bits() {
    let catalan_100 = "896519947090131496687170070074100632420837521538745909320";
    assert_eq!(
        count(&Fixture::new("S -> S S | a"), &"a ".repeat(101)),
        catalan_100
    );
}

#[test]
fn a_count_or_a_tree_too_large_to_write_is_said_to_be() {
    let fixture = tower(200, "# #", "ε | B; B -> ε");
    let budget = &mut Budget::unlimited();
    let forest = Parser::new(&fixture.grammar)
        .parse(&[], budget)
        .unwrap()
        .unwrap();
    assert_eq!(forest.count(budget), Ok(TreeCount::Vast));
    assert!(forest.trees(1, budget).unwrap()[0].is_truncated());
}

#[test]
fn recursion_on_either_side_takes_linear_work() {
    for text in ["S -> a S | ε", "S -> S a | ε", "S -> A; A -> a S | a"] {
        assert_eq!(
            count(&Fixture::new(text), &"a ".repeat(50_000)),
            "1",
            "{text}"
        );
    }
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let (grammar, budget) = (unit_chain(100_000), &mut Budget::unlimited());
    let forest = Parser::new(&grammar)
        .parse(&[Terminal::new(0)], budget)
        .unwrap()
        .unwrap();
    assert!(forest.count(budget).unwrap().is_one());
    assert_eq!(
        forest.trees(2, budget).unwrap()[0]
            .steps(Order::Rightmost)
            .len(),
        100_000
    );
}

#[test]
fn the_budget_and_the_watcher_stop_a_parse() {
    let fixture = Fixture::new("S -> S S | a");
    let word = fixture.letters(&"a ".repeat(300));
    let stop = |budget: &mut Budget<'_>| Parser::new(&fixture.grammar).parse(&word, budget).err();
    assert_eq!(stop(&mut Budget::steps(1000)), Some(Stop::OutOfSteps));
    let impatient = |progress: grammar_analysis::Progress| match progress.steps {
        ..100_000 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    };
    assert_eq!(
        stop(&mut Budget::unlimited().watched(&impatient)),
        Some(Stop::Cancelled)
    );
}

#[test]
fn hidden_nonterminals_give_way_to_their_children() {
    let fixture = Fixture::new("S -> x H y; H -> A H | ε; A -> a");
    let budget = &mut Budget::unlimited();
    let forest = Parser::new(&fixture.grammar).parse(&fixture.letters("x a a y"), budget);
    let tree = &forest.unwrap().unwrap().trees(1, budget).unwrap()[0];
    let tree = tree.without(|head| head == fixture.nonterminal("H"));
    let children = tree.children();
    let names = children[0]
        .iter()
        .map(|&child| fixture.name(tree.nodes()[child].symbol));
    assert_eq!(Vec::from_iter(names), ["x", "A", "A", "y"]);
}

#[test]
fn trees_part_where_one_stretch_is_derived_in_two_ways() {
    let parting = |text, word| {
        let (fixture, budget) = (Fixture::new(text), &mut Budget::unlimited());
        let forest = Parser::new(&fixture.grammar).parse(&fixture.letters(word), budget);
        let trees = forest.unwrap().unwrap().trees(2, budget).unwrap();
        let fork = trees[0].fork(&trees[1]).unwrap();
        (
            fixture.name(trees[0].nodes()[fork.node].symbol),
            fork.productions.map(|id| id.index()),
        )
    };
    assert_eq!(
        parting("S -> x T; T -> A A; A -> a | a a", "x a a a"),
        ("T".into(), [1, 1])
    );
    assert_eq!(
        parting("S -> x T; T -> a | A; A -> a", "x a"),
        ("T".into(), [1, 2])
    );
}

proptest! {
    #![proptest_config(random::seeded(400))]

    #[test]
    fn counts_and_trees_match_brute_force(text in random::grammar_text()) {
        let grammar = Fixture::new(&text).grammar;
        let (mut parser, budget) = (Parser::new(&grammar), &mut Budget::unlimited());
        for (word, expected) in tree_counts::of_all_words(&grammar, 5) {
            let Some(forest) = parser.parse(&word, budget).unwrap() else {
                prop_assert_eq!(expected, 0, "{:?}", word);
                continue;
            };
            let count = if expected == INFINITE { TreeCount::Infinite } else { TreeCount::Finite(expected.into()) };
            prop_assert_eq!(forest.count(budget), Ok(count), "{:?}", word);
            let trees = forest.trees(6, budget).unwrap();
            prop_assert_eq!(trees.len() as u128, expected.min(6));
            prop_assert!(trees.is_sorted_by_key(|tree| tree.steps(Order::Leftmost).len()));
            for (index, tree) in trees.iter().enumerate() {
                prop_assert!(trees[..index].iter().all(|earlier| earlier.fork(tree).is_some()));
                prop_assert_eq!(&replay(&grammar, tree, Order::Leftmost), &word);
                prop_assert_eq!(&replay(&grammar, tree, Order::Rightmost), &word);
            }
        }
    }

    #[test]
    fn a_failure_is_at_the_end_of_the_longest_viable_prefix(text in random::grammar_text()) {
        let grammar = Fixture::new(&text).grammar;
        let mut parser = Parser::new(&grammar);
        let counts = tree_counts::of_all_words(&grammar, 3);
        for (word, _) in counts.iter().filter(|(_, count)| *count == 0) {
            let position = (1..=word.len()).take_while(|&end| is_viable(&grammar, &word[..end])).count();
            let prefix = &word[..position];
            let expected = Failure {
                position,
                expected: grammar.terminals().filter(|&next| is_viable(&grammar, &[prefix, &[next]].concat())).collect(),
                could_end: counts.iter().any(|(other, count)| other == prefix && *count > 0),
            };
            prop_assert_eq!(parser.failure(word, &mut Budget::unlimited()), Ok(expected));
        }
    }
}
