use grammar_analysis::forms::{self, Extent, LeftRecursion, Occurrence};
use grammar_analysis::rewrite::{self, Form, Method, Options, Pass, Precedence};
use grammar_analysis::{Facts, Grammar, Terminal};
use proptest::prelude::*;

use crate::fixture::Fixture;
use crate::rewrite_checks::*;
use crate::{oracle, random};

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

fn check_forms(grammar: &Grammar) {
    for &form in Form::ALL {
        check_form(form, grammar, &Options::default());
        if matches!(
            form,
            Form::Simplify | Form::Cnf | Form::Gnf | Form::RemoveLeftRecursion
        ) {
            let options = Options {
                method: Method::Textbook,
                max_productions: 1000,
            };
            match rewrite::apply(form, grammar, &options) {
                Err(refusal) => assert!(
                    form == Form::Gnf || form == Form::RemoveLeftRecursion,
                    "{refusal}"
                ),
                Ok(_) => check_form(form, grammar, &options),
            }
        }
    }
}

fn check_form(form: Form, grammar: &Grammar, options: &Options) {
    let result = rewrite::apply(form, grammar, options).unwrap();
    assert_faithful(grammar, &result);
    assert!(is_in_form(form, &result), "{form:?} {options:?}");
    let again = rewrite::apply(form, &result, options).unwrap();
    assert_eq!(productions(&again), productions(&result), "{form:?}");
    if is_in_form(form, grammar) {
        assert_eq!(productions(&result), productions(grammar), "{form:?}");
    }
    let trace = rewrite::trace(form, grammar, options).unwrap();
    assert_eq!(trace.result, result);
    assert_eq!(
        *trace.steps.last().map_or(grammar, |step| &step.grammar),
        result
    );
}

proptest! {
    #![proptest_config(random::seeded(100))]

    #[test]
    fn large_grammars_take_other_paths_to_the_same_promises(text in grammars()) {
        let padding: String = (0..100).map(|i| format!(" | z{i}")).collect();
        let grammar = Fixture::new(&format!("{text}; Z -> z{padding}")).grammar;
        for form in [Form::Simplify, Form::Cnf, Form::Gnf, Form::RemoveLeftRecursion] {
            check_form(form, &grammar, &Options::default());
        }
    }

    #[test]
    fn bodies_crowded_with_nullable_symbols_keep_their_words(
        body in "([AAABBBCS] ){9,12}",
        rest in "([aSC] ){0,2}",
    ) {
        let text = format!("S -> {body}{rest} | c; A -> a | ε; B -> b b | ε; C -> A B | c S");
        let grammar = Fixture::new(&text).grammar;
        let options = Options::default();
        for form in [Form::RemoveEpsilon, Form::RemoveLeftRecursion] {
            let result = rewrite::apply(form, &grammar, &options).unwrap();
            prop_assert!(is_in_form(form, &result));
            prop_assert_eq!(&oracle::languages(&grammar, 2)[0], &oracle::languages(&result, 2)[result.start().index()]);
        }
        if let Ok(result) = rewrite::remove_cycle(&grammar, grammar.start(), &options) {
            prop_assert!(!is_cyclic(&result, grammar.start()));
        }
    }

    #[test]
    fn shared_pairs_keep_the_words(pairs in prop::collection::vec("[ABCD] [ABCD]", 2..6)) {
        let users: String = (0..50).map(|i| format!("; H{i} -> P | h{i}")).collect();
        let start: Vec<_> = (0..50).map(|i| format!("H{i} s")).collect();
        let rules = "A -> a; B -> b | A B; C -> c | A A | A C; D -> d";
        let text = format!("S -> {}{users}; P -> D A | D B | {}; {rules}", start.join(" | "), pairs.join(" | "));
        let grammar = Fixture::new(&text).grammar;
        let trace = rewrite::trace(Form::Cnf, &grammar, &Options::default()).unwrap();
        prop_assert!(matches!(trace.steps.last().unwrap().pass, Pass::SharePairs));
        prop_assert!(is_in_form(Form::Cnf, &trace.result));
        assert_faithful(&grammar, &trace.result);
    }
}

proptest! {
    #![proptest_config(random::seeded(300))]

    #[test]
    fn forms_keep_the_words_and_are_reached(text in grammars()) {
        check_forms(&Fixture::new(&text).grammar);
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

    #[test]
    fn refactorings_keep_the_words(text in grammars()) {
        let grammar = Fixture::new(&text).grammar;
        let options = Options::default();
        let mut results = Vec::new();
        for production in grammar.productions() {
            for position in 0..production.body.len() {
                let at = Occurrence { production: production.id, position };
                results.extend(rewrite::inline_occurrence(&grammar, at, &options));
                let range = position / 2..position + 1;
                results.push(rewrite::extract_symbols(&grammar, production.id, range, &options).unwrap());
            }
        }
        for head in grammar.nonterminals() {
            let some: Vec<_> = grammar.alternatives(head).take(2).map(|p| p.id).collect();
            results.extend(rewrite::extract_alternatives(&grammar, &some, &options));
            if let Ok(result) = rewrite::inline_everywhere(&grammar, head, &options) {
                prop_assert!(result.uses(head).is_empty());
                results.push(result);
            }
            let factored = rewrite::left_factor_rule(&grammar, head, &options);
            prop_assert_eq!(factored.is_err(), is_factored(&grammar, head));
            prop_assert!(factored.iter().all(|result| is_factored(result, head)));
            let unwound = rewrite::remove_left_recursion_of(&grammar, head, &options);
            prop_assert_eq!(unwound.is_ok(), is_left_recursive(&grammar, head));
            prop_assert!(!unwound.iter().any(|result| is_left_recursive(result, head)));
            results.extend(factored.into_iter().chain(unwound));
        }
        results.iter().for_each(|result| assert_faithful(&grammar, result));
    }

    #[test]
    fn layering_keeps_the_words(bodies in prop::collection::vec("([SSSabA] ){0,4}", 0..4), levels in [0..3u32, 0..3]) {
        let text = format!("S -> S a S | b{}; A -> S | a", bodies.iter().map(|body| format!(" | {body}")).collect::<String>());
        let grammar = Fixture::new(&text).grammar;
        let known = |terminal: Terminal| {
            let level = levels[terminal.index()];
            (level > 0).then_some(Precedence { level, right_associative: level == 2 })
        };
        let result = rewrite::layer_by_precedence(&grammar, grammar.start(), known, &Options::default());
        prop_assert_eq!(result.is_err(), bodies.iter().any(|body| body == "S "));
        if let Ok(result) = result {
            prop_assert_eq!(&oracle::languages(&grammar, 6)[0], &oracle::languages(&result, 6)[0]);
        }
    }

    #[test]
    fn form_predicates_agree_with_the_naive_ones(text in random::grammar_text()) {
        let grammar = Fixture::new(&text).grammar;
        let facts = Facts::of(&grammar);
        let forms = [Form::Cnf, Form::Gnf].map(|form| rewrite::apply(form, &grammar, &Options::default()));
        for grammar in forms.iter().flatten().chain([&grammar]) {
            prop_assert_eq!(forms::cnf_violations(grammar).count() == 0, has_chomsky_shape(grammar));
            prop_assert_eq!(forms::gnf_violations(grammar).count() == 0, has_greibach_shape(grammar));
        }
        let expected = forms[0].as_ref().ok().map(is_recursive);
        let found = match forms::extent(&grammar, &facts) {
            Extent::Empty => None,
            extent => Some(extent != Extent::Finite),
        };
        prop_assert_eq!(found, expected);

        let recursion = LeftRecursion::of(&grammar, &facts.nullable);
        for head in grammar.nonterminals() {
            let witness = recursion.witness(head, usize::MAX);
            prop_assert_eq!(recursion.contains(head), is_left_recursive(&grammar, head));
            prop_assert_eq!(witness.is_some(), recursion.contains(head));
            let mut at = head;
            for step in witness.unwrap_or_default() {
                let production = grammar.production(step.production);
                prop_assert_eq!(production.head, at);
                let hidden = &production.body[..step.position];
                prop_assert!(hidden.iter().all(|s| nullable(&grammar).contains(&s.nonterminal().unwrap())));
                at = production.body[step.position].nonterminal().unwrap();
            }
            prop_assert_eq!(at, head);
        }
    }
}
