//! Every answer as plain data, for the protocol and the terminal alike.
//!
//! Text flows one way: rope, tree, grammar, facts, answer. Positions are byte offsets.

pub mod actions;
pub mod diagnostics;
mod document;
pub mod edit;
mod locate;
pub mod model;
pub mod rewrite;
pub mod show;
mod snapshot;

pub use document::{Document, Draft};
pub use snapshot::{Analysis, Snapshot};
