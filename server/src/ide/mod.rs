//! Every answer as plain data, for the protocol and the terminal alike.
//!
//! Text flows one way: rope, tree, grammar, facts, answer. Positions are byte offsets.

pub mod actions;
pub mod completion;
pub mod diagnostics;
mod document;
pub mod edit;
pub mod explain;
pub mod formatting;
pub mod hierarchy;
pub mod hints;
pub mod hover;
pub mod lenses;
mod locate;
pub mod matching;
pub mod model;
pub mod occurrences;
pub mod outline;
pub mod page;
pub mod questions;
pub mod rename;
pub mod rewrite;
mod setting_help;
pub mod show;
mod size;
mod snapshot;
pub mod steps;
pub mod tokens;

pub use document::{Document, Draft};
pub use snapshot::{Analysis, Snapshot};
