//! Other tools' formats, to and from a grammar with names.
//!
//! Nothing is lost silently: a name that a format cannot hold is changed and reported in a remark,
//! and a grammar that it cannot hold is refused with the reason.

mod antlr;
mod bison;
mod characters;
mod code;
mod cursor;
mod ebnf;
mod format;
mod import;
mod jflap;
mod json;
mod lark;
mod latex;
mod named;
mod nltk;
mod notation;
pub mod railroad;
mod remarks;
mod rename;
mod source;
mod text;
mod unreadable;

pub use format::{Format, export};
use import::Imported;
pub use import::{Beside, ImportError, import};
use named::{NamedGrammar, Names};
pub use notation::convert;
pub(crate) use text::in_gbnf;
pub use unreadable::Unreadable;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exported {
    pub text: String,
    pub remarks: Vec<String>,
}
