//! After an edit, parses only the rules around it. The result equals a fresh parse.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use ropey::Rope;

use crate::chars::is_space;
use crate::detect::{self, Passage, SAMPLE_BYTES, Statistics};
use crate::dialect::Arrows;
use crate::layout::{Item, layout};
use crate::parse::parse_items;
use crate::pieces::{Extent, Untouched};
use crate::tree::Parts;
use crate::{Span, Tree};

/// Names that typing brought may take this much before a full parse drops those that are stale.
const RECENT_NAME_BYTES: usize = 64 << 10;

const LONGEST_CHARACTER: usize = 4;

impl Tree {
    /// The tree of `new`, which is `old`, this tree's text, with `replaced` changed.
    pub fn reparse(&self, old: &Rope, new: &Rope, replaced: Span) -> Self {
        self.reparse_reporting(old, new, replaced).0
    }

    /// Like [`Self::reparse`]. Unless it parsed the whole text, it also says which rules it left
    /// alone; then the dialect is the same, and each name has kept its number.
    #[doc(hidden)]
    pub fn reparse_reporting(
        &self,
        old: &Rope,
        new: &Rope,
        replaced: Span,
    ) -> (Self, Option<Untouched>) {
        let reparsed = (self.reparse_window(old, new, replaced)).and_then(|(tree, untouched)| {
            let tree = match is_in_sample(untouched) {
                true => tree.if_detected_again(old, new, replaced)?,
                false => tree,
            };
            Some((tree, Some(untouched)))
        });
        reparsed.unwrap_or_else(|| (Self::parse_with(&Cow::from(new), &self.hints), None))
    }

    /// The tree under the same settings. None if the edit changes how the rest of the file reads.
    fn reparse_window(&self, old: &Rope, new: &Rope, replaced: Span) -> Option<(Self, Untouched)> {
        if self.names.recent_bytes() > RECENT_NAME_BYTES || self.frame.shares_lines() {
            return None;
        }
        let window = self.window(old, replaced);
        let untouched = Untouched {
            front: window.start,
            back: self.extent() - window.end,
        };
        let text_of = |rope| {
            let end = Rope::len_bytes(rope) - untouched.back.bytes as usize;
            Span::new(window.start.bytes as usize, end).text(rope)
        };
        let (old_text, new_text) = (text_of(old), text_of(new));
        let items = layout(&new_text, &self.frame);
        let is_last = untouched.back.rules == 0;
        if matches!(items.last(), Some(Item::UnclosedComment(_))) && !is_last {
            return None;
        }

        let old_items = layout(&old_text, &self.frame);
        let before = Statistics::of(&old_text, &old_items, &self.frame);
        let after = Statistics::of(&new_text, &items, &self.frame);
        // In the sample, what a line that is no rule means depends on the other lines.
        let has_strays = |it: &Statistics| it.counts.stray_lines + it.counts.frame_lines > 0;
        let may_have_notes = has_strays(&self.statistics)
            || has_strays(&after)
            || self.frame.arrows != Arrows::Usual;
        if is_in_sample(untouched) && may_have_notes {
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
        let passage = |text, items| Passage { text, items };
        let survey =
            (self.survey).replace(passage(&old_text, &old_items), passage(&new_text, &items));
        let (frame, stated, hints) = (&self.frame, &self.stated, &self.hints);
        if detect::complete(frame, stated, &statistics, &survey, hints, || new.into())
            != *self.dialect
        {
            return None;
        }

        let mut names = self.names.clone();
        let (run, parts) = parse_items(&new_text, &items, &self.dialect, &mut names);
        let seam = Seam {
            window: window.start.bytes..window.end.bytes,
            growth: (new_text.len() as u32).wrapping_sub(old_text.len() as u32),
            is_last,
        };
        let tree = Self {
            dialect: self.dialect.clone(),
            frame: self.frame.clone(),
            hints: self.hints.clone(),
            stated: self.stated.clone(),
            statistics,
            survey: Arc::new(survey),
            names,
            pieces: Arc::new(self.pieces.splice(window, run, new_text.len())),
            parts: Arc::new(self.parts.splice(&parts, &seam)),
            first_reading: self.first_reading.clone(),
        };
        Some((tree, untouched))
    }

    /// This tree, if detection still chooses its settings: any rule of the sample may propose one.
    fn if_detected_again(self, old: &Rope, new: &Rope, replaced: Span) -> Option<Self> {
        let end = new.len_bytes().min(SAMPLE_BYTES + 2 * LONGEST_CHARACTER);
        let start = Span::new(0, new.char_to_byte(new.byte_to_char(end))).text(new);
        let choice = detect::choose_with(&start, &self.hints, |sample| {
            let earlier = self.first_reading.as_ref()?;
            earlier.reparse_sample(old, new, replaced, sample.len())
        });
        (choice.stated == *self.stated).then(|| Self {
            first_reading: Some(choice.first_reading),
            ..self
        })
    }

    /// From this tree of the start of `old`, the tree of the first `length` bytes of `new`.
    fn reparse_sample(
        &self,
        old: &Rope,
        new: &Rope,
        replaced: Span,
        length: usize,
    ) -> Option<Self> {
        let start_of = |text: &Rope, length| Rope::from(text.byte_slice(..length));
        let old_length = self.extent().bytes as usize;
        if replaced.end as usize > old_length {
            return None;
        }
        let edited_length = old_length + new.len_bytes() - old.len_bytes();
        let edited = start_of(new, edited_length);
        let (tree, _) = self.reparse_window(&start_of(old, old_length), &edited, replaced)?;
        if edited_length == length {
            return Some(tree);
        }
        // The edit has pushed lines out of the sample, or pulled some in.
        let tail = Span::new(edited_length.min(length), edited_length);
        Some(
            tree.reparse_window(&edited, &start_of(new, length), tail)?
                .0,
        )
    }

    /// A header line states something, which holds only while no other line does.
    pub(crate) fn has_header_settings(&self) -> bool {
        self.notes().iter().any(|note| {
            self.settings()
                .binary_search_by_key(&note.span, |it| it.line)
                .is_ok()
        })
    }

    /// The rules to parse again. It is cut only at the start of lines
    /// that the edit left alone and that start a rule, with one rule to spare on each side.
    fn window(&self, text: &Rope, replaced: Span) -> Range<Extent> {
        let whole = self.extent();
        let cut_before = |index: usize| {
            let head = self.rule(index).span.start as usize;
            let line = text.line_to_byte(text.byte_to_line(head));
            text.byte_slice(line..head)
                .chars()
                .all(is_space)
                .then(|| Extent {
                    bytes: line as u32,
                    ..self.pieces.before(index)
                })
        };
        let first_touched = self.rule_before(replaced.start).unwrap_or(0);
        let last_touched = self.rule_before(replaced.end).unwrap_or(0);
        let start = (0..first_touched).rev().find_map(cut_before);
        let end = (last_touched + 2..whole.rules as usize).find_map(cut_before);
        start.unwrap_or_default()..end.unwrap_or(whole)
    }
}

fn is_in_sample(untouched: Untouched) -> bool {
    (untouched.front.bytes as usize) < SAMPLE_BYTES + LONGEST_CHARACTER
}

impl Parts {
    /// These lists with the window's items replaced by those of `middle`.
    fn splice(&self, middle: &Self, seam: &Seam) -> Self {
        Self {
            repeated_heads: seam.join(&self.repeated_heads, &middle.repeated_heads, |it| [it]),
            comments: seam.join(&self.comments, &middle.comments, |it| [it]),
            notes: seam.join(&self.notes, &middle.notes, |it| [&mut it.span]),
            operators: seam.join(&self.operators, &middle.operators, |it| [&mut it.0]),
            settings: seam.join(&self.settings, &middle.settings, |it| {
                [&mut it.line, &mut it.value_span]
            }),
            unread_names: seam.join(
                &self.unread_names,
                &middle.unread_names,
                |it| [&mut it.span],
            ),
            problems: seam.join(&self.problems, &middle.problems, |it| [&mut it.span]),
        }
    }
}

struct Seam {
    /// In bytes of the old text.
    window: Range<u32>,
    /// It wraps if the text has shrunk.
    growth: u32,
    /// The window runs to the end of the text.
    is_last: bool,
}

impl Seam {
    /// `spans` gives those of an item, first the one by which the list is ordered.
    fn join<T: Clone, const N: usize>(
        &self,
        old: &[T],
        middle: &[T],
        spans: impl Fn(&mut T) -> [&mut Span; N],
    ) -> Vec<T> {
        let first_from =
            |offset| old.partition_point(|it| spans(&mut it.clone())[0].start < offset);
        let end = match self.is_last {
            true => old.len(),
            false => first_from(self.window.end),
        };
        let mut joined = Vec::with_capacity(old.len() + middle.len());
        joined.extend_from_slice(&old[..first_from(self.window.start)]);
        for (items, by) in [(middle, self.window.start), (&old[end..], self.growth)] {
            joined.extend(items.iter().cloned().map(|mut item| {
                for span in spans(&mut item) {
                    *span = span.shifted(by);
                }
                item
            }));
        }
        joined
    }
}
