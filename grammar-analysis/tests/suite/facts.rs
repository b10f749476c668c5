use grammar_analysis::{Closure, Facts};
use proptest::prelude::*;

use crate::fixture::Fixture;
use crate::{oracle, random};

fn rounds(fixture: &Fixture, set: &Closure) -> Vec<String> {
    let members = set.members().iter();
    members
        .map(|&member| format!("{}{}", fixture.name(member), set.round(member).unwrap()))
        .collect()
}

#[test]
fn nullable_rounds_are_the_textbook_s() {
    let fixture = Fixture::new("S -> A B C d; A -> B C; B -> b B | ε; C -> c C | ε");
    let facts = Facts::of(&fixture.grammar);
    assert_eq!(rounds(&fixture, &facts.nullable), ["B1", "C1", "A2"]);
}

#[test]
fn a_symbol_beside_a_non_generating_one_is_useless() {
    let fixture = Fixture::new("S -> A B | b; A -> a; B -> B");
    let facts = Facts::of(&fixture.grammar);
    let a = fixture.nonterminal("A");
    assert!(facts.generating.contains(a) && facts.reachable.contains(a));
    assert_eq!(rounds(&fixture, &facts.useful), ["S1"]);
}

proptest! {
    #![proptest_config(random::seeded(500))]

    #[test]
    fn short_words_confirm_the_facts(text in random::grammar_text()) {
        let grammar = Fixture::new(&text).grammar;
        let facts = Facts::of(&grammar);
        for (head, words) in grammar.nonterminals().zip(oracle::languages(&grammar, 4)) {
            prop_assert_eq!(facts.nullable.contains(head), words.contains(&Vec::new()));
            prop_assert!(words.is_empty() || facts.generating.contains(head));
        }
    }
}
