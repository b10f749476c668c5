//! FIRST and FOLLOW, as their definitions give them.
//!
//! FIRST(α) holds t when α ⇒* t β; whether α is nullable is a separate fact.
//! FOLLOW(X) holds t when S ⇒* α X t β, so unreachable rules add nothing to it.

use fixedbitset::FixedBitSet;

use crate::components::Components;
use crate::groups::Groups;
use crate::{Closure, Facts, Grammar, Nonterminal, Symbol, Terminal};

/// The bits in each of the two tables: 64 MiB.
const MAX_TABLE_BITS: usize = 1 << 29;

/// The FOLLOW set of one symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Follow {
    /// The terminals that can come right after the symbol, sorted by index.
    pub terminals: Vec<Terminal>,
    /// Whether the symbol can end a sentential form.
    pub end: bool,
}

/// FIRST of a sequence of symbols, sorted by index. It takes time linear in the grammar.
pub fn first_of(grammar: &Grammar, nullable: &Closure, symbols: &[Symbol]) -> Vec<Terminal> {
    left_corners(grammar, nullable, leading(symbols, nullable).to_vec())
}

/// FOLLOW of one symbol, in time linear in the grammar.
pub fn follow_of(grammar: &Grammar, facts: &Facts, symbol: impl Into<Symbol>) -> Follow {
    let symbol = symbol.into();
    let productions = grammar.productions();
    let productions = productions.filter(|p| facts.reachable.contains(p.head));
    let (mut pending, mut pairs) = (Vec::new(), Vec::new());
    for production in productions.clone() {
        for &last in trailing(production.body, &facts.nullable) {
            if last == symbol {
                pending.push(production.head);
            } else if let Symbol::Nonterminal(last) = last {
                pairs.push((last.index(), production.head));
            }
        }
    }
    let parents = Groups::new(grammar.nonterminal_count(), pairs.iter().copied());
    let mut ends_with = FixedBitSet::with_capacity(grammar.nonterminal_count());
    while let Some(head) = pending.pop() {
        if !ends_with.put(head.index()) {
            pending.extend(parents.get(head.index()));
        }
    }
    let can_end = |above: Symbol| {
        above == symbol || above.nonterminal().is_some_and(|n| ends_with[n.index()])
    };
    let mut followers = Vec::new();
    for production in productions {
        let mut exposed = false;
        for &next in production.body {
            followers.extend(exposed.then_some(next));
            exposed = can_end(next) || exposed && is_nullable(next, &facts.nullable);
        }
    }
    Follow {
        terminals: left_corners(grammar, &facts.nullable, followers),
        end: can_end(grammar.start().into()),
    }
}

/// FIRST and FOLLOW of every nonterminal. For a single set, [`first_of`] and [`follow_of`] are
/// cheaper.
#[derive(Clone, Debug)]
pub struct FirstFollow {
    first: Sets,
    follow: Sets,
    end: usize,
}

impl FirstFollow {
    /// Computes all the sets. `None` if the FIRST sets, at one bit for each pair of a nonterminal
    /// and a terminal, would take more than 64 MiB.
    pub fn of(grammar: &Grammar, facts: &Facts) -> Option<Self> {
        let end = grammar.terminal_count();
        if grammar.nonterminal_count().saturating_mul(end + 1) > MAX_TABLE_BITS {
            return None;
        }
        let empty = || vec![FixedBitSet::with_capacity(end + 1); grammar.nonterminal_count()];
        let first = first_sets(grammar, &facts.nullable, empty());
        let follow = follow_sets(grammar, facts, &first, empty());
        Some(Self { first, follow, end })
    }

    /// FIRST of `nonterminal`, sorted by index.
    pub fn first(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Terminal> {
        self.first_bits(nonterminal).ones().map(Terminal::new)
    }

    /// FOLLOW of `nonterminal`.
    pub fn follow(&self, nonterminal: Nonterminal) -> Follow {
        let bits = self.follow_bits(nonterminal);
        let terminals = bits.ones().filter(|&bit| bit != self.end);
        Follow {
            terminals: terminals.map(Terminal::new).collect(),
            end: bits[self.end],
        }
    }

    /// One bit for each terminal, and a last one that is never set.
    pub(crate) fn first_bits(&self, nonterminal: Nonterminal) -> &FixedBitSet {
        self.first.get(nonterminal.index())
    }

    /// One bit for each terminal, and a last one for the end of input.
    pub(crate) fn follow_bits(&self, nonterminal: Nonterminal) -> &FixedBitSet {
        self.follow.get(nonterminal.index())
    }
}

/// A set for each node. The nodes of a component share the set of its first member.
#[derive(Clone, Debug)]
pub(crate) struct Sets {
    owners: Vec<u32>,
    sets: Vec<FixedBitSet>,
}

impl Sets {
    /// The least supersets of `sets` that satisfy the `inclusions`. Each `(node, other)` there says
    /// that the set of `node` includes that of `other`.
    pub(crate) fn closed(mut sets: Vec<FixedBitSet>, mut inclusions: Vec<(usize, usize)>) -> Self {
        inclusions.sort_unstable();
        inclusions.dedup();
        let included = Groups::new(sets.len(), inclusions.iter().copied());
        let components = Components::new(sets.len(), |node| included.get(node).iter().copied());
        let mut owners = vec![0; sets.len()];
        for component in 0..components.count() {
            let members = components.members(component);
            let owner = members.clone().next().unwrap_or_default();
            let mut union = FixedBitSet::new();
            for member in members {
                owners[member] = owner as u32;
                union.union_with(&std::mem::take(&mut sets[member]));
                let others = included.get(member).iter();
                for &other in others.filter(|&&other| components.of(other) != component) {
                    union.union_with(&sets[owners[other] as usize]);
                }
            }
            sets[owner] = union;
        }
        Self { owners, sets }
    }

    pub(crate) fn get(&self, node: usize) -> &FixedBitSet {
        &self.sets[self.owners[node] as usize]
    }
}

fn first_sets(grammar: &Grammar, nullable: &Closure, mut sets: Vec<FixedBitSet>) -> Sets {
    let mut inclusions = Vec::new();
    for production in grammar.productions() {
        let head = production.head.index();
        for &symbol in leading(production.body, nullable) {
            match symbol {
                Symbol::Terminal(terminal) => sets[head].insert(terminal.index()),
                Symbol::Nonterminal(corner) => inclusions.push((head, corner.index())),
            }
        }
    }
    Sets::closed(sets, inclusions)
}

fn follow_sets(grammar: &Grammar, facts: &Facts, first: &Sets, mut sets: Vec<FixedBitSet>) -> Sets {
    sets[grammar.start().index()].insert(grammar.terminal_count());
    let mut inclusions = Vec::new();
    // FIRST of the rest of the body is the terminal `next`, together with the set `rest` if
    // `has_rest`. Most symbols stand last or before a terminal, and need no union of sets.
    let mut rest = FixedBitSet::with_capacity(grammar.terminal_count() + 1);
    let productions = grammar.productions();
    for production in productions.filter(|p| facts.reachable.contains(p.head)) {
        let (mut next, mut has_rest) = (None::<Terminal>, false);
        for &symbol in production.body.iter().rev() {
            let Symbol::Nonterminal(used) = symbol else {
                (next, has_rest) = (symbol.terminal(), false);
                continue;
            };
            sets[used.index()].extend(next.map(Terminal::index));
            if has_rest {
                sets[used.index()].union_with(&rest);
            }
            let is_nullable = facts.nullable.contains(used);
            if has_rest && is_nullable {
                rest.union_with(first.get(used.index()));
            } else {
                rest.clone_from(first.get(used.index()));
            }
            (next, has_rest) = (next.filter(|_| is_nullable), true);
        }
        let last = trailing(production.body, &facts.nullable).iter();
        let last = last.filter_map(|symbol| symbol.nonterminal());
        inclusions.extend(last.map(|last| (last.index(), production.head.index())));
    }
    Sets::closed(sets, inclusions)
}

/// The terminals that can begin any one of `pending`.
fn left_corners(grammar: &Grammar, nullable: &Closure, mut pending: Vec<Symbol>) -> Vec<Terminal> {
    let mut seen = FixedBitSet::with_capacity(grammar.nonterminal_count());
    let mut terminals = FixedBitSet::with_capacity(grammar.terminal_count());
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(terminal) => terminals.insert(terminal.index()),
            Symbol::Nonterminal(head) if !seen.put(head.index()) => {
                let alternatives = grammar.alternatives(head);
                pending.extend(alternatives.flat_map(|p| leading(p.body, nullable)));
            }
            Symbol::Nonterminal(_) => {}
        }
    }
    terminals.ones().map(Terminal::new).collect()
}

/// The symbols that can come first once those before them derive ε.
pub(crate) fn leading<'a>(symbols: &'a [Symbol], nullable: &Closure) -> &'a [Symbol] {
    let non_nullable = symbols.iter().position(|&s| !is_nullable(s, nullable));
    non_nullable.map_or(symbols, |non_nullable| &symbols[..=non_nullable])
}

/// The symbols that can come last once those after them derive ε.
pub(crate) fn trailing<'a>(symbols: &'a [Symbol], nullable: &Closure) -> &'a [Symbol] {
    let non_nullable = symbols.iter().rposition(|&s| !is_nullable(s, nullable));
    &symbols[non_nullable.unwrap_or(0)..]
}

pub(crate) fn is_nullable(symbol: Symbol, nullable: &Closure) -> bool {
    symbol.nonterminal().is_some_and(|n| nullable.contains(n))
}
