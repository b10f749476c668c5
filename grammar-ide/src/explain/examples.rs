//! The first few words of a nonterminal.

use grammar_analysis::search::Generator;
use grammar_analysis::{Budget, Nonterminal};

use super::Depth;
use super::writing::LINE_WIDTH;
use crate::document::Snapshot;
use crate::page::Line;

const LONGEST_WORD: usize = 24;

/// `a, ab, abb, …`: the words that a small budget finds. None if it finds only one of several,
/// since the page shows the shortest word anyway.
pub(super) fn words(snapshot: &Snapshot, root: Nonterminal, depth: Depth) -> Option<Line> {
    if snapshot.tree.first_error().is_some() || !snapshot.facts().generating.contains(root) {
        return None;
    }
    let budget = &mut Budget::steps(depth.pick(300_000, 100_000_000));
    let expanded = snapshot.expanded().listed();
    let by_name = |left, right| expanded.order(left, right);
    let mut words = Generator::new(
        expanded.grammar(),
        root,
        depth.pick(6, 12),
        None,
        by_name,
        budget,
    )
    .ok()?;
    let has_comma = snapshot.symbol_named(",").is_some() || expanded.has(',');
    let separator = Line::default()
        .code(if has_comma { " ·" } else { "," })
        .code(" ");
    let (mut line, mut shown) = (Line::default(), 0);
    let mut is_whole = true;
    let is_all = loop {
        let word = match words.next(budget) {
            Ok(Some(word)) if word.len() <= LONGEST_WORD => word,
            Ok(None) => break words.is_exhausted(),
            _ => break false,
        };
        is_whole &= word.iter().all(|&letter| expanded.is_whole(letter));
        let word = Line::default().code(match expanded.is_plain() {
            true => snapshot.join(word.into_iter().map(|it| snapshot.show(it))),
            false => expanded.show_word(&word),
        });
        if line.width() + word.width() + 6 > depth.pick(1, 2) * LINE_WIDTH {
            break false;
        }
        line = if shown > 0 {
            line.then(separator.clone()).then(word)
        } else {
            word
        };
        shown += 1;
    };
    match (is_all && is_whole, shown) {
        (true, 1) => Some(Line::of("only ").then(line)),
        (true, _) => Some(line),
        (false, 2..) => Some(line.then(separator).code("…")),
        (false, _) => None,
    }
}
