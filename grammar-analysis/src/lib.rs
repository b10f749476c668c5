//! The theory of context-free grammars, on interned symbols.
//!
//! Nothing here knows names, text positions, I/O or the protocol. No function
//! recurses on the depth of the user's grammar.

mod components;
mod facts;
pub mod forms;
mod grammar;
mod groups;
pub mod rewrite;
mod symbol;
pub mod witness;

pub use facts::{Closure, Facts};
pub use grammar::{Grammar, GrammarBuilder, Production};
pub use symbol::{Nonterminal, Origin, ProductionId, Symbol, Terminal};
