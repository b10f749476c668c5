//! How people set rules out, and what they write round them.

use grammar_syntax::Tree;

use crate::dialects::{check, start};
use crate::show;

#[test]
fn a_header_names_the_start_symbol() {
    for header in [
        "S\na,b",
        "Start symbol: S",
        "Axioma = S",
        "G = ({S, A}, {a, b}, P, S)",
        "N = {A, S}\nT = {a, b}\nS = S",
        "S ; 1.0",
        "START S",
        "Start symbol --> S",
    ] {
        let text = format!("{header}\nA -> a\nS -> aSb | A\n");
        check(&text, "A -> 'a'; S -> 'a' S 'b' | A");
        assert_eq!(start(&text).as_deref(), Some("S"), "{header}");
    }
    assert_eq!(
        start("S\n# cfg: start=A\nA -> a\nS -> bA").as_deref(),
        Some("A")
    );
    assert_eq!(
        start("A grammar for even palindromes\nS -> aA\nA -> a"),
        None
    );
    check(
        "variables: S,A\nterminals: a,b\nstart: S\nA: b\nS: aA",
        "A -> 'b'; S -> 'a' A",
    );
    check("T = {id, +}\nE -> E+id | id", "E -> E '+' 'id' | 'id'");
}

#[test]
fn rules_may_be_numbered_or_framed() {
    for text in [
        "1. S -> aA\n2. A -> b",
        "(1) S -> aA\n(2) A -> b",
        "[1] S -> aA\n[2a] A -> b",
        "1 S -> aA\n2 A -> b",
        "R1: S -> aA\nR2: A -> b",
        "- S -> aA\n- A -> b",
        "P = {\nS -> aA\nA -> b\n}",
        "{S => aA\nA => b}",
        "G = ({S, A}, {a, b}, {S -> aA, A -> b}, S)",
        "S -> aA; A -> b",
        "grammar = CFG.fromstring(\"\"\"\n  S -> aA\n  A -> b\n    \"\"\")",
        "```\nS -> aA\n-------\nThe second rule follows here\nA -> b\n```",
    ] {
        check(text, "S -> 'a' A; A -> 'b'");
    }
    check("1. S -> a S\n2.   | b c", "S -> 'a' S | 'b' 'c'");
}

#[test]
fn a_rule_that_has_lost_its_arrow_is_an_error() {
    for text in [
        "S aA\nA -> b",
        "S NP VP\nNP -> 'a'\nVP -> 'b'",
        "S -> NP v\nNP det noun",
        "S -> aA\nA b\nA -> c",
        "<s> ::= <t>\n<t> some long words here",
        "s -> t u\nt -> 'x'\nu t | 'y'",
        "top = a, b;\na = 'x';\nb 'y';\nc = a;",
    ] {
        assert!(Tree::parse(text, None).first_error().is_some(), "{text}");
    }
}

#[test]
fn rules_without_arrows_may_have_terminators() {
    check(
        "list item list .\nlist EPS .\nitem ID .\nitem LP list RP .\nitem NUM .\n",
        "list -> item list; list -> ε; item -> 'ID'; item -> 'LP' list 'RP'; item -> 'NUM'",
    );
}

#[test]
fn a_head_may_stand_apart_from_its_arrow() {
    check(
        "top // the start\n  : 'a' rest ;\nrest /* more */ : 'b' | top ;",
        "top -> 'a' rest; rest -> 'b' | top",
    );
    check("Sum:\n  -> n\n  -> Sum + n", "Sum -> 'n' | Sum '+' 'n'");
}

#[test]
fn legends_and_tables_of_tokens_are_no_rules() {
    let rules = "top : 'a' rest\nrest : 'b' | top\nother : top 'c' rest\n";
    for text in [
        format!("* -> many\n(X|Y) -- a group\n{rules}").replace(" : ", " -> "),
        format!("Tokens:\n  PLUS '+'\n  MINUS '-'\n{rules}"),
        format!("{rules}\n\"+\" \"-\"\n"),
        format!("GRAMMAR ==========\n{rules}"),
    ] {
        check(
            &text,
            "top -> 'a' rest; rest -> 'b' | top; other -> top 'c' rest",
        );
    }
}

#[test]
fn an_arrow_may_be_a_run_of_equals_signs() {
    check(
        "top===item rest\nrest===item top\nrest===end\nitem===x",
        "top -> item rest; rest -> item top; rest -> 'end'; item -> 'x'",
    );
}

#[test]
fn a_long_sample_does_not_hide_a_few_rules() {
    let sample = "print 1 2 3\n".repeat(40);
    check(
        &format!("top ::= call top | call\ncall ::= name '!'\nname ::= 'x'\n\n{sample}"),
        "top -> call top | call; call -> name '!'; name -> 'x'",
    );
}

#[test]
fn a_few_terminators_may_be_missing() {
    for quote in ["'", ""] {
        let rule = |n: usize| {
            format!(
                "r{n} -> {quote}x{quote} r{}{}\n",
                n + 1,
                if n % 17 == 5 { "" } else { " ;" }
            )
        };
        let text: String = (0..50).map(rule).collect();
        assert_eq!(Tree::parse(&text, None).dialect().terminator, Some(';'));
        assert_eq!(show::problems(&text).len(), 3);
    }
}

#[test]
fn a_legend_a_box_and_a_path_in_a_comment() {
    let (rules, read) = (
        "top ::= \"a\" rest\nrest ::= \"b\" | top\n",
        "top -> 'a' rest; rest -> 'b' | top",
    );
    for above in [
        "Legend\n| means either\n\n",
        "+-------+\n| Part 1 |\n+-------+\n",
        "# cfg: nesting=yes\n/* see docs/*.txt */\n",
    ] {
        check(&format!("{above}{rules}"), read);
    }
}

#[test]
fn lists_of_symbols_above_rules_without_arrows() {
    check(
        "2 2 4\nS A\na b\nS A S\nS b\nA a\nA S A\n",
        "S -> A S; S -> 'b'; A -> 'a'; A -> S A",
    );
}

#[test]
fn below_a_head_line_each_indented_line_is_an_alternative() {
    check(
        "<top> # first\n\n  <rest> x\n  # a remark\n  -- <top>\n<rest>\n  ; <top>\n  #\n  = y\n",
        "top -> rest 'x' | '--' top; rest -> ';' top | '#' | '=' 'y'",
    );
    let lacks_body = "top\n  rest last\nlast\nrest\n  a top\n  more\nmore\n  b\n";
    assert_eq!(show::problems(lacks_body).len(), 1);
    assert!(!Tree::parse("Fruit\n  apples\n  pears\nTools\n  a saw\n", None).is_grammar());
}

#[test]
fn an_exercise_without_arrows_may_have_one_head() {
    check(
        "S a S b\nS S S\nS c\n",
        "S -> 'a' S 'b'; S -> S S; S -> 'c'",
    );
    for text in ["I think I can\nI know\nI do\n", "X 1\nY 2\nZ 3\n"] {
        assert!(!Tree::parse(text, None).is_grammar(), "{text}");
    }
}

#[test]
fn a_double_terminator_among_bare_terminals() {
    check(
        "list -> item ; list | item;;\nitem -> name | eps ;;\n",
        "list -> item ';' list | item; item -> 'name' | ε",
    );
}

#[test]
fn the_sets_of_a_tuple_may_lack_braces_or_fill_several_lines() {
    let rules = "E -> T+E | T\nT -> nombre\n";
    let tall = format!("Vt : {{\n nombre,\n +\n}}\nVn : {{\n E,\n T\n}}\n{rules}");
    check(&tall, "E -> T '+' E | T; T -> 'nombre'");
    assert_eq!(start(&tall), None);
    check(
        "N = S A\nE = a b\nS = S\nP =\nS -> a A\nA -> b",
        "S -> 'a' A; A -> 'b'",
    );
}

#[test]
fn two_rules_show_another_arrow_but_sentences_are_no_rules() {
    check("S > A b\nA > a", "S -> A 'b'; A -> 'a'");
    let sentences =
        "a cat saw the dog\nthe dog saw a cat\na dog had a bone\nthe cat had the milk\n";
    assert!(!Tree::parse(sentences, None).is_grammar());
}

#[test]
fn a_comment_of_xml_is_no_rule() {
    check("<!-- the top -->\n<s> ::= a <s> | b", "s -> 'a' s | 'b'");
}

#[test]
fn only_whole_symbols_make_a_head_of_several() {
    let problems = |head| show::problems(&format!("<s> ::= a <s> | b\n{head} ::= c\n")).concat();
    assert!(problems("a <s>").contains("SeveralSymbols"));
    assert!(problems("<finally >").contains("BadHead"));
}

#[test]
fn bars_at_the_margin_below_head_lines() {
    check(
        "Sum\n  Term \"+\" Sum\n| Term\nTerm\n  \"x\"\n| \"y\"\n| \"z\"\n",
        "Sum -> Term '+' Sum | Term; Term -> 'x' | 'y' | 'z'",
    );
}

#[test]
fn an_arrow_in_a_title_s_remark_starts_no_rule() {
    check("G(S): S -> aS | b", "S -> 'a' S | 'b'");
    check(
        "SUMS (order: low -> high)\n<s> ::= x <s>\n<s> ::= y\n",
        "s -> 'x' s; s -> 'y'",
    );
}

#[test]
fn short_comments_after_two_dashes() {
    check(
        "S -> x -- a b\nS -> y -- c d\nS -> z -- e f",
        "S -> 'x' '--' 'a' 'b'; S -> 'y' '--' 'c' 'd'; S -> 'z' '--' 'e' 'f'",
    );
    check(
        "s ::= 'a' t ; -- case 1\nt ::= 'b' u ; -- case 2\nu ::= 'c' ; -- case 3\n",
        "s -> 'a' t; t -> 'b' u; u -> 'c'",
    );
}
