use crate::show;

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(show::problems(text), expected);
}

#[test]
fn an_error_is_located_and_stays_in_its_rule() {
    let text =
        "S -> 'a' ( A\nA -> 'b' )\nB -> 'c' 'oops\nC -> 'd' [0.5] 'e'\nD -> 'f' ( 'g' ]\nE -> 'h'";
    check(
        text,
        &[
            "UnclosedBracket (",
            "UnopenedBracket )",
            "UnclosedQuote 'oops",
            "MisplacedWeight [0.5]",
            "UnclosedBracket (",
        ],
    );
    assert!(show::rules(text).ends_with("; E -> 'h'"));
    check("S -> \"a", &["UnclosedQuote \"a"]);
    check("S -> a\n/* open\nT -> b", &["UnclosedComment /*"]);
}

#[test]
fn a_line_that_is_no_rule_says_what_it_looks_like() {
    let lines = [
        ("S a | b", "NoArrow"),
        ("A = b", "WeakArrow"),
        ("| a", "NoHead"),
        ("a B -> c", "SeveralSymbols"),
        ("'a' -> b", "BadHead"),
        ("1. a S -> a", "Numbered"),
    ];
    for (line, shape) in lines {
        check(
            &format!("{line}\nS -> a"),
            &[&format!("NotARule({shape}) {line}")],
        );
    }
    check(
        "S -> aSBC | aBC\nCB -> BC",
        &["NotARule(SeveralSymbols) CB"],
    );
    check(
        "%token a\n%start\nS -> a",
        &["BadDirective %token a", "BadDirective %start"],
    );
}

#[test]
fn features_are_named() {
    check(
        "S -> NP[NUM=?n] 'a'\nNP[+WH] -> 'b'",
        &["Features [NUM=?n]", "Features NP[+WH] -> 'b'"],
    );
    check("S -> NP[NUM=?n] VP", &["Features NP[NUM=?n]"]);
}

#[test]
fn nesting_is_capped() {
    let nested = |depth| format!("S -> {}'a'{}", "(".repeat(depth), ")".repeat(depth));
    check(&nested(200), &[]);
    check(&nested(100_000), &["TooDeep ("]);
    check(&format!("S -> 'a'{}", "*".repeat(100_000)), &["TooDeep *"]);
}

#[test]
fn doubtful_readings_are_pointed_out() {
    check(
        "S -> aA\nG = (N, T, P, S)\nA -> a",
        &["NotARule(Tuple) G = (N, T, P, S)"],
    );
    check("S -> a A A -> b", &["ArrowInBody ->"]);
    check("S -> id := e", &[]);
    check("E -> E + T | 'id'+ T", &["SpacedOperator +"]);
    check("E -> 'a' = 'b'", &["BarePunctuation ="]);
    check("E -> E || E", &["DoubleBar ||"]);
    check("S -> 'a' ;\nT -> 'b'", &["MissingTerminator 'b'"]);
    check("S -> aS_1 | aS1", &["SplitSuffix S_1"]);
    check("<a> ::= x\nb ::= y", &["BareHead b"]);
}

#[test]
fn bad_settings_are_pointed_out() {
    check(
        "# cfg: colour=red notation=lisp start\nS -> a",
        &[
            "UnknownSetting colour",
            "BadSettingValue(Notation) lisp",
            "BadSettingValue(Start) start",
        ],
    );
}
