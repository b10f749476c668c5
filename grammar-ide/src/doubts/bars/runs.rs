//! Items that only bars part, and the signs that they were meant as one choice.

use std::ops::Range;

use grammar_syntax::{Bracket, NodeKind, Span};

use crate::document::Snapshot;
use crate::doubts::shape::{Choices, Item, Sequence, bar_between};
use crate::doubts::terminals::is_mark;

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const OPERATOR_MARKS: &str = "+-*/%<>=!&|^";

/// Items that only bars part, and the rest of the first one's and the last one's alternatives.
pub(super) struct Run<'a> {
    pub(super) within: &'a Choices,
    before: &'a [Item],
    members: Vec<Item>,
    after: &'a [Item],
}

pub(super) fn is_tight([left, right]: &&[Sequence; 2]) -> bool {
    left.span.end + 1 == right.span.start
}

/// The longest runs of linked items, of which one at least has more beside it.
pub(super) fn runs<'a>(
    snapshot: &Snapshot,
    within: &'a Choices,
    are_linked: &dyn Fn(Item, Item) -> bool,
) -> Vec<Run<'a>> {
    let sequences = &within.sequences;
    // Parentheses could not hold a weight or a repeated arrow.
    let is_only_a_bar =
        |left: Item, right: Item| bar_between(snapshot, left.span.end, right.span.start).is_some();
    let links = |at: usize| {
        let next = sequences.get(at + 1).and_then(|it| it.items.first());
        (sequences[at].items.last().zip(next))
            .is_some_and(|(&left, &right)| are_linked(left, right) && is_only_a_bar(left, right))
    };
    let (mut runs, mut first) = (Vec::new(), 0);
    while first < sequences.len() {
        let goes_on = |&at: &usize| links(at) && (at == first || sequences[at].items.len() == 1);
        let last = first + (first..sequences.len()).take_while(goes_on).count();
        runs.extend(Run::of(within, first..last));
        first = last.max(first + 1);
    }
    runs
}

impl<'a> Run<'a> {
    /// Over the bars after these sequences.
    fn of(within: &'a Choices, bars: Range<usize>) -> Option<Self> {
        let (first, before) = within.sequences[bars.start].items.split_last()?;
        let after = within.sequences[bars.end].items.get(1..)?;
        let others = within.sequences[bars.start + 1..bars.end + 1]
            .iter()
            .map(|it| it.items[0]);
        (!bars.is_empty() && before.len() + after.len() > 0).then(|| Self {
            within,
            before,
            members: [*first].into_iter().chain(others).collect(),
            after,
        })
    }

    pub(super) fn span(&self) -> Span {
        self.members[0]
            .span
            .to(self.members[self.members.len() - 1].span)
    }

    pub(super) fn has_both_sides(&self) -> bool {
        !self.before.is_empty() && !self.after.is_empty()
    }

    pub(super) fn is_whole(&self) -> bool {
        self.members.len() == self.within.sequences.len()
    }

    pub(super) fn has_only_symbols(&self, snapshot: &Snapshot) -> bool {
        self.members.iter().all(|it| it.symbol(snapshot).is_some())
    }

    fn has_all_tight_bars(&self) -> bool {
        self.within
            .sequences
            .array_windows()
            .filter(is_tight)
            .count()
            < self.members.len()
    }

    fn is_in_loop(&self) -> bool {
        self.within.group.is_some_and(|it| it.varies())
    }

    /// No member is the head, or stands twice. `list = list item | item` has both.
    pub(super) fn is_distinct(&self, snapshot: &Snapshot) -> bool {
        let head = snapshot.model.rule_heads()[self.within.rule];
        let mut seen = rustc_hash::FxHashSet::default();
        let others = || self.before.iter().chain(self.after);
        self.members
            .iter()
            .all(|it| seen.insert(snapshot.slice(it.span)))
            && others().all(|it| !seen.contains(&snapshot.slice(it.span)) || self.members.len() > 2)
            && others()
                .chain(&self.members)
                .all(|it| it.nonterminal(snapshot) != Some(head))
    }

    /// Spaces set it off from the rest. Among bare terminals, it must be of keywords that start a body.
    pub(super) fn stands_apart(&self, snapshot: &Snapshot) -> bool {
        let span = self.span();
        let is_keyword = |it: &Item| {
            (it.terminal(snapshot))
                .is_some_and(|it| it.len() > 1 && it.chars().all(char::is_alphabetic))
        };
        let last = snapshot.slice(self.members[self.members.len() - 1].span);
        let is_sure = match snapshot.tree.dialect().has_strict_ebnf() {
            true => {
                // In `"n"|"t"|"u" digits`, only the last escape has digits.
                let is_escape = matches!(last.trim_matches(['"', '\'']), "u" | "U" | "x");
                self.is_distinct(snapshot)
                    && self.has_only_symbols(snapshot)
                    && self.has_all_tight_bars()
                    && !is_escape
            }
            false => self.members.iter().all(is_keyword) && !self.after.is_empty(),
        };
        is_sure
            && self.before.last().is_none_or(|it| it.span.end < span.start)
            && self.after.first().is_none_or(|it| it.span.start > span.end)
            && self
                .before
                .first()
                .is_none_or(|it| snapshot.slice(it.span) != last)
    }

    /// Each alternative is another operator, and only the last has an operand after it.
    pub(super) fn lists_operators(&self, snapshot: &Snapshot) -> bool {
        let are_made_of = |marks: &str| {
            self.members.iter().all(|it| {
                it.terminal(snapshot)
                    .is_some_and(|it| it.chars().all(|c| marks.contains(c)))
            })
        };
        let is_operand =
            |items: &[Item]| matches!(items, [only] if only.nonterminal(snapshot).is_some());
        self.is_whole()
            && (self.before.is_empty() || (is_operand(self.before) && self.members.len() > 2))
            && is_operand(self.after)
            && (are_made_of(OPERATOR_MARKS) || are_made_of(".:"))
            && snapshot.slice(self.members[0].span) != snapshot.slice(self.members[1].span)
    }

    pub(super) fn torn_part(&self, snapshot: &Snapshot, of_rule: &[Self]) -> Option<Span> {
        let is_torn = || {
            self.follows_separator(snapshot)
                || self.lists_escapes(snapshot)
                || self.has_idle_epsilon(snapshot)
                || self.has_idle_group(snapshot)
                || self.starts_a_name(snapshot)
                || self.recurs(snapshot, of_rule)
        };
        self.is_distinct(snapshot).then_some(())?;
        self.between_brackets(snapshot)
            .or_else(|| is_torn().then(|| self.span()))
    }

    /// What stands between a bracket or a quote of the first alternative and its partner in the last.
    fn between_brackets(&self, snapshot: &Snapshot) -> Option<Span> {
        let quotes = ["\"", "'", "`", "|"].map(|it| (it, it));
        let only = |items: &[Item], name: &str, other: &str| {
            let named = |name| {
                (0..items.len())
                    .filter(move |&at| items[at].terminal(snapshot).as_deref() == Some(name))
            };
            let is_alone = named(name).count() == 1 && (name == other || named(other).count() == 0);
            named(name).next().filter(|_| is_alone)
        };
        let has_no_marks = self.members.iter().all(|it| {
            (it.terminal(snapshot)).is_none_or(|it| {
                !it.contains(['(', ')', '[', ']', '{', '}', '"', '\'']) || it.len() > 2
            })
        });
        let mut pairs = BRACKETS.into_iter().chain(quotes).filter(|_| has_no_marks);
        pairs.find_map(|(open, close)| {
            let first = self.before.get(only(self.before, open, close)? + 1);
            let last = self.after[..only(self.after, close, open)?].last();
            let span = self.span();
            // Terminals that start alike, or what ends at a `;`, are the choice, whatever else stands between the brackets.
            let ends_part = self.after[0].terminal(snapshot).is_some_and(|it| it == ";");
            if self.are_kindred(snapshot) || ends_part {
                return Some(span);
            }
            Some(
                first
                    .map_or(span, |it| it.span)
                    .to(last.map_or(span, |it| it.span)),
            )
        })
    }

    /// Terminals that start alike: `"print" | "println"`.
    fn are_kindred(&self, snapshot: &Snapshot) -> bool {
        let start = |it: &Item| {
            let name = it
                .terminal(snapshot)
                .filter(|name| name.len() > 2 && !is_mark(name) && !it.is_class(snapshot))?;
            Some(String::from_iter(name.chars().take(
                if name.starts_with(char::is_alphabetic) {
                    3
                } else {
                    1
                },
            )))
        };
        start(&self.members[0]).is_some_and(|first| {
            self.members
                .iter()
                .all(|it| start(it).as_ref() == Some(&first))
        })
    }

    /// On one line, nonterminals or kindred terminals, with a terminal on one side: `name | element "=" value`.
    pub(super) fn may_share_its_rest(&self, snapshot: &Snapshot) -> bool {
        let is_terminal = |it: &Item| it.terminal(snapshot).is_some();
        let are_names = self
            .members
            .iter()
            .all(|it| it.nonterminal(snapshot).is_some());
        let has_shared_part = match (self.before, self.after) {
            ([], [next, ..]) => !are_names || is_terminal(next),
            ([.., last], []) => {
                !are_names
                    || (is_terminal(last)
                        && (self.before.len() == 1 || self.within.group.is_some()))
            }
            _ => false,
        };
        let span = self.span();
        self.is_whole()
            && has_shared_part
            && snapshot.line_end(span.start) >= span.end
            && (are_names || self.are_kindred(snapshot))
            && self.is_distinct(snapshot)
    }

    /// `{ "," name | number }`
    fn follows_separator(&self, snapshot: &Snapshot) -> bool {
        let is_separator = |it: &Item| matches!(it.terminal(snapshot).as_deref(), Some("," | ";"));
        let has_no_mark = self
            .members
            .iter()
            .all(|it| it.terminal(snapshot).is_none_or(|it| !is_mark(&it)));
        self.is_in_loop()
            && self.is_whole()
            && has_no_mark
            && self.after.is_empty()
            && matches!(self.before, [only] if is_separator(only))
    }

    /// `"\" "n" | "t" | "r"`
    fn lists_escapes(&self, snapshot: &Snapshot) -> bool {
        let is_letter = |it: &Item| {
            it.terminal(snapshot)
                .is_some_and(|it| it.chars().count() == 1)
        };
        let leads = |it: &Item| {
            (it.terminal(snapshot))
                .is_some_and(|it| it.starts_with('\\') || (is_mark(&it) && self.members.len() > 3))
        };
        self.after.is_empty()
            && matches!(self.before, [only] if leads(only))
            && self.members.iter().all(is_letter)
    }

    /// `else | "", "end"`: beside another symbol, ε says nothing.
    fn has_idle_epsilon(&self, snapshot: &Snapshot) -> bool {
        let last = self.members[self.members.len() - 1];
        let is_epsilon = snapshot.tree.all_nodes()[last.core].is_symbol()
            && snapshot.model.node_symbols()[last.core].is_none();
        is_epsilon && !self.after.is_empty()
    }

    /// `"use" (a | b) | ("all" c) ";"`: the last parentheses are needed only if the choice ends there.
    fn has_idle_group(&self, snapshot: &Snapshot) -> bool {
        let is_idle = |it: &Item| {
            !it.is_repeated
                && snapshot.tree.all_nodes()[it.core].kind
                    == NodeKind::Group {
                        bracket: Bracket::Round,
                        choices: 1,
                    }
        };
        let is_inside = !self.before.is_empty() && self.members.last().is_some_and(is_idle);
        self.is_whole() && !self.after.is_empty() && (is_inside || self.members.iter().all(is_idle))
    }

    /// `letter | "_" { letter | digit }`
    fn starts_a_name(&self, snapshot: &Snapshot) -> bool {
        let is_letter = |it: &Item| {
            let text = snapshot.slice(it.span).to_lowercase();
            ["letter", "letra", "alpha", "underscore", "_\"", "_'", "a-z"]
                .iter()
                .any(|it| text.contains(it))
        };
        let is_loop = |it: &Item| it.is_repeated || snapshot.slice(it.span).starts_with('{');
        // `"_" | letter { letter }` is a wildcard or a name.
        let has_wildcard = self.members[0].terminal(snapshot).as_deref() == Some("_");
        self.is_whole()
            && !has_wildcard
            && self.before.is_empty()
            && matches!(self.after, [rest] if is_loop(rest))
            && self.members.iter().all(is_letter)
    }

    /// Another group of the rule offers the same symbols.
    fn recurs(&self, snapshot: &Snapshot, of_rule: &[Self]) -> bool {
        let texts = |items: &[Item]| Vec::from_iter(items.iter().map(|it| snapshot.slice(it.span)));
        let members = texts(&self.members);
        let is_twin = |other: &Self| {
            !std::ptr::eq(other.within, self.within) && texts(&other.members) == members
        };
        let has_terminal = self
            .members
            .iter()
            .any(|it| it.terminal(snapshot).is_some());
        let has_parentheses = self.within.group.is_some_and(|it| !it.varies());
        let may_be_chance = has_parentheses
            || (has_terminal
                && !self.before.is_empty()
                && (!self.after.is_empty() || self.before.len() > 1));
        self.is_whole() && !may_be_chance && of_rule.iter().any(is_twin)
    }
}
