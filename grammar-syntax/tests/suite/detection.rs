use grammar_syntax::Notation::{self, Bnf, Compact, Quoted, Spaced};
use grammar_syntax::Tree;

use crate::show;

#[track_caller]
fn check(text: &str, notation: Notation, rules: &str) {
    assert_eq!(
        (Tree::parse(text, None).notation(), &*show::rules(text)),
        (notation, rules)
    );
}

#[test]
fn each_notation_is_told_by_its_look() {
    check("<e> ::= <e>+<a b> | x", Bnf, "e -> e '+' a b | 'x'");
    check("NP -> Det N | 'I'", Quoted, "NP -> Det N | 'I'");
    check("S -> aSb | ε", Compact, "S -> 'a' S 'b' | ε");
    check("E -> E + T | id", Spaced, "E -> E '+' T | 'id'");
}

#[test]
fn compact_needs_single_words_or_a_glued_head() {
    check("S -> ab | A", Compact, "S -> 'a' 'b' | A");
    check("S -> a Sb | c", Compact, "S -> 'a' S 'b' | 'c'");
    check(
        "S -> if E | ELSE\nE -> x",
        Spaced,
        "S -> 'if' E | 'ELSE'; E -> 'x'",
    );
    check("S -> aSb\nFoo -> x", Spaced, "S -> 'aSb'; Foo -> 'x'");
    check("A -> A_2 id | id", Spaced, "A -> A_2 'id' | 'id'");
}

#[test]
fn the_longest_defined_head_wins() {
    check("S -> 0S1 | 01", Compact, "S -> '0' S '1' | '0' '1'");
    check(
        "S -> 0S1\nS1 -> S_12E'\nS_1 -> B₁X_a",
        Compact,
        "S -> '0' S1; S1 -> S_1 '2' E'; S_1 -> B₁ X_a",
    );
    check(
        "E -> TE'\nE' -> +TE'|ε\nT -> a",
        Compact,
        "E -> T E'; E' -> '+' T E' | ε; T -> 'a'",
    );
}

#[test]
fn a_spaced_word_without_a_rule_is_undefined_only_in_a_head_s_shape() {
    check(
        "S -> a A | b D\nA -> a",
        Spaced,
        "S -> 'a' A | 'b' D; A -> 'a'",
    );
    check("Expr -> LPAREN Term X", Spaced, "Expr -> 'LPAREN' Term 'X'");
}

#[test]
fn nltk_files_mean_what_they_do_in_nltk() {
    check(
        "S -> SP'.' | 'is''it' | \"\\\" | ",
        Quoted,
        "S -> SP '.' | 'is' 'it' | '\\' | ε",
    );
    check(
        "S/NP -> 3rd-p^S<x> / 'ε' \\\n'#'",
        Quoted,
        "S/NP -> 3rd-p^S<x> / 'ε' '#'",
    );
    check("A->B -> A->B 'x'", Quoted, "A->B -> A->B 'x'");
    check(
        "S -> eps 'a' | eps\neps -> 'b'",
        Quoted,
        "S -> eps 'a' | eps; eps -> 'b'",
    );
}

#[test]
fn primes_and_quotes_are_told_apart() {
    check(
        "S -> aS'A'\nS' -> bA'S'\nA' -> c",
        Compact,
        "S -> 'a' S' A'; S' -> 'b' A' S'; A' -> 'c'",
    );
    check(
        "E -> T E' '+'\nE' -> '*' E' | ",
        Quoted,
        "E -> T E' '+'; E' -> '*' E' | ε",
    );
    check(
        "S -> don't stop\nS -> x 's",
        Spaced,
        "S -> 'don't' 'stop'; S -> 'x' ''s'",
    );
    check("S -> ‘(‘ S “a” | “”", Quoted, "S -> '(' S 'a' | ε");
}

#[test]
fn escapes_count_only_where_the_file_needs_them() {
    check(r#"S -> "\"" S "\\""#, Quoted, r#"S -> '"' S '\'"#);
    check(r#"S -> "\\" "\n""#, Quoted, r"S -> '\\' '\n'");
}

#[test]
fn a_terminator_ends_every_rule_but_the_one_being_typed() {
    check("S -> a A.\nA -> b | .", Spaced, "S -> 'a' A; A -> 'b' | ε");
    check("S -> a A ;\nA -> b", Spaced, "S -> 'a' A ';'; A -> 'b'");
    check(
        "S -> a A ;\nA -> b ;\nB -> c",
        Spaced,
        "S -> 'a' A; A -> 'b'; B -> 'c'",
    );
    check(
        "S -> A B\nA -> a ;\nB -> b ;",
        Spaced,
        "S -> A B; A -> 'a' ';'; B -> 'b' ';'",
    );
    check("S -> a ; | b ;", Spaced, "S -> 'a' ';' | 'b' ';'");
    check(
        "S -> aA,\nA -> bB,\nB -> eps.",
        Compact,
        "S -> 'a' A; A -> 'b' B; B -> ε",
    );
    check(
        "n = d , { d } ;\nd = '0' | '1' ;",
        Quoted,
        "n -> d Curly(d); d -> '0' | '1'",
    );
}

#[test]
fn settings_override_detection() {
    check(
        "# cfg: notation=spaced\nS -> yes | no",
        Spaced,
        "S -> 'yes' | 'no'",
    );
    check(
        "# cfg: epsilon=$ terminals=id\nS -> idS$ | $",
        Compact,
        "S -> 'id' S '$' | ε",
    );
    check(
        "# cfg: terminals=B nonterminals=x\nS -> B x",
        Spaced,
        "S -> 'B' x",
    );
    check("# cfg: terminator=none\nS -> a ;", Spaced, "S -> 'a' ';'");
    check(
        "# cfg: ebnf=yes\n<l> ::= <i> {, <i>}",
        Bnf,
        "l -> i Curly(',' i)",
    );
    assert_eq!(
        Tree::parse("# cfg: notation=bnf\nS -> a", Some(Spaced)).notation(),
        Spaced
    );
}

#[test]
fn settings_files_are_no_grammars() {
    let is_grammar = |text| Tree::parse(text, None).is_grammar();
    assert!(!is_grammar("[tool]\nname = demo\nversion = 1"));
    assert!(!is_grammar("bind w forward\nbind s back"));
    assert!(!is_grammar("N = {S}\nT = {a, b}\nS = S"));
    assert!(is_grammar("expr = term + expr | term\nterm = x"));
    assert!(is_grammar("# cfg: notation=spaced\nS = a"));
    assert!(is_grammar("# nothing yet\n"));
}
