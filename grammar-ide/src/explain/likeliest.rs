//! The likeliest word of a nonterminal in a weighted grammar.

use grammar_analysis::{Budget, Nonterminal};

use super::Depth;
use super::writing::LINE_WIDTH;
use crate::document::Snapshot;
use crate::page::Line;
use crate::wording::shorten;

/// The masses are found once for each version of the file.
const STEPS_FOR_MASSES: u64 = 50_000_000;

/// The word and its probability, and a warning unless the search proved that none is likelier.
pub(super) fn word(snapshot: &Snapshot, root: Nonterminal, depth: Depth) -> Option<Vec<Line>> {
    let distribution = snapshot
        .distribution(&mut Budget::steps(STEPS_FOR_MASSES))
        .ok()??;
    let budget = &mut Budget::steps(depth.pick(1_000_000, 30_000_000));
    let found = distribution.likeliest_word(root, budget).ok()??;
    let word = snapshot.join(found.word.iter().map(|&it| snapshot.show(it)));
    let word = shorten(word.into(), depth.pick(1, 10) * LINE_WIDTH);
    let weight = format!(", with {} {}", snapshot.weight_noun(), found.weight);
    let mut lines = vec![Line::default().code(word).prose(weight)];
    lines.extend(
        (!found.is_proved).then(|| Line::of("of those tried; one with many trees may be likelier")),
    );
    Some(lines)
}
