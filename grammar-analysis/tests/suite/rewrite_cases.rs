use grammar_analysis::rewrite::{self, Form, Options, Refusal};
use grammar_analysis::{Grammar, forms};

use crate::fixture::Fixture;

/// The rules in the order of the result.
pub fn show(fixture: &Fixture, grammar: &Grammar) -> String {
    let mut heads: Vec<_> = Vec::new();
    for production in grammar.productions() {
        if !heads.contains(&production.head) {
            heads.push(production.head);
        }
    }
    let rules = heads.into_iter().map(|head| {
        let bodies = grammar.alternatives(head).map(|production| {
            let names: Vec<_> = production.body.iter().map(|&s| fixture.name(s)).collect();
            if names.is_empty() {
                "ε".to_owned()
            } else {
                names.join(" ")
            }
        });
        format!(
            "{} -> {}",
            fixture.name(head),
            bodies.collect::<Vec<_>>().join(" | ")
        )
    });
    rules.collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn check(form: Form, before: &str, after: &str) {
    let fixture = Fixture::new(before);
    let result = rewrite::apply(form, &fixture.grammar, &Options::default()).unwrap();
    assert_eq!(show(&fixture, &result), after);
}

#[test]
fn reduce_removes_non_generating_symbols_first() {
    check(Form::Reduce, "S -> A B | b; A -> a; B -> B", "S -> b");
}

#[test]
fn variants_come_longest_first() {
    check(
        Form::RemoveEpsilon,
        "S -> A B d; A -> a | ε; B -> b | ε",
        "S -> A B d | A d | B d | d; A -> a; B -> b",
    );
}

#[test]
fn a_symbol_that_was_only_epsilon_disappears() {
    check(
        Form::RemoveEpsilon,
        "Y -> X X Z; X -> ε; Z -> c",
        "Y -> Z; Z -> c",
    );
}

#[test]
fn a_used_nullable_start_gets_a_new_one() {
    check(
        Form::RemoveEpsilon,
        "S -> a S | ε",
        "#1 -> S | ε; S -> a S | a",
    );
    check(Form::Simplify, "S -> a | ε; B -> S", "S -> a | ε");
}

#[test]
fn own_bodies_come_before_inherited_ones() {
    check(
        Form::RemoveUnits,
        "S -> A a | B; A -> a | b c | B; B -> A | b b",
        "S -> A a | b b | a | b c; A -> a | b c | b b; B -> b b | a | b c",
    );
}

#[test]
fn an_empty_language_is_refused() {
    let grammar = Fixture::new("S -> S a | S b").grammar;
    for &form in Form::ALL {
        let result = rewrite::apply(form, &grammar, &Options::default());
        assert_eq!(result, Err(Refusal::EmptyLanguage));
    }
}

#[test]
fn cnf_shares_helpers_and_groups_by_first_symbol() {
    check(
        Form::Cnf,
        "S -> A A S | A S A | a; A -> S A S | S S A | b",
        "S -> A #2 | a; #2 -> A S | S A; A -> S #2 | b",
    );
}

#[test]
fn direct_left_recursion_gets_the_familiar_tail() {
    check(
        Form::RemoveLeftRecursion,
        "E -> E + T | T; T -> x",
        "E -> T #2; #2 -> + T #2 | ε; T -> x",
    );
}

#[test]
fn left_factoring_takes_the_longest_prefix() {
    check(
        Form::LeftFactor,
        "S -> i c S | i c S e S | a",
        "S -> i c S #1 | a; #1 -> ε | e S",
    );
}

#[test]
fn merging_sees_through_recursion_but_keeps_undefined_names_apart() {
    check(
        Form::MergeEquivalent,
        "S -> A B | U V; A -> a B | b; B -> a A | b",
        "S -> A A | U V; A -> a A | b",
    );
}

#[test]
fn linearity_names_the_symbol_that_breaks_it() {
    let grammar = Fixture::new("S -> a b S | A | ε; A -> a").grammar;
    assert_eq!(forms::right_linear_violation(&grammar), None);
    assert_eq!(forms::left_linear_violation(&grammar).unwrap().position, 2);
}
