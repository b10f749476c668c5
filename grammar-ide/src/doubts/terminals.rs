//! What several families ask about a file's terminals.

use std::borrow::Cow;

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::{Key, Span, unbracketed};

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

pub(super) fn occurrences_of<'a>(
    snapshot: &'a Snapshot,
    name: &str,
) -> impl Iterator<Item = Span> + use<'a> {
    snapshot
        .symbol_named(name)
        .into_iter()
        .flat_map(|it| occurrences(snapshot, it))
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
    let text = snapshot.slice(doubt.span);
    match text.contains(['\n', '\r']) {
        true => shorten(
            Vec::from_iter(text.split_whitespace()).join(" ").into(),
            LONGEST,
        ),
        false => shorten(text, LONGEST),
    }
}

/// With or without angle brackets, as the file's heads are written.
pub(super) fn has_rule(snapshot: &Snapshot, name: &str) -> bool {
    let mut names = [name].into_iter().chain(unbracketed(name));
    names.any(|it| {
        (snapshot.tree.names().find(it)).is_some_and(|it| snapshot.model.roles.is_head(it))
    })
}

pub(super) fn is_mark(name: &str) -> bool {
    !name.contains(char::is_alphanumeric)
}

/// It names a part of a grammar, as `stmt` or `arg_list` does, and so is no keyword.
pub(super) fn names_a_construct(name: &str) -> bool {
    const PARTS: &str = "expr stmt statement term factor decl block param argument identifier condition digit letter character";
    let lowered = name.to_lowercase();
    let is_compound = name.contains(char::is_lowercase)
        && name
            .trim_matches('_')
            .chars()
            .skip(1)
            .any(|c| c.is_uppercase() || "_-".contains(c));
    is_compound || lowered == "exp" || PARTS.split(' ').any(|it| lowered.starts_with(it))
}

/// The rules of the head with this name hold the terminal, as `<if> ::= if …` does.
pub(super) fn is_word_of_its_head(snapshot: &Snapshot, terminal: Terminal, name: &str) -> bool {
    let head = (snapshot.tree.names().find(name)).and_then(|it| snapshot.model.nonterminal_of(it));
    let alternatives = head
        .into_iter()
        .flat_map(|it| snapshot.rules_of(it))
        .flat_map(|it| snapshot.tree.alternatives(it));
    alternatives
        .flat_map(|it| &snapshot.model.node_symbols()[it.node_indices()])
        .any(|&it| it == Some(terminal.into()))
}

/// The edits that write the two ends of a group anew.
pub(super) fn replace_ends(group: Span, open: &str, close: &str) -> [Edit; 2] {
    let (start, end) = (group.start as usize, group.end as usize);
    [
        Edit::replace(Span::new(start, start + 1), open),
        Edit::replace(Span::new(end - 1, end), close),
    ]
}
