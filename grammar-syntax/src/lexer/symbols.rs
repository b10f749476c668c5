//! Where a symbol ends: the one thing in which the notations differ.

use super::enclosed::{features_len, is_quote, quoted_len};
use super::operators::{bracket, checked, count_len, repeat};
use super::{BARE, Kind, Lexer, Token, classes};
use crate::chars::{
    arrow_len, bracketed_name_len, compact_name_len, is_line_end, is_prime, is_space, letter_len,
    name_len, opens_name, prefix_len, primed_name_len, skip_spaces, spaced_name_len,
};
use crate::dialect::NameShape;
use crate::roles::{EpsilonUse, epsilon_use};
use crate::{Notation, ProblemKind, Spelling};

const CLASS: Kind = Kind::Symbol(Spelling::Class);
const OPERATORS: [char; 9] = ['(', ')', '[', ']', '{', '}', '?', '*', '+'];
/// Of a word that is split at its punctuation.
const LONGEST_PART: usize = 500;
/// English words that start with an apostrophe and close no quote.
const CLITICS: [&str; 7] = ["s", "t", "d", "m", "ll", "re", "ve"];

impl Lexer<'_> {
    /// The next token, which is no bar, comment or weight.
    #[inline]
    pub(super) fn symbol(&mut self, rest: &str, at: usize, after_space: bool) -> (Kind, usize) {
        let first = rest.chars().next().unwrap_or_default();
        let notation = self.dialect.notation;
        let quotes_terminals = self.dialect.has_strict_ebnf() || notation == Notation::Quoted;
        // In `A'B'`, a stray prime must not quote the `B`.
        let is_stray_prime = notation == Notation::Compact
            && is_prime(first)
            && !after_space
            && self.follows_bare_symbol();
        if is_quote(first) && !is_stray_prime {
            if let Some(length) = self.closed_quote_len(rest) {
                let (quoted, after) = rest.split_at(length);
                // `[a-z] - 'q' - 'z'` takes two letters away, and no range.
                let is_subtrahend =
                    self.after_minus == self.tokens.len() && after.starts_with(" - ");
                let range = classes::quoted_range_len(quoted, after, self.dialect.escapes)
                    .filter(|_| !is_subtrahend);
                return range.map_or((Kind::Symbol(Spelling::Quoted), length), |more| {
                    (CLASS, length + more)
                });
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
            } else if self.dialect.tokens
                && self.dialect.quotes_terminals()
                && rest[1..].starts_with("any ")
            {
                // `<any character but a quote>` is prose.
                return (CLASS, length);
            } else if quotes_terminals || self.dialect.whole_names.contains(&rest[..length]) {
                return (BARE, length);
            }
        }
        if first == 'r'
            && let Some(length) = self.raw_regex_len(rest)
        {
            return (CLASS, length);
        }
        if self.follows_name(after_space)
            && let Some(length) = features_len(rest)
        {
            return (Kind::Error(ProblemKind::Features), length);
        }
        if !first.is_alphabetic()
            || rest[first.len_utf8()..].starts_with(['.', '-', '…'])
            || skip_spaces(&rest[first.len_utf8()..]).starts_with(['.', '…'])
        {
            if let Some(length) = self.class_len(rest, at, after_space) {
                return (CLASS, length);
            }
            if let Some(operator) = self.counting_operator(rest, after_space) {
                return operator;
            }
        }
        let (kind, length) = match notation {
            _ if quotes_terminals => self.name_or_operator(rest),
            Notation::Compact => (BARE, self.compact_len(rest)),
            _ => self.spaced_word(rest),
        };
        (
            kind,
            if kind == BARE {
                self.without_weight(rest, length)
            } else {
                length
            },
        )
    }

    /// `r"\d+"`, as in Python. To NLTK it is a name and a terminal.
    fn raw_regex_len(&self, rest: &str) -> Option<usize> {
        let (dialect, near) = (
            self.dialect,
            &rest[1..rest.floor_char_boundary(LONGEST_PART)],
        );
        let is_possible = near.starts_with(['"', '\''])
            && dialect.has_strict_ebnf()
            && (dialect.tokens || dialect.brackets_names());
        let length = quoted_len(is_possible.then_some(near)?, true)?;
        classes::is_telling(&near[1..length - 1]).then_some(1 + length)
    }

    /// A class, a range, a regular expression or a special sequence.
    fn class_len(&mut self, rest: &str, at: usize, after_space: bool) -> Option<usize> {
        let (dialect, starts_alternative) = (self.dialect, self.at_alternative_start());
        match rest.as_bytes()[0] {
            b'[' if dialect.classes => self.closed_on_line('[', || classes::len(rest, dialect)),
            b'[' => classes::len(rest, dialect),
            b'#' if !dialect.glues_symbols() => classes::code_len(rest),
            b'/' if after_space || starts_alternative => classes::regex_len(rest, dialect),
            // Nobody repeats a full stop, so `.*` is any text.
            b'.' if dialect.has_strict_ebnf()
                && rest[1..].starts_with(['*', '+'])
                && (after_space || starts_alternative) =>
            {
                Some(1)
            }
            b'?' if dialect.has_strict_ebnf() => {
                let follows_comma = self
                    .tokens
                    .last()
                    .is_some_and(|last| last.span.end < self.end && self.end as usize <= at);
                (starts_alternative || follows_comma)
                    .then(|| classes::special_sequence_len(rest, dialect.shares_lines()))?
            }
            _ => {
                // NLTK reads `0-9` as a name.
                let length =
                    classes::bare_range_len(rest, !dialect.quotes_terminals() || dialect.tokens)?;
                let is_whole = starts_alternative && self.at_alternative_end(&rest[length..]);
                (is_whole || !dialect.glues_symbols()).then_some(length)
            }
        }
    }

    /// `{2,3}` after an item, and ISO EBNF's `3 *` before one. In any dialect, `?`, `*` or `+` that touches a class.
    fn counting_operator(&self, rest: &str, after_space: bool) -> Option<(Kind, usize)> {
        let (dialect, last) = (self.dialect, self.tokens.last()?);
        let touches_class = last.kind == CLASS && !after_space;
        if let Some(length) = count_len(rest) {
            // Where `0` can be a terminal, `1 {0}` repeats it.
            let is_count =
                touches_class || (dialect.ebnf && (!after_space || dialect.quotes_terminals()));
            return (is_count && Token::ends_item(last))
                .then(|| checked(Kind::Count, &rest[..length]));
        }
        // nearley writes `x:*`.
        if let Some(mark) = rest.strip_prefix(':').and_then(|it| repeat(it.get(..1)?))
            && dialect.has_strict_ebnf()
            && !after_space
            && last.ends_item()
        {
            return Some((mark, 2));
        }
        let digits = prefix_len(rest, |c| c.is_ascii_digit());
        if digits > 0
            && dialect.has_strict_ebnf()
            && (dialect.quotes_terminals() || dialect.commas_join)
        {
            let item = skip_spaces(&rest[digits..]).strip_prefix('*')?;
            let has_item = skip_spaces(item)
                .starts_with(|c: char| c.is_alphabetic() || is_quote(c) || "([{<".contains(c));
            // Unlike ABNF's, this count is exact; the space tells them apart.
            return (has_item && (rest[digits..].starts_with(is_space) || dialect.commas_join))
                .then(|| checked(Kind::Prefix, &rest[..rest.len() - item.len()]));
        }
        Some((repeat(rest.get(..1)?)?, 1)).filter(|_| touches_class)
    }

    pub(super) fn closed_quote_len(&mut self, rest: &str) -> Option<usize> {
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
        // With nothing before them to repeat or divide, `*=` and `++` are one terminal each.
        if matches!(
            rest.as_bytes(),
            [b'*' | b'+' | b'/', b'=', ..] | [b'+', b'+', ..] | [b'*', b'*', ..]
        ) && self.dialect.brackets_names()
            && self.at_alternative_start()
        {
            return (BARE, 2);
        }
        let mut name = name_len(rest);
        if name > 0 {
            if let Some(separator) = self.dialect.separator.filter(|&it| it != '|') {
                name = rest[..name].find(separator).unwrap_or(name);
            }
            if self.dialect.names == NameShape::Spaces && !self.dialect.brackets_names() {
                name = spaced_name_len(rest);
            } else if self.dialect.notation == Notation::Bnf {
                name = rest[..name].find('<').unwrap_or(name);
            } else if rest[name..].starts_with(is_prime) {
                name = self.primed_len(rest, name);
            } else if rest[name..].starts_with(':') {
                name += path_tail_len(&rest[name..]);
            }
            return (BARE, name);
        }
        if self.dialect.has_strict_ebnf()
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
        let mark = rest.get(..1)?;
        // With nothing before it to repeat, a `?`, `*` or `+` can only be a terminal.
        let kind = bracket(mark).or_else(|| repeat(mark).filter(|_| !self.at_alternative_start()));
        Some((kind?, 1))
    }

    fn spaced_word(&self, rest: &str) -> (Kind, usize) {
        let is_bnf = self.dialect.notation == Notation::Bnf;
        let ends_word = |&(at, c): &(usize, char)| {
            self.ends_word(c)
                || (is_bnf && opens_name(c) && bracketed_name_len(&rest[at..]).is_some())
        };
        // A word that will be split is looked at only near its start, so that a long one stays linear.
        let near = if self.dialect.splits_punctuation || self.dialect.ebnf {
            rest.floor_char_boundary(LONGEST_PART)
        } else {
            rest.len()
        };
        let length = rest[..near]
            .char_indices()
            .skip(1)
            .find(ends_word)
            .map_or(near, |(at, _)| at);
        let name = name_len(&rest[..length]);
        let is_split = self.dialect.splits_punctuation || self.dialect.ebnf;
        let length = if is_split {
            self.first_part_len(&rest[..length])
        } else {
            length
        };
        match features_len(&rest[name..]).filter(|_| rest.starts_with(char::is_uppercase)) {
            Some(features) => (Kind::Error(ProblemKind::Features), name + features),
            None => (BARE, length),
        }
    }

    /// The first symbol of a word such as `f(Args);` or `E+T`.
    fn first_part_len(&self, word: &str) -> usize {
        let (heads, declared) = (&self.dialect.whole_names, &self.dialect.long_terminals);
        let is_in_angles = word.len() > 2
            && word.starts_with('<')
            && word.ends_with('>')
            && !word[1..word.len() - 1].contains(['<', '>']);
        if is_in_angles || declared.contains(word) || epsilon_use(word) != EpsilonUse::Never {
            return word.len();
        }
        let is_letter = |c: char| c.is_alphanumeric() || c == '_' || is_prime(c);
        let stands_alone = |c: char| "()[]{};,".contains(c);
        let first = letter_len(word);
        if word.starts_with(is_letter)
            || (word.starts_with('\\') && word[1..].starts_with(is_letter))
        {
            let run = first + prefix_len(&word[first..], is_letter);
            if let tail @ 1.. = path_tail_len(&word[run..])
                && !heads.contains(&word[..run])
            {
                return run + tail;
            }
            // A token with its value, as in `KEYWORD:if`.
            if let Some(value) = word[run..]
                .strip_prefix(':')
                .filter(|it| it.starts_with(is_letter))
                && run > 1
                && (!word[..run].contains(char::is_lowercase) || &word[..run] == "keyword")
                && !heads.contains(&word[..run])
                && !heads.contains(&value[..prefix_len(value, is_letter)])
            {
                return run + 1 + prefix_len(value, is_letter);
            }
            // `if-stmt` and `3.14` are one symbol, but `E-T` is three if `E` has a rule.
            let joins = |c: char| {
                is_letter(c)
                    || c == '-'
                    || (c == '.' && word.starts_with(|c: char| c.is_ascii_digit()))
            };
            let whole = word[..run + prefix_len(&word[run..], joins)].trim_end_matches(['-', '.']);
            return if heads.contains(&word[..run]) && !heads.contains(whole) {
                run
            } else {
                whole.len()
            };
        }
        let touches_item = self.dialect.ebnf
            && word.starts_with(['?', '*', '+'])
            && !word[1..].starts_with(['+', '*', '=']);
        if word.starts_with(stands_alone) || touches_item {
            return 1;
        }
        first
            + prefix_len(&word[first..], |c| {
                !is_letter(c) && !stands_alone(c) && !is_quote(c)
            })
    }

    #[inline]
    fn ends_word(&self, c: char) -> bool {
        self.dialect.is_separator(c) || is_space(c) || is_line_end(c)
    }

    fn compact_len(&self, rest: &str) -> usize {
        if self.at_alternative_start() {
            let word = &rest[..prefix_len(rest, |c| !self.ends_word(c))];
            let word = &word[..self.without_weight(rest, word.len())];
            let word = &word[..word.len() - self.dialect.terminator_len(word)];
            if epsilon_use(word) != EpsilonUse::Never
                && self.at_alternative_end(&rest[word.len()..])
            {
                return word.len();
            }
        }
        if let length @ 1.. = classes::ellipsis_len(rest)
            && self.at_alternative_start()
            && self.at_alternative_end(&rest[length..])
        {
            return length;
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

/// The `::Plus` of `Token::Plus` or the `::mark::Plus` of `token::mark::Plus`, or 0.
fn path_tail_len(text: &str) -> usize {
    let (mut at, mut length) = (0, 0);
    while let Some(name) = text[at..]
        .strip_prefix("::")
        .filter(|it| it.starts_with(char::is_alphabetic) && at < LONGEST_PART)
    {
        at += 2 + prefix_len(name, |c| c.is_alphanumeric() || c == '_');
        if name.starts_with(char::is_uppercase) {
            length = at;
        }
    }
    length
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
        !(c == '|'
            || is_space(c)
            || is_line_end(c)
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
