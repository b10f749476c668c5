//! Code actions: refactorings and whole-file rewrites. Diagnostics offer some of them as fixes.

mod action;
mod convert;
mod precedence;
mod refactor;
mod whole_file;

use grammar_syntax::Span;

pub use action::{Action, Effect, Kind};
pub use precedence::{layer as layer_by_precedence, layer_against};
pub use refactor::{left_factor, remove_left_recursion};

use crate::document::Snapshot;

/// Each adds the actions that apply to a selection. They run only on a grammar with rules.
pub(crate) const PROVIDERS: &[fn(&Snapshot, Span, &mut Vec<Action>)] =
    &[refactor::offer, whole_file::offer, convert::offer];

pub struct Offer {
    pub action: Action,
    /// The indices of the diagnostics that it fixes.
    pub fixes: Vec<usize>,
}
