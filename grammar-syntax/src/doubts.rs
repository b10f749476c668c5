//! Spots in one rule that its author may have meant another way.

use crate::chars::{
    compact_name_len, find_arrow, is_space, line_len, name_len, opens_name, prefix_len,
    skip_spaces, unbracketed,
};
use crate::lexer::{Kind, Token};
use crate::roles::{EpsilonUse, epsilon_use};
use crate::{Dialect, Notation, Problem, ProblemKind, Repeat, Span, Spelling};

/// `tokens` start with the arrow.
pub(crate) fn find(
    text: &str,
    dialect: &Dialect,
    head: Span,
    tokens: &[Token],
    problems: &mut Vec<Problem>,
) {
    let mut report = |span, kind| problems.push(Problem { span, kind });
    if dialect.notation == Notation::Bnf && !text[head.range()].starts_with(opens_name) {
        report(head, ProblemKind::BareHead);
    }
    for (index, token) in tokens.iter().enumerate().skip(1) {
        let (previous, next) = (tokens[index - 1], tokens.get(index + 1));
        let starts_item = |token: &Token| matches!(token.kind, Kind::Symbol(_) | Kind::Open(_));
        match token.kind {
            Kind::Symbol(Spelling::Bare) => {
                let found = foreign_comment(text, token.span)
                    .or_else(|| ellipsis(text, previous, token.span))
                    .or_else(|| bare_symbol(text, dialect, tokens[0].span, token.span));
                if let Some((span, kind)) = found {
                    report(span, kind);
                }
            }
            Kind::Repeat(Repeat::Star | Repeat::Plus)
                if is_spaced(text, token.span) && next.is_some_and(starts_item) =>
            {
                report(token.span, ProblemKind::SpacedOperator);
            }
            Kind::Bar if previous.kind == Kind::Bar && previous.span.end == token.span.start => {
                let bars = previous.span.to(token.span);
                if !dialect.ebnf && is_spaced(text, bars) {
                    report(bars, ProblemKind::DoubleBar);
                }
            }
            _ => {}
        }
    }
    let last = tokens[tokens.len() - 1];
    if dialect.terminator.is_some_and(|mark| mark != ',') && last.kind != Kind::Terminator {
        report(last.span, ProblemKind::MissingTerminator);
    }
}

#[inline]
fn bare_symbol(
    text: &str,
    dialect: &Dialect,
    arrow: Span,
    span: Span,
) -> Option<(Span, ProblemKind)> {
    let symbol = &text[span.range()];
    if dialect.notation == Notation::Quoted
        && symbol.starts_with(|c: char| c.is_ascii_alphanumeric())
    {
        return None;
    }
    let start = span.start as usize;
    if let Some(at) = find_arrow(symbol).or_else(|| (symbol == &text[arrow.range()]).then_some(0)) {
        // `:=` or `=>` is a common terminal, unless the file's rules use it too.
        let own = text[arrow.range()]
            .split_whitespace()
            .next()
            .unwrap_or_default();
        if symbol[at..].starts_with(own) || !symbol[at..].starts_with([':', '=']) {
            return Some((
                Span::new(start + at, span.end as usize),
                ProblemKind::ArrowInBody,
            ));
        }
    }
    match dialect.notation {
        Notation::Quoted => {
            let is_name =
                name_len(symbol) > 0 || unbracketed(symbol).is_some_and(|name| !name.is_empty());
            (!is_name && epsilon_use(symbol) == EpsilonUse::Never)
                .then_some((span, ProblemKind::BarePunctuation))
        }
        Notation::Compact => {
            let whole = compact_name_len(&text[start..]);
            let cut_off = text.get(span.end as usize..start + whole)?;
            let is_suffix = cut_off.starts_with(|c: char| !c.is_ascii_digit());
            is_suffix.then_some((Span::new(start, start + whole), ProblemKind::SplitSuffix))
        }
        Notation::Bnf | Notation::Spaced => None,
    }
}

/// A comment of another language: a marker after a space, then prose to the end of the line.
#[inline]
fn foreign_comment(text: &str, symbol: Span) -> Option<(Span, ProblemKind)> {
    const LONGEST: usize = 200;
    let (before, rest) = text.split_at(symbol.start as usize);
    let (marker, closer, fewest_words) = match rest.as_bytes() {
        [b'/', b'*', ..] => (2, "*/", 1),
        [b'(', b'*', ..] => (2, "*)", 1),
        [b'-', b'-', b' ', ..] => (2, "", 1),
        [b';' | b'%', b' ', ..] => (1, "", 2),
        _ => return None,
    };
    let near = &rest[..rest.floor_char_boundary(LONGEST)];
    let line = near[..line_len(near)].trim_end();
    let prose = line.get(marker..)?.strip_suffix(closer)?;
    let words = prose.split_whitespace().filter(|word| word.len() > 2);
    let is_prose = words.count() >= fewest_words
        && prose
            .chars()
            .all(|c| c.is_alphabetic() || " ,'".contains(c));
    let span = Span::new(before.len(), before.len() + line.len());
    (is_prose && before.ends_with(is_space)).then_some((span, ProblemKind::ForeignComment))
}

#[inline]
fn ellipsis(text: &str, previous: Token, symbol: Span) -> Option<(Span, ProblemKind)> {
    let rest = &text[symbol.start as usize..];
    if !(rest.starts_with("..") || rest.starts_with('…')) {
        return None;
    }
    let is_between = |next: fn(char) -> bool| {
        let length = prefix_len(rest, |c| matches!(c, '.' | '…'));
        let span = Span::new(symbol.start as usize, symbol.start as usize + length);
        skip_spaces(&rest[length..])
            .starts_with(next)
            .then_some((span, ProblemKind::Ellipsis))
    };
    match previous.kind {
        Kind::Bar => is_between(|c| c == '|'),
        Kind::Symbol(Spelling::Quoted) => is_between(|c| matches!(c, '"' | '\'')),
        _ => None,
    }
}

fn is_spaced(text: &str, span: Span) -> bool {
    text[..span.start as usize].ends_with(is_space)
        && text[span.end as usize..].starts_with(is_space)
}
