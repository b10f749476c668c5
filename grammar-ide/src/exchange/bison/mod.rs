//! Bison and yacc files: the rules only, without actions or precedence.

mod export;
mod import;
mod tokens;

pub use export::export;
pub use import::import;
