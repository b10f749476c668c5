//! The two passes that give bodies the shape of Chomsky normal form.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::run::{Outcome, Run};
use super::{Method, Pass};
use crate::groups::Groups;
use crate::{Grammar, Nonterminal, Origin, Symbol};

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
    let mut out = grammar.empty_builder();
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
        run.add(&mut out, production.head, &body)?;
    }
    for (stand_in, terminal) in made {
        run.add(&mut out, stand_in, &[terminal.into()])?;
    }
    let grammar = out.finish(grammar.start());
    run.record(&grammar, || Pass::IsolateTerminals);
    Ok(grammar)
}

/// Afterwards no body has more than two symbols. Helpers with equal rules are one helper,
/// and the compact method gives a head's long bodies one helper for each first symbol.
pub(super) fn split_long_bodies(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let trie = Trie::new(&grammar, run.method == Method::Compact, run)?;
    let representatives = trie.representatives();
    let mut out = grammar.empty_builder();
    let mut pieces = vec![None; representatives.len()];
    let mut pending = VecDeque::new();
    for (production, top) in grammar.productions().zip(&trie.tops) {
        let owner = production.head;
        match *top {
            Some(pair) => pending.push_back((owner, pair)),
            None => run.add(&mut out, owner, production.body)?,
        }
        while let Some((head, (first, rest))) = pending.pop_front() {
            let second = match rest {
                Rest::Last(symbol) => symbol,
                Rest::Node(node) => {
                    let node = representatives[node as usize] as usize;
                    Symbol::from(*pieces[node].get_or_insert_with(|| {
                        let piece: Nonterminal = out.new_nonterminal(Origin::Piece(owner));
                        pending.extend(trie.pairs.get(node).iter().map(|&pair| (piece, pair)));
                        piece
                    }))
                }
            };
            run.add(&mut out, head, &[first, second])?;
        }
    }
    let grammar = out.finish(grammar.start());
    run.record(&grammar, || Pass::SplitLongBodies);
    Ok(grammar)
}

type Pair = (Symbol, Rest);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rest {
    Last(Symbol),
    Node(u32),
}

/// The long bodies, sharing their prefixes. A node's children have higher numbers.
struct Trie {
    /// For each production with a long body, the pair that replaces it.
    tops: Vec<Option<Pair>>,
    pairs: Groups<Pair>,
    nodes: usize,
}

impl Trie {
    fn new(grammar: &Grammar, share_prefixes: bool, run: &Run<'_>) -> Outcome<Self> {
        // The first nodes stand for the heads.
        let mut nodes = grammar.nonterminal_count() as u32;
        let mut children = FxHashMap::default();
        let (mut tops, mut pairs) = (Vec::new(), Vec::new());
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
                        pairs.push((node as usize, (symbol, Rest::Node(child))));
                        // Merging equal suffixes will shrink the trie, so only a third of it counts
                        // against the limit.
                        run.check_size(pairs.len() as u64 / 3, 0)?;
                    }
                    top.get_or_insert((symbol, Rest::Node(child)));
                    node = child;
                }
                pairs.push((node as usize, (*last_but_one, Rest::Last(*last))));
            }
            tops.push(top);
        }
        let nodes = nodes as usize;
        let below_heads = pairs
            .iter()
            .copied()
            .filter(|&(node, _)| node >= grammar.nonterminal_count());
        Ok(Self {
            tops,
            pairs: Groups::new(nodes, below_heads),
            nodes,
        })
    }

    /// For each node, the last one with the same set of suffixes.
    fn representatives(&self) -> Vec<u32> {
        let mut representatives = vec![0; self.nodes];
        let mut known: FxHashMap<Vec<Pair>, u32> = FxHashMap::default();
        for node in (0..self.nodes).rev() {
            let pairs = self
                .pairs
                .get(node)
                .iter()
                .map(|&(first, rest)| match rest {
                    Rest::Node(child) => (first, Rest::Node(representatives[child as usize])),
                    last => (first, last),
                });
            let mut signature: Vec<_> = pairs.collect();
            signature.sort_unstable();
            representatives[node] = *known.entry(signature).or_insert(node as u32);
        }
        representatives
    }
}
