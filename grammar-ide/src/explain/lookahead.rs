//! The FIRST and FOLLOW rows.

use grammar_analysis::witness::{Derivation, beginning, following};
use grammar_analysis::{Symbol, Terminal};

use super::Depth;
use super::writing::{self, LINE_WIDTH};
use crate::document::Snapshot;
use crate::document::characters::Member;
use crate::page::{Line, Page};

/// How many members of a set get a derivation at [`Depth::Full`]. Each costs a pass over the grammar.
const WITNESSED: usize = 12;

pub(super) fn first(snapshot: &Snapshot, symbols: &[Symbol], depth: Depth, page: &mut Page) {
    let grammar = snapshot.grammar();
    let members = sorted(snapshot, &snapshot.expanded().first(symbols));
    let witness = |member: Option<Terminal>| match symbols {
        [Symbol::Nonterminal(only)] => beginning(
            grammar,
            snapshot.analysis.epsilon_derivations(),
            *only,
            member?,
        ),
        _ => None,
    };
    page.row("FIRST", set(snapshot, &members, depth, witness));
}

/// Adds no row for a symbol that nothing follows, not even the end of input.
pub(super) fn follow(snapshot: &Snapshot, symbol: Symbol, depth: Depth, page: &mut Page) {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let follow = snapshot.expanded().follow(symbol);
    let mut members = sorted(snapshot, &follow.terminals);
    if follow.end {
        members.insert(0, None);
    }
    let witness = |next| {
        following(
            grammar,
            snapshot.analysis.epsilon_derivations(),
            &facts.reachable,
            symbol,
            next,
        )
    };
    match &set(snapshot, &members, depth, witness)[..] {
        _ if members.is_empty() => {}
        // A hover has few lines, so a short set shares FIRST's.
        [only] => page.row_beside("FIRST", LINE_WIDTH, "FOLLOW", only.clone()),
        lines => page.row("FOLLOW", lines.to_vec()),
    }
}

fn sorted(snapshot: &Snapshot, letters: &[Terminal]) -> Vec<Option<Member>> {
    let expanded = snapshot.expanded();
    let mut members = expanded.members(letters);
    members.sort_by_cached_key(|member| match member {
        Member::Written(terminal) => snapshot.name(*terminal),
        Member::Letter(letter) => expanded.text(*letter),
        Member::Class(class) => class.clone().into(),
    });
    members.into_iter().map(Some).collect()
}

/// The set, then the derivations that show its first members. A member `None` is the end of input.
fn set<'a>(
    snapshot: &Snapshot,
    members: &[Option<Member>],
    depth: Depth,
    witness: impl Fn(Option<Terminal>) -> Option<Derivation<'a>>,
) -> Vec<Line> {
    let dollar_is_free = snapshot.symbol_named("$").is_none();
    let item = |member: &Option<Member>| match member {
        Some(Member::Written(terminal)) => writing::item(snapshot, *terminal),
        Some(member) => Line::default().code(snapshot.expanded().show_in_rule(member)),
        None if dollar_is_free => Line::default().code("$"),
        None => Line::of("end of input"),
    };
    let room = depth.pick(2 * LINE_WIDTH - 20, usize::MAX);
    let mut lines = vec![writing::set(members.iter().map(item), members.len(), room)];
    for member in members.iter().take(depth.pick(0, WITNESSED)) {
        // Derivations are those of the written grammar, so a part of a terminal has none.
        let found = match member {
            None => witness(None),
            Some(Member::Written(terminal)) => witness(Some(*terminal)),
            Some(Member::Letter(_) | Member::Class(_)) => None,
        };
        let found = found.filter(|found| found.steps().next().is_some());
        let mut steps = found
            .iter()
            .flat_map(|found| writing::derivation(snapshot, found, Depth::Hover));
        lines.extend(
            steps
                .next()
                .map(|first| item(member).prose(": ").then(first)),
        );
        lines.extend(steps);
    }
    lines
}
