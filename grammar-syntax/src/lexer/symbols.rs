//! Where a symbol ends: the one thing in which the notations differ.

use super::enclosed::{class_len, features_len, is_quote, quoted_len};
use super::{Kind, Lexer};
use crate::chars::{
    arrow_len, bracketed_name_len, compact_name_len, is_line_end, is_prime, is_space, letter_len,
    name_len, opens_name, prefix_len, primed_name_len,
};
use crate::roles::{EpsilonUse, epsilon_use};
use crate::{Bracket, Notation, ProblemKind, Repeat, Spelling};

const BARE: Kind = Kind::Symbol(Spelling::Bare);
const OPERATORS: [char; 9] = ['(', ')', '[', ']', '{', '}', '?', '*', '+'];
/// English words that start with an apostrophe and close no quote.
const CLITICS: [&str; 7] = ["s", "t", "d", "m", "ll", "re", "ve"];

impl Lexer<'_> {
    /// The next token, which is no bar, comment or weight.
    #[inline]
    pub(super) fn symbol(&mut self, rest: &str, after_space: bool) -> (Kind, usize) {
        let first = rest.chars().next().unwrap_or_default();
        let notation = self.dialect.notation;
        let quotes_terminals = self.dialect.ebnf || notation == Notation::Quoted;
        // In `A'B'`, a stray prime must not quote the `B`.
        let is_stray_prime = notation == Notation::Compact
            && is_prime(first)
            && !after_space
            && self.follows_bare_symbol();
        if is_quote(first) && !is_stray_prime {
            if let Some(length) = self.closed_quote_len(rest) {
                return (Kind::Symbol(Spelling::Quoted), length);
            }
            let word = &rest[first.len_utf8()..];
            let word = &word[..name_len(word)];
            if quotes_terminals || (after_space && !word.is_empty() && !CLITICS.contains(&word)) {
                return (
                    Kind::Error(ProblemKind::UnclosedQuote),
                    first.len_utf8() + word.len(),
                );
            }
        }
        if opens_name(first)
            && notation != Notation::Compact
            && let Some(length) = bracketed_name_len(rest)
        {
            if notation == Notation::Bnf {
                return (Kind::Symbol(Spelling::Bracketed), length);
            } else if quotes_terminals || self.dialect.whole_names.contains(&rest[..length]) {
                return (BARE, length);
            }
        }
        if self.follows_name(after_space)
            && let Some(length) = features_len(rest)
        {
            return (Kind::Error(ProblemKind::Features), length);
        }
        match notation {
            _ if quotes_terminals => self.name_or_operator(rest),
            Notation::Compact => (BARE, self.compact_len(rest)),
            _ => self.spaced_word(rest),
        }
    }

    fn closed_quote_len(&mut self, rest: &str) -> Option<usize> {
        let (opener, escapes) = (rest.chars().next()?, self.dialect.escapes);
        self.closed_on_line(opener, || quoted_len(rest, escapes))
    }

    fn follows_bare_symbol(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.kind == BARE)
    }

    fn follows_name(&self, after_space: bool) -> bool {
        !after_space && self.dialect.notation == Notation::Quoted && self.follows_bare_symbol()
    }

    #[inline]
    fn name_or_operator(&mut self, rest: &str) -> (Kind, usize) {
        let mut name = name_len(rest);
        if name > 0 {
            if self.dialect.notation == Notation::Bnf {
                name = rest[..name].find('<').unwrap_or(name);
            } else if rest[name..].starts_with(is_prime) {
                name = self.primed_len(rest, name);
            }
            return (BARE, name);
        }
        if self.dialect.ebnf
            && let Some(operator) = self.operator(rest)
        {
            return operator;
        }
        (BARE, punctuation_len(rest))
    }

    /// `E'` is a name if a rule has that head, or if the quote could not close.
    fn primed_len(&mut self, rest: &str, name: usize) -> usize {
        match self.dialect.whole_names.longest_prefix(rest) {
            Some(head) if head > name && !self.dialect.primes_only => head,
            _ if self.dialect.primes_only || self.closed_quote_len(&rest[name..]).is_none() => {
                primed_name_len(rest)
            }
            _ => name,
        }
    }

    fn operator(&self, rest: &str) -> Option<(Kind, usize)> {
        let kind = match rest.as_bytes()[0] {
            b'[' if let Some(length) = class_len(rest) => {
                return Some((Kind::Symbol(Spelling::Class), length));
            }
            b'(' => Kind::Open(Bracket::Round),
            b'[' => Kind::Open(Bracket::Square),
            b'{' => Kind::Open(Bracket::Curly),
            b')' => Kind::Close(Bracket::Round),
            b']' => Kind::Close(Bracket::Square),
            b'}' => Kind::Close(Bracket::Curly),
            // With nothing before it to repeat, it can only be a terminal.
            _ if self.at_alternative_start() => return None,
            b'?' => Kind::Repeat(Repeat::Optional),
            b'*' => Kind::Repeat(Repeat::Star),
            b'+' => Kind::Repeat(Repeat::Plus),
            _ => return None,
        };
        Some((kind, 1))
    }

    fn spaced_word(&self, rest: &str) -> (Kind, usize) {
        let is_bnf = self.dialect.notation == Notation::Bnf;
        let ends_word = |&(at, c): &(usize, char)| {
            ends_any_word(c)
                || (is_bnf && opens_name(c) && bracketed_name_len(&rest[at..]).is_some())
        };
        let length = rest
            .char_indices()
            .skip(1)
            .find(ends_word)
            .map_or(rest.len(), |(at, _)| at);
        let name = name_len(&rest[..length]);
        match features_len(&rest[name..]).filter(|_| rest.starts_with(char::is_uppercase)) {
            Some(features) => (Kind::Error(ProblemKind::Features), name + features),
            None => (BARE, length),
        }
    }

    fn compact_len(&self, rest: &str) -> usize {
        if self.at_alternative_start() {
            let word = &rest[..prefix_len(rest, |c| !ends_any_word(c))];
            let word = word
                .strip_suffix(|mark| self.dialect.ends_rule(mark))
                .unwrap_or(word);
            if epsilon_use(word) != EpsilonUse::Never
                && self.at_alternative_end(&rest[word.len()..])
            {
                return word.len();
            }
        }
        let letter = letter_len(rest);
        let whole = self
            .dialect
            .whole_names
            .longest_prefix(rest)
            .max(self.dialect.long_terminals.longest_prefix(rest));
        match whole.filter(|&length| length >= letter) {
            Some(length) => length,
            // Digits make a suffix only for a head; `X1` with no rule is `X`, then `1`.
            None if rest[letter..].starts_with(|c: char| c.is_ascii_digit()) => letter,
            None => arrow_len(rest).unwrap_or_else(|| compact_name_len(rest).max(letter)),
        }
    }
}

fn ends_any_word(c: char) -> bool {
    c == '|' || is_space(c) || is_line_end(c)
}

/// `==` and `...` are one terminal, but a terminator joins nothing.
fn punctuation_len(rest: &str) -> usize {
    let first = letter_len(rest);
    if rest.starts_with(['\\', '%'])
        && epsilon_use(&rest[..1 + name_len(&rest[1..])]) != EpsilonUse::Never
    {
        return 1 + name_len(&rest[1..]);
    }
    if rest.starts_with('.') {
        return prefix_len(rest, |c| c == '.');
    }
    let joins = |c: char| {
        !(ends_any_word(c)
            || is_quote(c)
            || c.is_alphanumeric()
            || OPERATORS.contains(&c)
            || "_;.,\\".contains(c))
    };
    if rest.starts_with(joins) {
        first + prefix_len(&rest[first..], |c| joins(c) && !opens_name(c))
    } else {
        first
    }
}
