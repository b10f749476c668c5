//! The probability or cost of an alternative.

use super::Lexer;
use crate::chars::{at_line_end, prefix_len, skip_spaces};
use crate::dialect::Weights;

/// The number in a weight as it is written: the `0.5` of `[0.5]`, `(0.5)` or `:0.5`.
pub fn weight_number(weight: &str) -> &str {
    let from_number = weight.trim_start_matches(|c: char| !c.is_ascii_digit() && c != '.');
    &from_number[..number_len(from_number)]
}

/// `0.5`, `.5`, `1` or `2e-3`, or 0.
pub(crate) fn number_len(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return 0;
    }
    let near = &text[..text.floor_char_boundary(400)];
    let number = &near[..prefix_len(near, |c| c.is_ascii_digit() || ".eE-".contains(c))];
    if number.parse::<f64>().is_ok() {
        number.len()
    } else {
        0
    }
}

/// `[0.5]`, `[1]` or `[2e-3]`; `[01]` is a character class.
pub(super) fn square_len(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('[')?;
    let number = &inner[..number_len(inner)];
    let is_weight = inner[number.len()..].starts_with(']')
        && (number.contains(['.', 'e']) || matches!(number, "0" | "1"));
    is_weight.then_some(number.len() + 2)
}

/// A number between the marks of `weights`.
pub(crate) fn marked_len(text: &str, weights: Weights) -> Option<usize> {
    let (opener, closer) = weights.marks()?;
    let inner = skip_spaces(text.strip_prefix(opener)?);
    let after = &inner[Some(number_len(inner)).filter(|&length| length > 0)?..];
    let rest = if closer.is_empty() {
        after
    } else {
        skip_spaces(after).strip_prefix(closer)?
    };
    Some(text.len() - rest.len())
}

impl Lexer<'_> {
    #[inline]
    pub(super) fn weight_len(&self, rest: &str, after_space: bool) -> Option<usize> {
        if self.dialect.weights != Weights::USUAL
            && let Some(length) = marked_len(rest, self.dialect.weights)
        {
            let is_marked = !rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
            let has_room = is_marked || (after_space && !self.at_alternative_start());
            return (has_room && self.is_alternative_over(&rest[length..])).then_some(length);
        }
        // Where brackets can be terminals, only a spaced decimal that ends its alternative is a weight.
        let length = square_len(rest)?;
        let is_decimal = rest[..length].contains('.');
        let is_clear = || after_space && is_decimal && self.at_alternative_end(&rest[length..]);
        let is_certain = self.dialect.has_strict_ebnf() && (is_decimal || !self.dialect.classes);
        (is_certain || is_clear()).then_some(length)
    }

    /// The length of a bare word without the weight that is glued to its end: `VP:0.5`.
    pub(super) fn without_weight(&self, rest: &str, length: usize) -> usize {
        if self.dialect.weights == Weights::USUAL {
            return length;
        }
        let at = self
            .dialect
            .weights
            .marks()
            .filter(|it| !it.0.is_empty())
            .and_then(|(opener, _)| rest[..length].rfind(opener));
        at.filter(|&at| at > 0 && self.weight_len(&rest[at..], false).is_some())
            .unwrap_or(length)
    }

    /// Nothing but a weight is left of the alternative.
    pub(super) fn at_alternative_end(&self, rest: &str) -> bool {
        let next = skip_spaces(rest);
        let square = square_len(next).filter(|_| next.len() < rest.len());
        let own = || {
            marked_len(next, self.dialect.weights)
                .filter(|_| self.dialect.weights != Weights::USUAL)
        };
        self.is_alternative_over(square.or_else(own).map_or(rest, |length| &next[length..]))
    }

    fn is_alternative_over(&self, rest: &str) -> bool {
        let mut next = skip_spaces(rest);
        if self.dialect.doubles_terminator && next.starts_with(";;") {
            next = &next[1..];
        }
        let next = skip_spaces(
            next.strip_prefix(|mark| self.dialect.ends_rule(mark))
                .unwrap_or(next),
        );
        let is_comment =
            next.len() < rest.len() && (next.starts_with('#') || next.starts_with("//"));
        at_line_end(next) || next.starts_with(|c| self.dialect.is_separator(c)) || is_comment
    }
}
