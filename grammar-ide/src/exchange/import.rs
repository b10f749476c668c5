//! Another tool's file as a grammar file: finds its format, reads it, and prints the result.

use grammar_syntax::{Hints, Notation};

use super::{Exported, NamedGrammar, Unreadable, antlr, bison, jflap, lark, notation};
use crate::document::Snapshot;
use crate::document::foreign::{self, Importer, Sample};
use crate::refusal::Refusal;

#[derive(Clone, Debug)]
pub(crate) struct Imported {
    pub(super) grammar: NamedGrammar,
    /// The one closest to how the source was written.
    pub(super) notation: Notation,
    pub(super) remarks: Vec<String>,
}

/// Why another tool's file could not be imported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportError {
    Unreadable(Unreadable),
    /// It was read, and cannot be written in the notation.
    Unwritable(Refusal),
}

/// By its name, the text of a file in the imported file's folder, if there is one; or why it cannot be read.
pub type Beside<'a> = &'a dyn Fn(&str) -> Result<Option<String>, Unreadable>;

/// `hints` has the extension of the source, and the notation of the result.
pub fn import(text: &str, hints: &Hints, beside: Beside<'_>) -> Result<Exported, ImportError> {
    let imported =
        read(text, hints.extension.as_deref(), beside).map_err(ImportError::Unreadable)?;
    let notation = hints.notation.unwrap_or(imported.notation);
    let mut printed = print(&imported.grammar, notation).map_err(ImportError::Unwritable)?;
    printed.remarks.splice(..0, imported.remarks);
    Ok(printed)
}

fn read(text: &str, extension: Option<&str>, beside: Beside<'_>) -> Result<Imported, Unreadable> {
    let by_content = foreign::identify(&Sample::of([text]), extension).map(|it| it.format);
    let by_name = extension.and_then(foreign::by_extension);
    let is_xml = text
        .trim_start()
        .starts_with('<')
        .then_some(Importer::Jflap);
    let importer = [by_content, by_name]
        .into_iter()
        .find_map(|it| it?.importer);
    match (is_xml.or(importer), by_content.or(by_name)) {
        (Some(Importer::Antlr), Some(format)) if format.importer.is_none() => {
            antlr::import(text, beside).map_err(|error| Unreadable {
                reason: format!("{} (it looks like {})", error.reason, format.name),
                ..error
            })
        }
        (Some(Importer::Antlr), _) => antlr::import(text, beside),
        (Some(Importer::Bison), _) => bison::import(text),
        (Some(Importer::Jflap), _) => jflap::import(text),
        (Some(Importer::Lark), _) => lark::import(text),
        (None, Some(format)) => {
            // The rules of yacc's relatives can often be read as yacc's.
            bison::import(text)
                .map_err(|_| Unreadable::new(format!("this is {}; {FORMATS}", format.name)))
        }
        (None, None) if text.contains("%%") => bison::import(text),
        // Lark's plainest files have no sign of their own.
        (None, None) => lark::import(text)
            .map_err(|_| Unreadable::new(format!("its format is not known; {FORMATS}"))),
    }
}

const FORMATS: &str = "only ANTLR 4 grammars and files of Lark, Bison and JFLAP can be imported";

fn print(grammar: &NamedGrammar, notation: Notation) -> Result<Exported, Refusal> {
    if grammar.constructs.is_empty() || matches!(notation, Notation::Quoted | Notation::Bnf) {
        return notation::print(grammar, notation);
    }
    let with_ebnf = notation::print(grammar, Notation::Quoted)?;
    let mut expanded = notation::convert(&Snapshot::new(&with_ebnf.text, None), notation)?;
    expanded.remarks.splice(..0, with_ebnf.remarks);
    Ok(expanded)
}

#[cfg(test)]
mod tests {
    use grammar_syntax::Hints;
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use proptest::test_runner::{Config, RngSeed};

    use super::{ImportError, Snapshot, import};
    use crate::refusal::{ExportRefusal, Refusal};

    const FILES: [(&str, &str); 6] = [
        (
            "g.y",
            "%{ int é; %}\n%token <a> A 1 \"é\"\n%left '\\x41'\n%%\ns[x]: A { \"}\" '\\033' } t %prec A | ;\nt: 'a' /* c */;",
        ),
        (
            "g.jff",
            "<structure><type>grammar</type><production><left>S</left><right>é&lt;S</right></production></structure>",
        ),
        (
            "g.jff",
            "<structure><type>fa</type><state id='0' name='é'><initial/><final/></state>\
         <transition><from>0</from><to>0</to><read>[a-c]</read></transition></structure>",
        ),
        (
            "g.g4",
            "grammar G; import L; @h { é } s[int i] : <assoc=right> x=t+? (A | 'é\\u{41}')* EOF # L | {p}? ~(A | B) . | ;\n\
         t : ('a' | t?) ; A : 'a' ; B : [\\]é] -> skip ;",
        ),
        (
            "g.g4",
            "parser grammar P; options { tokenVocab = L; } s : (C '\\n' | EOF)+ ~C ;",
        ),
        (
            "g.lark",
            "?start.1: l{A, \"é\"} [b \"0\"..\"2\"] -> x // é\n | /é\\/+/i b~1..3\nl{x, y}: x (y x)*\n\
         b: (\"a\"i | b?)+\nA: \"\\n\"\n%import c (D, e)\n%extend b: D\n%ignore \" \"",
        ),
    ];

    proptest! {
        #![proptest_config(Config { cases: 4000, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_damaged_file_is_refused_or_gives_a_readable_grammar(
            (name, file) in select(&FILES[..]),
            damage in prop::collection::vec((any::<Index>(), select("%{}<>[]()'\"\\/*+?~.,#&;:|é9 \n".chars().collect::<Vec<_>>()), any::<bool>()), 0..3),
        ) {
            let mut characters: Vec<char> = file.chars().collect();
            for &(place, character, replaces) in &damage {
                let at = place.index(characters.len());
                characters.splice(at..at + usize::from(replaces), [character]);
            }
            let lexer = |_: &str| Ok(Some("lexer grammar L; C : 'c' ; D : 'd' ;".to_owned()));
            match import(&String::from_iter(characters), &Hints::default().for_file(name), &lexer) {
                Ok(imported) => prop_assert_eq!(Snapshot::new(&imported.text, None).read_whole(), Ok(())),
                Err(reason) => prop_assert!(!damage.is_empty() && !matches!(reason, ImportError::Unwritable(Refusal::Export(ExportRefusal::ReadsBackDifferently(_)))), "{:?}", reason),
            }
        }
    }
}
