//! Reads a diagram as a person does: by following its rails, with no sharp turns.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::{Diagram, LabelKind};

type Point = (i64, i64);
/// A place and a heading.
type Train = (Point, Point);

const EAST: Point = (1, 0);

/// Where a train can get next, and the text that it passes on the way.
#[derive(Default)]
struct Moves<'a>(FxHashMap<Train, Vec<(Train, &'a str)>>);

/// Those of up to `longest` bytes. Frames and captions are passed over.
pub(super) fn words(diagram: &Diagram, longest: usize) -> BTreeSet<String> {
    let mut moves = Moves::default();
    for rail in &diagram.rails {
        moves.add_path(rail);
    }
    for label in &diagram.labels {
        let (area, is_caption) = (label.area, label.kind == LabelKind::Caption);
        let y = area.y + area.height / 2;
        let ends = [(area.x, y), (area.x + area.width, y)];
        let text = if is_caption { "" } else { &label.text };
        moves.add((ends[0], EAST), (ends[1], EAST), text);
    }
    let entry = moves.0.keys().find(|it| it.0.0 == 0 && it.1 == EAST);
    let mut open = vec![(*entry.unwrap(), String::new())];
    let (mut seen, mut words) = (FxHashSet::default(), BTreeSet::new());
    while let Some((train, word)) = open.pop() {
        if word.len() > longest || !seen.insert((train, word.clone())) {
            continue;
        }
        if train.0.0 == diagram.width {
            words.insert(word);
            continue;
        }
        let next = moves.0.get(&train);
        for &(next, text) in next.unwrap_or_else(|| panic!("a rail ends at {train:?}")) {
            open.push((next, word.clone() + text));
        }
    }
    words
}

impl<'a> Moves<'a> {
    /// A rail can be taken either way.
    fn add(&mut self, from: Train, to: Train, text: &'a str) {
        let turned = |(place, (x, y)): Train| (place, (-x, -y));
        self.0.entry(from).or_default().push((to, text));
        let back = self.0.entry(turned(to)).or_default();
        back.push((turned(from), text));
    }

    fn add_path(&mut self, data: &str) {
        let (mut tokens, mut at) = (data.split_whitespace(), (0, 0));
        while let Some(command) = tokens.next() {
            let mut number = || tokens.next().unwrap().parse::<i64>().unwrap();
            let is_clockwise = command == "a" && [(); 5].map(|()| number())[4] == 1;
            let (x, y) = match command {
                "M" => (number() - at.0, number() - at.1),
                "h" => (number(), 0),
                "v" => (0, number()),
                "m" | "l" | "a" => (number(), number()),
                other => panic!("unknown command {other}"),
            };
            let (end, step) = ((at.0 + x, at.1 + y), (x.signum(), y.signum()));
            match command {
                "a" if is_clockwise == (x * y > 0) => {
                    self.add((at, (step.0, 0)), (end, (0, step.1)), "");
                }
                "a" => self.add((at, (0, step.1)), (end, (step.0, 0)), ""),
                // A slanted line is half of an arrowhead.
                "h" | "v" | "l" if x * y == 0 => {
                    while at != end {
                        let next = (at.0 + step.0, at.1 + step.1);
                        self.add((at, step), (next, step), "");
                        at = next;
                    }
                }
                _ => {}
            }
            at = end;
        }
    }
}
