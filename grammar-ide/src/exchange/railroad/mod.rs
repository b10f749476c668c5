//! Railroad diagrams: all rules as one SVG, or one rule as plain data for an editor.
//!
//! `rules` reads a head's rules into parts, `layout` places those, and `svg` writes the result.

mod labels;
mod layout;
mod rules;
mod svg;
#[cfg(test)]
mod tests;

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::Rule;
use indexmap::IndexMap;
use serde::Serialize;

use super::Exported;
use crate::document::Snapshot;
use crate::refusal::{ExportRefusal, Refusal};
use crate::wording::thousands;

/// One head's rules, in pixels from the top left corner.
#[derive(Debug, Default)]
pub struct Diagram {
    pub width: i64,
    pub height: i64,
    /// SVG path data.
    pub rails: Vec<String>,
    /// Each encloses a count or a difference, with its caption.
    pub frames: Vec<Area>,
    /// In the order of the text.
    pub labels: Vec<Label>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Area {
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
}

#[derive(Debug)]
pub struct Label {
    pub area: Area,
    /// It has only characters that XML can hold.
    pub text: String,
    pub kind: LabelKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelKind {
    Nonterminal(Nonterminal),
    /// A nonterminal without a rule.
    Undefined,
    Terminal,
    /// A terminal that describes its words: a class, a regular expression, prose or the like.
    Class,
    /// A count, a weight or the `except` of a difference. It has no box.
    Caption,
}

impl LabelKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Nonterminal(_) => "nonterminal",
            Self::Undefined => "undefined",
            Self::Terminal => "terminal",
            Self::Class => "class",
            Self::Caption => "caption",
        }
    }
}

/// librsvg loads a million elements, and a symbol takes three.
const MOST_IN_A_FILE: usize = 300_000;
/// An editor draws its rule again after each keystroke.
const MOST_IN_AN_EDITOR: usize = 10_000;
/// A longer sequence goes on in the next row.
const ROW_IN_A_FILE: i64 = 760;
const ROW_IN_AN_EDITOR: i64 = 520;
/// The longest side of an image in Cairo, which many converters draw with.
const LARGEST_BITMAP: i64 = 32_767;

/// The start symbol comes first, then the other heads in the order of the text.
pub(super) fn export(snapshot: &Snapshot) -> Result<Exported, Refusal> {
    let start = snapshot.grammar().start();
    if snapshot.model.first_rule(start).is_none() {
        let start = snapshot.name(start).into();
        return Err(ExportRefusal::StartHasNoRule { start }.into());
    }
    let all = snapshot.tree.rules();
    check_size(snapshot, all.iter(), None, MOST_IN_A_FILE)?;
    let mut by_head = IndexMap::from([(start, Vec::new())]);
    for (rule, &head) in all.iter().zip(snapshot.model.rule_heads()) {
        by_head.entry(head).or_default().push(rule);
    }
    let mut sheet = svg::Sheet::new(snapshot);
    for (&head, own) in &by_head {
        sheet.add(head, &rules::draw(snapshot, own, ROW_IN_A_FILE));
    }
    let (width, height) = sheet.size();
    let remark = (width.max(height) > LARGEST_BITMAP).then(|| {
        format!(
            "the picture is {} by {} pixels: a browser shows it, but it may be too large for a bitmap",
            thousands(width as usize),
            thousands(height as usize)
        )
    });
    Ok(Exported {
        text: sheet.finish(),
        remarks: Vec::from_iter(remark),
    })
}

/// The head of the rule at or before `offset`, or else of the first, and its diagram.
/// Syntax errors in the rules of other heads do not stand in the way.
pub fn diagram_at(snapshot: &Snapshot, offset: u32) -> Result<(Nonterminal, Diagram), Refusal> {
    if !snapshot.has_grammar() {
        snapshot.read_whole()?;
    }
    let head = snapshot.model.rule_heads()[snapshot.tree.rule_before(offset).unwrap_or(0)];
    let own = Vec::from_iter(snapshot.rules_of(head));
    if is_unread(snapshot, head) {
        let broken = own.iter().find(|rule| rule.broken);
        snapshot.read_from(broken.map_or(0, |rule| rule.span.start))?;
        snapshot.read_whole()?;
    }
    check_size(snapshot, own.iter().copied(), Some(head), MOST_IN_AN_EDITOR)?;
    Ok((head, rules::draw(snapshot, &own, ROW_IN_AN_EDITOR)))
}

/// A broken rule, or a line that may be a rule without its arrow, derives a terminal with no name.
fn is_unread(snapshot: &Snapshot, head: Nonterminal) -> bool {
    let mut productions = snapshot.grammar().alternatives(head);
    productions.any(
        |it| matches!(*it.body, [only @ Symbol::Terminal(_)] if snapshot.model.name(only).is_none()),
    )
}

fn check_size<'a>(
    snapshot: &Snapshot,
    rules: impl Iterator<Item = &'a Rule>,
    head: Option<Nonterminal>,
    limit: usize,
) -> Result<(), ExportRefusal> {
    let alternatives = rules.flat_map(|rule| snapshot.tree.alternatives(rule));
    let size: usize = alternatives.map(|it| 1 + it.node_indices().len()).sum();
    if size <= limit {
        return Ok(());
    }
    let head = head.map(|it| snapshot.show(it).into());
    Err(ExportRefusal::TooMuchToDraw { head, size, limit })
}
