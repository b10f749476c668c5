//! Splits a text into rules, comments and other lines, before its notation is known.
//!
//! Whether a line starts a rule does not depend on the lines above it, block
//! comments and a backslash just before it aside. That is what lets an edit be reparsed from the rule before it.

use crate::chars::{
    LineComment, arrow_len, at_line_end, bracketed_name_len, find_arrow, is_space, line_break_len,
    line_comment, line_len, name_len, primed_name_len, skip_spaces,
};
use crate::{LineShape, ProblemKind, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Item {
    Rule(RuleLines),
    Comment(Span),
    UnclosedComment(Span),
    Directive(Span),
    Stray(Span, ProblemKind),
}

/// A rule with the lines that continue it, and the comments among them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleLines {
    pub(crate) head: Span,
    pub(crate) arrow: Span,
    pub(crate) indent: u32,
    pub(crate) end: u32,
}

pub(crate) fn layout(text: &str, weak_arrows: bool) -> Vec<Item> {
    let mut items = Vec::with_capacity(text.len() / 64);
    // The rule that a line could continue: its index in `items`, and its last line.
    let mut open: Option<(usize, &str)> = None;
    let mut next = 0;
    while next < text.len() {
        let rest = skip_spaces(&text[next..]);
        let start = text.len() - rest.len();
        let indent = indent_width(&text[next..start]);
        let mut end = start + line_len(rest);
        let line = &text[start..end];
        if line.is_empty() {
            open = open.map(|(index, _)| (index, ""));
        } else if let Some(comment) = line_comment(rest) {
            let LineComment::Closed(length) = comment else {
                items.push(Item::UnclosedComment(Span::new(start, text.len())));
                break;
            };
            end = start + length;
            items.push(Item::Comment(Span::new(start, end)));
        } else if let Some((head, arrow)) = rule_start(rest, weak_arrows, indent == 0)
            && (weak_arrows
                || !open.is_some_and(|(_, previous)| quotes_its_arrow(previous, line, head)))
        {
            let arrow = Span::new(start + arrow.start, start + arrow.end);
            end = end.max(arrow.end as usize);
            end += line_len(&text[end..]);
            let head = Span::new(start, start + head);
            open = Some((items.len(), &text[arrow.end as usize..end]));
            items.push(Item::Rule(RuleLines {
                head,
                arrow,
                indent,
                end: end as u32,
            }));
        } else if let Some((index, previous)) = open
            && let Item::Rule(rule) = &mut items[index]
            && continues(
                line,
                indent > rule.indent,
                previous,
                &text[rule.head.range()],
            )
        {
            rule.end = end as u32;
            items.truncate(index + 1);
            open = Some((index, line));
        } else if line.starts_with('%') {
            open = None;
            let directive = without_comment(line);
            items.push(Item::Directive(Span::new(start, start + directive.len())));
            let comment = skip_spaces(&line[directive.len()..]);
            if !comment.is_empty() {
                items.push(Item::Comment(Span::new(end - comment.len(), end)));
            }
        } else {
            open = None;
            let line = line.trim_end_matches(is_space);
            items.push(Item::Stray(
                Span::new(start, start + line.len()),
                stray_problem(line),
            ));
        }
        next = end + line_break_len(&text[end..]);
    }
    items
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

/// The head's length and the arrow's place.
#[inline]
fn rule_start(
    text: &str,
    weak_arrows: bool,
    at_margin: bool,
) -> Option<(usize, std::ops::Range<usize>)> {
    let bracketed = bracketed_name_len(text);
    let head = bracketed.unwrap_or_else(|| primed_name_len(text));
    if head == 0 {
        return None;
    }
    let mut after = skip_spaces(&text[head..]);
    // A name may hold `->`, as NLTK's do, but only if a spaced `->` follows it.
    if bracketed.is_none()
        && !(after.starts_with("->") && text[head..].starts_with(is_space))
        && let Some(at) = find_arrow(&text[..head])
    {
        return Some((at, at..at + arrow_len(&text[at..])?));
    }
    // The head may have a line to itself, as in yacc, or end it with a backslash, as in NLTK.
    let joined = after
        .strip_prefix('\\')
        .map(skip_spaces)
        .filter(|it| at_line_end(it));
    after = joined.unwrap_or(after);
    if (at_margin || joined.is_some()) && at_line_end(after) {
        after = skip_spaces(&after[line_break_len(after)..]);
        if line_comment(after).is_some() {
            return None;
        }
    }
    let weak = || (weak_arrows && after.starts_with(['=', ':'])).then_some(1);
    let start = text.len() - after.len();
    Some((head, start..start + arrow_len(after).or_else(weak)?))
}

/// After a backslash, `VP'->'` is a name and a terminal, as in NLTK, and no rule of `VP'`.
#[inline]
fn quotes_its_arrow(previous: &str, line: &str, head: usize) -> bool {
    line[..head].contains('\'')
        && previous.trim_end_matches(is_space).ends_with('\\')
        && !line[head..].starts_with(is_space)
        && line[head..].contains('\'')
}

fn continues(line: &str, indented: bool, previous: &str, head: &str) -> bool {
    if line.starts_with('%')
        && !line.starts_with("%empty")
        && name_len(skip_spaces(&line[1..])) > 0
        && !indented
    {
        return false;
    }
    line.starts_with('|')
        || (indented && !line.starts_with("%start"))
        || line.trim_end_matches(is_space) == ";"
        || repeats_head(line, head)
        || [
            previous.trim_end_matches(is_space),
            without_comment(previous),
        ]
        .iter()
        .any(|it| it.ends_with(['|', '\\']))
}

/// Rough: it does not know quotes.
fn without_comment(line: &str) -> &str {
    let markers = line
        .match_indices('#')
        .chain(line.match_indices("//"))
        .map(|(at, _)| at);
    let end = markers.filter(|&at| line[..at].ends_with(is_space)).min();
    line[..end.unwrap_or(line.len())].trim_end_matches(is_space)
}

pub(crate) fn looks_like_tuple(after_equals: &str) -> bool {
    let rest = skip_spaces(after_equals);
    rest.starts_with(['{', '(']) && !rest.contains(['"', '\'', '|'])
}

fn stray_problem(line: &str) -> ProblemKind {
    let name = bracketed_name_len(line).unwrap_or_else(|| primed_name_len(line));
    let after_name = skip_spaces(&line[name..]);
    let is_number = name > 0 && line[..name].bytes().all(|byte| byte.is_ascii_digit());
    ProblemKind::NotARule(match find_arrow(line) {
        _ if name > 0 && after_name.strip_prefix('=').is_some_and(looks_like_tuple) => {
            LineShape::Tuple
        }
        _ if line.starts_with('|') => LineShape::NoHead,
        Some(0) => LineShape::NoHead,
        Some(_) if name > 0 && line[name..].starts_with('[') => return ProblemKind::Features,
        Some(_) if is_number && after_name.starts_with(['.', ')', ':']) => LineShape::Numbered,
        Some(at) if line[..at].split_whitespace().nth(1).is_some() => LineShape::SeveralSymbols,
        Some(_) => LineShape::BadHead,
        None if name > 0 && after_name.starts_with(['=', ':']) && after_name.len() > 1 => {
            LineShape::WeakArrow
        }
        None => LineShape::NoArrow,
    })
}
