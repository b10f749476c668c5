//! Code that uses the former names compiles, and gets the same answers.
#![allow(deprecated)]

use grammar_analysis::parse::Count::{self, Finite, Infinite, Vast};
use grammar_analysis::parse::Parser;
use grammar_analysis::{Budget, rewrite, witness};

use crate::fixture::Fixture;

#[test]
fn the_variants_of_a_count_can_be_imported_and_matched() {
    let grammar = Fixture::new("S -> A | B; A -> ε; B -> ε").grammar;
    let budget = &mut Budget::unlimited();
    let forest = Parser::new(&grammar).parse(&[], budget).unwrap().unwrap();
    let count: Count = forest.count(budget).unwrap();
    match count {
        Finite(trees) => assert_eq!(trees, 2u8.into()),
        Vast | Infinite => panic!("ε has two trees"),
    }
}

#[test]
fn witnesses_and_traces_keep_their_former_names() {
    let grammar = Fixture::new("S -> A A; A -> ε").grammar;
    let erasures = witness::Shortest::erasures(&grammar);
    let derivation = erasures.derivation(&grammar, grammar.start()).unwrap();
    assert_eq!(derivation.step_count(), witness::Count::new(3));
    let witness::Step { production, .. } = derivation.steps().next().unwrap();
    assert_eq!(grammar.production(production).head, grammar.start());

    let trace = rewrite::trace(rewrite::Form::Reduce, &grammar, &Default::default()).unwrap();
    let rewrite::Step { pass, .. } = &trace.steps[0];
    assert!(matches!(pass, rewrite::Pass::RemoveNonGenerating { .. }));
}

#[test]
fn the_former_searches_give_only_the_proofs_that_they_can_name() {
    use grammar_analysis::search::{
        self, Ambiguity, Comparison, Equal, Operand, Reach, Unambiguous,
    };

    let reach = Reach {
        below: 9,
        stop: None,
    };
    let ambiguity = |text| {
        search::ambiguity(
            &Fixture::new(text).grammar,
            Some(8),
            &mut Budget::unlimited(),
        )
    };
    assert_eq!(
        ambiguity("S -> a S b | ε"),
        Ambiguity::Unambiguous(Unambiguous::Ll1)
    );
    assert_eq!(
        ambiguity("S -> a S a | b S b | ε"),
        Ambiguity::Undecided(reach)
    );
    assert!(matches!(ambiguity("S -> S S | a"), Ambiguity::Found(_)));

    let compare = |texts| {
        let (grammars, terminals) = crate::proofs::over_one_alphabet(texts);
        let operands = grammars.each_ref().map(|grammar| Operand {
            grammar,
            terminals: &terminals,
            suspects: &[],
        });
        search::compare(operands, Some(8), &mut Budget::unlimited())
    };
    assert_eq!(
        compare(["S -> a S | b", "T -> b | a T"]),
        Comparison::Equal(Equal::SameRules)
    );
    assert_eq!(
        compare(["S -> a b S | a", "S -> S b a | a"]),
        Comparison::Undecided(reach)
    );
    assert!(matches!(
        compare(["S -> a", "S -> b"]),
        Comparison::Different(_)
    ));
}
