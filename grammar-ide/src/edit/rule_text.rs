//! The new text of a rule that changes, made of its own pieces where possible.
//! A comment whose piece is gone moves to a line above the rule.

use grammar_syntax::{Alternative, Key, Rule, Span};
use rustc_hash::FxHashSet;

use super::Target;
use super::weight_text::{Body, is_leading};
use crate::document::Snapshot;
use crate::edit::Edit;

/// One alternative of the file, and the bodies that come next to it.
pub(super) struct Slot {
    pub(super) kept: bool,
    /// Its text, if it is kept with another weight.
    pub(super) reweighted: Option<Body>,
    pub(super) before: Vec<Body>,
    pub(super) after: Vec<Body>,
}

pub(super) struct RuleChange<'a> {
    rule: &'a Rule,
    slots: &'a [Slot],
    /// Lines that take the place of the rule and of its trailing comment.
    replacement: Option<Vec<String>>,
    /// Whole rules, without the first line's indentation.
    pub(super) rules_before: Vec<String>,
    pub(super) rules_after: Vec<String>,
}

impl Slot {
    pub(super) fn is_untouched(&self) -> bool {
        self.kept && self.reweighted.is_none() && self.before.is_empty() && self.after.is_empty()
    }
}

impl<'a> RuleChange<'a> {
    pub(super) fn new(rule: &'a Rule, slots: &'a [Slot]) -> Self {
        Self {
            rule,
            slots,
            replacement: None,
            rules_before: Vec::new(),
            rules_after: Vec::new(),
        }
    }

    pub(super) fn replaced(rule: &'a Rule, lines: Vec<String>) -> Self {
        Self {
            replacement: Some(lines),
            ..Self::new(rule, &[])
        }
    }
}

pub(super) fn edits(target: &Target<'_>, changes: &[RuleChange<'_>]) -> Vec<Edit> {
    let source = target.source;
    let mut edits: Vec<Edit> = Vec::new();
    let (snapshot, tree) = (target.snapshot, &target.snapshot.tree);
    let silenced = tree
        .settings_of(Key::Allow)
        .filter_map(|it| snapshot.rule_of_setting(it));
    let silenced: FxHashSet<Span> = silenced.map(|rule| tree.rules()[rule].span).collect();
    let mut written_heads = FxHashSet::default();
    for change in changes {
        let stays = change.replacement.is_some()
            || change
                .slots
                .iter()
                .any(|it| it.kept || !it.before.is_empty() || !it.after.is_empty());
        // In ABNF, `=/` adds to an earlier rule.
        let is_orphan = stays
            && written_heads.insert(change.rule.head)
            && &source[change.rule.arrow.range()] == "=/";
        let text = RuleText {
            is_orphan,
            target,
            rule: change.rule,
            alternatives: target.snapshot.tree.alternatives(change.rule),
            slots: change.slots,
        };
        let is_alone = change.rules_before.is_empty() && change.rules_after.is_empty();
        if is_alone && change.replacement.is_none() && text.is_untouched() {
            continue;
        }
        let (start, end) = (
            change.rule.span.start as usize,
            change.rule.span.end as usize,
        );
        let line_start = source[..start]
            .rfind(['\n', '\r', '\u{FEFF}'])
            .map_or(0, |at| source.ceil_char_boundary(at + 1));
        let line_end = source[end..]
            .find(['\n', '\r'])
            .map_or(source.len(), |at| end + at);
        let follower = follower(target.snapshot, change.rule).map(|at| at as usize);
        let line_end = if follower.is_some() { end } else { line_end };
        let indent = Some(&source[line_start..start]).filter(|before| before.trim().is_empty());

        let mut own = change
            .replacement
            .clone()
            .unwrap_or_else(|| text.lines(&source[end..line_end]));
        let is_gone = || {
            change
                .replacement
                .as_ref()
                .map_or_else(|| text.entries().is_empty(), Vec::is_empty)
        };
        if silenced.contains(&change.rule.span) && is_gone() {
            // Without a blank line, its `allow=` would pass to the next rule.
            own.push(String::new());
        }
        let terminator = &target.style.terminator;
        let needs_terminator = !change.rules_after.is_empty()
            && (follower.is_some() || target.style.reading.is_latex());
        if let Some(last) = own.last_mut().filter(|it| {
            needs_terminator && !it.contains('%') && !it.trim_end().ends_with(terminator.trim())
        }) {
            // LaTeX's `$\\` may be half there.
            let is_there = |&at: &usize| terminator.get(..at).is_some_and(|it| last.ends_with(it));
            let there = (0..terminator.len()).rev().find(is_there).unwrap_or(0);
            *last += &terminator[there..];
        }
        let lines = change
            .rules_before
            .iter()
            .chain(&own)
            .chain(&change.rules_after);
        let lines: Vec<&str> = lines.map(String::as_str).collect();
        if lines.is_empty()
            && let Some(follower) = follower
        {
            edits.push(Edit::replace(Span::new(start, follower), ""));
        } else if lines.is_empty() && indent.is_some() {
            delete_lines(source, Span::new(line_start, line_end), &mut edits);
        } else {
            let line_break = [target.style.newline, indent.unwrap_or_default()].concat();
            edits.extend(
                Edit::replace(Span::new(start, line_end), lines.join(&line_break)).trimmed(source),
            );
        }
    }
    edits
}

/// Where the next rule, or the brace that closes all rules, starts on the rule's last line.
pub(super) fn follower(snapshot: &Snapshot, rule: &Rule) -> Option<u32> {
    let (rules, notes, end) = (snapshot.tree.rules(), snapshot.tree.notes(), rule.span.end);
    let next_rule = rules.get(rules.partition_point(|it| it.span.start < end));
    let next_note = notes.get(notes.partition_point(|it| it.span.start < end));
    let starts = [
        next_rule.map(|it| it.span.start),
        next_note.map(|it| it.span.start),
    ];
    starts
        .into_iter()
        .flatten()
        .min()
        .filter(|&at| at < snapshot.line_end(end))
}

/// Joins the deletion before it, and leaves no two blank lines side by side.
fn delete_lines(source: &str, mut lines: Span, edits: &mut Vec<Edit>) {
    if let Some(earlier) = edits.pop_if(|edit| edit.text.is_empty() && edit.span.end == lines.start)
    {
        lines.start = earlier.span.start;
    }
    let line_break = |at: u32| {
        ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|it| source[at as usize..].starts_with(it))
            .map_or(0, |it| it.len() as u32)
    };
    lines.end += line_break(lines.end);
    let before = &source[..lines.start as usize];
    if before.is_empty()
        || ["\n\n", "\n\r\n", "\r\r"]
            .iter()
            .any(|blank| before.ends_with(blank))
    {
        lines.end += line_break(lines.end);
    }
    edits.push(Edit::replace(lines, ""));
}

struct RuleText<'a> {
    target: &'a Target<'a>,
    rule: &'a Rule,
    alternatives: &'a [Alternative],
    slots: &'a [Slot],
    /// It adds to a rule that is gone.
    is_orphan: bool,
}

/// A body of the new rule.
struct Entry<'a> {
    text: &'a str,
    /// A weight that stands before the head.
    label: Option<&'a str>,
    slot: usize,
    /// Where its text comes from, if it is kept.
    span: Option<Span>,
}

impl<'a> RuleText<'a> {
    fn is_untouched(&self) -> bool {
        let loses_weights = self.target.options.drop_weights
            && self.alternatives.iter().any(|it| it.weight.is_some());
        self.slots.iter().all(Slot::is_untouched) && !loses_weights && !self.is_orphan
    }

    /// `trailer` is the rest of the rule's last line.
    fn lines(&self, trailer: &str) -> Vec<String> {
        if self.is_untouched() {
            return vec![[self.slice(self.rule.span), trailer].concat()];
        }
        let entries = self.entries();
        let mut used = Vec::new();
        let is_split = entries.iter().any(|it| it.label.is_some())
            || self.slots.len() == 1
                && self.target.style.rule_per_alternative
                && self.comments(self.rule.span).is_empty();
        let groups = entries.chunks(if is_split { 1 } else { entries.len().max(1) });
        let mut rules: Vec<String> = groups
            .enumerate()
            .map(|(index, entries)| self.join(entries, index == 0, &mut used))
            .collect();

        used.sort();
        let is_used = |comment: &Span| {
            used[..used.partition_point(|piece: &Span| piece.start <= comment.start)]
                .last()
                .is_some_and(|piece| piece.contains(*comment))
        };
        let displaced = self
            .comments(self.rule.span)
            .iter()
            .filter(|comment| !is_used(comment));
        let mut lines: Vec<String> = displaced
            .map(|&comment| self.slice(comment).to_owned())
            .collect();
        let commented = entries
            .iter()
            .position(|entry| entry.span.is_some())
            .filter(|_| is_split)
            .unwrap_or(0);
        match rules.get_mut(commented) {
            Some(rule) if trailer.starts_with('#') => *rule += &format!(" {trailer}"),
            Some(rule) => *rule += trailer,
            None if trailer.trim().is_empty() => {}
            None => lines.push(trailer.trim_start().to_owned()),
        }
        lines.append(&mut rules);
        lines
    }

    fn entries(&self) -> Vec<Entry<'a>> {
        let mut entries = Vec::new();
        for (index, (slot, alternative)) in self.slots.iter().zip(self.alternatives).enumerate() {
            let new = |body: &'a Body| Entry {
                text: &body.text,
                label: body.label.as_deref(),
                slot: index,
                span: None,
            };
            let span = if self.target.options.drop_weights {
                alternative.span
            } else {
                alternative.span_with_weight()
            };
            entries.extend(slot.before.iter().map(new));
            let as_written = Entry {
                text: if span.is_empty() && self.target.style.reading.standard.is_some() {
                    &self.target.style.epsilon
                } else {
                    self.slice(span)
                },
                label: (is_leading(alternative) && !self.target.options.drop_weights)
                    .then(|| self.slice(self.label())),
                slot: index,
                span: Some(span),
            };
            let kept = slot.reweighted.as_ref().map_or(as_written, new);
            entries.extend(slot.kept.then_some(Entry {
                span: Some(span),
                ..kept
            }));
            entries.extend(slot.after.iter().map(new));
        }
        entries
    }

    /// One rule with these bodies. `used` collects the pieces of the old text that it holds.
    fn join(&self, entries: &[Entry<'a>], is_first: bool, used: &mut Vec<Span>) -> String {
        let style = &self.target.style;
        let opening = Span {
            start: self.rule.span.start,
            end: self.alternatives[0].span.start,
        };
        let closing = Span {
            start: self.alternatives[self.slots.len() - 1]
                .span_with_weight()
                .end,
            end: self.rule.span.end,
        };
        used.extend(
            [opening, closing]
                .into_iter()
                .chain(entries.iter().filter_map(|entry| entry.span))
                .filter(|span| !span.is_empty()),
        );
        let usual = if entries.len() > 1 {
            self.usual_separator()
        } else {
            String::new()
        };
        // A number or a weight before the head belongs to one rule only.
        let label = match entries[0].label {
            Some(weight) => weight,
            None if is_first && !is_leading(&self.alternatives[0]) => self.slice(self.label()),
            None => &style.opening,
        };
        let head_and_arrow = Span {
            start: self.rule.head_span.start,
            ..opening
        };
        let mut text = [label, self.slice(head_and_arrow)].concat();
        if self.is_orphan {
            text = text.replacen("=/", "=", 1);
        }
        if self.rule.arrow.is_empty()
            && self.alternatives[0].span.is_empty()
            && !entries[0].text.is_empty()
        {
            text += &style.arrow;
        }
        for (index, entry) in entries.iter().enumerate() {
            if let Some(previous) = entries[..index].last() {
                let gap = self.gap_between(previous, entry);
                let separator = gap.map_or(usual.as_str(), |gap| self.slice(gap));
                // After a head alone on its line, a bar would not mark an empty alternative.
                let hides_epsilon =
                    index == 1 && previous.text.is_empty() && separator.contains(['\n', '\r']);
                let ends_line = separator
                    .trim_end_matches([' ', '\t'])
                    .ends_with(['\n', '\r']);
                let stays_on_line =
                    hides_epsilon || (ends_line && !self.can_start_line(entry.text));
                let separator = if stays_on_line { &style.bar } else { separator };
                used.extend(gap.filter(|_| !stays_on_line));
                text.truncate(text.trim_end_matches(' ').len());
                if !separator.starts_with(char::is_whitespace)
                    && previous.text.is_empty()
                    && style.bar.starts_with(' ')
                {
                    text.push(' ');
                }
                text.push_str(separator);
            }
            let follows_bare_mark = !text.ends_with(char::is_whitespace)
                && !entry.text.starts_with(char::is_whitespace);
            let habit = if index == 0 { &style.arrow } else { &style.bar };
            let was_empty = self.alternatives[entry.slot].span.is_empty()
                || self.alternatives[0].span.is_empty();
            if follows_bare_mark
                && (was_empty && habit.ends_with(' ') || entry.text.starts_with(['=', '>']))
            {
                text.push(' ');
            }
            text.push_str(entry.text);
        }
        if closing.is_empty() || self.slice(closing).starts_with(char::is_whitespace) {
            text.truncate(text.trim_end_matches(' ').len());
        }
        text + self.slice(closing)
    }

    /// What stands before the head.
    fn label(&self) -> Span {
        Span {
            end: self.rule.head_span.start,
            ..self.rule.span
        }
    }

    /// At the start of a line, some bodies would read as a comment, as a rule, or not at all.
    fn can_start_line(&self, body: &str) -> bool {
        let is_comment = [";", "--", "/*", "(*", "#", "%"]
            .iter()
            .any(|mark| body.starts_with(mark));
        !(body.is_empty() || is_comment || body.contains(self.target.style.shown_arrow()))
    }

    /// The old text between two alternatives: after a kept one, whose comment it may hold, or else before the next.
    fn gap_between(&self, previous: &Entry<'_>, entry: &Entry<'_>) -> Option<Span> {
        let commented = self
            .gap_before(previous.slot + 1)
            .filter(|&gap| previous.span.is_some() && !self.comments(gap).is_empty());
        commented.or_else(|| {
            self.gap_before(entry.slot)
                .filter(|&gap| previous.slot < entry.slot && self.comments(gap).is_empty())
        })
    }

    fn gap_before(&self, slot: usize) -> Option<Span> {
        let (previous, next) = (
            self.alternatives.get(slot.checked_sub(1)?)?,
            self.alternatives.get(slot)?,
        );
        Some(Span {
            start: previous.span_with_weight().end,
            end: next.span.start,
        })
    }

    /// What most of this rule's alternatives are separated by; without any, what the file's are.
    fn usual_separator(&self) -> String {
        let style = &self.target.style;
        let gaps: Vec<&str> = (1..self.slots.len())
            .filter_map(|slot| self.gap_before(slot))
            .map(|gap| self.slice(gap))
            .collect();
        let opening = self.slice(Span {
            start: self.rule.arrow.end,
            end: self.alternatives[0].span.start,
        });
        let last_line = |gap: &'a str| Some(&gap[gap.rfind(['\n', '\r'])? + 1..]);
        let broken: Vec<&str> = gaps.iter().filter_map(|gap| last_line(gap)).collect();
        let is_tall = if gaps.is_empty() {
            style.line_per_alternative || opening.contains('|')
        } else {
            2 * broken.len() > gaps.len()
        };
        match broken.first().copied().or(last_line(opening)) {
            _ if !is_tall => style.bar.clone(),
            Some(_) if gaps.iter().any(|gap| gap.contains('\\')) => style.bar.clone(),
            Some(lead)
                if style.reading.has_line_alternatives()
                    && lead.trim().is_empty()
                    && !gaps.iter().any(|gap| gap.contains('|')) =>
            {
                [style.newline, lead].concat()
            }
            Some(lead) if lead.trim() == style.bar.trim() => {
                format!("{}{} ", style.newline, lead.trim_end())
            }
            Some(lead) if lead.trim().is_empty() && !lead.is_empty() => {
                format!(" {}{}{lead}", style.bar.trim(), style.newline)
            }
            _ => style.bar_below(
                self.slice(Span {
                    end: self.rule.arrow.start,
                    ..self.rule.head_span
                })
                .strip_suffix(' ')
                .unwrap_or_default(),
            ),
        }
    }

    fn comments(&self, span: Span) -> &'a [Span] {
        self.target.snapshot.tree.comments_in(span)
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.target.source[span.range()]
    }
}
