use grammar_analysis::rewrite::{self, Form, Method, Options, Refusal};
use grammar_analysis::{Facts, Grammar};
use proptest::prelude::*;

use crate::fixture::Fixture;
use crate::random;
use crate::rewrite_checks::*;

/// A random grammar that derives some word.
pub fn grammars() -> impl Strategy<Value = String> {
    random::grammar_text().prop_filter("empty language", |text| {
        let grammar = Fixture::new(text).grammar;
        generating(&grammar).contains(&grammar.start())
    })
}

fn units(grammar: &Grammar) -> usize {
    grammar
        .productions()
        .filter(|p| p.unit_target().is_some())
        .count()
}

proptest! {
    #![proptest_config(random::seeded(300))]

    #[test]
    fn forms_keep_the_words_and_are_reached(text in grammars()) {
        let grammar = Fixture::new(&text).grammar;
        for &form in Form::ALL {
            for method in [Method::Compact, Method::Textbook] {
                let options = Options { method, max_productions: 2000 };
                let result = match rewrite::apply(form, &grammar, &options) {
                    Err(Refusal::TooLarge { .. } | Refusal::TooLong { .. }) if method == Method::Textbook => continue,
                    result => result.unwrap(),
                };
                assert_faithful(&grammar, &result);
                prop_assert!(is_in_form(form, &result), "{form:?} {method:?}");
                let again = rewrite::apply(form, &result, &options).unwrap();
                prop_assert_eq!(productions(&again), productions(&result), "{:?}", form);
                if is_in_form(form, &grammar) {
                    prop_assert_eq!(productions(&result), productions(&grammar), "{:?}", form);
                }
                let trace = rewrite::trace(form, &grammar, &options).unwrap();
                prop_assert_eq!(&trace.result, &result);
                prop_assert_eq!(trace.steps.last().map_or(&grammar, |step| &step.grammar), &result);
            }
        }
    }

    #[test]
    fn fixes_keep_the_words_and_answer_their_warning(text in grammars()) {
        let grammar = Fixture::new(&text).grammar;
        let options = Options::default();
        for symbol in grammar.nonterminals() {
            let removed = rewrite::remove_symbol(&grammar, symbol);
            prop_assert_eq!(removed.is_err(), Facts::of(&grammar).useful.contains(symbol));
            if let Ok(result) = removed {
                assert_faithful(&grammar, &result);
                prop_assert!(!result.has_rules(symbol) && result.uses(symbol).is_empty());
            }
            let solid = rewrite::remove_epsilon_of(&grammar, symbol, &options);
            prop_assert_eq!(solid.is_ok(), nullable(&grammar).contains(&symbol));
            if let Ok(result) = solid {
                assert_faithful(&grammar, &result);
                let exempt = symbol == result.start() && result.uses(symbol).is_empty();
                prop_assert!(exempt || !nullable(&result).contains(&symbol));
            }
            let acyclic = rewrite::remove_cycle(&grammar, symbol, &options);
            prop_assert_eq!(acyclic.is_ok(), is_cyclic(&grammar, symbol));
            if let Ok(result) = acyclic {
                assert_faithful(&grammar, &result);
                prop_assert!(!is_cyclic(&result, symbol));
            }
        }
        for unit in grammar.productions().filter(|p| p.unit_target().is_some()) {
            let result = rewrite::replace_unit(&grammar, unit.id, &options).unwrap();
            assert_faithful(&grammar, &result);
            prop_assert!(units(&result) < units(&grammar));
        }
    }
}
