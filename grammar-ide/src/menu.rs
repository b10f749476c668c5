//! What the user can do at a place: quick fixes, refactorings and whole-file rewrites.
//!
//! Listing actions is cheap. An action's edits are worked out only when it is chosen.

use grammar_syntax::Span;

use crate::assists::{Action, Effect, Kind, Rank, assists};
use crate::diagnostics::{Code, Diagnostic, Scope, Severities, Severity, diagnostics};
use crate::document::Snapshot;

/// The first menu has at most this many entries, with the one that leads to the rest.
pub const MOST_ENTRIES: usize = 12;

/// The codes that a correct grammar may raise in nearly every rule.
const INTENDED: &[&str] = &["nullable", "unit-production"];

pub struct Offer {
    pub action: Action,
    pub rank: Rank,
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
                    rank: rank_of_fix(&action),
                    action,
                    fixes: vec![index],
                }),
            }
        }
    }
    offers.extend(intents(snapshot, severities, &found));
    offers.sort_by_key(|offer| offer.rank);
    let others = assists(snapshot, selection);
    offers.extend(others.into_iter().map(|(rank, action)| Offer {
        action,
        rank,
        fixes: Vec::new(),
    }));
    (offers, found)
}

/// Parts entries into the first menu and the rest, both in their order.
pub fn fold<T>(entries: Vec<T>, rank: impl Fn(&T) -> Rank) -> (Vec<T>, Vec<T>) {
    let mut claims = Vec::from_iter(entries.iter().map(&rank).zip(0..));
    claims.retain(|it| it.0 != Rank::Folded);
    claims.sort_unstable();
    let needs_more = entries.len() > claims.len().min(MOST_ENTRIES);
    claims.truncate(MOST_ENTRIES - usize::from(needs_more));
    let mut indices = 0..;
    let is_first =
        |entry: &T| (indices.next()).is_some_and(|it| claims.contains(&(rank(entry), it)));
    entries.into_iter().partition(is_first)
}

fn rank_of_fix(action: &Action) -> Rank {
    // Saying that both are intended does the same, and more.
    let is_outdone = |code: &&str| action.title == format!("Allow {code} in this file");
    match action.kind {
        Kind::LastResort if INTENDED.iter().any(is_outdone) => Rank::Folded,
        Kind::LastResort => Rank::LastResort,
        _ => Rank::Fix,
    }
}

/// "ε and unit productions are intended", where one of them is reported.
fn intents(snapshot: &Snapshot, severities: &Severities, found: &[Diagnostic]) -> Vec<Offer> {
    let is_intended = |code: Code| INTENDED.contains(&code.name());
    let fixes = Vec::from_iter((0..found.len()).filter(|&it| is_intended(found[it].code)));
    if fixes.is_empty() {
        return Vec::new();
    }
    let title = |scope| format!("ε and unit productions are intended in this {scope}");
    let setting = format!("allow-file={}", INTENDED.join(","));
    let mut actions = vec![Action::setting(snapshot, title("file"), &setting)];
    // The user's own severities would win over the project's.
    if !(severities.iter()).any(|(&code, &it)| is_intended(code) && it != Severity::Off) {
        let mut in_project = Action::edits(title("project"), Vec::new());
        in_project.effect = Effect::AllowInProject(INTENDED);
        actions.push(in_project);
    }
    let offer = |action: Action| Offer {
        action: action.last_resort(),
        rank: Rank::Intent,
        fixes: fixes.clone(),
    };
    actions.into_iter().map(offer).collect()
}

#[cfg(test)]
mod tests {
    use super::{MOST_ENTRIES, Rank, fold};
    use crate::fixture::{after, check_not_offered, found};

    #[test]
    fn one_action_says_that_epsilon_and_units_are_intended() {
        let title = "ε and unit productions are intended in this file";
        let rules = "S -> A | bS\nA -> aA | ε\nU -> u\n";
        for (old, marked) in [("-> A", "-> $0A"), ("A ->", "$0A ->")] {
            let quiet = after(title, &rules.replace(old, marked));
            assert_eq!(
                quiet,
                format!("# cfg: allow-file=nullable,unit-production\n{rules}")
            );
            assert_eq!(found(&quiet), ["unreachable 4:1 U"]);
        }
        check_not_offered("ε and unit", &rules.replace('U', "$0U"));
    }

    #[test]
    fn a_full_menu_gives_up_its_weakest_entries_and_keeps_its_order() {
        use Rank::*;
        let fold = |ranks: &[&[Rank]]| fold(ranks.concat(), |it| *it);
        assert_eq!(
            fold(&[&[Fix; MOST_ENTRIES]]),
            (vec![Fix; MOST_ENTRIES], vec![])
        );
        assert_eq!(fold(&[&[Folded, Fix]]), (vec![Fix], vec![Folded]));
        let (first, rest) = fold(&[
            &[Fix; 7],
            &[LastResort; 2],
            &[Refactoring; 2],
            &[MainRewrite; 3],
        ]);
        assert_eq!(
            first,
            [&[Fix; 7][..], &[Refactoring], &[MainRewrite; 3]].concat()
        );
        assert_eq!(rest, [LastResort, LastResort, Refactoring]);
    }
}
