//! The rewrite towards LL(1).

use grammar_analysis::rewrite::{self, Method, Options};
use grammar_analysis::tables::Tables;
use grammar_analysis::{Budget, Closure, Grammar};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::fixture::Fixture;
use crate::rewrite_checks::{assert_faithful, generating, productions};
use crate::tables::sparse_grammar_text;
use crate::{oracle, random};

fn is_ll1(grammar: &Grammar) -> bool {
    let budget = &mut Budget::unlimited();
    Tables::new(grammar, budget)
        .unwrap()
        .is_ll1(budget)
        .unwrap()
}

/// Checks every promise, and gives the result.
fn checked(text: &str, options: &Options) -> Grammar {
    let grammar = Fixture::new(text).grammar;
    let result = rewrite::towards_ll1(&grammar, options).unwrap();
    assert_faithful(&grammar, &result);
    if is_ll1(&grammar) {
        assert_eq!(result, grammar, "{text}");
    }
    if is_ll1(&result) {
        assert_eq!(
            rewrite::towards_ll1(&result, options).unwrap(),
            result,
            "{text}"
        );
        let words = |it: &Grammar| oracle::languages(it, 6).swap_remove(it.start().index());
        assert_eq!(words(&result), words(&grammar), "{text}");
    }
    let (trace, _) = rewrite::trace_towards_ll1(&grammar, options).unwrap();
    assert_eq!(trace.result, result, "{text}");
    assert_eq!(
        *trace.steps.last().map_or(&grammar, |it| &it.grammar),
        result,
        "{text}"
    );
    result
}

fn rules(text: &str) -> String {
    let (fixture, result) = (Fixture::new(text), checked(text, &Options::default()));
    assert!(is_ll1(&result), "{text}");
    let rules = result
        .nonterminals()
        .filter(|&it| result.has_rules(it))
        .map(|head| {
            let bodies = result
                .alternatives(head)
                .map(|it| Vec::from_iter(it.body.iter().map(|&it| fixture.name(it))).join(" "));
            let bodies = bodies.map(|it| if it.is_empty() { "ε".into() } else { it });
            format!(
                "{} -> {}",
                fixture.name(head),
                Vec::from_iter(bodies).join(" | ")
            )
        });
    Vec::from_iter(rules).join("; ")
}

#[test]
fn a_prefix_is_found_behind_a_nonterminal() {
    assert_eq!(rules("S -> x y | T; T -> x z"), "S -> x #2; #2 -> y | z");
    // `B` is not taken apart, since `A` starts with it.
    assert_eq!(
        rules("S -> A x | B y; A -> B z; B -> ( B ) | b"),
        "S -> B #3; B -> ( B ) | b; #3 -> z x | y"
    );
}

#[test]
fn a_prefix_is_found_behind_what_can_vanish() {
    assert_eq!(rules("S -> A a; A -> a | ε"), "S -> a #2; #2 -> a | ε");
    assert_eq!(
        rules("S -> A a b; A -> a A | ε"),
        "S -> a #2; #2 -> a #2 | b"
    );
}

#[test]
fn a_tail_that_comes_round_again_is_reused() {
    assert_eq!(
        rules("S -> A | B; A -> a A | b; B -> a B | c"),
        "S -> a S | b | c"
    );
}

#[test]
fn new_symbols_with_the_same_rules_are_one() {
    assert_eq!(
        rules("S -> a A d | b B d | a B e | b A e; A -> c; B -> c"),
        "S -> a #3 | b #3; #3 -> c #5; #5 -> d | e"
    );
}

#[test]
fn a_prefix_is_found_far_down() {
    let chain = String::from_iter((0..35).map(|n| format!("; A{n} -> A{} x", n + 1)));
    assert!(is_ll1(&checked(
        &format!("S -> A0 | a b{chain}; A35 -> a"),
        &Options::default()
    )));
}

#[test]
fn left_recursion_goes_first() {
    assert_eq!(
        rules("E -> E + T | T; T -> id | id ( E )"),
        "E -> T #2; T -> id #3; #2 -> + T #2 | ε; #3 -> ( E ) | ε"
    );
}

#[test]
fn rules_that_were_unreachable_stay_with_what_they_use() {
    assert_eq!(
        rules("S -> x y | T; T -> x z; U -> U u | u | u T"),
        "S -> x #3; T -> x z; U -> U u | u | u T; #3 -> y | z"
    );
}

#[test]
fn a_language_that_is_not_ll1_gives_the_attempt_with_the_fewest_conflicts() {
    let text = "S -> A | B; A -> a A b | c; B -> a B d | e";
    assert_eq!(
        productions(&checked(text, &Options::default())),
        productions(&Fixture::new(text).grammar)
    );
}

#[test]
fn random_grammars_keep_their_words_and_many_become_ll1() {
    let mut runner = TestRunner::new(random::seeded(1));
    let strategy = prop_oneof![2 => sparse_grammar_text(), 1 => random::grammar_text()];
    let (mut made, mut failed) = (0, 0);
    for method in Method::ALL.into_iter().cycle().take(600) {
        let text = strategy.new_tree(&mut runner).unwrap().current();
        let grammar = Fixture::new(&text).grammar;
        let options = Options {
            method,
            ..Options::default()
        };
        if !generating(&grammar).contains(&grammar.start()) {
            assert_eq!(
                rewrite::towards_ll1(&grammar, &options),
                Err(rewrite::Refusal::EmptyLanguage)
            );
            continue;
        }
        let result = checked(&text, &options);
        let (before, after) = (Closure::reachable(&grammar), Closure::reachable(&result));
        let mut orphans = result
            .nonterminals()
            .filter(|&it| result.has_rules(it) && !after.contains(it));
        assert!(
            before.members().len() < grammar.nonterminal_count() || orphans.next().is_none(),
            "{text}"
        );
        made += usize::from(is_ll1(&result) && !is_ll1(&grammar));
        failed += usize::from(!is_ll1(&result));
    }
    assert!(made > 50 && failed > 50, "{made} {failed}");
}
