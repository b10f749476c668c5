//! Ranges without brackets, such as `"a".."z"` and `0-9`, and W3C's single `#x20`.

use super::CharSet;
use super::class::{Member, escaped_member, hex_char};

const QUOTES: [char; 7] = ['"', '\'', '‘', '’', '“', '”', '„'];

pub(super) fn written(name: &str) -> Option<CharSet> {
    if let Some((code, "")) = hex_char(name) {
        return Some(CharSet::of([(code, code)]));
    }
    let (low, is_bare, rest) = bound(name)?;
    let mut marks = ["...", "..", "…", "-", "–"].into_iter();
    let (mark, after) = marks.find_map(|it| Some((it, rest.trim_start().strip_prefix(it)?)))?;
    let (high, is_also_bare, end) = bound(after.trim_start())?;
    // `A - B` and `A - "b"` take one symbol's words from another's.
    let is_difference =
        is_bare != is_also_bare || is_bare && mark == "-" && name.contains(char::is_whitespace);
    (end.is_empty() && !is_difference).then(|| CharSet::of([(low, high)]))
}

/// One end of a range, whether it is a bare character, and the rest.
fn bound(text: &str) -> Option<(u32, bool, &str)> {
    if let Some((code, rest)) = hex_char(text) {
        return Some((code, false, rest));
    }
    let Some(inside) = text.strip_prefix(QUOTES) else {
        let mut chars = text.chars();
        let bare = chars.next().filter(|c| c.is_alphanumeric())?;
        return Some((bare.into(), true, chars.as_str()));
    };
    let escaped = match escaped_member(inside) {
        Some((Member::Char(code), rest)) => rest.strip_prefix(QUOTES).map(|rest| (code, rest)),
        _ => None,
    };
    let backslash = || {
        Some((
            '\\'.into(),
            inside.strip_prefix('\\')?.strip_prefix(QUOTES)?,
        ))
    };
    let (code, rest) = escaped.or_else(backslash)?;
    Some((code, false, rest))
}
