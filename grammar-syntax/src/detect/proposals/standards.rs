//! The signs of ABNF and of GBNF.

use super::{Evidence, Proposal, propose};
use crate::detect::evidence::outside_quotes;
use crate::{Key, Spelling};

/// Enough to outweigh the mistakes that only the standard sees.
const EXTENSION_SIGNS: usize = 100;

pub(super) fn abnf(evidence: &Evidence<'_>) -> Option<Proposal> {
    let mut heads = evidence
        .lines()
        .filter_map(crate::layout::start::marks_after_head);
    let rules = heads
        .clone()
        .filter(|marks| marks.starts_with('=') && !marks.starts_with("=>"))
        .count();
    let has_other_arrows = 2 * heads
        .by_ref()
        .filter(|marks| marks.starts_with([':', '-']))
        .count()
        > rules;
    if rules == 0 || has_other_arrows {
        return None;
    }
    let lines: Vec<_> = evidence
        .lines()
        .map(|line| outside_quotes(line, ';'))
        .collect();
    let count = |is_sign: &dyn Fn(&str) -> bool| lines.iter().filter(|line| is_sign(line)).count();
    let codes = count(&|line| {
        ["%x", "%d", "%s\"", "%i\""].iter().any(|it| {
            line.match_indices(it).any(|(at, _)| {
                line[at + 2..].starts_with(|c: char| c.is_ascii_hexdigit() || c == '"')
            })
        })
    });
    let prefixes = count(&|line| {
        line.match_indices('*').any(|(at, _)| {
            let before = line[..at].trim_end_matches(|c: char| c.is_ascii_digit());
            let after = line[at + 1..].trim_start_matches(|c: char| c.is_ascii_digit());
            let is_comment =
                line[..at].ends_with(['(', '/']) && !after.starts_with(char::is_alphabetic);
            before.ends_with([' ', '\t', '=', '(', '['])
                && after.starts_with(|c: char| c.is_alphabetic() || "(\"%".contains(c))
                && !is_comment
        })
    });
    let bars = count(&|line| line.contains('|'));
    let slashes = count(&|line| {
        line.contains(" / ")
            || line.starts_with("/ ")
            || line.contains("=/")
            || line.ends_with(" /")
            || line.contains("\"/\"")
    });
    let has_terminals = codes > 0
        || count(&|line| line.contains("\"\"")) > 0
        || count(&|line| line.contains("DIGIT") || line.contains("ALPHA")) > 0;
    let is_iso = evidence.tree.dialect().commas_join
        || count(&|line| line.contains(['{', '\''])) > rules / 2;
    let signs = if has_terminals && !is_iso {
        (codes + prefixes + slashes).saturating_sub(bars)
    } else {
        0
    };
    let signs = signs
        + if evidence.has_extension("abnf") {
            EXTENSION_SIGNS
        } else {
            0
        };
    (signs > 0).then(|| propose(Key::Notation, "abnf").shown_by(3 * signs))
}

pub(super) fn gbnf(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_shaped_so =
        2 * evidence.arrows("::=") > evidence.rules().len() && evidence.counts.bracketed_heads == 0;
    if !is_shaped_so || evidence.has_extension("gbnf") {
        return is_shaped_so.then(|| propose(Key::Notation, "gbnf").shown_by(EXTENSION_SIGNS));
    }
    let single_quotes = evidence
        .symbols(Spelling::Quoted)
        .filter(|it| it.starts_with('\''))
        .count();
    let is_sign = |body: &&str| {
        let outside = outside_quotes(body, '\0');
        let has_count = outside
            .split('{')
            .skip(1)
            .any(|it| it.starts_with(|c: char| c.is_ascii_digit()));
        outside.contains('[')
            || has_count
            || body.contains("\" \"*")
            || body.contains("\" \"?")
            || body.contains("\\n")
            || body.contains("\\\"")
    };
    let signs = evidence.bodies().filter(is_sign).count();
    let is_other_ebnf = evidence.tree.dialect().terminator.is_some()
        || evidence.text.contains("#x")
        || 4 * single_quotes > evidence.counts.quoted_terminals as usize + signs;
    // One rule is no proof: `[sign]` is an option elsewhere, and the score tells.
    let bonus = |it: Proposal| Proposal {
        bonus: 1 + 2 * (signs as i64 - 1),
        ..it
    };
    (signs > 0 && !is_other_ebnf && evidence.is_head("root"))
        .then(|| bonus(propose(Key::Notation, "gbnf")))
}
