//! What several families ask about a file's terminals.

use std::borrow::Cow;

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::{Key, Span};

use super::Doubt;
use crate::document::Snapshot;
use crate::text_edit::Edit;
use crate::wording::shorten;

/// Those that are first written without quotes, and that no setting declares.
pub(super) fn bare_terminals(
    snapshot: &Snapshot,
    is_suspect: impl Fn(&str) -> bool,
) -> impl Iterator<Item = Terminal> {
    snapshot.grammar().terminals().filter(move |&terminal| {
        let name = snapshot.name(terminal);
        snapshot.model.first_span(terminal).len() == name.len()
            && is_suspect(&name)
            && !is_declared_terminal(snapshot, &name)
    })
}

pub(super) fn is_declared_terminal(snapshot: &Snapshot, name: &str) -> bool {
    snapshot.tree.stated(Key::Terminals).any(|it| it == name)
}

pub(super) fn occurrences(snapshot: &Snapshot, wanted: Symbol) -> impl Iterator<Item = Span> {
    let nodes = snapshot
        .tree
        .all_nodes()
        .iter()
        .zip(snapshot.model.node_symbols());
    nodes
        .filter(move |&(_, &symbol)| symbol == Some(wanted))
        .map(|(node, _)| node.span)
}

/// Writes `text` wherever the doubt's symbol stands.
pub(super) fn replace_each(snapshot: &Snapshot, doubt: &Doubt, text: &str) -> Vec<Edit> {
    let spans = doubt
        .symbol
        .into_iter()
        .flat_map(|it| occurrences(snapshot, it));
    spans.map(|span| Edit::replace(span, text)).collect()
}

/// Writes the nonterminal in place of a bare name, and of a `<` that has lost its partner.
pub(super) fn write_bracketed(snapshot: &Snapshot, name: Span, nonterminal: &str) -> Edit {
    let before = name.start - 1;
    let start = if snapshot.text.byte(before as usize) == b'<' {
        before
    } else {
        name.start
    };
    Edit::replace(Span { start, ..name }, nonterminal)
}

/// The name of the doubt's symbol; without one, the text in doubt.
pub(super) fn name_of<'a>(snapshot: &'a Snapshot, doubt: &Doubt) -> Cow<'a, str> {
    doubt
        .symbol
        .map_or_else(|| snapshot.slice(doubt.span), |it| snapshot.name(it))
}

/// The same, as a message shows it.
pub(super) fn shown<'a>(snapshot: &'a Snapshot, doubt: &Doubt) -> Cow<'a, str> {
    doubt
        .symbol
        .map_or_else(|| snapshot.slice(doubt.span), |it| snapshot.show(it))
}

/// The text in doubt, cut to fit a message.
pub(super) fn excerpt<'a>(snapshot: &'a Snapshot, doubt: &Doubt) -> Cow<'a, str> {
    const LONGEST: usize = 40;
    shorten(snapshot.slice(doubt.span), LONGEST)
}
