use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::document::Snapshot;
use crate::exchange::named::NamedBuilder;

fn converted(text: &str, notation: Notation) -> String {
    convert(&Snapshot::new(text, None), notation).unwrap().text
}

#[test]
fn each_notation_is_written_in_its_usual_way() {
    let spaced = "S -> a S b | T\nT -> id | ε\n";
    assert_eq!(
        converted(spaced, Notation::Bnf),
        "<S> ::= a <S> b | <T>\n<T> ::= id | ε\n"
    );
    assert_eq!(
        converted(spaced, Notation::Quoted),
        "S -> 'a' S 'b' | T\nT -> 'id' |\n"
    );
    assert_eq!(
        converted(spaced, Notation::Compact),
        "# cfg: notation=compact\nS -> aSb | T\nT -> 'id' | ε\n"
    );
    assert_eq!(converted(spaced, Notation::Spaced), spaced);
}

#[test]
fn comments_blank_lines_weights_and_line_ends_stay() {
    let text = "# top\r\n\r\nS -> 'a' S [0.5] # more\r\n  # between\r\n  | 'b' [0.5] // last\r\n";
    assert_eq!(
        converted(text, Notation::Bnf),
        "# top\r\n\r\n<S> ::= a <S> [0.5]  # more\r\n# between\r\n      | b [0.5] // last\r\n"
    );
}

#[test]
fn ebnf_stays_where_it_can_and_is_expanded_where_not() {
    let text =
        "list = item , { ',' , item } (* why *) ; (* end *)\nitem = 'x'+ | '(' , list , ')' ;\n";
    assert_eq!(
        converted(text, Notation::Bnf),
        "(* why *)\n(* end *)\n<list> ::= <item> { \",\" <item> }\n<item> ::= \"x\"+ | \"(\" <list> \")\"\n"
    );
    assert_eq!(
        converted("S -> 'ab'* 'c'", Notation::Spaced),
        "S -> ab_star c\nab_star -> ab ab_star | ε"
    );
}

#[test]
fn settings_follow_the_notation() {
    let text = "# cfg: notation=spaced start=expr terminator=;\nx -> id ;\nexpr -> x ;\n";
    assert_eq!(
        converted(text, Notation::Compact),
        "# cfg: notation=compact start=E terminator=none\nX -> 'id'\nE -> X\n"
    );
}

#[test]
fn the_words_of_tests_get_their_spaces() {
    assert_eq!(
        converted(
            "S -> aSb | eps\n# cfg: accept aabb\n# cfg: accept eps\n",
            Notation::Spaced
        ),
        "S -> a S b | ε\n# cfg: accept a a b b\n# cfg: accept ε\n"
    );
}

#[test]
fn a_reading_that_detection_would_miss_is_pinned() {
    assert_eq!(
        converted("<S> ::= <noun> ab", Notation::Spaced),
        "# cfg: nonterminals=noun\nS -> noun ab"
    );
    assert_eq!(
        converted("S -> 'ab'", Notation::Spaced),
        "# cfg: notation=spaced\nS -> ab"
    );
}

#[test]
fn a_terminal_is_quoted_where_a_setting_would_make_it_empty() {
    let text = converted("# cfg: epsilon=$\nS -> '$' | 'a' S | $", Notation::Bnf);
    assert!(text.ends_with("<S> ::= \"$\" | \"a\" <S> | ε"), "{text}");
}

const NAMES: &str = "S§A§A1§A_1§E'§1§a§id§Expr§if then§ε§eps§λ§empty§|§||§->§::=§=§:§;§.§,§#§//§/*§(*§--§%§%empty§\\§\\e§\
    '§\"§'\"§“§(§)§[0.5]§[0-9]§*§+§$§<§<a>§a->b§é§e\u{301}§문장§😀§ §\n§\t§_§-";

proptest! {
    #![proptest_config(Config { cases: 250, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_names_can_be_written_in_any_notation_and_converted_to_any_other(
        names in prop::collection::vec(select(NAMES.split('§').collect::<Vec<_>>()), 6),
        rules in prop::collection::vec((0..3usize, prop::collection::vec((any::<bool>(), 0..6usize), 0..4)), 1..6),
    ) {
        let mut builder = NamedBuilder::default();
        let start = builder.nonterminal(names[rules[0].0], names[rules[0].0]);
        for (head, body) in &rules {
            let head = builder.nonterminal(names[*head], names[*head]);
            let symbols = body.iter().map(|&(is_terminal, index)| match is_terminal {
                true => builder.terminal(names[index], names[index]),
                false => builder.nonterminal(names[index], names[index]).into(),
            });
            let body: Vec<_> = symbols.collect();
            builder.add(head, &body);
        }
        let source = builder.finish(start);
        for notation in Notation::ALL {
            let printed = print(&source, notation).unwrap_or_else(|reason| panic!("{reason:?}: {}", source.listing()));
            let snapshot = Snapshot::new(&printed.text, None);
            if printed.remarks.is_empty() {
                prop_assert_eq!(NamedGrammar::plain(&snapshot).listing(), source.listing());
            }
            for other in Notation::ALL {
                let converted = convert(&snapshot, other).unwrap_or_else(|reason| panic!("{reason:?}: {}", printed.text));
                prop_assert!(converted.remarks.iter().all(|it| it.contains("the nonterminal")));
                let again = Snapshot::new(&converted.text, None);
                prop_assert_eq!(again.grammar(), snapshot.grammar());
            }
        }
    }
}
