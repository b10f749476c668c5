//! Text to tree and back, for context-free grammars as people write them.
//!
//! Parsing never fails. It chooses a [`Dialect`] and gives a [`Tree`] whose spans point into the
//! text, with a [`Problem`] for each part that is wrong or could be read two ways. [`Roles`] tells
//! terminals from nonterminals, and [`Style`] writes new text in the habits of the file.
//!
//! ```
//! use grammar_syntax::{Notation, Role, Roles, Tree};
//!
//! let tree = Tree::parse("S -> aSb | ε", None);
//! assert_eq!(tree.notation(), Notation::Compact);
//!
//! let roles = Roles::of(&tree);
//! let first = &tree.alternatives(&tree.rules()[0])[0];
//! let symbols = tree.nodes(first).iter().filter_map(|node| roles.of_node(node.kind));
//! let symbols: Vec<_> = symbols.map(|(name, role)| (tree.names().text(name), role)).collect();
//! assert_eq!(symbols, [("a", Role::Terminal), ("S", Role::Nonterminal), ("b", Role::Terminal)]);
//! ```

#![deny(missing_docs)]

mod builder;
#[doc(hidden)]
pub mod characters;
mod chars;
mod compat;
mod conformance;
mod count;
mod detect;
mod dialect;
mod doubts;
mod format;
mod hints;
mod key;
mod layout;
mod lexer;
mod names;
mod parse;
mod pieces;
mod problem;
mod reparse;
mod roles;
mod settings;
mod span;
mod style;
mod tokens;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    rule
);

#[doc(hidden)]
pub use chars::has_subscript;
pub use chars::{is_compact_name, unbracketed};
#[allow(deprecated)]
pub use compat::{Reading, UnreadWord, Word, Words};
pub use count::{Count, Operator};
pub use dialect::{Dialect, Notation, Standard};
#[doc(hidden)]
pub use doubts::lookalike;
pub use format::{FormatError, format};
pub use hints::Hints;
#[doc(hidden)]
pub use hints::ProjectHints;
pub use key::Key;
#[doc(hidden)]
pub use lexer::latex::{
    escape as latex_text, nonterminal as latex_nonterminal, terminal as latex_terminal,
};
pub use lexer::weights::weight_number;
pub use names::{Name, Names};
#[doc(hidden)]
pub use pieces::{Extent, Untouched};
pub use problem::{Breach, LineShape, Lookalike, MAX_NESTING, Problem, ProblemKind};
pub use roles::{Role, Roles, is_possible_epsilon};
pub use settings::Setting;
pub use span::Span;
#[doc(hidden)]
pub use style::Habit;
pub use style::Style;
#[doc(hidden)]
pub use tokens::is_keyword;
pub use tree::{
    Alternative, Bracket, Node, NodeKind, Note, NoteKind, Repeat, Rule, Spelling, Tree, UnreadName,
};
