//! What several codes have in common.

pub(super) mod conflicts;
pub(super) mod doubts;
pub(super) mod normal_forms;
pub(super) mod useless;
pub(super) mod witnesses;
