//! How people write symbols, EBNF and weights within a rule.

use crate::dialects::check;
use crate::show;

#[test]
fn classes_ranges_and_patterns_are_one_terminal() {
    check("N -> [0-9]+", "N -> Plus('[0-9]')");
    check(
        "S -> aN\nN -> [0-9]+ | 0-9",
        "S -> 'a' N; N -> Plus('[0-9]') | Class(0-9)",
    );
    check("<id> ::= /[a-z]+/ ; a name", "id -> Class(/[a-z]+/)");
    check(
        "<d> ::= \"0\"\n | \"1\"\n | ...\n | \"9\"",
        "d -> '0' | '1' | '[2-8]' | '9'",
    );
    check("D -> 0|1|...|9", "D -> '0' | '1' | '[2-8]' | '9'");
    for range in ["\"0\" .. \"9\"", "\"0\" ... \"9\"", "'a'-'z'", "'a'..'z'"] {
        check(
            &format!("<d> ::= {range} | \"x\""),
            &format!("d -> Class({range}) | 'x'"),
        );
    }
    check(
        "<s> ::= \"a\" <c>*\n<c> ::= (? any letter ?)",
        "s -> 'a' Star(c); c -> Round(Class(? any letter ?))",
    );
    check("x ::= [ab] \"!\"", "x -> '[ab]' '!'");
    check(
        "x ::= [ab] \"!\"\nab ::= \"c\"",
        "x -> Square(ab) '!'; ab -> 'c'",
    );
    check("x ::= [sign] \"!\"", "x -> Square(sign) '!'");
    check(
        "s ::= '\"' [^\"\\]* c - 'x'\nc ::= [tn\\\"']",
        "s -> '\"' Star('[^\"\\]') Except(c, 'x'); c -> '[tn\\\"']'",
    );
    check(
        "E -> [E-T] | T\nT -> a",
        "E -> '[' E '-' T ']' | T; T -> 'a'",
    );
}

#[test]
fn a_comment_that_says_empty_marks_an_alternative() {
    for mark in ["/* empty */", "# nothing", "#blank#", "// Epsilon"] {
        check(
            &format!("list ::= {mark}\n  | item list"),
            "list -> ε | 'item' list",
        );
    }
    check("list ::= {- empty -} | 'a' list", "list -> ε | 'a' list");
    check("list ::= # of items\n  | item list", "list -> 'item' list");
}

#[test]
fn a_regular_expression_may_lack_its_slashes() {
    for pattern in [
        r"[0-9]+(\.[0-9]+)?",
        r#""[^"]*""#,
        r"-?[0-9]+",
        r"0x[0-9a-f]+\.\d+",
    ] {
        check(
            &format!("top ::= \"+\" top | \"-\" n\nn ::= {pattern}"),
            &format!("top -> '+' top | '-' n; n -> Class(/{pattern}/)"),
        );
    }
    check("s ::= '\"'[^\"]*'\"'", "s -> '\"' Star('[^\"]') '\"'");
}

#[test]
fn a_quote_may_be_quoted_by_its_like() {
    check("q ::= \"\"\" | \"a\" q | '''", "q -> '\"' | 'a' q | '''");
}

#[test]
fn a_colon_may_stand_before_a_repetition() {
    check(
        "s ::= \"a\":? (\",\" s):*",
        "s -> Optional('a') Star(Round(',' s))",
    );
}

#[test]
fn weights_in_comments_may_be_partial() {
    check(
        "S -> a S # 0.4\nS -> b # 0.3\nS -> c\n",
        "S -> 'a' S # 0.4; S -> 'b' # 0.3; S -> 'c'",
    );
}

#[test]
fn counts_are_checked() {
    check(
        "s ::= \"x\"{3} \"y\"{2,} \"z\"{0,1}",
        "s -> Count('x', 3, Some(3)) Count('y', 2, None) Optional('z')",
    );
    assert_eq!(show::problems("s ::= \"x\"{3,2}"), ["BadCount {3,2}"]);
    assert_eq!(
        show::problems("s ::= \"x\"{99999999999}"),
        ["BadCount {99999999999}"]
    );
    let tower = format!("s ::= \"x\"{}", "{2}".repeat(100_000));
    assert_eq!(show::problems(&tower), ["TooDeep {2}"]);
}

#[test]
fn a_double_bar_in_a_group_is_one_bar() {
    check("e ::= t (\"+\" || \"-\") t", "e -> t Round('+' | '-') t");
    assert_eq!(show::problems("S -> 'a' || 'b'"), ["DoubleBar ||"]);
}

#[test]
fn gbnf_is_read_as_llama_cpp_reads_it() {
    check(
        "root ::= \"\\x41\\n\" . [\"nt]#why",
        "root -> 'A\n' Class(.) '[\"nt]'",
    );
    check(
        "# cfg: notation=gbnf\nroot ::=\n | [a] eps",
        "root -> ε | '[a]' eps",
    );
    assert_eq!(
        show::problems("# cfg: notation=gbnf\nroot ::= [a-z]\nroot ::= [0-9]"),
        ["Redefinition root"]
    );
}

#[test]
fn plain_grammars_keep_their_brackets_and_numbers() {
    check("<p> ::= ( | ) | ( <p> )", "p -> '(' | ')' | '(' p ')'");
    check("R -> R* | (R) | a", "R -> R '*' | '(' R ')' | 'a'");
    check("S -> 0 S 1 | 0 1", "S -> '0' S '1' | '0' '1'");
    check(
        "Version -> v 1.0 | v 2.0",
        "Version -> 'v' '1.0' | 'v' '2.0'",
    );
    check("S -> 'a' 0-9 | EOF", "S -> 'a' 0-9 | EOF");
}

#[test]
fn typeset_brackets_and_quotes() {
    for (open, close) in [('\u{2329}', '\u{232A}'), ('\u{3008}', '\u{3009}')] {
        check(
            &format!("{open}top{close} ::= ‘a' {open}top{close} | 'b'\n"),
            "top -> 'a' top | 'b'",
        );
    }
}

#[test]
fn words_that_a_file_leaves_bare() {
    check(
        "name = \"$\" letter { letter } ;\nletter = ( a | ... | z | \"_\" ) ;\n",
        "name -> '$' letter Curly(letter); letter -> Round('a' | '[b-y]' | 'z' | '_')",
    );
    check(
        "stmt ::= if test then stmt end | \";\"\ntest ::= \"x\"\n",
        "stmt -> 'if' test 'then' stmt 'end' | ';'; test -> 'x'",
    );
    check(
        "stmt ::= if | while | for | \";\"\nif ::= \"x\"\n",
        "stmt -> if | while | for | ';'; if -> 'x'",
    );
    check(
        "sum ::= T::Num \"+\" sum | T::Num\n",
        "sum -> 'T::Num' '+' sum | 'T::Num'",
    );
    check(
        "sum ::= NUM \"+\" sum | NUM\ntoken NUM ::= \"1\"\n",
        "sum -> NUM '+' sum | NUM; NUM -> '1'",
    );
}

#[test]
fn a_regular_expression_without_a_class() {
    check(
        "top ::= /a+/ | \"x\" /b{0,700}/\n",
        "top -> Class(/a+/) | 'x' Class(/b{0,700}/)",
    );
    check(
        "E -> E/T*F/E | T\nT -> a\nF -> b\n",
        "E -> E '/' T '*' F '/' E | T; T -> 'a'; F -> 'b'",
    );
}

#[test]
fn among_bare_ebnf_a_spaced_mark_that_ends_an_alternative_repeats_a_group() {
    check(
        "sum: term ((ADD|SUB) term)*\nterm: NUM (POW term) * | ( sum ) * NUM\n",
        "sum -> term Star(Round(Round('ADD' | 'SUB') term)); term -> 'NUM' Star(Round('POW' term)) | '(' sum ')' '*' 'NUM'",
    );
    check("R -> ( R ) * | x y\n", "R -> '(' R ')' '*' | 'x' 'y'");
}

#[test]
fn a_second_minus_is_a_second_difference() {
    let read = |body| show::rules(&format!("top ::= 'x' top | {body}\n"));
    assert_eq!(
        read("[a-z] - 'q' - 'z'").replace("Round('z')", "'z'"),
        read("[a-z] - 'q' - ('z')").replace("Round('z')", "'z'")
    );
    assert!(read("[a-z] - 'q'-'z'").contains("'q'-'z'"));
}

#[test]
fn an_anchor_or_a_lookahead_marks_a_regular_expression() {
    for (written, pattern) in [
        (r"^[\d]+", r"[\d]+"),
        (r"^0x[\da-f]+$", r"0x[\da-f]+"),
        (r#"^"[^" ]*""#, r#""[^" ]*""#),
        (r"^//[/\w]+", r"\/\/[/\w]+"),
        (r#"(["'])(?:(?!\1).)*\1"#, r#"(["'])(?:(?!\1).)*\1"#),
    ] {
        for plus in ["+", "'+'"] {
            check(
                &format!("<top> ::= {plus} <top> | <n>;\n<n> ::= {written};\n"),
                &format!("top -> '+' top | n; n -> Class(/{pattern}/)"),
            );
        }
    }
    // The mark may mean "not".
    for plus in ["+", "'+'"] {
        let text = format!("<top> ::= {plus} <top> | {plus} <n>\n<n> ::= ^[a-z]\n");
        assert_eq!(show::problems(&text).len(), 1, "{text}");
    }
}

#[test]
fn an_operator_that_starts_an_alternative_stays_whole() {
    check(
        "<op> ::= \"=\" | \"<\" | \">\" | \"!\" | *= | /= | ++",
        "op -> '=' | '<' | '>' | '!' | '*=' | '/=' | '++'",
    );
}

#[test]
fn in_a_treebank_a_bar_may_touch_the_next_name() {
    check(
        "# cfg: names=treebank\nS -> NP . |S NP\nNP -> 'x'\n. -> 'y'",
        "S -> NP . | S NP; NP -> 'x'; . -> 'y'",
    );
}

#[test]
fn a_comment_after_an_alternative_may_fill_several_lines() {
    check(
        "s ::= 'a' s /* one (more\n        and more */\n    | 'b'",
        "s -> 'a' s | 'b'",
    );
}

#[test]
fn what_only_looks_like_the_end_of_a_token() {
    check("s ::= '[^'']*' | 'a'", "s -> Class(/'[^'']*'/) | 'a'");
    check("s ::= \"a\" [\"\\]\" s]", "s -> 'a' Square('\\]' s)");
    check(
        "s = (? tab?) x ? ;\nx = \"b\" | \"c\" x ;",
        "s -> Round(Class(? tab?)) Optional(x); x -> 'b' | 'c' x",
    );
    check("set ::= '[^' set ']' | 'x'", "set -> '[^' set ']' | 'x'");
    check(
        "n = ? \\d(\\.\\d*)? ? ;\nm = \"x\", n ;",
        "n -> Class(? \\d(\\.\\d*)? ?); m -> 'x' n",
    );
    check("s ::= \"x\" [\"\\n] \"y\"", "s -> 'x' '[\"\\n]' 'y'");
    check("d ::= “0” | “1\" | “2”", "d -> '0' | '1' | '2'");
    check(
        "# cfg: punctuation=apart\ns -> token::mark::Plus (s) | x",
        "s -> 'token::mark::Plus' '(' s ')' | 'x'",
    );
}

#[test]
fn a_range_between_escapes() {
    check(
        "# cfg: escapes=all\nc ::= \"\\x21\" | ... | \"\\x5B\"",
        "c -> '!' | '[#x22-#x5A]' | '['",
    );
    check(
        "c ::= \"\\x20\"..\"\\x7E\" | \"a\"",
        "c -> Class(\"\\x20\"..\"\\x7E\") | 'a'",
    );
}

#[test]
fn a_comment_for_the_empty_word_may_touch_its_bar() {
    check("<s> ::= x <s>\n  |/* empty */", "s -> 'x' s | ε");
}
