//! `# cfg: key=value` comments and `%start` lines.

use crate::chars::{bracketed_name_len, is_space, prefix_len, skip_spaces, unbracketed};
use crate::{Notation, Problem, ProblemKind, Span};

/// One value; `terminals=a,b` gives two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub key: Key,
    pub value: Box<str>,
    pub value_span: Span,
    /// The whole comment or `%start` line.
    pub line: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    Notation,
    Epsilon,
    Start,
    Terminals,
    Nonterminals,
    Terminator,
    Ebnf,
    Escapes,
    Allow,
    AllowFile,
    Expect,
    /// The value is the rest of the line, a word.
    Accept,
    Reject,
    /// Whether words are text or tokens.
    Words,
}

impl Key {
    /// Every setting.
    pub fn all() -> &'static [Self] {
        &[
            Self::Notation,
            Self::Epsilon,
            Self::Start,
            Self::Terminals,
            Self::Nonterminals,
            Self::Terminator,
            Self::Ebnf,
            Self::Escapes,
            Self::Allow,
            Self::AllowFile,
            Self::Expect,
            Self::Accept,
            Self::Reject,
            Self::Words,
        ]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Notation => "notation",
            Self::Epsilon => "epsilon",
            Self::Start => "start",
            Self::Terminals => "terminals",
            Self::Nonterminals => "nonterminals",
            Self::Terminator => "terminator",
            Self::Ebnf => "ebnf",
            Self::Escapes => "escapes",
            Self::Allow => "allow",
            Self::AllowFile => "allow-file",
            Self::Expect => "expect",
            Self::Accept => "accept",
            Self::Reject => "reject",
            Self::Words => "words",
        }
    }

    /// The values it takes; none if they are symbols or diagnostic codes.
    pub fn choices(self) -> &'static [&'static str] {
        match self {
            Self::Notation => &["bnf", "quoted", "compact", "spaced"],
            Self::Terminator => &["none", ";", ".", ","],
            Self::Ebnf | Self::Escapes => &["yes", "no"],
            Self::Words => &["text", "tokens"],
            Self::Expect => &["ll1", "lalr1", "cnf", "gnf"],
            _ => &[],
        }
    }

    fn takes_a_list(self) -> bool {
        use Key::*;
        matches!(self, Terminals | Nonterminals | Allow | AllowFile | Expect)
    }

    /// The lexer depends on it.
    pub(crate) fn shapes_reading(self) -> bool {
        use Key::*;
        matches!(
            self,
            Notation | Terminals | Nonterminals | Terminator | Ebnf | Escapes | Epsilon | Words
        )
    }
}

impl Setting {
    /// The value as a symbol's name: without quotes, or BNF's angle brackets.
    pub fn name(&self, notation: Notation) -> &str {
        let value = &*self.value;
        let inside = |open, close| value.strip_prefix(open)?.strip_suffix(close);
        let bracketed = unbracketed(value).filter(|_| notation == Notation::Bnf);
        bracketed
            .or_else(|| inside('"', '"'))
            .or_else(|| inside('\'', '\''))
            .unwrap_or(value)
    }
}

/// Reads the comment at `span`, if it starts with `cfg:`.
#[inline]
pub(crate) fn read_comment(
    text: &str,
    span: Span,
    settings: &mut Vec<Setting>,
    problems: &mut Vec<Problem>,
) {
    let comment = text[span.range()].trim_start_matches(['#', '/', '-', ';']);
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
                (Some(Key::Accept | Key::Reject), _) | (Some(_), None) => {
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

fn value_len(text: &str, in_list: bool) -> usize {
    let quoted = |quote| Some(text.strip_prefix(quote)?.find(quote)? + 2);
    let enclosed = bracketed_name_len(text)
        .or_else(|| quoted('"'))
        .or_else(|| quoted('\''));
    enclosed.unwrap_or_else(|| prefix_len(text, |c| !(is_space(c) || in_list && c == ',')))
}
