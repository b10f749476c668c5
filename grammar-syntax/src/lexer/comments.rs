//! Comments within a rule, and the code that is kept like them.

use super::{Lexer, classes};
use crate::chars::{
    action_symbol_len, at_line_end, block_comment_len, braces_len, line_len, skip_spaces,
};
use crate::dialect::Lines;

/// They start a comment after a rule, unless the file declares them terminals.
pub(crate) const COMMENT_MARKERS: [&str; 2] = ["#", "//"];

impl Lexer<'_> {
    #[inline]
    pub(super) fn comment_len(&mut self, rest: &str, after_space: bool) -> Option<usize> {
        let dialect = self.dialect;
        let is_declared = |marker| {
            let after = rest
                .strip_prefix(marker)
                .filter(|_| dialect.long_terminals.contains(marker));
            after.is_some_and(|after| !skip_spaces(after).starts_with("cfg:"))
        };
        let is_strict = dialect.has_strict_ebnf();
        match rest.as_bytes() {
            _ if after_space
                && dialect
                    .comment
                    .is_some_and(|marker| rest.starts_with(marker)) =>
            {
                Some(line_len(rest))
            }
            [b'#', ..] if let Some(length) = action_symbol_len(rest, dialect) => Some(length),
            _ if COMMENT_MARKERS.into_iter().any(is_declared) => None,
            [b'#', ..]
                if after_space
                    && (dialect.glues_symbols() || classes::code_len(rest).is_none()) =>
            {
                let after = skip_spaces(&rest[1..]);
                let after = after
                    .strip_prefix([';', '.', ','])
                    .filter(|it| at_line_end(skip_spaces(it)))
                    .unwrap_or(after);
                let is_alternative = self.at_alternative_start() && self.at_alternative_end(after);
                (!is_alternative).then(|| line_len(rest))
            }
            [b'/', b'/', ..] if after_space || is_strict => Some(line_len(rest)),
            [opener @ (b'/' | b'('), b'*', ..] if is_strict => {
                // `(*` may open a group that starts with a star, but `/* ` opens nothing else.
                let may_span_lines = dialect.lines == Lines::Free || rest.starts_with("/* ");
                self.closed_on_line(char::from(*opener), || {
                    block_comment_len(rest, dialect.nests_comments)
                        .filter(|&length| may_span_lines || line_len(&rest[..length]) == length)
                })
            }
            // As in Haskell.
            [b'{', b'-', b' ', ..]
                if is_strict
                    && let Some(length) = braces_len(rest)
                    && rest[..length].ends_with(" -}") =>
            {
                Some(length)
            }
            [b'{', ..] if dialect.actions && after_space => {
                braces_len(rest).filter(|&length| self.at_alternative_end(&rest[length..]))
            }
            _ => None,
        }
    }
}

/// The W3C's `[WFC: Element Type Match]` and `[VC: …]` name a condition beyond the grammar.
pub(super) fn constraint_len(text: &str) -> Option<usize> {
    let inner = super::enclosed::bracketed(text)?;
    let (kind, _) = inner.split_once(':')?;
    ["wfc", "vc"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(kind.trim()))
        .then_some(inner.len() + 2)
}

/// It is one word for ε, as in yacc's `/* empty */`.
pub(crate) fn says_empty(comment: &str) -> bool {
    let word = comment.trim_matches(|c: char| !c.is_alphanumeric());
    let words = [
        "empty", "nothing", "blank", "epsilon", "eps", "lambda", "ε", "λ",
    ];
    words.iter().any(|it| it.eq_ignore_ascii_case(word))
}

/// Such a comment is one in every notation.
pub(super) fn empty_mark_len(text: &str) -> Option<usize> {
    let near = &text[..text.floor_char_boundary(24)];
    let length = near.strip_prefix("/*")?.find("*/")? + 4;
    (says_empty(&near[..length]) && !near[..length].contains(['\n', '\r'])).then_some(length)
}
