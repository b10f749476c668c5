//! Derivations, productions and lists as the lines of a page.

use grammar_analysis::witness::{Derivation, Elision, Magnitude, Part, Stage};
use grammar_analysis::{ProductionId, Symbol};

use super::Depth;
use crate::document::Snapshot;
use crate::page::Line;
use crate::wording::{counted, thousands};

/// The columns that a row has to the right of its label.
pub(super) const LINE_WIDTH: usize = 60;
/// How many symbols of one body are shown.
const BODY_WIDTH: usize = 10;
/// Ways to shorten a derivation, the longest first. The first that fits is taken.
const ELISIONS: [Elision; 5] = [
    Elision {
        opening: 16,
        closing: 4,
        width: 24,
    },
    Elision {
        opening: 4,
        closing: 1,
        width: 16,
    },
    Elision {
        opening: 2,
        closing: 1,
        width: 10,
    },
    Elision {
        opening: 2,
        closing: 0,
        width: 6,
    },
    Elision {
        opening: 1,
        closing: 0,
        width: 3,
    },
];

/// As much of the derivation as fits in a few lines; if that is not all, also its size.
pub(super) fn derivation(
    snapshot: &Snapshot,
    derivation: &Derivation<'_>,
    depth: Depth,
) -> Vec<Line> {
    let (mut stages, mut lines) = (Vec::new(), Vec::new());
    for elision in ELISIONS {
        stages = derivation.outline(elision);
        lines = pack(snapshot, &stages);
        let height: usize = lines
            .iter()
            .map(|line| line.width().div_ceil(LINE_WIDTH))
            .sum();
        if height <= depth.pick(2, 12) {
            break;
        }
    }
    let mut sizes = Vec::new();
    if stages.contains(&Stage::Gap) {
        sizes.push(count(derivation.step_count(), "step"));
    }
    if matches!(stages.last(), Some(Stage::End(parts)) if parts.contains(&Part::Gap)) {
        sizes.push(count(derivation.length(), "symbol"));
    }
    if !sizes.is_empty() {
        append(&mut lines, Line::of(format!("({})", sizes.join(", "))));
    }
    lines
}

/// `A -> a B`, with the first occurrence of `marked` highlighted. A long body is cut around it.
pub(super) fn production(snapshot: &Snapshot, id: ProductionId, marked: Option<Symbol>) -> Line {
    let production = snapshot.grammar().production(id);
    let body = production.body;
    let mark = body.iter().position(|&symbol| Some(symbol) == marked);
    let end = body
        .len()
        .min(BODY_WIDTH.max(mark.map_or(0, |mark| mark + 2)));
    let start = end.saturating_sub(BODY_WIDTH);
    let shown = (start..end).map(|at| {
        if Some(at) == mark {
            Part::Marked(body[at])
        } else {
            Part::Symbol(body[at])
        }
    });
    let gap = |is_cut: bool| is_cut.then_some(Part::Gap);
    let parts: Vec<_> = gap(start > 0)
        .into_iter()
        .chain(shown)
        .chain(gap(end < body.len()))
        .collect();
    let head = Line::default().code(snapshot.show(production.head));
    head.code(" ")
        .code(snapshot.style().shown_arrow())
        .code(" ")
        .then(form(snapshot, &parts))
}

/// `a, b, c and 12 more`: as many of the `total` items as fit in `room` columns, and one at least.
pub(super) fn list(items: impl IntoIterator<Item = Line>, total: usize, room: usize) -> Line {
    match fitting(items, room) {
        (line, shown) if shown < total => {
            line.prose(format!(" and {} more", thousands(total - shown)))
        }
        (line, _) => line,
    }
}

/// `{a, b, c}`, or `{a, b, …} 103 in all`.
pub(super) fn set(items: impl IntoIterator<Item = Line>, total: usize, room: usize) -> Line {
    let (members, shown) = fitting(items, room);
    let line = Line::default().code("{").then(members);
    if shown < total {
        line.code(", …}")
            .prose(format!(" {} in all", thousands(total)))
    } else {
        line.code("}")
    }
}

/// The items that fit, with commas between them, and how many they are.
fn fitting(items: impl IntoIterator<Item = Line>, room: usize) -> (Line, usize) {
    let (mut line, mut shown, mut width) = (Line::default(), 0, 0);
    for item in items {
        width += item.width() + 2;
        if shown > 0 && width > room {
            break;
        }
        line = if shown > 0 {
            line.code(",").code(" ").then(item)
        } else {
            item
        };
        shown += 1;
    }
    (line, shown)
}

/// One symbol of a list, in quotes if it would look like the list's own punctuation.
pub(super) fn item(snapshot: &Snapshot, symbol: impl Into<Symbol>) -> Line {
    match snapshot.show(symbol) {
        shown if matches!(&*shown, "," | "{" | "}") => Line::default().code(format!("'{shown}'")),
        shown => Line::default().code(shown),
    }
}

/// The first `limit` lines, and a sign that there are more.
pub(super) fn first_lines(lines: impl Iterator<Item = Line>, limit: usize) -> Vec<Line> {
    let mut lines: Vec<_> = lines.take(limit + 2).collect();
    if lines.len() > limit + 1 {
        lines.truncate(limit);
        lines.push(Line::of("and more"));
    }
    lines
}

/// A sentential form, spaced as the notation needs.
pub(super) fn form(snapshot: &Snapshot, parts: &[Part]) -> Line {
    if parts.is_empty() {
        return Line::default().code("ε");
    }
    let shown = Vec::from_iter(parts.iter().map(|part| match *part {
        Part::Symbol(symbol) | Part::Marked(symbol) => snapshot.show(symbol),
        Part::Gap => "…".into(),
    }));
    let (mut line, gap) = (Line::default(), snapshot.gap_between(&shown));
    for (index, (part, shown)) in parts.iter().zip(shown).enumerate() {
        if index > 0 && !gap.is_empty() {
            line = line.code(gap);
        }
        line = if matches!(part, Part::Marked(_)) {
            line.marked(shown)
        } else {
            line.code(shown)
        };
    }
    line
}

/// A derivation's steps, as many on each line as fit.
pub(crate) fn pack(snapshot: &Snapshot, stages: &[Stage]) -> Vec<Line> {
    let mut lines = Vec::new();
    for stage in stages {
        let arrow = Line::of(if lines.is_empty() { "" } else { "⇒ " });
        append(
            &mut lines,
            match stage {
                Stage::Step(parts, _) | Stage::End(parts) => arrow.then(form(snapshot, parts)),
                Stage::Gap => arrow.prose("…"),
            },
        );
    }
    lines
}

/// Adds to the last line if there is room.
fn append(lines: &mut Vec<Line>, more: Line) {
    match lines
        .last_mut()
        .filter(|last| last.width() + 1 + more.width() <= LINE_WIDTH)
    {
        Some(last) => *last = std::mem::take(last).prose(" ").then(more),
        None => lines.push(more),
    }
}

fn count(count: Magnitude, noun: &str) -> String {
    match count.exact().and_then(|exact| usize::try_from(exact).ok()) {
        Some(exact) => counted(exact, noun),
        None => format!("{count} {noun}s"),
    }
}
