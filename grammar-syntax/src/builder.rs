//! The actions of `rule.lalrpop`: they append to the tree's flat arrays.

use std::sync::Arc;

use crate::chars::unbracketed;
use crate::lexer::unquote;
use crate::names::normalized;
use crate::tree::Parts;
use crate::{Alternative, Bracket, Dialect, Name, Names, Node, NodeKind, Repeat, Span, Spelling};

pub struct Builder<'a> {
    pub(crate) text: &'a str,
    pub(crate) dialect: &'a Dialect,
    pub(crate) names: &'a mut Arc<Names>,
    pub(crate) parts: Parts,
}

/// A run of items or of choices.
#[derive(Clone, Copy)]
pub struct Items {
    count: u32,
    span: Span,
}

impl Items {
    pub(crate) fn one(span: Span) -> Self {
        Self { count: 1, span }
    }

    pub(crate) fn and(self, next: Span) -> Self {
        Self {
            count: self.count + 1,
            span: self.span.to(next),
        }
    }

    pub(crate) fn through(self, closer: Span) -> Self {
        Self {
            span: self.span.to(closer),
            ..self
        }
    }
}

impl Builder<'_> {
    #[inline]
    pub(crate) fn word(&mut self, span: Span, spelling: Spelling) -> Name {
        let token = &self.text[span.range()];
        let name = match spelling {
            // Not normalised: other tools match a quoted terminal byte for byte.
            Spelling::Quoted => unquote(token, self.dialect.escapes),
            Spelling::Bracketed => normalized(unbracketed(token).unwrap_or(token)),
            Spelling::Bare | Spelling::Class => normalized(token),
        };
        let is_class = spelling == Spelling::Class;
        self.names
            .find_as(&name, is_class)
            .unwrap_or_else(|| Arc::make_mut(self.names).push(&name, is_class))
    }

    #[inline]
    pub(crate) fn symbol(&mut self, span: Span, spelling: Spelling) -> Span {
        let word = self.word(span, spelling);
        self.push(
            span,
            NodeKind::Symbol {
                word,
                spelling,
                alone: false,
            },
        )
    }

    pub(crate) fn repeat(&mut self, span: Span, repeat: Repeat) -> Span {
        self.push(span, NodeKind::Repeat(repeat))
    }

    pub(crate) fn group(&mut self, bracket: Bracket, choices: Items) -> Span {
        self.push(
            choices.span,
            NodeKind::Group {
                bracket,
                choices: choices.count,
            },
        )
    }

    /// Gives the span from the separator on.
    pub(crate) fn choice(&mut self, separator: Span, items: Option<Items>) -> Span {
        let span = self.close_sequence(separator, items);
        self.push(
            span,
            NodeKind::Choice {
                items: items.map_or(0, |items| items.count),
            },
        );
        separator.to(span)
    }

    #[inline]
    pub(crate) fn alternative(
        &mut self,
        separator: Span,
        items: Option<Items>,
        weight: Option<Span>,
    ) {
        let span = self.close_sequence(separator, items);
        let first = self
            .parts
            .alternatives
            .last()
            .map_or(0, |last| last.nodes.end);
        let nodes = first..self.parts.nodes.len() as u32;
        self.parts.alternatives.push(Alternative {
            span,
            weight,
            nodes,
        });
    }

    #[inline]
    pub(crate) fn close_sequence(&mut self, separator: Span, items: Option<Items>) -> Span {
        let Some(items) = items else {
            return Span::empty(separator.end);
        };
        if items.count == 1
            && let Some(Node {
                kind: NodeKind::Symbol { alone, .. },
                ..
            }) = self.parts.nodes.last_mut()
        {
            *alone = true;
        }
        items.span
    }

    #[inline]
    fn push(&mut self, span: Span, kind: NodeKind) -> Span {
        self.parts.nodes.push(Node { span, kind });
        span
    }
}
