//! Text that can be [read two ways](notation.md#doubtful-readings); says which way was taken.
//!
//! Why: Every answer rests on that guess.
//!
//! ```cfg
//! T -> (T) | id
//! ```
//!
//! Fixes: write it either way.

use super::shared::doubts::report_doubts;
use super::{Definition, Route, Severity, Sink};
use crate::document::Snapshot;
use crate::questions::test_cases::{TestCase, has_tests, test_cases};

pub(super) static DEFINITION: Definition = Definition {
    route: Route::FreshIf(|it| it.may_have_doubts() || has_tests(it.copy.snapshot())),
    ..Definition::new("doubtful-reading", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    report_doubts(snapshot, sink);
    for test in test_cases(snapshot).filter(TestCase::lacks_only_spaces) {
        sink.report(test.setting.value_span, |_| {
            "this word is rejected only for lack of spaces between its terminals; `parse` and `accept` lines fill those in, and accept it".into()
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::document::Snapshot;
    use crate::exchange::{Format, export};
    use crate::fixture::{after, check, check_action, check_fixes, found, messages};

    fn doubts(grammar: &str) -> usize {
        messages(Code::DoubtfulReading, grammar).len()
    }

    #[test]
    fn says_how_the_text_was_read() {
        check(
            Code::DoubtfulReading,
            "
            T -> (T) | id
                       ^^ `id` is read as 2 terminals, since in compact notation each letter is one
            ",
        );
        assert!(
            messages(Code::DoubtfulReading, "day -> Mon | ... | Sun\n")[0]
                .contains("not as a range")
        );
        assert_eq!(doubts("s = a , b ;\na = 'x' ,\nb = 'y' ;\n"), 1);
    }

    #[test]
    fn each_doubt_has_a_fix_that_ends_it() {
        for (marked, title, expected) in [
            ("S -> aA  A $0-> b", "Start a new rule", "S -> aA\nA -> b"),
            ("E -> E $0+ 'x' | 'x'", "Write '+'", "E -> E '+' 'x' | 'x'"),
            ("E -> 'a' $0+ 'x'", "Keep", "E -> 'a'+ 'x'"),
            ("E -> x $0|| E | - y", "Write '||'", "E -> x '||' E | - y"),
            (
                "S -> 'a' T ;\nT -> $0'b'",
                "End the rule",
                "S -> 'a' T ;\nT -> 'b' ;",
            ),
            (
                "# cfg: punctuation=joined\nExpr -> $0(Expr) | x",
                "Write `( Expr )`",
                "# cfg: punctuation=joined\nExpr -> ( Expr ) | x",
            ),
            (
                "<a> ::= x <b>\n$0b ::= y",
                "Write `<b>`",
                "<a> ::= x <b>\n<b> ::= y",
            ),
        ] {
            let grammar = marked.replace("$0", "");
            assert!(doubts(&grammar) > 0, "{grammar}");
            check_fixes(Code::DoubtfulReading, &grammar);
            check_action(title, marked, expected);
            assert_eq!(found(expected), [""; 0], "{expected}");
        }
    }

    #[test]
    fn each_doubt_has_a_fix_that_gives_the_other_reading() {
        for (marked, title, reading) in [
            (
                "S -> 0S0 | 0 $0# 0\n",
                "Read `#`",
                "S -> '0' S '0' | '0' '#' '0'\n",
            ),
            ("S -> $0#S | a\n", "Read `#`", "S -> '#' S | 'a'\n"),
            ("S -> 0S0 | 0 $0# 0\n", "Keep it", "S -> '0' S '0' | '0'\n"),
            (
                "op -> + | $0// | %\n",
                "Read `//`",
                "op -> '+' | '//' | '%'\n",
            ),
            (
                "F -> $0( F ) | 'id'\n",
                "Write the",
                "F -> '(' F ')' | 'id'\n",
            ),
            (
                "F -> $0('a' F) | 'id'\n",
                "Delete the",
                "F -> 'a' F | 'id'\n",
            ),
            (
                "E -> $0λ x . E | x\n",
                "Read `λ`",
                "E -> 'λ' 'x' '.' E | 'x'\n",
            ),
            (
                "S -> aS $0∣ bS ∣ c\n",
                "Write each",
                "S -> 'a' S | 'b' S | 'c'\n",
            ),
            ("S -> aS $0/ b\n", "Write each", "S -> 'a' S | 'b'\n"),
            ("S -> aS $0/ b\n", "Keep `/`", "S -> 'a' S '/' 'b'\n"),
            (
                "S -> a S b | $0ab\n",
                "Write `a b`",
                "S -> 'a' S 'b' | 'a' 'b'\n",
            ),
            ("T -> (T) | $0id\n", "Read `id`", "T -> '(' T ')' | 'id'\n"),
            (
                "T -> (T) | $0id\n",
                "Write `i d`",
                "T -> '(' T ')' | 'i' 'd'\n",
            ),
            (
                "S -> aSb | $0null\n",
                "Read `null` as ε",
                "S -> 'a' S 'b' |\n",
            ),
            (
                "S -> aSb | c $0/* base */\n",
                "Make it",
                "S -> 'a' S 'b' | 'c'\n",
            ),
            (
                "<s> ::= a <s> | b $0; base case\n",
                "Make it",
                "s -> 'a' s | 'b'\n",
            ),
            (
                "digit -> 0 | $0... | z\n",
                "Write",
                "digit -> '0' | '...' | 'z'\n",
            ),
        ] {
            let grammar = marked.replace("$0", "");
            assert_eq!(doubts(&grammar), 1, "{grammar}");
            check_fixes(Code::DoubtfulReading, &grammar);
            let settled = after(title, marked);
            assert_eq!(doubts(&settled), 0, "{settled}");
            let exported = export(&Snapshot::new(&settled, None), Format::Nltk).unwrap();
            assert_eq!(exported.text, reading, "{settled}");
        }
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
}
