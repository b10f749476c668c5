//! Splits a text into rules, comments and other lines, before its notation is known.
//!
//! Unless rules can share lines, whether a line starts a rule does not depend on the lines above
//! it, apart from block comments and a backslash just before it. So an edit can be reparsed from
//! the rule before it.

mod free;
mod header;
pub(crate) mod notes;
pub(crate) mod start;
mod strays;
mod vocabulary;

use crate::chars::{
    LineComment, is_alternative_if_indented, is_space, line_break_len, line_comment, line_len,
    name_len, skip_spaces,
};
use crate::dialect::{Arrows, Markup, NameShape};
use crate::lexer::{classes, latex};
use crate::{Dialect, NoteKind, ProblemKind, Span};
use free::Progress;
use start::RuleStart;
pub(crate) use strays::looks_like_tuple;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Item {
    Rule(RuleLines),
    Comment(Span),
    UnclosedComment(Span),
    Directive(Span),
    /// Text that is kept like a comment.
    Note(Span, NoteKind),
    /// A line that is none of the others.
    Stray(Span, ProblemKind),
}

/// A rule with the lines that continue it, and the comments among them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RuleLines {
    /// Of the rule's number or weight, or else of its head.
    pub(crate) start: u32,
    pub(crate) head: Span,
    pub(crate) arrow: Span,
    pub(crate) indent: u32,
    pub(crate) end: u32,
}

/// The rule that the next line could continue.
#[derive(Clone, Copy)]
struct Open<'a> {
    /// In the list of items.
    index: usize,
    /// Empty after a blank line.
    last_line: &'a str,
    progress: Progress,
}

pub(crate) fn layout(text: &str, dialect: &Dialect) -> Vec<Item> {
    let mut layout = Layout {
        text,
        dialect,
        items: Vec::with_capacity(text.len() / 64),
        open: None,
    };
    let (mut next, mut indent) = (0, 0);
    while next < text.len() {
        let start = text.len() - skip_spaces(&text[next..]).len();
        let is_mid_line = next > 0 && !matches!(text.as_bytes()[next - 1], b'\n' | b'\r');
        if !(is_mid_line && dialect.shares_lines()) {
            indent = indent_width(&text[next..start]);
        }
        let end = layout.line(start, indent);
        next = end + line_break_len(&text[end..]);
    }
    if dialect.markup == Markup::Tuple {
        free::close_frame(text, &mut layout.items);
    }
    layout.items
}

struct Layout<'a> {
    text: &'a str,
    dialect: &'a Dialect,
    items: Vec<Item>,
    open: Option<Open<'a>>,
}

impl<'a> Layout<'a> {
    /// Takes the line, or its first part, and gives the end of what it took.
    #[inline]
    fn line(&mut self, start: usize, indent: u32) -> usize {
        let (rest, dialect) = (&self.text[start..], self.dialect);
        if rest.is_empty() || line_break_len(rest) > 0 {
            self.open.iter_mut().for_each(|open| open.last_line = "");
            return start;
        }
        let marker_may_start_rule =
            dialect.markup == Markup::Hash || dialect.names == NameShape::Treebank;
        if marker_may_start_rule && let Some(found) = start::find(rest, dialect, false) {
            return self.start_rule(start, indent, found);
        }
        let is_alternative = indent > 0 && is_alternative_if_indented(rest, dialect);
        match line_comment(rest, dialect).filter(|_| !is_alternative) {
            Some(LineComment::Closed(length)) => {
                self.items
                    .push(Item::Comment(Span::new(start, start + length)));
                return start + length;
            }
            Some(LineComment::Unclosed) => {
                self.items
                    .push(Item::UnclosedComment(Span::new(start, self.text.len())));
                return self.text.len();
            }
            None => {}
        }
        if let Some(length) = free::frame_len(rest, dialect) {
            self.open = None;
            self.items.push(Item::Note(
                Span::new(start, start + length),
                NoteKind::Frame,
            ));
            return start + length;
        }
        let is_unfinished = self.open.is_some_and(|open| !open.progress.is_terminated());
        let head_may_stand_alone = indent == 0 || (dialect.shares_lines() && !is_unfinished);
        if let Some(found) = start::find(rest, dialect, head_may_stand_alone)
            && !self.quotes_its_arrow(rest, found)
        {
            return self.start_rule(start, indent, found);
        }
        let line = &rest[..line_len(rest)];
        self.continue_rule(start, indent, line).unwrap_or_else(|| {
            self.open = None;
            self.other_line(start, line);
            start + line.len()
        })
    }

    #[inline]
    fn start_rule(&mut self, start: usize, indent: u32, found: RuleStart) -> usize {
        let [head, arrow] = [found.head, found.arrow].map(|mut span| {
            span.shift(start as i32);
            span
        });
        let mut progress = Progress::default();
        let end = self.line_end(arrow.end as usize, arrow, &mut progress);
        self.open = Some(Open {
            index: self.items.len(),
            last_line: &self.text[arrow.end as usize..end],
            progress,
        });
        self.items.push(Item::Rule(RuleLines {
            start: start as u32,
            head,
            arrow,
            indent,
            end: end as u32,
        }));
        end
    }

    fn continue_rule(&mut self, start: usize, indent: u32, line: &str) -> Option<usize> {
        let mut open = self.open?;
        let Item::Rule(mut rule) = self.items[open.index] else {
            return None;
        };
        let (head, dialect) = (&self.text[rule.head.range()], self.dialect);
        let goes_on = if dialect.is_latex() {
            latex::continues(line, indent > rule.indent)
        } else {
            continues(line, indent > rule.indent, open.last_line, head, dialect)
                || (dialect.shares_lines() && open.progress.needs(&self.text[start..], dialect))
        };
        if !goes_on {
            return None;
        }
        let end = self.line_end(start, rule.arrow, &mut open.progress);
        rule.end = end as u32;
        self.items.truncate(open.index);
        self.items.push(Item::Rule(rule));
        self.open = Some(Open {
            last_line: &self.text[start..end],
            ..open
        });
        Some(end)
    }

    /// Where the part of a rule that starts at `from` ends.
    #[inline]
    fn line_end(&self, from: usize, arrow: Span, progress: &mut Progress) -> usize {
        let rest = &self.text[from..];
        from + match self.dialect.shares_lines() {
            true => progress.scan(rest, &self.text[arrow.range()], self.dialect),
            false => line_len(rest),
        }
    }

    fn other_line(&mut self, start: usize, line: &str) {
        let trimmed = line.trim_end_matches(is_space);
        let span = Span::new(start, start + trimmed.len());
        if let Some(kind) = strays::note_by_shape(trimmed, self.dialect) {
            self.items.push(Item::Note(span, kind));
        } else if line.starts_with('%') {
            let directive = without_comment(line);
            self.items
                .push(Item::Directive(Span::new(start, start + directive.len())));
            let (comment, end) = (skip_spaces(&line[directive.len()..]), start + line.len());
            if !comment.is_empty() {
                self.items
                    .push(Item::Comment(Span::new(end - comment.len(), end)));
            }
        } else {
            self.items.push(Item::Stray(span, strays::problem(trimmed)));
        }
    }

    /// After a backslash, `VP'->'` is a name and a terminal, as in NLTK, and no rule of `VP'`.
    #[inline]
    fn quotes_its_arrow(&self, rest: &'a str, found: RuleStart) -> bool {
        let (head, after) = rest.split_at(found.head.end as usize);
        let is_joined = |open: Open<'_>| open.last_line.trim_end_matches(is_space).ends_with('\\');
        head.contains('\'')
            && self.dialect.arrows == Arrows::Usual
            && !self.dialect.is_latex()
            && self.open.is_some_and(is_joined)
            && !after.starts_with(is_space)
            && after[..line_len(after)].contains('\'')
    }
}

#[inline]
pub(crate) fn indent_width(spaces: &str) -> u32 {
    let visible = spaces.chars().filter(|&c| c != '\u{FEFF}');
    visible.fold(0, |width, c| {
        if c == '\t' {
            width / 8 * 8 + 8
        } else {
            width + 1
        }
    })
}

/// `line` is the head again, then a bar: `E' | x`.
pub(crate) fn repeats_head(line: &str, head: &str) -> bool {
    line.strip_prefix(head)
        .is_some_and(|rest| skip_spaces(rest).starts_with('|'))
}

fn continues(line: &str, indented: bool, previous: &str, head: &str, dialect: &Dialect) -> bool {
    let is_directive = line.starts_with('%')
        && !line.starts_with("%empty")
        && name_len(skip_spaces(&line[1..])) > 0
        && dialect.standard.is_none();
    if (is_directive && !indented) || strays::is_python_frame(line) {
        return false;
    }
    let is_bar = |c| dialect.is_separator(c);
    line.starts_with(is_bar)
        || (indented && !line.starts_with("%start"))
        || line.trim_end_matches(is_space) == ";"
        || (dialect.doubles_terminator && line.trim_end_matches(is_space) == ";;")
        || repeats_head(line, head)
        || start::numbered_bar_len(line).is_some()
        || [
            previous.trim_end_matches(is_space),
            without_comment(previous),
        ]
        .iter()
        .any(|it| it.ends_with('\\') || (it.ends_with(is_bar) && !free::has_early_arrow(line)))
}

/// Rough: it does not know quotes.
fn without_comment(line: &str) -> &str {
    let markers = line
        .match_indices('#')
        .chain(line.match_indices("//"))
        .map(|(at, _)| at);
    let end = markers
        .filter(|&at| line[..at].ends_with(is_space) && classes::code_len(&line[at..]).is_none())
        .min();
    line[..end.unwrap_or(line.len())].trim_end_matches(is_space)
}
