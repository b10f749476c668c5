//! Which nonterminals are generating, nullable, reachable and useful.
//!
//! Each set comes from one worklist, linear in the grammar, and records the
//! production and the textbook round that brought each member in.

use crate::{Grammar, Nonterminal, Production, ProductionId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Facts {
    pub generating: Closure,
    pub nullable: Closure,
    pub reachable: Closure,
    /// In the derivation of some word.
    pub useful: Closure,
}

impl Facts {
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

    /// The start symbol derives no word.
    pub fn language_is_empty(&self) -> bool {
        self.useful.members().is_empty()
    }

    /// The production is in the derivation of some word.
    pub fn is_useful(&self, production: Production<'_>) -> bool {
        self.useful.contains(production.head) && self.generating.covers(production)
    }
}

/// A set of nonterminals that grew round by round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closure {
    /// Counted from 1; 0 for a nonterminal outside the set.
    rounds: Vec<u32>,
    reasons: Vec<Option<ProductionId>>,
    members: Vec<Nonterminal>,
}

impl Closure {
    pub fn generating(grammar: &Grammar) -> Self {
        let mut waiting = vec![0; grammar.production_count()];
        for id in grammar.occurrences().by_used.all() {
            waiting[id.index()] += 1;
        }
        Self::bottom_up(grammar, waiting)
    }

    pub fn nullable(grammar: &Grammar) -> Self {
        // A terminal is never ticked off, so it blocks its production for good.
        let lengths = grammar.productions().map(|it| it.body.len() as u32);
        Self::bottom_up(grammar, lengths.collect())
    }

    pub fn reachable(grammar: &Grammar) -> Self {
        Self::top_down(grammar, |_| true)
    }

    pub fn useful(grammar: &Grammar, generating: &Self) -> Self {
        if !generating.contains(grammar.start()) {
            return Self::empty(grammar);
        }
        // Marked from the few symbols that do not generate, which spares a look at every body.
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

    #[inline]
    pub fn contains(&self, nonterminal: Nonterminal) -> bool {
        self.rounds[nonterminal.index()] != 0
    }

    /// Every nonterminal of the body is in the set.
    #[inline]
    pub fn covers(&self, production: Production<'_>) -> bool {
        production.nonterminals().all(|used| self.contains(used))
    }

    /// In the order they joined, so by round.
    pub fn members(&self) -> &[Nonterminal] {
        &self.members
    }

    /// The round in which the textbook's iteration adds it, counted from 1.
    pub fn round(&self, nonterminal: Nonterminal) -> Option<u32> {
        Some(self.rounds[nonterminal.index()]).filter(|&round| round != 0)
    }

    /// The production that brought it in. The start symbol is reached by none.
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

    /// Adds `member` if it is `earned` and new: one branch, which is seldom taken.
    #[inline]
    fn offer(&mut self, earned: bool, member: Nonterminal, round: u32, by: Option<ProductionId>) {
        if self.rounds[member.index()] | u32::from(!earned) == 0 {
            self.rounds[member.index()] = round;
            self.reasons[member.index()] = by;
            self.members.push(member);
        }
    }

    /// A head joins once one of its productions is `waiting` for no more symbols.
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
