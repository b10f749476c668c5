//! The checker: all that must be right for a proof to be true.
//!
//! It takes any data, and searches for nothing. Beyond the grammar it relies only on the basic
//! [`Facts`](crate::Facts), on strongly connected components, and on the LR(1) table.

pub(super) mod counts;
mod induction;
mod overlap;
pub(super) mod regular;

pub use induction::inclusions;
pub(super) use induction::{Descent, descent_to_piece};
pub use overlap::no_overlap;
pub(super) use overlap::{excludes, is_balanced, overlaps, visible};
