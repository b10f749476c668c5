//! A head's rules as the parts of a diagram. They are drawn as they are written, and not simplified.

use grammar_syntax::{
    Alternative, Bracket, Count, NodeKind, Operator, Repeat, Rule, weight_number,
};

use super::layout::{Layout, PartId, Shape};
use super::{Diagram, LabelKind, labels};
use crate::document::Snapshot;

/// None of the rules is broken. A sequence wider than `row_width` takes several rows.
pub(super) fn draw(snapshot: &Snapshot, rules: &[&Rule], row_width: i64) -> Diagram {
    let mut reader = Reader {
        snapshot,
        row_width,
        layout: Layout::default(),
    };
    let alternatives = rules.iter().flat_map(|it| snapshot.tree.alternatives(it));
    let choices = alternatives.map(|it| reader.alternative(it)).collect();
    let body = reader.join(Shape::Choice, choices);
    reader.layout.finish(body)
}

struct Reader<'a> {
    snapshot: &'a Snapshot,
    row_width: i64,
    layout: Layout,
}

impl Reader<'_> {
    fn alternative(&mut self, alternative: &Alternative) -> PartId {
        let Self { snapshot, .. } = *self;
        let symbols = &snapshot.model.node_symbols()[alternative.node_indices()];
        let mut stack = Vec::new();
        for (node, symbol) in snapshot.tree.nodes(alternative).iter().zip(symbols) {
            let mut pop = |count: u32| stack.split_off(stack.len() - count as usize);
            let part = match (snapshot.tree.operator(node), node.kind) {
                (Some(Operator::Count(count)), _) => self.repeat(pop(1)[0], count),
                (Some(Operator::Difference(_)), _) => {
                    let mut parts = pop(2);
                    parts.insert(1, self.caption("except".into()));
                    self.layout.add(Shape::Difference, parts)
                }
                (_, NodeKind::Symbol { .. }) => match *symbol {
                    Some(symbol) => {
                        let (kind, text) = labels::of_symbol(snapshot, symbol, node.span);
                        self.layout.add(Shape::Label(kind, text), Vec::new())
                    }
                    None => self.sequence(Vec::new()),
                },
                (_, NodeKind::Choice { items }) => self.sequence(pop(items)),
                (_, NodeKind::Group { bracket, choices }) => {
                    let inner = self.join(Shape::Choice, pop(choices));
                    match bracket {
                        Bracket::Round => inner,
                        Bracket::Square => self.repeat(inner, Repeat::Optional.into()),
                        Bracket::Curly => self.repeat(inner, Count::ANY),
                    }
                }
                (_, NodeKind::Repeat(repeat)) => self.repeat(pop(1)[0], repeat.into()),
            };
            stack.push(part);
        }
        if let Some(weight) = alternative.weight {
            stack.push(self.caption(labels::visible(weight_number(&snapshot.slice(weight)))));
        }
        self.sequence(stack)
    }

    /// With no items it is a bare rail, which is ε.
    fn sequence(&mut self, items: Vec<PartId>) -> PartId {
        let rows = self.layout.rows(items, self.row_width).into_iter();
        let rows = rows.map(|row| self.join(Shape::Sequence, row)).collect();
        self.join(Shape::Rows, rows)
    }

    fn repeat(&mut self, item: PartId, count: Count) -> PartId {
        let mut part = match count.max {
            Some(0) => return self.sequence(Vec::new()),
            Some(1) => item,
            _ => self.layout.add(Shape::Loop, vec![item]),
        };
        if count.min == 0 {
            part = self.layout.add(Shape::Optional, vec![part]);
        }
        // Rails can say "none", "once" and "again". Any other bound needs words.
        if count.min > 1 || count.max.is_some_and(|max| max > 1) {
            let caption = self.caption(labels::of_count(count));
            part = self.layout.add(Shape::Counted, vec![part, caption]);
        }
        part
    }

    fn caption(&mut self, text: String) -> PartId {
        self.layout
            .add(Shape::Label(LabelKind::Caption, text), Vec::new())
    }

    /// One part stands for itself.
    fn join(&mut self, shape: Shape, parts: Vec<PartId>) -> PartId {
        match parts[..] {
            [only] => only,
            _ => self.layout.add(shape, parts),
        }
    }
}
