//! Which nonterminals are generating, nullable, reachable and useful.
//!
//! Each set comes from one worklist, linear in the grammar, and records the
//! production and the textbook round that brought each member in.

use crate::{Grammar, Nonterminal, Production, ProductionId};

/// The four basic sets of a grammar's nonterminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Facts {
    /// Those that derive some word.
    pub generating: Closure,
    /// Those that derive ε.
    pub nullable: Closure,
    /// Those that occur in some sentential form derived from the start symbol.
    pub reachable: Closure,
    /// Those that occur in the derivation of some word of the language.
    pub useful: Closure,
}

impl Facts {
    /// Computes all four sets, in time linear in the grammar.
    pub fn of(grammar: &Grammar) -> Self {
        let (generating, reachable) = (Closure::generating(grammar), Closure::reachable(grammar));
        let all_generate = generating.members.len() == grammar.nonterminal_count();
        let useful = if all_generate {
            reachable.clone()
        } else {
            Closure::useful(grammar, &generating)
        };
        Self {
            nullable: Closure::nullable(grammar),
            useful,
            reachable,
            generating,
        }
    }

    /// Whether the start symbol derives no word.
    pub fn language_is_empty(&self) -> bool {
        self.useful.members().is_empty()
    }

    /// Whether the derivation of some word of the language applies `production`.
    pub fn is_useful(&self, production: Production<'_>) -> bool {
        self.useful.contains(production.head) && self.generating.covers(production)
    }
}

/// A set of nonterminals found by fixed-point iteration, with the round in which each member joined
/// and the production that added it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closure {
    /// Counted from 1; 0 for a nonterminal outside the set.
    pub(crate) rounds: Vec<u32>,
    pub(crate) reasons: Vec<Option<ProductionId>>,
    pub(crate) members: Vec<Nonterminal>,
}

impl Closure {
    /// The nonterminals that derive some word.
    pub fn generating(grammar: &Grammar) -> Self {
        let mut waiting = vec![0; grammar.production_count()];
        for id in grammar.nonterminals().flat_map(|it| grammar.uses(it)) {
            waiting[id.index()] += 1;
        }
        Self::bottom_up(grammar, waiting)
    }

    /// The nonterminals that derive ε.
    pub fn nullable(grammar: &Grammar) -> Self {
        // Terminals are counted but never join the set, so a body with one never reaches 0.
        let lengths = grammar.productions().map(|it| it.body.len() as u32);
        Self::bottom_up(grammar, lengths.collect())
    }

    /// The nonterminals that occur in some sentential form derived from the start symbol.
    pub fn reachable(grammar: &Grammar) -> Self {
        Self::top_down(grammar, |_| true)
    }

    /// The nonterminals in the derivation of some word of the language. `generating` must be
    /// [`Closure::generating`] of the same grammar.
    pub fn useful(grammar: &Grammar, generating: &Self) -> Self {
        if !generating.contains(grammar.start()) {
            return Self::empty(grammar);
        }
        // Going through the uses of the few non-generating symbols avoids reading every body.
        let mut blocked = vec![false; grammar.production_count()];
        for dead_end in grammar
            .nonterminals()
            .filter(|&it| !generating.contains(it))
        {
            grammar
                .uses(dead_end)
                .iter()
                .for_each(|id| blocked[id.index()] = true);
        }
        Self::top_down(grammar, |id| !blocked[id.index()])
    }

    /// Whether `nonterminal` is in the set.
    #[inline]
    pub fn contains(&self, nonterminal: Nonterminal) -> bool {
        self.rounds[nonterminal.index()] != 0
    }

    /// Whether every nonterminal in the production's body is in the set.
    #[inline]
    pub fn covers(&self, production: Production<'_>) -> bool {
        production.nonterminals().all(|used| self.contains(used))
    }

    /// The members in the order they joined, and so sorted by round.
    pub fn members(&self) -> &[Nonterminal] {
        &self.members
    }

    /// The round in which the textbook's iteration adds `nonterminal`, counted from 1. `None` if it
    /// is no member.
    pub fn round(&self, nonterminal: Nonterminal) -> Option<u32> {
        Some(self.rounds[nonterminal.index()]).filter(|&round| round != 0)
    }

    /// The production that added `nonterminal`. `None` if it is no member, and for the start symbol
    /// in the reachable and the useful set.
    pub fn reason(&self, nonterminal: Nonterminal) -> Option<ProductionId> {
        self.reasons[nonterminal.index()]
    }

    fn empty(grammar: &Grammar) -> Self {
        Self {
            rounds: vec![0; grammar.nonterminal_count()],
            reasons: vec![None; grammar.nonterminal_count()],
            members: Vec::new(),
        }
    }

    /// Adds `member` if it `qualifies` and is new. Both tests share one branch, for speed.
    #[inline]
    fn offer(
        &mut self,
        qualifies: bool,
        member: Nonterminal,
        round: u32,
        by: Option<ProductionId>,
    ) {
        if self.rounds[member.index()] | u32::from(!qualifies) == 0 {
            self.rounds[member.index()] = round;
            self.reasons[member.index()] = by;
            self.members.push(member);
        }
    }

    /// `waiting` counts the body symbols of each production that are not yet in the set. A head
    /// joins when the count of one of its productions reaches 0.
    fn bottom_up(grammar: &Grammar, mut waiting: Vec<u32>) -> Self {
        let mut set = Self::empty(grammar);
        for (production, &count) in grammar.productions().zip(&waiting) {
            set.offer(count == 0, production.head, 1, Some(production.id));
        }
        let mut next = 0;
        while let Some(&member) = set.members.get(next) {
            next += 1;
            let round = set.rounds[member.index()] + 1;
            for &id in grammar.uses(member) {
                waiting[id.index()] -= 1;
                let head = grammar.production(id).head;
                set.offer(waiting[id.index()] == 0, head, round, Some(id));
            }
        }
        set
    }

    /// What the start symbol reaches through `passable` productions.
    fn top_down(grammar: &Grammar, passable: impl Fn(ProductionId) -> bool) -> Self {
        let mut set = Self::empty(grammar);
        set.offer(true, grammar.start(), 1, None);
        let mut next = 0;
        while let Some(&member) = set.members.get(next) {
            next += 1;
            let round = set.rounds[member.index()] + 1;
            for &(used, id) in grammar.occurrences().by_head.get(member.index()) {
                set.offer(passable(id), used, round, Some(id));
            }
        }
        set
    }
}
