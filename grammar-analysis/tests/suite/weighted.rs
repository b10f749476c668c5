//! Rewrites, parsing and drawing of weighted grammars, against the naive oracle.

use grammar_analysis::forms::Occurrence;
use grammar_analysis::parse::Parser;
use grammar_analysis::rewrite::{self, Form, Method, Options, Pass, Refusal};
use grammar_analysis::weights::{self, Distribution, Sampler};
use grammar_analysis::{Budget, Closure, Grammar, Terminal, Weight};
use proptest::prelude::*;

use crate::fixture::Fixture;
use crate::random;
use crate::rewrite_checks::is_in_form;
use crate::rewrite_properties::grammars;
use crate::weight_oracle::{Weights, agree, weights_by, word_weights};

const LENGTH: usize = 3;

/// The `numbers` are used in turn, and again from the first.
fn weighted(text: &str, numbers: &[f64]) -> Grammar {
    (Fixture::new(text).grammar).with_weights(|id| Weight::new(numbers[id.index() % numbers.len()]))
}

fn probabilistic(text: &str, numbers: &[f64]) -> Grammar {
    weights::with_unit_sums(&weighted(text, numbers), |_| true)
}

fn numbers() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(prop_oneof![3 => 0.05..1.0, 1 => Just(0.5)], 15)
}

/// With some zeros, and some above 1.
fn wild_numbers() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(
        prop_oneof![8 => 0.01..0.7, 1 => Just(0.0), 1 => 1.0..3.0],
        15,
    )
}

fn unlimited() -> Budget<'static> {
    Budget::unlimited()
}

/// Every whole-file rewrite, by both methods.
fn forms(grammar: &Grammar) -> Vec<(String, Grammar)> {
    let mut results = Vec::new();
    for (&form, method) in Form::ALL
        .iter()
        .flat_map(|it| Method::ALL.map(|method| (it, method)))
    {
        let max_productions = 600;
        match rewrite::apply(
            form,
            grammar,
            &Options {
                method,
                max_productions,
            },
        ) {
            Ok(result) => {
                assert!(
                    form == Form::MergeEquivalent || is_in_form(form, &result),
                    "{form:?}"
                );
                results.push((format!("{form:?} {method:?}"), result));
            }
            Err(refusal) => assert!(
                matches!(form, Form::Gnf | Form::RemoveLeftRecursion),
                "{form:?}: {refusal}"
            ),
        }
    }
    let ll1 = rewrite::towards_ll1(grammar, &Options::default());
    results.push(("LL(1)".into(), ll1.unwrap()));
    results.dedup_by(|a, b| a.1 == b.1);
    results
}

/// Every fix and refactoring, wherever it applies.
fn local_changes(grammar: &Grammar) -> Vec<(String, Grammar)> {
    let (options, mut results) = (&Options::default(), Vec::new());
    let mut keep = |what: &str, result: Result<Grammar, Refusal>| {
        results.extend(result.map(|it| (what.into(), it)))
    };
    for head in grammar.nonterminals() {
        let some = Vec::from_iter(grammar.alternatives(head).take(2).map(|it| it.id));
        keep("remove", rewrite::remove_symbol(grammar, head));
        keep("ε", rewrite::remove_epsilon_of(grammar, head, options));
        keep("cycle", rewrite::remove_cycle(grammar, head, options));
        keep(
            "inline all",
            rewrite::inline_everywhere(grammar, head, options),
        );
        keep("factor", rewrite::left_factor_rule(grammar, head, options));
        keep(
            "recursion",
            rewrite::remove_left_recursion_of(grammar, head, options),
        );
        keep(
            "extract",
            rewrite::extract_alternatives(grammar, &some, options),
        );
    }
    for production in grammar.productions().map(|it| it.id) {
        let at = Occurrence {
            production,
            position: 0,
        };
        keep("unit", rewrite::replace_unit(grammar, production, options));
        keep("inline", rewrite::inline_occurrence(grammar, at, options));
        keep(
            "extract symbols",
            rewrite::extract_symbols(grammar, production, 0..2, options),
        );
    }
    results
}

/// The words keep their weights. If the heads summed to 1 they do again, at the price of a common
/// factor only where the grammar has dead symbols.
fn check(grammar: &Grammar, results: impl FnOnce(&Grammar) -> Vec<(String, Grammar)>) {
    let Some(expected) = word_weights(grammar, LENGTH) else {
        return;
    };
    let is_positive = grammar
        .productions()
        .all(|it| !grammar.weight(it.id).is_zero());
    for (what, result) in results(grammar) {
        if result
            .productions()
            .any(|it| result.weight(it.id).is_infinite())
        {
            assert!(
                weights::divergent_cycle(grammar, &mut unlimited())
                    .unwrap()
                    .is_some(),
                "{what}"
            );
            assert!(!(weights::sums_to_one(grammar) && is_positive), "{what}");
            continue;
        }
        let found = word_weights(&result, LENGTH).expect(&what);
        assert!(
            agree(&expected, &found, 1.0, 1e-9),
            "{what}: {expected:?} {found:?}"
        );
        if !weights::sums_to_one(grammar) {
            continue;
        }
        let Some(normalized) = weights::normalize(grammar, &result, &mut unlimited()).unwrap()
        else {
            assert!(!is_positive, "{what}");
            continue;
        };
        let (after, factor) = (&normalized.grammar, normalized.factor.to_f64());
        for head in after.nonterminals().filter(|&it| after.has_rules(it)) {
            assert!(
                weights::head_sum(after, head).is_close_to(Weight::ONE, 2e-9),
                "{what}: {head:?} {after:?}"
            );
        }
        if *after != result {
            let found = word_weights(after, LENGTH).expect(&what);
            assert!(
                agree(&expected, &found, factor, 1e-9),
                "{what}: {factor} {expected:?} {found:?}"
            );
        }
        let has_dead = Closure::generating(grammar).members().len() < grammar.nonterminal_count();
        let is_endless = || {
            !weights::endless_recursions(grammar, &mut unlimited())
                .unwrap()
                .is_empty()
        };
        assert!(
            (factor - 1.0).abs() < 1e-9 || has_dead || !is_positive || is_endless(),
            "{what}: {factor}"
        );
    }
}

fn short_words(grammar: &Grammar) -> Vec<Vec<Terminal>> {
    crate::oracle::languages(grammar, LENGTH)
        .swap_remove(0)
        .into_iter()
        .collect()
}

fn tree_weight(grammar: &Grammar, tree: &grammar_analysis::parse::Tree) -> Weight {
    let applied = tree.nodes().iter().filter_map(|it| it.production);
    applied.map(|id| grammar.weight(id)).product()
}

/// Numbers spread evenly from 0 up to 1, the same on every run.
fn generator() -> impl FnMut() -> f64 {
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    move || (runner.rng().next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

proptest! {
    #![proptest_config(random::seeded(150))]

    #[test]
    fn forms_keep_each_word_s_probability(text in grammars(), numbers in numbers()) {
        check(&probabilistic(&text, &numbers), forms);
    }

    #[test]
    fn fixes_and_refactorings_keep_each_word_s_probability(text in grammars(), numbers in numbers()) {
        check(&probabilistic(&text, &numbers), local_changes);
    }

    #[test]
    fn weights_need_not_be_probabilities(text in grammars(), numbers in wild_numbers()) {
        let all = |it: &Grammar| [forms(it), local_changes(it)].concat();
        check(&weighted(&text, &numbers), all);
        check(&probabilistic(&text, &numbers), forms);
    }

    #[test]
    fn a_divergent_cycle_is_found_just_where_a_word_has_no_finite_weight(text in grammars(), numbers in wild_numbers()) {
        let grammar = rewrite::apply(Form::Reduce, &weighted(&text, &numbers), &Options::default()).unwrap();
        let cycle = weights::divergent_cycle(&grammar, &mut unlimited()).unwrap();
        let is_positive = grammar.productions().all(|it| !grammar.weight(it.id).is_zero());
        let simple = rewrite::apply(Form::Simplify, &grammar, &Options::default()).unwrap();
        let is_infinite = simple.productions().any(|it| simple.weight(it.id).is_infinite());
        prop_assert!(is_infinite == cycle.is_some() || !is_infinite && !is_positive);
        prop_assert!(!is_infinite || word_weights(&grammar, 8).is_none());
    }

    #[test]
    fn parsing_sums_the_trees_and_ranks_them(text in grammars(), numbers in wild_numbers()) {
        let grammar = weighted(&text, &numbers);
        let (Some(sums), Some(best)) = (word_weights(&grammar, LENGTH), weights_by(&grammar, LENGTH, f64::max)) else {
            return Ok(());
        };
        let (mut parser, budget) = (Parser::new(&grammar), &mut unlimited());
        let is_close = |found: Weight, all: &Weights, word: &Vec<_>| {
            found.is_close_to(Weight::new(all.get(word).copied().unwrap_or(0.0)), 1e-9)
        };
        for word in short_words(&grammar) {
            let forest = parser.parse(&word, budget).unwrap().unwrap();
            let weighed = forest.weigh(|id| grammar.weight(id), budget).unwrap();
            prop_assert!(is_close(weighed.total(), &sums, &word), "{word:?}");
            let Some(trees) = weighed.likeliest_trees(12, budget).unwrap() else {
                prop_assert!(weights::divergent_cycle(&grammar, budget).unwrap().is_some());
                continue;
            };
            let found = Vec::from_iter(trees.iter().map(|it| tree_weight(&grammar, it)));
            prop_assert!(is_close(found[0], &best[0], &word), "{word:?}");
            prop_assert!(found.is_sorted_by(|a, b| a >= b || a.is_close_to(*b, 1e-9)));
            // No tree that another order finds is heavier than the last, unless it is among them.
            let (others, last) = (forest.trees(12, budget).unwrap(), found[found.len() - 1]);
            prop_assert_eq!(others.len(), trees.len());
            for other in others.iter().filter(|it| !trees.contains(it)) {
                prop_assert!(tree_weight(&grammar, other) <= last * Weight::new(1.0 + 1e-9));
            }
        }
    }

    #[test]
    fn no_word_is_likelier_than_one_that_is_proved_the_likeliest(text in grammars(), numbers in numbers()) {
        let grammar = probabilistic(&text, &numbers);
        let Some(all) = word_weights(&grammar, 5) else {
            return Ok(());
        };
        let distribution = Distribution::of(&grammar, &mut unlimited()).unwrap();
        let found = distribution.likeliest_word(grammar.start(), &mut Budget::steps(300_000)).unwrap().unwrap();
        let weight = found.weight.to_f64();
        prop_assert!(found.word.len() > 5 || (all[&found.word] / weight - 1.0).abs() < 1e-7);
        prop_assert!(!found.is_proved || all.values().all(|&it| it <= weight * (1.0 + 1e-7)));
    }

    #[test]
    fn a_draw_without_weights_ends_in_a_word(text in grammars()) {
        let grammar = Fixture::new(&text).grammar;
        let (sampler, mut parser) = (Sampler::new(&grammar, |_| None), Parser::new(&grammar));
        let mut random = generator();
        for _ in 0..5 {
            let word = sampler.draw(&mut random, &mut unlimited()).unwrap().unwrap();
            prop_assert!(word.len() > 60 || parser.parse(&word, &mut unlimited()).unwrap().is_some());
        }
    }
}

proptest! {
    #![proptest_config(random::seeded(25))]

    #[test]
    fn large_grammars_take_other_paths_to_the_same_weights(text in grammars(), numbers in numbers()) {
        let padding: String = (0..100).map(|i| format!(" | z{i}")).collect();
        check(&probabilistic(&format!("{text}; Z -> z{padding}"), &numbers), forms);
    }

    #[test]
    fn bodies_crowded_with_nullable_symbols_keep_their_weights(body in "([AAABBBCS] ){9,11}", numbers in numbers()) {
        let text = format!("S -> {body}| c; A -> a | ε; B -> b b | ε; C -> A B | c S");
        check(&probabilistic(&text, &numbers), |grammar| {
            let options = &Options::default();
            let forms = [Form::RemoveEpsilon, Form::Cnf].map(|it| rewrite::apply(it, grammar, options));
            let results = forms.into_iter().chain([rewrite::remove_cycle(grammar, grammar.start(), options)]);
            results.flatten().map(|it| (String::new(), it)).collect()
        });
    }

    #[test]
    fn shared_pairs_keep_the_weights(numbers in numbers()) {
        let users: String = (0..50).map(|i| format!("; H{i} -> P | h")).collect();
        let start = Vec::from_iter((0..50).map(|i| format!("H{i} s"))).join(" | ");
        let text = format!("S -> {start}{users}; P -> D A | D B | A D | B D; A -> a; B -> b | A B; D -> d");
        let grammar = probabilistic(&text, &numbers);
        let trace = rewrite::trace(Form::Cnf, &grammar, &Options::default()).unwrap();
        prop_assert!(matches!(trace.steps.last().unwrap().pass, Pass::SharePairs));
        check(&grammar, |_| vec![(String::new(), trace.result)]);
    }
}

#[test]
fn endless_derivations_alone_cost_no_word_its_probability() {
    for (text, numbers) in [
        ("S -> S S | a", &[0.6, 0.4][..]),
        ("S -> S b S S | a | ε", &[0.7, 0.2, 0.1]),
    ] {
        let grammar = weighted(text, numbers);
        for (what, result) in forms(&grammar) {
            let normalized = weights::normalize(&grammar, &result, &mut unlimited())
                .unwrap()
                .unwrap();
            assert!(
                normalized.factor.is_close_to(Weight::ONE, 1e-12),
                "{text}: {what}"
            );
        }
    }
}

#[test]
fn a_double_root_is_found_to_full_precision() {
    for (text, numbers, expected) in [
        ("S -> S S | ε", &[0.5, 0.5][..], 1.0),
        ("S -> S S | A; A -> A A | B; B -> B B | ε", &[0.5], 1.0),
        ("S -> A A | ε; A -> S | A", &[0.5], 1.0),
        ("S -> S S | ε", &[1.0, 0.25], 0.5),
        ("S -> S S | ε", &[0.6, 0.4], 2.0 / 3.0),
        ("S -> S S | ε", &[0.5001, 0.4999], 0.4999 / 0.5001),
        ("S -> S S | ε", &[0.5, 0.5001], f64::INFINITY),
    ] {
        let found =
            weights::epsilon_weights(&weighted(text, numbers), &mut unlimited()).unwrap()[0];
        assert!(
            found.is_close_to(Weight::new(expected), 1e-10),
            "{text} {numbers:?}: {found:.15}"
        );
    }
}

#[test]
fn a_weight_that_rounding_lifts_above_one_is_brought_back() {
    let grammar = weighted(
        "S -> A b | c; A -> B | a; B -> a",
        &[0.5, 0.5, 0.501, 0.5, 1.0],
    );
    let result = rewrite::apply(Form::RemoveUnits, &grammar, &Options::default()).unwrap();
    let normalized = weights::normalize(&grammar, &result, &mut unlimited())
        .unwrap()
        .unwrap();
    let after = &normalized.grammar;
    assert!(
        after
            .productions()
            .all(|it| after.weight(it.id) <= Weight::ONE)
    );
    let [before, after] = [&grammar, after].map(|it| word_weights(it, 2).unwrap());
    assert!(agree(&before, &after, 1.0, 1e-12));
}

#[test]
fn the_likeliest_word_need_not_have_the_likeliest_tree() {
    let grammar = weighted("S -> a | B | C; B -> b; C -> b", &[0.4, 0.3, 0.3, 1.0, 1.0]);
    let distribution = Distribution::of(&grammar, &mut unlimited()).unwrap();
    let found = distribution
        .likeliest_word(grammar.start(), &mut unlimited())
        .unwrap()
        .unwrap();
    assert_eq!(
        (found.word, found.is_proved),
        (vec![Terminal::new(1)], true)
    );
    assert!(found.weight.is_close_to(Weight::new(0.6), 1e-12));
}

#[test]
fn words_are_drawn_as_often_as_they_weigh() {
    const DRAWS: usize = 40_000;
    let grammar = weighted(
        "S -> S S | a | B; B -> b | U | ε",
        &[0.7, 0.2, 0.1, 0.5, 0.3, 0.2],
    );
    let distribution = Distribution::of(&grammar, &mut unlimited()).unwrap();
    let sampler = Sampler::new(&grammar, |id| Some(distribution.grammar().weight(id)));
    let (mut random, mut drawn) = (generator(), Weights::new());
    for _ in 0..DRAWS {
        let word = sampler
            .draw(&mut random, &mut unlimited())
            .unwrap()
            .unwrap();
        *drawn.entry(word).or_default() += 1.0;
    }
    let mass = distribution.mass(grammar.start()).to_f64();
    for (word, weight) in word_weights(&grammar, 2).unwrap() {
        let expected = DRAWS as f64 * weight / mass;
        assert!(
            (drawn[&word] - expected).abs() < 4.0 * expected.sqrt(),
            "{word:?}"
        );
    }
}
