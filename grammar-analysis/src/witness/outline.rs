//! What is shown of a derivation: a few forms, and a few symbols of each.
//! The rest is never built.

use super::Derivation;
use super::derivation::{Cursor, Direction, Node};
use crate::{ProductionId, Symbol};

/// How much of a long derivation is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Elision {
    /// Steps kept at the start.
    pub opening: usize,
    /// Steps kept at the end. Finding them takes time in the depth of the derivation.
    pub closing: usize,
    /// Symbols kept of each form.
    pub width: usize,
}

impl Elision {
    /// Short enough for a one-line message.
    pub const BRIEF: Self = Self {
        opening: 4,
        closing: 0,
        width: 8,
    };
}

/// One entry in the outline of a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stage {
    /// A form, and the production that rewrites its marked symbol.
    Step(Vec<Part>, ProductionId),
    /// Steps that are left out.
    Gap,
    /// The last form; ε has no parts.
    End(Vec<Part>),
}

/// One entry in a sentential form, as an outline shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// A symbol of the form.
    Symbol(Symbol),
    /// The symbol that is rewritten next; in the last form, the one that the witness is about.
    Marked(Symbol),
    /// Symbols that are left out.
    Gap,
}

impl Derivation<'_> {
    /// The opening and closing steps, the step that the witness is about, and the last form.
    pub fn outline(&self, elision: Elision) -> Vec<Stage> {
        let subject = self.subject();
        let mut kept = self.opening_steps(elision.opening);
        if !matches!(self.node_at(&subject), Node::Leaf(_)) {
            kept.push(subject.clone());
        }
        if elision.closing > 0 && !kept.is_empty() {
            let closing = std::iter::successors(Some(self.last_step()), |cursor| {
                let mut cursor = cursor.clone();
                self.retreat(&mut cursor).map(|()| cursor)
            });
            kept.extend(closing.take(elision.closing));
        }
        let positions = |cursor: &Cursor| cursor.iter().map(|at| at.1).collect::<Vec<_>>();
        kept.sort_by_cached_key(positions);
        kept.dedup();
        let mut stages = self.stages(&kept, elision.width);
        stages.push(Stage::End(self.last_form(&subject, elision.width)));
        stages
    }

    /// The opening steps alone, and a gap if there are more.
    pub(super) fn opening(&self, elision: Elision) -> Vec<Stage> {
        self.stages(&self.opening_steps(elision.opening), elision.width)
    }

    fn opening_steps(&self, count: usize) -> Vec<Cursor> {
        let first = self.production(self.root).map(|_| Cursor::new());
        let steps = std::iter::successors(first, |cursor| self.after(cursor));
        steps.take(count.max(1)).collect()
    }

    fn after(&self, cursor: &Cursor) -> Option<Cursor> {
        let mut cursor = cursor.clone();
        self.advance(&mut cursor).map(|_| cursor)
    }

    fn stages(&self, kept: &[Cursor], width: usize) -> Vec<Stage> {
        let mut stages = Vec::new();
        for (index, cursor) in kept.iter().enumerate() {
            stages.extend(self.step_at(cursor, width));
            let wanted = kept.get(index + 1);
            let Some(next) = self.after(cursor).filter(|next| Some(next) != wanted) else {
                continue;
            };
            // A gap would save nothing in place of a single step.
            if self.after(&next).as_ref() == wanted {
                stages.extend(self.step_at(&next, width));
            } else {
                stages.push(Stage::Gap);
            }
        }
        stages
    }

    fn step_at(&self, cursor: &Cursor, width: usize) -> Option<Stage> {
        let production = self.production(self.node_at(cursor))?;
        let done = self.leaves_beside(cursor, Direction::Leftwards);
        let ancestors = cursor.iter().rev();
        let waiting = ancestors.flat_map(|&(node, position)| &self.body(node)[position + 1..]);
        let parts = window(done, production.head.into(), waiting.copied(), width);
        Some(Stage::Step(parts, production.id))
    }

    fn last_form(&self, subject: &Cursor, width: usize) -> Vec<Part> {
        if let Node::Leaf(symbol) = self.node_at(subject) {
            let left = self.leaves_beside(subject, Direction::Leftwards);
            let right = self.leaves_beside(subject, Direction::Rightwards);
            return window(left, symbol, right, width);
        }
        let symbols = self.result().map(Part::Symbol);
        let mut parts: Vec<_> = symbols.take(width.saturating_add(1)).collect();
        if parts.len() > width {
            parts.truncate(width.div_ceil(2));
            parts.push(Part::Gap);
            let ending_at = parts.len();
            let ending = self.leaves_of(self.root, Direction::Leftwards);
            parts.extend(ending.take(width / 2).map(Part::Symbol));
            parts[ending_at..].reverse();
        }
        parts
    }
}

/// At most `width` symbols around `marked`. Both sides come nearest first.
fn window(
    left: impl Iterator<Item = Symbol>,
    marked: Symbol,
    right: impl Iterator<Item = Symbol>,
    width: usize,
) -> Vec<Part> {
    let room = width.saturating_sub(1);
    let mut left: Vec<_> = left.take(room + 1).map(Part::Symbol).collect();
    let mut right: Vec<_> = right.take(room + 1).map(Part::Symbol).collect();
    let left_room = left.len().min(room - right.len().min(room.div_ceil(2)));
    for (side, room) in [(&mut left, left_room), (&mut right, room - left_room)] {
        if side.len() > room {
            side.truncate(room);
            side.push(Part::Gap);
        }
    }
    left.reverse();
    left.push(Part::Marked(marked));
    left.append(&mut right);
    left
}
