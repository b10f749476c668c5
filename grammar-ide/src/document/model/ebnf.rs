//! EBNF as helper nonterminals. Equal constructs share one helper, and a helper
//! has a higher index than those inside it.
//!
//! | Construct | Helper |
//! | --- | --- |
//! | `(a \| b)` | `H -> a \| b` |
//! | `a?`, `[a]` | `H -> a \| ε` |
//! | `a*`, `{a}` | `H -> a H \| ε` |
//! | `a+` | `H -> a a*` |

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Bracket, Node, NodeKind, Repeat, Span};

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
}

/// A group stays a list of choices until it is known that no operator follows.
struct Item {
    choices: Vec<Vec<Symbol>>,
    span: Span,
    node: usize,
}

impl Lowering {
    pub(super) fn ebnf_body(&mut self, nodes: &[Node]) -> Vec<Symbol> {
        let mut stack: Vec<Item> = Vec::new();
        for node in nodes {
            let (index, span) = (self.model.node_symbols.len(), node.span);
            let symbol = self.symbol(node);
            let mut pop = |count: u32| stack.split_off(stack.len() - count as usize);
            let choices_of =
                |items: Vec<Item>| items.into_iter().flat_map(|item| item.choices).collect();
            let (shape, choices) = match node.kind {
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
                NodeKind::Repeat(Repeat::Optional) => (Some(Shape::Optional), choices_of(pop(1))),
                NodeKind::Repeat(Repeat::Star) => (Some(Shape::Star), choices_of(pop(1))),
                NodeKind::Repeat(Repeat::Plus) => (Some(Shape::Plus), choices_of(pop(1))),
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

    fn helper(&mut self, construct: Construct, span: Span) -> Nonterminal {
        let key = (construct.shape, construct.choices.clone());
        if let Some(&known) = self.model.helper_of.get(&key) {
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
        let helper =
            self.new_nonterminal(Identity::Helper(self.model.constructs.len() as u32), span);
        let again = star
            .or((construct.shape == Shape::Star).then_some(helper))
            .map(Symbol::from);
        for choice in &construct.choices {
            self.add(helper, &[choice, again.as_slice()].concat());
        }
        if matches!(construct.shape, Shape::Optional | Shape::Star) {
            self.add(helper, &[]);
        }
        self.model.constructs.push(construct);
        self.model.helper_of.insert(key, helper);
        helper
    }
}

impl Construct {
    /// As EBNF that reads back as this construct, given its choices as text.
    pub fn write(&self, choices: &[String], is_atom: impl Fn(Symbol) -> bool) -> String {
        let inside = choices.join(" | ");
        let operator = match self.shape {
            Shape::Optional if self.bracketed => return format!("[ {inside} ]"),
            Shape::Star if self.bracketed => return format!("{{ {inside} }}"),
            Shape::Group => "",
            Shape::Optional => "?",
            Shape::Star => "*",
            Shape::Plus => "+",
        };
        match &self.choices[..] {
            [only] if matches!(only[..], [symbol] if is_atom(symbol)) => {
                format!("{inside}{operator}")
            }
            _ => format!("( {inside} ){operator}"),
        }
    }
}
