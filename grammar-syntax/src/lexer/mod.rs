//! One lexer for all dialects. It never fails: what it cannot read becomes an error token.

mod bare_regex;
pub(crate) mod classes;
mod comments;
mod enclosed;
pub(crate) mod latex;
mod operators;
pub(crate) mod standards;
mod symbols;
pub(crate) mod weights;

pub(crate) use comments::COMMENT_MARKERS;
pub(crate) use enclosed::{quoted_len, unquote};
pub(crate) use weights::number_len;

use comments::{constraint_len, empty_mark_len, says_empty};

use crate::chars::{
    LineComment, at_line_end, is_alternative_if_indented, is_line_end, is_space, line_break_len,
    line_comment, line_len, skip_spaces,
};
use crate::dialect::{Lines, NameShape, Weights};
use crate::layout::start::{comment_after_head, numbered_bar_len};
use crate::layout::{RuleLines, indent_width, repeats_head};
use crate::{Bracket, Dialect, ProblemKind, Repeat, Span, Spelling, Standard};

pub(crate) const BARE: Kind = Kind::Symbol(Spelling::Bare);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Arrow,
    Bar,
    Symbol(Spelling),
    Open(Bracket),
    Close(Bracket),
    Repeat(Repeat),
    /// `{2,3}` after an item.
    Count,
    /// `2*3` or `3 *` before an item.
    Prefix,
    /// The `-` of a difference.
    Minus,
    Weight,
    Terminator,
    Error(ProblemKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

/// What stands next in a rule, with its length.
enum Piece {
    Token(Kind, usize),
    Comment(usize),
    /// It means nothing, but belongs to the rule: a comma of ISO EBNF, or LaTeX's spacing.
    Filler(usize),
    /// A backslash that joins two lines.
    Joiner,
}

/// Holds the last rule's tokens, from its arrow on; its buffers serve the next rule.
pub(crate) struct Lexer<'a> {
    dialect: &'a Dialect,
    /// The dialect has no tokens of its own, as ABNF, GBNF, LaTeX and treebanks do.
    is_usual: bool,
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Span>,
    pub(crate) repeated_heads: Vec<Span>,
    /// For the tokens whose text is not their name.
    pub(crate) made_up_names: Vec<(Span, String)>,
    /// The end of the last token, or of a filler after it.
    pub(crate) end: u32,
    /// Openers whose closer is known to be missing from this line, so that a
    /// long line of them is searched once.
    unclosed: Vec<char>,
    /// The index of each token that starts a line.
    line_starts: Vec<usize>,
    depth: usize,
    has_ellipsis: bool,
    /// The index of the token after the last `-` that may start a difference.
    after_minus: usize,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(dialect: &'a Dialect) -> Self {
        Self {
            dialect,
            is_usual: dialect.standard.is_none()
                && !dialect.is_latex()
                && dialect.names != NameShape::Treebank,
            tokens: Vec::new(),
            comments: Vec::new(),
            repeated_heads: Vec::new(),
            made_up_names: Vec::new(),
            end: 0,
            unclosed: Vec::new(),
            line_starts: Vec::new(),
            depth: 0,
            has_ellipsis: false,
            after_minus: 0,
        }
    }

    /// Lexes `body` as if it followed an arrow.
    pub(crate) fn lex_body(&mut self, body: &str) {
        let end = body.len() as u32;
        self.lex(
            body,
            RuleLines {
                end,
                ..RuleLines::default()
            },
        );
    }

    pub(crate) fn lex(&mut self, text: &str, rule: RuleLines) {
        self.tokens.clear();
        self.comments.clear();
        self.repeated_heads.clear();
        self.made_up_names.clear();
        self.unclosed.clear();
        self.line_starts.clear();
        (self.end, self.depth, self.has_ellipsis, self.after_minus) = (0, 0, false, 0);
        self.tokens.push(Token {
            kind: Kind::Arrow,
            span: rule.arrow,
        });
        let text = &text[..rule.end as usize];
        if rule.arrow.start > rule.head.end + 1 {
            self.comments.extend(comment_after_head(
                text,
                rule.head.end as usize,
                self.dialect,
            ));
        }
        let (mut at, mut is_joined) = (rule.arrow.end as usize, false);
        loop {
            let rest = skip_spaces(&text[at..]);
            let after_space = text.len() - rest.len() > at
                || text[..at].ends_with(|c| is_space(c) || is_line_end(c));
            at = text.len() - rest.len();
            match rest.as_bytes().first() {
                None => break,
                Some(b'\n' | b'\r') => {
                    at = self.start_line(text, at, rule, std::mem::take(&mut is_joined));
                    continue;
                }
                Some(_) => {}
            }
            let piece = match self.is_usual {
                true => self.usual_piece(rest, at, after_space),
                false => self.special_piece(rest),
            };
            at += match piece {
                Piece::Token(kind, length) => {
                    self.tokens.push(Token {
                        kind,
                        span: Span::new(at, at + length),
                    });
                    length
                }
                Piece::Comment(length) => {
                    self.comments.push(Span::new(at, at + length));
                    length
                }
                Piece::Filler(length) => {
                    self.end = (at + rest[..length].trim_end().len()) as u32;
                    length
                }
                Piece::Joiner => {
                    is_joined = true;
                    1
                }
            };
        }
        let last = self.tokens[self.tokens.len() - 1].span.end;
        if self.end < last {
            self.end = last;
            self.split_terminator(text);
        }
        self.read_in_context(text);
        if self.dialect.names == NameShape::Treebank {
            self.find_own_word(text, rule.head);
        }
    }

    /// In a treebank, `, -> ,` gives a tag its word.
    fn find_own_word(&mut self, text: &str, head: Span) {
        let mut symbols = self.tokens.iter_mut().filter(|it| it.starts_item());
        if let (Some(only), None) = (symbols.next(), symbols.next())
            && only.kind == BARE
            && text[only.span.range()] == text[head.range()]
            && !text[head.range()].contains(char::is_alphanumeric)
        {
            only.kind = Kind::Symbol(Spelling::Quoted);
            self.made_up_names
                .push((only.span, text[head.range()].into()));
        }
    }

    /// The tokens that start a line other than the first, by index.
    pub(crate) fn line_starts(&self) -> &[usize] {
        &self.line_starts
    }

    #[inline]
    fn usual_piece(&mut self, rest: &str, at: usize, after_space: bool) -> Piece {
        let (first, dialect) = (rest.as_bytes()[0], self.dialect);
        if !first.is_ascii_alphabetic() && !matches!(first, b'"' | b'\'') {
            if (first == b'[' || dialect.weights != Weights::USUAL)
                && let Some(length) = self.weight_len(rest, after_space)
            {
                return Piece::Token(Kind::Weight, length);
            }
            match first {
                b'|' if dialect.separator.is_some() => {
                    // Inside a group, `"+" || "-"` can only be one bar.
                    let follows_item = self.tokens.last().is_some_and(Token::ends_item);
                    let is_doubled =
                        self.depth > 0 && follows_item && rest.starts_with("|| ") && after_space;
                    return Piece::Token(Kind::Bar, 1 + usize::from(is_doubled));
                }
                b'[' if dialect.ebnf
                    && let Some(length) = constraint_len(rest) =>
                {
                    return Piece::Comment(length);
                }
                b'/' if (after_space || self.at_alternative_start())
                    && let Some(length) = empty_mark_len(rest) =>
                {
                    return Piece::Comment(length);
                }
                b'\\' if self.joins_lines(rest) => return Piece::Joiner,
                b',' if dialect.commas_join => return Piece::Filler(1),
                _ if let Some(length) = self.comment_len(rest, after_space) => {
                    return Piece::Comment(length);
                }
                _ if dialect.is_separator(char::from(first)) => return Piece::Token(Kind::Bar, 1),
                b'.' | 0xE2 => self.has_ellipsis = true,
                b'-' if dialect.difference => self.after_minus = self.tokens.len() + 1,
                _ => {}
            }
        }
        let found = self.bare_regex(rest, at);
        let (kind, length) = found.unwrap_or_else(|| self.symbol(rest, at, after_space));
        match kind {
            Kind::Open(_) => self.depth += 1,
            Kind::Close(_) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        Piece::Token(kind, length)
    }

    fn special_piece(&mut self, rest: &str) -> Piece {
        let dialect = self.dialect;
        let is_comment =
            rest.starts_with(dialect.comment_marker()) && dialect.names != NameShape::Treebank;
        let (kind, length) = match dialect.standard {
            _ if is_comment => return Piece::Comment(line_len(rest)),
            Some(Standard::Abnf) => self.abnf_token(rest),
            Some(Standard::Gbnf) => self.gbnf_token(rest),
            None if !dialect.is_latex() => self.treebank_token(rest),
            None if let Some(length) = latex::environment_len(rest) => {
                return Piece::Comment(length);
            }
            None if let length @ 1.. = latex::filler_len(rest) => return Piece::Filler(length),
            None => self.latex_token(rest, self.line_starts.last() == Some(&self.tokens.len())),
        };
        Piece::Token(kind, length)
    }

    #[inline]
    fn read_in_context(&mut self, text: &str) {
        let dialect = self.dialect;
        let count = self.tokens.len();
        self.line_starts.retain(|&index| index < count);
        if dialect.ebnf && !dialect.has_strict_ebnf() {
            self.find_bare_operators(text);
        }
        if dialect.groups_with_braces || (dialect.ebnf && !dialect.has_strict_ebnf()) {
            self.find_grouping_braces();
        }
        if dialect.commas_join {
            self.find_filled_repetitions(text);
        }
        if dialect.difference {
            self.find_differences(text);
        }
        if dialect.lines == Lines::Alternatives {
            self.part_lines();
        }
        if self.has_ellipsis {
            self.find_elided_ranges(text);
        }
    }

    /// Puts a bar without any text between the lines of a rule that has no other, or that has a head line.
    fn part_lines(&mut self) {
        let (mut depth, mut parted) = (0, Vec::new());
        for (index, &token) in self.tokens.iter().enumerate() {
            let starts_line = index > 1 && self.line_starts.binary_search(&index).is_ok();
            if starts_line
                && depth == 0
                && token.starts_item()
                && self.tokens[index - 1].kind != Kind::Bar
            {
                parted.push(Token {
                    kind: Kind::Bar,
                    span: Span::empty(token.span.start),
                });
            }
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                Kind::Bar if depth == 0 && !self.dialect.has_head_lines() => return,
                _ => {}
            }
            parted.push(token);
        }
        self.tokens = parted;
        self.line_starts.clear();
    }

    /// Skips a line break and whatever has a meaning only at the start of a line.
    fn start_line(&mut self, text: &str, mut at: usize, rule: RuleLines, is_joined: bool) -> usize {
        self.unclosed.clear();
        if !is_joined && self.line_starts.last() != Some(&self.tokens.len()) {
            self.line_starts.push(self.tokens.len());
        }
        let (head, arrow) = (&text[rule.head.range()], &text[rule.arrow.range()]);
        loop {
            at += line_break_len(&text[at..]);
            let rest = skip_spaces(&text[at..]);
            let start = text.len() - rest.len();
            let number = || {
                numbered_bar_len(rest).filter(|_| {
                    self.is_usual && !is_joined && indent_width(&text[at..start]) <= rule.indent + 1
                })
            };
            let comment = match line_comment(rest, self.dialect) {
                _ if start > at && is_alternative_if_indented(rest, self.dialect) => None,
                Some(LineComment::Closed(length)) => Some(length),
                _ => number(),
            };
            if let Some(length) = comment {
                self.comments.push(Span::new(start, start + length));
                at = start + length;
                continue;
            }
            // As in NLTK, a line after a backslash is the rest of the line before it.
            if (is_joined && self.dialect.has_strict_ebnf()) || self.dialect.standard.is_some() {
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
            let is_marked_empty = self
                .comments
                .iter()
                .find(|it| it.start >= rule.arrow.end)
                .is_some_and(|it| {
                    text[rule.arrow.end as usize..it.start as usize]
                        .chars()
                        .all(is_space)
                        && says_empty(&text[it.range()])
                });
            let is_first =
                matches!(self.tokens[..], [only] if only.span == rule.arrow) && !is_marked_empty;
            if is_first && text[at..].starts_with('|') && self.dialect.separator.is_some() {
                // A head alone on its line has no empty first alternative.
                self.tokens[0].span.end = at as u32 + 1;
                return at + 1;
            }
            // Lectures repeat the arrow in place of a bar. But a colon may belong to a `?` above it.
            let is_bar = || {
                let mut above = self
                    .tokens
                    .iter()
                    .rev()
                    .take_while(|it| it.kind != Kind::Bar);
                arrow == ":"
                    && indented
                    && !expects_symbols
                    && rest[1..].starts_with(is_space)
                    && !above.any(|it| text[..it.span.end as usize].ends_with(" ?"))
            };
            if rest.starts_with(arrow) && (arrow.len() > 1 || is_bar()) {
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
        at_line_end(after) && (self.dialect.has_strict_ebnf() || !after.is_empty())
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

    fn at_alternative_start(&self) -> bool {
        matches!(
            self.tokens.last().map(|last| last.kind),
            Some(Kind::Arrow | Kind::Bar | Kind::Open(_))
        ) || (self.dialect.has_head_lines() && self.line_starts.last() == Some(&self.tokens.len()))
    }

    fn split_terminator(&mut self, text: &str) {
        let Some(&Token { kind: BARE, span }) = self.tokens.last() else {
            return;
        };
        let length = self.dialect.terminator_len(&text[..span.end as usize]) as u32;
        if length == 0 {
            return;
        }
        // The marks of `;;` may be one token, two, or the end of a word.
        let mut start = span.end - length;
        while self
            .tokens
            .pop_if(|it| it.kind == BARE && it.span.start >= start)
            .is_some()
        {}
        match self.tokens.last_mut() {
            Some(last) if last.kind == BARE => last.span.end = last.span.end.min(start),
            Some(last) => start = start.max(last.span.end),
            None => {}
        }
        self.tokens.push(Token {
            kind: Kind::Terminator,
            span: Span { start, ..span },
        });
    }
}
