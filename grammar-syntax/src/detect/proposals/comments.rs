//! Signs of comments, and of code that is kept like them.

use super::{Evidence, Proposal, propose};
use crate::chars::{block_comment_len, is_line_end, is_space};
use crate::detect::evidence::outside_quotes;
use crate::{Key, Spelling};

/// `{ E.val = T.val }`
pub(super) fn actions(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_sign = |body: &&str| {
        body.match_indices('{').any(|(at, _)| {
            crate::chars::braces_len(&body[at..])
                .is_some_and(|it| crate::doubts::is_code(&body[at..at + it]))
        })
    };
    let signs = evidence.bodies().filter(is_sign).count();
    (signs >= 2).then(|| propose(Key::Actions, "yes").shown_by(signs))
}

/// `<id> ::= /[a-z]+/ ; a name`
pub(super) fn trailing_comments(evidence: &Evidence<'_>) -> Option<Proposal> {
    let lines = evidence.bodies().flat_map(|body| body.split(is_line_end));
    let lines: Vec<_> = lines
        .map(|line| (line, outside_quotes(line, '\0')))
        .collect();
    [";", "--", "%"].into_iter().find_map(|marker| {
        let (mut signs, mut is_certain) = (0, false);
        for (line, outside) in &lines {
            let Some((before, prose)) = outside.split_once(marker) else {
                continue;
            };
            let is_prose = before.ends_with(is_space)
                && prose.contains(char::is_alphabetic)
                && !prose.contains(['<', '|'])
                && !prose.split_whitespace().all(|word| evidence.is_head(word));
            if !is_prose {
                // It is a terminal or a terminator here, so it is one everywhere.
                return None;
            }
            let ends_with_pattern = evidence.symbols(Spelling::Class).any(|class| {
                line.split(marker)
                    .next()
                    .is_some_and(|it| it.trim_end().ends_with(class))
            });
            is_certain |= ends_with_pattern
                || (evidence.tree.dialect().has_strict_ebnf()
                    && before.contains(['"', '\''])
                    && prose.split_whitespace().count() > 1
                    && !prose.contains(['"', '\'', '=']));
            signs += usize::from(
                (prose.split_whitespace().count() > 2
                    || (marker == "--" && before.trim_end().ends_with(';')))
                    && !prose.split_whitespace().any(|word| evidence.is_head(word)),
            );
        }
        (is_certain || signs >= 3).then(|| propose(Key::Comment, marker).shown_by(signs.max(1)))
    })
}

/// `(* comments are (* so *) written *)`
pub(super) fn nesting(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_sign = |comment: &&crate::Span| {
        let rest = &evidence.text[comment.start as usize..];
        (rest.starts_with("(*") || rest.starts_with("/*"))
            && block_comment_len(rest, true).is_some_and(|length| length > comment.len())
    };
    let signs = evidence.tree.comments().iter().filter(is_sign).count();
    (signs > 0).then(|| propose(Key::Nesting, "yes"))
}
