use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use grammar_analysis::tables::{Choice, Conflict, Lookahead, Tables};
use grammar_analysis::witness::{first_of, follow_of};
use grammar_analysis::{Budget, Facts, Grammar, Stop, Symbol};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::fixture::Fixture;
use crate::parse::{is_viable, tower, unit_chain};
use crate::{oracle, random};

/// LL(1), SLR(1), LALR(1).
fn classes(grammar: &Grammar) -> [bool; 3] {
    let budget = &mut Budget::unlimited();
    let tables = Tables::new(grammar, budget).unwrap();
    let lr = tables.lr(budget).unwrap();
    let lalr1 = lr.lalr1_conflicts(1, budget).unwrap().is_empty();
    [
        tables.is_ll1(budget).unwrap(),
        lr.is_slr1(budget).unwrap(),
        lalr1,
    ]
}

/// Those of LL(1), then those of LALR(1).
fn conflicts(grammar: &Grammar) -> [Vec<Conflict>; 2] {
    let budget = &mut Budget::unlimited();
    let tables = Tables::new(grammar, budget).unwrap();
    let lalr1 = tables.lr(budget).unwrap().lalr1_conflicts(100, budget);
    [tables.ll1_conflicts(100, budget).unwrap(), lalr1.unwrap()]
}

fn describe(fixture: &Fixture, conflict: &Conflict) -> String {
    let choices = conflict.choices.iter().map(|choice| match *choice {
        Choice::Predict(id) => format!("predict {}", id.index()),
        Choice::Reduce(id) => format!("reduce {}", id.index()),
        Choice::Shift {
            production,
            position,
        } => format!("shift {}.{position}", production.index()),
        Choice::Accept => "accept".into(),
    });
    let next = conflict.lookaheads[0]
        .terminal()
        .map_or("$".into(), |next| fixture.name(next));
    let prefix = fixture.spelled(&conflict.example.prefix);
    format!("{prefix} • {next}: {}", Vec::from_iter(choices).join(", "))
}

fn useful_part(grammar: &Grammar) -> Grammar {
    let (facts, mut useful) = (Facts::of(grammar), grammar.empty_builder());
    for production in grammar.productions().filter(|&p| facts.is_useful(p)) {
        useful.add(production.head, production.body);
    }
    useful.finish(grammar.start())
}

#[test]
fn textbook_grammars_fall_in_their_classes() {
    for (text, expected) in [
        ("S -> a S b | ε", [true, true, true]),
        (
            "E -> E + T | T; T -> T * F | F; F -> ( E ) | id",
            [false, true, true],
        ),
        (
            "S -> L = R | R; L -> * R | id; R -> L",
            [false, false, true],
        ),
        (
            "S -> A a A b | B b B a; A -> ε; B -> ε",
            [true, false, true],
        ),
        (
            "S -> a A d | b B d | a B e | b A e; A -> c; B -> c",
            [false, false, false],
        ),
        ("S -> S | a", [false, false, false]),
        ("S -> a | a U; V -> b | b b", [true, true, true]),
    ] {
        assert_eq!(classes(&Fixture::new(text).grammar), expected, "{text}");
    }
}

#[test]
fn a_conflict_has_its_moves_and_an_input_that_leads_there() {
    let described = |text| {
        let fixture = Fixture::new(text);
        conflicts(&fixture.grammar)
            .map(|all| Vec::from_iter(all.iter().map(|one| describe(&fixture, one))))
    };
    assert_eq!(
        described("S -> if S | if S else S | x"),
        [
            [" • if: predict 0, predict 1"],
            ["if if x • else: reduce 0, shift 1.2"]
        ]
    );
    assert_eq!(
        described("S -> U | x A | y y A a; A -> a | ε"),
        [
            ["y y • a: predict 3, predict 4"],
            ["y y • a: reduce 4, shift 3.0"]
        ]
    );
    assert_eq!(described("S -> S | a")[1], ["a • $: reduce 0, accept"]);
}

#[test]
fn deep_grammars_get_an_answer_and_huge_tables_a_refusal() {
    assert_eq!(classes(&unit_chain(100_000)), [true; 3]);
    let [_, lalr1] = conflicts(&tower(200, "# #", "a; A0 -> A1 B b; B -> b | ε").grammar);
    assert!(lalr1[0].example.elided);
    // The automaton must remember which of the 24 terminals it has seen.
    let rule = |i| {
        let others = (0..24).filter(|&j| j != i).map(|j| format!("t{j} A{i} | "));
        format!("S -> A{i}; A{i} -> {}e{i}", String::from_iter(others))
    };
    let grammar = Fixture::new(&Vec::from_iter((0..24).map(rule)).join("; ")).grammar;
    let budget = &mut Budget::steps(5_000_000);
    assert_eq!(
        Tables::new(&grammar, budget).unwrap().lr(budget).err(),
        Some(Stop::OutOfSteps)
    );
}

#[test]
fn lalr1_verdicts_agree_with_bison() {
    let Some(bison) = std::env::var_os("CFG_BISON").filter(|it| !it.is_empty()) else {
        // The test runner captures `eprintln!`, but not a direct write.
        let notice = b"skipped tables::lalr1_verdicts_agree_with_bison: CFG_BISON is not set\n";
        return std::io::stderr().write_all(notice).unwrap();
    };
    let seen = std::cell::RefCell::new(BTreeSet::new());
    let mut runner = TestRunner::new(random::seeded(300));
    let grammars = sparse_grammar_text().prop_filter("SLR(1) or short of words", |text| {
        // Most random grammars are trivial; keep the rare ones that only LALR(1) accepts.
        let grammar = useful_part(&Fixture::new(text).grammar);
        let [_, slr1, lalr1] = classes(&grammar);
        grammar.production_count() > 3 && (slr1 != lalr1 || text.len() % 8 == 0)
    });
    let check = |text: String| {
        let grammar = useful_part(&Fixture::new(&text).grammar);
        let [_, slr1, lalr1] = classes(&grammar);
        seen.borrow_mut().insert((slr1, lalr1));
        prop_assert_eq!(lalr1, bison_accepts(&bison, &grammar));
        Ok(())
    };
    runner.run(&grammars, check).unwrap();
    assert_eq!(seen.take().len(), 3, "the sample must hold every class");
}

/// With more terminals than [`random::grammar_text`], so that many are deterministic.
pub fn sparse_grammar_text() -> impl Strategy<Value = String> {
    let symbol = prop::sample::select(&["S", "A", "A", "B", "B", "a", "b", "c", "d"][..]);
    let body = prop::collection::vec(symbol, 0..=3).prop_map(|body| body.join(" "));
    let bodies = prop::collection::vec(body, 1..=3).prop_map(|bodies| bodies.join(" | "));
    [bodies.clone(), bodies.clone(), bodies]
        .prop_map(|[s, a, b]| format!("S -> {s}; A -> {a}; B -> {b}"))
}

fn bison_accepts(bison: &std::ffi::OsStr, grammar: &Grammar) -> bool {
    let mut text = format!("%start n{}\n%%\n", grammar.start().index());
    for production in grammar.productions() {
        let body = production.body.iter().map(|symbol| match symbol {
            Symbol::Nonterminal(used) => format!(" n{}", used.index()),
            Symbol::Terminal(used) => format!(" '{}'", used.index()),
        });
        text += &format!(
            "n{}:{};\n",
            production.head.index(),
            String::from_iter(body)
        );
    }
    let mut child = Command::new(bison)
        .args([
            "-fsyntax-only",
            "-Wnone",
            "-Wconflicts-sr",
            "-Wconflicts-rr",
            "/dev/stdin",
        ])
        .env("LC_ALL", "C")
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let remarks = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{remarks}");
    !remarks.contains("conflict")
}

proptest! {
    #![proptest_config(random::seeded(500))]

    #[test]
    fn ll1_is_the_definition(text in sparse_grammar_text()) {
        let whole = Fixture::new(&text).grammar;
        let grammar = useful_part(&whole);
        let facts = Facts::of(&grammar);
        let mut cells = BTreeSet::new();
        let is_ll1 = grammar.productions().all(|production| {
            let mut columns = BTreeSet::from_iter(first_of(&grammar, &facts.nullable, production.body).into_iter().map(Some));
            if production.body.iter().all(|symbol| symbol.nonterminal().is_some_and(|n| facts.nullable.contains(n))) {
                let follow = follow_of(&grammar, &facts, production.head);
                columns.extend(follow.terminals.into_iter().map(Some).chain(follow.end.then_some(None)));
            }
            columns.into_iter().all(|column| cells.insert((production.head, column)))
        });
        prop_assert_eq!(classes(&whole)[0], is_ll1);
    }

    #[test]
    fn every_example_begins_a_word(text in prop_oneof![sparse_grammar_text(), random::grammar_text()]) {
        let grammar = Fixture::new(&text).grammar;
        for conflict in conflicts(&grammar).concat() {
            let prefix = &conflict.example.prefix;
            prop_assert!(conflict.choices.len() > 1);
            match conflict.lookaheads[0] {
                Lookahead::Terminal(next) => prop_assert!(is_viable(&grammar, &[prefix, &[next][..]].concat())),
                Lookahead::End if prefix.len() < 6 => {
                    prop_assert!(oracle::languages(&grammar, prefix.len())[0].contains(prefix));
                }
                Lookahead::End => prop_assert!(is_viable(&grammar, prefix)),
            }
        }
    }
}
