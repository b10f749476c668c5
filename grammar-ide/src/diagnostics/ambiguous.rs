//! A word with two parse trees that a short [search](questions.md) found.
//!
//! Why: Its structure is not defined.
//!
//! ```cfg
//! E -> E + E | x
//! ```
//!
//! Fixes: layer by precedence, where that leaves the word one tree.

use grammar_analysis::search::{AmbiguousWord, Verdict};

use super::framework::Cached;
use super::shared::witnesses::{about_head_of, leftmost_derivation, rule_of};
use super::{Background, Definition, Route, Severity, Sink};
use crate::assists::layer_to_disambiguate;
use crate::document::Snapshot;
use crate::page::code;
use crate::questions::ambiguity;

pub(super) static DEFINITION: Definition = Definition {
    background: Some(Background {
        is_pending,
        run: search,
    }),
    is_softened_by_weights: true,
    route: Route::SearchIf(|it| it.copy.production_count() <= MOST_PRODUCTIONS),
    ..Definition::new("ambiguous", Severity::Warning, check)
};

/// The search runs unasked, so it is kept small, and large grammars go without.
const STEPS: u64 = 10_000_000;
const MOST_PRODUCTIONS: usize = 10_000;

fn cache(snapshot: &Snapshot) -> &Cached<Option<AmbiguousWord>> {
    snapshot.expanded().analysis().memo.get()
}

fn is_pending(snapshot: &Snapshot) -> bool {
    snapshot.grammar().production_count() <= MOST_PRODUCTIONS && cache(snapshot).get().is_none()
}

fn search(snapshot: &Snapshot, should_stop: &dyn Fn() -> bool) -> bool {
    let found = cache(snapshot).fill(STEPS, should_stop, |budget| {
        match ambiguity::search(snapshot, None, budget) {
            Verdict::Refuted(found) => Ok(Some(found)),
            other => other.reach().and_then(|it| it.stop).map_or(Ok(None), Err),
        }
    });
    matches!(found, Some(Ok(Some(_))))
}

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let Some(Ok(Some(found))) = cache(snapshot).get() else {
        return;
    };
    let expanded = snapshot.expanded();
    if !found.word.iter().all(|&letter| expanded.is_known(letter)) {
        return;
    }
    let parting = ambiguity::parting(found);
    let span = match parting {
        Some([one, other]) => snapshot.tree.rules()[rule_of(snapshot, one.min(other))].head_span,
        None => snapshot.definition(snapshot.grammar().start()),
    };
    sink.report(span, |finding| {
        let word = code(&expanded.show_word(&found.word));
        let mut message = format!("{word} has more than one parse tree");
        let Some(productions @ [one, other]) = parting else {
            return message;
        };
        about_head_of(snapshot, one, finding);
        if snapshot.production_span(one) == snapshot.production_span(other) {
            finding.relate(
                snapshot.production_span(one),
                "both trees apply this, in different ways",
            );
        } else {
            finding.relate(snapshot.production_span(one), "the first tree applies this");
            finding.relate(
                snapshot.production_span(other),
                "the second tree applies this",
            );
        }
        let head = snapshot.grammar().production(one).head;
        let drawn_trees = ambiguity::drawn_trees(snapshot, found);
        finding.fixes(|| layer_to_disambiguate(snapshot, head, &drawn_trees.first()?.terminals()));
        message += &format!(": {}", ambiguity::show_parting(snapshot, productions));
        let mut derivations: Vec<_> = drawn_trees
            .iter()
            .map(|it| leftmost_derivation(snapshot, it))
            .collect();
        // Trees that differ only inside EBNF read the same.
        derivations.dedup();
        match &derivations[..] {
            [one, other] => format!("{message}. One is {one}; another is {other}"),
            _ => message,
        }
    });
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, check_not_offered, messages};

    #[test]
    fn marks_the_head_at_which_the_trees_differ() {
        check(
            Code::Ambiguous,
            "
            S -> x E
            E -> E + E | x
            ^
            ",
        );
        assert!(
            messages(Code::Ambiguous, "E -> E + E | x")[0].contains("has more than one parse tree")
        );
    }

    #[test]
    fn layering_mends_a_rule_of_operators_and_no_other() {
        check_action("Layer", "$0E -> E + E | x\n", "E -> E + F | F\nF -> x\n");
        check_not_offered("Layer", "$0S -> A | B\nA -> a\nB -> a\n");
    }

    #[test]
    fn classes_that_overlap_are_ambiguous() {
        let found = messages(Code::Ambiguous, "S -> [a-z] '!' | 'q' '!'");
        assert!(found[0].starts_with("`q !` has more than one parse tree"));
        check(Code::Ambiguous, "S -> [a-p] '!' | 'q' '!'");
    }

    #[test]
    fn not_for_an_unambiguous_grammar() {
        check(Code::Ambiguous, "E -> E + x | x");
    }
}
