//! Places the parts of a diagram and lays the rails between them, by the `railroad` crate.
//!
//! That crate recurses through nested parts, and nests its SVG as deeply, past what XML parsers take.
//! So it is given one level at a time, in which each inner part is a blank of the right size.

use std::cell::Cell;

use quick_xml::events::Event;
use railroad::svg::{Element, HDir, Renderer};
use railroad::{
    Choice, Empty, End, LabeledBox, Node, NodeGeometry, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Start, VerticalGrid,
};

use super::{Area, Diagram, Label, LabelKind, labels};

const BOX_HEIGHT: i64 = 24;
const BOX_PADDING: i64 = 10;
const CAPTION_HEIGHT: i64 = 16;
const CAPTION_PADDING: i64 = 3;
/// What the crate leaves between the parts of a sequence.
const GAP: i64 = 10;
/// Paths are joined up to about this many bytes. XML parsers limit the length of an attribute.
const LONGEST_PATH: usize = 4096;

pub(super) enum Shape {
    Label(LabelKind, String),
    Sequence,
    /// A sequence from top to bottom.
    Rows,
    Choice,
    Optional,
    /// Once or more.
    Loop,
    /// Of a part and its caption.
    Counted,
    /// Of what is taken, a caption, and what is left out.
    Difference,
    /// Of the body, between the marks for start and end.
    Whole,
}

#[derive(Clone, Copy)]
pub(super) struct PartId(usize);

/// A part comes after those inside it.
#[derive(Default)]
pub(super) struct Layout(Vec<Part>);

struct Part {
    shape: Shape,
    inner: Vec<PartId>,
    blank: Blank,
}

/// It draws nothing, and notes where it was to be drawn.
struct Blank {
    width: i64,
    height: i64,
    entry_height: i64,
    corner: Cell<(i64, i64)>,
}

impl Layout {
    pub(super) fn add(&mut self, shape: Shape, inner: Vec<PartId>) -> PartId {
        let size = match &shape {
            Shape::Label(kind, text) => size_of_label(*kind, text),
            _ => self.level(&shape, &inner).compute_geometry(),
        };
        let blank = Blank {
            width: size.width,
            height: size.height,
            entry_height: size.entry_height,
            corner: Cell::default(),
        };
        self.0.push(Part {
            shape,
            inner,
            blank,
        });
        PartId(self.0.len() - 1)
    }

    /// At least one row. Only a row of one part is wider than `width`, or one that a caption ends.
    pub(super) fn rows(&self, parts: Vec<PartId>, width: i64) -> Vec<Vec<PartId>> {
        let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
        for id in parts {
            let part = &self.0[id.0];
            let is_caption = matches!(part.shape, Shape::Label(LabelKind::Caption, _));
            if used > 0 && used + part.blank.width > width && !is_caption {
                rows.push(std::mem::take(&mut row));
                used = 0;
            }
            used += part.blank.width + GAP;
            row.push(id);
        }
        rows.push(row);
        rows
    }

    pub(super) fn finish(mut self, body: PartId) -> Diagram {
        let whole = self.add(Shape::Whole, vec![body]);
        let Area { width, height, .. } = self.0[whole.0].blank.area();
        let mut diagram = Diagram {
            width,
            height,
            ..Diagram::default()
        };
        let mut placed = vec![whole];
        while let Some(id) = placed.pop() {
            let part = &self.0[id.0];
            let area = part.blank.area();
            match &part.shape {
                &Shape::Label(kind, ref text) => {
                    let text = text.clone();
                    diagram.labels.push(Label { area, text, kind });
                    continue;
                }
                Shape::Counted | Shape::Difference => diagram.frames.push(area),
                _ => {}
            }
            let level = self.level(&part.shape, &part.inner);
            lay_rails(&*level, area, &mut diagram.rails);
            placed.extend(part.inner.iter().rev());
        }
        diagram
    }

    /// The crate's node for one part.
    fn level(&self, shape: &Shape, inner: &[PartId]) -> Box<dyn Node + '_> {
        let inner = Vec::from_iter(inner.iter().map(|id| &self.0[id.0].blank));
        match shape {
            Shape::Label(..) => Box::new(Empty),
            Shape::Sequence => Box::new(Sequence::new(inner)),
            Shape::Rows => Box::new(Stack::new(inner)),
            Shape::Choice => Box::new(Choice::new(inner)),
            Shape::Optional => Box::new(Optional::new(inner[0])),
            Shape::Loop => Box::new(Repeat::new(inner[0], Empty)),
            Shape::Counted => Box::new(LabeledBox::new(inner[0], inner[1])),
            Shape::Difference => {
                // What is left out has a track of its own, which no rail leads to.
                let left_out = Sequence::<&dyn Node>::new(vec![&SimpleStart, inner[2], &SimpleEnd]);
                let label: Vec<Box<dyn Node>> = vec![Box::new(inner[1]), Box::new(left_out)];
                Box::new(LabeledBox::new(inner[0], VerticalGrid::new(label)))
            }
            Shape::Whole => Box::new(Sequence::<&dyn Node>::new(vec![&Start, inner[0], &End])),
        }
    }
}

fn size_of_label(kind: LabelKind, text: &str) -> NodeGeometry {
    let (padding, height) = match kind {
        LabelKind::Caption => (CAPTION_PADDING, CAPTION_HEIGHT),
        _ => (BOX_PADDING, BOX_HEIGHT),
    };
    NodeGeometry {
        entry_height: height / 2,
        height,
        width: labels::width(text) + 2 * padding,
        children: Vec::new(),
    }
}

/// Draws one level, which also places the parts inside it, and keeps the paths.
fn lay_rails(level: &dyn Node, area: Area, rails: &mut Vec<String>) {
    let mut svg = String::new();
    level
        .render(&mut Renderer::new(&mut svg), area.x, area.y, HDir::LTR)
        .expect("a string takes any text");
    let mut reader = quick_xml::Reader::from_str(&svg);
    loop {
        let element = match reader.read_event().expect("the crate writes XML") {
            Event::Eof => return,
            Event::Empty(element) => element,
            _ => continue,
        };
        let Ok(Some(data)) = element.try_get_attribute("d") else {
            continue;
        };
        let data = String::from_utf8_lossy(&data.value);
        match rails.last_mut() {
            Some(last) if last.len() < LONGEST_PATH => *last += &data,
            _ => rails.push(data.trim_start().into()),
        }
    }
}

impl Blank {
    fn area(&self) -> Area {
        let (x, y) = self.corner.get();
        Area {
            x,
            y,
            width: self.width,
            height: self.height,
        }
    }
}

impl Node for Blank {
    fn entry_height(&self) -> i64 {
        self.entry_height
    }

    fn height(&self) -> i64 {
        self.height
    }

    fn width(&self) -> i64 {
        self.width
    }

    fn draw(&self, x: i64, y: i64, _: HDir) -> Element {
        self.corner.set((x, y));
        Element::new("g")
    }
}
