mod train;

use std::collections::BTreeSet;

use grammar_syntax::MAX_NESTING;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn diagram(text: &str) -> Diagram {
    diagram_at(&Snapshot::new(text, None), 0).unwrap().1
}

fn words(text: &str, longest: usize) -> Vec<String> {
    Vec::from_iter(train::words(&diagram(text), longest))
}

fn labels(text: &str) -> Vec<String> {
    let show = |label: &Label| format!("{} {}", label.kind.name(), label.text);
    diagram(text).labels.iter().map(show).collect()
}

/// A body in quoted EBNF, and the same as a regular expression.
fn body() -> impl Strategy<Value = (String, String)> {
    let leaves = [("'a'", "a"), ("'b'", "b"), ("'c'", "c"), ("ε", "(?:)")];
    let leaf = prop::sample::select(leaves.map(|(a, b)| (a.to_owned(), b.to_owned())).to_vec());
    leaf.prop_recursive(4, 14, 3, |inner| {
        let frames = vec![
            ("( ", " )", ""),
            ("[ ", " ]", "?"),
            ("{ ", " }", "*"),
            ("( ", " )?", "?"),
            ("( ", " )*", "*"),
            ("( ", " )+", "+"),
        ];
        let parts = prop::collection::vec(inner, 1..4);
        (parts, any::<bool>(), prop::sample::select(frames)).prop_map(
            |(parts, is_choice, (open, close, mark))| {
                let (ebnf, regex): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
                let (gap, bar) = if is_choice { (" | ", "|") } else { (" ", "") };
                (
                    format!("{open}{}{close}", ebnf.join(gap)),
                    format!("(?:(?:{}){mark})", regex.join(bar)),
                )
            },
        )
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_rails_spell_the_words_of_the_rule(
        (first, second) in (body(), body()),
        row_width in prop::sample::select(vec![40, 200, ROW_IN_A_FILE]),
    ) {
        let text = format!("# cfg: notation=quoted\nS -> 'a' {}\nS -> {}\n", first.0, second.0);
        let snapshot = Snapshot::new(&text, None);
        prop_assert_eq!(snapshot.read_whole(), Ok(()));
        let diagram = rules::draw(&snapshot, &Vec::from_iter(snapshot.tree.rules()), row_width);
        let regex = regex_lite::Regex::new(&format!("^(?:a{}|{})$", first.1, second.1)).unwrap();
        let mut all = vec![String::new()];
        for index in 0..1 + 3 + 9 {
            all.extend(["a", "b", "c"].map(|letter| all[index].clone() + letter));
        }
        let expected = BTreeSet::from_iter(all.into_iter().filter(|it| regex.is_match(it)));
        prop_assert_eq!(train::words(&diagram, 3), expected, "{}", text);
    }
}

#[test]
fn a_count_is_a_loop_in_a_frame_that_gives_its_bounds() {
    for (count, caption, shortest) in [
        ("{3}", "3 times", "a"),
        ("{2,3}", "2 to 3 times", "a"),
        ("{1,2}", "1 to 2 times", "a"),
        ("{2,}", "at least 2 times", "a"),
        ("{0,1000000000}", "at most 1,000,000,000 times", ""),
    ] {
        let text = format!("# cfg: notation=gbnf\nroot ::= \"a\"{count}\n");
        assert_eq!(labels(&text), ["terminal a", &format!("caption {caption}")]);
        assert_eq!(diagram(&text).frames.len(), 1);
        assert_eq!(words(&text, 1)[0], shortest);
    }
}

#[test]
fn a_count_that_rails_can_say_has_no_frame() {
    for (count, expected) in [
        ("{0}", &[""][..]),
        ("{1}", &["a"]),
        ("{0,1}", &["", "a"]),
        ("{1,}", &["a", "aa"]),
        ("{0,}", &["", "a", "aa"]),
    ] {
        let text = format!("# cfg: notation=gbnf\nroot ::= \"a\"{count}\n");
        assert_eq!(words(&text, 2), expected, "{count}");
        assert!(diagram(&text).frames.is_empty());
    }
}

#[test]
fn no_rail_leads_to_what_a_difference_leaves_out() {
    let text = "S ::= L - ('a' | 'b') 'c'\nL ::= 'a' | 'b' | 'c'\n";
    assert_eq!(words(text, 5), ["Lc"]);
    assert_eq!(
        labels(text)[..4],
        [
            "nonterminal L",
            "caption except",
            "terminal a",
            "terminal b"
        ]
    );
}

#[test]
fn a_class_is_told_from_the_literal_that_looks_like_it() {
    assert_eq!(
        labels("S ::= [a-z] '[a-z]' S 'S' Missing\n"),
        [
            "class [a-z]",
            "terminal [a-z]",
            "nonterminal S",
            "terminal S",
            "undefined Missing"
        ]
    );
    assert_eq!(
        labels("s = ? any letter ?, 'a' ;\nt = s, 'b', 'c' ;\n"),
        ["class ? any letter ?", "terminal a"]
    );
    assert_eq!(words("s = 'b', { 'a' }- ;\nt = s ;\n", 3), ["ba", "baa"]);
    assert_eq!(
        labels("; cfg: notation=abnf\nr = \"ok\" %s\"ok\" DIGIT\n"),
        ["terminal \"ok\"", "class %s\"ok\"", "class DIGIT"]
    );
}

#[test]
fn a_terminal_keeps_its_quotes_where_it_could_be_misread() {
    let text = "S -> 'a b' ' ' \"' '\" '\\n' 'x\u{1}' '\u{A0}' \"'\"\n";
    let shown = Vec::from_iter(diagram(text).labels.into_iter().map(|it| it.text));
    assert_eq!(
        shown,
        [
            "a b",
            "' '",
            "\"' '\"",
            r"'\n'",
            r"'x\u0001'",
            r"'\u00a0'",
            "'"
        ]
    );
}

#[test]
fn a_weight_ends_its_alternative() {
    let text = "S -> 'a' [0.25] | [0.75]\n";
    assert_eq!(labels(text), ["terminal a", "caption 0.25", "caption 0.75"]);
    assert_eq!(words(text, 1), ["", "a"]);
}

#[test]
fn wide_letters_get_a_wider_box() {
    let widths = diagram("S -> 'abcd' '日本語文'\n").labels;
    assert!(widths[1].area.width - widths[0].area.width >= 4 * 8);
}

#[test]
fn a_long_alternative_takes_several_rows() {
    let text = format!("S -> {}\n", "'a' 'b' ".repeat(50));
    assert!(diagram(&text).width < ROW_IN_AN_EDITOR + 150);
    assert_eq!(words(&text, 100), ["ab".repeat(50)]);
}

#[test]
fn the_deepest_nesting_needs_no_deep_stack() {
    let (open, close) = ("[ 'a' | 'b' ", "]+ ");
    let text = format!(
        "S -> {}{}\n",
        open.repeat(MAX_NESTING),
        close.repeat(MAX_NESTING)
    );
    let snapshot = Snapshot::new(&text, None);
    let small = std::thread::Builder::new().stack_size(128 << 10);
    let drawing = small.spawn(move || diagram_at(&snapshot, 0).unwrap().1);
    assert_eq!(drawing.unwrap().join().unwrap().labels.len(), 400);
}

#[test]
fn only_an_error_in_its_own_rules_stops_a_diagram() {
    let text = "S -> A 'x' | B\nB -> ( 'b'\nA -> 'a'\nA -> 'c' )\n";
    let snapshot = Snapshot::new(text, None);
    let line_of_error = |needle| match diagram_at(&snapshot, text.find(needle).unwrap() as u32) {
        Err(Refusal::SyntaxError { line, .. }) => Some(line),
        other => other.map(|_| None).unwrap(),
    };
    assert_eq!(
        ["'x'", "'b'", "'a'"].map(line_of_error),
        [None, Some(2), Some(4)]
    );
}
