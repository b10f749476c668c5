//! A lone `$`, `e` or the like.
//!
//! Why: Some courses write ε so.
//!
//! ```cfg
//! S -> aS | $
//! ```
//!
//! Fixes: read it as ε, or keep it a terminal.

use super::shared::doubts::report_doubts;
use super::{Definition, Route, Severity, Tracked};

pub(super) static DEFINITION: Definition = Definition {
    route: Route::FreshIf(Tracked::may_have_doubts),
    ..Definition::new("possible-epsilon", Severity::Warning, report_doubts)
};

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{after, check, found};

    #[test]
    fn is_settled_either_way() {
        check(
            Code::PossibleEpsilon,
            "
            S -> aA
            A -> bA | $
                      ^
            ",
        );
        assert_eq!(found("S -> aA\nA -> bA | $"), ["possible-epsilon 2:11 $"]);
        let marked = "S -> aA\nA -> bA | $0$";
        assert_eq!(found(&after("Read `$` as ε", marked)), ["nullable 3:1 A"]);
        assert_eq!(found(&after("Keep `$`", marked)), [""; 0]);
    }

    #[test]
    fn not_where_it_is_surely_a_terminal() {
        for certain in ["S -> a$ | $", "S -> a | $ | ε", "S -> 'a' | '$'"] {
            assert_eq!(found(certain), [""; 0]);
        }
    }
}
