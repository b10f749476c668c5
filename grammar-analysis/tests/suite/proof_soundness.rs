//! The naive oracles never contradict a proof.
//!
//! The provers are called directly, so no search for a witness shields them. Each proof is then
//! offered to the checker for slightly changed grammars, and with slightly changed claims, so no
//! prover shields the checker. `CFG_PROOF_CASES` sets the number of cases of each test.

use std::cell::RefCell;
use std::collections::BTreeMap;

use grammar_analysis::proof::{self, Inclusions, Induction, Step, check};
use grammar_analysis::tables::Tables;
use grammar_analysis::{Budget, Grammar, Nonterminal, Origin, Symbol, Terminal, search};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::proofs::{BOUNDED, NESTED, REGULAR, operands, over_one_alphabet};
use crate::{oracle, random, tree_counts};

const STEPS: u64 = 1_500_000;
const LONGEST: usize = 6;

const UNAMBIGUOUS: &[&str] = &[
    "S -> a S a | b S b | a | b | ε",
    "S -> a S b S | ε",
    "S -> A | B; A -> a A b | a b; B -> a B b b | a b b",
    "S -> A T | T B; T -> a T b | ε; A -> a A | a; B -> B b | b",
    "S -> T | T a S; T -> a T b T | ε",
];

/// Numbers that choose one small change.
type Change = [usize; 4];

fn changes() -> impl Strategy<Value = Vec<Change>> {
    prop::collection::vec(prop::array::uniform4(0..1000usize), 8)
}

/// Runs `test`, which counts what it saw, and gives the counts.
fn tally<S: Strategy>(
    cases: S,
    test: impl Fn(S::Value, &mut dyn FnMut(&'static str)),
) -> BTreeMap<&'static str, usize> {
    let count = std::env::var("CFG_PROOF_CASES").map_or(500, |it| it.parse().unwrap());
    let seen = RefCell::new(BTreeMap::new());
    let run = TestRunner::new(random::seeded(count)).run(&cases, |case| {
        test(case, &mut |what| {
            *seen.borrow_mut().entry(what).or_default() += 1
        });
        Ok(())
    });
    run.unwrap_or_else(|failure| panic!("{failure}"));
    println!("{count} cases: {:?}", seen.borrow());
    seen.into_inner()
}

fn changed_form(form: &mut Vec<Symbol>, grammar: &Grammar, [kind, _, place, symbol]: Change) {
    let symbol = match symbol % 2 {
        0 => Terminal::new(symbol / 2 % 2).into(),
        _ => Nonterminal::new(symbol / 2 % grammar.nonterminal_count()).into(),
    };
    let place = place % (form.len() + 1);
    match kind % 3 {
        0 if place < form.len() => form[place] = symbol,
        1 if place < form.len() => _ = form.remove(place),
        _ => form.insert(place, symbol),
    }
}

fn rebuilt(grammar: &Grammar, rules: Vec<(Nonterminal, Vec<Symbol>)>) -> Grammar {
    let mut builder = grammar.empty_builder();
    rules
        .iter()
        .for_each(|(head, body)| _ = builder.add(*head, body));
    builder.finish(grammar.start())
}

fn rules_of(grammar: &Grammar) -> Vec<(Nonterminal, Vec<Symbol>)> {
    grammar
        .productions()
        .map(|it| (it.head, it.body.to_vec()))
        .collect()
}

/// One production is changed, added or dropped.
fn mutated(grammar: &Grammar, change: Change) -> Grammar {
    let mut rules = rules_of(grammar);
    let at = change[1] % rules.len();
    match change[0] / 3 % 5 {
        0 if rules.len() > 1 => _ = rules.remove(at),
        1 => {
            rules.push(rules[at].clone());
            changed_form(&mut rules[at].1, grammar, change);
        }
        _ => changed_form(&mut rules[at].1, grammar, change),
    }
    rebuilt(grammar, rules)
}

/// The same language: one occurrence of a nonterminal is replaced by each of its alternatives.
fn unfolded(grammar: &Grammar, [_, rule, place, _]: Change) -> Grammar {
    let mut rules = rules_of(grammar);
    let at = rule % rules.len();
    let (head, body) = rules[at].clone();
    let place = place % body.len().max(1);
    if let Some(used) = body
        .get(place)
        .and_then(|it| it.nonterminal())
        .filter(|&it| grammar.has_rules(it))
    {
        let bodies = grammar
            .alternatives(used)
            .map(|it| [&body[..place], it.body, &body[place + 1..]].concat());
        rules.splice(at..=at, bodies.map(|it| (head, it)));
    }
    rebuilt(grammar, rules)
}

fn over_a_and_b(text: &str) -> Grammar {
    let ([grammar, _], _) = over_one_alphabet([text, "S -> a b"]);
    grammar
}

fn assert_claims_hold(grammar: &Grammar, proof: &Induction) {
    let mut builder = grammar.empty_builder();
    grammar
        .productions()
        .for_each(|it| _ = builder.add(it.head, it.body));
    let sides = proof.claims.iter().map(|claim| {
        [std::slice::from_ref(&claim.left), &claim.right].map(|forms| {
            let head = builder.new_nonterminal(Origin::Given);
            forms.iter().for_each(|it| _ = builder.add(head, it));
            head.index()
        })
    });
    let sides = Vec::from_iter(sides);
    let languages = oracle::languages(&builder.finish(grammar.start()), LONGEST);
    for ([left, right], claim) in sides.into_iter().zip(&proof.claims) {
        assert!(
            languages[left].is_subset(&languages[right]),
            "{claim:?} in {grammar:?}"
        );
    }
}

#[test]
fn no_proved_inclusion_has_a_counterexample() {
    let known = prop::sample::select([REGULAR, BOUNDED, NESTED].concat());
    let pairs = prop_oneof![
        2 => known.prop_map(|it| it.map(String::from)),
        2 => random::grammar_text().prop_map(|it| [it.clone(), it]),
        1 => [random::grammar_text(), random::grammar_text()],
    ];
    let seen = tally((pairs, changes()), |(texts, changes), saw| {
        let mut grammars = texts.map(|it| over_a_and_b(&it));
        grammars[0] = unfolded(&grammars[0], changes[0]);
        if changes[1][0] % 4 > 0 {
            let side = changes[1][3] / 4 % 2;
            grammars[side] = mutated(&grammars[side], changes[2]);
        }
        let terminals = [0, 1].map(Terminal::new);
        let proof =
            search::prove_inclusions(operands(&grammars, &terminals), &mut Budget::steps(STEPS));
        let Some(Inclusions {
            pair,
            induction,
            holds,
        }) = proof
        else {
            return;
        };
        saw(if holds == [true; 2] {
            "equal"
        } else {
            "one inclusion"
        });
        assert_claims_hold(&pair.grammar, &induction);
        for claim in &induction.claims {
            saw(match claim.step {
                Step::Derived => "steps by derivation",
                Step::Between(_) => "steps by automata",
                Step::Counted => "steps by counting",
                _ => "steps by induction",
            });
        }
        for (index, &change) in changes[3..].iter().enumerate() {
            let (mut pair, mut induction) = (pair.clone(), induction.clone());
            let count = induction.claims.len();
            let claim = &mut induction.claims[change[1] % count];
            match index {
                0 => changed_form(&mut claim.left, &pair.grammar, change),
                1 => changed_form(&mut claim.right[0], &pair.grammar, change),
                _ => pair.grammar = mutated(&pair.grammar, change),
            }
            match check::inclusions(&pair, &induction, &mut Budget::steps(STEPS)) {
                Ok(holds) if holds.contains(&true) => {
                    saw("changes accepted");
                    assert_claims_hold(&pair.grammar, &induction);
                }
                _ => saw("changes rejected"),
            }
        }
    });
    assert_eq!(seen.len(), 8, "some kind of case is never met: {seen:?}");
}

#[test]
fn no_proved_grammar_has_an_ambiguous_word() {
    let texts = prop_oneof![
        prop::sample::select(UNAMBIGUOUS).prop_map(String::from),
        random::grammar_text(),
    ];
    let seen = tally((texts, changes()), |(text, changes), saw| {
        let assert_unambiguous = |grammar: &Grammar| {
            let counts = tree_counts::of_all_words(grammar, LONGEST as u32 + 1);
            assert_eq!(counts.iter().find(|it| it.1 > 1), None, "{grammar:?}");
        };
        let grammar = mutated(&over_a_and_b(&text), changes[0]);
        let budget = &mut Budget::unlimited();
        let is_lr1 = Tables::new(&grammar, budget)
            .unwrap()
            .lr(budget)
            .unwrap()
            .is_lr1(budget)
            .unwrap();
        let proof = proof::no_overlap(&grammar, &mut Budget::steps(STEPS)).unwrap();
        if is_lr1 || proof.is_some() {
            saw(if is_lr1 {
                "LR(1)"
            } else {
                "no overlap, not LR(1)"
            });
            assert_unambiguous(&grammar);
        }
        let Some(proof) = proof else { return };
        for &change in &changes[1..] {
            let changed = mutated(&grammar, change);
            match check::no_overlap(&changed, &proof, &mut Budget::steps(STEPS)) {
                Ok(true) => {
                    saw("changes accepted");
                    assert_unambiguous(&changed);
                }
                _ => saw("changes rejected"),
            }
        }
    });
    assert_eq!(seen.len(), 4, "some kind of case is never met: {seen:?}");
}
