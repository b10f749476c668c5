//! Learns the habits of a file.

use ropey::Rope;

use super::Style;
use crate::chars::{ANGLE_BRACKETS, is_line_end, is_space};
use crate::dialect::{Arrows, Markup};
use crate::{Alternative, Key, Node, NodeKind, Notation, Role, Roles, Span, Spelling, Tree};

/// Habits are judged from this many rules.
const SAMPLE: usize = 200;

/// A way of writing that is learnt from its first example, wherever in the file that is.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    Epsilon,
    EmptyAlternative,
    Quote,
}

impl Habit {
    pub const ALL: [Self; 3] = [Self::Epsilon, Self::EmptyAlternative, Self::Quote];

    /// The first example in the alternative with this index.
    pub fn shown_at(self, tree: &Tree, roles: &Roles, alternative: usize) -> Option<Span> {
        let alternative = tree.alternative(alternative);
        let nodes = alternative.node_indices().map(|it| tree.node(it));
        self.shown_by(&alternative, nodes, roles)
    }

    #[inline]
    fn shown_by(
        self,
        alternative: &Alternative,
        mut nodes: impl Iterator<Item = Node>,
        roles: &Roles,
    ) -> Option<Span> {
        let is_example = |node: &Node| match (self, node.kind) {
            (Self::Quote, NodeKind::Symbol { spelling, .. }) => spelling == Spelling::Quoted,
            (Self::Epsilon, NodeKind::Symbol { alone: true, .. }) => {
                matches!(roles.of_node(node.kind), Some((_, Role::Epsilon)))
            }
            _ => false,
        };
        match self {
            Self::EmptyAlternative => Some(alternative.span).filter(|it| it.is_empty()),
            Self::Epsilon | Self::Quote => Some(nodes.find(is_example)?.span),
        }
    }
}

impl Style {
    /// The way this file is written.
    pub fn of(tree: &Tree, roles: &Roles, text: &Rope) -> Self {
        let first = |habit: Habit| {
            let mut all = tree.all_alternatives().iter();
            all.position(|it| {
                habit
                    .shown_by(it, tree.nodes(it).iter().copied(), roles)
                    .is_some()
            })
        };
        Self::of_examples(tree, roles, text, first)
    }

    /// The same, for a caller that knows the index of the first alternative with each habit.
    #[doc(hidden)]
    pub fn of_examples(
        tree: &Tree,
        roles: &Roles,
        text: &Rope,
        first: impl Fn(Habit) -> Option<usize>,
    ) -> Self {
        let whole = tree.extent();
        let mut style = Self::of_dialect(tree.dialect().clone());
        let first_line = text.line(0);
        let mut ending = first_line.chars_at(first_line.len_chars()).reversed();
        style.newline = match (ending.next(), ending.next()) {
            (Some('\n'), Some('\r')) => "\r\n",
            (Some('\r'), _) => "\r",
            _ => "\n",
        };
        style.primes |= tree.statistics.counts.primed_heads > 0;
        style.stated_epsilon = stated_epsilons(tree);
        style.learn_symbols(text, |habit| habit.shown_at(tree, roles, first(habit)?));
        style.learn_layout(tree, text);
        if style.reading.standard.is_some() {
            // A head has one rule, and no alternative is left empty.
            (style.rule_per_alternative, style.epsilon) = (false, "\"\"".into());
            style.arrow = style.arrow.replace("=/", "=");
        }
        if style.reading.has_head_lines() {
            style.put_bodies_below();
        } else if style.reading.separator.is_none()
            || style.reading.arrows == Arrows::Absent
                && !style.line_per_alternative
                && whole.rules == whole.alternatives
        {
            style.rule_per_alternative = true;
        }
        if style.epsilon.is_empty() && style.reading.has_line_alternatives() {
            style.epsilon = "ε".into();
        }
        style
    }

    /// What stands for the arrow is a line break and the bodies' indentation.
    fn put_bodies_below(&mut self) {
        let indent = self
            .arrow
            .rsplit_once(is_line_end)
            .map_or("    ", |it| it.1);
        self.arrow = [self.newline, indent].concat();
        (self.rule_per_alternative, self.line_per_alternative) = (false, true);
        if self.reading.separator.is_none() {
            self.bar.clone_from(&self.arrow);
        }
    }

    fn learn_symbols(&mut self, text: &Rope, example: impl Fn(Habit) -> Option<Span>) {
        if let Some(span) = example(Habit::Epsilon) {
            self.epsilon = span.text(text).into();
        } else if let Some(stated) = self.stated_epsilon.first() {
            self.epsilon = stated.to_string();
        } else if example(Habit::EmptyAlternative).is_some() {
            self.epsilon.clear();
        } else if self.reading.notation == Notation::Bnf && self.reading.has_strict_ebnf() {
            self.epsilon = "\"\"".into();
        }
        if let Some(span) = example(Habit::Quote).filter(|_| self.reading.standard.is_none()) {
            self.quote = if span.text(text).starts_with(['\'', '‘', '’']) {
                '\''
            } else {
                '"'
            };
        }
    }

    fn learn_layout(&mut self, tree: &Tree, text: &Rope) {
        let sample = (0..SAMPLE.min(tree.extent().rules as usize)).map(|it| tree.rule(it));
        let sample = Vec::from_iter(sample.filter(|rule| !rule.broken));
        let rules = || sample.iter();
        let Some(first) = rules().next() else { return };
        let opener = text.char(text.byte_to_char(first.head_span.start as usize));
        let brackets = ANGLE_BRACKETS.into_iter().find(|it| it.0 == opener);
        self.brackets = brackets.unwrap_or(self.brackets);
        let pad = |is_spaced: bool| if is_spaced { " " } else { "" };
        let line = Span::new(
            text.line_to_byte(text.byte_to_line(first.span.start as usize)),
            first.span.start as usize,
        );
        self.indent = Some(line.text(text).replace('\u{FEFF}', ""))
            .filter(|it| it.chars().all(is_space))
            .unwrap_or_default();
        let before = first.head_span.end < first.arrow.start;
        let body = tree.alternative(first.alternative_indices().start).span;
        let after = before || body.start > first.arrow.end;
        self.arrow = format!("{}{}{}", pad(before), first.arrow.text(text), pad(after));

        if self.reading.has_head_lines() {
            let line = text.line(text.byte_to_line(body.start as usize)).chars();
            let indent = String::from_iter(line.take_while(|&it| is_space(it)));
            if !indent.is_empty() {
                self.arrow = [self.newline, &indent].concat();
            }
        } else if self.reading.arrows == Arrows::Absent {
            self.arrow = if text.get_byte(first.arrow.end as usize) == Some(b'\t') {
                "\t"
            } else {
                " "
            }
            .into();
        }
        if self.reading.markup == Markup::Hash || self.reading.has_head_lines() {
            self.opening = Span {
                end: first.head_span.start,
                ..first.span
            }
            .text(text)
            .into();
        }
        if self.reading.is_latex() {
            let last = |rule: &crate::Rule| {
                let last = tree.alternative(rule.alternative_indices().end - 1);
                last.span_with_weight().end
            };
            let opening = Span {
                end: first.head_span.start,
                ..first.span
            }
            .text(text);
            self.opening = opening
                .trim_start_matches(|c: char| c.is_ascii_digit() || ".) ".contains(c))
                .into();
            self.arrow = format!(
                "{} ",
                Span {
                    start: first.head_span.end,
                    end: body.start
                }
                .text(text)
                .trim_end()
            );
            let closings = rules().map(|rule| {
                Span {
                    start: last(rule),
                    ..rule.span
                }
                .text(text)
            });
            let is_block = tree
                .notes()
                .iter()
                .any(|it| it.span.text(text).starts_with("\\begin"));
            let closing = closings
                .max_by_key(|it| it.len())
                .filter(|it| !it.is_empty() && !it.contains(is_line_end));
            self.terminator =
                closing.map_or(if is_block { " \\\\" } else { "" }.into(), Into::into);
            return;
        }
        if let Some(rule) = rules().find(|rule| rule.terminated)
            && let Some(mark) = self.reading.terminator
        {
            let marks = mark
                .to_string()
                .repeat(1 + usize::from(self.reading.doubles_terminator));
            let is_spaced = text.byte(rule.span.end as usize - marks.len() - 1) == b' ';
            self.terminator = [pad(is_spaced), &marks].concat();
        }

        let (mut inline, mut broken_lines, mut tight) = (0, 0, 0);
        for later in rules().flat_map(|rule| rule.alternative_indices().skip(1).take(SAMPLE)) {
            let gap = Span {
                start: tree.alternative(later - 1).span_with_weight().end,
                end: tree.alternative(later).span.start,
            }
            .text(text);
            *(if gap.contains(is_line_end) {
                &mut broken_lines
            } else {
                &mut inline
            }) += 1;
            tight += usize::from(gap.len() == 1 && !gap.contains(is_line_end));
        }
        let repeated = rules()
            .zip(rules().skip(1))
            .filter(|(rule, next)| rule.head == next.head)
            .count();
        self.rule_per_alternative = repeated > inline + broken_lines;
        self.line_per_alternative = broken_lines > inline;
        if 2 * tight > inline {
            self.bar = self.bar.trim().into();
        }
    }
}

/// The file's own first. Its project's would keep a quoted file from loading in NLTK.
fn stated_epsilons(tree: &Tree) -> Vec<Box<str>> {
    let own = tree.settings_of(Key::Epsilon).map(|it| &*it.value);
    let defaults = tree.defaults_of(Key::Epsilon);
    let defaults = defaults.filter(|_| tree.notation() != Notation::Quoted);
    own.chain(defaults).map(Box::from).collect()
}
