//! A rewritten grammar with a name and a spelling for everything that it needs written.

use std::borrow::Cow;

use grammar_analysis::{Grammar, Nonterminal, Production, ProductionId, Symbol};
use grammar_syntax::Style;
use rustc_hash::FxHashMap;

use super::Options;
use super::naming::Namer;
use super::weight_text::{Body, PRECISION, Spelling};
use crate::document::Snapshot;
use crate::refusal::Refusal;

pub struct Target<'a> {
    pub snapshot: &'a Snapshot,
    pub grammar: &'a Grammar,
    pub(super) source: &'a str,
    pub(super) options: &'a Options,
    pub(super) style: Style,
    /// If the new text has weights.
    weights: Option<Spelling>,
    /// For each of `grammar`'s productions, the same one in the file's grammar.
    pub(super) old_ids: Vec<Option<ProductionId>>,
    /// By nonterminal. A helper without one is still written as EBNF.
    names: Vec<Option<Cow<'a, str>>>,
    /// By nonterminal: the new text holds its rules, or its EBNF.
    live: Vec<bool>,
}

impl<'a> Target<'a> {
    pub fn new(
        snapshot: &'a Snapshot,
        source: &'a str,
        grammar: &'a Grammar,
        options: &'a Options,
    ) -> Self {
        Self::with_history(snapshot, source, grammar, options, [])
    }

    /// Also names the symbols of the grammars on the way to `grammar`, EBNF included.
    /// Those that [`Self::new`] names keep their names.
    pub fn with_history<'h>(
        snapshot: &'a Snapshot,
        source: &'a str,
        grammar: &'a Grammar,
        options: &'a Options,
        history: impl IntoIterator<Item = &'h Grammar>,
    ) -> Self {
        let old = snapshot.grammar();
        let known: FxHashMap<_, _> = old
            .productions()
            .map(|it| ((it.head, it.body), it.id))
            .collect();
        let is_old = |head: Nonterminal| head.index() < old.nonterminal_count();
        let old_id = |it: Production<'_>| {
            is_old(it.head)
                .then(|| known.get(&(it.head, it.body)).copied())
                .flatten()
        };
        let mut target = Self {
            snapshot,
            grammar,
            source,
            options,
            style: snapshot.style().clone(),
            weights: grammar
                .is_weighted()
                .then(|| Spelling::of(snapshot))
                .flatten(),
            old_ids: grammar.productions().map(old_id).collect(),
            names: vec![None; grammar.nonterminal_count()],
            live: live_nonterminals(snapshot, grammar),
        };
        target.choose_names(history);
        target
    }

    fn choose_names<'h>(&mut self, history: impl IntoIterator<Item = &'h Grammar>) {
        let snapshot = self.snapshot;
        let mut namer = Namer::new(snapshot, self.source, self.grammar);
        for given in snapshot.named() {
            self.names[given.index()] = Some(snapshot.name(given));
        }
        for nonterminal in self.grammar.nonterminals() {
            let stays_ebnf =
                || snapshot.model.is_helper(nonterminal) && self.stays_ebnf(nonterminal);
            if self.is_live(nonterminal) && !stays_ebnf() {
                self.ensure_name(nonterminal, &mut namer);
            }
        }
        for earlier in history {
            for head in earlier
                .nonterminals()
                .filter(|&it| earlier.has_rules(it) || !earlier.uses(it).is_empty())
            {
                self.ensure_name(head, &mut namer);
            }
        }
    }

    fn ensure_name(&mut self, nonterminal: Nonterminal, namer: &mut Namer<'_>) {
        if self.name(nonterminal).is_none() {
            let name = namer.name(nonterminal, &self.names);
            if self.style.reading.glues_symbols() || name.contains('\'') {
                self.style.reading.define(&name);
            }
            self.names[nonterminal.index()] = Some(name.into());
        }
    }

    /// Its productions and their weights are the same, and so are those of the helpers inside it.
    fn stays_ebnf(&self, helper: Nonterminal) -> bool {
        let mut alternatives = self.grammar.alternatives(helper);
        !self.options.expand_ebnf
            && alternatives.len() == self.snapshot.grammar().alternatives(helper).len()
            && alternatives.all(|it| self.is_as_before(it) && !self.names_a_helper(it.body))
    }

    fn is_as_before(&self, production: Production<'_>) -> bool {
        let (before, weight) = (
            self.snapshot.grammar_with_any_weights(),
            self.grammar.weight(production.id),
        );
        self.old_ids[production.id.index()].is_some_and(|old| {
            !self.grammar.is_weighted() || weight.is_close_to(before.weight(old), PRECISION)
        })
    }

    /// The text of a new alternative, with its weight if it has one.
    pub(super) fn alternative(&self, production: Production<'_>) -> Result<Body, Refusal> {
        let body = self.body(production.body);
        match &self.weights {
            Some(spelling) => spelling.attach(&body, self.grammar.weight(production.id)),
            None => Ok(Body::plain(body)),
        }
    }

    /// The body holds EBNF that now has a rule of its own, so its text must change.
    pub(super) fn names_a_helper(&self, body: &[Symbol]) -> bool {
        let mut nonterminals = body.iter().filter_map(|symbol| symbol.nonterminal());
        nonterminals.any(|it| self.snapshot.model.is_helper(it) && self.name(it).is_some())
    }

    /// A difference that the rewrite took apart, or whose operands it changed.
    pub(super) fn broken_difference(&self) -> Option<Symbol> {
        let model = &self.snapshot.model;
        let is_in_place = |head| model.is_helper(head) && self.name(head).is_none();
        let moved = self
            .grammar
            .productions()
            .filter(|it| self.is_live(it.head) && !is_in_place(it.head));
        moved
            .flat_map(|it| it.body.iter().copied())
            .find(|&it| model.is_difference(it))
    }

    pub(super) fn is_live(&self, nonterminal: Nonterminal) -> bool {
        self.live[nonterminal.index()]
    }

    pub fn name(&self, nonterminal: Nonterminal) -> Option<&str> {
        self.names.get(nonterminal.index())?.as_deref()
    }

    /// The new bodies take at least this many bytes: known before any of them is written.
    pub(super) fn least_length(&self) -> usize {
        let length = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(nonterminal) => self.name(nonterminal).map_or(1, str::len),
            terminal => self.snapshot.model.first_span(terminal).len(),
        };
        let new = self
            .grammar
            .productions()
            .filter(|it| self.old_ids[it.id.index()].is_none() && self.is_live(it.head));
        let head = |it: Production<'_>| {
            if self.style.rule_per_alternative {
                length(&it.head.into())
            } else {
                1
            }
        };
        new.map(|it| head(it) + it.body.iter().map(length).sum::<usize>())
            .sum()
    }

    /// As it is written in a body. The recursion follows EBNF's nesting, which is capped.
    pub fn spell(&self, symbol: Symbol) -> Cow<'_, str> {
        let model = &self.snapshot.model;
        let nonterminal = match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal,
            Symbol::Terminal(class) if model.is_class(class) => {
                return self.snapshot.spelling(class);
            }
            Symbol::Terminal(_) => {
                return self.terminal(&self.source[model.first_span(symbol).range()]);
            }
        };
        match (self.name(nonterminal), model.construct(nonterminal)) {
            (Some(name), _)
                if self.style.reading.brackets_names() || self.style.reading.is_latex() =>
            {
                self.style.nonterminal(name).into()
            }
            (Some(name), _) => name.into(),
            (None, Some(construct)) => {
                let choices: Vec<_> = construct
                    .choices
                    .iter()
                    .map(|choice| self.body(choice))
                    .collect();
                construct
                    .write(&self.style, &choices, |inner| model.name(inner).is_some())
                    .into()
            }
            (None, None) => "".into(),
        }
    }

    /// A bare mark that was a terminal where it stood may be an operator in a new place.
    fn terminal<'t>(&self, written: &'t str) -> Cow<'t, str> {
        let is_operator =
            self.style.reading.ebnf && written.len() == 1 && "?*+()[]{}".contains(written);
        let quoted = is_operator.then(|| self.style.quoted(written)).flatten();
        quoted.map_or(written.into(), Cow::from)
    }

    pub fn body(&self, body: &[Symbol]) -> String {
        self.style.body(
            &body
                .iter()
                .map(|&symbol| self.spell(symbol))
                .collect::<Vec<_>>(),
        )
    }
}

/// A helper lives only while some rule uses it; any other nonterminal, while it has rules or uses.
fn live_nonterminals(snapshot: &Snapshot, grammar: &Grammar) -> Vec<bool> {
    let has_own_rules = |head| grammar.has_rules(head) && !snapshot.model.is_helper(head);
    let mut live: Vec<bool> = grammar.nonterminals().map(has_own_rules).collect();
    let mut pending: Vec<_> = grammar
        .nonterminals()
        .filter(|head| live[head.index()])
        .collect();
    while let Some(head) = pending.pop() {
        for used in grammar
            .alternatives(head)
            .flat_map(Production::nonterminals)
        {
            if !std::mem::replace(&mut live[used.index()], true) {
                pending.push(used);
            }
        }
    }
    live
}
