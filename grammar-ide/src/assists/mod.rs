//! Code actions: refactorings and whole-file rewrites, one file each. Diagnostics offer some as fixes.

mod action;
mod cursor;

mod convert_notation;
mod extract_alternatives;
mod extract_symbols;
mod inline_everywhere;
mod inline_occurrence;
mod join_rules;
mod layer_by_precedence;
mod left_factor;
mod other_heads;
mod remove_left_recursion;
mod rewrite_file;
mod settle_all;
mod show_steps;
mod split_rules;

use grammar_syntax::Span;

pub use action::{Action, Effect, Kind, Weights};
use cursor::Cursor;
pub(crate) use layer_by_precedence::{layer_by_precedence, layer_to_disambiguate};
pub(crate) use left_factor::left_factor;
pub(crate) use other_heads::{move_labels, state_arrow};
pub(crate) use remove_left_recursion::remove_left_recursion;
pub(crate) use rewrite_file::rewrite_file;
pub use settle_all::Guess;
pub(crate) use settle_all::{
    bracket_names, closed_head, joined_line, mended_line, opens_marked_name, other_arrow,
    settle_all, settle_all_with,
};

use crate::document::Snapshot;

type Assist = fn(&Cursor<'_>) -> Vec<Action>;

/// An action's claim to a place in the first menu, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// Simplify and the two normal forms.
    MainRewrite,
    Fix,
    /// It says that a kind of warning is not wanted.
    Intent,
    Refactoring,
    LastResort,
    /// It is always behind the entry for more actions.
    Folded,
}

/// In the order of the menu.
const ASSISTS: &[(Kind, Rank, Assist)] = &[
    (Kind::Extract, Rank::Refactoring, extract_symbols::offer),
    (
        Kind::Extract,
        Rank::Refactoring,
        extract_alternatives::offer,
    ),
    (Kind::Inline, Rank::Refactoring, inline_occurrence::offer),
    (Kind::Inline, Rank::Refactoring, inline_everywhere::offer),
    (Kind::Rewrite, Rank::Refactoring, layer_by_precedence::offer),
    (
        Kind::Rewrite,
        Rank::Refactoring,
        remove_left_recursion::offer,
    ),
    (Kind::Rewrite, Rank::Refactoring, left_factor::offer),
    (Kind::Rewrite, Rank::Refactoring, join_rules::offer),
    (Kind::Rewrite, Rank::Refactoring, split_rules::offer),
    (Kind::Rewrite, Rank::MainRewrite, rewrite_file::offer_main),
    (Kind::Rewrite, Rank::Folded, rewrite_file::offer_others),
    (Kind::Rewrite, Rank::Folded, show_steps::offer),
    (Kind::Rewrite, Rank::Folded, convert_notation::offer),
];

/// The actions that apply to a selection.
pub(crate) fn assists(snapshot: &Snapshot, selection: Span) -> Vec<(Rank, Action)> {
    if !snapshot.has_grammar() {
        return Vec::new();
    }
    let cursor = Cursor::new(snapshot, selection);
    let offered = ASSISTS.iter().flat_map(|&(kind, rank, offer)| {
        offer(&cursor)
            .into_iter()
            .map(move |action| (rank, action.of_kind(kind)))
    });
    offered.collect()
}
