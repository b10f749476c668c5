//! Greibach normal form by left corners: polynomial, where substitution is exponential.

use super::Pass;
use super::left_corner::{Corners, Ending, first_nonterminal};
use super::patch::{Patch, heads};
use super::run::{Outcome, Run};
use crate::{Grammar, Nonterminal};

/// Applies the left-corner transform to a simplified grammar. Afterwards each body of an original
/// head starts with a terminal, and each body of a helper with a terminal or an original head.
pub(super) fn lift_left_corners(grammar: &Grammar, run: &mut Run<'_>) -> Outcome {
    let goals = goals(grammar);
    check_predicted_size(grammar, &goals, run)?;
    let mut patch = Patch::new(grammar);
    heads(grammar).for_each(|head| patch.replace(head));
    for goal in goals {
        Corners::of(grammar, goal, |_| true).rewrite(Ending::Omission, &mut patch, run)?;
    }
    let result = patch.finish();
    run.record(&result, || Pass::LeftCorner);
    Ok(result)
}

/// The heads that are needed other than as a first symbol.
fn goals(grammar: &Grammar) -> Vec<Nonterminal> {
    let mut needed = vec![false; grammar.nonterminal_count()];
    needed[grammar.start().index()] = true;
    let later = grammar
        .productions()
        .flat_map(|production| production.body.iter().skip(1));
    for used in later.filter_map(|symbol| symbol.nonterminal()) {
        needed[used.index()] = true;
    }
    heads(grammar).filter(|head| needed[head.index()]).collect()
}

/// Refuses the rewrite if there would be too many productions once each starts with a terminal.
fn check_predicted_size(
    grammar: &Grammar,
    goals: &[Nonterminal],
    run: &mut Run<'_>,
) -> Outcome<()> {
    let mut bodies = vec![0; grammar.nonterminal_count()];
    // For each goal, how many helper bodies start with it. Each gets a copy of all its bodies.
    let mut takers = vec![0; grammar.nonterminal_count()];
    let (mut plain, mut seen) = (0, 0);
    for &goal in goals {
        let corners = Corners::of(grammar, goal, |_| true);
        let copies = |head| 1 + u64::from(head == goal && corners.goal_is_recursive());
        bodies[goal.index()] = corners.seeds.iter().map(|seed| copies(seed.head)).sum();
        seen += bodies[goal.index()];
        for climb in corners.climbs.values().flatten() {
            seen += 1;
            match first_nonterminal(&climb.body[1..]) {
                Some(next) => takers[next.index()] += copies(climb.head),
                None => plain += copies(climb.head),
            }
        }
        // Counting is cheaper than building, so it goes on to three times the limit, which gives
        // the refusal a better estimate.
        if run.check_size(seen / 3, 0).is_err() {
            break;
        }
    }
    let taken = bodies
        .iter()
        .zip(takers)
        .map(|(&bodies, takers)| bodies + bodies.max(1) * takers);
    run.check_size(taken.fold(plain, u64::saturating_add), 0)
}
