//! Written tables, and the parsers that they drive.

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::parse::Triangle;
use grammar_analysis::rewrite::{self, Form};
use grammar_analysis::tables::{Lookahead, LrAction, LrKind, LrState, LrTable, Move, Tables};
use grammar_analysis::{Budget, Grammar, Terminal};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::fixture::Fixture;
use crate::parse::is_viable;
use crate::tables::sparse_grammar_text;
use crate::{oracle, random, rewrite_checks};

const KINDS: [LrKind; 4] = [LrKind::Lr0, LrKind::Slr1, LrKind::Lalr1, LrKind::Lr1];
const SUMS: &str = "E -> E + T | T; T -> T * F | F; F -> ( E ) | id";
const MERGED: &str = "S -> a A d | b B d | a B e | b A e; A -> c; B -> c";
const LONGEST: usize = 4;

fn tables(grammar: &Grammar) -> Tables {
    Tables::new(grammar, &mut Budget::unlimited()).unwrap()
}

fn table(grammar: &Grammar, kind: LrKind) -> LrTable {
    let table = tables(grammar).lr_table(kind, usize::MAX, &mut Budget::unlimited());
    table.unwrap().unwrap()
}

fn has_conflict(table: &LrTable) -> bool {
    table
        .states
        .iter()
        .flat_map(|it| &it.cells)
        .any(|it| it.actions.len() > 1)
}

/// Grammars that derive a word, the same on every run.
fn samples(count: usize) -> impl Iterator<Item = (String, Grammar)> {
    let mut runner = TestRunner::new(random::seeded(1));
    let strategy = prop_oneof![3 => sparse_grammar_text(), 1 => random::grammar_text()];
    let texts = std::iter::repeat_with(move || strategy.new_tree(&mut runner).unwrap().current());
    let texts = [SUMS, MERGED, "S -> L = R | R; L -> * R | id; R -> L"]
        .map(String::from)
        .into_iter()
        .chain(texts);
    let grammars = texts.map(|text| (text.clone(), Fixture::new(&text).grammar));
    grammars
        .filter(|(_, it)| rewrite_checks::generating(it).contains(&it.start()))
        .take(count)
}

/// With a terminal that the grammar does not have.
fn all_words(grammar: &Grammar) -> Vec<Vec<Terminal>> {
    let mut words = vec![Vec::new()];
    for index in 0.. {
        if words[index].len() == LONGEST {
            break;
        }
        let longer = (0..=grammar.terminal_count())
            .map(|it| [&words[index][..], &[Terminal::new(it)]].concat());
        words.extend(Vec::from_iter(longer));
    }
    words
}

#[test]
fn the_slr1_table_of_sums_is_the_textbook_s() {
    let fixture = Fixture::new(SUMS);
    let row = |state: &LrState| {
        let cells = state.cells.iter().map(|cell| {
            let action = match cell.actions[..] {
                [LrAction::Shift(target)] => format!("s{target}"),
                [LrAction::Reduce(id)] => format!("r{}", id.index() + 1),
                _ => "acc".into(),
            };
            format!(
                "{} {action}",
                cell.lookahead
                    .terminal()
                    .map_or("$".into(), |it| fixture.name(it))
            )
        });
        let gotos = state
            .gotos
            .iter()
            .map(|&(head, target)| format!("{} {target}", fixture.name(head)));
        Vec::from_iter(cells.chain(gotos)).join(", ")
    };
    assert_eq!(
        Vec::from_iter(table(&fixture.grammar, LrKind::Slr1).states.iter().map(row)),
        [
            "( s4, id s5, E 1, T 2, F 3",
            "+ s6, $ acc",
            "+ r2, * s7, ) r2, $ r2",
            "+ r4, * r4, ) r4, $ r4",
            "( s4, id s5, E 8, T 2, F 3",
            "+ r6, * r6, ) r6, $ r6",
            "( s4, id s5, T 9, F 3",
            "( s4, id s5, F 10",
            "+ s6, ) s11",
            "+ r1, * s7, ) r1, $ r1",
            "+ r3, * r3, ) r3, $ r3",
            "+ r5, * r5, ) r5, $ r5",
        ]
    );
    assert_eq!(
        KINDS.map(|it| table(&fixture.grammar, it).states.len()),
        [12, 12, 12, 22]
    );
}

#[test]
fn a_table_with_too_many_states_is_given_up() {
    let tables = tables(&Fixture::new(SUMS).grammar);
    let built = |most| {
        tables
            .lr_table(LrKind::Lr1, most, &mut Budget::unlimited())
            .unwrap()
            .is_some()
    };
    assert_eq!([0, 21, 22].map(built), [false, false, true]);
}

#[test]
fn a_table_without_conflicts_accepts_exactly_the_oracle_s_words() {
    let mut driven = [0; 5];
    for (text, grammar) in samples(600) {
        let language = oracle::languages(&grammar, LONGEST).swap_remove(0);
        let mut check = |index: usize, moves: &dyn Fn(&[Terminal]) -> Vec<Move>| {
            driven[index] += 1;
            for word in all_words(&grammar) {
                let moves = moves(&word);
                assert_eq!(
                    moves.last() == Some(&Move::Accept),
                    language.contains(&word),
                    "{index} {text} {word:?}"
                );
                // No such parser reads past the first terminal that no word has there.
                let read = moves
                    .iter()
                    .filter(|it| matches!(it, Move::Match | Move::Shift(_)))
                    .count();
                assert!(
                    word.len() > 2 || is_viable(&grammar, &word[..read]),
                    "{index} {text} {word:?}"
                );
            }
        };
        let predictive = tables(&grammar);
        if predictive.is_ll1(&mut Budget::unlimited()).unwrap() {
            check(4, &|word| predictive.ll1_moves(word).collect());
        }
        for (index, table) in KINDS.map(|it| table(&grammar, it)).iter().enumerate() {
            if !has_conflict(table) {
                check(index, &|word| table.moves(&grammar, word).collect());
            }
        }
    }
    assert!(
        driven.iter().all(|&it| it > 100) && driven[..4].is_sorted_by(|a, b| a < b),
        "{driven:?}"
    );
}

#[test]
fn each_verdict_is_that_of_its_table() {
    for (text, grammar) in samples(1500) {
        let (tables, budget) = (tables(&grammar), &mut Budget::unlimited());
        let lr = tables.lr(budget).unwrap();
        let lr1 = lr.lr1_conflicts(10, budget).unwrap();
        let verdicts = [
            lr.lr0_conflicts(1, budget).unwrap().is_empty(),
            lr.is_slr1(budget).unwrap(),
            lr.lalr1_conflicts(1, budget).unwrap().is_empty(),
            lr1.is_empty(),
        ];
        assert_eq!(
            KINDS.map(|it| !has_conflict(&table(&grammar, it))),
            verdicts,
            "{text}"
        );
        assert_eq!(lr.is_lr1(budget).unwrap(), verdicts[3], "{text}");
        for conflict in lr1 {
            let mut input = conflict.example.prefix;
            input.extend(conflict.lookaheads[0].terminal());
            assert!(
                conflict.choices.len() > 1 && is_viable(&grammar, &input),
                "{text}"
            );
        }
    }
}

#[test]
fn the_lalr1_states_are_the_lr1_states_merged() {
    let core = |state: &LrState| {
        BTreeSet::from_iter(state.items.iter().map(|it| (it.production, it.position)))
    };
    let items = |state: &LrState| {
        let each = |it: &grammar_analysis::tables::LrItem| {
            Vec::from_iter(
                it.lookaheads
                    .iter()
                    .map(|&next| (it.production, it.position, next)),
            )
        };
        BTreeSet::from_iter(state.items.iter().flat_map(each))
    };
    let conflicts = |state: &LrState| {
        Vec::from_iter(
            state
                .cells
                .iter()
                .filter(|it| it.actions.len() > 1)
                .cloned(),
        )
    };
    let mut from_merging = 0;
    for (text, grammar) in samples(1500) {
        let mut merged = BTreeMap::<_, (BTreeSet<_>, BTreeSet<Lookahead>)>::new();
        for state in &table(&grammar, LrKind::Lr1).states {
            let (all, lasting) = merged.entry(core(state)).or_default();
            all.extend(items(state));
            lasting.extend(conflicts(state).iter().map(|it| it.lookahead));
        }
        let lalr1 = table(&grammar, LrKind::Lalr1);
        assert_eq!(lalr1.states.len(), merged.len(), "{text}");
        for state in &lalr1.states {
            let (all, lasting) = &merged[&core(state)];
            assert_eq!(items(state), *all, "{text}");
            for cell in conflicts(state) {
                assert_eq!(
                    cell.is_from_merging,
                    !lasting.contains(&cell.lookahead),
                    "{text}"
                );
                from_merging += usize::from(cell.is_from_merging);
            }
        }
    }
    assert!(from_merging > 0);
}

#[test]
fn only_a_conflict_that_lr1_lacks_is_put_down_to_merging() {
    let answers = |text: &str| {
        let (tables, budget) = (
            tables(&Fixture::new(text).grammar),
            &mut Budget::unlimited(),
        );
        let lr = tables.lr(budget).unwrap();
        lr.are_from_merging(&lr.lalr1_conflicts(10, budget).unwrap(), budget)
            .unwrap()
    };
    assert_eq!(answers(MERGED), [true]);
    assert_eq!(answers("S -> A | B; A -> c; B -> c"), [false]);
    assert_eq!(
        answers(&format!("{MERGED}; S -> x C | x D; C -> y; D -> y")),
        [true, false]
    );
    assert_eq!(answers("S -> S S | a"), [false]);
}

#[test]
fn each_cell_of_the_triangle_holds_who_derives_its_part() {
    for (text, grammar) in samples(150) {
        let cnf = rewrite::apply(Form::Cnf, &grammar, &Default::default()).unwrap();
        let languages = oracle::languages(&cnf, LONGEST);
        for word in all_words(&cnf) {
            let triangle = Triangle::of(&cnf, &word, &mut Budget::unlimited()).unwrap();
            assert_eq!(
                triangle.is_accepted(),
                languages[cnf.start().index()].contains(&word),
                "{text} {word:?}"
            );
            for start in 0..word.len() {
                let expected = cnf
                    .nonterminals()
                    .filter(|it| languages[it.index()].contains(&word[start..]));
                assert!(
                    triangle.cell(start..word.len()).eq(expected),
                    "{text} {word:?}"
                );
            }
        }
    }
}
