//! JFLAP's `.jff` files, versions 4 to 7. Every symbol is one character, and capitals are variables.

mod export;
mod import;
mod xml;

pub use export::{export, export_pda};
pub use import::import;

/// JFLAP leaves the field empty for the empty word, but people type the letter that it shows.
const EPSILONS: [char; 3] = ['λ', 'ε', 'ϵ'];
