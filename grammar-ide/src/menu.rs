//! What the user can do at a place: quick fixes, refactorings and whole-file rewrites.
//!
//! Listing actions is cheap. An action's edits are worked out only when it is chosen.

use grammar_syntax::Span;

use crate::assists::{Action, Kind, assists};
use crate::diagnostics::{Diagnostic, Scope, Severities, diagnostics};
use crate::document::Snapshot;

pub struct Offer {
    pub action: Action,
    /// The diagnostics that it fixes, as indices into those that [`actions`] gives.
    pub fixes: Vec<usize>,
}

/// The actions for a selection, and the diagnostics there.
/// The same arguments give the same list, so an index can name an action between requests.
pub fn actions(
    snapshot: &Snapshot,
    severities: &Severities,
    selection: Span,
) -> (Vec<Offer>, Vec<Diagnostic>) {
    let mut found = diagnostics(snapshot, severities, Scope::FixesAt(selection));
    let mut offers: Vec<Offer> = Vec::new();
    for index in 0..found.len() {
        for action in std::mem::take(&mut found[index].fixes) {
            // A symbol can be both unreachable and non-generating, with one fix for both.
            let is_same = |offer: &&mut Offer| {
                offer.action.title == action.title
                    && (action.kind == Kind::LastResort
                        || found[offer.fixes[0]].span == found[index].span)
            };
            match offers.iter_mut().find(is_same) {
                Some(offer) => offer.fixes.push(index),
                None => offers.push(Offer {
                    action,
                    fixes: vec![index],
                }),
            }
        }
    }
    offers.sort_by_key(|offer| offer.action.kind == Kind::LastResort);
    let others = assists(snapshot, selection);
    offers.extend(others.into_iter().map(|action| Offer {
        action,
        fixes: Vec::new(),
    }));
    (offers, found)
}
