//! Runs one code's check on a whole snapshot.

use std::ops::Range;

use grammar_analysis::Nonterminal;
use grammar_syntax::Tree;

use super::{Severities, Sink};
use crate::diagnostics::{Code, Diagnostic, Scope};
use crate::document::Snapshot;

/// A check of one place at a time, whose findings lie in that place's rule.
///
/// After an edit it is run again only on the rules that were parsed again, and where something
/// changed among these: the facts of the place's head and symbols, whether those have rules, which
/// rule is the head's first, and which alternative is a production's source. So whether it reports
/// may depend on nothing else, though its message may.
#[derive(Clone, Copy)]
pub(crate) enum Each {
    /// For each nonterminal that has a rule.
    Head(fn(&Snapshot, Nonterminal, &mut Sink<'_>)),
    /// For the index of each alternative.
    Alternative(fn(&Snapshot, usize, &mut Sink<'_>)),
}

impl Each {
    /// A head is checked at its first alternative.
    #[inline]
    pub(super) fn run(self, snapshot: &Snapshot, alternative: usize, sink: &mut Sink<'_>) {
        match self {
            Self::Alternative(check) => check(snapshot, alternative, sink),
            Self::Head(check) => {
                if let Some(head) = snapshot.head_defined_at(alternative) {
                    check(snapshot, head, sink);
                }
            }
        }
    }

    /// `sink` must be [counting](Sink::counting).
    #[inline]
    pub(super) fn count(
        self,
        snapshot: &Snapshot,
        alternative: usize,
        sink: &mut Sink<'_>,
    ) -> usize {
        self.run(snapshot, alternative, sink);
        sink.take_count()
    }
}

/// Nothing, if the code is off.
pub(crate) fn run(
    snapshot: &Snapshot,
    code: Code,
    severities: &Severities,
    scope: Scope,
) -> Vec<Diagnostic> {
    let Some(mut sink) = Sink::if_enabled(snapshot, code, severities, scope) else {
        return Vec::new();
    };
    let (definition, tree, model) = (code.definition(), &snapshot.tree, &snapshot.model);
    (definition.check)(snapshot, &mut sink);
    let rules = rules_in(tree, scope);
    match definition.each.filter(|_| !sink.is_closed()) {
        Some(Each::Head(check)) => {
            for rule in rules {
                let head = model.rule_heads()[rule];
                if model.first_rule(head) == Some(rule) {
                    check(snapshot, head, &mut sink);
                }
            }
        }
        Some(Each::Alternative(check)) if !rules.is_empty() => {
            let own = |rule| tree.rule(rule).alternative_indices();
            for alternative in own(rules.start).start..own(rules.end - 1).end {
                check(snapshot, alternative, &mut sink);
            }
        }
        Some(Each::Alternative(_)) | None => {}
    }
    sink.finish()
}

fn rules_in(tree: &Tree, scope: Scope) -> Range<usize> {
    let Scope::FixesAt(span) = scope else {
        return 0..tree.extent().rules as usize;
    };
    // The rule before may end where the span starts.
    let first = tree.rule_before(span.start.saturating_sub(1));
    first.unwrap_or(0)..tree.rule_before(span.end).map_or(0, |last| last + 1)
}
