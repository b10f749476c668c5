//! Ties the tree to the grammar: which symbol each name is, and which
//! production each alternative.
//!
//! [`Model::lower`] numbers symbols as they first appear, so the model of an edited tree equals
//! that of a fresh one. Only a working copy's model is [patched](patch) instead.

mod counts;
mod ebnf;
mod journal;
mod lower;
mod moves;
mod patch;

use grammar_analysis::{Nonterminal, ProductionId, Symbol, Terminal};
use grammar_syntax::{Name, Roles, Span};
use rustc_hash::FxHashMap;

pub use ebnf::{Construct, Shape};
use moves::Moves;
pub(crate) use patch::{Patch, Patcher, Subject};

pub struct Model {
    pub roles: Roles,
    pub is_grammar: bool,
    nonterminals: Vec<NonterminalInfo>,
    terminals: Vec<TerminalInfo>,
    /// By name.
    nonterminal_of: Vec<Option<Nonterminal>>,
    terminal_of: Vec<Option<Terminal>>,
    constructs: Vec<Construct>,
    helper_of: FxHashMap<(Shape, Vec<Vec<Symbol>>), Nonterminal>,
    /// By index in the tree.
    node_symbols: Vec<Option<Symbol>>,
    rule_heads: Vec<Nonterminal>,
    alternative_productions: Vec<ProductionId>,
    /// By production: the first alternative that gives it, or holds its EBNF construct.
    production_sources: Vec<u32>,
    /// Sources, first rules and first spans are marks, and these say where they are now.
    rule_moves: Moves,
    pub(super) alternative_moves: Moves,
    byte_moves: Moves,
}

#[derive(Clone, Copy)]
struct NonterminalInfo {
    identity: Identity,
    first_rule: Option<u32>,
    first_span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Identity {
    Named(Name),
    /// Stands for this one of the model's EBNF constructs.
    Helper(u32),
    /// A start symbol that only a setting names, that of a file without rules, or a symbol that
    /// an edit has removed. Its span is no mark.
    Absent,
}

#[derive(Clone, Copy)]
struct TerminalInfo {
    /// None for the terminal that stands for the body of a broken rule.
    name: Option<Name>,
    first_span: Span,
    is_class: bool,
    is_difference: bool,
}

impl Model {
    /// None for an EBNF helper, and for what stands in for a broken rule's body.
    pub fn name(&self, symbol: impl Into<Symbol>) -> Option<Name> {
        match symbol.into() {
            Symbol::Terminal(terminal) => self.terminals[terminal.index()].name,
            Symbol::Nonterminal(nonterminal) => {
                match self.nonterminals[nonterminal.index()].identity {
                    Identity::Named(name) => Some(name),
                    Identity::Helper(_) | Identity::Absent => None,
                }
            }
        }
    }

    pub fn nonterminal_of(&self, name: Name) -> Option<Nonterminal> {
        self.nonterminal_of[name.index()]
    }

    pub fn terminal_of(&self, name: Name) -> Option<Terminal> {
        self.terminal_of[name.index()]
    }

    /// It may stand for many words: a class, a range, a regular expression or something opaque.
    pub fn is_class(&self, symbol: impl Into<Symbol>) -> bool {
        symbol
            .into()
            .terminal()
            .is_some_and(|it| self.terminals[it.index()].is_class)
    }

    /// It is the opaque terminal that stands for some `a - b`.
    pub fn is_difference(&self, symbol: Symbol) -> bool {
        symbol
            .terminal()
            .is_some_and(|it| self.terminals[it.index()].is_difference)
    }

    /// The body derives no word of the language, and only mentions an operand of a difference.
    pub fn is_mention(&self, body: &[Symbol]) -> bool {
        matches!(*body, [first, _, _] if self.is_difference(first))
    }

    /// The EBNF that a helper stands for. Helpers have no name: they show as this.
    pub fn construct(&self, nonterminal: Nonterminal) -> Option<&Construct> {
        match self.nonterminals.get(nonterminal.index())?.identity {
            Identity::Helper(index) => Some(&self.constructs[index as usize]),
            Identity::Named(_) | Identity::Absent => None,
        }
    }

    pub fn is_helper(&self, nonterminal: Nonterminal) -> bool {
        self.construct(nonterminal).is_some()
    }

    pub fn has_helpers(&self) -> bool {
        !self.helper_of.is_empty()
    }

    pub fn helper_for(&self, shape: Shape, choices: Vec<Vec<Symbol>>) -> Option<Nonterminal> {
        self.helper_of.get(&(shape, choices)).copied()
    }

    /// The index of its first rule in the tree.
    pub fn first_rule(&self, nonterminal: Nonterminal) -> Option<usize> {
        self.nonterminals
            .get(nonterminal.index())?
            .first_rule
            .map(|mark| self.rule_moves.place(mark) as usize)
    }

    /// Where it first appears, as a head or in a body.
    pub fn first_span(&self, symbol: impl Into<Symbol>) -> Span {
        let marks = match symbol.into() {
            Symbol::Terminal(terminal) => self.terminals[terminal.index()].first_span,
            Symbol::Nonterminal(nonterminal) => match self.nonterminals[nonterminal.index()] {
                info if info.identity == Identity::Absent => return info.first_span,
                info => info.first_span,
            },
        };
        let start = self.byte_moves.place(marks.start) as usize;
        Span::new(start, start + marks.len())
    }

    /// For each node of the tree: its symbol, or its construct's helper. ε has none.
    pub fn node_symbols(&self) -> &[Option<Symbol>] {
        &self.node_symbols
    }

    /// For each rule of the tree.
    pub fn rule_heads(&self) -> &[Nonterminal] {
        &self.rule_heads
    }

    /// For each alternative of the tree; duplicates share one.
    pub fn alternative_productions(&self) -> &[ProductionId] {
        &self.alternative_productions
    }

    /// The index of the first alternative that gives the production, or holds its construct.
    pub fn source(&self, production: ProductionId) -> usize {
        let mark = self.production_sources[production.index()];
        self.alternative_moves.place(mark) as usize
    }
}
