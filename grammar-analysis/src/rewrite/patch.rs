//! New rules for some heads of a grammar; the others stay as they are, and where they are.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::run::{Outcome, Run};
use crate::{Grammar, Nonterminal, Origin, Production, Symbol, Weight};

#[derive(Clone)]
pub(super) struct Patch<'a> {
    grammar: &'a Grammar,
    symbols: Builder,
    /// For each replaced head, its new productions and those of its helpers.
    blocks: FxHashMap<Nonterminal, Vec<(Nonterminal, Vec<Symbol>, Weight)>>,
    productions: u64,
    body_symbols: u64,
}

impl<'a> Patch<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            symbols: Builder::like(grammar),
            blocks: FxHashMap::default(),
            productions: 0,
            body_symbols: 0,
        }
    }

    pub(super) fn fresh(&mut self, origin: Origin) -> Nonterminal {
        self.symbols.new_nonterminal(origin)
    }

    /// Takes away the rules of `owner`, even if none are added.
    pub(super) fn replace(&mut self, owner: Nonterminal) {
        self.blocks.entry(owner).or_default();
    }

    /// Adds to the productions that replace those of `owner`.
    pub(super) fn add(
        &mut self,
        owner: Nonterminal,
        head: Nonterminal,
        body: Vec<Symbol>,
        weight: Weight,
        run: &mut Run<'_>,
    ) -> Outcome<()> {
        self.productions += 1;
        self.body_symbols += body.len() as u64;
        run.spend(4 + body.len())?;
        run.check_size(self.productions, self.body_symbols)?;
        self.blocks
            .entry(owner)
            .or_default()
            .push((head, body, weight));
        Ok(())
    }

    /// Keeps one of the productions of a head that is replaced.
    pub(super) fn keep(&mut self, production: Production<'_>, run: &mut Run<'_>) -> Outcome<()> {
        let (head, weight) = (production.head, self.grammar.weight(production.id));
        self.add(head, head, production.body.to_vec(), weight, run)
    }

    /// The bodies that were added for `owner` itself.
    pub(super) fn bodies(
        &self,
        owner: Nonterminal,
    ) -> impl DoubleEndedIterator<Item = (&[Symbol], Weight)> {
        let block = self.blocks.get(&owner).into_iter().flatten();
        block
            .filter(move |(head, ..)| *head == owner)
            .map(|(_, body, weight)| (&body[..], *weight))
    }

    pub(super) fn finish(mut self) -> Grammar {
        for production in self.grammar.productions() {
            match self.blocks.get_mut(&production.head) {
                None => {
                    let weight = self.grammar.weight(production.id);
                    self.symbols.add(production.head, production.body, weight);
                }
                Some(block) => {
                    for (head, body, weight) in std::mem::take(block) {
                        self.symbols.add(head, &body, weight);
                    }
                }
            }
        }
        self.symbols.finish(self.grammar.start())
    }
}

/// The nonterminals that have rules, in the order of their first productions.
pub(super) fn heads(grammar: &Grammar) -> impl Iterator<Item = Nonterminal> {
    let mut seen = vec![false; grammar.nonterminal_count()];
    let heads = grammar.productions().map(|production| production.head);
    heads.filter(move |head| !std::mem::replace(&mut seen[head.index()], true))
}

/// `body`, then `last` if there is one.
pub(super) fn followed_by(body: &[Symbol], last: impl Into<Option<Nonterminal>>) -> Vec<Symbol> {
    let last = last.into().map(Symbol::from);
    body.iter().copied().chain(last).collect()
}

/// The head of the input that `head` is, or was made for.
pub(super) fn founder(grammar: &Grammar, head: Nonterminal) -> Nonterminal {
    let owners = std::iter::successors(Some(head), |&it| grammar.origin(it).owner());
    owners.last().unwrap_or(head)
}
