//! One reading of a file, as proposals look at it.

use crate::chars::{is_line_end, line_len, skip_spaces};
use crate::lexer::quoted_len;
use crate::{LineShape, NodeKind, NoteKind, ProblemKind, Rule, Span, Spelling, Tree};

use super::statistics::Counts;

pub(super) struct Evidence<'a> {
    pub(super) text: &'a str,
    pub(super) tree: &'a Tree,
    pub(super) counts: Counts,
    /// The lines that were read as no rule, comment or frame.
    pub(super) unread: Vec<&'a str>,
}

impl<'a> Evidence<'a> {
    pub(super) fn of(text: &'a str, tree: &'a Tree) -> Self {
        let strays = tree
            .problems()
            .iter()
            .filter(|it| matches!(it.kind, ProblemKind::NotARule(_)));
        let notes = tree.notes().iter().filter(|it| it.kind != NoteKind::Frame);
        let spans = strays.map(|it| it.span).chain(notes.map(|it| it.span));
        Self {
            text,
            tree,
            counts: tree.statistics.counts,
            unread: spans
                .map(|span| &text[span.start as usize..])
                .map(|rest| &rest[..line_len(rest)])
                .collect(),
        }
    }

    pub(super) fn at(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(super) fn rules(&self) -> &'a [Rule] {
        self.tree.rules()
    }

    /// The lines that hold something, without their indentation.
    pub(super) fn lines(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.text
            .split(is_line_end)
            .map(skip_spaces)
            .filter(|line| !line.is_empty())
    }

    /// The first line of each rule, and the unread lines.
    pub(super) fn rule_lines(&self) -> Vec<&'a str> {
        let rules = self.rules().iter().map(|rule| self.at(rule.span));
        rules
            .map(|rule| &rule[..line_len(rule)])
            .chain(self.unread.iter().copied())
            .collect()
    }

    /// The text of each rule after its arrow.
    pub(super) fn bodies(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.rules().iter().map(|rule| {
            self.at(Span {
                start: rule.arrow.end,
                ..rule.span
            })
        })
    }

    pub(super) fn arrows(&self, arrow: &str) -> usize {
        self.rules()
            .iter()
            .filter(|rule| self.at(rule.arrow) == arrow)
            .count()
    }

    pub(super) fn problems(&self, kind: ProblemKind) -> usize {
        self.tree
            .problems()
            .iter()
            .filter(|it| it.kind == kind)
            .count()
    }

    pub(super) fn strays(&self, shape: LineShape) -> usize {
        self.problems(ProblemKind::NotARule(shape))
    }

    /// The text of each symbol with this spelling.
    pub(super) fn symbols(&self, wanted: Spelling) -> impl Iterator<Item = &'a str> + Clone {
        let nodes = self.tree.all_nodes().iter();
        let symbols = nodes.filter(move |node| matches!(node.kind, NodeKind::Symbol { spelling, .. } if spelling == wanted));
        symbols.map(|node| self.at(node.span))
    }

    pub(super) fn has_extension(&self, extension: &str) -> bool {
        self.tree.hints().extension.as_deref() == Some(extension)
    }

    pub(super) fn is_head(&self, name: &str) -> bool {
        let name = self.tree.names().find(name);
        name.is_some_and(|name| self.rules().iter().any(|rule| rule.head == name))
    }
}

/// The line with each quoted terminal emptied, up to the `comment` marker.
pub(super) fn outside_quotes(mut line: &str, comment: char) -> String {
    let mut kept = String::with_capacity(line.len());
    while let Some(first) = line.chars().next().filter(|&it| it != comment) {
        let near = &line[..line.floor_char_boundary(500)];
        let quoted = matches!(first, '"' | '\'')
            .then(|| quoted_len(near, false))
            .flatten();
        kept.extend(std::iter::repeat_n(
            first,
            1 + usize::from(quoted.is_some()),
        ));
        line = &line[quoted.unwrap_or(first.len_utf8())..];
    }
    kept
}
