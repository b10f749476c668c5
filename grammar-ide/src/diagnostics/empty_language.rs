//! A start symbol that derives no word.
//!
//! Why: Every word is rejected, and rewrites are refused.
//!
//! ```cfg
//! S -> Sa | Sb
//! ```
//!
//! Fixes: add an ε alternative.

use grammar_analysis::weights::head_sum;
use grammar_analysis::{Grammar, Nonterminal, Weight};

use super::shared::useless::derives_no_word;
use super::{Definition, Route, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    route: Route::Working,
    ..Definition::new("empty-language", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    if facts.language_is_empty() && snapshot.has_grammar() {
        sink.report(snapshot.definition(grammar.start()), |finding| {
            finding.about(grammar.start());
            finding.fixes(|| add_base_case(snapshot, grammar.start()));
            format!(
                "the language is empty: the start symbol {}",
                derives_no_word(snapshot, grammar.start(), finding)
            )
        });
    }
}

/// This changes the language, which is empty, so it is never the preferred fix.
fn add_base_case(snapshot: &Snapshot, start: Nonterminal) -> Option<Action> {
    let title = format!(
        "Add an ε alternative to `{}`, so that it derives a word",
        snapshot.show(start)
    );
    let fix = Action::new(title, move |snapshot| {
        let result = with_epsilon(snapshot.grammar_with_any_weights(), start);
        Ok(crate::edit::write(snapshot, &result, &Default::default())?.edits)
    });
    snapshot
        .grammar()
        .has_rules(start)
        .then(|| fix.last_resort())
}

/// With weights, ε takes as much as an equal share would be, and the head's sum stays.
fn with_epsilon(grammar: &Grammar, head: Nonterminal) -> Grammar {
    let mut builder = grammar.empty_builder();
    for production in grammar.productions() {
        builder.add(production.head, production.body);
    }
    let epsilon = builder.add(head, &[]);
    let result = builder.finish(grammar.start());
    if !grammar.is_weighted() {
        return result;
    }
    let share = 1.0 / result.alternatives(head).len() as f64;
    result.with_weights(|id| match id == epsilon {
        true => head_sum(grammar, head) * Weight::new(share),
        false if grammar.production(id).head == head => {
            grammar.weight(id) * Weight::new(1.0 - share)
        }
        false => grammar.weight(id),
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action};

    #[test]
    fn the_base_case_gets_a_share_of_the_weight() {
        check_action(
            "Add an ε",
            "$0S -> 'a' S [1.0]\n",
            "S -> 'a' S [0.5] | [0.5]\n",
        );
    }

    #[test]
    fn says_what_blocks_each_alternative() {
        check(Code::EmptyLanguage, "
            S -> Sa | Sb
            ^ the language is empty: the start symbol `S` derives no word: `S -> Sa` needs `S` again; `S -> Sb` needs `S` again
            ");
        check_action("Add an ε", "$0S -> Sa | Sb", "S -> Sa | Sb | ε");
    }

    #[test]
    fn not_for_the_language_of_the_empty_word() {
        check(Code::EmptyLanguage, "S -> ε");
    }
}
