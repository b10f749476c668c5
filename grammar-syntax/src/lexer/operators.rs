//! Operators that only the tokens around them tell from terminals.

use super::classes::{are_ends_of_range, ellipsis_len, single_character};
use super::{BARE, Kind, Lexer, Token};
use crate::dialect::Operators;
use crate::{Bracket, Count, Repeat, Spelling};

impl Token {
    pub(crate) fn starts_item(&self) -> bool {
        matches!(self.kind, Kind::Symbol(_) | Kind::Open(_) | Kind::Prefix)
    }

    pub(crate) fn ends_item(&self) -> bool {
        matches!(
            self.kind,
            Kind::Symbol(_) | Kind::Close(_) | Kind::Repeat(_) | Kind::Count
        )
    }
}

pub(super) fn bracket(mark: &str) -> Option<Kind> {
    Some(match mark {
        "(" => Kind::Open(Bracket::Round),
        "[" => Kind::Open(Bracket::Square),
        "{" => Kind::Open(Bracket::Curly),
        ")" => Kind::Close(Bracket::Round),
        "]" => Kind::Close(Bracket::Square),
        "}" => Kind::Close(Bracket::Curly),
        _ => return None,
    })
}

pub(super) fn repeat(mark: &str) -> Option<Kind> {
    Some(Kind::Repeat(match mark {
        "?" => Repeat::Optional,
        "*" => Repeat::Star,
        "+" => Repeat::Plus,
        _ => return None,
    }))
}

/// `{3}`, `{2,3}`, `{2,}` or `{,3}`.
pub(super) fn count_len(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('{')?;
    let length = crate::chars::prefix_len(inner, |c| c.is_ascii_digit() || matches!(c, ',' | ' '));
    let numbers = &inner[..length];
    let is_count = numbers.contains(|c: char| c.is_ascii_digit())
        && numbers.matches(',').count() < 2
        && numbers
            .split(',')
            .all(|number| !number.trim().contains(' '));
    (is_count && inner[length..].starts_with('}')).then_some(length + 2)
}

/// A count whose numbers are too large or out of order is an error.
pub(super) fn checked(kind: Kind, token: &str) -> (Kind, usize) {
    let error = Kind::Error(crate::ProblemKind::BadCount);
    (Count::parse(token).map_or(error, |_| kind), token.len())
}

impl Lexer<'_> {
    /// Among bare terminals, finds the brackets that pair up and do something, and the marks that repeat an item.
    pub(super) fn find_bare_operators(&mut self, text: &str) {
        // Each open bracket, and whether a bar stands directly inside it.
        let mut open: Vec<(usize, bool)> = Vec::new();
        for index in 1..self.tokens.len() {
            let token = self.tokens[index];
            if token.kind == Kind::Bar {
                open.last_mut().into_iter().for_each(|it| it.1 = true);
            }
            let mark = |at: usize| {
                (self.tokens[at].kind == BARE).then(|| &text[self.tokens[at].span.range()])
            };
            match mark(index).and_then(bracket) {
                Some(Kind::Open(_)) => open.push((index, false)),
                Some(Kind::Close(shape)) => {
                    let is_partner = |it: &mut (usize, bool)| {
                        mark(it.0).and_then(bracket) == Some(Kind::Open(shape))
                    };
                    let Some((first, has_bar)) = open.pop_if(is_partner) else {
                        continue;
                    };
                    let is_filled = [first + 1, index - 1]
                        .iter()
                        .all(|&at| self.tokens[at].kind != Kind::Bar)
                        && first + 1 < index;
                    let does_something = has_bar
                        || self.repeats(text, index + 1)
                        || (shape == Bracket::Round && self.is_last_mark(text, index + 1))
                        || (shape != Bracket::Round && self.dialect.operators == Operators::Bare);
                    if is_filled && does_something {
                        self.tokens[first].kind = Kind::Open(shape);
                        self.tokens[index].kind = Kind::Close(shape);
                    }
                }
                _ if self.repeats(text, index)
                    || (self.tokens[index - 1].kind == Kind::Close(Bracket::Round)
                        && self.is_last_mark(text, index)) =>
                {
                    self.tokens[index].kind = repeat(&text[token.span.range()]).unwrap_or(BARE);
                }
                _ => {}
            }
        }
    }

    /// The token is a `?`, `*` or `+` that touches the item before it and not the one after.
    fn repeats(&self, text: &str, index: usize) -> bool {
        let (previous, Some(token)) = (self.tokens[index - 1], self.tokens.get(index)) else {
            return false;
        };
        let (before, after) = (
            &text[..token.span.start as usize],
            &text[token.span.end as usize..],
        );
        let is_infix = !self.dialect.glues_symbols()
            && after.starts_with(|c: char| c.is_alphanumeric() || "<(".contains(c));
        token.kind == BARE
            && repeat(&text[token.span.range()]).is_some()
            && previous.ends_item()
            && (previous.span.end == token.span.start
                || (text[token.span.range()] == *"?"
                    && after.trim_start().starts_with([')', ']', '}'])))
            && !before.ends_with(['(', '[', '{'])
            && !is_infix
    }

    /// The token is a `?`, `*` or `+` that ends its alternative, and so stands between no two operands.
    fn is_last_mark(&self, text: &str, index: usize) -> bool {
        let is_mark = |it: &Token| it.kind == BARE && repeat(&text[it.span.range()]).is_some();
        let is_end = |it: &Token| matches!(it.kind, Kind::Bar | Kind::Terminator);
        self.tokens.get(index).is_some_and(is_mark) && self.tokens.get(index + 1).is_none_or(is_end)
    }

    /// The braces of `{x}+` only group.
    pub(super) fn find_grouping_braces(&mut self) {
        let mut open = Vec::new();
        for index in 1..self.tokens.len() {
            match self.tokens[index].kind {
                Kind::Open(_) => open.push(index),
                Kind::Close(shape) => {
                    let is_repeated = self
                        .tokens
                        .get(index + 1)
                        .is_some_and(|it| matches!(it.kind, Kind::Repeat(_)));
                    let first = open
                        .pop()
                        .filter(|&it| self.tokens[it].kind == Kind::Open(shape));
                    if let Some(first) = first.filter(|_| is_repeated && shape == Bracket::Curly) {
                        self.tokens[first].kind = Kind::Open(Bracket::Round);
                        self.tokens[index].kind = Kind::Close(Bracket::Round);
                    }
                }
                _ => {}
            }
        }
    }

    /// ISO EBNF's `{ x }-` takes the empty word away, and so is `( x )+`.
    pub(super) fn find_filled_repetitions(&mut self, text: &str) {
        let mut open = Vec::new();
        for index in 1..self.tokens.len() {
            let first = match self.tokens[index].kind {
                Kind::Open(_) => {
                    open.push(index);
                    continue;
                }
                Kind::Close(_) => open.pop(),
                _ => continue,
            };
            let lacks_operand = |minus: &Token| {
                let after = text[minus.span.end as usize..].trim_start();
                &text[minus.span.range()] == "-"
                    && (after.is_empty() || after.starts_with([',', ';', '.', '|', ')', ']', '}']))
            };
            if let Some(first) = first
                && self.tokens[first].kind == Kind::Open(Bracket::Curly)
                && self.tokens[index].kind == Kind::Close(Bracket::Curly)
                && self.tokens.get(index + 1).is_some_and(lacks_operand)
            {
                self.tokens[first].kind = Kind::Open(Bracket::Round);
                self.tokens[index].kind = Kind::Close(Bracket::Round);
                self.tokens[index + 1].kind = Kind::Repeat(Repeat::Plus);
            }
        }
    }

    /// Makes a `-` between two items a difference.
    pub(super) fn find_differences(&mut self, text: &str) {
        for index in 1..self.tokens.len().saturating_sub(1) {
            let [before, token, after] = [index - 1, index, index + 1].map(|at| self.tokens[at]);
            if token.kind == BARE
                && &text[token.span.range()] == "-"
                && before.ends_item()
                && after.starts_item()
            {
                self.tokens[index].kind = Kind::Minus;
            }
        }
    }

    /// Makes the `...` of `1 | ... | 9` the class of the characters between its neighbours.
    pub(super) fn find_elided_ranges(&mut self, text: &str) {
        let has = |letter: &str| {
            (self.tokens.iter()).any(|it| it.kind == BARE && text[it.span.range()] == *letter)
        };
        let lists_alphabet = self.dialect.tokens && has("a") && (has("f") || has("z"));
        for index in 3..self.tokens.len() {
            let token = self.tokens[index];
            if token.kind != BARE || ellipsis_len(&text[token.span.range()]) != token.span.len() {
                continue;
            }
            let kind = |at: usize| self.tokens.get(at).map(|it| it.kind);
            let is_edge = |at: usize| {
                !self.tokens.get(at).is_some_and(|it| {
                    matches!(it.kind, Kind::Symbol(_) | Kind::Repeat(_) | Kind::Count)
                })
            };
            let character = |at: usize| {
                let found = self.tokens.get(at).filter(|it| {
                    matches!(it.kind, Kind::Symbol(Spelling::Bare | Spelling::Quoted))
                })?;
                let only = single_character(&text[found.span.range()])?;
                // A bare capital, or any bare letter among quoted terminals, may be a nonterminal.
                let may_be_name = found.kind == BARE
                    && only.is_alphabetic()
                    && !self.dialect.brackets_names()
                    && !lists_alphabet
                    && (only.is_uppercase() && self.dialect.glues_symbols()
                        || self.dialect.quotes_terminals());
                (!may_be_name).then_some(only)
            };
            let stands_alone = kind(index - 1) == Some(Kind::Bar)
                && kind(index + 1) == Some(Kind::Bar)
                && matches!(
                    kind(index - 3),
                    Some(Kind::Arrow | Kind::Bar | Kind::Open(_))
                )
                && is_edge(index + 3)
                && !matches!(kind(index + 3), Some(Kind::Open(_)));
            if stands_alone
                && let (Some(low), Some(high)) = (character(index - 2), character(index + 2))
                && let are_codes = [index - 2, index + 2]
                    .iter()
                    .all(|&at| text[self.tokens[at].span.range()].contains('\\'))
                && (if are_codes {
                    self.dialect.decodes_escapes
                } else {
                    are_ends_of_range(low, high)
                })
                && let (Some(first), Some(last)) = ((low..high).nth(1), (low..high).next_back())
            {
                self.tokens[index].kind = Kind::Symbol(Spelling::Class);
                let class = match are_codes {
                    true => format!("[#x{:X}-#x{:X}]", first as u32, last as u32),
                    false => format!("[{first}-{last}]"),
                };
                self.made_up_names.push((token.span, class));
            }
        }
    }
}
