//! Every answer of cfg-lsp as plain data, for the protocol and the terminal alike.
//! This crate is the inside of that program, and no API: any release may change it.
//!
//! Text flows one way: rope, tree, grammar, facts, answer. Positions are byte offsets.
//! Nothing here knows a protocol, a terminal, a file, a thread or a clock.

// A module may import only from the groups above its own; `tests/layers.rs` checks that.

pub mod matching;

pub mod spelling;
pub mod wording;

pub mod page;
pub mod refusal;

pub mod document;

mod allow;
mod llama;
mod text_edit;

pub mod doubts;

pub mod caveats;
mod guard;

pub mod edit;

pub mod questions;

pub mod rewrite;

pub mod exchange;
pub mod explain;
pub mod steps;
pub mod trace;

pub mod assists;

pub mod diagnostics;

pub mod completion;
pub mod formatting;
pub mod hierarchy;
pub mod hints;
pub mod hover;
pub mod lenses;
pub mod menu;
pub mod outline;
pub mod rename;
pub mod tokens;

#[cfg(test)]
mod fixture;
