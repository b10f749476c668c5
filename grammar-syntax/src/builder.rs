//! The actions of `rule.lalrpop`: they append to the tree's flat arrays.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::pieces::Run;
use crate::tree::Parts;
use crate::{
    Alternative, Bracket, Count, Dialect, Name, Names, Node, NodeKind, Operator, Repeat, Span,
    Spelling,
};

pub struct Builder<'a> {
    pub(crate) text: &'a str,
    pub(crate) dialect: &'a Dialect,
    pub(crate) names: &'a mut Arc<Names>,
    pub(crate) run: Run,
    pub(crate) parts: Parts,
    /// Those of the rule that is being built.
    pub(crate) made_up_names: Vec<(Span, String)>,
    /// By their lower case, where a dialect ignores case.
    pub(crate) caseless_names: FxHashMap<String, Name>,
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
    pub(crate) fn name(&mut self, span: Span, spelling: Spelling) -> Name {
        let made_up = self
            .made_up_names
            .binary_search_by_key(&span, |it| it.0)
            .ok();
        let text = match made_up {
            Some(index) => self.made_up_names[index].1.clone().into(),
            None => self.dialect.name_of(&self.text[span.range()], spelling),
        };
        if self.dialect.ignores_case() && spelling == Spelling::Bare {
            let known = self.caseless_names.get(&text.to_ascii_lowercase()).copied();
            let name = known.unwrap_or_else(|| self.intern(&text, false));
            return *self
                .caseless_names
                .entry(text.to_ascii_lowercase())
                .or_insert(name);
        }
        self.intern(&text, spelling == Spelling::Class)
    }

    #[inline]
    fn intern(&mut self, text: &str, is_class: bool) -> Name {
        let known = self.names.find_as(text, is_class);
        known.unwrap_or_else(|| Arc::make_mut(self.names).push(text, is_class))
    }

    /// `written` is the count, and `span` holds its item too.
    pub(crate) fn count(&mut self, span: Span, written: Span) -> Span {
        let mut written = &self.text[written.range()];
        if self.dialect.standard.is_none() {
            // ISO EBNF's `3 *` is exactly three.
            written = written.trim_end_matches('*');
        }
        let count = Count::parse(written).unwrap_or(Count::ANY);
        let repeat = count.as_repeat().unwrap_or_else(|| {
            self.parts.operators.push((span, Operator::Count(count)));
            Repeat::Star
        });
        self.repeat(span, repeat)
    }

    pub(crate) fn difference(&mut self, span: Span) -> Span {
        let words: Vec<_> = self.text[span.range()].split_whitespace().collect();
        let name = self.intern(&words.join(" "), true);
        self.parts
            .operators
            .push((span, Operator::Difference(name)));
        self.push(
            span,
            NodeKind::Group {
                bracket: Bracket::Round,
                choices: 2,
            },
        )
    }

    #[inline]
    pub(crate) fn symbol(&mut self, span: Span, spelling: Spelling) -> Span {
        let word = self.name(span, spelling);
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
            .run
            .alternatives
            .last()
            .map_or(0, |last| last.nodes.end);
        let nodes = first..self.run.nodes.len() as u32;
        self.run.alternatives.push(Alternative {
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
            }) = self.run.nodes.last_mut()
        {
            *alone = true;
        }
        items.span
    }

    #[inline]
    fn push(&mut self, span: Span, kind: NodeKind) -> Span {
        self.run.nodes.push(Node { span, kind });
        span
    }
}
