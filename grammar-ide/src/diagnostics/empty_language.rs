//! A start symbol that derives no word.
//!
//! Why: Every word is rejected, and rewrites are refused.
//!
//! ```cfg
//! S -> Sa | Sb
//! ```
//!
//! Fixes: add an ε alternative.

use grammar_analysis::Nonterminal;

use super::shared::useless::{copy_of, derives_no_word};
use super::{Definition, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition =
    Definition::new("empty-language", Severity::Warning, check);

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
        let mut builder = copy_of(snapshot.grammar(), |_| true);
        builder.add(start, &[]);
        let result = builder.finish(start);
        Ok(crate::edit::write(snapshot, &result, &Default::default())?.edits)
    });
    snapshot
        .grammar()
        .has_rules(start)
        .then(|| fix.last_resort())
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action};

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
