//! The witnesses of what does not hold: what blocks a symbol, and where the paths to it fail.

use grammar_analysis::witness::{self, Approach, Block};
use grammar_analysis::{Nonterminal, ProductionId, Symbol};

use super::{Depth, writing};
use crate::document::Snapshot;
use crate::page::Line;

/// Why the symbol derives no word: each alternative involved, with a non-generating symbol in it.
pub(super) fn blocks(snapshot: &Snapshot, nonterminal: Nonterminal, depth: Depth) -> Vec<Line> {
    let blocks = witness::blocks(
        snapshot.grammar(),
        &snapshot.facts().generating,
        nonterminal,
    );
    let lines = blocks.map(|block| match block {
        Block::NoRules(symbol) => name(snapshot, symbol).prose(" has no rule"),
        Block::Alternative {
            production,
            blocker,
        } => writing::production(snapshot, production, None)
            .prose(" needs ")
            .then(name(snapshot, blocker)),
    });
    writing::first_lines(lines, depth.pick(6, 200))
}

/// Every use that could lead to the symbol, and why none does.
pub(super) fn approaches(snapshot: &Snapshot, nonterminal: Nonterminal, depth: Depth) -> Vec<Line> {
    let approaches = witness::approaches(snapshot.grammar(), snapshot.facts(), nonterminal);
    let lines = approaches.map(|approach| match approach {
        Approach::Unused(symbol) => Line::of("no rule uses ").then(name(snapshot, symbol)),
        Approach::Through { production, used } => {
            useless_head(snapshot, production, Some(used.into()))
        }
        Approach::Blocked {
            production, used, ..
        } => useless_production(snapshot, production, Some(used.into())),
    });
    writing::first_lines(lines, depth.pick(6, 200))
}

/// Why a useless production is in no derivation of a word.
pub(super) fn useless_production(
    snapshot: &Snapshot,
    id: ProductionId,
    marked: Option<Symbol>,
) -> Line {
    match blocker(snapshot, id) {
        Some(blocker) => production_but(snapshot, id, marked, blocker).prose(" derives no word"),
        None => useless_head(snapshot, id, marked),
    }
}

/// The first symbol of the body that derives no word.
pub(super) fn blocker(snapshot: &Snapshot, id: ProductionId) -> Option<Nonterminal> {
    let mut body = snapshot.grammar().production(id).nonterminals();
    body.find(|&used| !snapshot.facts().generating.contains(used))
}

fn useless_head(snapshot: &Snapshot, id: ProductionId, marked: Option<Symbol>) -> Line {
    let head = snapshot.grammar().production(id).head;
    let is_reached = snapshot.facts().reachable.contains(head);
    production_but(snapshot, id, marked, head).prose(if is_reached {
        " is useless"
    } else {
        " is unreachable"
    })
}

/// `S -> A B, but B`, which the caller goes on with.
fn production_but(
    snapshot: &Snapshot,
    id: ProductionId,
    marked: Option<Symbol>,
    culprit: Nonterminal,
) -> Line {
    writing::production(snapshot, id, marked)
        .prose(", but ")
        .then(name(snapshot, culprit))
}

fn name(snapshot: &Snapshot, nonterminal: Nonterminal) -> Line {
    Line::default().code(snapshot.show(nonterminal))
}
