//! The formats that a file can be exported to, for the command line and the editors alike.

use grammar_analysis::rewrite::{self, Form};
use grammar_syntax::Notation;

use super::{Exported, NamedGrammar, bison, convert, jflap, json, latex, nltk};
use crate::ide::Snapshot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// <expr> ::= <expr> + <term>
    Bnf,
    /// NP -> Det N | 'I'
    Quoted,
    /// S -> aSb | ε
    Compact,
    /// E -> E + T | id
    Spaced,
    /// The grammar as it was read
    Json,
    /// For NLTK's CFG.fromstring, or PCFG.fromstring
    Nltk,
    /// A Bison file without actions
    Bison,
    /// A JFLAP grammar
    Jflap,
    /// The pushdown automaton of the Greibach normal form, for JFLAP
    Pda,
    /// An align* block
    Latex,
    /// Which nonterminal uses which, for Graphviz
    Dot,
}

pub fn export(snapshot: &Snapshot, format: Format) -> Result<Exported, String> {
    snapshot.read_whole()?;
    let plain = || {
        let source = NamedGrammar::plain(snapshot);
        source.admit().map(|()| source)
    };
    let foreign = |write: fn(&NamedGrammar) -> Result<Exported, String>| {
        let source = plain()?;
        let keeps_weights =
            matches!(format, Format::Nltk | Format::Latex) && !source.weights.is_empty();
        Ok(with_losses(snapshot, write(&source)?, keeps_weights))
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
            text: crate::ide::questions::graph::dot(snapshot),
            remarks: Vec::new(),
        }),
        Format::Pda => {
            let gnf = rewrite::apply(Form::Gnf, snapshot.grammar(), &rewrite::Options::default());
            let gnf =
                gnf.map_err(|refusal| format!("it has no Greibach normal form here: {refusal}"))?;
            let automaton = jflap::export_pda(&NamedGrammar::rewritten(snapshot, &gnf))?;
            Ok(with_losses(snapshot, automaton, false))
        }
    }
}

/// Adds a remark for each thing that the file has and plain productions do not.
fn with_losses(snapshot: &Snapshot, mut exported: Exported, keeps_weights: bool) -> Exported {
    let tree = &snapshot.tree;
    let mut remarks = Vec::new();
    if snapshot.model.has_helpers() {
        remarks.push("EBNF was expanded into plain productions".to_owned());
    }
    if !keeps_weights && tree.has_weights() {
        remarks.push("the weights were dropped".to_owned());
    }
    if let Some(class) = tree.first_class() {
        remarks.push(format!(
            "a character class such as `{}` became one terminal of that name",
            snapshot.slice(class)
        ));
    }
    exported.remarks.splice(..0, remarks);
    exported
}
