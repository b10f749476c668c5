//! The theory of context-free grammars, on interned symbols.
//!
//! Nothing here knows names, text positions, I/O or the protocol. No function
//! recurses on the depth of the user's grammar.

mod budget;
mod components;
mod facts;
pub mod forms;
mod grammar;
mod groups;
mod occurrences;
pub mod parse;
pub mod rewrite;
pub mod search;
mod symbol;
pub mod tables;
pub mod witness;

pub use budget::{Budget, Progress, Stop};
pub use facts::{Closure, Facts};
pub use grammar::{Grammar, GrammarBuilder, Production};
pub use symbol::{Nonterminal, Origin, ProductionId, Symbol, Terminal};
