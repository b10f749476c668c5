//! Where the text names a symbol: the ground of definition, references, highlights and rename.

use grammar_analysis::Symbol;
use grammar_syntax::{Key, Setting, Span};

use super::Snapshot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub symbol: Symbol,
    /// With its quotes or brackets.
    pub span: Span,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Head,
    Body,
    /// A `%start` line or a `# cfg:` comment.
    Setting,
}

/// The symbol under the cursor, or else the one that ends there.
pub fn at(snapshot: &Snapshot, offset: u32) -> Option<Occurrence> {
    covering(snapshot, offset).or_else(|| covering(snapshot, offset.checked_sub(1)?))
}

/// The symbol that holds the byte at `offset`.
pub fn covering(snapshot: &Snapshot, offset: u32) -> Option<Occurrence> {
    let tree = &snapshot.tree;
    let repeated = tree.repeated_heads();
    let repeated = repeated.get(repeated.partition_point(|head| head.end <= offset));
    let rule = tree.rule_before(offset);
    let heads = rule
        .map(|rule| tree.rules()[rule].head_span)
        .into_iter()
        .chain(repeated.copied());
    let mut candidates = (heads.filter_map(|span| head(snapshot, span)))
        .chain(in_body(snapshot, snapshot.node_after(offset)))
        .chain(in_settings(snapshot));
    candidates.find(|it| snapshot.has_grammar() && it.span.range().contains(&(offset as usize)))
}

/// In the order of the text.
pub fn of(snapshot: &Snapshot, symbol: Symbol) -> Vec<Occurrence> {
    let rules = symbol
        .nonterminal()
        .into_iter()
        .flat_map(|it| snapshot.rules_of(it));
    let heads = rules.map(|rule| Occurrence {
        symbol,
        span: rule.head_span,
        place: Place::Head,
    });
    let repeated = snapshot
        .tree
        .repeated_heads()
        .iter()
        .filter_map(|&span| head(snapshot, span));
    let nodes = snapshot.model.node_symbols().iter().enumerate();
    let uses = nodes
        .filter(|(_, it)| **it == Some(symbol))
        .filter_map(|(node, _)| in_body(snapshot, node));
    let others = repeated
        .chain(in_settings(snapshot))
        .filter(|it| it.symbol == symbol);
    let mut found: Vec<_> = heads.chain(uses).chain(others).collect();
    found.sort_by_key(|it| it.span);
    found
}

/// The head of each of its rules; for a terminal, the settings that declare it.
pub fn definitions(snapshot: &Snapshot, symbol: Symbol) -> Vec<Span> {
    match symbol {
        Symbol::Nonterminal(head) => snapshot.rules_of(head).map(|rule| rule.head_span).collect(),
        Symbol::Terminal(_) => in_settings(snapshot)
            .filter(|it| it.symbol == symbol)
            .map(|it| it.span)
            .collect(),
    }
}

/// The node with this index, if it is a terminal or a nonterminal.
pub fn in_body(snapshot: &Snapshot, node: usize) -> Option<Occurrence> {
    let found = snapshot.tree.all_nodes().get(node)?;
    let symbol = snapshot.model.node_symbols()[node]?;
    found.is_symbol().then_some(Occurrence {
        symbol,
        span: found.span,
        place: Place::Body,
    })
}

pub fn in_setting(snapshot: &Snapshot, setting: &Setting) -> Option<Occurrence> {
    let model = &snapshot.model;
    let word = snapshot
        .tree
        .names()
        .find_name(setting.name(snapshot.tree.notation()))?;
    let symbol = match setting.key {
        Key::Start | Key::Nonterminals => model.nonterminal_of(word)?.into(),
        Key::Terminals => model.terminal_of(word)?.into(),
        _ => return None,
    };
    Some(Occurrence {
        symbol,
        span: setting.value_span,
        place: Place::Setting,
    })
}

impl Occurrence {
    /// Without its quotes or brackets.
    pub fn name_span(self, snapshot: &Snapshot) -> Span {
        let text = snapshot.slice(self.span);
        let mut inside = text.chars();
        let (Some(open), Some(close)) = (inside.next(), inside.next_back()) else {
            return self.span;
        };
        let is_enclosed = (matches!(open, '"' | '\'' | '‘' | '’' | '“' | '”' | '„')
            || grammar_syntax::unbracketed(&text).is_some())
            && text != snapshot.name(self.symbol);
        if !is_enclosed {
            return self.span;
        }
        let whole = self.span.range();
        Span::new(whole.start + open.len_utf8(), whole.end - close.len_utf8())
    }
}

impl Snapshot {
    /// The comment that holds the byte at `offset`.
    pub fn comment_at(&self, offset: u32) -> Option<Span> {
        let comments = self.tree.comments();
        let next = comments.get(comments.partition_point(|comment| comment.end <= offset));
        next.copied().filter(|comment| comment.start <= offset)
    }

    /// The index of the first node that ends after `offset`. In postfix order, ends never fall.
    pub fn node_after(&self, offset: u32) -> usize {
        self.tree
            .all_nodes()
            .partition_point(|node| node.span.end <= offset)
    }
}

fn head(snapshot: &Snapshot, span: Span) -> Option<Occurrence> {
    let symbol = snapshot.model.rule_heads()[snapshot.tree.rule_before(span.start)?].into();
    Some(Occurrence {
        symbol,
        span,
        place: Place::Head,
    })
}

fn in_settings(snapshot: &Snapshot) -> impl Iterator<Item = Occurrence> {
    snapshot
        .tree
        .settings()
        .iter()
        .filter_map(|setting| in_setting(snapshot, setting))
}
