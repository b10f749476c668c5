//! Changes a model, its grammar and its facts in place, for the rules that a reparse replaced.
//!
//! Symbols and productions keep their numbers while some alternative uses them. So each has a list
//! of those alternatives, its sites. The first site gives what a fresh model takes from the first
//! appearance: a symbol's span, a production's source, and the order of the grammar's lists.

use std::collections::BTreeSet;
use std::mem::take;
use std::ops::Range;

use grammar_analysis::incremental::{Groups, Reviser};
use grammar_analysis::{
    Facts, Grammar, GrammarBuilder, Nonterminal, ProductionId, Symbol, Terminal,
};
use grammar_syntax::{Extent, Name, Span, Tree};
use rustc_hash::{FxHashMap, FxHashSet};

use super::counts::MOST_HELPERS;
use super::journal::Journal;
use super::lower::Lowering;
use super::moves::{LAST, Moves};
use super::{Identity, Model};

/// A model is worth making afresh once it has this many stretches of marks, or once its removed
/// productions are this large and a quarter of the grammar.
const MOST_STRETCHES: usize = 4096;
const FREE_WASTE: usize = 1 << 14;

/// What it takes to patch one model.
pub(crate) struct Patcher {
    reviser: Reviser,
    unreadable: Option<Terminal>,
    /// By [`key`]: the marks of the alternatives that mention the symbol, in the order of the text.
    mentions: Groups<u32>,
    /// By production, in the order of the text.
    sites: Groups<Site>,
    /// The productions of lines that have no arrow yet. Their site is [`LAST`].
    unread: Vec<ProductionId>,
    waste: usize,
}

#[derive(Clone, Copy)]
struct Site {
    mark: u32,
    /// Orders the productions of one alternative.
    turn: u32,
}

/// The parts of a snapshot that a patch changes.
pub(crate) struct Subject<'a> {
    pub(crate) model: &'a mut Model,
    pub(crate) grammar: &'a mut Grammar,
    pub(crate) facts: &'a mut Facts,
}

/// What a patch changed.
pub(crate) struct Patch {
    /// The alternatives that were replaced, and where all marks were at that time.
    pub(crate) replaced: Range<u32>,
    pub(crate) earlier: Moves,
    /// The alternatives that took their place.
    pub(crate) written: Range<u32>,
    /// The marks of other alternatives for which a fact, a first rule or a source has changed.
    pub(crate) affected: Vec<u32>,
    /// The facts were computed afresh, and `affected` says nothing of them.
    pub(crate) has_new_facts: bool,
    pub(crate) changes_epsilon: bool,
    /// Those whose productions may be in another order.
    pub(crate) heads: Vec<Nonterminal>,
    /// How many alternatives were lowered, and how many productions the facts looked at.
    pub(crate) lowered: usize,
    pub(crate) visits: usize,
}

impl Patcher {
    /// Lowers the whole tree. None if what some alternative gives depends on those before it.
    pub(crate) fn lower(tree: &Tree) -> Option<(Self, Model, Grammar, Facts)> {
        if tree.has_differences() {
            return None;
        }
        let mut model = Model::blank(tree);
        let mut builder = GrammarBuilder::with_capacity(tree.all_alternatives().len());
        let mut lowering = Lowering::journaling(&mut model, &mut builder, None);
        lowering.rules(tree);
        lowering.unread_lines(tree);
        let start = lowering.start(tree);
        let void = lowering.new_nonterminal(Identity::Absent, Span::default());
        let (unreadable, mut journal) = lowering.finish();
        if model.constructs.len() >= MOST_HELPERS {
            return None;
        }
        let (reviser, grammar, facts) = Reviser::new(builder, start, void);

        let keys = 2 * grammar.nonterminal_count().max(grammar.terminal_count());
        let mut latest = vec![None; keys];
        (journal.mentions)
            .retain(|it| latest[key(it.symbol)].replace(it.alternative) != Some(it.alternative));
        let mut latest = vec![None; grammar.production_count()];
        (journal.productions).retain(|&(id, at)| latest[id.index()].replace(at) != Some(at));
        let mentions = journal.mentions.iter();
        let sites = (journal.productions.iter().zip(0..))
            .map(|(&(id, mark), turn)| (id.index(), Site { mark, turn }));
        let unread = journal.productions.iter().filter(|it| it.1 == LAST);
        let patcher = Self {
            reviser,
            unreadable,
            mentions: Groups::new(keys, mentions.map(|it| (key(it.symbol), it.alternative))),
            sites: Groups::new(grammar.production_count(), sites),
            unread: unread.map(|it| it.0).collect(),
            waste: 0,
        };
        let whole = tree.extent();
        model.rule_moves = Moves::starting_with(whole.rules);
        model.alternative_moves = Moves::starting_with(whole.alternatives);
        model.byte_moves = Moves::starting_with(whole.bytes);
        for &id in &patcher.unread {
            model.production_sources[id.index()] = patcher.source(&grammar, id);
        }
        Some((patcher, model, grammar, facts))
    }

    /// Edits have left so much behind that a fresh model is better.
    pub(crate) fn is_worn(&self, model: &Model) -> bool {
        self.waste > FREE_WASTE + model.node_symbols.len() / 4
            || model.byte_moves.stretch_count() > MOST_STRETCHES
            || model.byte_moves.next_mark() > LAST / 2
    }

    pub(crate) fn reviser(&self) -> &Reviser {
        &self.reviser
    }

    /// Replaces the window `old` of `old_tree` by the window `new` of `tree`. None if the rules
    /// outside it no longer read the same, and then nothing that was passed is of any further use.
    pub(crate) fn patch(
        &mut self,
        subject: Subject<'_>,
        (old_tree, old): (&Tree, Range<Extent>),
        (tree, new): (&Tree, Range<Extent>),
    ) -> Option<Patch> {
        let Subject {
            model,
            grammar,
            facts,
        } = subject;
        let rules = |window: &Range<Extent>| window.start.rules as usize..window.end.rules as usize;
        let (old_rules, new_rules) = (old_tree.excerpt(rules(&old)), tree.excerpt(rules(&new)));
        let replaced = old.start.alternatives..old.end.alternatives;
        let (released, _) = self.lower_excerpt(model, grammar, &old_rules);
        let renamed = model.roles.update(tree, &old_rules, &new_rules)?;
        if tree.has_differences()
            || (renamed.iter()).any(|&it| self.is_outside(model, it, &replaced))
        {
            return None;
        }
        model.nonterminal_of.resize(tree.names().count(), None);
        model.terminal_of.resize(tree.names().count(), None);
        let (claimed, lists) = self.lower_excerpt(model, grammar, &new_rules);
        if model.constructs.len() >= MOST_HELPERS {
            return None;
        }

        // The grammar's lists are sorted by sites, so a production leaves them before its sites change.
        let mut touched = Touched::default();
        let windows = released.productions.iter().chain(&claimed.productions);
        for id in windows.map(|it| it.0).chain(self.unread.iter().copied()) {
            touched.note(self, grammar, id);
        }
        for id in touched.productions.iter().filter(|it| it.1).map(|it| it.0) {
            let order = |id| order(&self.sites, model, id);
            self.reviser.unlist(grammar, id, order);
        }
        for id in take(&mut self.unread) {
            self.sites.edit(id.index()).pop();
        }
        let earlier = model.alternative_moves.clone();
        let symbols = self.move_sites(&earlier, &replaced, &released, &claimed);
        model.splice(&old, &new, lists);
        let lowered = old_rules.all_alternatives().len()
            + new_rules.all_alternatives().len()
            + self.update_symbols(model, grammar, tree, &symbols);
        self.note_first_mentions(model, &claimed, new.start.alternatives);

        let (start, unread) = self.lower_with(model, grammar, |lowering| {
            lowering.unread_lines(tree);
            lowering.start(tree)
        });
        for (&(id, _), turn) in unread.productions.iter().zip(0..) {
            // One that is listed stays where it is, since this site comes after its others.
            if self.sites.get(id.index()).is_empty() {
                touched.note(self, grammar, id);
            }
            let sites = self.sites.edit(id.index());
            if sites.last().is_none_or(|it| it.mark != LAST) {
                sites.push(Site { mark: LAST, turn });
                self.unread.push(id);
            }
        }

        let (mut added, mut removed) = (Vec::new(), Vec::new());
        for &(id, was_listed) in &touched.productions {
            if self.sites.get(id.index()).is_empty() {
                self.waste += grammar.production(id).body.len() + 1;
                removed.push(id);
                continue;
            }
            added.extend((!was_listed).then_some(id));
            let order = |id| order(&self.sites, model, id);
            self.reviser.list(grammar, id, order);
            model.production_sources[id.index()] = self.source(grammar, id);
        }
        for &head in touched.heads.keys() {
            self.update_first_rule(model, grammar, tree, head);
        }
        self.waste += 1;
        let outcome = (self.reviser).settle(grammar, facts, start, &added, &removed);

        let written = new.start.alternatives..new.end.alternatives;
        let flipped = outcome.flipped.as_deref().unwrap_or_default();
        let mut affected = self.affected(grammar, &touched, flipped);
        let is_written = |mark| mark >= earlier.next_mark();
        affected.retain(|&it| !is_written(it) && !replaced.contains(&earlier.place(it)));
        affected.sort_unstable();
        affected.dedup();
        Some(Patch {
            replaced,
            earlier,
            written,
            affected,
            has_new_facts: outcome.flipped.is_none(),
            changes_epsilon: outcome.changes_epsilon,
            heads: touched.heads.into_keys().collect(),
            lowered,
            visits: outcome.visits,
        })
    }

    fn lower_with<T>(
        &mut self,
        model: &mut Model,
        grammar: &mut Grammar,
        work: impl FnOnce(&mut Lowering<'_>) -> T,
    ) -> (T, Journal) {
        self.reviser.extend(grammar, |builder| {
            let mut lowering = Lowering::journaling(model, builder, self.unreadable);
            let result = work(&mut lowering);
            let journal;
            (self.unreadable, journal) = lowering.finish();
            (result, journal)
        })
    }

    /// For rules that the model has already, this only looks up what they use.
    fn lower_excerpt(
        &mut self,
        model: &mut Model,
        grammar: &mut Grammar,
        excerpt: &Tree,
    ) -> (Journal, Lists) {
        let mut lists = Lists::default();
        lists.swap(model);
        let ((), journal) = self.lower_with(model, grammar, |lowering| lowering.rules(excerpt));
        lists.swap(model);
        (journal, lists)
    }

    /// An alternative outside the window mentions a symbol of this name.
    fn is_outside(&self, model: &Model, name: Name, window: &Range<u32>) -> bool {
        let nonterminal = model.nonterminal_of(name).map(Symbol::from);
        let symbols = nonterminal
            .into_iter()
            .chain(model.terminal_of(name).map(Symbol::from));
        symbols.map(|it| self.mentions.get(key(it))).any(|marks| {
            let inside = model.alternative_moves.within(marks, window, |&it| it);
            inside.len() < marks.len()
        })
    }

    /// Replaces the sites in the window. Gives each symbol that had or has one there, and whether
    /// its first site was among them.
    fn move_sites(
        &mut self,
        moves: &Moves,
        window: &Range<u32>,
        released: &Journal,
        claimed: &Journal,
    ) -> Vec<(Symbol, bool)> {
        let mark = |alternative| moves.next_mark() + alternative;
        let mut sites: FxHashMap<_, Vec<Site>> =
            (released.productions.iter().map(|it| (it.0, Vec::new()))).collect();
        for (&(id, alternative), turn) in claimed.productions.iter().zip(0..) {
            let mark = mark(alternative);
            sites.entry(id).or_default().push(Site { mark, turn });
        }
        for (id, mut new) in sites {
            new.dedup_by_key(|it| it.mark);
            let list = self.sites.edit(id.index());
            list.splice(moves.within(list, window, |it| it.mark), new);
        }

        let mut mentions: FxHashMap<_, Vec<u32>> =
            (released.mentions.iter().map(|it| (it.symbol, Vec::new()))).collect();
        for it in &claimed.mentions {
            mentions
                .entry(it.symbol)
                .or_default()
                .push(mark(it.alternative));
        }
        let move_mentions = |(symbol, mut new): (Symbol, Vec<u32>)| {
            new.dedup();
            let list = self.mentions.edit(key(symbol));
            let old = moves.within(list, window, |&it| it);
            let held_first = old.start == 0 && !old.is_empty();
            list.splice(old, new);
            (symbol, held_first)
        };
        mentions.into_iter().map(move_mentions).collect()
    }

    /// Retires the symbols that have lost all their sites. Where the first site is now after the
    /// window, lowers its rule to see how the symbol is written there. Gives how many alternatives
    /// that took.
    fn update_symbols(
        &mut self,
        model: &mut Model,
        grammar: &mut Grammar,
        tree: &Tree,
        symbols: &[(Symbol, bool)],
    ) -> usize {
        let mut rules = BTreeSet::new();
        for &(symbol, held_first) in symbols {
            match self.mentions.get(key(symbol)).first() {
                None => model.retire(symbol),
                Some(&mark) if held_first && !model.alternative_moves.is_newest(mark) => {
                    rules.insert(tree.rule_of(model.alternative_moves.place(mark) as usize));
                }
                Some(_) => {}
            }
        }
        let mut lowered = 0;
        for rule in rules {
            let (journal, _) = self.lower_excerpt(model, grammar, &tree.excerpt(rule..rule + 1));
            let alternatives = tree.rule(rule).alternative_indices();
            self.note_first_mentions(model, &journal, alternatives.start as u32);
            lowered += alternatives.len();
        }
        lowered
    }

    /// `journal` is that of rules in one stretch, whose first alternative has the index `first`.
    fn note_first_mentions(&self, model: &mut Model, journal: &Journal, first: u32) {
        let Some(any) = journal.mentions.first() else {
            return;
        };
        let first_mark = model.alternative_moves.mark(first);
        let to_marks = (model.byte_moves.mark(any.span.start)).wrapping_sub(any.span.start);
        // Backwards, so that of several mentions in one alternative the first stays.
        for mention in journal.mentions.iter().rev() {
            if self.mentions.get(key(mention.symbol))[0] != first_mark + mention.alternative {
                continue;
            }
            let span = Span {
                start: mention.span.start.wrapping_add(to_marks),
                end: mention.span.end.wrapping_add(to_marks),
            };
            match mention.symbol {
                Symbol::Terminal(it) => model.terminals[it.index()].first_span = span,
                Symbol::Nonterminal(it) => {
                    let info = &mut model.nonterminals[it.index()];
                    info.first_span = span;
                    if let Identity::Helper(index) = info.identity {
                        model.constructs[index as usize].bracketed = mention.bracketed;
                    }
                }
            }
        }
    }

    /// A line without an arrow has no alternative, so the one where its head first appears stands in.
    fn source(&self, grammar: &Grammar, id: ProductionId) -> u32 {
        match self.sites.get(id.index())[0].mark {
            LAST => self.mentions.get(key(grammar.production(id).head.into()))[0],
            mark => mark,
        }
    }

    /// The mark of the first alternative of the head's first rule, or of a helper's first use.
    fn first_site(&self, grammar: &Grammar, head: Nonterminal) -> Option<u32> {
        let first = grammar.alternatives(head).next()?;
        Some(self.sites.get(first.id.index())[0].mark).filter(|&it| it != LAST)
    }

    fn update_first_rule(
        &self,
        model: &mut Model,
        grammar: &Grammar,
        tree: &Tree,
        head: Nonterminal,
    ) {
        let site = self.first_site(grammar, head);
        let rule = site.filter(|_| !model.is_helper(head)).map(|mark| {
            let rule = tree.rule_of(model.alternative_moves.place(mark) as usize);
            model.rule_moves.mark(rule as u32)
        });
        model.nonterminals[head.index()].first_rule = rule;
    }

    /// The marks of the alternatives about which something else may be said now. Some may be gone.
    fn affected(&self, grammar: &Grammar, touched: &Touched, flipped: &[Nonterminal]) -> Vec<u32> {
        let sites = |id: ProductionId| self.sites.get(id.index()).iter().map(|it| it.mark);
        let mentions = |symbol: Nonterminal| self.mentions.get(key(symbol.into()));
        let mut marks = Vec::from_iter(touched.productions.iter().flat_map(|it| sites(it.0)));
        for (&head, before) in &touched.heads {
            marks.extend(
                before
                    .first_site
                    .into_iter()
                    .chain(self.first_site(grammar, head)),
            );
            if before.had_rules != grammar.has_rules(head) {
                marks.extend(mentions(head));
            }
        }
        for &symbol in flipped {
            marks.extend(mentions(symbol));
            marks.extend(grammar.alternatives(symbol).flat_map(|it| sites(it.id)));
        }
        // Whether some body holds the start symbol may have changed.
        marks.extend(self.first_site(grammar, grammar.start()));
        marks
    }
}

/// The productions whose sites a patch changes, and their heads, as they were before it.
#[derive(Default)]
struct Touched {
    /// With whether the grammar had it.
    productions: Vec<(ProductionId, bool)>,
    known: FxHashSet<ProductionId>,
    heads: FxHashMap<Nonterminal, EarlierHead>,
}

struct EarlierHead {
    had_rules: bool,
    first_site: Option<u32>,
}

impl Touched {
    fn note(&mut self, patcher: &Patcher, grammar: &Grammar, id: ProductionId) {
        if !self.known.insert(id) {
            return;
        }
        let is_listed = !patcher.sites.get(id.index()).is_empty();
        self.productions.push((id, is_listed));
        let head = grammar.production(id).head;
        self.heads.entry(head).or_insert_with(|| EarlierHead {
            had_rules: grammar.has_rules(head),
            first_site: patcher.first_site(grammar, head),
        });
    }
}

/// The lists of a model that run beside those of its tree.
#[derive(Default)]
struct Lists {
    node_symbols: Vec<Option<Symbol>>,
    rule_heads: Vec<Nonterminal>,
    alternative_productions: Vec<ProductionId>,
}

impl Lists {
    fn swap(&mut self, model: &mut Model) {
        std::mem::swap(&mut self.node_symbols, &mut model.node_symbols);
        std::mem::swap(&mut self.rule_heads, &mut model.rule_heads);
        std::mem::swap(
            &mut self.alternative_productions,
            &mut model.alternative_productions,
        );
    }
}

impl Model {
    fn splice(&mut self, old: &Range<Extent>, new: &Range<Extent>, lists: Lists) {
        let (start, end, size) = (old.start, old.end, new.end - new.start);
        let indices = |start: u32, end: u32| start as usize..end as usize;
        (self.node_symbols).splice(indices(start.nodes, end.nodes), lists.node_symbols);
        (self.rule_heads).splice(indices(start.rules, end.rules), lists.rule_heads);
        self.alternative_productions.splice(
            indices(start.alternatives, end.alternatives),
            lists.alternative_productions,
        );
        self.rule_moves.replace(start.rules..end.rules, size.rules);
        (self.alternative_moves).replace(start.alternatives..end.alternatives, size.alternatives);
        self.byte_moves.replace(start.bytes..end.bytes, size.bytes);
    }

    /// No name or construct leads to the symbol any more, and its number is not used again.
    fn retire(&mut self, symbol: Symbol) {
        match symbol {
            Symbol::Terminal(it) => {
                if let Some(name) = self.terminals[it.index()].name.take() {
                    self.terminal_of[name.index()] = None;
                }
            }
            Symbol::Nonterminal(it) => {
                let info = &mut self.nonterminals[it.index()];
                info.first_span = Span::default();
                match std::mem::replace(&mut info.identity, Identity::Absent) {
                    Identity::Named(name) => self.nonterminal_of[name.index()] = None,
                    Identity::Helper(index) => {
                        let construct = &mut self.constructs[index as usize];
                        self.helper_of
                            .remove(&(construct.shape, take(&mut construct.choices)));
                    }
                    Identity::Absent => {}
                }
            }
        }
    }
}

fn key(symbol: Symbol) -> usize {
    match symbol {
        Symbol::Nonterminal(it) => 2 * it.index(),
        Symbol::Terminal(it) => 2 * it.index() + 1,
    }
}

/// Sorts productions as a fresh model numbers them.
fn order(sites: &Groups<Site>, model: &Model, id: ProductionId) -> (u32, u32) {
    let first = sites.get(id.index())[0];
    (
        model.alternative_moves.place_or_last(first.mark),
        first.turn,
    )
}
