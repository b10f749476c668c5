//! Text to tree and back, for grammar files in four notations.
//!
//! Parsing never fails: it gives a [`Tree`] whose spans point into the text,
//! with a [`Problem`] for each part that is wrong or could be read two ways.

mod builder;
#[doc(hidden)]
pub mod characters;
mod chars;
mod compat;
mod detect;
mod dialect;
mod doubts;
mod format;
mod hints;
mod layout;
mod lexer;
mod names;
mod parse;
mod problem;
mod reparse;
mod roles;
mod settings;
mod span;
mod statistics;
mod style;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    rule
);

pub use chars::{is_compact_name, unbracketed};
#[allow(deprecated)]
pub use compat::{Reading, UnreadWord, Word, Words};
pub use dialect::{Dialect, Notation, Standard};
pub use format::{FormatError, format};
pub use hints::Hints;
pub use names::{Name, Names};
pub use problem::{LineShape, MAX_NESTING, Problem, ProblemKind};
pub use roles::{Role, Roles, is_possible_epsilon};
pub use settings::{Key, Setting};
pub use span::Span;
pub use style::Style;
pub use tree::{Alternative, Bracket, Node, NodeKind, Repeat, Rule, Spelling, Tree, UnreadName};
