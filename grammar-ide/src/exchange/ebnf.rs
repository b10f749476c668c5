//! Builds an imported grammar whose EBNF stays EBNF.
//!
//! Each construct is a nameless nonterminal, with the productions that it has when a file is read.
//! So the result can be read back like any other.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::MAX_NESTING;
use rustc_hash::FxHashMap;

use super::Unreadable;
use super::named::{NamedBuilder, NamedGrammar};
use crate::document::model::{Construct, Shape};

/// Alternatives, each a sequence.
pub(super) type Choices = Vec<Vec<Symbol>>;

/// Counts, templates and wildcards let a short file stand for a huge one.
const MAX_BYTES: usize = 8 << 20;

#[derive(Default)]
pub(super) struct EbnfBuilder {
    pub(super) named: NamedBuilder,
    /// Inner ones first.
    constructs: Vec<(Nonterminal, Construct)>,
    helpers: FxHashMap<(Shape, Choices), Nonterminal>,
    extents: FxHashMap<Symbol, Extent>,
    rules: Vec<(Nonterminal, Choices)>,
    spent_bytes: usize,
}

/// Of a construct, when it is written out.
#[derive(Clone, Copy)]
struct Extent {
    bytes: usize,
    depth: usize,
}

impl EbnfBuilder {
    pub(super) fn rule(&mut self, head: Nonterminal, choices: Choices) -> Result<(), Unreadable> {
        self.spend(self.bytes(&choices))?;
        self.rules.push((head, choices));
        Ok(())
    }

    /// The items, one after another. A lone group needs no brackets, and gives its own choices.
    pub(super) fn sequence(&mut self, mut items: Vec<Choices>) -> Result<Choices, Unreadable> {
        if items.len() == 1 {
            return Ok(items.remove(0));
        }
        let mut symbols = Vec::new();
        for item in items {
            symbols.extend(self.construct(Shape::Group, item)?);
        }
        Ok(vec![symbols])
    }

    /// The symbols that stand for it: one, unless it needs no brackets.
    pub(super) fn construct(
        &mut self,
        shape: Shape,
        mut choices: Choices,
    ) -> Result<Vec<Symbol>, Unreadable> {
        if choices.iter().all(Vec::is_empty) || (shape == Shape::Group && choices.len() == 1) {
            return Ok(choices.pop().unwrap_or_default());
        }
        let key = (shape, choices);
        if let Some(&known) = self.helpers.get(&key) {
            return Ok(vec![known.into()]);
        }
        let choices = key.1.clone();
        if shape == Shape::Plus {
            self.construct(Shape::Star, choices.clone())?;
        }
        let inner = choices
            .iter()
            .flatten()
            .filter_map(|it| self.extents.get(it));
        // A level is a bracket and an operator.
        let depth = inner.map(|it| it.depth).max().unwrap_or(0) + 2;
        if depth >= MAX_NESTING {
            return Err(Unreadable::new(format!(
                "written out, it is nested more than {MAX_NESTING} levels deep"
            )));
        }
        let bytes = self.bytes(&choices);
        self.spend(bytes)?;
        let helper = self.named.nameless();
        self.extents.insert(helper.into(), Extent { bytes, depth });
        self.helpers.insert(key, helper);
        let construct = Construct {
            shape,
            choices,
            bracketed: false,
        };
        self.constructs.push((helper, construct));
        Ok(vec![helper.into()])
    }

    /// To be called before `count` copies of the symbols are made.
    pub(super) fn reserve(&mut self, symbols: &[Symbol], count: usize) -> Result<(), Unreadable> {
        self.spend(self.bytes(&[symbols]).saturating_mul(count))
    }

    fn bytes(&self, choices: &[impl AsRef<[Symbol]>]) -> usize {
        let symbols = choices.iter().flat_map(AsRef::as_ref);
        let bytes = symbols.map(|&it| match self.extents.get(&it) {
            Some(extent) => extent.bytes,
            None => self.named.name(it).len() + 1,
        });
        bytes.fold(choices.len(), usize::saturating_add)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Unreadable> {
        self.spent_bytes = self.spent_bytes.saturating_add(bytes);
        if self.spent_bytes > MAX_BYTES {
            return Err(Unreadable::new(format!(
                "written out, the grammar is over the limit of {} MiB",
                MAX_BYTES >> 20
            )));
        }
        Ok(())
    }

    pub(super) fn finish(mut self, start: Nonterminal) -> NamedGrammar {
        let mut used = rustc_hash::FxHashSet::<Symbol>::default();
        for (head, choices) in &self.rules {
            choices.iter().for_each(|body| self.named.add(*head, body));
            used.extend(choices.iter().flatten());
        }
        // What is repeated no times is never written.
        for (helper, Construct { shape, choices, .. }) in self.constructs.iter().rev() {
            if !used.contains(&(*helper).into()) {
                continue;
            }
            let repeats = matches!(shape, Shape::Star | Shape::Plus);
            let again =
                repeats.then(|| Symbol::from(self.helpers[&(Shape::Star, choices.clone())]));
            for choice in choices {
                self.named
                    .add(*helper, &[choice, again.as_slice()].concat());
            }
            if matches!(shape, Shape::Optional | Shape::Star) {
                self.named.add(*helper, &[]);
            }
            used.extend(choices.iter().flatten().chain(&again));
        }
        self.constructs
            .retain(|(helper, _)| used.contains(&(*helper).into()));
        NamedGrammar {
            constructs: self.constructs,
            ..self.named.finish(start)
        }
    }
}
