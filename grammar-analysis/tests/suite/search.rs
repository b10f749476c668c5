use grammar_analysis::parse::{Order, Parser};
use grammar_analysis::rewrite::{self, Form, Options};
use grammar_analysis::search::{
    self, AmbiguityVerdict, AmbiguousWord, EqualityProof, EqualityVerdict, Generator, Operand,
    Reach, UnambiguityProof, Verdict,
};
use grammar_analysis::{Budget, Grammar, Stop, Terminal};
use proptest::prelude::*;

use crate::fixture::Fixture;
use crate::parse::{replay, tower, unit_chain};
use crate::{oracle, random, tree_counts};

const STEPS: u64 = 10_000_000;

fn generate(
    grammar: &Grammar,
    limit: usize,
    max_length: Option<usize>,
) -> Result<(Vec<Vec<Terminal>>, bool), Stop> {
    let budget = &mut Budget::steps(10 * STEPS);
    let mut generator = Generator::new(
        grammar,
        grammar.start(),
        limit,
        max_length,
        |a, b| a.cmp(&b),
        budget,
    )?;
    let words =
        std::iter::from_fn(|| generator.next(budget).transpose()).collect::<Result<_, _>>()?;
    Ok((words, generator.is_exhausted()))
}

fn ambiguity(text: &str, max_length: Option<usize>) -> AmbiguityVerdict {
    search::decide_ambiguity(
        &Fixture::new(text).grammar,
        max_length,
        &mut Budget::steps(STEPS),
    )
}

/// The word, and the length below which none is ambiguous.
fn ambiguous_word(text: &str) -> (String, usize) {
    match ambiguity(text, None) {
        Verdict::Refuted(found) => (Fixture::new(text).spelled(&found.word), found.none_below),
        other => panic!("{other:?}"),
    }
}

/// Terminals are matched by name, and numbered in the order of `alphabet`.
fn compare(
    texts: [&str; 2],
    max_length: Option<usize>,
    steps: u64,
) -> (EqualityVerdict, Vec<String>) {
    let fixtures = texts.map(Fixture::new);
    let mut alphabet = [&fixtures[0].terminals[..], &fixtures[1].terminals].concat();
    alphabet.sort();
    alphabet.dedup();
    let shared = |name| Terminal::new(alphabet.binary_search(name).unwrap());
    let terminals = fixtures
        .each_ref()
        .map(|f| Vec::from_iter(f.terminals.iter().map(shared)));
    let operands = [0, 1].map(|side| Operand {
        grammar: &fixtures[side].grammar,
        terminals: &terminals[side],
        suspects: &[],
    });
    (
        search::decide_equality(operands, max_length, &mut Budget::steps(steps)).verdict,
        alphabet,
    )
}

fn spell(word: &[Terminal], alphabet: &[String]) -> String {
    Vec::from_iter(word.iter().map(|letter| &alphabet[letter.index()][..])).join(" ")
}

/// The two alternatives of `S` differ in the middle of a word, which no method sees.
const UNDECIDED: &str = "S -> T | T a a; T -> a T a | b T b | a b";

/// Far too many words to list up to the length of a nested `if`.
const LANGUAGE: &str = "P -> program id B; B -> begin L end; L -> L , S | S; \
    S -> id = E | B | I | while E do S | call id ( E ) | return E | repeat L until E | break; \
    I -> if E then S | if E then S else S; E -> E or C | C; C -> A < A | A; A -> A + T | T; \
    T -> T * F | F; F -> id | num | - F | not F | ( E ) | id [ E ] | id . id | @ id";

#[test]
fn generating_skips_lengths_without_words() {
    let (words, all) = generate(&tower(12, "# #", "a").grammar, 5, None).unwrap();
    assert_eq!(
        (Vec::from_iter(words.iter().map(Vec::len)), all),
        (vec![4096], true)
    );
    assert_eq!(
        generate(&tower(200, "# #", "a").grammar, 5, None),
        Ok((vec![], false))
    );
    assert_eq!(
        generate(&unit_chain(100_000), 5, None),
        Ok((vec![vec![Terminal::new(0)]], true))
    );
}

#[test]
fn a_few_words_of_a_huge_language_are_cheap() {
    let (words, all) = generate(&tower(6, "# #", "a | b | c").grammar, 3, None).unwrap();
    assert_eq!(
        (
            Vec::from_iter(words.iter().map(|word| word[63].index())),
            all
        ),
        (vec![0, 1, 2], false)
    );
}

#[test]
fn words_over_a_large_alphabet_stay_sorted() {
    let letters = Vec::from_iter((0..300).map(|n| format!("t{n}"))).join(" | ");
    let (words, _) = generate(
        &Fixture::new(&format!("S -> A A; A -> {letters}")).grammar,
        700,
        None,
    )
    .unwrap();
    let expected = (0..700).map(|n| vec![Terminal::new(n / 300), Terminal::new(n % 300)]);
    assert_eq!(words, Vec::from_iter(expected));
}

#[test]
fn textbook_ambiguities_get_a_shortest_word() {
    assert_eq!(
        ambiguous_word("E -> E + E | E * E | ( E ) | id"),
        ("id + id + id".into(), 5)
    );
    let dangling = ambiguous_word("S -> if c then S | if c then S else S | x");
    assert_eq!(dangling, ("if c then if c then x else x".into(), 9));
    assert_eq!(
        ambiguous_word("S -> x A y; A -> B | C; B -> ε; C -> ε"),
        ("x y".into(), 2)
    );
    assert_eq!(
        ambiguous_word("S -> a | b B; B -> B | b"),
        ("b b".into(), 2)
    );
}

#[test]
fn conflicts_lead_to_the_dangling_else_of_a_whole_language() {
    let (word, none_below) = ambiguous_word(LANGUAGE);
    assert_eq!(
        word,
        "program id begin if id then if id then break else break end"
    );
    assert!((5..=13).contains(&none_below));
}

#[test]
fn unambiguous_is_said_only_with_a_proof() {
    let proven = Verdict::Proved;
    assert_eq!(
        ambiguity("S -> a S b | ε", None),
        proven(UnambiguityProof::Ll1)
    );
    assert_eq!(
        ambiguity("E -> E + id | id", None),
        proven(UnambiguityProof::Lalr1)
    );
    assert_eq!(
        ambiguity("S -> A x y | B x z; A -> a; B -> a", None),
        proven(UnambiguityProof::Finite)
    );
    assert_eq!(
        ambiguity(UNDECIDED, Some(12)),
        Verdict::Undecided(Reach {
            below: 13,
            stop: None
        })
    );
    let reach = ambiguity(UNDECIDED, None).reach().unwrap();
    assert!(
        reach.below > 12 && reach.stop == Some(Stop::OutOfSteps),
        "{reach:?}"
    );
}

#[test]
fn equal_is_said_only_with_a_proof() {
    let verdict = |a, b| compare([a, b], Some(12), 10 * STEPS).0;
    let equal = Verdict::Proved;
    assert_eq!(
        verdict("S -> a S b | ε", "T -> ε | a T b; U -> c"),
        equal(EqualityProof::SameRules)
    );
    assert_eq!(
        verdict("S -> a S b | A; A -> c", "T -> c | a T b"),
        equal(EqualityProof::SameWhenRewritten)
    );
    assert_eq!(
        verdict("S -> a A; A -> b c | d d", "S -> a b c | B d; B -> a d"),
        equal(EqualityProof::Finite)
    );
    assert_eq!(
        verdict("S -> S a", "S -> b S"),
        equal(EqualityProof::Finite)
    );
    let more_a = [
        "S -> a | a S | b S S | S b S | S S b | S a",
        "S -> a T | b S S; T -> a T b T | b T a T | a T | ε",
    ];
    assert_eq!(
        compare(more_a, Some(12), STEPS).0,
        Verdict::Undecided(Reach {
            below: 13,
            stop: None
        })
    );
}

#[test]
fn a_change_deep_in_a_large_language_is_found() {
    let with = |tail| format!("{LANGUAGE}; S -> for id = E to E step E do S {tail}");
    let (Verdict::Refuted(found), alphabet) = compare([&with("od"), &with("done")], None, STEPS)
    else {
        panic!("no difference found");
    };
    assert_eq!(
        spell(&found.word, &alphabet),
        "program id begin for id = id to id step id do break od end"
    );
    assert_eq!(found.only_in, 0);
    assert!(found.none_below < found.word.len());
}

proptest! {
    #![proptest_config(random::seeded(400))]

    #[test]
    fn generated_words_are_the_first_of_the_language(text in random::grammar_text(), limit in 1..80usize) {
        let grammar = Fixture::new(&text).grammar;
        let mut expected = Vec::from_iter(oracle::languages(&grammar, 5).swap_remove(0));
        expected.sort_by_key(Vec::len);
        let (words, all) = generate(&grammar, limit, Some(5)).unwrap();
        prop_assert_eq!(&words, &expected[..limit.min(expected.len())]);
        if all {
            prop_assert_eq!(oracle::languages(&grammar, 8)[0].len(), words.len());
        }
    }

    #[test]
    fn the_ambiguous_word_is_a_shortest(text in random::grammar_text()) {
        let grammar = Fixture::new(&text).grammar;
        let mut ambiguous = tree_counts::of_all_words(&grammar, 6);
        ambiguous.retain(|(_, count)| *count > 1);
        match ambiguity(&text, Some(6)) {
            Verdict::Refuted(AmbiguousWord { word, trees, none_below }) => {
                prop_assert!(ambiguous.iter().any(|(other, _)| *other == word));
                prop_assert_eq!((word.len(), none_below), (ambiguous[0].0.len(), word.len()));
                for tree in &trees.unwrap() {
                    prop_assert_eq!(&replay(&grammar, tree, Order::Leftmost), &word);
                }
            }
            Verdict::Proved(_) => prop_assert_eq!(ambiguous, []),
            Verdict::Undecided(reach) => {
                prop_assert_eq!((ambiguous, reach), (vec![], Reach { below: 7, stop: None }));
            }
            other => prop_assert!(false, "{:?}", other),
        }
    }

    #[test]
    fn the_difference_is_a_shortest(a in random::grammar_text(), b in random::grammar_text(), related: bool) {
        // One production more often changes the language only in longer words, or not at all.
        let b = if related { format!("{a}; {}", b.split(['|', ';']).next().unwrap()) } else { b };
        let languages = [&a, &b].map(|text| {
            let fixture = Fixture::new(text);
            let words = oracle::languages(&fixture.grammar, 5).swap_remove(0);
            std::collections::BTreeSet::from_iter(words.iter().map(|word| (word.len(), fixture.spelled(word))))
        });
        let shortest = languages[0].symmetric_difference(&languages[1]).next();
        match compare([&a, &b], Some(5), STEPS) {
            (Verdict::Refuted(found), alphabet) => {
                let word = (found.word.len(), spell(&found.word, &alphabet));
                prop_assert_eq!(Some(found.none_below), shortest.map(|word| word.0));
                prop_assert_eq!(found.none_below, word.0);
                prop_assert!(languages[found.only_in].contains(&word) && !languages[1 - found.only_in].contains(&word));
            }
            _ => prop_assert_eq!(shortest, None),
        }
    }

    #[test]
    fn a_grammar_provably_equals_its_normal_form(text in random::grammar_text()) {
        let grammar = Fixture::new(&text).grammar;
        if let Ok(normal) = rewrite::apply(Form::Cnf, &grammar, &Options::default()) {
            let terminals = &Vec::from_iter(grammar.terminals());
            let operands = [&grammar, &normal].map(|grammar| Operand { grammar, terminals, suspects: &[] });
            let verdict = search::decide_equality(operands, Some(4), &mut Budget::unlimited()).verdict;
            prop_assert!(matches!(verdict, Verdict::Proved(_)), "{:?}", verdict);
        }
    }

    #[test]
    fn a_small_budget_never_gives_a_wrong_answer(text in random::grammar_text(), steps in 0..20_000u64) {
        let grammar = Fixture::new(&text).grammar;
        let counts = tree_counts::of_all_words(&grammar, 5);
        let none_below = match search::decide_ambiguity(&grammar, None, &mut Budget::steps(steps)) {
            Verdict::Refuted(found) => {
                let budget = &mut Budget::unlimited();
                let forest = Parser::new(&grammar).parse(&found.word, budget).unwrap().unwrap();
                prop_assert!(!forest.count(budget).unwrap().is_one());
                found.none_below
            }
            Verdict::Proved(_) => usize::MAX,
            other => other.reach().unwrap().below,
        };
        prop_assert!(counts.iter().all(|(word, count)| word.len() >= none_below || *count < 2));
    }
}
