//! After an edit, parses only the rules around it. The result equals a fresh parse.

use std::borrow::Cow;
use std::ops::Range;

use ropey::Rope;

use crate::chars::is_space;
use crate::detect::{self, SAMPLE_BYTES, Statistics};
use crate::dialect::Arrows;
use crate::layout::{Item, layout};
use crate::parse::parse_items;

use crate::tree::Parts;
use crate::{Span, Tree};

/// Names that typing left behind may take this much before a full parse drops them.
const STALE_NAME_BYTES: usize = 64 << 10;

const LONGEST_CHARACTER: usize = 4;

impl Tree {
    /// The tree of `new`, which is `old`, this tree's text, with `replaced` changed.
    pub fn reparse(&self, old: &Rope, new: &Rope, replaced: Span) -> Self {
        let fresh = || Self::parse_with(&Cow::from(new), &self.hints);
        self.reparse_window(old, new, replaced)
            .unwrap_or_else(fresh)
    }

    /// None if the edit changes how the rest of the file reads.
    fn reparse_window(&self, old: &Rope, new: &Rope, replaced: Span) -> Option<Self> {
        if self.names.byte_len() > self.fresh_name_bytes + STALE_NAME_BYTES
            || self.frame.shares_lines()
        {
            return None;
        }
        let growth = (new.len_bytes() as i64 - old.len_bytes() as i64) as i32;
        let (rules, window) = self.window(old, replaced);
        let (old_text, new_text) = (
            window.text(old),
            Span {
                end: window.end.wrapping_add_signed(growth),
                ..window
            }
            .text(new),
        );
        let items = layout(&new_text, &self.frame);
        if matches!(items.last(), Some(Item::UnclosedComment(_))) && rules.end < self.rules().len()
        {
            return None;
        }

        let before = Statistics::of(&old_text, &layout(&old_text, &self.frame), &self.frame);
        let after = Statistics::of(&new_text, &items, &self.frame);
        if (window.start as usize) < SAMPLE_BYTES + LONGEST_CHARACTER
            && !self.keeps_its_settings(new, &after)
        {
            return None;
        }
        let counts = self.statistics.counts.replace(before.counts, after.counts);
        let changes_arrows = match self.frame.arrows {
            Arrows::Usual => counts.real_arrows == 0,
            Arrows::Weak => counts.real_arrows > 0,
            Arrows::Only(_) | Arrows::Absent => false,
        };
        if before.settings != after.settings || changes_arrows || self.has_header_settings() {
            return None;
        }
        let statistics = Statistics {
            counts,
            settings: self.statistics.settings.clone(),
        };
        if detect::complete(&self.frame, &self.stated, &statistics, &self.hints, || {
            new.into()
        }) != *self.dialect
        {
            return None;
        }

        let mut names = self.names.clone();
        let middle = parse_items(&new_text, &items, &self.dialect, &mut names);
        let parts = self.parts.splice(rules, window, &middle, growth);
        Some(Self {
            dialect: self.dialect.clone(),
            frame: self.frame.clone(),
            hints: self.hints.clone(),
            stated: self.stated.clone(),
            statistics,
            names,
            parts,
            ..*self
        })
    }

    /// For an edit within the sample. There, what a line that is no rule means depends on the
    /// other lines, and any rule may propose a setting.
    fn keeps_its_settings(&self, new: &Rope, window: &Statistics) -> bool {
        let has_strays = [&self.statistics, window]
            .iter()
            .any(|it| it.counts.stray_lines + it.counts.frame_lines > 0);
        let end = new.len_bytes().min(SAMPLE_BYTES + 2 * LONGEST_CHARACTER);
        let sample = Span::new(0, new.char_to_byte(new.byte_to_char(end)));
        !has_strays
            && self.frame.arrows == Arrows::Usual
            && detect::choose(&sample.text(new), &self.hints).0 == *self.stated
    }

    /// A header line states something, which holds only while no other line does.
    pub(crate) fn has_header_settings(&self) -> bool {
        self.notes().iter().any(|note| {
            self.settings()
                .binary_search_by_key(&note.span, |it| it.line)
                .is_ok()
        })
    }

    /// The rules to parse again and their text. It is cut only at the start of lines
    /// that the edit left alone and that start a rule, with one rule to spare on each side.
    fn window(&self, text: &Rope, replaced: Span) -> (Range<usize>, Span) {
        let rules = self.rules();
        let cut_before = |index: usize| {
            let head = rules[index].span.start as usize;
            let line = text.line_to_byte(text.byte_to_line(head));
            text.byte_slice(line..head)
                .chars()
                .all(is_space)
                .then_some((index, line))
        };
        let first_touched = self.rule_before(replaced.start).unwrap_or(0);
        let last_touched = self.rule_before(replaced.end).unwrap_or(0);
        let (first, start) = (0..first_touched)
            .rev()
            .find_map(cut_before)
            .unwrap_or((0, 0));
        let (last, end) = (last_touched + 2..rules.len())
            .find_map(cut_before)
            .unwrap_or((rules.len(), text.len_bytes()));
        (first..last, Span::new(start, end))
    }
}

impl Parts {
    /// These parts with `rules`, which filled `window`, replaced by `middle`.
    fn splice(&self, rules: Range<usize>, window: Span, middle: &Self, growth: i32) -> Self {
        let first_alternative = |rule: usize| {
            self.rules
                .get(rule)
                .map_or(self.alternatives.len(), |it| it.alternatives.start as usize)
        };
        let alternatives = first_alternative(rules.start)..first_alternative(rules.end);
        let first_node = |index: usize| {
            self.alternatives
                .get(index)
                .map_or(self.nodes.len(), |it| it.nodes.start as usize)
        };
        let nodes = first_node(alternatives.start)..first_node(alternatives.end);
        let is_last = rules.end == self.rules.len();
        let seam = Seam {
            window,
            growth,
            is_last,
        };
        let by_alternatives = Shifts::of(&alternatives, middle.alternatives.len());
        let by_nodes = Shifts::of(&nodes, middle.nodes.len());
        Self {
            rules: seam.join(&self.rules, rules, &middle.rules, |rule, side, by| {
                [&mut rule.span, &mut rule.head_span, &mut rule.arrow]
                    .into_iter()
                    .for_each(|span| span.shift(by));
                by_alternatives.apply(side, &mut rule.alternatives);
            }),
            alternatives: seam.join(
                &self.alternatives,
                alternatives,
                &middle.alternatives,
                |alternative, side, by| {
                    alternative.span.shift(by);
                    alternative
                        .weight
                        .iter_mut()
                        .for_each(|span| span.shift(by));
                    by_nodes.apply(side, &mut alternative.nodes);
                },
            ),
            nodes: seam.join(&self.nodes, nodes, &middle.nodes, |node, _, by| {
                node.span.shift(by)
            }),
            repeated_heads: seam.join_spanned(
                &self.repeated_heads,
                &middle.repeated_heads,
                |span| span.start,
                Span::shift,
            ),
            comments: seam.join_spanned(
                &self.comments,
                &middle.comments,
                |span| span.start,
                Span::shift,
            ),
            notes: seam.join_spanned(
                &self.notes,
                &middle.notes,
                |it| it.span.start,
                |it, by| it.span.shift(by),
            ),
            operators: seam.join_spanned(
                &self.operators,
                &middle.operators,
                |it| it.0.start,
                |it, by| it.0.shift(by),
            ),
            settings: seam.join_spanned(
                &self.settings,
                &middle.settings,
                |setting| setting.line.start,
                |setting, by| {
                    setting.line.shift(by);
                    setting.value_span.shift(by);
                },
            ),
            unread_names: seam.join_spanned(
                &self.unread_names,
                &middle.unread_names,
                |it| it.span.start,
                |it, by| it.span.shift(by),
            ),
            problems: seam.join_spanned(
                &self.problems,
                &middle.problems,
                |problem| problem.span.start,
                |problem, by| problem.span.shift(by),
            ),
        }
    }
}

#[derive(Clone, Copy)]
enum Side {
    Middle,
    After,
}

/// How far indices into an array move, for the new middle and for what follows it.
struct Shifts([i32; 2]);

impl Shifts {
    fn of(replaced: &Range<usize>, new_len: usize) -> Self {
        Self([
            replaced.start as i32,
            new_len as i32 - replaced.len() as i32,
        ])
    }

    #[inline]
    fn apply(&self, side: Side, range: &mut Range<u32>) {
        let by = self.0[side as usize];
        *range = range.start.wrapping_add_signed(by)..range.end.wrapping_add_signed(by);
    }
}

struct Seam {
    window: Span,
    growth: i32,
    /// The window runs to the end of the text.
    is_last: bool,
}

impl Seam {
    fn join<T: Clone>(
        &self,
        old: &[T],
        replaced: Range<usize>,
        middle: &[T],
        shift: impl Fn(&mut T, Side, i32),
    ) -> Vec<T> {
        let mut joined = Vec::with_capacity(old.len() - replaced.len() + middle.len());
        joined.extend_from_slice(&old[..replaced.start]);
        for (items, side, by) in [
            (middle, Side::Middle, self.window.start as i32),
            (&old[replaced.end..], Side::After, self.growth),
        ] {
            joined.extend(items.iter().cloned().map(|mut item| {
                shift(&mut item, side, by);
                item
            }));
        }
        joined
    }

    fn join_spanned<T: Clone>(
        &self,
        old: &[T],
        middle: &[T],
        start: impl Fn(&T) -> u32,
        shift: impl Fn(&mut T, i32),
    ) -> Vec<T> {
        let first_from = |offset: u32| old.partition_point(|item| start(item) < offset);
        let end = if self.is_last {
            old.len()
        } else {
            first_from(self.window.end)
        };
        self.join(
            old,
            first_from(self.window.start)..end,
            middle,
            |item, _, by| shift(item, by),
        )
    }
}
