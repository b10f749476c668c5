//! Deep, long and explosive grammars: an answer or a refusal, never a stack overflow.

use grammar_analysis::rewrite::{self, Form, Method, Options, Refusal};
use grammar_analysis::{Grammar, GrammarBuilder, Origin, Symbol};

const DEPTH: usize = 100_000;

/// `A_i -> bodies(A_(i+1), a, b)` for `levels` levels, and `a` at the bottom.
fn chain(levels: usize, bodies: impl Fn(Symbol, Symbol, Symbol) -> Vec<Vec<Symbol>>) -> Grammar {
    let mut builder = GrammarBuilder::default();
    let (a, b) = (builder.new_terminal().into(), builder.new_terminal().into());
    let start = builder.new_nonterminal(Origin::Given);
    let mut head = start;
    for _ in 0..levels {
        let next = builder.new_nonterminal(Origin::Given);
        for body in bodies(next.into(), a, b) {
            builder.add(head, &body);
        }
        head = next;
    }
    builder.add(head, &[a]);
    builder.finish(start)
}

fn count(form: Form, grammar: &Grammar, options: &Options) -> Result<usize, Refusal> {
    rewrite::apply(form, grammar, options).map(|result| result.production_count())
}

#[test]
fn every_form_takes_a_long_chain_and_a_long_body() {
    let deep = chain(DEPTH, |next, a, _| vec![vec![next, a]]);
    let long = chain(1, |next, a, _| vec![[next, a].repeat(DEPTH / 2)]);
    for &form in Form::ALL {
        for grammar in [&deep, &long] {
            assert!(count(form, grammar, &Options::default()).unwrap() < DEPTH + 10);
        }
    }
}

#[test]
fn a_chain_of_units_simplifies_to_its_end() {
    let grammar = chain(DEPTH, |next, _, b| vec![vec![next], vec![b]]);
    assert_eq!(count(Form::Simplify, &grammar, &Options::default()), Ok(2));
}

#[test]
fn substitution_predicts_its_blow_up_and_left_corners_avoid_it() {
    let grammar = chain(30, |next, a, b| vec![vec![next, a], vec![next, b]]);
    assert_eq!(count(Form::Gnf, &grammar, &Options::default()), Ok(61));
    let textbook = Options {
        method: Method::Textbook,
        ..Options::default()
    };
    let refusal = count(Form::Gnf, &grammar, &textbook);
    assert!(matches!(refusal, Err(Refusal::TooLarge { estimate, .. }) if estimate >= 1 << 30));
}

#[test]
fn few_but_huge_bodies_are_refused_too() {
    let grammar = chain(DEPTH, |next, a, _| vec![vec![next, a]]);
    let textbook = Options {
        method: Method::Textbook,
        ..Options::default()
    };
    assert!(matches!(
        count(Form::Gnf, &grammar, &textbook),
        Err(Refusal::TooLong { .. })
    ));
}

#[test]
fn the_limit_is_on_the_result_and_is_exact() {
    let grammar = chain(3, |next, a, b| vec![vec![next, a, b]]);
    let within = |max_productions| Options {
        max_productions,
        ..Options::default()
    };
    assert_eq!(count(Form::Cnf, &grammar, &within(7)), Ok(7));
    assert_eq!(
        count(Form::Cnf, &grammar, &within(6)),
        Err(Refusal::TooLarge {
            estimate: 7,
            limit: 6
        })
    );
    assert_eq!(count(Form::Reduce, &grammar, &within(1)), Ok(4));
}
