//! Inlay hints at the first rule of each nonterminal.

use grammar_syntax::Span;

use crate::document::Snapshot;

/// Terminals shown of a shortest word.
const SHOWN: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub shortest_word: bool,
    pub nullable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: u32,
    pub label: String,
    pub tooltip: &'static str,
}

/// `nullable` after the head, and `⇒* a b` after the rule. In the order of the text.
pub fn hints(snapshot: &Snapshot, window: Span, wanted: Wanted) -> Vec<Hint> {
    if !snapshot.has_grammar() || !(wanted.shortest_word || wanted.nullable) {
        return Vec::new();
    }
    let words = wanted.shortest_word.then(|| snapshot.shortest_words());
    let openings = words.map(|words| words.openings(snapshot.grammar(), SHOWN + 1));
    let mut hints = Vec::new();
    let rules = snapshot
        .tree
        .rules()
        .iter()
        .zip(snapshot.model.rule_heads())
        .enumerate();
    for (index, (rule, &head)) in rules {
        if !rule.span.touches(window)
            || rule.broken
            || snapshot.model.first_rule(head) != Some(index)
        {
            continue;
        }
        if wanted.nullable && snapshot.facts().nullable.contains(head) {
            hints.push(Hint {
                offset: rule.head_span.end,
                label: "nullable".into(),
                tooltip: "It derives the empty word.",
            });
        }
        if let Some(opening) = openings
            .as_ref()
            .and_then(|openings| openings[head.index()].as_ref())
        {
            let shown = opening
                .iter()
                .take(SHOWN)
                .map(|&terminal| snapshot.show(terminal));
            let word = snapshot.join(shown.chain((opening.len() > SHOWN).then_some("…".into())));
            hints.push(Hint {
                offset: rule.span.end,
                label: format!("⇒* {word}"),
                tooltip: "A shortest word of this rule's head.",
            });
        }
    }
    hints.retain(|hint| window.contains(Span::empty(hint.offset)));
    hints
}
