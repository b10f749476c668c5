//! What the code lenses say: the summary on top, and the uses of each nonterminal.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::document::occurrences::{self, Place};

/// `compact notation · start S · 2 nonterminals, 2 terminals, 3 productions`
pub fn summary(snapshot: &Snapshot) -> Option<String> {
    let (notation, start) = (snapshot.tree.dialect().name(), snapshot.grammar().start());
    let title = || {
        format!(
            "{notation} notation · start {} · {}",
            snapshot.show(start),
            snapshot.size()
        )
    };
    snapshot.has_grammar().then(title)
}

/// Each place that names the nonterminal, other than the heads of its rules.
pub fn references(snapshot: &Snapshot, nonterminal: Nonterminal) -> Vec<Span> {
    let all = occurrences::of(snapshot, Symbol::from(nonterminal)).into_iter();
    all.filter(|it| it.place != Place::Head)
        .map(|it| it.span)
        .collect()
}
