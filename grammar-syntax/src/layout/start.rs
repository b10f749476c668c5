//! The start of a rule: its number or weight, its head and its arrow.

use crate::chars::{
    arrow_len, at_line_end, block_comment_len, bracketed_name_len, find_arrow, is_line_end,
    is_space, line_break_len, line_comment, line_len, name_len, prefix_len, primed_name_len,
    skip_spaces, spaced_name_len,
};
use crate::dialect::{Arrows, Markup, NameShape, Weights};
use crate::lexer::{latex, number_len};
use crate::{Dialect, Span, Standard};

/// Offsets count from the start of the rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleStart {
    pub(crate) head: Span,
    pub(crate) arrow: Span,
}

/// The rule that starts `text`. With `head_may_stand_alone`, its arrow may be on the next line.
#[inline]
pub(crate) fn find(text: &str, dialect: &Dialect, head_may_stand_alone: bool) -> Option<RuleStart> {
    let at = |label: usize| {
        let rest = skip_spaces(&text[label..]);
        let mut found = head_and_arrow(rest, dialect, head_may_stand_alone)?;
        let by = (text.len() - rest.len()) as i32;
        found.head.shift(by);
        found.arrow.shift(by);
        Some(found)
    };
    match dialect.markup {
        _ if dialect.has_head_lines() => head_may_stand_alone.then(|| Some(head_line(text)?.0))?,
        Markup::Latex => at(latex::filler_len(text)).or_else(|| at(label_len(text, dialect)?)),
        Markup::Hash if text.starts_with('#') => at(1).filter(|it| &text[it.head.range()] != "cfg"),
        _ if dialect.weights == Weights::Before => at(leading_weight_len(text)).or_else(|| at(0)),
        _ => head_and_arrow(text, dialect, head_may_stand_alone)
            .or_else(|| at(label_len(text, dialect)?)),
    }
}

/// A name alone on its line, perhaps after an arrow, and the indented line below it.
pub(crate) fn head_line(text: &str) -> Option<(RuleStart, &str)> {
    let name = skip_spaces(&text[arrow_len(text).unwrap_or(0)..]);
    let length = bracketed_name_len(name).unwrap_or_else(|| primed_name_len(name));
    let is_comment = |text: &str| text.starts_with('#') || text.starts_with("//");
    let mut rest = skip_spaces(&name[length..]);
    let is_spaced = name[length..].starts_with(is_space);
    if length == 0 || is_comment(name) || !(at_line_end(rest) || (is_spaced && is_comment(rest))) {
        return None;
    }
    let below = loop {
        rest = &rest[line_len(rest)..];
        let line = Some(&rest[line_break_len(rest)..]).filter(|it| !it.is_empty())?;
        rest = skip_spaces(line);
        let is_indented = super::indent_width(&line[..line.len() - rest.len()]) > 0;
        let is_lone_hash = is_indented && rest[..line_len(rest)].trim_end() == "#";
        if is_lone_hash || !(at_line_end(rest) || is_comment(rest)) {
            break is_indented.then(|| &rest[..line_len(rest)])?;
        }
    };
    let start = text.len() - name.len();
    let head = Span::new(start, start + length);
    Some((
        RuleStart {
            head,
            arrow: Span::empty(head.end),
        },
        below,
    ))
}

/// `0.7`, `3` or `[0.7]` before a space, or 0.
pub(crate) fn leading_weight_len(text: &str) -> usize {
    let inner = text.strip_prefix(['[', '(']).unwrap_or(text);
    let (number, brackets) = (number_len(inner), text.len() - inner.len());
    let rest = &inner[number..];
    let rest = if brackets > 0 {
        rest.strip_prefix([']', ')'])
    } else {
        Some(rest)
    };
    match rest {
        Some(rest) if number > 0 && rest.starts_with(is_space) => text.len() - rest.len(),
        _ => 0,
    }
}

/// The number in a line such as `3.   | b`.
pub(crate) fn numbered_bar_len(text: &str) -> Option<usize> {
    let length =
        number_label_len(text).filter(|&length| text[..length].ends_with(['.', ')', ']']))?;
    skip_spaces(&text[length..])
        .starts_with('|')
        .then_some(length)
}

/// The first word of `token NUMBER = …`.
fn keyword_len(text: &str) -> Option<usize> {
    let (keyword, name) = ["token ", "terminal ", "fragment "]
        .into_iter()
        .find_map(|it| Some((it, skip_spaces(text.strip_prefix(it)?))))?;
    let name = &name[..name_len(name)];
    (name.len() > 1 && !name.contains(char::is_lowercase)).then_some(keyword.len() - 1)
}

/// `1.`, `(1)`, `[12a]`, `R1:`, `1`, a bullet or a keyword.
fn label_len(text: &str, dialect: &Dialect) -> Option<usize> {
    let first = text.chars().next()?;
    let is_bullet = matches!(first, '-' | '*' | '•' | '·' | '▪')
        && text[first.len_utf8()..].starts_with(is_space)
        && dialect.arrows == Arrows::Usual;
    match dialect.arrows {
        Arrows::Absent => None,
        _ if is_bullet => Some(first.len_utf8()),
        _ => number_label_len(text)
            .or_else(|| keyword_len(text).filter(|_| dialect.standard.is_none())),
    }
}

pub(super) fn number_label_len(text: &str) -> Option<usize> {
    let closers: &[char] = match text.as_bytes().first()? {
        b'(' => &[')'],
        b'[' => &[']'],
        _ => &[],
    };
    let inner = &text[closers.len()..];
    let letter = |text: &str| usize::from(text.starts_with(|c: char| c.is_ascii_alphabetic()));
    let digits = prefix_len(&inner[letter(inner)..], |c| c.is_ascii_digit());
    let mut length = letter(inner) + digits;
    let is_plain_number = digits == length;
    if digits > 0 && is_plain_number {
        length += letter(&inner[length..]);
    }
    let rest = &inner[length..];
    if digits == 0 || digits > 5 {
        None
    } else if rest.starts_with(closers) {
        Some(length + 2)
    } else if !closers.is_empty() {
        None
    } else if rest.starts_with(['.', ')', ':']) {
        // `0.7` is a weight, not the rule `7` numbered 0.
        let marks = 1 + usize::from(rest[1..].starts_with([')', '-']));
        (!rest[1..].starts_with(|c: char| c.is_ascii_digit())).then_some(length + marks)
    } else {
        (length == digits && rest.starts_with(is_space)).then_some(length)
    }
}

#[inline]
fn head_and_arrow(text: &str, dialect: &Dialect, head_may_stand_alone: bool) -> Option<RuleStart> {
    let found = |head: usize, arrow: usize, length: usize| {
        Some(RuleStart {
            head: Span::new(0, head),
            arrow: Span::new(arrow, arrow + length),
        })
    };
    if dialect.is_latex() {
        let head = latex::head_len(text)?;
        let arrow = head + latex::filler_len(&text[head..]);
        return found(head, arrow, latex::arrow_len(&text[arrow..])?);
    }
    let bracketed = bracketed_name_len(text);
    let head = match dialect.names {
        NameShape::Treebank => prefix_len(text, |c| !is_space(c) && !is_line_end(c)),
        NameShape::Spaces => bracketed.unwrap_or_else(|| spaced_name_len(text)),
        NameShape::Plain => bracketed.unwrap_or_else(|| primed_name_len(text)),
    };
    if head == 0 {
        return None;
    }
    let mut after = skip_spaces(&text[head..]);
    // A name may hold `->`, as NLTK's do, but only if a spaced arrow follows it.
    let may_hold_arrow = bracketed.is_none() && dialect.names != NameShape::Treebank;
    let spaced = |arrow: &str| after.starts_with(arrow) && text[head..].starts_with(is_space);
    match &dialect.arrows {
        Arrows::Absent => {
            let is_whole_word = at_line_end(&text[head..]) || text[head..].starts_with(is_space);
            return found(head, head, 0).filter(|_| is_whole_word && !after.starts_with('|'));
        }
        Arrows::Only(arrow) if may_hold_arrow && !spaced(arrow) => {
            let mut inside = (1..head).filter(|&at| text.is_char_boundary(at));
            if let Some(at) = inside.find(|&at| text[at..].starts_with(&**arrow)) {
                return found(at, at, arrow.len());
            }
        }
        Arrows::Usual | Arrows::Weak if may_hold_arrow && !spaced("->") => {
            if let Some(at) = find_arrow(&text[..head]) {
                return found(at, at, arrow_len(&text[at..])?);
            }
        }
        _ => {}
    }
    // The head may have a line to itself, as in yacc, or end it with a backslash, as in NLTK.
    if let Some(comment) = comment_after_head(text, head, dialect).filter(|_| head_may_stand_alone)
    {
        after = skip_spaces(&text[comment.end as usize..]);
    }
    // `Name:` may be a heading over lines that each start with the arrow.
    if let Some(below) = after.strip_prefix(':').map(skip_spaces)
        && dialect.arrows == Arrows::Usual
        && at_line_end(below)
    {
        after = below;
    }
    let joined = after
        .strip_prefix('\\')
        .map(skip_spaces)
        .filter(|it| at_line_end(it));
    after = joined.unwrap_or(after);
    if (head_may_stand_alone || joined.is_some()) && at_line_end(after) {
        after = skip_spaces(&after[line_break_len(after)..]);
        if line_comment(after, dialect).is_some() {
            return None;
        }
    }
    found(
        head,
        text.len() - after.len(),
        own_arrow_len(after, dialect)?,
    )
}

/// A comment between a head and its arrow.
#[inline]
pub(crate) fn comment_after_head(text: &str, head_end: usize, dialect: &Dialect) -> Option<Span> {
    const LONGEST: usize = 500;
    let rest = Some(skip_spaces(&text[head_end..])).filter(|it| it.starts_with(['/', '#', '(']))?;
    let start = text.len() - rest.len();
    let near = &rest[..rest.floor_char_boundary(LONGEST)];
    let length = match rest.as_bytes() {
        _ if start == head_end
            || dialect.standard.is_some()
            || dialect.arrows == Arrows::Absent =>
        {
            None
        }
        [b'/', b'/', ..] | [b'#', b' ', ..] => Some(line_len(rest)),
        [b'/' | b'(', b'*', ..] => {
            block_comment_len(&near[..line_len(near)], dialect.nests_comments)
        }
        _ => None,
    };
    Some(Span::new(start, start + length?))
}

#[inline]
fn own_arrow_len(text: &str, dialect: &Dialect) -> Option<usize> {
    match &dialect.arrows {
        Arrows::Usual => arrow_len(text),
        // A line of `=` underlines a title.
        _ if text.starts_with("====") => None,
        Arrows::Weak => arrow_len(text).or_else(|| text.starts_with(['=', ':']).then_some(1)),
        Arrows::Only(_) if dialect.standard == Some(Standard::Abnf) && text.starts_with("=/") => {
            Some(2)
        }
        Arrows::Only(arrow) => text.starts_with(&**arrow).then_some(arrow.len()),
        Arrows::Absent => None,
    }
}

/// The run of marks after the first name of a line, where an arrow would stand.
pub(crate) fn marks_after_head(line: &str) -> Option<&str> {
    let plain = || {
        prefix_len(&line[..name_len(line)], |c| {
            !matches!(c, '<' | '>' | '/' | '^' | '$')
        })
    };
    let head =
        bracketed_name_len(line).unwrap_or_else(|| line[..plain()].trim_end_matches('-').len());
    let rest = skip_spaces(line[head..].trim_start_matches('\''));
    let is_mark = |c: char| !c.is_alphanumeric() && !is_space(c) && !"\"'|([{_".contains(c);
    let marks = &rest[..prefix_len(rest, is_mark)];
    (head > 0 && !marks.is_empty()).then_some(marks)
}
