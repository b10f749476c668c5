//! Diagrams one below the other, in an SVG file that needs nothing else.

use grammar_analysis::Nonterminal;
use quick_xml::escape::escape;

use super::{Area, Diagram, Label, LabelKind, labels};
use crate::document::Snapshot;

const MARGIN: i64 = 16;
const HEADING_HEIGHT: i64 = 28;
const HEADING_BASELINE: i64 = 16;
const BETWEEN_RULES: i64 = 20;
/// From the middle of a line of text down to its baseline. Not every renderer can centre text.
const TO_BASELINE: i64 = 4;

/// Only what SVG 1.1 has, so that converters draw it as browsers do.
const STYLE: &str = "\
.railroad .paper { fill: #ffffff }
.railroad path { fill: none; stroke: #57606a; stroke-width: 1.5 }
.railroad text { font-family: Menlo, Consolas, 'DejaVu Sans Mono', monospace; font-size: 13px; fill: #1f2328; text-anchor: middle; white-space: pre }
.railroad text.head { font-weight: bold; text-anchor: start }
.railroad .nonterminal rect { fill: #e6f0fb; stroke: #0b5cad }
.railroad .nonterminal text { fill: #0b5cad }
.railroad .undefined rect { fill: #ffffff; stroke: #c4232d; stroke-dasharray: 3 3 }
.railroad .undefined text { fill: #c4232d }
.railroad .terminal rect { fill: #fdf3e1; stroke: #8f5400 }
.railroad .class rect { fill: #ffffff; stroke: #8f5400; stroke-dasharray: 3 3 }
.railroad .class text, .railroad .caption text { font-style: italic }
.railroad .caption text { fill: #57606a }
.railroad .frame { fill: none; stroke: #8c959f; stroke-dasharray: 3 3 }
";

pub(super) struct Sheet<'a> {
    snapshot: &'a Snapshot,
    content: String,
    widest: i64,
    /// Where the next rule starts.
    top: i64,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(snapshot: &'a Snapshot) -> Self {
        Self {
            snapshot,
            content: String::new(),
            widest: 0,
            top: MARGIN,
        }
    }

    pub(super) fn add(&mut self, head: Nonterminal, diagram: &Diagram) {
        let name = labels::visible(&self.snapshot.name(head));
        self.content += &format!(
            "<g id=\"{}\" transform=\"translate({MARGIN} {})\">\n\
             <text class=\"head\" y=\"{}\">{}</text>\n",
            self.anchor(head),
            self.top + HEADING_HEIGHT,
            HEADING_BASELINE - HEADING_HEIGHT,
            escape(&name)
        );
        for &frame in &diagram.frames {
            self.content += &format!("<rect class=\"frame\" {}/>\n", attributes(frame));
        }
        for rail in &diagram.rails {
            self.content += &format!("<path d=\"{rail}\"/>\n");
        }
        for label in &diagram.labels {
            self.content += &self.label(label);
        }
        self.content += "</g>\n";
        self.widest = self.widest.max(diagram.width).max(labels::width(&name));
        self.top += HEADING_HEIGHT + diagram.height + BETWEEN_RULES;
    }

    /// Width and height.
    pub(super) fn size(&self) -> (i64, i64) {
        (self.widest + 2 * MARGIN, self.top - BETWEEN_RULES + MARGIN)
    }

    pub(super) fn finish(self) -> String {
        let (width, height) = self.size();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             class=\"railroad\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             xml:space=\"preserve\">\n\
             <style>\n{STYLE}</style>\n\
             <rect class=\"paper\" width=\"{width}\" height=\"{height}\"/>\n{}</svg>\n",
            self.content
        )
    }

    fn label(
        &self,
        &Label {
            area,
            ref text,
            kind,
        }: &Label,
    ) -> String {
        let outline = match kind {
            LabelKind::Caption => String::new(),
            LabelKind::Terminal | LabelKind::Class => {
                format!("<rect {} rx=\"{}\"/>", attributes(area), area.height / 2)
            }
            LabelKind::Nonterminal(_) | LabelKind::Undefined => {
                format!("<rect {}/>", attributes(area))
            }
        };
        let (tag, link) = match kind {
            LabelKind::Nonterminal(it) => ("a", format!(" xlink:href=\"#{}\"", self.anchor(it))),
            _ => ("g", String::new()),
        };
        format!(
            "<{tag} class=\"{}\"{link}>{outline}<text x=\"{}\" y=\"{}\">{}</text></{tag}>\n",
            kind.name(),
            area.x + area.width / 2,
            area.y + area.height / 2 + TO_BASELINE,
            escape(text)
        )
    }

    /// It is made of the name, so that a link from outside survives edits, and needs no escape in a URL.
    fn anchor(&self, head: Nonterminal) -> String {
        let mut anchor = String::from("rule-");
        for c in self.snapshot.name(head).chars() {
            match c.is_ascii_alphanumeric() || matches!(c, '-' | '_') {
                true => anchor.push(c),
                false => anchor += &format!(".{:x}.", u32::from(c)),
            }
        }
        anchor
    }
}

fn attributes(area: Area) -> String {
    format!(
        "x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"",
        area.x, area.y, area.width, area.height
    )
}
