//! Why a nonterminal derives no word, or takes part in none.
//!
//! Both witnesses are lazy, the nearest symbols first, so a message that shows a
//! few items pays for a few.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::{Closure, Facts, Grammar, Nonterminal, ProductionId};

/// One reason why a nonterminal derives no word, as [`blocks`] lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    /// The nonterminal has no production.
    NoRules(Nonterminal),
    /// A production needs a nonterminal that derives no word either.
    Alternative {
        /// The production that cannot be completed.
        production: ProductionId,
        /// The non-generating nonterminal in its body, whose reasons are listed too.
        blocker: Nonterminal,
    },
}

/// Why `nonterminal` derives no word: a set of nonterminals, starting with it, in which every
/// alternative needs a member of the set. Empty for a generating nonterminal.
pub fn blocks<'a>(
    grammar: &'a Grammar,
    generating: &'a Closure,
    nonterminal: Nonterminal,
) -> impl Iterator<Item = Block> + 'a {
    let mut set = Worklist::of((!generating.contains(nonterminal)).then_some(nonterminal));
    let mut alternatives = None;
    std::iter::from_fn(move || {
        let production = loop {
            if let Some(production) = alternatives.as_mut().and_then(Iterator::next) {
                break production;
            }
            let head = set.pending.pop_front()?;
            if !grammar.has_rules(head) {
                return Some(Block::NoRules(head));
            }
            alternatives = Some(grammar.alternatives(head));
        };
        let production: crate::Production<'_> = production;
        let candidates = production.nonterminals();
        let candidates = candidates.filter(|&used| !generating.contains(used));
        // A member, or a symbol without rules, ends the explanation soonest.
        let blocker =
            candidates.min_by_key(|used| (!set.seen.contains(used), grammar.has_rules(*used)))?;
        set.insert(blocker);
        Some(Block::Alternative {
            production: production.id,
            blocker,
        })
    })
}

/// One reason why a nonterminal is unreachable or useless, as [`approaches`] lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approach {
    /// No body holds the nonterminal.
    Unused(Nonterminal),
    /// A body holds the nonterminal, but its head is unreachable or useless too. The reasons for
    /// that head are listed as well.
    Through {
        /// The production with that body.
        production: ProductionId,
        /// The nonterminal that it holds.
        used: Nonterminal,
    },
    /// A body holds the nonterminal, but derives no word.
    Blocked {
        /// The production with that body.
        production: ProductionId,
        /// The nonterminal that it holds.
        used: Nonterminal,
        /// A non-generating nonterminal in the same body.
        blocker: Nonterminal,
    },
}

/// Every path that leads to an unreachable nonterminal, or to one that is generating
/// but useless, walked backwards to where it fails. Empty for any other nonterminal.
pub fn approaches<'a>(
    grammar: &'a Grammar,
    facts: &'a Facts,
    nonterminal: Nonterminal,
) -> impl Iterator<Item = Approach> + 'a {
    let reachable = facts.reachable.contains(nonterminal);
    let useless = facts.generating.contains(nonterminal) && !facts.useful.contains(nonterminal);
    let mut set = Worklist::of((!reachable || useless).then_some(nonterminal));
    let (mut used, mut uses) = (nonterminal, &[][..]);
    std::iter::from_fn(move || {
        if uses.is_empty() {
            used = set.pending.pop_front()?;
            uses = grammar.uses(used);
        }
        let Some(&id) = uses.first() else {
            return Some(Approach::Unused(used));
        };
        uses = &uses[uses.partition_point(|&same| same == id)..];
        let production = grammar.production(id);
        let mut body = production.nonterminals();
        if reachable && let Some(blocker) = body.find(|&n| !facts.generating.contains(n)) {
            return Some(Approach::Blocked {
                production: id,
                used,
                blocker,
            });
        }
        set.insert(production.head);
        Some(Approach::Through {
            production: id,
            used,
        })
    })
}

struct Worklist {
    seen: FxHashSet<Nonterminal>,
    pending: VecDeque<Nonterminal>,
}

impl Worklist {
    fn of(first: Option<Nonterminal>) -> Self {
        Self {
            seen: first.into_iter().collect(),
            pending: first.into_iter().collect(),
        }
    }

    fn insert(&mut self, member: Nonterminal) {
        if self.seen.insert(member) {
            self.pending.push_back(member);
        }
    }
}
