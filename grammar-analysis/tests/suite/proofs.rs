//! What the searches prove, and which long witnesses they find.

use grammar_analysis::proof::{Argument, Step};
use grammar_analysis::search::{self, Compared, EqualityProof, Operand, UnambiguityProof, Verdict};
use grammar_analysis::{Budget, Grammar, Terminal};

use crate::fixture::Fixture;
use crate::parse::tower;

const STEPS: u64 = 150_000_000;

/// Pairs with one language, each group for another method.
pub const REGULAR: &[[&str; 2]] = &[
    ["S -> a b S | a", "S -> S b a | a"],
    ["S -> a S | b S | ε", "S -> S S | a | b | ε"],
    [
        "S -> X S X | ε; X -> a | b",
        "S -> a a S | a b S | b a S | b b S | ε",
    ],
    [
        "S -> a S | b S | ε",
        "S -> U T; U -> a U | b U | ε; T -> a T a | b T b | ε",
    ],
];
pub const BOUNDED: &[[&str; 2]] = &[
    [
        "S -> a S b | a S b b | ε",
        "S -> a S b | T; T -> a T b b | ε",
    ],
    [
        "S -> T B; T -> a T b | ε; B -> b B | b",
        "S -> a S b | S b | b",
    ],
    [
        "S -> a S b | A | B; A -> a A | a; B -> b B | b",
        "S -> X | Y; X -> a X | a T; Y -> Y b | T b; T -> a T b | ε",
    ],
];
pub const NESTED: &[[&str; 2]] = &[
    ["S -> S S | a S b | ε", "S -> a S b S | ε"],
    ["S -> a S b S | b S a S | ε", "S -> S S | a S b | b S a | ε"],
    [
        "S -> a S a | b S b | a | b | ε",
        "S -> E | O; E -> a E a | b E b | ε; O -> a O a | b O b | a | b",
    ],
    ["S -> a S S | b", "S -> D b; D -> a D b D | ε"],
];

/// The grammars, with their terminals numbered alike.
pub fn over_one_alphabet(texts: [&str; 2]) -> ([Grammar; 2], Vec<Terminal>) {
    let mut alphabet = texts.map(|it| Fixture::new(it).terminals).concat();
    alphabet.sort();
    alphabet.dedup();
    let grammars = texts.map(|text| {
        let own = Fixture::new(text);
        let mut builder = Fixture::new(&format!(
            "{}; Alphabet -> {}",
            own.nonterminals.join(" -> ε; ") + " -> ε",
            alphabet.join(" ")
        ))
        .grammar
        .empty_builder();
        for production in own.grammar.productions() {
            let shared =
                |it: Terminal| Terminal::new(alphabet.binary_search(&own.name(it)).unwrap());
            let body = production
                .body
                .iter()
                .map(|&it| it.terminal().map_or(it, |it| shared(it).into()));
            builder.add(production.head, &Vec::from_iter(body));
        }
        builder.finish(own.grammar.start())
    });
    (grammars, (0..alphabet.len()).map(Terminal::new).collect())
}

pub fn operands<'a>(grammars: &'a [Grammar; 2], terminals: &'a [Terminal]) -> [Operand<'a>; 2] {
    grammars.each_ref().map(|grammar| Operand {
        grammar,
        terminals,
        suspects: &[],
    })
}

fn compare(texts: [&str; 2]) -> Compared {
    let (grammars, terminals) = over_one_alphabet(texts);
    search::decide_equality(
        operands(&grammars, &terminals),
        None,
        &mut Budget::steps(STEPS),
    )
}

fn assert_equal_by(pairs: &[[&str; 2]], is_method: fn(&Step) -> bool) {
    for &pair in pairs {
        let compared = compare(pair);
        assert_eq!(
            compared.verdict,
            Verdict::Proved(EqualityProof::Inclusions),
            "{pair:?}"
        );
        let claims = compared.inclusions.unwrap().induction.claims;
        assert!(claims.iter().any(|it| is_method(&it.step)), "{pair:?}");
    }
}

fn unambiguity(text: &str) -> UnambiguityProof {
    match search::decide_ambiguity(&Fixture::new(text).grammar, None, &mut Budget::steps(STEPS)) {
        Verdict::Proved(proof) => proof,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn automata_decide_regular_languages_even_if_a_grammar_embeds_itself() {
    assert_equal_by(REGULAR, |it| matches!(it, Step::Between(_)));
}

#[test]
fn counting_decides_languages_whose_letters_come_in_order() {
    assert_equal_by(BOUNDED, |it| matches!(it, Step::Counted));
}

#[test]
fn induction_decides_nested_languages() {
    let is_induction = |it: &Step| matches!(it, Step::Alternatives { .. });
    assert_equal_by(NESTED, is_induction);
    let sums = "E -> E + E | E * E | ( E ) | x";
    let larger = [
        [sums, "E -> E + T | T; T -> T * F | F; F -> ( E ) | x"],
        [
            sums,
            "E -> T R; R -> + T R | ε; T -> F Q; Q -> * F Q | ε; F -> ( E ) | x",
        ],
        [
            "S -> i S | i S e S | x",
            "S -> M | U; M -> i M e M | x; U -> i S | i M e U",
        ],
        [
            "V -> n | [ ] | [ L ]; L -> V | L , V",
            "V -> n | [ A; A -> ] | V B; B -> ] | , V B",
        ],
    ];
    assert_equal_by(&larger, is_induction);
}

#[test]
fn a_difference_comes_with_the_inclusion_that_is_left() {
    let compared = compare(["S -> a S b | ε", "S -> a S b S | ε"]);
    assert!(matches!(compared.verdict, Verdict::Refuted(_)));
    assert_eq!([0, 1].map(|it| compared.is_included(it)), [true, false]);
    let compared = compare(["S -> a S b | a", "S -> a S b | b"]);
    assert_eq!([0, 1].map(|it| compared.is_included(it)), [false, false]);
}

#[test]
fn a_limit_on_nesting_is_found_and_shrunk() {
    let level = |n| {
        format!(
            "S{n} -> ( S{0} ) S{n} | [ S{0} ] S{n} | x S{n} | ε; ",
            n + 1
        )
    };
    let limited = String::from_iter((0..16).map(level)) + "S16 -> x S16 | ε";
    let compared = compare(["S -> ( S ) S | [ S ] S | x S | ε", &limited]);
    let Verdict::Refuted(difference) = &compared.verdict else {
        panic!("{:?}", compared.verdict);
    };
    assert_eq!((difference.word.len(), difference.only_in), (34, 0));
    assert!(difference.none_below < 34 && !compared.is_included(0));
}

#[test]
fn an_ambiguity_of_long_words_is_found_and_shrunk() {
    let rules = "A -> a | b A | c A d | e A A; E -> x | x + E | x + x + x + x + x + x";
    let grammar = Fixture::new(&format!("S -> {}E; {rules}", "A ".repeat(24))).grammar;
    let Verdict::Refuted(found) =
        search::decide_ambiguity(&grammar, None, &mut Budget::steps(STEPS))
    else {
        panic!("none found");
    };
    assert_eq!(found.word.len(), 24 + 11);
    assert!(found.trees.is_some());
}

#[test]
fn lr1_proves_unambiguity_in_either_direction() {
    let lr1 = "S -> p A x | p B y | q A y | q B x | r S; A -> k; B -> k";
    assert_eq!(unambiguity(lr1), UnambiguityProof::Lr1);
    let late = "S -> A x | B y; A -> A a | ε; B -> B a | ε";
    assert_eq!(unambiguity(late), UnambiguityProof::ReversedLr1);
}

#[test]
fn each_argument_excludes_some_overlap() {
    let uses = |text, is_wanted: fn(&Argument) -> bool| match unambiguity(text) {
        UnambiguityProof::NoOverlap(proof) => {
            assert!(proof.arguments.iter().any(is_wanted), "{text}")
        }
        other => panic!("{text}: {other:?}"),
    };
    uses(
        "S -> P | Q; P -> a P a | b P b | ε; Q -> a Q b | b Q a | a b",
        |it| matches!(it, Argument::Regular(_)),
    );
    uses("S -> a S a | b S b | ε", |it| {
        matches!(it, Argument::Regular(_))
    });
    uses(
        "S -> a S a | b S b | ε | E; E -> E + T | T; T -> x | ( E )",
        |it| matches!(it, Argument::Regular(it) if !it.brackets.is_empty()),
    );
    uses("S -> A | B; A -> a A b | a b; B -> a B b b | a b b", |it| {
        matches!(it, Argument::Weighing(_))
    });
    uses(
        "S -> x S x | y S y | ε | D; D -> M | U; M -> i M e M | o; U -> i D | i M e U",
        |it| matches!(it, Argument::Lr1 { .. }),
    );
}

#[test]
fn remainders_tell_even_palindromes_from_odd() {
    let text = "S -> E | O; E -> a E a | b E b | ε; O -> a O a | b O b | a | b";
    assert!(matches!(unambiguity(text), UnambiguityProof::NoOverlap(..)));
}

#[test]
fn words_of_astronomical_length_only_end_the_search() {
    for bottom in ["a | b", "ε | a", "ε"] {
        let grammars = [
            tower(200, "# #", bottom).grammar,
            tower(199, "# # # #", bottom).grammar,
        ];
        let terminals = Vec::from_iter(grammars[0].terminals());
        let compared = search::decide_equality(
            operands(&grammars, &terminals),
            None,
            &mut Budget::steps(STEPS / 10),
        );
        assert_eq!(
            matches!(compared.verdict, Verdict::Proved(_)),
            bottom == "ε",
            "{bottom}"
        );
    }
}
