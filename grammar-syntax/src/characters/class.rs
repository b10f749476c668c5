//! Classes in square brackets, with backslash escapes or with W3C's `#x20`.

use super::{CharSet, regex};
use crate::{Dialect, Standard};

/// One item of a class. Only a character can bound a range.
pub(super) enum Member {
    Char(u32),
    Set(CharSet),
}

/// Reads one member from the start of a text, and gives the rest.
type Reader = fn(&str) -> Option<(Member, &str)>;

/// The class that is the whole of `name`.
pub(super) fn written(name: &str, dialect: &Dialect) -> Option<CharSet> {
    let is_gbnf = dialect.standard == Some(Standard::Gbnf);
    let inside = name.strip_suffix(']')?;
    let backslashes = inside.len() - inside.trim_end_matches('\\').len();
    let has_hex = (name.match_indices("#x")).any(|(at, _)| hex_char(&name[at..]).is_some());
    // `[^"\] - [a]` is W3C's difference of two classes, and no class that holds a bracket.
    let mut after_brackets = name.split("\\]").skip(1);
    let is_difference =
        after_brackets.any(|rest| rest.starts_with(" - ") || rest.starts_with("-["));
    let is_w3c = !is_gbnf && (has_hex || backslashes % 2 == 1 || is_difference);
    let reader: Reader = match (is_gbnf, is_w3c) {
        (true, _) => escaped_member,
        (_, true) => w3c_member,
        _ => regex_member,
    };
    let (set, is_negated, rest) = bracketed(name, reader)?;
    rest.is_empty()
        .then(|| if is_negated { set.complement() } else { set })
}

/// The members of the class at the start of `text`, whether it is negated, and the rest.
pub(super) fn bracketed(text: &str, member: Reader) -> Option<(CharSet, bool, &str)> {
    let inside = text.strip_prefix('[')?;
    let is_negated = inside.starts_with('^');
    let mut rest = &inside[usize::from(is_negated)..];
    let mut ranges = Vec::new();
    // A bracket that comes first is a member, as in POSIX.
    while ranges.is_empty() || !rest.starts_with(']') {
        let (first, after) = member(rest)?;
        let bound = after.strip_prefix('-').filter(|it| !it.starts_with(']'));
        rest = after;
        match (first, bound) {
            (Member::Set(set), _) => ranges.extend(set.code_points()),
            (Member::Char(only), None) => ranges.push((only, only)),
            (Member::Char(low), Some(bound)) => match member(bound)? {
                (Member::Char(high), after) if low <= high => {
                    ranges.push((low, high));
                    rest = after;
                }
                _ => return None,
            },
        }
    }
    Some((CharSet::of(ranges), is_negated, &rest[1..]))
}

/// `#x20`, and the rest.
pub(super) fn hex_char(text: &str) -> Option<(u32, &str)> {
    let digits = text.strip_prefix("#x")?;
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    Some((hex(&digits[..digits.len() - rest.len()])?, rest))
}

fn w3c_member(text: &str) -> Option<(Member, &str)> {
    match hex_char(text) {
        Some((code, rest)) => Some((Member::Char(code), rest)),
        None => plain_member(text),
    }
}

/// Also reads `[:alpha:]`.
pub(super) fn regex_member(text: &str) -> Option<(Member, &str)> {
    match text.strip_prefix("[:").and_then(|it| it.split_once(":]")) {
        Some((name, rest)) => Some((Member::Set(regex::set(&format!("[[:{name}:]]"))?), rest)),
        None => escaped_member(text),
    }
}

/// A character or an escape. `\d`, `\s` and `\w` hold ASCII only.
pub(super) fn escaped_member(text: &str) -> Option<(Member, &str)> {
    let Some(escape) = text.strip_prefix('\\') else {
        return plain_member(text);
    };
    let mut chars = escape.chars();
    let (kind, rest) = (chars.next()?, chars.as_str());
    let braced = || rest.strip_prefix('{')?.split_once('}');
    let code = |length| {
        let (digits, rest) = braced().or_else(|| rest.split_at_checked(length))?;
        Some((Member::Char(hex(digits)?), rest))
    };
    let named = |class: &str, rest| {
        let set = regex::set(class)?;
        let is_negated = kind.is_uppercase();
        let set = if is_negated { set.complement() } else { set };
        Some((Member::Set(set), rest))
    };
    let control = match kind {
        'x' => return code(2),
        'u' => return code(4),
        'U' => return code(8),
        'd' | 'D' => return named("[0-9]", rest),
        's' | 'S' => return named(r"[\t-\r ]", rest),
        'w' | 'W' => return named("[0-9A-Za-z_]", rest),
        'p' | 'P' => {
            return braced().and_then(|(name, rest)| named(&format!("\\p{{{name}}}"), rest));
        }
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\x0C',
        'v' => '\x0B',
        _ if kind.is_alphanumeric() => return None,
        _ => kind,
    };
    Some((Member::Char(control.into()), rest))
}

fn plain_member(text: &str) -> Option<(Member, &str)> {
    let mut chars = text.chars();
    Some((Member::Char(chars.next()?.into()), chars.as_str()))
}

fn hex(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'))
}
