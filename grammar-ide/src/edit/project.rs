//! Keeps the meaning of a new file in a project that has defaults.

use grammar_analysis::Symbol;
use grammar_syntax::{Hints, Tree};

use super::read_back::Expected;
use crate::document::Snapshot;
use crate::refusal::{ExportRefusal, Refusal};

/// The text, with the settings that make it read under `hints` as it does without any.
pub fn pinned_against(text: &str, hints: &Hints) -> Result<String, Refusal> {
    let beside = Tree::parse_with(text, hints);
    if !beside.may_rely_on_project() {
        return Ok(text.into());
    }
    let plain = Snapshot::new(text, None);
    let grammar = plain.grammar();
    let symbols = grammar
        .nonterminals()
        .map(Symbol::from)
        .chain(grammar.terminals().map(Symbol::from));
    let names = symbols.filter_map(|it| Some((it, plain.tree.names().text(plain.model.name(it)?))));
    let expected = Expected::written_in(plain.style())
        .with_rules(grammar, names, Some(&plain.model))
        .also_beside(Some(&beside));
    let pins = expected
        .pins(text)
        .map_err(|_| ExportRefusal::ReadsBackDifferently(plain.tree.notation()))?;
    Ok(pins + text)
}
