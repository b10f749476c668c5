//! EBNF as helper nonterminals. Equal constructs share one helper, and a helper
//! has a higher index than those inside it.
//!
//! | Construct | Helper |
//! | --- | --- |
//! | `(a \| b)` | `H -> a \| b` |
//! | `a?`, `[a]` | `H -> a \| ε` |
//! | `a*`, `{a}` | `H -> a H \| ε` |
//! | `a+` | `H -> a a*` |
//! | `a{2,3}` | `H -> a{2} a?` |
//! | `a - b` | `H -> t \| t a t \| t b t` |
//!
//! A difference is not context-free, so it is one opaque terminal `t`. Its other two productions
//! only mention the operands: those stay reachable, and a rewrite that would change them is noticed.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Bracket, Count, Node, NodeKind, Operator, Repeat, Span, Style, Tree};

use super::Identity;
use super::lower::Lowering;

#[derive(Clone, Debug)]
pub struct Construct {
    pub shape: Shape,
    pub choices: Vec<Vec<Symbol>>,
    /// It was written `[ ]` or `{ }`, not with `?` or `*`.
    pub bracketed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Group,
    Optional,
    Star,
    Plus,
    /// One that `?`, `*` and `+` cannot say.
    Count(Count),
    /// The first choice, except the second.
    Difference,
}

impl Shape {
    pub(super) fn of(count: Count) -> Self {
        match count.as_repeat() {
            Some(Repeat::Optional) => Self::Optional,
            Some(Repeat::Star) => Self::Star,
            Some(Repeat::Plus) => Self::Plus,
            None => Self::Count(count),
        }
    }

    /// How often it takes one of its choices, if it is a repetition or an option.
    pub fn count(self) -> Option<Count> {
        match self {
            Self::Optional => Some(Repeat::Optional.into()),
            Self::Star => Some(Repeat::Star.into()),
            Self::Plus => Some(Repeat::Plus.into()),
            Self::Count(count) => Some(count),
            Self::Group | Self::Difference => None,
        }
    }
}

/// A group stays a list of choices until it is known that no operator follows.
struct Item {
    choices: Vec<Vec<Symbol>>,
    span: Span,
    node: usize,
}

impl Lowering<'_> {
    pub(super) fn ebnf_body(&mut self, tree: &Tree, nodes: &[Node]) -> Vec<Symbol> {
        let mut stack: Vec<Item> = Vec::new();
        for node in nodes {
            let (index, span) = (self.model.node_symbols.len(), node.span);
            let symbol = self.symbol(node);
            let mut pop = |count: u32| stack.split_off(stack.len() - count as usize);
            let choices_of =
                |items: Vec<Item>| items.into_iter().flat_map(|item| item.choices).collect();
            let (shape, choices) = match node.kind {
                _ if let Some(Operator::Count(count)) = tree.operator(node) => {
                    (Some(Shape::Count(count)), choices_of(pop(1)))
                }
                _ if let Some(Operator::Difference(name)) = tree.operator(node) => {
                    self.difference_name = Some(name);
                    let operands = pop(2)
                        .into_iter()
                        .map(|operand| self.sequence(vec![operand]));
                    (Some(Shape::Difference), operands.collect())
                }
                NodeKind::Symbol { .. } => (None, vec![symbol.into_iter().collect()]),
                NodeKind::Choice { items } => (None, vec![self.sequence(pop(items))]),
                NodeKind::Group {
                    bracket: Bracket::Round,
                    choices,
                } => (None, choices_of(pop(choices))),
                NodeKind::Group {
                    bracket: Bracket::Square,
                    choices,
                } => (Some(Shape::Optional), choices_of(pop(choices))),
                NodeKind::Group {
                    bracket: Bracket::Curly,
                    choices,
                } => (Some(Shape::Star), choices_of(pop(choices))),
                NodeKind::Repeat(repeat) => (Some(Shape::of(repeat.into())), choices_of(pop(1))),
            };
            let choices = match shape {
                Some(shape) => {
                    let bracketed = matches!(node.kind, NodeKind::Group { .. });
                    vec![vec![self.helper_at(
                        index,
                        Construct {
                            shape,
                            choices,
                            bracketed,
                        },
                        span,
                    )]]
                }
                None => choices,
            };
            stack.push(Item {
                choices,
                span,
                node: index,
            });
        }
        self.sequence(stack)
    }

    fn sequence(&mut self, items: Vec<Item>) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for Item {
            choices,
            span,
            node,
        } in items
        {
            match &choices[..] {
                [only] => symbols.extend(only),
                _ => symbols.push(self.helper_at(
                    node,
                    Construct {
                        shape: Shape::Group,
                        choices,
                        bracketed: false,
                    },
                    span,
                )),
            }
        }
        symbols
    }

    fn helper_at(&mut self, node: usize, construct: Construct, span: Span) -> Symbol {
        let helper = self.helper(construct, span);
        *self.model.node_symbols[node].insert(helper.into())
    }

    pub(super) fn helper(&mut self, construct: Construct, span: Span) -> Nonterminal {
        let key = (construct.shape, construct.choices.clone());
        let known = self.model.helper_of.get(&key).copied();
        // A journal lists all that an alternative needs, so there a known helper is gone through too.
        let is_done = |&it: &_| {
            self.journal
                .as_ref()
                .is_none_or(|journal| journal.has_helper(it))
        };
        if let Some(known) = known.filter(is_done) {
            return known;
        }
        let star = (construct.shape == Shape::Plus).then(|| {
            self.helper(
                Construct {
                    shape: Shape::Star,
                    ..construct.clone()
                },
                span,
            )
        });
        let bodies = match construct.shape {
            Shape::Count(count) => Some(self.counted_bodies(&construct.choices, count, span)),
            Shape::Difference => Some(self.difference_bodies(&construct.choices, span)),
            _ => None,
        };
        let identity = Identity::Helper(self.model.constructs.len() as u32);
        let helper = known.unwrap_or_else(|| self.new_nonterminal(identity, span));
        if let Some(journal) = &mut self.journal {
            journal.helper(helper, span, construct.bracketed);
        }
        let again = star
            .or((construct.shape == Shape::Star).then_some(helper))
            .map(Symbol::from);
        for choice in bodies.as_ref().unwrap_or(&construct.choices) {
            self.add(helper, &[choice, again.as_slice()].concat());
        }
        if matches!(construct.shape, Shape::Optional | Shape::Star) {
            self.add(helper, &[]);
        }
        if known.is_none() {
            self.model.constructs.push(construct);
            self.model.helper_of.insert(key, helper);
        }
        helper
    }

    fn difference_bodies(&mut self, operands: &[Vec<Symbol>], span: Span) -> Vec<Vec<Symbol>> {
        let name = self.difference_name.take();
        let opaque = self.opaque_difference(name, span).into();
        let mentioned = operands
            .iter()
            .flatten()
            .filter(|it| it.nonterminal().is_some());
        [vec![opaque]]
            .into_iter()
            .chain(mentioned.map(|&it| vec![opaque, it, opaque]))
            .collect()
    }
}

impl Construct {
    /// As EBNF that reads back as this construct, given its choices as text.
    pub fn write(
        &self,
        style: &Style,
        choices: &[String],
        is_atom: impl Fn(Symbol) -> bool,
    ) -> String {
        let is_atom = |choice: &[Symbol]| matches!(*choice, [symbol] if is_atom(symbol));
        match (self.shape.count(), &self.choices[..]) {
            (Some(count), all) => style.repetition(
                choices,
                count,
                matches!(all, [only] if is_atom(only)),
                self.bracketed,
            ),
            (None, operands) if self.shape == Shape::Difference => {
                let operand = |(symbols, text): (&Vec<Symbol>, &String)| match is_atom(symbols) {
                    true => text.clone(),
                    false => style.group(std::slice::from_ref(text)),
                };
                Vec::from_iter(operands.iter().zip(choices).map(operand)).join(" - ")
            }
            (None, _) => style.group(choices),
        }
    }
}
