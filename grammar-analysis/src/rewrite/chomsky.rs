//! The two passes that give bodies the shape of Chomsky normal form.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::builder::Builder;
use super::run::{Outcome, Run};
use super::{Method, Pass};
use crate::groups::Groups;
use crate::{Grammar, Nonterminal, Origin, Symbol, Weight};

/// Where a terminal may stay.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Terminals {
    /// As the only symbol of a body, for Chomsky normal form.
    Alone,
    /// As the first symbol of a body, for Greibach normal form.
    First,
}

/// Replaces each terminal `a` that may not `stay` by a nonterminal with the one rule `C_a -> a`.
pub(super) fn isolate_terminals(grammar: Grammar, stay: Terminals, run: &mut Run<'_>) -> Outcome {
    let mut out = Builder::like(&grammar);
    let mut stand_ins = vec![None; grammar.terminal_count()];
    let (mut made, mut body) = (Vec::new(), Vec::new());
    for production in grammar.productions() {
        body.clear();
        body.extend_from_slice(production.body);
        let kept = usize::from(stay == Terminals::First || body.len() == 1);
        for symbol in body.iter_mut().skip(kept) {
            if let Symbol::Terminal(terminal) = *symbol {
                *symbol = *stand_ins[terminal.index()].get_or_insert_with(|| {
                    let stand_in = out.new_nonterminal(Origin::Terminal(terminal));
                    made.push((stand_in, terminal));
                    Symbol::from(stand_in)
                });
            }
        }
        run.add(
            &mut out,
            production.head,
            &body,
            grammar.weight(production.id),
        )?;
    }
    for (stand_in, terminal) in made {
        run.add(&mut out, stand_in, &[terminal.into()], Weight::ONE)?;
    }
    let grammar = out.finish(grammar.start());
    run.record(&grammar, || Pass::IsolateTerminals);
    Ok(grammar)
}

/// Afterwards no body has more than two symbols. Helpers with equal rules are one helper,
/// and the compact method gives a head's long bodies one helper for each first symbol. The body
/// that leads to it then weighs their sum, and each has its share of 1 in the helper.
pub(super) fn split_long_bodies(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let trie = Trie::new(&grammar, run.method == Method::Compact, run)?;
    let representatives = trie.representatives();
    let mut out = Builder::like(&grammar);
    let mut pieces = vec![None; representatives.len()];
    let mut pending = VecDeque::new();
    for (production, top) in grammar.productions().zip(&trie.tops) {
        let owner = production.head;
        match *top {
            Some((first, rest)) => {
                pending.push_back((owner, first, rest, grammar.weight(production.id)))
            }
            None => run.copy(&mut out, &grammar, production)?,
        }
        while let Some((head, first, rest, weight)) = pending.pop_front() {
            let second =
                match rest {
                    Rest::Last(symbol) => symbol,
                    Rest::Node(node) => {
                        let node = representatives[node as usize] as usize;
                        Symbol::from(*pieces[node].get_or_insert_with(|| {
                            let piece: Nonterminal = out.new_nonterminal(Origin::Piece(owner));
                            let pairs = trie.pairs.get(node).iter();
                            pending.extend(pairs.map(|it| {
                                (piece, it.first, it.rest, trie.shares[it.share as usize])
                            }));
                            piece
                        }))
                    }
                };
            let weight = run.term(head, &[first, second], [weight]);
            run.add(&mut out, head, &[first, second], weight)?;
        }
    }
    let grammar = out.finish(grammar.start());
    run.record(&grammar, || Pass::SplitLongBodies);
    Ok(grammar)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair {
    first: Symbol,
    rest: Rest,
    /// The index of its part of its node's weight.
    share: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rest {
    Last(Symbol),
    Node(u32),
}

/// The long bodies, sharing their prefixes. A node's children have higher numbers.
struct Trie {
    /// For each production with a long body, the pair that replaces it.
    tops: Vec<Option<(Symbol, Rest)>>,
    pairs: Groups<Pair>,
    shares: IndexSet<Weight, FxBuildHasher>,
    nodes: usize,
}

impl Trie {
    fn new(grammar: &Grammar, share_prefixes: bool, run: &Run<'_>) -> Outcome<Self> {
        // The first nodes stand for the heads.
        let mut nodes = grammar.nonterminal_count() as u32;
        let mut children = FxHashMap::default();
        let (mut tops, mut pairs) = (Vec::new(), Vec::new());
        let pair = |first, rest| Pair {
            first,
            rest,
            share: 0,
        };
        // For each long body, in order.
        let mut weights = Vec::new();
        for production in grammar.productions() {
            let mut top = None;
            if let [prefix @ .., last_but_one, last] = production.body
                && !prefix.is_empty()
            {
                let mut node = production.head.index() as u32;
                for &symbol in prefix {
                    let child = match share_prefixes {
                        true => *children.entry((node, symbol)).or_insert(nodes),
                        false => nodes,
                    };
                    if child == nodes {
                        nodes += 1;
                        pairs.push((node as usize, pair(symbol, Rest::Node(child))));
                        // Merging equal suffixes will shrink the trie, so only a third of it counts
                        // against the limit.
                        run.check_size(pairs.len() as u64 / 3, 0)?;
                    }
                    top.get_or_insert((symbol, Rest::Node(child)));
                    node = child;
                }
                pairs.push((node as usize, pair(*last_but_one, Rest::Last(*last))));
                weights.extend(grammar.is_weighted().then(|| grammar.weight(production.id)));
            }
            tops.push(top);
        }
        let nodes = nodes as usize;
        let shares = match grammar.is_weighted() {
            true => share_out(&mut pairs, nodes, weights),
            false => IndexSet::from_iter([Weight::ONE]),
        };
        let below_heads = pairs
            .iter()
            .copied()
            .filter(|&(node, _)| node >= grammar.nonterminal_count());
        Ok(Self {
            tops,
            pairs: Groups::new(nodes, below_heads),
            shares,
            nodes,
        })
    }

    /// For each node, the last one with the same suffixes and shares.
    fn representatives(&self) -> Vec<u32> {
        let mut representatives = vec![0; self.nodes];
        let mut known: FxHashMap<Vec<Pair>, u32> = FxHashMap::default();
        for node in (0..self.nodes).rev() {
            let pairs = self.pairs.get(node).iter().map(|&pair| match pair.rest {
                Rest::Node(child) => Pair {
                    rest: Rest::Node(representatives[child as usize]),
                    ..pair
                },
                Rest::Last(_) => pair,
            });
            let mut signature: Vec<_> = pairs.collect();
            signature.sort_unstable();
            representatives[node] = *known.entry(signature).or_insert(node as u32);
        }
        representatives
    }
}

/// Gives each pair its part of the weight of the bodies through its node. A pair comes before those
/// of its child, and the pairs that end a body have the `weights`, in order.
fn share_out(
    pairs: &mut [(usize, Pair)],
    nodes: usize,
    mut weights: Vec<Weight>,
) -> IndexSet<Weight, FxBuildHasher> {
    let (mut totals, mut own) = (vec![Weight::ZERO; nodes], Vec::new());
    for &(node, pair) in pairs.iter().rev() {
        let weight = match pair.rest {
            Rest::Node(child) => totals[child as usize],
            Rest::Last(_) => weights.pop().expect("each long body has a weight"),
        };
        totals[node] += weight;
        own.push(weight);
    }
    let mut shares = IndexSet::default();
    for ((node, pair), weight) in pairs.iter_mut().rev().zip(own) {
        pair.share = shares.insert_full(weight.share_of(totals[*node])).0 as u32;
    }
    shares
}
