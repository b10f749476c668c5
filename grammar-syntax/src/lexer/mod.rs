//! One lexer for all notations, set up by a [`Dialect`]. It never fails: what
//! it cannot read becomes an error token.

mod enclosed;
mod symbols;

pub(crate) use enclosed::{quoted_len, unquote};

use crate::chars::{
    LineComment, at_line_end, block_comment_len, is_line_end, is_space, line_break_len,
    line_comment, line_len, skip_spaces,
};
use crate::layout::{RuleLines, indent_width, repeats_head};
use crate::{Bracket, Dialect, ProblemKind, Repeat, Span, Spelling};

/// They start a comment after a rule, unless the file declares them terminals.
pub(crate) const COMMENT_MARKERS: [&str; 2] = ["#", "//"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Arrow,
    Bar,
    Symbol(Spelling),
    Open(Bracket),
    Close(Bracket),
    Repeat(Repeat),
    Weight,
    Terminator,
    Error(ProblemKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

/// Holds the last rule's tokens, from its arrow on; its buffers serve the next rule.
pub(crate) struct Lexer<'a> {
    dialect: &'a Dialect,
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Span>,
    pub(crate) repeated_heads: Vec<Span>,
    /// The end of the last token, or of a joining comma after it.
    pub(crate) end: u32,
    /// Openers whose closer is known to be missing from this line, so that a
    /// long line of them is searched once.
    unclosed: Vec<char>,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(dialect: &'a Dialect) -> Self {
        Self {
            dialect,
            tokens: Vec::new(),
            comments: Vec::new(),
            repeated_heads: Vec::new(),
            end: 0,
            unclosed: Vec::new(),
        }
    }

    /// Lexes `body` as if it followed an arrow.
    pub(crate) fn lex_body(&mut self, body: &str) {
        let none = Span::default();
        self.lex(
            body,
            RuleLines {
                head: none,
                arrow: none,
                indent: 0,
                end: body.len() as u32,
            },
        );
    }

    pub(crate) fn lex(&mut self, text: &str, rule: RuleLines) {
        self.tokens.clear();
        self.comments.clear();
        self.repeated_heads.clear();
        self.unclosed.clear();
        self.end = 0;
        self.tokens.push(Token {
            kind: Kind::Arrow,
            span: rule.arrow,
        });
        let text = &text[..rule.end as usize];
        let (mut at, mut is_joined) = (rule.arrow.end as usize, false);
        loop {
            let rest = skip_spaces(&text[at..]);
            let after_space = text.len() - rest.len() > at
                || text[..at].ends_with(|c| is_space(c) || is_line_end(c));
            at = text.len() - rest.len();
            let Some(&first) = rest.as_bytes().first() else {
                break;
            };
            let (kind, length) = match first {
                b'\n' | b'\r' => {
                    at = self.start_line(text, at, rule, std::mem::take(&mut is_joined));
                    continue;
                }
                b'|' => (Some(Kind::Bar), 1),
                b'\\' if self.joins_lines(rest) => {
                    is_joined = true;
                    (None, 1)
                }
                b',' if self.dialect.commas_join => {
                    self.end = at as u32 + 1;
                    (None, 1)
                }
                b'#' | b'/' | b'(' if let Some(length) = self.comment_len(rest, after_space) => {
                    self.comments.push(Span::new(at, at + length));
                    (None, length)
                }
                b'[' if let Some(length) = self.weight_len(rest, after_space) => {
                    (Some(Kind::Weight), length)
                }
                _ => {
                    let (kind, length) = self.symbol(rest, after_space);
                    (Some(kind), length)
                }
            };
            if let Some(kind) = kind {
                self.tokens.push(Token {
                    kind,
                    span: Span::new(at, at + length),
                });
            }
            at += length;
        }
        let last = self.tokens[self.tokens.len() - 1].span.end;
        if self.end < last {
            self.end = last;
            self.split_terminator(text);
        }
    }

    /// Skips a line break and whatever has a meaning only at the start of a line.
    fn start_line(&mut self, text: &str, mut at: usize, rule: RuleLines, is_joined: bool) -> usize {
        self.unclosed.clear();
        let (head, arrow) = (&text[rule.head.range()], &text[rule.arrow.range()]);
        loop {
            at += line_break_len(&text[at..]);
            let rest = skip_spaces(&text[at..]);
            let start = text.len() - rest.len();
            if let Some(LineComment::Closed(length)) = line_comment(rest) {
                self.comments.push(Span::new(start, start + length));
                at = start + length;
                continue;
            }
            // As in NLTK, a line after a backslash is the rest of the line before it.
            if is_joined && self.dialect.ebnf {
                return start;
            }
            let expects_symbols = is_joined
                || self
                    .tokens
                    .last()
                    .is_some_and(|last| last.kind == Kind::Bar);
            let indented = indent_width(&text[at..start]) > rule.indent;
            at = start;
            if !head.is_empty() && !indented && !expects_symbols && repeats_head(rest, head) {
                self.repeated_heads
                    .push(Span::new(start, start + head.len()));
                at = text.len() - skip_spaces(&rest[head.len()..]).len();
            }
            let is_first = matches!(self.tokens[..], [only] if only.span == rule.arrow);
            if is_first && text[at..].starts_with('|') {
                // A head alone on its line has no empty first alternative.
                self.tokens[0].span.end = at as u32 + 1;
                return at + 1;
            }
            // Lectures repeat the arrow in place of a bar.
            if arrow.len() > 1 && rest.starts_with(arrow) {
                self.tokens.push(Token {
                    kind: Kind::Bar,
                    span: Span::new(start, start + arrow.len()),
                });
                return start + arrow.len();
            }
            return at;
        }
    }

    /// Where terminals are bare, a `\` that no line follows is one of them.
    fn joins_lines(&self, rest: &str) -> bool {
        let after = skip_spaces(&rest[1..]);
        at_line_end(after) && (self.dialect.ebnf || !after.is_empty())
    }

    fn comment_len(&mut self, rest: &str, after_space: bool) -> Option<usize> {
        let is_declared = |marker| {
            let after = rest
                .strip_prefix(marker)
                .filter(|_| self.dialect.long_terminals.contains(marker));
            after.is_some_and(|after| !skip_spaces(after).starts_with("cfg:"))
        };
        match rest.as_bytes() {
            _ if COMMENT_MARKERS.into_iter().any(is_declared) => None,
            [b'#', ..] if after_space => {
                let after = skip_spaces(&rest[1..]);
                let after = after
                    .strip_prefix([';', '.', ','])
                    .filter(|it| at_line_end(skip_spaces(it)))
                    .unwrap_or(after);
                let is_alternative = self.at_alternative_start() && self.at_alternative_end(after);
                (!is_alternative).then(|| line_len(rest))
            }
            [b'/', b'/', ..] if after_space || self.dialect.ebnf => Some(line_len(rest)),
            [opener @ (b'/' | b'('), b'*', ..] if self.dialect.ebnf => self
                .closed_on_line(char::from(*opener), || {
                    block_comment_len(rest).filter(|&length| line_len(&rest[..length]) == length)
                }),
            _ => None,
        }
    }

    fn closed_on_line(
        &mut self,
        opener: char,
        length: impl FnOnce() -> Option<usize>,
    ) -> Option<usize> {
        if self.unclosed.contains(&opener) {
            return None;
        }
        let length = length();
        if length.is_none() {
            self.unclosed.push(opener);
        }
        length
    }

    /// Where brackets can be terminals, only a spaced decimal that ends its alternative is a weight.
    fn weight_len(&self, rest: &str, after_space: bool) -> Option<usize> {
        let length = enclosed::weight_len(rest)?;
        let is_clear = || {
            after_space && rest[..length].contains('.') && self.at_alternative_end(&rest[length..])
        };
        (self.dialect.ebnf || is_clear()).then_some(length)
    }

    fn at_alternative_start(&self) -> bool {
        matches!(
            self.tokens.last().map(|last| last.kind),
            Some(Kind::Arrow | Kind::Bar | Kind::Open(_))
        )
    }

    fn at_alternative_end(&self, rest: &str) -> bool {
        let mut next = skip_spaces(rest);
        if next.len() < rest.len()
            && let Some(length) = enclosed::weight_len(next)
        {
            next = skip_spaces(&next[length..]);
        }
        next = skip_spaces(
            next.strip_prefix(|mark| self.dialect.ends_rule(mark))
                .unwrap_or(next),
        );
        let is_comment =
            next.len() < rest.len() && (next.starts_with('#') || next.starts_with("//"));
        at_line_end(next) || next.starts_with('|') || is_comment
    }

    fn split_terminator(&mut self, text: &str) {
        let Some(last) = self.tokens.last_mut() else {
            return;
        };
        if last.kind == Kind::Symbol(Spelling::Bare)
            && text[last.span.range()].ends_with(|mark| self.dialect.ends_rule(mark))
        {
            let span = Span {
                start: last.span.end - 1,
                end: last.span.end,
            };
            last.span.end -= 1;
            if last.span.is_empty() {
                self.tokens.pop();
            }
            self.tokens.push(Token {
                kind: Kind::Terminator,
                span,
            });
        }
    }
}
