//! Each diagnostic: where it stands, what it says, and what its fixes do.

use serde_json::{Value, json};

use crate::support::{Client, position_of, run_on};

const URI: &str = "file:///g.cfg";

/// `code line:column symbol` for each diagnostic but the searches'.
pub fn found(grammar: &str) -> Vec<String> {
    let all = run_on(
        grammar,
        &["check", "g.cfg", "--format", "json", "--allow", "ambiguous"],
    )
    .json();
    let summary = |it: &Value| {
        let (code, symbol) = (
            it["code"].as_str().unwrap(),
            it["symbol"].as_str().unwrap_or("-"),
        );
        format!(
            "{code} {}:{} {symbol}",
            it["start"]["line"], it["start"]["column"]
        )
    };
    all.as_array().unwrap().iter().map(summary).collect()
}

pub fn message(grammar: &str, code: &str) -> String {
    let all = run_on(grammar, &["check", "g.cfg", "--format", "json"]).json();
    let first = all.as_array().unwrap().iter().find(|it| it["code"] == code);
    first.unwrap_or_else(|| panic!("no {code} in {all}"))["message"]
        .as_str()
        .unwrap()
        .into()
}

/// The text after the fix whose title starts so, asked for at `needle`.
pub fn fixed(grammar: &str, needle: &str, title: &str) -> String {
    let mut client = Client::start(json!({}));
    client.open(URI, grammar);
    let at = position_of(grammar, needle);
    let params = json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [], "only": ["quickfix"] } });
    let actions = client.request_on(URI, "textDocument/codeAction", params);
    let chosen = actions
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["title"].as_str().unwrap().starts_with(title));
    client.apply(
        URI,
        &chosen.unwrap_or_else(|| panic!("no `{title}` in {actions:#}"))["edit"],
    );
    client.text(URI).into()
}

#[test]
fn useless_symbols_are_told_apart() {
    let grammar = "S -> AB | b\nA -> a\nB -> B\nC -> cC";
    let expected = [
        "useless-production 1:6 S",
        "useless 2:1 A",
        "non-generating 3:1 B",
        "cycle 3:1 B",
        "non-generating 4:1 C",
        "unreachable 4:1 C",
    ];
    assert_eq!(found(grammar), expected);
    assert_eq!(
        message(grammar, "useless"),
        "`A` is in no derivation of a word: in `S -> AB` it stands beside `B`, which derives no word"
    );
    assert_eq!(
        message(grammar, "unreachable"),
        "`C` is unreachable from the start symbol `S`: no rule but its own uses it"
    );
    assert_eq!(
        fixed(grammar, "B -> B", "Remove `B`"),
        "S -> b\nA -> a\nC -> cC"
    );
    assert_eq!(
        fixed(grammar, "AB", "Remove this alternative"),
        "S -> b\nA -> a\nB -> B\nC -> cC"
    );
    assert_eq!(
        fixed("S -> a\nT -> bS", "T", "Make `T` the start"),
        "# cfg: start=T\nS -> a\nT -> bS"
    );
}

#[test]
fn an_undefined_symbol_is_flagged_at_each_use() {
    let grammar = "S -> a A b | b D\nA -> a\nB -> b";
    assert_eq!(
        found(grammar),
        [
            "useless-production 1:14 S",
            "undefined-symbol 1:16 D",
            "unreachable 3:1 B"
        ]
    );
    assert_eq!(
        fixed(grammar, "D", "Make `D` a terminal"),
        format!("# cfg: terminals=D\n{grammar}")
    );
    assert_eq!(
        fixed(grammar, "D", "Add a rule"),
        "S -> a A b | b D\nD -> D\nA -> a\nB -> b"
    );
    assert_eq!(
        fixed("S -> 'a' Nuon\nNoun -> 'b'", "Nuon", "Change to"),
        "S -> 'a' Noun\nNoun -> 'b'"
    );
    assert_eq!(
        fixed("S -> 'a' x y x", "x", "Make all 2"),
        "S -> 'a' 'x' 'y' 'x'"
    );
    assert_eq!(
        found("%start T\nS -> 'a'"),
        [
            "undefined-symbol 1:8 T",
            "empty-language 1:8 T",
            "unreachable 2:1 S"
        ]
    );
}

#[test]
fn an_empty_language_says_what_blocks_each_alternative() {
    let expected = "the language is empty: the start symbol `S` derives no word: `S -> Sa` needs `S` again; `S -> Sb` needs `S` again";
    assert_eq!(message("S -> Sa | Sb", "empty-language"), expected);
    assert_eq!(fixed("S -> Sa | Sb", "S", "Add an ε"), "S -> Sa | Sb | ε");
}

#[test]
fn nullable_symbols_show_their_way_to_epsilon() {
    let grammar = "S -> ABCd\nA -> BC\nB -> bB | λ\nC -> cC | λ";
    assert_eq!(
        found(grammar),
        ["nullable 2:1 A", "nullable 3:1 B", "nullable 4:1 C"]
    );
    assert_eq!(
        message(grammar, "nullable"),
        "`A` is nullable: A ⇒ BC ⇒ C ⇒ ε"
    );
    assert_eq!(
        fixed("S -> aA\nA -> bA | λ", "A ->", "Remove ε"),
        "S -> aA | a\nA -> bA | b"
    );
    assert_eq!(found("S -> aA | ε\nA -> a"), [""; 0]);
    assert_eq!(found("S -> aS | ε"), ["nullable 1:1 S"]);
}

#[test]
fn unit_productions_and_cycles() {
    assert_eq!(found("S -> A | s\nA -> a"), ["unit-production 1:6 S"]);
    assert_eq!(
        fixed("S -> A | s\nA -> a | bA", "A", "Replace this unit"),
        "S -> a | bA | s\nA -> a | bA"
    );
    assert_eq!(
        message("S -> NS | s\nN -> n | ε", "cycle"),
        "`S` derives itself: S ⇒ NS ⇒ S"
    );
}

#[test]
fn duplicates_and_weights() {
    let grammar = "S -> ab | c\nS -> a b # again\nS -> cS";
    assert_eq!(found(grammar), ["duplicate-production 2:6 S"]);
    assert_eq!(
        fixed(grammar, "a b", "Remove this duplicate"),
        "S -> ab | c\n# again\nS -> cS"
    );
    let weighted = "S -> 'a' [0.2] | 'b' [0.6]";
    assert_eq!(
        message(weighted, "weight-sum"),
        "the weights of `S` sum to 0.8, not 1"
    );
    assert_eq!(
        fixed(weighted, "S", "Scale"),
        "S -> 'a' [0.25] | 'b' [0.75]"
    );
}

#[test]
fn a_possible_epsilon_is_settled_either_way() {
    let grammar = "S -> aA\nA -> bA | $";
    assert_eq!(found(grammar), ["possible-epsilon 2:11 $"]);
    assert_eq!(
        found(&fixed(grammar, "$", "Read `$` as ε")),
        ["nullable 3:1 A"]
    );
    assert_eq!(found(&fixed(grammar, "$", "Keep `$`")), [""; 0]);
    for certain in ["S -> a$ | $", "S -> a | $ | ε", "S -> 'a' | '$'"] {
        assert_eq!(found(certain), [""; 0]);
    }
}

#[test]
fn each_doubt_has_a_fix_that_ends_it() {
    let cases = [
        (
            "S -> aA  A -> b",
            "-> b",
            "Start a new rule",
            "S -> aA\nA -> b",
        ),
        (
            "E -> E + 'x' | 'x'",
            "+",
            "Write '+'",
            "E -> E '+' 'x' | 'x'",
        ),
        ("E -> 'a' + 'x'", "+", "Keep", "E -> 'a'+ 'x'"),
        (
            "E -> x || E | - y",
            "||",
            "Write '||'",
            "E -> x '||' E | - y",
        ),
        (
            "S -> 'a' T ;\nT -> 'b'",
            "'b'",
            "End the rule",
            "S -> 'a' T ;\nT -> 'b' ;",
        ),
        (
            "Expr -> (Expr) | x",
            "(",
            "Write `( Expr )`",
            "Expr -> ( Expr ) | x",
        ),
        (
            "<a> ::= x <b>\nb ::= y",
            "b ::=",
            "Write `<b>`",
            "<a> ::= x <b>\n<b> ::= y",
        ),
    ];
    for (grammar, needle, title, expected) in cases {
        assert!(
            found(grammar)
                .iter()
                .any(|it| it.starts_with("doubtful-reading")),
            "{grammar}"
        );
        assert_eq!(fixed(grammar, needle, title), expected);
        assert_eq!(found(expected), [""; 0], "{expected}");
    }
}

#[test]
fn unknown_settings_suggest_the_nearest() {
    let grammar = "# cfg: alow=cycle allow-file=nulable\nS -> a";
    assert_eq!(
        found(grammar),
        ["unknown-setting 1:8 -", "unknown-setting 1:30 -"]
    );
    assert_eq!(
        fixed(grammar, "nulable", "Change to"),
        grammar.replace("nulable", "nullable")
    );
}

#[test]
fn allow_silences_one_rule_or_the_file() {
    let rules = "S -> aA | bB\nA -> a | ε\nB -> b | ε";
    assert_eq!(
        found(&fixed(rules, "A ->", "Allow nullable in this rule")),
        ["nullable 4:1 B"]
    );
    assert_eq!(
        found(&rules.replace("a | ε", "a | ε # cfg: allow=nullable")),
        ["nullable 3:1 B"]
    );
    assert_eq!(
        found(&fixed(rules, "A ->", "Allow nullable in this file")),
        [""; 0]
    );
}

#[test]
fn a_broken_rule_raises_nothing_elsewhere_and_hides_nothing() {
    let grammar = "S -> A 'x'\nA -> ( B | 'y'\nB -> 'b'\nU -> 'u'";
    assert_eq!(found(grammar), ["syntax-error 2:6 -", "unreachable 4:1 U"]);
    assert_eq!(
        message(grammar, "syntax-error"),
        "expected `)` to close this `(`; if it is a terminal, quote it"
    );
    assert_eq!(
        found(&fixed(grammar, "(", "Insert the closing")),
        ["unreachable 4:1 U"]
    );
    assert_eq!(
        fixed("Title\nS -> a", "Title", "Make this line a comment"),
        "# Title\nS -> a"
    );
    let refusal = run_on(grammar, &["rewrite", "reduce", "g.cfg"]).refusal();
    assert!(refusal.contains("line 2 has a syntax error"), "{refusal}");
}

#[test]
fn ebnf_is_spoken_of_as_it_was_written() {
    let grammar =
        "s -> 'a' list ( 'b' | dead )\nlist -> item* [ 'z' ]\nitem -> 'i'\ndead -> ( 'x' dead )+";
    assert_eq!(
        found(grammar),
        ["nullable 2:1 list", "non-generating 4:1 dead"]
    );
    assert_eq!(
        message(grammar, "nullable"),
        "`list` is nullable: list ⇒ item* [ 'z' ] ⇒ [ 'z' ] ⇒ ε"
    );
    assert_eq!(found("s -> 'a' ( 'b'? )*"), ["cycle 1:10 -"]);
}

#[test]
fn a_file_of_settings_gets_one_diagnostic() {
    assert_eq!(
        found("# setup\n[metadata]\nname = demo\nversion = 1\n"),
        ["not-a-grammar 2:1 -"]
    );
    assert_eq!(found(""), [""; 0]);
}
