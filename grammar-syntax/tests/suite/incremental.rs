use grammar_syntax::{Span, Tree};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use ropey::Rope;

use crate::samples::SAMPLES;
use crate::show;

const FILES: [&str; 6] = [
    "S -> aSb | A\nA -> B1 | ε\nB -> b\nB1 -> c\nC -> S\nD -> d\n",
    "%start S\n# note\nS -> NP 'v' [0.5]\r\nNP -> 'n' \\\r\n 'm'\r\nV -> '𝔞'\r\nW -> \"w\"\r\nX -> V W\r\nY -> X\r\n",
    "<a> ::= <b> x\n  | y\n<b> ::= z\n(* c\n<c> ::= *) <d> ::= w\n<e> ::= <a>\n<f> ::= q\n",
    "e : t '+' e ;\nt\n : ( 'x' | e )*\n ;\nu : t ;\nv : u ;\nw : v ;\n",
    "E -> T E'\nE' -> + T E'\nE' | ε\nT -> id\n# cfg: terminals=X\nF -> X\nG -> F\n",
    "Expr -> a b\rTerm -> c\rFoo -> Term\rBar -> Foo\rBaz -> d\r",
];
const PIECES: [&str; 36] = [
    "",
    "",
    "\n",
    "\r\n",
    "\r",
    " ",
    "  ",
    "|",
    "->",
    " -> ",
    ":",
    "S",
    "A",
    "a",
    "1",
    "'",
    "\"",
    "'q'",
    "😀",
    "ε",
    "#",
    "(*",
    "*)",
    "(",
    ")",
    ";",
    ",",
    "\\",
    "<",
    ">",
    "\nN -> n\n",
    "# cfg: notation=spaced\n",
    "%start A",
    "[",
    "-",
    "\u{301}",
];

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn reparsing_equals_parsing_afresh(
        file in select(Vec::from_iter(FILES.into_iter().chain(SAMPLES.iter().map(|it| it.1)))),
        edits in prop::collection::vec((any::<Index>(), prop_oneof![4 => 0..3usize, 1 => 0..30usize], select(&PIECES[..])), 1..15),
    ) {
        let mut text = Rope::from_str(file);
        let mut tree = Tree::parse(file, None);
        for (place, length, piece) in edits {
            let start = place.index(text.len_chars() + 1);
            let end = (start + length).min(text.len_chars());
            let mut edited = text.clone();
            edited.remove(start..end);
            edited.insert(start, piece);
            tree = tree.reparse(&text, &edited, Span::new(text.char_to_byte(start), text.char_to_byte(end)));
            text = edited;
            let fresh = Tree::parse(&text.to_string(), None);
            prop_assert_eq!(tree.dialect(), fresh.dialect());
            prop_assert_eq!(show::everything(&tree), show::everything(&fresh), "{:?}", text.to_string());
        }
    }
}

#[test]
fn an_edit_leaves_other_rules_unparsed() {
    let file = |far: &str, edited: &str| {
        format!(
            "A -> '{far}'\nB -> 'b'\nC -> 'c'\nD -> '{edited}'\nE -> 'e'\nF -> 'f'\nG -> '{far}'\n"
        )
    };
    // The texts given to `reparse` disagree with the tree about the first and the last rule.
    // Parsing either of those again would replace its 'kept' with 'read'.
    let (old, new) = (file("read", "x"), file("read", "y"));
    let at = old.find('x').unwrap();
    let tree = Tree::parse(&file("kept", "x"), None).reparse(
        &Rope::from_str(&old),
        &Rope::from_str(&new),
        Span::new(at, at + 1),
    );
    let expected = Tree::parse(&file("kept", "y"), None);
    assert_eq!(show::everything(&tree), show::everything(&expected));
}

#[test]
fn primed_and_one_letter_heads_need_no_look_at_the_rest_of_the_text() {
    let filler = format!("# {}\n", "z".repeat(1000)).repeat(70);
    for top in ["E' -> + id E' | ε\n", "S -> aSb | ε\n"] {
        let rules = |edited| format!("A -> a\nB -> b\nC -> c\nD -> {edited}\nF -> f\nG -> g\n");
        let file = |top: &str, edited| [top, &filler, &rules(edited)].concat();
        // The texts given to `reparse` lack the first rule, so lexing them would lose its head.
        let blank = format!("#{}\n", " ".repeat(top.len() - 2));
        let (old, new) = (file(&blank, "x"), file(&blank, "y"));
        let at = old.find('x').unwrap();
        let tree = Tree::parse(&file(top, "x"), None).reparse(
            &Rope::from_str(&old),
            &Rope::from_str(&new),
            Span::new(at, at + 1),
        );
        let expected = Tree::parse(&file(top, "y"), None);
        assert_eq!(tree.dialect(), expected.dialect());
        assert_eq!(show::everything(&tree), show::everything(&expected));
    }
}
