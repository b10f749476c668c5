//! LALR(1) lookaheads, by the relations of DeRemer and Pennello.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Item, Paths};
use super::{Tables, set_steps};
use crate::groups::Groups;
use crate::witness::Magnitude;
use crate::witness::first_follow::{Sets, is_nullable};
use crate::{Budget, Nonterminal, ProductionId, Stop, Symbol};

/// The lookahead sets of an LR(0) automaton. A goto is an edge on a nonterminal, and gotos are
/// numbered state by state.
pub(super) struct Lookaheads {
    /// Each goto's source and target.
    gotos: Vec<(usize, usize)>,
    /// Each goto's nonterminal.
    heads: Vec<Nonterminal>,
    /// For each state, what can be read there once nullable symbols are skipped.
    reads: Sets,
    /// For each goto, what can follow it.
    follows: Sets,
    includes: Groups<Inclusion>,
    /// For each state and reduction, the gotos that the reduction can lead to.
    lookback: FxHashMap<(usize, ProductionId), Vec<u32>>,
}

/// An edge of the `includes` relation. Only nullable symbols follow the nonterminal at `position`
/// of `production`, so it can be followed by whatever follows `outer`, the goto on the production's
/// head.
#[derive(Clone, Copy)]
struct Inclusion {
    outer: u32,
    production: ProductionId,
    position: u32,
}

impl Lookaheads {
    pub(super) fn of(
        tables: &Tables,
        automaton: &Automaton,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (grammar, nullable, states) =
            (&tables.grammar, &tables.facts.nullable, &automaton.states);
        let (mut gotos, mut heads, mut first_goto) = (Vec::new(), Vec::new(), Vec::new());
        for (source, state) in states.iter().enumerate() {
            first_goto.push(gotos.len());
            for (head, target) in state
                .edges
                .iter()
                .map_while(|edge| Some((edge.0.nonterminal()?, edge.1)))
            {
                gotos.push((source, target as usize));
                heads.push(head);
            }
        }
        let sets = states.len() + gotos.len();
        let mut bytes = automaton.bytes + sets * (120 + grammar.terminal_count() / 8);
        budget.hold(bytes)?;
        budget.spend(sets * (30 + 3 * set_steps(grammar)))?;

        let skips = gotos
            .iter()
            .zip(&heads)
            .filter(|&(_, &head)| nullable.contains(head));
        let direct = (0..states.len()).map(|state| shifts(tables, automaton, state));
        let reads = Sets::closed(direct.collect(), skips.map(|(&goto, _)| goto).collect());

        let (mut includes, mut lookback) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        let mut reached = Vec::new();
        for (outer, (&(source, _), &head)) in gotos.iter().zip(&heads).enumerate() {
            for production in grammar.alternatives(head) {
                let body = production.body;
                let non_nullable = body
                    .iter()
                    .rposition(|&symbol| !is_nullable(symbol, nullable))
                    .unwrap_or(0);
                let (before, mut visits) = (includes.len(), 0);
                reached.clear();
                reached.push(source);
                for (position, &symbol) in body.iter().enumerate() {
                    visits +=
                        reached.len() * grammar.class_members(symbol).map_or(1, Iterator::count);
                    if position >= non_nullable && symbol.nonterminal().is_some() {
                        let inclusion = Inclusion {
                            outer: outer as u32,
                            production: production.id,
                            position: position as u32,
                        };
                        // A class has no goto.
                        let goto = |&at: &usize| Some(first_goto[at] + states[at].edge(symbol)?);
                        includes.extend(reached.iter().filter_map(goto).map(|it| (it, inclusion)));
                    }
                    automaton.advance(grammar, &mut reached, symbol);
                }
                for &state in &reached {
                    let gotos = lookback.entry((state, production.id)).or_default();
                    gotos.push(outer as u32);
                }
                let added = includes.len() - before;
                bytes += 8 * reached.len() + added * 64;
                budget.spend(4 + 3 * visits + added * (10 + set_steps(grammar)))?;
                budget.hold(bytes + lookback.len() * 64)?;
            }
        }
        let initial = gotos.iter().map(|&(_, target)| reads.get(target).clone());
        let edges = includes
            .iter()
            .map(|(inner, inclusion)| (*inner, inclusion.outer as usize));
        Ok(Self {
            follows: Sets::closed(initial.collect(), edges.collect()),
            includes: Groups::new(gotos.len(), includes.iter().copied()),
            gotos,
            heads,
            reads,
            lookback,
        })
    }

    /// The lookaheads on which `state` reduces by `production`.
    pub(super) fn of_reduction(&self, state: usize, production: ProductionId) -> FixedBitSet {
        let mut set = FixedBitSet::new();
        for &goto in &self.lookback[&(state, production)] {
            set.union_with(self.follows.get(goto as usize));
        }
        set
    }

    /// The lookaheads of each item of each state, as merging the LR(1) states would give them.
    pub(super) fn of_items(
        &self,
        tables: &Tables,
        automaton: &Automaton,
        budget: &mut Budget<'_>,
    ) -> Result<FxHashMap<(usize, Item), FixedBitSet>, Stop> {
        let grammar = &tables.grammar;
        let mut sets = FxHashMap::<_, FixedBitSet>::default();
        for (goto, (&(source, _), &head)) in self.gotos.iter().zip(&self.heads).enumerate() {
            for production in grammar.alternatives(head) {
                let mut reached = vec![source];
                for read in 0..=production.body.len() {
                    budget.spend(reached.len() * (20 + set_steps(grammar)))?;
                    for &state in &reached {
                        let set = sets.entry((state, (production.id, read as u32)));
                        set.or_default().union_with(self.follows.get(goto));
                    }
                    if let Some(&symbol) = production.body.get(read) {
                        automaton.advance(grammar, &mut reached, symbol);
                    }
                }
                budget.hold(sets.len() * (80 + grammar.terminal_count() / 8))?;
            }
        }
        Ok(sets)
    }

    /// Symbols that lead to `state`, after which reducing by `production` lets the parser read `bit`.
    ///
    /// Not every path to the state will do: LALR merges states that differ in their lookaheads.
    pub(super) fn prefix(
        &self,
        tables: &Tables,
        (automaton, paths): (&Automaton, &Paths),
        (state, production): (usize, ProductionId),
        bit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Symbol>, Stop> {
        let before = |inclusion: Inclusion| {
            &tables.grammar.production(inclusion.production).body[..inclusion.position as usize]
        };
        let seeds = self.lookback[&(state, production)].iter();
        let mut queue: VecDeque<_> = seeds
            .map(|&goto| (goto as usize, None, Magnitude::ZERO))
            .collect();
        let mut came_from: FxHashMap<usize, Option<(usize, Inclusion)>> = FxHashMap::default();
        let mut best: Option<(Magnitude, usize)> = None;
        while let Some((goto, from, length)) = queue.pop_front() {
            budget.spend(4)?;
            if came_from.contains_key(&goto) || !self.follows.get(goto).contains(bit) {
                continue;
            }
            came_from.insert(goto, from);
            let (source, target) = self.gotos[goto];
            let candidate = (length + paths.length(source), goto);
            if self.reads.get(target).contains(bit) && best.is_none_or(|best| candidate < best) {
                best = Some(candidate);
            }
            for &inclusion in self.includes.get(goto) {
                budget.spend(inclusion.position as usize)?;
                let more = before(inclusion)
                    .iter()
                    .filter_map(|&s| tables.shortest().length(s));
                queue.push_back((
                    inclusion.outer as usize,
                    Some((goto, inclusion)),
                    length + more.sum(),
                ));
            }
        }
        let (_, mut goto) = best.expect("every lookahead is read after some goto");
        let mut symbols = paths.symbols(self.gotos[goto].0);
        let route = |goto: usize, body: &[Symbol], target| {
            automaton.route(&tables.grammar, self.gotos[goto].0, body, target)
        };
        while let Some((inner, inclusion)) = came_from[&goto] {
            symbols.extend(route(goto, before(inclusion), self.gotos[inner].0));
            goto = inner;
        }
        symbols.extend(route(
            goto,
            tables.grammar.production(production).body,
            state,
        ));
        Ok(symbols)
    }
}

/// The terminals that `state` can read. Accepting counts as reading the end of input.
pub(super) fn shifts(tables: &Tables, automaton: &Automaton, state: usize) -> FixedBitSet {
    let end = tables.grammar.terminal_count();
    let mut set = FixedBitSet::with_capacity(end + 1);
    let terminals = automaton.states[state]
        .edges
        .iter()
        .filter_map(|edge| edge.0.terminal());
    set.extend(terminals.map(|terminal| terminal.index()));
    set.set(end, automaton.accepting == Some(state));
    set
}
