//! What parts alternatives, and what may only seem to.

pub(super) mod double_bars;
pub(super) mod empty_alternatives;
pub(super) mod head_lines;
pub(super) mod lists;
pub(super) mod lost_bars;
mod runs;
pub(super) mod separators;
pub(super) mod terminal_bars;
pub(super) mod torn_choices;
