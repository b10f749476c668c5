//! Text beside the grammar that was read as part of it, and the other way round.

pub(super) mod asides;
pub(super) mod comments;
pub(super) mod head_labels;
pub(super) mod hidden_rules;
pub(super) mod labels;
pub(super) mod margins;
pub(super) mod prose;
