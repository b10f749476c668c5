//! Seeded random derivations, which reach words far too long to list, and their shrinking.

use std::cell::OnceCell;

use super::unless_cancelled;
use crate::components::Components;
use crate::witness::{Contexts, Shortest};
use crate::{Budget, Grammar, Nonterminal, Production, ProductionId, Stop, Symbol, Terminal};

/// No random word is longer.
const LONGEST: usize = 600;
const SHRINKING_STEPS: u64 = 40_000_000;
/// The lengths aimed at, beyond that of the shortest word. They are taken in turn.
const EXTRA_LENGTHS: [usize; 12] = [4, 8, 12, 16, 6, 24, 10, 40, 14, 70, 20, 140];

/// SplitMix64 from a fixed seed, so that a grammar gets the same answer everywhere.
#[derive(Default)]
pub(crate) struct Random(u64);

impl Random {
    /// A number in `0..bound`.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

/// A node of a tree in preorder. One without a production derives its head's shortest word.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    head: Nonterminal,
    production: Option<ProductionId>,
}

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    shortest_words: Vec<OnceCell<Vec<Terminal>>>,
    /// For each production, how much longer its shortest word is than its head's. `None` if it has
    /// no word of at most [`LONGEST`] terminals.
    costs: Vec<Option<usize>>,
    /// For each nonterminal, whether it leads to a recursion.
    can_grow: Vec<bool>,
    /// Decides which productions the current derivation favours.
    taste: u64,
    pub(crate) random: Random,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(grammar: &'a Grammar, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.spend(30 * grammar.size())?;
        let shortest = Shortest::words(grammar);
        let length = |symbol: Symbol| {
            let length = usize::try_from(shortest.length(symbol)?.exact()?).ok();
            length.filter(|&it| it <= LONGEST)
        };
        let cost = |production: Production<'_>| {
            let own: usize = production
                .body
                .iter()
                .map(|&it| length(it))
                .sum::<Option<_>>()?;
            Some(own - length(production.head.into())?).filter(|_| own <= LONGEST)
        };
        let costs = Vec::from_iter(grammar.productions().map(cost));
        let used = |head| {
            let usable = grammar.alternatives(Nonterminal::new(head));
            let usable = usable.filter(|it| costs[it.id.index()].is_some());
            usable.flat_map(|it| it.nonterminals().map(Nonterminal::index))
        };
        let components = Components::new(grammar.nonterminal_count(), used);
        let mut can_grow = vec![false; grammar.nonterminal_count()];
        for head in (0..components.count()).flat_map(|it| components.members(it)) {
            can_grow[head] = components.on_cycle(head) || used(head).any(|it| can_grow[it]);
        }
        Ok(Self {
            grammar,
            shortest_words: vec![OnceCell::new(); grammar.nonterminal_count()],
            shortest,
            costs,
            can_grow,
            taste: 0,
            random: Random::default(),
        })
    }

    pub(crate) fn is_usable(&self, id: ProductionId) -> bool {
        self.costs[id.index()].is_some()
    }

    /// A tree that starts with the usable production `first`, and whose word is about `extra`
    /// terminals longer than that production's shortest.
    pub(crate) fn tree(
        &mut self,
        first: ProductionId,
        extra: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Node>, Stop> {
        // Even odds seldom repeat one production many times, as a limit on nesting needs.
        self.taste = self.random.below(2) as u64 * self.random.below(1 << 30) as u64;
        let (mut nodes, mut pending) = (Vec::new(), Vec::new());
        let mut next = Some((self.grammar.production(first).head, extra));
        while let Some((head, mut extra)) = next {
            budget.spend(20 + 6 * self.grammar.alternatives(head).len())?;
            let mut production = Some(first);
            if !nodes.is_empty() {
                production = (nodes.len() < 40 * extra + 200)
                    .then(|| self.choose(head, extra))
                    .flatten();
                let cost = production.and_then(|it| self.costs[it.index()]);
                extra = extra.saturating_sub(cost.unwrap_or(0));
            }
            nodes.push(Node { head, production });
            if let Some(id) = production {
                let children = self.grammar.production(id).nonterminals();
                let mut children = Vec::from_iter(children.map(|it| (it, 0)));
                budget.spend(4 * children.len())?;
                self.share(extra, &mut children);
                pending.extend(children.into_iter().rev());
            }
            next = pending.pop();
        }
        Ok(nodes)
    }

    fn choose(&mut self, head: Nonterminal, extra: usize) -> Option<ProductionId> {
        let can_grow = |it: Nonterminal| self.can_grow[it.index()];
        if extra == 0 && can_grow(head) && self.shortest_word(head).is_empty() {
            return None;
        }
        let odds = |production: Production<'_>| match self.costs[production.id.index()] {
            Some(cost) if cost <= extra || !can_grow(head) => {
                let liking = Random(self.taste << 32 | production.id.index() as u64).below(3);
                let liking = if self.taste == 0 {
                    1
                } else {
                    1 << (4 * liking)
                };
                match production.nonterminals().any(can_grow) {
                    true => liking * (1 + 4 * extra * extra),
                    false => liking * (1 + 4 * cost * cost),
                }
            }
            _ => 0,
        };
        let odds = Vec::from_iter(self.grammar.alternatives(head).map(odds));
        let mut ticket = self.random.below(odds.iter().sum::<usize>().max(1));
        let chosen = self
            .grammar
            .alternatives(head)
            .zip(odds)
            .find(|&(_, odds)| {
                let is_drawn = ticket < odds;
                ticket = ticket.saturating_sub(odds);
                is_drawn
            });
        chosen.map(|it| it.0.id)
    }

    /// Divides `extra` among the children that can use it.
    fn share(&mut self, mut extra: usize, children: &mut [(Nonterminal, usize)]) {
        let mut growing =
            Vec::from_iter(children.iter_mut().filter(|it| self.can_grow[it.0.index()]));
        while !growing.is_empty() {
            let child = growing.swap_remove(self.random.below(growing.len()));
            child.1 = match growing.is_empty() || self.taste % 2 == 1 {
                true => extra,
                false => self.random.below(extra + 1),
            };
            extra -= child.1;
        }
    }

    fn shortest_word(&self, head: Nonterminal) -> &[Terminal] {
        let word = || self.shortest.word(self.grammar, head, LONGEST);
        self.shortest_words[head.index()].get_or_init(|| word().expect("its production is usable"))
    }

    pub(crate) fn word(&self, tree: &[Node]) -> Vec<Terminal> {
        let (mut word, mut nodes) = (Vec::new(), tree.iter());
        let mut pending = vec![Symbol::from(tree[0].head)];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => word.push(terminal),
                Symbol::Nonterminal(head) => match nodes.next().and_then(|it| it.production) {
                    Some(id) => pending.extend(self.grammar.production(id).body.iter().rev()),
                    None => word.extend(self.shortest_word(head)),
                },
            }
        }
        word
    }

    /// The index just past the subtree at `root`.
    fn end_of(&self, tree: &[Node], root: usize) -> usize {
        let (mut end, mut open) = (root, 1);
        while open > 0 {
            let production = tree[end].production.map(|id| self.grammar.production(id));
            open = open + production.map_or(0, |it| it.nonterminals().count()) - 1;
            end += 1;
        }
        end
    }
}

/// A search among random words of one grammar for a witness: a word that passes some test.
pub(super) struct Hunt<'a> {
    sampler: Sampler<'a>,
    contexts: Contexts,
    /// The productions that a tree may start with: those of the start symbol, and all.
    firsts: [Vec<ProductionId>; 2],
    longest: usize,
    round: usize,
}

pub(super) type Test<'t> = dyn FnMut(&[Terminal], &mut Budget<'_>) -> Result<bool, Stop> + 't;

impl<'a> Hunt<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        max_length: Option<usize>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let sampler = Sampler::new(grammar, budget)?;
        let contexts = Contexts::of(grammar, &sampler.shortest);
        let usable = (grammar.productions())
            .filter(|it| sampler.is_usable(it.id) && contexts.length(it.head).is_some());
        let at_start = usable.clone().filter(|it| it.head == grammar.start());
        Ok(Self {
            firsts: [
                at_start.map(|it| it.id).collect(),
                usable.map(|it| it.id).collect(),
            ],
            sampler,
            contexts,
            longest: max_length.unwrap_or(LONGEST).min(LONGEST),
            round: 0,
        })
    }

    /// Draws one tree, and gives it if its word is a witness.
    pub(super) fn draw(
        &mut self,
        test: &mut Test<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Node>>, Stop> {
        budget.spend(100)?;
        let firsts = &self.firsts[self.sampler.random.below(3).min(1)];
        if firsts.is_empty() {
            return Ok(None);
        }
        let first = firsts[self.sampler.random.below(firsts.len())];
        let extra = EXTRA_LENGTHS[self.round % EXTRA_LENGTHS.len()].min(self.longest);
        self.round += 1;
        let tree = self.sampler.tree(first, extra, budget)?;
        let Some(word) = self.word(&tree, self.longest) else {
            return Ok(None);
        };
        // A long word of a very ambiguous grammar must not use up the budget.
        let share = budget.left() / 8;
        let passes = unless_cancelled(budget.within(share, |budget| test(&word, budget)))?;
        Ok((passes == Some(true)).then_some(tree))
    }

    /// The witness that is left of `tree` when no subtree can be cut out, or the budget is spent.
    pub(super) fn shrink(
        &self,
        mut tree: Vec<Node>,
        test: &mut Test<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Terminal>, Stop> {
        let mut word = self.word(&tree, self.longest).expect("it was drawn");
        let share = (budget.left() / 2).min(SHRINKING_STEPS);
        let shrink = |budget: &mut Budget<'_>| {
            let (mut root, mut has_shrunk) = (0, false);
            while !word.is_empty() && (root < tree.len() || std::mem::take(&mut has_shrunk)) {
                root %= tree.len();
                let mut smaller = None;
                for candidate in self.smaller(&tree, root) {
                    budget.spend(8 * tree.len())?;
                    if let Some(shorter) = self.word(&candidate, word.len() - 1)
                        && test(&shorter, budget)?
                    {
                        smaller = Some((candidate, shorter));
                        break;
                    }
                }
                match smaller {
                    Some(found) => {
                        ((tree, word), has_shrunk) = (found, true);
                        root = root.min(tree.len() - 1);
                    }
                    None => root += 1,
                }
            }
            Ok(())
        };
        unless_cancelled(budget.within(share, shrink))?;
        Ok(word)
    }

    /// The subtree at `root` alone; then `tree` with a shortest word, or a deeper subtree, in its place.
    fn smaller(&self, tree: &[Node], root: usize) -> impl Iterator<Item = Vec<Node>> {
        let (head, end) = (tree[root].head, self.sampler.end_of(tree, root));
        let with = move |middle: &[Node]| [&tree[..root], middle, &tree[end..]].concat();
        let production = None;
        let deeper = (root + 1..end).filter(move |&it| tree[it].head == head);
        let deeper = deeper.map(move |it| with(&tree[it..self.sampler.end_of(tree, it)]));
        [tree[root..end].to_vec(), with(&[Node { head, production }])]
            .into_iter()
            .chain(deeper)
    }

    /// The tree's word in the shortest context of its root, unless that is longer than `longest`.
    fn word(&self, tree: &[Node], longest: usize) -> Option<Vec<Terminal>> {
        let Sampler {
            grammar, shortest, ..
        } = &self.sampler;
        let middle = self.sampler.word(tree);
        let room = longest.checked_sub(middle.len())?;
        let (before, after) = self
            .contexts
            .around(grammar, shortest, tree[0].head, room)?;
        Some([before, middle, after].concat())
    }
}
