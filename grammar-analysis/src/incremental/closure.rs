//! Repairs one of the four sets after productions came and went.
//!
//! A production justifies its conclusions once all its premises are members. Each member has a
//! reason, and a rank above those of the reason's premises, so no member rests on itself. A member
//! whose reason is gone or has lost a premise is in doubt. It stays if another production justifies
//! it from lower ranks; otherwise it leaves, which puts in doubt those whose reasons cite it, and
//! it may join again with a higher rank.
//!
//! Doubts and offers are handled by rank, as in Dijkstra's algorithm. All lower ranks are final by
//! then, so a member leaves at most once, and a cycle cannot hold itself up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::{Closure, Grammar, Nonterminal, Production, ProductionId, Symbol};

/// Rounds are spread this far apart. A member that joins again a little higher then still lies
/// below those that cite it, and they stay.
const RANKS_IN_A_ROUND: u32 = 256;

/// The change reaches too far for a repair.
pub(super) struct TooFar;

#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// From all nonterminals of a body to its head.
    Up,
    /// From a head to each nonterminal of its body.
    Down,
}

/// By nonterminal: its place among the members of a set.
#[derive(Default)]
pub(super) struct Slots(Vec<u32>);

impl Slots {
    /// Turns the rounds of a set that was just computed into ranks.
    pub(super) fn prepare(set: &mut Closure) -> Self {
        let deepest = set.members.last().map_or(1, |it| set.rounds[it.index()]);
        let spread = RANKS_IN_A_ROUND.min(u32::MAX / deepest);
        let mut slots = vec![0; set.rounds.len()];
        for (slot, member) in set.members.iter().enumerate() {
            slots[member.index()] = slot as u32;
            set.rounds[member.index()] *= spread;
        }
        Self(slots)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Doubt,
    Offer(ProductionId),
}

pub(super) struct Repair<'a> {
    grammar: &'a Grammar,
    set: &'a mut Closure,
    slots: &'a mut Vec<u32>,
    /// How many more productions may be visited.
    budget: &'a mut usize,
    queue: BinaryHeap<Reverse<(u32, Event, Nonterminal)>>,
    flipped: FxHashSet<Nonterminal>,
}

impl<'a> Repair<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        set: &'a mut Closure,
        Slots(slots): &'a mut Slots,
        budget: &'a mut usize,
    ) -> Self {
        let count = grammar.nonterminal_count();
        set.rounds.resize(count, 0);
        set.reasons.resize(count, None);
        slots.resize(count, 0);
        Self {
            grammar,
            set,
            slots,
            budget,
            queue: BinaryHeap::new(),
            flipped: FxHashSet::default(),
        }
    }

    /// Only productions that `count` justify anything. Gives the nonterminals that joined or left.
    pub(super) fn run(
        mut self,
        direction: Direction,
        counts: impl Fn(Production<'_>) -> bool,
        added: &[ProductionId],
        removed: &[ProductionId],
    ) -> Result<Vec<Nonterminal>, TooFar> {
        let grammar = self.grammar;
        // The least rank that it can give, if it justifies anything.
        let rank_by = |set: &Closure, production: Production<'_>| {
            let mut ranks = direction.premises(production).map(|it| set.round(it));
            let highest = ranks.try_fold(0, |highest, rank| Some(rank?.max(highest)))?;
            counts(production).then(|| highest.saturating_add(1))
        };
        for &id in removed {
            self.doubt_conclusions(direction, grammar.production(id))?;
        }
        for &id in added {
            let production = grammar.production(id);
            self.offer_conclusions(direction, production, rank_by(self.set, production))?;
        }
        while let Some(Reverse((rank, event, symbol))) = self.queue.pop() {
            match event {
                _ if rank == u32::MAX => return Err(TooFar),
                Event::Offer(id) => {
                    let holds =
                        |set| rank_by(set, grammar.production(id)).is_some_and(|it| it <= rank);
                    if self.set.contains(symbol) || !holds(self.set) {
                        continue;
                    }
                    self.join(symbol, rank, id);
                    for next in direction.citing(grammar, symbol) {
                        self.offer_conclusions(direction, next, rank_by(self.set, next))?;
                    }
                }
                Event::Doubt => {
                    let mut offers = Vec::new();
                    for other in direction.concluding(grammar, symbol) {
                        self.visit()?;
                        match rank_by(self.set, other) {
                            Some(least) if least <= rank => {
                                self.set.reasons[symbol.index()] = Some(other.id);
                                break;
                            }
                            Some(least) => offers.push((least, Event::Offer(other.id), symbol)),
                            None => {}
                        }
                    }
                    if self.set.reason(symbol).is_none() {
                        self.leave(symbol);
                        self.queue.extend(offers.into_iter().map(Reverse));
                        for next in direction.citing(grammar, symbol) {
                            self.doubt_conclusions(direction, next)?;
                        }
                    }
                }
            }
        }
        Ok(self.flipped.into_iter().collect())
    }

    fn visit(&mut self) -> Result<(), TooFar> {
        *self.budget = self.budget.checked_sub(1).ok_or(TooFar)?;
        Ok(())
    }

    /// A member in doubt has no reason, so it is queued once.
    fn doubt_conclusions(
        &mut self,
        direction: Direction,
        production: Production<'_>,
    ) -> Result<(), TooFar> {
        for symbol in direction.conclusions(production) {
            let reason = &mut self.set.reasons[symbol.index()];
            if reason.take_if(|it| *it == production.id).is_some() {
                let rank = self.set.rounds[symbol.index()];
                self.queue.push(Reverse((rank, Event::Doubt, symbol)));
            }
        }
        self.visit()
    }

    fn offer_conclusions(
        &mut self,
        direction: Direction,
        production: Production<'_>,
        rank: Option<u32>,
    ) -> Result<(), TooFar> {
        if let Some(rank) = rank {
            let outside = (direction.conclusions(production)).filter(|&it| !self.set.contains(it));
            let offers = outside.map(|it| Reverse((rank, Event::Offer(production.id), it)));
            self.queue.extend(offers);
        }
        self.visit()
    }

    fn join(&mut self, symbol: Nonterminal, rank: u32, reason: ProductionId) {
        self.set.rounds[symbol.index()] = rank;
        self.set.reasons[symbol.index()] = Some(reason);
        self.slots[symbol.index()] = self.set.members.len() as u32;
        self.set.members.push(symbol);
        self.flip(symbol);
    }

    fn leave(&mut self, symbol: Nonterminal) {
        self.set.rounds[symbol.index()] = 0;
        let slot = self.slots[symbol.index()];
        self.set.members.swap_remove(slot as usize);
        if let Some(moved) = self.set.members.get(slot as usize) {
            self.slots[moved.index()] = slot;
        }
        self.flip(symbol);
    }

    fn flip(&mut self, symbol: Nonterminal) {
        if !self.flipped.remove(&symbol) {
            self.flipped.insert(symbol);
        }
    }
}

impl Direction {
    fn reversed(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
        }
    }

    fn premises(self, production: Production<'_>) -> impl Iterator<Item = Nonterminal> {
        let (head, body) = match self {
            Self::Up => (None, production.body),
            Self::Down => (Some(production.head), &[][..]),
        };
        (head.into_iter()).chain(body.iter().copied().filter_map(Symbol::nonterminal))
    }

    fn conclusions(self, production: Production<'_>) -> impl Iterator<Item = Nonterminal> {
        self.reversed().premises(production)
    }

    /// The productions that have the symbol as a premise, each once.
    fn citing(
        self,
        grammar: &Grammar,
        symbol: Nonterminal,
    ) -> impl Iterator<Item = Production<'_>> {
        let ids = match self {
            Self::Up => grammar.uses(symbol),
            Self::Down => grammar.by_head.get(symbol.index()),
        };
        ids.chunk_by(|one, next| one == next)
            .map(|same| grammar.production(same[0]))
    }

    /// Those that have it as a conclusion.
    fn concluding(
        self,
        grammar: &Grammar,
        symbol: Nonterminal,
    ) -> impl Iterator<Item = Production<'_>> {
        self.reversed().citing(grammar, symbol)
    }
}
