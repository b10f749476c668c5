//! The formats that a file can be exported to, for the command line and the editors alike.

use grammar_analysis::rewrite::{self, Form};
use grammar_syntax::Notation;

use super::{Exported, NamedGrammar, bison, convert, jflap, json, latex, nltk};
use crate::document::Snapshot;
use crate::refusal::{ExportRefusal, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Bnf,
    Quoted,
    Compact,
    Spaced,
    Json,
    Nltk,
    Bison,
    Jflap,
    Pda,
    Latex,
    Dot,
}

impl Format {
    /// Each with its name, and an example or a few words on it.
    pub const ALL: &[(Self, &str, &str)] = &[
        (Self::Bnf, "bnf", "<expr> ::= <expr> + <term>"),
        (Self::Quoted, "quoted", "NP -> Det N | 'I'"),
        (Self::Compact, "compact", "S -> aSb | ε"),
        (Self::Spaced, "spaced", "E -> E + T | id"),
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
    let foreign = |write: fn(&NamedGrammar) -> Result<Exported, Refusal>| {
        let source = plain()?;
        let keeps_weights =
            matches!(format, Format::Nltk | Format::Latex) && !source.weights.is_empty();
        Ok(with_losses(
            snapshot,
            write(&source)?,
            format,
            keeps_weights,
        ))
    };
    match format {
        Format::Bnf => convert(snapshot, Notation::Bnf),
        Format::Quoted => convert(snapshot, Notation::Quoted),
        Format::Compact => convert(snapshot, Notation::Compact),
        Format::Spaced => convert(snapshot, Notation::Spaced),
        Format::Json => Ok(json::export(snapshot, &plain()?)),
        Format::Nltk => foreign(nltk::export),
        Format::Bison => foreign(bison::export),
        Format::Jflap => foreign(jflap::export),
        Format::Latex => foreign(latex::export),
        Format::Dot => Ok(Exported {
            text: crate::questions::graph::dot(snapshot),
            remarks: Vec::new(),
        }),
        Format::Pda => {
            let gnf = rewrite::apply(Form::Gnf, snapshot.grammar(), &rewrite::Options::default());
            let gnf = gnf.map_err(ExportRefusal::NoGreibachForm)?;
            let automaton = jflap::export_pda(&NamedGrammar::rewritten(snapshot, &gnf))?;
            Ok(with_losses(snapshot, automaton, format, false))
        }
    }
}

/// Adds a remark for each thing that the file has and plain productions do not.
fn with_losses(
    snapshot: &Snapshot,
    mut exported: Exported,
    format: Format,
    keeps_weights: bool,
) -> Exported {
    let tree = &snapshot.tree;
    let mut remarks = Vec::new();
    if snapshot.model.has_helpers() {
        remarks.push("EBNF was expanded into plain productions".to_owned());
    }
    if !keeps_weights && tree.has_weights() {
        remarks.push("the weights were dropped".to_owned());
    }
    // LaTeX is read by people, to whom a class still means its characters.
    let is_for_a_tool = format != Format::Latex;
    if let Some(class) = tree.first_class().filter(|_| is_for_a_tool) {
        remarks.push(format!(
            "a character class such as `{}` became one terminal of that name, which no longer matches its characters",
            snapshot.slice(class)
        ));
    }
    if tree.dialect().words_are_text && is_for_a_tool {
        remarks.push(
            "words are no longer text: each string became one token, exactly as it is written"
                .to_owned(),
        );
    }
    exported.remarks.splice(..0, remarks);
    exported
}
