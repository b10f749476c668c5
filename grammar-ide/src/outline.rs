//! The shape of the text: document symbols, folds and selection ranges.

use grammar_analysis::Nonterminal;
use grammar_syntax::{Rule, Span};

use crate::document::Snapshot;
use crate::document::occurrences;
use crate::explain;
use crate::wording::counted;

/// Rules of one head that follow each other.
#[derive(Clone, Copy)]
pub struct Section<'a> {
    pub head: Nonterminal,
    rules: &'a [Rule],
}

/// Lines are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub first_line: usize,
    pub last_line: usize,
    pub is_comment: bool,
}

pub fn sections(snapshot: &Snapshot) -> impl Iterator<Item = Section<'_>> {
    let rules = if snapshot.has_grammar() {
        snapshot.tree.rules()
    } else {
        &[]
    };
    let runs = rules.chunk_by(|above, below| above.head == below.head);
    runs.filter_map(|rules| {
        Some(Section {
            head: snapshot.model.nonterminal_of(rules[0].head)?,
            rules,
        })
    })
}

pub fn first_section(snapshot: &Snapshot, head: Nonterminal) -> Option<Section<'_>> {
    let from_first = &snapshot.tree.rules()[snapshot.model.first_rule(head)?..];
    let rules = from_first
        .chunk_by(|above, below| above.head == below.head)
        .next()?;
    Some(Section { head, rules })
}

impl Section<'_> {
    pub fn span(self) -> Span {
        self.rules[0].span.to(self.rules[self.rules.len() - 1].span)
    }

    pub fn head_span(self) -> Span {
        self.rules[0].head_span
    }

    /// `3 alternatives, nullable`
    pub fn detail(self, snapshot: &Snapshot) -> String {
        let alternatives = self
            .rules
            .iter()
            .map(|rule| rule.alternative_indices().len());
        let traits = explain::properties(snapshot, self.head)
            .into_iter()
            .filter(|&it| it != "useful");
        traits.fold(counted(alternatives.sum(), "alternative"), |detail, it| {
            detail + ", " + it
        })
    }
}

/// Each section of several lines, each such rule after a section's first, and each run of comments.
pub fn folds(snapshot: &Snapshot) -> Vec<Fold> {
    let fold = |span: Span, is_comment| Fold {
        first_line: snapshot.text.byte_to_line(span.start as usize),
        last_line: snapshot.text.byte_to_line(span.end as usize),
        is_comment,
    };
    let mut folds: Vec<Fold> = Vec::new();
    for &comment in snapshot
        .tree
        .comments()
        .iter()
        .filter(|it| starts_its_line(snapshot, it.start))
    {
        let next = fold(comment, true);
        match folds
            .last_mut()
            .filter(|above| above.last_line + 1 == next.first_line)
        {
            Some(above) => above.last_line = next.last_line,
            None => folds.push(next),
        }
    }
    for section in sections(snapshot) {
        let later = section.rules[1..].iter().map(|rule| rule.span);
        folds.extend(
            [section.span()]
                .into_iter()
                .chain(later)
                .map(|span| fold(span, false)),
        );
    }
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds.sort();
    folds
}

/// Ever larger spans around the cursor, from a name to the whole text.
pub fn selections(snapshot: &Snapshot, offset: u32) -> Vec<Span> {
    let (tree, cursor) = (&snapshot.tree, Span::empty(offset));
    let mut spans = Vec::new();
    if let Some(found) = occurrences::at(snapshot, offset) {
        spans.extend([found.name_span(snapshot), found.span]);
    }
    spans.extend(snapshot.comment_at(offset));
    if let Some(alternative) = snapshot
        .alternative_at(offset)
        .map(|index| &tree.all_alternatives()[index])
    {
        spans.extend(tree.nodes(alternative).iter().map(|node| node.span));
        spans.extend([alternative.span, alternative.span_with_weight()]);
    }
    if let Some(rule) = tree.rule_at(offset).map(|index| &tree.rules()[index]) {
        let alternatives = tree.alternatives(rule);
        let ends = alternatives.first().zip(alternatives.last());
        spans.extend(ends.map(|(first, last)| first.span.to(last.span_with_weight())));
        spans.push(rule.span);
    }
    spans.extend(
        sections(snapshot)
            .map(Section::span)
            .find(|span| span.contains(cursor)),
    );
    spans.push(Span::new(0, snapshot.text.len_bytes()));

    let mut nested: Vec<Span> = Vec::new();
    for span in spans {
        let inner = nested.last().copied().unwrap_or(cursor);
        if span.contains(inner) && span != inner {
            nested.push(span);
        }
    }
    nested
}

fn starts_its_line(snapshot: &Snapshot, offset: u32) -> bool {
    let before = snapshot
        .text
        .chars_at(snapshot.text.byte_to_char(offset as usize))
        .reversed();
    let mut on_line = before.take_while(|c| !matches!(c, '\n' | '\r'));
    on_line.all(|c| c.is_whitespace() || c == '\u{FEFF}')
}
