//! Spots in one rule that its author may have meant another way.

mod lookalikes;

pub(crate) use lookalikes::is_code;
pub use lookalikes::lookalike;

use crate::chars::{
    compact_name_len, find_arrow, is_line_end, is_space, line_len, name_len, opens_name,
    prefix_len, skip_spaces, unbracketed,
};
use crate::layout::{RuleLines, indent_width};
use crate::lexer::{Kind, Lexer, Token};
use crate::roles::{EpsilonUse, epsilon_use};
use crate::{Bracket, Dialect, Notation, Problem, ProblemKind, Repeat, Span, Spelling};

/// `lexer` holds the rule's tokens.
#[inline]
pub(crate) fn find(
    text: &str,
    dialect: &Dialect,
    rule: RuleLines,
    lexer: &Lexer<'_>,
    problems: &mut Vec<Problem>,
) {
    let (head, tokens) = (rule.head, &lexer.tokens[..]);
    let mut report = |span, kind| problems.push(Problem { span, kind });
    if dialect.names == crate::dialect::NameShape::Treebank {
        return;
    }
    lookalikes::find(text, dialect, rule, tokens, &mut |span, kind| {
        report(span, ProblemKind::UnreadSyntax(kind))
    });
    if !lexer.line_starts().is_empty()
        && dialect.standard.is_none()
        && let Some(span) = joined_lines(text, dialect, lexer)
    {
        report(span, ProblemKind::JoinedLines);
    }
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
                if dialect.standard.is_none()
                    && is_spaced(text, token.span)
                    && next.is_some_and(starts_item)
                    && !(dialect.commas_join
                        && skip_spaces(&text[token.span.end as usize..]).starts_with(',')) =>
            {
                report(token.span, ProblemKind::SpacedOperator);
            }
            Kind::Bar if previous.kind == Kind::Bar && previous.span.end == token.span.start => {
                let bars = previous.span.to(token.span);
                let is_alone = tokens[index - 2].kind == Kind::Bar
                    && text[..bars.start as usize].ends_with(is_space);
                let is_whole_body = tokens[index - 2].kind == Kind::Arrow && next.is_none();
                if dialect.standard.is_none()
                    && (is_alone || is_whole_body || is_spaced(text, bars))
                {
                    report(bars, ProblemKind::DoubleBar);
                }
            }
            _ => {}
        }
    }
    let last = tokens[tokens.len() - 1];
    // Where rules share a line the mark only parts them, so the last needs none.
    let is_last = dialect.shares_lines()
        && text[rule.end as usize..]
            .trim_matches(|c: char| c.is_whitespace() || "})".contains(c))
            .is_empty();
    if dialect.terminator.is_some_and(|mark| mark != ',')
        && last.kind != Kind::Terminator
        && !is_last
    {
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
    if symbol == "<->" {
        return (dialect.notation == Notation::Quoted)
            .then_some((span, ProblemKind::BarePunctuation));
    }
    if let Some(at) = find_arrow(symbol).or_else(|| {
        (symbol == &text[arrow.range()]
            && !matches!(dialect.arrows, crate::dialect::Arrows::Only(_)))
        .then_some(0)
    }) {
        // `:=` or `=>` is a common terminal, unless the file's rules use it too.
        let own = text[arrow.range()]
            .split_whitespace()
            .next()
            .unwrap_or_default();
        if (!own.is_empty() && symbol[at..].starts_with(own))
            || !symbol[at..].starts_with([':', '='])
        {
            return Some((
                Span::new(start + at, span.end as usize),
                ProblemKind::ArrowInBody,
            ));
        }
    }
    let opens_note = || {
        let near =
            &text[span.end as usize..text.floor_char_boundary(start + 200).max(span.end as usize)];
        let rest = skip_spaces(&near[..line_len(near)]);
        let rule = &text[text
            .ceil_char_boundary(start.saturating_sub(200))
            .max(arrow.end as usize)..start];
        is_spaced(text, span)
            && rest.starts_with(char::is_alphabetic)
            && !rest.contains(['<', '"', '\'', '|'])
            && rule.contains('"')
    };
    match dialect.notation {
        Notation::Quoted => {
            let is_name =
                name_len(symbol) > 0 || unbracketed(symbol).is_some_and(|name| !name.is_empty());
            (!is_name && epsilon_use(symbol) == EpsilonUse::Never)
                .then_some((span, ProblemKind::BarePunctuation))
        }
        Notation::Compact if !dialect.is_latex() => {
            let whole = compact_name_len(&text[start..]);
            let cut_off = text.get(span.end as usize..start + whole)?;
            let is_suffix = cut_off.starts_with(|c: char| !c.is_ascii_digit());
            is_suffix.then_some((Span::new(start, start + whole), ProblemKind::SplitSuffix))
        }
        // Other notations write "and", "not" and comments so.
        Notation::Bnf
            if (dialect.has_strict_ebnf() && ["&", "!", "~", "^"].contains(&symbol))
                || (symbol == ";" && opens_note()) =>
        {
            Some((span, ProblemKind::BarePunctuation))
        }
        Notation::Bnf | Notation::Compact | Notation::Spaced => None,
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
            .all(|c| c.is_alphabetic() || " ,'-".contains(c));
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
        Kind::Bar => is_between(|c| c.is_alphanumeric() || "|\"'\r\n".contains(c)),
        Kind::Symbol(Spelling::Quoted) => is_between(|c| matches!(c, '"' | '\'')),
        Kind::Symbol(_)
            if previous.span.len() == 1
                && text[previous.span.range()].starts_with(char::is_alphanumeric) =>
        {
            is_between(|c| c == '|' || c.is_alphanumeric())
        }
        _ => None,
    }
}

fn is_spaced(text: &str, span: Span) -> bool {
    text[..span.start as usize].ends_with(is_space)
        && text[span.end as usize..].starts_with(is_space)
}

/// The first line that goes on without a bar: after a blank line, or in a column of several short ones.
fn joined_lines(text: &str, dialect: &Dialect, lexer: &Lexer<'_>) -> Option<Span> {
    let (tokens, starts) = (&lexer.tokens, lexer.line_starts());
    if dialect.terminator.is_some() || dialect.is_latex() {
        return None;
    }
    let is_joined = |&&at: &&usize| tokens[at].starts_item() && tokens[at - 1].ends_item();
    let follows_blank = |at: usize| {
        let gap = &text[tokens[at - 1].span.end as usize..tokens[at].span.start as usize];
        gap.replace("\r\n", "\n")
            .split(is_line_end)
            .skip(1)
            .filter(|line| line.trim().is_empty())
            .count()
            > 1
    };
    let joined: Vec<_> = starts.iter().filter(is_joined).copied().collect();
    // Whoever starts or ends a line with a bar would not leave one out, and an optional line is a sequel.
    let has_marked_line = starts
        .iter()
        .any(|&at| tokens[at].kind == Kind::Bar || tokens[at - 1].kind == Kind::Bar);
    let ends = starts
        .iter()
        .skip(1)
        .map(|&at| at - 1)
        .chain([tokens.len() - 1]);
    let has_optional_line = ends.into_iter().any(|at| {
        matches!(
            tokens[at].kind,
            Kind::Repeat(_) | Kind::Close(Bracket::Square | Bracket::Curly)
        )
    });
    let is_outside_brackets = |&at: &usize| {
        let count = |wanted: fn(&&Token) -> bool| tokens[..at].iter().filter(wanted).count();
        count(|it| matches!(it.kind, Kind::Open(_)))
            == count(|it| matches!(it.kind, Kind::Close(_)))
    };
    let is_column = joined.len() >= 2
        && !has_marked_line
        && !has_optional_line
        && joined.iter().take(2).all(is_outside_brackets)
        && aligned_lines(text, joined.iter().map(|&at| tokens[at].span.start));
    let first = joined.iter().find(|&&at| is_column || follows_blank(at))?;
    Some(tokens[*first].span)
}

/// The lines that start at these offsets are indented alike, and too short to have been wrapped.
pub(crate) fn aligned_lines(text: &str, starts: impl Iterator<Item = u32>) -> bool {
    const LONGEST: usize = 64;
    let mut indents = starts.map(|start| {
        let (before, line) = text.split_at(start as usize);
        (line_len(line) <= LONGEST)
            .then(|| indent_width(&before[before.trim_end_matches(is_space).len()..]))
    });
    indents
        .next()
        .flatten()
        .is_some_and(|first| indents.all(|indent| indent == Some(first)))
}
