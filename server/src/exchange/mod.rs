//! Other tools' formats, to and from a grammar with names.
//!
//! Nothing is lost silently: a name that a format cannot hold is changed and reported in a remark,
//! and a grammar that it cannot hold is refused with the reason.

mod bison;
mod format;
mod jflap;
mod json;
mod latex;
mod named;
mod nltk;
mod notation;
mod rename;
mod source;

use grammar_syntax::Notation;

pub use format::{Format, export};
use named::{NamedGrammar, Names};
pub use notation::convert;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exported {
    pub text: String,
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Imported {
    grammar: NamedGrammar,
    /// The one closest to how the source was written.
    notation: Notation,
    remarks: Vec<String>,
}

/// A JFLAP or Bison file, whichever `text` is, as a grammar file.
pub fn import(text: &str, notation: Option<Notation>) -> Result<Exported, String> {
    let is_xml = text.trim_start().starts_with('<');
    let imported = if is_xml {
        jflap::import(text)
    } else {
        bison::import(text)
    }?;
    let mut printed = notation::print(&imported.grammar, notation.unwrap_or(imported.notation))?;
    printed.remarks.splice(..0, imported.remarks);
    Ok(printed)
}

/// A refusal that points into the imported text.
fn at_line(text: &str, offset: usize, reason: impl std::fmt::Display) -> String {
    let before = &text.as_bytes()[..offset.min(text.len())];
    format!("line {}: {reason}", crate::files::line_after(before))
}
