//! How far the open doubts reach: the rules that might read differently, and the names in them.

use std::ops::Range;

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Notation, ProblemKind, Span};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::Snapshot;
use crate::doubts::{Doubt, UNREACHABLE};
use crate::text_edit::Edit;

/// Characters in a compact name such as `A_12'`.
const LONGEST_COMPACT_NAME: usize = 8;

pub(super) struct Extent<'a> {
    pub(super) snapshot: &'a Snapshot,
    /// The nonterminals whose alternatives may be other than they were read.
    pub(super) heads: IndexMap<Nonterminal, &'a Doubt>,
    /// `(head, used)`: by another reading, words of the head might need a nonterminal that they do not now.
    pub(super) hidden_uses: IndexMap<(Nonterminal, Nonterminal), &'a Doubt>,
}

impl<'a> Extent<'a> {
    pub(super) fn of(snapshot: &'a Snapshot) -> Self {
        let mut extent = Self {
            snapshot,
            heads: IndexMap::new(),
            hidden_uses: IndexMap::new(),
        };
        let mut rules = IndexMap::new();
        let mut symbols = FxHashMap::default();
        for doubt in snapshot.open_doubts() {
            let holders = rules_touching(snapshot, doubt.span);
            if doubt.code() == UNREACHABLE {
                extent.revive(snapshot.heads(), doubt);
                continue;
            } else if holders.is_empty() {
                extent.revive(names_in(snapshot, doubt.span), doubt);
            }
            for rule in holders {
                rules.entry(rule).or_insert(doubt);
            }
            if let Some(symbol) = doubt.symbol {
                symbols.entry(symbol).or_insert(doubt);
            }
        }
        // A doubt about a symbol may be reported once, but holds wherever the symbol is written.
        for (node, symbol) in snapshot
            .tree
            .all_nodes()
            .iter()
            .zip(snapshot.model.node_symbols())
        {
            if let Some(&doubt) = symbol.and_then(|it| symbols.get(&it))
                && let Some(rule) = snapshot.tree.rule_at(node.span.start)
            {
                rules.entry(rule).or_insert(doubt);
            }
        }
        let arrows = snapshot
            .tree
            .problems()
            .iter()
            .filter(|it| it.kind == ProblemKind::ArrowInBody);
        let with_arrow: FxHashSet<_> = arrows
            .filter_map(|it| snapshot.tree.rule_at(it.span.start))
            .collect();
        for (rule, doubt) in rules {
            extent.add_rule(rule, with_arrow.contains(&rule), doubt);
        }
        extent
    }

    /// The doubt about a head whose rules the edits change.
    pub(super) fn changed_by(&self, edits: &[Edit]) -> Option<&'a Doubt> {
        let heads = self.snapshot.model.rule_heads();
        let mut changed = edits
            .iter()
            .flat_map(|edit| rules_touching(self.snapshot, edit.span));
        changed.find_map(|rule| self.heads.get(&heads[rule]).copied())
    }

    fn add_rule(&mut self, index: usize, has_second_arrow: bool, doubt: &'a Doubt) {
        let (snapshot, facts) = (self.snapshot, self.snapshot.facts());
        let (rule, head) = (
            &snapshot.tree.rules()[index],
            snapshot.model.rule_heads()[index],
        );
        self.heads.entry(head).or_insert(doubt);
        self.revive([head], doubt);

        let nodes = snapshot
            .tree
            .alternatives(rule)
            .iter()
            .flat_map(|it| it.node_indices());
        let used = nodes.filter_map(|node| snapshot.model.node_symbols()[node]?.nonterminal());
        let used: IndexSet<_> = used.filter(|&it| !snapshot.model.is_helper(it)).collect();
        let body = Span {
            start: rule.arrow.end,
            end: snapshot.line_end(rule.span.end),
        };
        for &named in names_in(snapshot, body).union(&used) {
            // It may have a rule that was read as part of this one, or not be a nonterminal at all.
            if has_second_arrow || !facts.generating.contains(named) {
                self.heads.entry(named).or_insert(doubt);
            }
            if !(used.contains(&named) && facts.useful.contains(named)) {
                self.hidden_uses.entry((head, named)).or_insert(doubt);
            }
        }
    }

    /// Those of the nonterminals that are unreachable might not be.
    fn revive(&mut self, nonterminals: impl IntoIterator<Item = Nonterminal>, doubt: &'a Doubt) {
        let (start, facts) = (self.snapshot.grammar().start(), self.snapshot.facts());
        for dead in nonterminals
            .into_iter()
            .filter(|&it| !facts.reachable.contains(it))
        {
            self.hidden_uses.entry((start, dead)).or_insert(doubt);
        }
    }
}

/// A rule counts to the end of its last line. An empty span also touches a rule at either end.
fn rules_touching(snapshot: &Snapshot, span: Span) -> Range<usize> {
    let (rules, margin) = (snapshot.tree.rules(), u32::from(span.is_empty()));
    let first = rules.partition_point(|it| snapshot.line_end(it.span.end) + margin <= span.start);
    first..rules.partition_point(|it| it.span.start < span.end + margin)
}

/// The nonterminals whose names are in the text, whatever it was read as: a terminal, a comment.
fn names_in(snapshot: &Snapshot, span: Span) -> IndexSet<Nonterminal> {
    let text = snapshot.slice(span);
    let separators: [fn(char) -> bool; 4] = [
        |c| !c.is_alphanumeric(),
        |c| !c.is_alphanumeric() && !"_'".contains(c),
        |c| !c.is_alphanumeric() && !"_'-".contains(c),
        |c| !c.is_alphanumeric() && !"_- ".contains(c),
    ];
    let mut pieces: Vec<&str> = separators
        .iter()
        .flat_map(|&it| text.split(it))
        .map(str::trim)
        .collect();
    if snapshot.tree.notation() == Notation::Compact {
        for (start, _) in text.match_indices(char::is_uppercase) {
            let ends = text[start..].char_indices().take(LONGEST_COMPACT_NAME);
            pieces.extend(ends.map(|(at, c)| &text[start..start + at + c.len_utf8()]));
        }
    }
    let symbols = pieces
        .into_iter()
        .filter_map(|it| snapshot.symbol_named(it));
    symbols.filter_map(Symbol::nonterminal).collect()
}
