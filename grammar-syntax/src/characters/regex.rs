//! Regular expressions between slashes, as far as they are classes, groups, choice and repetition.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::class::{Member, bracketed, escaped_member, regex_member};
use super::{CharSet, Pattern};

/// Bounds every recursion on a [`Pattern`].
const DEEPEST: u32 = 50;

/// `/[a-z]+/i`
pub(super) fn pattern(name: &str) -> Option<Pattern> {
    let (source, flags) = in_library_syntax(name.strip_prefix('/')?)?;
    if !flags.chars().all(|flag| "gimsu".contains(flag)) {
        return None;
    }
    let mut parser = ParserBuilder::new()
        .nest_limit(DEEPEST)
        .case_insensitive(flags.contains('i'))
        .dot_matches_new_line(flags.contains('s'))
        .build();
    convert(&parser.parse(&source).ok()?)
}

/// The characters of one class in the library's syntax.
pub(super) fn set(class: &str) -> Option<CharSet> {
    match convert(&regex_syntax::parse(class).ok()?)? {
        Pattern::Set(set) => Some(set),
        _ => None,
    }
}

/// The expression up to its closing slash, and the flags after it. Classes and escapes are written
/// out, since the library reads `[[]`, `[a&&b]` and `\d` unlike most tools.
fn in_library_syntax(mut rest: &str) -> Option<(String, &str)> {
    let mut source = String::new();
    loop {
        let (set, is_negated, after) = match rest.chars().next()? {
            '/' => return Some((source, &rest[1..])),
            '[' => bracketed(rest, regex_member)?,
            '\\' => match escaped_member(rest)? {
                (Member::Char(code), after) => (CharSet::of([(code, code)]), false, after),
                (Member::Set(set), after) => (set, false, after),
            },
            // A possessive repetition gives nothing back, so it matches less.
            '*' | '+' | '?' | '}' if rest[1..].starts_with('+') => return None,
            other => {
                source.push(other);
                rest = &rest[other.len_utf8()..];
                continue;
            }
        };
        if set.is_empty() {
            return None;
        }
        source += if is_negated { "[^" } else { "[" };
        for (low, high) in set.code_points() {
            source += &format!("\\x{{{low:X}}}-\\x{{{high:X}}}");
        }
        source.push(']');
        rest = after;
    }
}

fn convert(hir: &Hir) -> Option<Pattern> {
    let all = |parts: &[Hir]| parts.iter().map(convert).collect::<Option<Vec<_>>>();
    match hir.kind() {
        HirKind::Empty => Some(Pattern::literal("")),
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok().map(Pattern::literal),
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().map(|it| (it.start().into(), it.end().into()));
            Pattern::set(CharSet::of(ranges))
        }
        HirKind::Capture(group) => convert(&group.sub),
        HirKind::Concat(parts) => all(parts).map(Pattern::sequence),
        HirKind::Alternation(parts) => all(parts).map(Pattern::Choice),
        HirKind::Repetition(repeat) if repeat.greedy => Some(Pattern::Repeat {
            pattern: Box::new(convert(&repeat.sub)?),
            min: repeat.min,
            max: repeat.max,
        }),
        // What a lazy repetition or an anchor matches depends on the text around it.
        HirKind::Repetition(_) | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => None,
    }
}
