//! Other tools' formats, to and from a grammar with names.
//!
//! Nothing is lost silently: a name that a format cannot hold is changed and reported in a remark,
//! and a grammar that it cannot hold is refused with the reason.

pub mod bison;
pub mod jflap;
pub mod latex;
mod named;
pub mod nltk;
mod rename;

pub use named::{NamedGrammar, Names};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exported {
    pub text: String,
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Imported {
    pub grammar: NamedGrammar,
    /// The one closest to how the source was written.
    pub notation: grammar_syntax::Notation,
    pub remarks: Vec<String>,
}

/// Reads a JFLAP or a Bison file; the content tells which.
pub fn import(text: &str) -> Result<Imported, String> {
    if text.trim_start().starts_with('<') {
        jflap::import(text)
    } else {
        bison::import(text)
    }
}

/// A refusal that points into the imported text.
fn at_line(text: &str, offset: usize, reason: impl std::fmt::Display) -> String {
    let before = &text.as_bytes()[..offset.min(text.len())];
    format!("line {}: {reason}", crate::files::line_after(before))
}
