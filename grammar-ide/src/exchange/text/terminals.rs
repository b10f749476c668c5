//! What a terminal matches, in the strings, codes and classes of each dialect.

use grammar_syntax::characters::{CharSet, Meaning, Pattern};
use grammar_syntax::{Count, Standard, Style};
use unicode_normalization::char::is_combining_mark;

use super::bodies::Phrase;

/// Those that say more than their codes do.
const CORE_RULES: [&str; 10] = [
    "ALPHA", "DIGIT", "HEXDIG", "WSP", "VCHAR", "CTL", "DQUOTE", "HTAB", "CR", "LF",
];

/// A class as its author wrote it, if every reader of the target takes it the same way.
pub(super) fn as_written(style: &Style, written: &str, pattern: &Pattern) -> Option<Phrase> {
    let inside = written.strip_prefix('[')?.strip_suffix(']')?;
    let mut escapes = inside.split('\\').skip(1);
    let is_plain = style.reading.standard != Some(Standard::Abnf)
        && inside
            .chars()
            .all(|c| is_printable(c) && !"[]#".contains(c))
        && escapes.all(|it| it.starts_with(['t', 'r', 'n']));
    (is_plain && means(style, written, pattern)).then(|| Phrase::atom(written.into()))
}

fn means(style: &Style, class: &str, pattern: &Pattern) -> bool {
    matches!(Meaning::of(class, true, &style.reading), Meaning::Pattern(it) if it == *pattern)
}

pub(super) fn literal(style: &Style, text: &str) -> Phrase {
    pattern(style, &Pattern::literal(text))
}

/// The recursion follows a regular expression's nesting, which its parser caps.
pub(super) fn pattern(style: &Style, whole: &Pattern) -> Phrase {
    let all = |parts: &[Pattern]| parts.iter().map(|it| pattern(style, it)).collect();
    match whole {
        Pattern::Set(set) => sets(style, &[set]),
        Pattern::Sequence(parts) => {
            let runs = parts.chunk_by(|a, b| as_set(a).and(as_set(b)).is_some());
            let run = |run: &[Pattern]| match run.iter().map(as_set).collect::<Option<Vec<_>>>() {
                Some(run) => sets(style, &run),
                None => pattern(style, &run[0]),
            };
            Phrase::sequence(runs.map(run).collect())
        }
        Pattern::Choice(parts) => Phrase::choice(style, all(parts), None),
        Pattern::Repeat { pattern, min, max } => {
            let once = all(std::slice::from_ref(pattern));
            Phrase::choice(style, once, Count::new(*min, *max))
        }
    }
}

fn as_set(pattern: &Pattern) -> Option<&CharSet> {
    match pattern {
        Pattern::Set(set) => Some(set),
        _ => None,
    }
}

/// How one character of a text is matched.
#[derive(Clone, Copy, PartialEq)]
enum Match {
    /// It can stand in a string.
    Exactly(char),
    /// It can stand in one of ABNF's, which has no case.
    EitherCase(char),
    /// It is written as a code or a class.
    Apart,
}

impl Match {
    fn of(style: &Style, set: &CharSet) -> Self {
        let fits = |c: char| match style.reading.standard {
            Some(Standard::Abnf) => is_printable(c) && c != '"',
            Some(_) => true,
            None => is_visible(c) && c != '\\',
        };
        match *set.ranges() {
            [(c, last)] if c == last && fits(c) => Self::Exactly(c),
            [(upper, _), (lower, _)]
                if style.reading.ignores_case()
                    && set.len() == 2
                    && upper.to_ascii_lowercase() == lower =>
            {
                Self::EitherCase(lower)
            }
            _ => Self::Apart,
        }
    }
}

/// One character of each set in turn, in as few strings as will do.
fn sets(style: &Style, mut rest: &[&CharSet]) -> Phrase {
    let mut parts = Vec::new();
    while let Some(first) = rest.first() {
        let (mut text, mut has_case, mut quote) = (String::new(), None, None);
        for set in rest {
            let (c, is_exact) = match Match::of(style, set) {
                Match::Exactly(c) => (c, true),
                Match::EitherCase(c) => (c, false),
                Match::Apart => break,
            };
            // Without escapes, a string holds only one kind of quote.
            let is_quote = style.reading.standard.is_none() && matches!(c, '"' | '\'');
            if (c.is_ascii_alphabetic() && *has_case.get_or_insert(is_exact) != is_exact)
                || (is_quote && *quote.get_or_insert(c) != c)
            {
                break;
            }
            text.push(c);
        }
        rest = &rest[text.chars().count().max(1)..];
        parts.push(match style.reading.standard {
            Some(Standard::Abnf) if text.is_empty() => codes(style, first),
            _ if text.is_empty() => Phrase::atom(class(style, first)),
            Some(Standard::Abnf) if has_case == Some(true) => Phrase::atom(format!("%s\"{text}\"")),
            Some(Standard::Gbnf) => Phrase::atom(gbnf_string(&text)),
            _ => Phrase::atom(style.quoted(&text).unwrap_or_default()),
        });
    }
    Phrase::sequence(parts)
}

/// `DIGIT`, `%x80-10FFFF` or `( "_" / %x61-7A )`
fn codes(style: &Style, set: &CharSet) -> Phrase {
    let pattern = Pattern::Set(set.clone());
    if let Some(core) = CORE_RULES.iter().find(|it| means(style, it, &pattern)) {
        return Phrase::atom((*core).into());
    }
    let range = |(low, high): (char, char)| {
        let (first, last) = (u32::from(low), u32::from(high));
        Phrase::atom(match low {
            _ if low != high => format!("%x{first:02X}-{last:02X}"),
            _ if low == '"' || low.is_ascii_alphabetic() || !is_printable(low) => {
                format!("%x{first:02X}")
            }
            _ => format!("\"{low}\""),
        })
    };
    Phrase::choice(style, ranges(set).into_iter().map(range).collect(), None)
}

/// No character lies among the surrogates, so a range may run across them.
fn ranges(set: &CharSet) -> Vec<(char, char)> {
    let mut ranges = set.ranges().to_vec();
    ranges.dedup_by(|next, last| {
        let touches = (last.1, next.0) == ('\u{D7FF}', '\u{E000}');
        last.1 = if touches { next.1 } else { last.1 };
        touches
    });
    ranges
}

fn class(style: &Style, set: &CharSet) -> String {
    let others = set.complement();
    if others.is_empty() && style.reading.standard.is_some() {
        return ".".into();
    }
    let is_negated = set.contains(char::MAX) && !others.is_empty();
    let mut text = Escaped::new(if is_negated { "[^" } else { "[" });
    for (low, high) in ranges(if is_negated { &others } else { set }) {
        text.push(low, "[]^-#");
        if u32::from(high) - u32::from(low) > 1 {
            text.push('-', "");
        }
        if low != high {
            text.push(high, "[]^-#");
        }
    }
    text.text + "]"
}

fn gbnf_string(inside: &str) -> String {
    let mut text = Escaped::new("\"");
    for c in inside.chars() {
        match c {
            '"' => text.push_escape("\\\""),
            _ => text.push(c, ""),
        }
    }
    text.text + "\""
}

/// Text with the escapes that all readers of GBNF share.
struct Escaped {
    text: String,
    ends_in_short_code: bool,
}

impl Escaped {
    fn new(opening: &str) -> Self {
        Self {
            text: opening.into(),
            ends_in_short_code: false,
        }
    }

    fn push(&mut self, c: char, reserved: &str) {
        let code = u32::from(c);
        match c {
            '\\' | '\n' | '\r' | '\t' => self.push_escape(&c.escape_default().to_string()),
            _ if is_visible(c) && !reserved.contains(c) => {
                // Some readers take every hex digit after `\x`.
                if self.ends_in_short_code && c.is_ascii_hexdigit() {
                    let mark = self.text.len() - 3;
                    self.text.replace_range(mark..=mark, "u00");
                }
                self.push_escape(c.encode_utf8(&mut [0; 4]));
            }
            _ if code < 0x100 => {
                self.push_escape(&format!("\\x{code:02X}"));
                self.ends_in_short_code = true;
            }
            _ if code < 0x10000 => self.push_escape(&format!("\\u{code:04X}")),
            _ => self.push_escape(&format!("\\U{code:08X}")),
        }
    }

    fn push_escape(&mut self, escape: &str) {
        self.text += escape;
        self.ends_in_short_code = false;
    }
}

fn is_printable(c: char) -> bool {
    matches!(c, ' '..='~')
}

/// It shows as itself, and no editor will compose it with its neighbour.
fn is_visible(c: char) -> bool {
    let is_symbol = matches!(c, '¡'..='¬' | '®'..='÷' | '‐'..='‗' | '←'..='⏿' | '─'..='➿');
    is_printable(c) || is_symbol || (c.is_alphanumeric() && !is_combining_mark(c))
}
