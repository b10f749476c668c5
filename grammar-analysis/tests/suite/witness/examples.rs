use grammar_analysis::witness::*;
use grammar_analysis::{Facts, Grammar, GrammarBuilder, Nonterminal, Origin, Symbol};

use crate::fixture::Fixture;

const SHORT: Elision = Elision {
    opening: 2,
    closing: 1,
    width: 4,
};

fn show(stages: &[Stage], name: impl Fn(Symbol) -> String) -> String {
    let part = |part: &Part| match *part {
        Part::Symbol(symbol) => name(symbol),
        Part::Marked(symbol) => format!("[{}]", name(symbol)),
        Part::Gap => "…".to_owned(),
    };
    let stages = stages.iter().map(|stage| match stage {
        Stage::Gap => "…".to_owned(),
        Stage::End(parts) if parts.is_empty() => "ε".to_owned(),
        Stage::Step(parts, _) | Stage::End(parts) => {
            parts.iter().map(part).collect::<Vec<_>>().join(" ")
        }
    });
    stages.collect::<Vec<_>>().join(" ⇒ ")
}

fn by_index(symbol: Symbol) -> String {
    symbol
        .nonterminal()
        .map_or("t".to_owned(), |head| head.index().to_string())
}

/// Nonterminals `0..=last`; `bodies` gets each index, all of them, and a fresh terminal.
fn generated(
    last: usize,
    bodies: impl Fn(usize, &[Symbol], Symbol) -> Vec<Vec<Symbol>>,
) -> Grammar {
    let mut builder = GrammarBuilder::default();
    let heads: Vec<Symbol> = (0..=last)
        .map(|_| builder.new_nonterminal(Origin::Given).into())
        .collect();
    for index in 0..=last {
        let terminal = builder.new_terminal().into();
        for body in bodies(index, &heads, terminal) {
            builder.add(Nonterminal::new(index), &body);
        }
    }
    builder.finish(Nonterminal::new(0))
}

fn doubling(levels: usize, erased: bool) -> Grammar {
    generated(levels, |index, heads, terminal| {
        match heads.get(index + 1) {
            Some(&next) => vec![vec![next, next]],
            None if erased => vec![vec![]],
            None => vec![vec![terminal]],
        }
    })
}

#[test]
fn the_lecture_example() {
    let fixture = Fixture::new("S -> A B C d; A -> B C; B -> b B | ε; C -> c C | ε");
    let (grammar, a) = (&fixture.grammar, fixture.nonterminal("A"));
    let words = Shortest::words(grammar);
    let text =
        |found: Option<Derivation<'_>>| show(&found.unwrap().outline(SHORT), |s| fixture.name(s));
    assert_eq!(text(words.derivation(grammar, a)), "[A] ⇒ [B] C ⇒ [C] ⇒ ε");
    assert_eq!(
        text(reaching(grammar, &Facts::of(grammar).reachable, a)),
        "[S] ⇒ [A] B C d"
    );
    assert_eq!(
        text(Contexts::of(grammar, &words).derivation(grammar, &words, a)),
        "[S] ⇒ [A] B C d ⇒ … ⇒ [C] d ⇒ d"
    );
}

#[test]
fn the_step_that_a_witness_is_about_is_never_elided() {
    let fixture = Fixture::new("S -> B B B B A B B B B; A -> a; B -> ε");
    let (grammar, words) = (&fixture.grammar, Shortest::words(&fixture.grammar));
    let found = Contexts::of(grammar, &words).derivation(grammar, &words, fixture.nonterminal("A"));
    assert_eq!(
        show(&found.unwrap().outline(SHORT), |symbol| fixture
            .name(symbol)),
        "[S] ⇒ [B] B B B … ⇒ … ⇒ [A] B B B … ⇒ … ⇒ a [B] ⇒ a"
    );
}

#[test]
fn an_exponential_word_is_counted_and_elided() {
    for (levels, length) in [
        (63, "9223372036854775808"),
        (200, "about 1.6×10^60"),
        (100_000, "about 1.0×10^30103"),
    ] {
        let grammar = doubling(levels, false);
        let words = Shortest::words(&grammar);
        let derivation = words.derivation(&grammar, grammar.start()).unwrap();
        assert_eq!(derivation.length().to_string(), length);
        assert_eq!(
            show(&derivation.outline(SHORT), by_index),
            format!("[0] ⇒ [1] 1 ⇒ … ⇒ … t t t [{levels}] ⇒ t t … t t")
        );
        assert_eq!(words.word(&grammar, grammar.start(), 1000), None);
        let used =
            Contexts::of(&grammar, &words).derivation(&grammar, &words, Nonterminal::new(levels));
        assert_eq!(used.unwrap().length().to_string(), length);
    }
}

#[test]
fn every_symbol_of_a_deep_epsilon_derivation_gets_a_brief_witness() {
    let grammar = doubling(100_000, true);
    let epsilons = Shortest::epsilon_derivations(&grammar);
    for head in grammar.nonterminals() {
        let outline = epsilons
            .derivation(&grammar, head)
            .unwrap()
            .outline(Elision::BRIEF);
        assert_eq!(outline.last(), Some(&Stage::End(Vec::new())));
    }
}

#[test]
fn a_long_cycle_is_outlined_without_walking_it() {
    let grammar = generated(99_999, |index, heads, _| {
        vec![vec![heads[(index + 1) % heads.len()]]]
    });
    let cycles = Cycles::of(&grammar, &Facts::of(&grammar).nullable);
    assert_eq!(cycles.members().len(), 100_000);
    let outline = cycles.outline(&grammar, grammar.start(), SHORT).unwrap();
    assert_eq!(show(&outline, by_index), "[0] ⇒ [1] ⇒ … ⇒ [0]");
    let whole = cycles.derivation(&grammar, grammar.start()).unwrap();
    assert_eq!(whole.step_count().exact(), Some(100_000));
}

#[test]
fn cycles_through_one_huge_body_are_outlined_without_reading_it() {
    let grammar = generated(50_000, |index, heads, _| match index {
        0 => vec![heads[1..].to_vec()],
        _ => vec![vec![heads[0]], vec![]],
    });
    let cycles = Cycles::of(&grammar, &Facts::of(&grammar).nullable);
    for head in grammar.nonterminals() {
        let outline = cycles.outline(&grammar, head, SHORT).unwrap();
        assert_eq!(
            outline[2..],
            [Stage::Gap, Stage::End(vec![Part::Marked(head.into())])]
        );
    }
}

#[test]
fn one_symbol_is_answered_where_the_table_would_not_fit() {
    let grammar = generated(100_000, |index, heads, terminal| match index {
        0 => vec![heads[1..].to_vec()],
        _ => vec![vec![terminal], vec![]],
    });
    let facts = Facts::of(&grammar);
    assert!(FirstFollow::of(&grammar, &facts).is_none());
    assert_eq!(
        first_of(&grammar, &facts.nullable, &[grammar.start().into()]).len(),
        100_000
    );
    let follow = follow_of(&grammar, &facts, Nonterminal::new(1));
    assert_eq!((follow.terminals.len(), follow.end), (99_999, true));
}

#[test]
fn counts_keep_their_order_past_overflow() {
    let large = Magnitude::new(u64::MAX);
    assert!(large < large + Magnitude::ONE && large + Magnitude::ONE < large + large);
    assert_eq!((large + Magnitude::ONE).exact(), None);
    assert_eq!((large + Magnitude::ONE).to_string(), "about 1.8×10^19");
}
