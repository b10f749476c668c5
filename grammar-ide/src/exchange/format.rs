//! The formats that a file can be exported to, for the command line and the editors alike.

use grammar_analysis::rewrite::{self, Form};
use grammar_syntax::characters::Meaning;
use grammar_syntax::{Notation, Standard};

use super::characters::{flat, spell_out};
use super::text::{by_way_of_ebnf, transcribe};
use super::{Exported, NamedGrammar, bison, convert, jflap, json, latex, nltk, railroad};
use crate::document::Snapshot;
use crate::refusal::{ExportRefusal, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Bnf,
    Quoted,
    Compact,
    Spaced,
    Abnf,
    Gbnf,
    Json,
    Nltk,
    Bison,
    Jflap,
    Pda,
    Latex,
    Dot,
    Railroad,
}

impl Format {
    /// Each with its name, and an example or a few words on it.
    pub const ALL: &[(Self, &str, &str)] = &[
        (Self::Bnf, "bnf", "<expr> ::= <expr> + <term>"),
        (Self::Quoted, "quoted", "NP -> Det N | 'I'"),
        (Self::Compact, "compact", "S -> aSb | ε"),
        (Self::Spaced, "spaced", "E -> E + T | id"),
        (Self::Abnf, "abnf", "ABNF, as in RFC 5234 and RFC 7405"),
        (Self::Gbnf, "gbnf", "GBNF, for llama.cpp"),
        (Self::Json, "json", "The grammar as it was read"),
        (
            Self::Nltk,
            "nltk",
            "For NLTK's CFG.fromstring, or PCFG.fromstring",
        ),
        (Self::Bison, "bison", "A Bison file without actions"),
        (Self::Jflap, "jflap", "A JFLAP grammar"),
        (
            Self::Pda,
            "pda",
            "The pushdown automaton of the Greibach normal form, for JFLAP",
        ),
        (Self::Latex, "latex", "An align* block"),
        (
            Self::Dot,
            "dot",
            "Which nonterminal uses which, for Graphviz",
        ),
        (Self::Railroad, "railroad", "Railroad diagrams, as one SVG"),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        Some(Self::ALL.iter().find(|it| it.1 == name)?.0)
    }
}

pub fn export(snapshot: &Snapshot, format: Format) -> Result<Exported, Refusal> {
    snapshot.read_whole()?;
    let plain = || {
        let source = NamedGrammar::plain(snapshot);
        source.validate().map(|()| source)
    };
    match format {
        Format::Bnf => convert(snapshot, Notation::Bnf),
        Format::Quoted => convert(snapshot, Notation::Quoted),
        Format::Compact => convert(snapshot, Notation::Compact),
        Format::Spaced => convert(snapshot, Notation::Spaced),
        Format::Abnf => transcribe(snapshot, Standard::Abnf),
        Format::Gbnf => transcribe(snapshot, Standard::Gbnf),
        Format::Json => Ok(with_case_remark(
            snapshot,
            json::export(snapshot, &plain()?),
        )),
        Format::Nltk => in_tokens(snapshot, format, nltk::export),
        Format::Bison => in_tokens(snapshot, format, bison::export),
        Format::Jflap => in_tokens(snapshot, format, jflap::export),
        Format::Pda => in_tokens(snapshot, format, jflap::export_pda),
        // LaTeX is read by people, to whom a class still means its characters.
        Format::Latex => {
            let source = plain()?;
            let typeset = with_case_remark(snapshot, latex::export(&source)?);
            Ok(with_losses(snapshot, typeset, !source.weights.is_empty()))
        }
        Format::Dot => Ok(Exported {
            text: crate::questions::graph::dot(snapshot),
            remarks: Vec::new(),
        }),
        Format::Railroad => Ok(with_case_remark(snapshot, railroad::export(snapshot)?)),
    }
}

/// For a tool that has neither EBNF nor classes, and whose words are tokens.
fn in_tokens(
    snapshot: &Snapshot,
    format: Format,
    write: fn(&NamedGrammar) -> Result<Exported, Refusal>,
) -> Result<Exported, Refusal> {
    let is_regular_expression =
        |it: &Meaning| matches!(it, Meaning::Pattern(pattern) if flat(pattern).is_none());
    if snapshot.tree.dialect().words_are_text
        && snapshot.meanings().iter().any(is_regular_expression)
    {
        return by_way_of_ebnf(snapshot, |ebnf| in_tokens(ebnf, format, write));
    }
    let source = if format == Format::Pda {
        let gnf = rewrite::apply(Form::Gnf, snapshot.grammar(), &rewrite::Options::default());
        NamedGrammar::rewritten(snapshot, &gnf.map_err(ExportRefusal::NoGreibachForm)?)
    } else {
        NamedGrammar::plain(snapshot)
    };
    let (source, remarks) = spell_out(snapshot, source, format == Format::Pda)?;
    source.validate()?;
    let mut exported = write(&source)?;
    exported.remarks.splice(..0, remarks);
    let keeps_weights = format == Format::Nltk && !source.weights.is_empty();
    Ok(with_losses(snapshot, exported, keeps_weights))
}

/// Adds a remark for each thing that the file has and plain productions do not.
fn with_losses(snapshot: &Snapshot, mut exported: Exported, keeps_weights: bool) -> Exported {
    let mut remarks = Vec::new();
    if snapshot.model.has_helpers() {
        remarks.push("EBNF was expanded into plain productions".to_owned());
    }
    if !keeps_weights && snapshot.tree.has_weights() {
        remarks.push("the weights were dropped".to_owned());
    }
    exported.remarks.splice(..0, remarks);
    exported
}

/// For a format that shows terminals as they are written.
fn with_case_remark(snapshot: &Snapshot, mut exported: Exported) -> Exported {
    if snapshot.tree.dialect().ignores_case() {
        let remark =
            "terminals are as ABNF writes them: a string matches its letters in either case";
        exported.remarks.push(remark.into());
    }
    exported
}
