//! Text that can be read two ways gets a warning, and each fix settles it.

use crate::diagnostics::{fixed, found, message};
use crate::support::run_on;

const DOUBT: &str = "doubtful-reading";

fn doubts(grammar: &str) -> usize {
    found(grammar)
        .iter()
        .filter(|it| it.starts_with(DOUBT))
        .count()
}

fn as_nltk(grammar: &str) -> String {
    run_on(grammar, &["export", "g.cfg", "--to", "nltk"]).success()
}

#[test]
fn each_doubt_has_a_fix_that_gives_the_other_reading() {
    for (grammar, at, fix, reading) in [
        (
            "S -> 0S0 | 0 # 0\n",
            "#",
            "Read `#`",
            "S -> '0' S '0' | '0' '#' '0'\n",
        ),
        ("S -> #S | a\n", "#", "Read `#`", "S -> '#' S | 'a'\n"),
        (
            "S -> 0S0 | 0 # 0\n",
            "#",
            "Keep it",
            "S -> '0' S '0' | '0'\n",
        ),
        (
            "op -> + | // | %\n",
            "//",
            "Read `//`",
            "op -> '+' | '//' | '%'\n",
        ),
        (
            "ws ::= \"a\" | #x20\n",
            "#",
            "Write",
            "ws -> 'a' | '#x20'\n",
        ),
        (
            "F -> ( F ) | 'id'\n",
            "(",
            "Write the",
            "F -> '(' F ')' | 'id'\n",
        ),
        (
            "F -> ('a' F) | 'id'\n",
            "(",
            "Delete the",
            "F -> 'a' F | 'id'\n",
        ),
        (
            "E -> λ x . E | x\n",
            "λ",
            "Read `λ`",
            "E -> 'λ' 'x' '.' E | 'x'\n",
        ),
        (
            "S -> aS ∣ bS ∣ c\n",
            "∣",
            "Write each",
            "S -> 'a' S | 'b' S | 'c'\n",
        ),
        ("S -> aS / b\n", "/", "Write each", "S -> 'a' S | 'b'\n"),
        ("S -> aS / b\n", "/", "Keep `/`", "S -> 'a' S '/' 'b'\n"),
        (
            "S -> a S b | ab\n",
            "ab",
            "Write `a b`",
            "S -> 'a' S 'b' | 'a' 'b'\n",
        ),
        (
            "T -> (T) | id\n",
            "id",
            "Read `id`",
            "T -> '(' T ')' | 'id'\n",
        ),
        (
            "T -> (T) | id\n",
            "id",
            "Write `i d`",
            "T -> '(' T ')' | 'i' 'd'\n",
        ),
        (
            "S -> aSb | null\n",
            "null",
            "Read `null` as ε",
            "S -> 'a' S 'b' |\n",
        ),
        (
            "S -> aSb | c /* base */\n",
            "/*",
            "Make it",
            "S -> 'a' S 'b' | 'c'\n",
        ),
        (
            "<s> ::= a <s> | b ; base case\n",
            ";",
            "Make it",
            "s -> 'a' s | 'b'\n",
        ),
        (
            "digit -> 0 | ... | 9\n",
            "...",
            "Write",
            "digit -> '0' | '...' | '9'\n",
        ),
    ] {
        assert_eq!(doubts(grammar), 1, "{grammar}");
        let settled = fixed(grammar, at, fix);
        assert_eq!(doubts(&settled), 0, "{settled}");
        assert_eq!(as_nltk(&settled), reading, "{settled}");
    }
    assert!(message("<l> ::= \"a\"..\"z\"\n", DOUBT).contains("not as a range"));
}

#[test]
fn ordinary_text_raises_no_doubt() {
    for grammar in [
        "S -> aSb | c  # the base case\n# a\n",
        "S -> aSb # | c\nS -> d\n",
        "A -> 'a' A | # nothing\nB -> A # A\n",
        "S -> aSb | λ\n",
        "E -> E / n\nE -> E + n\nE -> n\n",
        "S -> ( 'a' S ) 'b'*\n",
        "list -> item ; list | item % number\nitem -> x\n",
        "S -> iEtS | abba\nE -> b\n",
    ] {
        assert_eq!(doubts(grammar), 0, "{grammar}");
    }
}

#[test]
fn a_rewrite_remarks_on_a_doubt() {
    let output = run_on("S -> aS | A\nA -> id\n", &["rewrite", "simplify", "g.cfg"]);
    assert!(
        output
            .stderr
            .contains("line 2: `id` is read as 2 terminals"),
        "{}",
        output.stderr
    );
}

#[test]
fn a_line_without_its_arrow_raises_no_warning_elsewhere() {
    for line in ["NP", "NP -", "NP-", "NP - > Noun", "NP > Noun", "NP = Noun"] {
        let used = if line.contains("Noun") {
            "Noun -> 'n'\n"
        } else {
            ""
        };
        let grammar = format!("S -> NP VP\n{line}\nVP -> 'v' NP\n{used}");
        assert_eq!(found(&grammar), ["syntax-error 2:1 -"], "{line}");
        let explained = run_on(&grammar, &["explain", "g.cfg", "NP"]).success();
        assert!(explained.contains("useful"), "{explained}");
    }
    assert_eq!(doubts("s = a , b ;\na = 'x' ,\nb = 'y' ;\n"), 1);
}

#[test]
fn a_deleted_rule_does_not_hand_its_allow_to_the_next() {
    for rule in [
        "# cfg: allow=nullable\nU -> u | ε",
        "U -> u | ε  # cfg: allow=nullable",
    ] {
        let grammar = format!("S -> aB\n{rule}\nB -> b | ε\n");
        let reduced = run_on(&grammar, &["rewrite", "reduce", "g.cfg"]).success();
        assert_eq!(reduced, "S -> aB\n# cfg: allow=nullable\n\nB -> b | ε\n");
        assert_eq!(
            found(&reduced),
            ["unknown-setting 2:14 -", "nullable 4:1 B"]
        );
    }
}

#[test]
fn a_setting_without_effect_is_reported() {
    assert!(
        message("# cfg: ebnf=yes\nL -> x { , L }\n", "unknown-setting").contains("has no EBNF")
    );
}

#[test]
fn a_comment_or_quotes_do_not_make_a_test_pass() {
    for word in ["ab # why", "ab // why", "\"ab\""] {
        let grammar = format!("# cfg: reject {word}\n# cfg: accept {word}\nS -> aSb | ab\n");
        assert_eq!(found(&grammar), ["test-failed 1:15 -"], "{word}");
    }
    assert_eq!(found("# cfg: accept a # a\nS -> a#a\n"), [""; 0]);
    let converted = run_on(
        "S -> aSb | c\n# cfg: accept acb # why\n",
        &["export", "g.cfg", "--to", "spaced"],
    );
    assert!(converted.success().ends_with("accept a c b # why\n"));
}

#[test]
fn answers_say_that_a_character_class_is_one_terminal() {
    for command in [
        &["ambiguity", "g.cfg"][..],
        &["explain", "g.cfg"],
        &["parse", "g.cfg", "2 x"],
        &["compare", "g.cfg", "g.cfg"],
    ] {
        let answer = run_on("S -> [0-9] 'x' | '1' 'x'\n", command).stdout;
        assert!(answer.contains("character class"), "{answer}");
    }
}

#[test]
fn typeset_brackets_are_kept() {
    let grammar = "⟨sum⟩ → ⟨sum⟩ + x | x\n";
    let rewritten = run_on(grammar, &["rewrite", "remove-left-recursion", "g.cfg"]).success();
    assert_eq!(rewritten, "⟨sum⟩ → x ⟨sum'⟩\n⟨sum'⟩ → + x ⟨sum'⟩ | ε\n");
}

#[test]
fn the_weights_of_a_repeated_production_add_up() {
    assert_eq!(
        as_nltk("S -> 'a' [0.5] | 'a' [0.25] | 'b' [.25]\n"),
        "S -> 'a' [0.75] | 'b' [0.25]\n"
    );
}

#[test]
fn a_fix_in_a_weighted_grammar_says_that_it_drops_the_weights() {
    let grammar = "S -> A [0.5] | 'b' [0.5]\nA -> 'a' [1.0]\n";
    let title = "Replace this unit production with the alternatives of `A`, dropping the weights";
    assert_eq!(fixed(grammar, "A [", title), "S -> 'a' | 'b'\nA -> 'a'\n");
}
