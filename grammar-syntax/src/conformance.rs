//! What we read in an ABNF or GBNF file, though its own tools would not.

use rustc_hash::FxHashSet;

use crate::chars::is_line_end;
use crate::lexer::standards::gbnf_escape;
use crate::lexer::{BARE, Kind, Token};
use crate::{Breach, Problem, ProblemKind, Rule, Span, Spelling, Standard};

/// `tokens` start with the arrow.
pub(crate) fn check_rule(
    text: &str,
    standard: Standard,
    head: Span,
    tokens: &[Token],
    problems: &mut Vec<Problem>,
) {
    let mut report = |span, breach| {
        problems.push(Problem {
            span,
            kind: ProblemKind::NonStandard(breach),
        })
    };
    let names = tokens
        .iter()
        .filter(|token| token.kind == BARE)
        .map(|token| token.span);
    for span in std::iter::once(head).chain(names) {
        let name = &text[span.range()];
        if crate::chars::name_len(name) > 0 && !is_legal_name(name, standard) {
            report(span, Breach::Name);
        }
    }
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        let (written, next) = (&text[token.span.range()], tokens.get(index + 1));
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let opens_alternative = matches!(token.kind, Kind::Arrow | Kind::Bar | Kind::Open(_));
        let breaks_line = next.is_some_and(|next| {
            text[token.span.end as usize..next.span.start as usize].contains(is_line_end)
        });
        let is_string = token.kind == Kind::Symbol(Spelling::Quoted);
        let (span, breach) = match (standard, next) {
            (Standard::Abnf, _) if token.kind == Kind::Bar && written != "/" => {
                (token.span, Breach::Bar)
            }
            (Standard::Abnf, _) if opens_alternative && !next.is_some_and(Token::starts_item) => {
                (token.span, Breach::EmptyAlternative)
            }
            (Standard::Abnf, _)
                if is_string && !written.bytes().all(|it| (b' '..=b'~').contains(&it)) =>
            {
                (token.span, Breach::String)
            }
            (Standard::Gbnf, None) if opens_alternative => (token.span, Breach::EmptyAlternative),
            (Standard::Gbnf, Some(next)) if breaks_line && depth == 0 && !opens_alternative => {
                (next.span, Breach::LineBreak)
            }
            (Standard::Gbnf, _) if is_string && written.starts_with('\'') => {
                (token.span, Breach::String)
            }
            (Standard::Gbnf, _)
                if matches!(token.kind, Kind::Symbol(_)) && has_unknown_escape(written) =>
            {
                (token.span, Breach::Escape)
            }
            (Standard::Gbnf, _)
                if token.kind == Kind::Count && written[1..].trim_start().starts_with(',') =>
            {
                (token.span, Breach::Count)
            }
            _ => continue,
        };
        report(span, breach);
    }
}

/// A second rule of a head, which in GBNF replaces the first, and in ABNF needs `=/`.
pub(crate) fn check_heads(
    text: &str,
    standard: Standard,
    rules: &[Rule],
    problems: &mut Vec<Problem>,
) {
    let mut seen = FxHashSet::default();
    for rule in rules {
        let (is_first, adds) = (seen.insert(rule.head), &text[rule.arrow.range()] == "=/");
        let (span, kind) = match standard {
            Standard::Gbnf if !is_first => (rule.head_span, ProblemKind::Redefinition),
            Standard::Abnf if is_first == adds => {
                (rule.arrow, ProblemKind::NonStandard(Breach::Arrow))
            }
            _ => continue,
        };
        problems.push(Problem { span, kind });
    }
}

pub(crate) fn is_legal_name(name: &str, standard: Standard) -> bool {
    name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
        && name.starts_with(|c: char| c.is_ascii_alphabetic() || standard == Standard::Gbnf)
}

fn has_unknown_escape(mut rest: &str) -> bool {
    while let Some((_, after)) = rest.split_once('\\') {
        match gbnf_escape(after) {
            Some((_, length)) => rest = &after[length..],
            None => return true,
        }
    }
    false
}
