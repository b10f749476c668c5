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

use crate::refusal::Refusal;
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

/// Why another tool's file could not be imported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportError {
    /// What is wrong with the file, and its line where there is one.
    Unreadable(String),
    /// It was read, and cannot be written in the notation.
    Unwritable(Refusal),
}

/// A JFLAP or Bison file, whichever `text` is, as a grammar file.
pub fn import(text: &str, notation: Option<Notation>) -> Result<Exported, ImportError> {
    let is_xml = text.trim_start().starts_with('<');
    let imported = if is_xml {
        jflap::import(text)
    } else {
        bison::import(text)
    }
    .map_err(ImportError::Unreadable)?;
    let mut printed = notation::print(&imported.grammar, notation.unwrap_or(imported.notation))
        .map_err(ImportError::Unwritable)?;
    printed.remarks.splice(..0, imported.remarks);
    Ok(printed)
}

/// A refusal that points into the imported text.
fn at_line(text: &str, offset: usize, reason: impl std::fmt::Display) -> String {
    let before = &text.as_bytes()[..offset.min(text.len())];
    format!("line {}: {reason}", crate::wording::line_after(before))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use proptest::test_runner::{Config, RngSeed};

    const FILES: [&str; 3] = [
        "%{ int é; %}\n%token <a> A 1 \"é\"\n%left '\\x41'\n%%\ns[x]: A { \"}\" } t %prec A | ;\nt: 'a' /* c */;",
        "<structure><type>grammar</type><production><left>S</left><right>é&lt;S</right></production></structure>",
        "<structure><type>fa</type><state id='0' name='é'><initial/><final/></state>\
         <transition><from>0</from><to>0</to><read>[a-c]</read></transition></structure>",
    ];

    proptest! {
        #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_damaged_file_is_refused_or_gives_a_readable_grammar(
            file in select(&FILES[..]),
            damage in prop::collection::vec((any::<Index>(), select("%{}<>[]'\"\\/*&;:|é\n".chars().collect::<Vec<_>>()), any::<bool>()), 0..3),
        ) {
            let mut characters: Vec<char> = file.chars().collect();
            for &(place, character, replaces) in &damage {
                let at = place.index(characters.len());
                characters.splice(at..at + usize::from(replaces), [character]);
            }
            match super::import(&String::from_iter(characters), None) {
                Ok(imported) => prop_assert_eq!(crate::document::Snapshot::new(&imported.text, None).read_whole(), Ok(())),
                Err(reason) => prop_assert!(!damage.is_empty() && !matches!(reason, super::ImportError::Unwritable(crate::refusal::Refusal::Export(crate::refusal::ExportRefusal::ReadsBackDifferently(_)))), "{:?}", reason),
            }
        }
    }
}
