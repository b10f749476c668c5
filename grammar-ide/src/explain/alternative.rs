//! The page of an alternative, and of ε.

use grammar_analysis::witness::Magnitude;
use grammar_syntax::Span;

use super::{Depth, finish, lookahead, negative, writing};
use crate::document::Snapshot;
use crate::page::{Line, Page};

/// The alternative with this index in the tree.
pub fn alternative(snapshot: &Snapshot, index: usize) -> Page {
    let id = snapshot.model.alternative_productions()[index];
    let (grammar, analysis) = (snapshot.grammar(), &snapshot.analysis);
    let (production, words) = (grammar.production(id), snapshot.shortest_words());
    let shortest = words.derivation_by(grammar, id);
    let is_unit = production
        .unit_target()
        .is_some_and(|target| !snapshot.model.is_helper(target));
    let kind = match production.body {
        [] => "ε-production",
        _ if is_unit => "unit production",
        _ => "production",
    };
    let is_useful = snapshot.facts().is_useful(production);
    let mut traits = vec![kind, if is_useful { "useful" } else { "useless" }];
    if !production.body.is_empty()
        && shortest
            .as_ref()
            .is_some_and(|it| it.length() == Magnitude::ZERO)
    {
        traits.push("nullable");
    }
    let mut title =
        writing::production(snapshot, id, None).prose(format!(": {}", traits.join(", ")));
    if let Some(weight) = snapshot.tree.all_alternatives()[index].weight {
        title = title
            .prose(", weight ")
            .code(grammar_syntax::weight_number(&snapshot.slice(weight)));
    }

    let mut page = Page::new(title);
    let write = |found| writing::derivation(snapshot, found, Depth::Hover);
    let word = analysis
        .contexts()
        .derivation_by(grammar, analysis.shortest_words(), id);
    page.row("Shortest word", shortest.iter().flat_map(write));
    page.row("Used in a word", word.iter().flat_map(write));
    page.row(
        "In no word",
        (!is_useful).then(|| negative::useless_production(snapshot, id, None)),
    );
    if let Some(blocker) = negative::blocker(snapshot, id) {
        page.row(
            "Derives no word",
            negative::blocks(snapshot, blocker, Depth::Hover),
        );
    }
    if !production.body.is_empty() {
        lookahead::first(snapshot, production.body, Depth::Hover, &mut page);
    }
    finish(snapshot, page)
}

/// The ε at `span`, in the alternative with this index.
pub fn epsilon(snapshot: &Snapshot, span: Span, index: usize) -> Page {
    let production = snapshot
        .grammar()
        .production(snapshot.model.alternative_productions()[index]);
    let title = Line::default()
        .marked(snapshot.slice(span))
        .prose(": the empty word");
    let mut page = alternative(snapshot, index);
    page.title = match production.body {
        [] => title
            .prose(", which makes ")
            .code(snapshot.show(production.head))
            .prose(" nullable"),
        _ => title
            .prose(", in ")
            .then(writing::production(snapshot, production.id, None)),
    };
    page
}
