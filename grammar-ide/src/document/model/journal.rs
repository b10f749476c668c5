//! What lowering each alternative used, whether it was new or known.

use grammar_analysis::{Nonterminal, ProductionId, Symbol};
use grammar_syntax::Span;
use rustc_hash::FxHashSet;

/// Each list is in the order of lowering, which is the order of a fresh model's numbers.
#[derive(Default)]
pub(super) struct Journal {
    pub(super) mentions: Vec<Mention>,
    /// With the alternative that gives each.
    pub(super) productions: Vec<(ProductionId, u32)>,
    alternative: u32,
    /// Those whose productions this alternative has listed.
    helpers: FxHashSet<Nonterminal>,
}

/// A rule's first alternative also mentions its head.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub(super) symbol: Symbol,
    pub(super) alternative: u32,
    pub(super) span: Span,
    /// See [`Construct::bracketed`](super::Construct::bracketed).
    pub(super) bracketed: bool,
}

impl Journal {
    pub(super) fn turn_to(&mut self, alternative: u32) {
        self.alternative = alternative;
        if !self.helpers.is_empty() {
            self.helpers = FxHashSet::default();
        }
    }

    pub(super) fn mention(&mut self, symbol: impl Into<Symbol>, span: Span) {
        self.mentions.push(Mention {
            symbol: symbol.into(),
            alternative: self.alternative,
            span,
            bracketed: false,
        });
    }

    pub(super) fn has_helper(&self, helper: Nonterminal) -> bool {
        self.helpers.contains(&helper)
    }

    pub(super) fn helper(&mut self, helper: Nonterminal, span: Span, bracketed: bool) {
        self.helpers.insert(helper);
        self.mentions.push(Mention {
            symbol: helper.into(),
            alternative: self.alternative,
            span,
            bracketed,
        });
    }

    pub(super) fn production(&mut self, id: ProductionId) {
        self.productions.push((id, self.alternative));
    }
}
