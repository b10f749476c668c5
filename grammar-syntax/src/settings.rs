//! `# cfg: key=value` comments and `%start` lines.

use crate::chars::{bracketed_name_len, is_space, line_len, prefix_len, skip_spaces, unbracketed};
use crate::dialect::Stated;
use crate::{Key, Notation, Problem, ProblemKind, Span};

/// One value; `terminals=a,b` gives two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    /// What it sets.
    pub key: Key,
    /// As it is written; for a test, the rest of the line.
    pub value: Box<str>,
    /// Where the value stands.
    pub value_span: Span,
    /// The whole comment, `%start` line or header line.
    pub line: Span,
}

impl Setting {
    /// The value as a symbol's name: without quotes, or BNF's angle brackets.
    pub fn name(&self, notation: Notation) -> &str {
        name_in(&self.value, notation)
    }
}

pub(crate) fn name_in(value: &str, notation: Notation) -> &str {
    let inside = |open, close| value.strip_prefix(open)?.strip_suffix(close);
    let bracketed = unbracketed(value).filter(|_| notation == Notation::Bnf);
    bracketed
        .or_else(|| inside('"', '"'))
        .or_else(|| inside('\'', '\''))
        .unwrap_or(value)
}

/// Reads the comment at `span`, if it starts with `cfg:`.
#[inline]
pub(crate) fn read_comment(
    text: &str,
    span: Span,
    settings: &mut Vec<Setting>,
    problems: &mut Vec<Problem>,
) {
    let comment = text[span.range()].trim_start_matches(['#', '/', '-', ';', '%']);
    if let Some(rest) = skip_spaces(comment).strip_prefix("cfg:") {
        Line {
            text,
            span,
            settings,
            problems,
        }
        .read(rest);
    }
}

/// The settings that decide how a text is cut into rules and comments. So they are found
/// without doing that: in any comment that no open quote comes before on its line.
pub(crate) fn of_dialect(text: &str) -> Stated {
    let (mut settings, mut problems) = (Vec::new(), Vec::new());
    let mut done = 0;
    for at in memchr::memmem::find_iter(text.as_bytes(), "cfg:") {
        if at < done {
            continue;
        }
        let line = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        done = at + line_len(&text[at..]);
        let marked = text[line..at].trim_end_matches(is_space);
        let before = marked.trim_end_matches(['#', '/', '-', ';', '%']);
        let is_after_rule = before.ends_with(is_space)
            && marked.ends_with(['#', '/', ';', '%'])
            && ['"', '\'']
                .iter()
                .all(|&quote| before.matches(quote).count() % 2 == 0);
        let is_in_comment = ["#", "//"]
            .iter()
            .any(|marker| skip_spaces(before).starts_with(marker));
        if before.len() < marked.len()
            && !is_in_comment
            && (skip_spaces(before).is_empty() || is_after_rule)
        {
            read_comment(
                text,
                Span::new(line + before.len(), done),
                &mut settings,
                &mut problems,
            );
        }
    }
    let has_one_value =
        |it: &Setting| it.key.shapes_dialect() && !it.key.takes_a_list() && it.key != Key::Epsilon;
    Stated(
        settings
            .into_iter()
            .filter(has_one_value)
            .map(|it| (it.key, it.value))
            .collect(),
    )
}

/// Reads `%start NAME`; the span leaves a trailing comment out.
pub(crate) fn read_directive(
    text: &str,
    span: Span,
    settings: &mut Vec<Setting>,
    problems: &mut Vec<Problem>,
) {
    let name = skip_spaces(&text[span.range()][1..]).strip_prefix("start");
    let name = name
        .filter(|name| name.starts_with(is_space))
        .map(skip_spaces);
    match name.filter(|name| value_len(name, false) == name.len()) {
        Some(name) => Line {
            text,
            span,
            settings,
            problems,
        }
        .push(Key::Start, name, name.len()),
        None => problems.push(Problem {
            span,
            kind: ProblemKind::BadDirective,
        }),
    }
}

/// Every `rest` here runs to the end of `span`.
struct Line<'a> {
    text: &'a str,
    span: Span,
    settings: &'a mut Vec<Setting>,
    problems: &'a mut Vec<Problem>,
}

impl Line<'_> {
    fn read(&mut self, mut rest: &str) {
        loop {
            rest = skip_spaces(rest);
            if rest.is_empty() {
                return;
            }
            let (name, after) = rest.split_at(prefix_len(rest, |c| !is_space(c) && c != '='));
            let key = Key::all().iter().copied().find(|key| key.name() == name);
            rest = match (key, skip_spaces(after).strip_prefix('=')) {
                (Some(key @ (Key::Accept | Key::Reject)), _) if !after.starts_with('=') => {
                    let word = skip_spaces(after);
                    return self.push(key, word, word.trim_end_matches(is_space).len());
                }
                (Some(Key::Equals), None) if !skip_spaces(after).is_empty() => {
                    let path = skip_spaces(after);
                    return self.push(Key::Equals, path, path_len(path));
                }
                (Some(Key::Accept | Key::Reject | Key::Equals), _) | (Some(_), None) => {
                    let kind = ProblemKind::BadSettingValue(key.unwrap_or(Key::Accept));
                    return self.report(kind, rest, name.len());
                }
                (Some(key), Some(values)) => self.read_values(key, skip_spaces(values)),
                (None, None) => return self.report(ProblemKind::UnknownSetting, rest, name.len()),
                (None, Some(values)) => {
                    self.report(ProblemKind::UnknownSetting, rest, name.len().max(1));
                    skip_spaces(values).trim_start_matches(|c| !is_space(c))
                }
            };
        }
    }

    fn read_values<'t>(&mut self, key: Key, mut rest: &'t str) -> &'t str {
        loop {
            let length = value_len(rest, key.takes_a_list());
            if length > 0 && (key.choices().is_empty() || key.choices().contains(&&rest[..length]))
            {
                self.push(key, rest, length);
            } else {
                self.report(ProblemKind::BadSettingValue(key), rest, length);
            }
            match rest[length..]
                .strip_prefix(',')
                .filter(|_| key.takes_a_list())
            {
                Some(more) => rest = skip_spaces(more),
                None => return &rest[length..],
            }
        }
    }

    fn span_of(&self, rest: &str, length: usize) -> Span {
        let start = self.span.end as usize - rest.len();
        Span::new(start, start + length)
    }

    fn push(&mut self, key: Key, rest: &str, length: usize) {
        let value_span = self.span_of(rest, length);
        let value = self.text[value_span.range()].into();
        self.settings.push(Setting {
            key,
            value,
            value_span,
            line: self.span,
        });
    }

    fn report(&mut self, kind: ProblemKind, rest: &str, length: usize) {
        self.problems.push(Problem {
            span: self.span_of(rest, length),
            kind,
        });
    }
}

/// A path may have spaces. It ends at its closing quote, or before a comment.
fn path_len(text: &str) -> usize {
    if text.starts_with(['"', '\'']) {
        return value_len(text, false);
    }
    let comment = [" #", " //", "\t#", "\t//"]
        .iter()
        .filter_map(|mark| text.find(mark))
        .min();
    text[..comment.unwrap_or(text.len())]
        .trim_end_matches(is_space)
        .len()
}

fn value_len(text: &str, in_list: bool) -> usize {
    let quoted = |quote| Some(text.strip_prefix(quote)?.find(quote)? + 2);
    let enclosed = bracketed_name_len(text)
        .or_else(|| quoted('"'))
        .or_else(|| quoted('\''));
    enclosed.unwrap_or_else(|| prefix_len(text, |c| !(is_space(c) || in_list && c == ',')))
}
