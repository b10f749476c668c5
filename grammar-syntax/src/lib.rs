//! Text to tree and back, for grammar files in four notations.
//!
//! Parsing never fails: it gives a [`Tree`] whose spans point into the text,
//! with a [`Problem`] for each part that is wrong or could be read two ways.

mod builder;
mod chars;
mod detect;
mod doubts;
mod format;
mod layout;
mod lexer;
mod parse;
mod problem;
mod reading;
mod reparse;
mod roles;
mod settings;
mod span;
mod style;
mod survey;
mod tree;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    rule
);

pub use chars::{is_compact_name, unbracketed};
pub use format::{FormatError, format};
pub use problem::{LineShape, MAX_NESTING, Problem, ProblemKind};
pub use reading::{Notation, Reading};
pub use roles::{Role, Roles, is_possible_epsilon};
pub use settings::{Key, Setting};
pub use span::Span;
pub use style::Style;
pub use tree::{Alternative, Bracket, Node, NodeKind, Repeat, Rule, Spelling, Tree, UnreadWord};
pub use words::{Word, Words};
