//! What a pass worked out before it changed anything: sets round by round, pairs, orders.

use grammar_analysis::rewrite::{Pass, TraceStep};
use grammar_analysis::{Closure, Grammar, Nonterminal, Origin};

use super::listing::{Listing, bullets, code, commas};

/// A round that adds more symbols than this does not say why it adds each.
const MOST_REASONS: usize = 6;

/// The findings of one step, as paragraphs. `before` is the grammar that the pass was given.
pub(super) fn of(step: &TraceStep, before: &Grammar, listing: &Listing<'_>) -> Vec<String> {
    let closure = |set: &Closure, adjective: &str| rounds(set, adjective, before, listing);
    let left_out = |set: &Closure, label: &str| {
        let is_present = |it| before.has_rules(it) || !before.uses(it).is_empty();
        let others: Vec<_> = before
            .nonterminals()
            .filter(|&it| is_present(it) && !set.contains(it))
            .collect();
        (!others.is_empty()).then(|| format!("{label}: {}.", listing.set(&others)))
    };
    let paragraphs = match &step.pass {
        Pass::RemoveNonGenerating { generating } => [
            Some(closure(generating, "generating")),
            left_out(generating, "Non-generating"),
        ],
        Pass::RemoveUnreachable { reachable } => [
            Some(closure(reachable, "reachable")),
            left_out(reachable, "Unreachable"),
        ],
        Pass::RemoveEpsilon { nullable } => [Some(closure(nullable, "nullable")), None],
        Pass::RemoveSomeEpsilon { obstacles } => [
            Some(format!("In the way: {}.", listing.set(obstacles))),
            None,
        ],
        Pass::RemoveUnits { pairs, truncated } => [
            Some(unit_pairs(pairs, listing)),
            truncated.then(|| "There are more pairs than are listed here.".into()),
        ],
        Pass::Order { order } => [
            Some(format!("The order: {}.", code(&listing.names(order)))),
            None,
        ],
        Pass::MergeEquivalent { merged } => {
            let name = |symbol: Nonterminal| code(&listing.symbol(symbol));
            [
                bullets(
                    merged
                        .iter()
                        .map(|&(gone, kept)| format!("{} becomes {}", name(gone), name(kept))),
                ),
                None,
            ]
        }
        Pass::LeftCorner => [remainders(before, &step.grammar, listing), None],
        _ => [None, None],
    };
    paragraphs.into_iter().flatten().collect()
}

fn rounds(set: &Closure, adjective: &str, grammar: &Grammar, listing: &Listing<'_>) -> String {
    let members = set.members();
    let mut so_far = 0;
    let rounds = members
        .chunk_by(|&a, &b| set.round(a) == set.round(b))
        .zip(1..)
        .map(|(new, round)| {
            so_far += new.len();
            let reasons = new
                .iter()
                .filter_map(|&member| set.reason(member))
                .take(MOST_REASONS);
            let mut reasons: Vec<_> = reasons
                .map(|id| code(&listing.production(grammar.production(id))))
                .collect();
            reasons.dedup();
            let why = match (reasons.is_empty(), new.len() > MOST_REASONS) {
                (true, _) => ", the start symbol".into(),
                (false, true) => String::new(),
                (false, false) => format!(", by {}", reasons.join(", ")),
            };
            format!("Round {round}: {}{why}", listing.set(&members[..so_far]))
        });
    match bullets(rounds) {
        Some(list) => format!("The {adjective} symbols, until a round adds none:\n\n{list}"),
        None => format!("No symbol is {adjective}."),
    }
}

fn unit_pairs(pairs: &[(Nonterminal, Nonterminal)], listing: &Listing<'_>) -> String {
    let by_head = pairs.chunk_by(|a, b| a.0 == b.0).map(|pairs| {
        commas(
            pairs
                .iter()
                .map(|&(head, reached)| code(&format!("({})", listing.names(&[head, reached])))),
        )
    });
    match bullets(by_head) {
        Some(list) => format!("The unit pairs, besides each symbol with itself:\n\n{list}"),
        None => "There are no unit pairs, besides each symbol with itself.".into(),
    }
}

/// For each new symbol of the left-corner transform, the G/B that it stands for.
fn remainders(before: &Grammar, after: &Grammar, listing: &Listing<'_>) -> Option<String> {
    let fresh = after.nonterminals().skip(before.nonterminal_count());
    bullets(
        fresh
            .filter(|&it| after.has_rules(it))
            .filter_map(|symbol| {
                let (goal, corner) = match after.origin(symbol) {
                    Origin::Remainder { goal, corner } => (goal, corner),
                    Origin::Tail(goal) => (goal, goal.into()),
                    _ => return None,
                };
                let quotient = [listing.symbol(goal), listing.symbol(corner)].join("/");
                Some(format!(
                    "{} is {}",
                    code(&listing.symbol(symbol)),
                    code(&quotient)
                ))
            }),
    )
}
