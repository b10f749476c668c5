use std::io::Write;

use grammar_syntax::{FormatError, Tree, format};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::show;

fn formatted(text: &str) -> Result<String, FormatError> {
    let mut result = text.to_owned();
    for (span, new) in format(text, &Tree::parse(text, None))?.into_iter().rev() {
        result.replace_range(span.range(), &new);
    }
    Ok(result)
}

#[track_caller]
fn check(before: &str, after: &str) {
    assert_eq!(formatted(before).unwrap(), after);
    assert_eq!(format(after, &Tree::parse(after, None)), Ok(Vec::new()));
}

/// Formatting keeps the grammar, the comments, every other character and the lines.
#[track_caller]
fn check_guarantees(before: &str, after: &str) {
    let comments = |text: &str| -> Vec<String> {
        let tree = Tree::parse(text, None);
        tree.comments()
            .iter()
            .map(|span| text[span.range()].to_owned())
            .collect()
    };
    let ink = |text: &str| {
        text.trim_end().replace(
            |c: char| c.is_whitespace() && c != '\n' && c != '\r' || c == '\u{FEFF}',
            "",
        )
    };
    assert_eq!(show::rules(before), show::rules(after), "{before:?}");
    assert_eq!(comments(before), comments(after), "{before:?}");
    assert_eq!(ink(before), ink(after), "{before:?}");
    assert_eq!(formatted(after).as_deref(), Ok(after), "{before:?}");
}

#[test]
fn arrows_and_bars_line_up_within_a_block() {
    check(
        "Expr->Expr '+'   T|T  \n# terms\nT -> 'x'\n |'(' Expr ')'\n  \nF   ->'y'",
        "Expr -> Expr '+' T | T\n# terms\nT    -> 'x'\n      | '(' Expr ')'\n\nF -> 'y'\n",
    );
}

#[test]
fn columns_are_counted_as_displayed() {
    check(
        "명사 → 'a'\ne\u{301} → 'b'\n| 'c'\n",
        "명사 → 'a'\ne\u{301}    → 'b'\n     | 'c'\n",
    );
}

#[test]
fn weights_and_trailing_comments_line_up() {
    check(
        "S -> NP VP\t[1.0] # top\nNP -> 'a'[0.25]      # noun\nVP -> 'b' [0.5]|'c'[0.5]\n",
        "S  -> NP VP [1.0]   # top\nNP -> 'a'   [0.25]  # noun\nVP -> 'b' [0.5] | 'c' [0.5]\n",
    );
}

#[test]
fn habits_are_kept() {
    check(
        "\u{FEFF}S->aSb|λ\r\nA_1-->a",
        "\u{FEFF}S   -> aSb | λ\r\nA_1 --> a\r\n",
    );
    check(
        "\tS -> 'a' \\\n 'b'\n\tNP -> 'c'\n",
        "\tS  -> 'a' \\\n\t      'b'\n\tNP -> 'c'\n",
    );
    check("S->a S|. \nLong->b.\n", "S    -> a S | .\nLong -> b.\n");
    check(
        "E' -> + T\nE' |ε\nT -> id\n -> E'\n",
        "E' -> + T\nE'  | ε\nT  -> id\n   -> E'\n",
    );
}

#[test]
fn a_head_alone_on_its_line_hangs_its_alternatives() {
    check(
        "e\n: e '+' t\n| t\n;\nt:\n| 'x'\n| e\n;\n",
        "e\n    : e '+' t\n    | t\n    ;\nt:\n    | 'x'\n    | e\n    ;\n",
    );
}

#[test]
fn groups_indent_their_lines() {
    check(
        "s ::= 'a' (\n 'b'\n | 'c'\n )*\n | 'd'\n",
        "s ::= 'a' (\n        'b'\n      | 'c'\n      )*\n    | 'd'\n",
    );
}

#[test]
fn no_space_makes_a_comment_or_hides_a_doubt() {
    check("S->#S|//|#|a\n", "S ->#S |// | # | a\n");
    check("Or -> Or || x|y\n", "Or -> Or || x | y\n");
}

#[test]
fn broken_rules_and_comments_are_left_alone() {
    check(
        "S->'a'\nLong  ->  ( 'b'  \n/* x\n  \n*/ T->'c'\n   # y  \n",
        "S -> 'a'\nLong  ->  ( 'b'  \n/* x\n  \n*/ T->'c'\n   # y  \n",
    );
}

#[test]
fn one_wide_head_does_not_push_the_others() {
    let wide = "W".repeat(100_000);
    check(
        &format!("S->'a'\n{wide}->'b'\n|'c'\n"),
        &format!("S -> 'a'\n{wide} -> 'b'\n    | 'c'\n"),
    );
}

#[test]
fn other_files_are_refused() {
    assert_eq!(
        formatted("[tool]\nname=x\nsize=3\n"),
        Err(FormatError::NotAGrammar)
    );
}

#[test]
fn real_grammars_keep_their_meaning() {
    let Some(corpus) = std::env::var_os("CFG_CORPUS").filter(|it| !it.is_empty()) else {
        // The test runner captures `eprintln!`, but not a direct write.
        let notice = b"skipped format::real_grammars_keep_their_meaning: CFG_CORPUS is not set\n";
        return std::io::stderr().write_all(notice).unwrap();
    };
    let folders = ["wild", "nltk"].map(|folder| std::path::Path::new(&corpus).join(folder));
    for entry in folders.iter().flat_map(|folder| folder.read_dir().unwrap()) {
        let path = entry.unwrap().path();
        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        match formatted(&text) {
            Ok(after) => check_guarantees(&text, &after),
            Err(error) => assert_eq!(error, FormatError::NotAGrammar, "{path:?}"),
        }
    }
}

/// A file in one notation, spaced at random.
fn untidy_file() -> impl Strategy<Value = String> {
    let notations: [(&[&str], &[&str]); 4] = [
        (
            &["S", "A", "B'", "C_1"],
            &["a", "S", "AB'", "0", "ε", "[S]", "+"],
        ),
        (
            &["Expr", "T", "명사"],
            &["Expr", "id", "(", "명사", "*", "eps"],
        ),
        (&["<a>", "<b c>"], &["<a>", "<b c>", "x", "+", "<empty>"]),
        (
            &["NP", "S", "😀x"],
            &["NP", "'a  b'", "\"|\"", "'#'", "( 'x'|S )*", "[ 'y'\n  S ]"],
        ),
    ];
    (
        select(notations.to_vec()),
        select(&["\n", "\r\n", "\r"][..]),
    )
        .prop_flat_map(|((heads, symbols), newline)| {
            let space = || select(&["", "", " ", "   ", "\t", "\u{A0}"][..]);
            let gap = select(&[" ", " ", "  ", "\t", " \\\n", "\n   "][..]);
            let body = prop::collection::vec((select(symbols), gap), 0..3);
            let body = body.prop_map(|body| {
                body.iter()
                    .enumerate()
                    .map(|(at, (symbol, gap))| [if at > 0 { gap } else { "" }, symbol].concat())
                    .collect::<String>()
            });
            let bar = select(&["|", "|", "\n|", " # c\n  |", "\n# d\n|", " [0.5] |", "|\n"][..]);
            let rest = prop::collection::vec((space(), bar, space(), body.clone()), 0..3);
            let end = select(
                &[
                    "\n",
                    "\n",
                    "\n \n",
                    " # e \n",
                    "\n/* f\n \n*/\n",
                    " [1.0]\n",
                ][..],
            );
            let rule = (
                space(),
                select(heads),
                space(),
                select(&["->", "→", "::="][..]),
                space(),
                body,
                rest,
                space(),
                end,
            );
            let rule = rule.prop_map(|(indent, head, a, arrow, b, body, rest, c, end)| {
                let rest: String = rest
                    .iter()
                    .map(|(a, bar, b, body)| [*a, bar, b, body].concat())
                    .collect();
                [indent, head, a, arrow, b, &body, &rest, c, end].concat()
            });
            prop::collection::vec(rule, 1..5)
                .prop_map(move |rules| rules.concat().replace('\n', newline))
        })
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn untidy_files_are_formatted_and_keep_everything(text in untidy_file()) {
        match formatted(&text) {
            Ok(after) => check_guarantees(&text, &after),
            Err(error) => prop_assert_eq!(error, FormatError::NotAGrammar),
        }
    }

    #[test]
    fn any_text_is_refused_or_keeps_everything(
        pieces in prop::collection::vec(select(&[
            "\nS->", "\nA ->", "\n", "\r", " ", "  ", "|", "->", ":", "S", "a", "'", "'q'", "😀", "#", "//",
            "(*", "*)", "(", ")", ";", ",", ".", "\\", "<a>", "[0.5]", "*", "%start S", "\u{301}", "\u{FEFF}",
        ][..]), 1..25),
    ) {
        let text = pieces.concat();
        if let Ok(after) = formatted(&text) {
            check_guarantees(&text, &after);
        }
    }
}
