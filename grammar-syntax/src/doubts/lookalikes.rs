//! The net beneath the special cases: text that was read as plain symbols, and looks like syntax.

use crate::chars::{braces_len, is_space};
use crate::dialect::Operators;
use crate::layout::RuleLines;
use crate::lexer::{BARE, Kind, Lexer, Token, classes, number_len};
use crate::{Bracket, Dialect, Lookalike, Span};

/// What a bare symbol looks like, if not like a name or a mark.
pub fn lookalike(symbol: &str) -> Option<Lookalike> {
    if symbol.chars().nth(1).is_none()
        || symbol
            .bytes()
            .all(|it| it.is_ascii_alphanumeric() || it == b'_')
    {
        return None;
    }
    let holds = |open, close| {
        symbol.find(open).is_some_and(|at| {
            symbol[at + 1..]
                .find(close)
                .is_some_and(|length| length > 0)
        })
    };
    let has_escape = ["\\d", "\\w", "\\s", "\\S", "\\.", ".*", ".+"]
        .iter()
        .any(|it| symbol.contains(it));
    let is_command = symbol.starts_with('\\')
        && symbol.len() > 2
        && symbol[1..].chars().all(char::is_alphabetic);
    let has_dots = symbol.contains("..") && symbol.contains(char::is_alphanumeric);
    let is_anchored = symbol.len() > 2 && symbol.starts_with('^') && symbol.ends_with('$');
    let has_inner_class = symbol.as_bytes().windows(5).any(|it| {
        matches!(*it, [b'[', low, b'-', high, b']'] if classes::are_ends_of_range(low.into(), high.into()))
    }) && symbol.starts_with(char::is_alphanumeric);
    if has_inner_class
        || (has_escape && !is_command && (symbol.len() > 2 || symbol.starts_with('\\')))
        || is_anchored
    {
        Some(Lookalike::Regex)
    } else if holds('[', ']') && symbol.starts_with('[') && symbol.len() > 3 {
        Some(Lookalike::Class)
    } else if has_dots || classes::bare_range_len(symbol, true).is_some() {
        Some(Lookalike::Range)
    } else {
        None
    }
}

/// Braces hold something like `E.val = T.val` or `$$ = $1`.
pub(crate) fn is_code(braces: &str) -> bool {
    let has_member = braces
        .as_bytes()
        .windows(3)
        .any(|it| it[1] == b'.' && it[0].is_ascii_alphanumeric() && it[2].is_ascii_alphabetic());
    let has_call = braces.contains(");")
        && !braces.contains(['<', '"'])
        && braces
            .as_bytes()
            .windows(2)
            .any(|it| it[0].is_ascii_alphabetic() && it[1] == b'(');
    braces.contains("$$")
        || braces.contains("$1")
        || (has_member && braces.contains(['=', '(']))
        || has_call
}

/// `tokens` start with the arrow.
pub(super) fn find(
    text: &str,
    dialect: &Dialect,
    rule: RuleLines,
    tokens: &[Token],
    report: &mut impl FnMut(Span, Lookalike),
) {
    let mut has_marks = false;
    for (index, token) in tokens.iter().enumerate().skip(1) {
        let (rest, written) = (
            &text[token.span.start as usize..],
            &text[token.span.range()],
        );
        if matches!(token.kind, BARE | Kind::Open(_)) && rest.starts_with('{') {
            let code = braces_len(rest).filter(|&length| is_code(&rest[..length]));
            if let Some(length) = code {
                return report(
                    Span::new(
                        token.span.start as usize,
                        token.span.start as usize + length,
                    ),
                    Lookalike::Action,
                );
            }
        }
        // Where terminals are quoted, only a number can be in doubt here, and most symbols are names.
        let is_name =
            dialect.quotes_terminals() && rest.starts_with(|c: char| c.is_ascii_alphabetic());
        if token.kind != BARE || is_name {
            continue;
        }
        has_marks |= written.contains(['(', '[', '{', '?', '*', '+']);
        let is_last = tokens
            .get(index + 1)
            .is_none_or(|next| matches!(next.kind, Kind::Bar | Kind::Terminator));
        let is_first = matches!(tokens[index - 1].kind, Kind::Arrow | Kind::Bar);
        // Where terminals are quoted a bare word is a name, and only one without a rule is suspect.
        let found = (!dialect.quotes_terminals())
            .then(|| lookalike(written))
            .flatten();
        // Among quoted terminals a bare `^` has a doubt of its own.
        let is_anchor = is_first
            && rest.starts_with("^[")
            && !dialect.has_strict_ebnf()
            && !dialect.quotes_terminals()
            && !dialect.glues_symbols();
        let found = found.or(is_anchor.then_some(Lookalike::Regex));
        if let Some(kind) = found
            .or_else(|| (is_last != is_first && is_decimal(written)).then_some(Lookalike::Weight))
        {
            report(token.span, kind);
        }
    }
    if has_marks
        && (!dialect.ebnf || dialect.operators == Operators::Postfix)
        && !dialect.quotes_terminals()
        && !dialect.is_latex()
        && dialect.names == crate::dialect::NameShape::Plain
    {
        operators(text, dialect, rule, report);
    }
}

/// `0.7`, perhaps in brackets or after a mark.
fn is_decimal(symbol: &str) -> bool {
    let number = symbol
        .trim_start_matches(['(', '[', '{', '<', ':', '@'])
        .trim_end_matches([')', ']', '}', '>']);
    number_len(number) == number.len() && number.contains('.') && number.starts_with(['0', '.'])
}

/// What would be an operator, if the file had EBNF.
fn operators(
    text: &str,
    dialect: &Dialect,
    rule: RuleLines,
    report: &mut impl FnMut(Span, Lookalike),
) {
    let with_ebnf = Dialect {
        ebnf: true,
        operators: Operators::Bare,
        ..dialect.for_one_rule()
    };
    let mut lexer = Lexer::new(&with_ebnf);
    lexer.lex(text, rule);
    let (tokens, at) = (&lexer.tokens, |token: &Token| &text[token.span.range()]);
    let mut open: Vec<(usize, bool)> = Vec::new();
    let mut worst: Option<(Span, Lookalike)> = None;
    for (index, token) in tokens.iter().enumerate() {
        let found = match token.kind {
            Kind::Open(_) => {
                open.push((index, false));
                continue;
            }
            Kind::Bar => {
                open.last_mut().into_iter().for_each(|it| it.1 = true);
                continue;
            }
            Kind::Close(bracket) if let Some((first, has_bar)) = open.pop() => {
                let inside = &tokens[first + 1..index];
                // `{ , x }`, `[ else s ]`, or `d { d }`
                let opens_with_link = inside.len() > 1
                    && [",", ";", "+", "-", "*", "/", ".", "else"]
                        .contains(&at(&inside[0]).to_lowercase().as_str());
                let repeats_neighbour = bracket == Bracket::Curly
                    && inside.len() == 1
                    && at(&inside[0]) == at(&tokens[first - 1]);
                let is_repeated = tokens
                    .get(index + 1)
                    .is_some_and(|next| matches!(next.kind, Kind::Repeat(_)));
                let span = tokens[first].span.to(token.span);
                match () {
                    () if dialect.ebnf && bracket != Bracket::Square => continue,
                    () if has_bar => (span, Lookalike::Group),
                    () if at(&inside[0]).parse::<f64>().is_ok() => continue,
                    () if dialect.glues_symbols() || bracket == Bracket::Round || is_repeated => {
                        continue;
                    }
                    () if opens_with_link || repeats_neighbour => (span, Lookalike::Group),
                    () => (span, Lookalike::Brackets),
                }
            }
            // `R -> R*` is a grammar of regular expressions.
            Kind::Repeat(_)
                if !dialect.ebnf
                    && !dialect.glues_symbols()
                    && at(&tokens[index - 1]) != &text[rule.head.range()] =>
            {
                let is_word = text[..token.span.start as usize]
                    .ends_with(|c: char| c.is_alphanumeric() || ">)]}\"'".contains(c));
                if !is_word || text[..token.span.start as usize].ends_with(is_space) {
                    continue;
                }
                (tokens[index - 1].span.to(token.span), Lookalike::Repetition)
            }
            _ => continue,
        };
        if found.1 == Lookalike::Brackets {
            report(found.0, found.1);
        } else {
            worst.get_or_insert(found);
        }
    }
    worst
        .into_iter()
        .for_each(|(span, kind)| report(span, kind));
}
