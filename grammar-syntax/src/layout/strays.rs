//! What a line that is no rule looks like, by itself.

use super::start::number_label_len;
use crate::chars::{bracketed_name_len, find_arrow, is_space, primed_name_len, skip_spaces};
use crate::{Dialect, LineShape, NoteKind, ProblemKind};

/// Lines that cannot be a rule with a mistake in it, whatever else the file holds.
pub(super) fn note_by_shape(line: &str, dialect: &Dialect) -> Option<NoteKind> {
    let is_ruling = |c: char| "=-_*~+—–─═━".contains(c);
    let rules_off = |marks: &mut dyn Iterator<Item = char>, count| {
        marks.take(count).filter(|&c| is_ruling(c)).count() == count
    };
    let is_divider = (rules_off(&mut line.chars(), 3) || rules_off(&mut line.chars().rev(), 8))
        && find_arrow(line).is_none();
    let is_remark = line
        .strip_prefix('%')
        .is_some_and(|rest| rest.starts_with(is_space) && !skip_spaces(rest).starts_with("start"));
    let is_latex = dialect.is_latex()
        && line.starts_with(['\\', '$'])
        && !crate::lexer::latex::has_arrow(line);
    let is_frame = line.starts_with("```")
        || (line.starts_with("<!--") && line.ends_with("-->"))
        || line.starts_with("%%%")
        || is_python_frame(line)
        || matches!(line, "{" | "}" | "};" | "}." | "})" | "},")
        || number_label_len(line) == Some(line.len());
    (is_divider || is_remark || is_latex || is_frame).then_some(NoteKind::Frame)
}

/// What stands round a grammar that was copied from a program for NLTK.
pub(super) fn is_python_frame(line: &str) -> bool {
    let line = line.trim_end();
    line == "\"\"\")" || line.ends_with("fromstring(\"\"\"")
}

pub(crate) fn looks_like_tuple(after_equals: &str) -> bool {
    let rest = skip_spaces(after_equals);
    rest.starts_with(['{', '(']) && !rest.contains(['"', '\'', '|'])
}

pub(super) fn problem(line: &str) -> ProblemKind {
    let name = bracketed_name_len(line).unwrap_or_else(|| primed_name_len(line));
    let after_name = skip_spaces(&line[name..]);
    let is_number = name > 0 && line[..name].bytes().all(|byte| byte.is_ascii_digit());
    ProblemKind::NotARule(match find_arrow(line) {
        _ if name > 0 && after_name.strip_prefix('=').is_some_and(looks_like_tuple) => {
            LineShape::Tuple
        }
        _ if line.starts_with('|') => LineShape::NoHead,
        Some(0) => LineShape::NoHead,
        Some(_) if name > 0 && line[name..].starts_with('[') => return ProblemKind::Features,
        Some(_) if is_number && after_name.starts_with(['.', ')', ':']) => LineShape::Numbered,
        Some(at) if is_several_symbols(&line[..at]) => LineShape::SeveralSymbols,
        Some(at) if name > 0 && line[name..at.max(name)].trim().is_empty() && at >= name => {
            LineShape::WeakArrow
        }
        Some(_) => LineShape::BadHead,
        None if name > 0 && after_name.starts_with(['=', ':']) && after_name.len() > 1 => {
            LineShape::WeakArrow
        }
        None => LineShape::NoArrow,
    })
}

/// A few words, and no name in angle brackets that a space or a quote has broken.
fn is_several_symbols(head: &str) -> bool {
    const MOST: usize = 6;
    let is_whole = |word: &str| {
        word.starts_with('<') == word.ends_with('>') && word.matches('"').count().is_multiple_of(2)
    };
    (2..=MOST).contains(&head.split_whitespace().count()) && head.split_whitespace().all(is_whole)
}
