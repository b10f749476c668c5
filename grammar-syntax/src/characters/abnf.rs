//! ABNF's terminal values (RFC 5234 and RFC 7405) and core rules.

use super::{CharSet, Pattern, regex};

/// The rules of RFC 5234, appendix B.1, as regular expressions.
const CORE_RULES: [(&str, &str); 16] = [
    ("ALPHA", "/[A-Za-z]/"),
    ("BIT", "/[01]/"),
    ("CHAR", r"/[\x01-\x7F]/"),
    ("CR", r"/\r/"),
    ("CRLF", r"/\r\n/"),
    ("CTL", r"/[\x00-\x1F\x7F]/"),
    ("DIGIT", "/[0-9]/"),
    ("DQUOTE", "/\"/"),
    ("HEXDIG", "/[0-9A-Fa-f]/"),
    ("HTAB", r"/\t/"),
    ("LF", r"/\n/"),
    ("LWSP", r"/((\r\n)?[ \t])*/"),
    ("OCTET", r"/[\x00-\xFF]/"),
    ("SP", "/ /"),
    ("VCHAR", "/[!-~]/"),
    ("WSP", r"/[ \t]/"),
];

/// `%x30-39`, `%d13.10`, `%s"Ab"` or `DIGIT`
pub(super) fn pattern(name: &str) -> Option<Pattern> {
    let Some(value) = name.strip_prefix('%') else {
        let mut rules = CORE_RULES.iter();
        return regex::pattern(rules.find(|rule| rule.0.eq_ignore_ascii_case(name))?.1);
    };
    let (kind, rest) = value.split_at_checked(1)?;
    let quoted = || {
        let inside = rest.strip_prefix('"')?.strip_suffix('"');
        inside.filter(|inside| !inside.contains('"'))
    };
    let radix = match kind {
        "s" | "S" => return quoted().map(Pattern::literal),
        "i" | "I" => return quoted().map(without_case),
        "x" | "X" => 16,
        "d" | "D" => 10,
        "b" | "B" => 2,
        _ => return None,
    };
    let range = |low, high| {
        let [low, high] = [low, high].map(|digits| u32::from_str_radix(digits, radix).ok());
        Pattern::set(CharSet::of([(low?, high?)]))
    };
    match rest.split_once('-') {
        Some((low, high)) => range(low, high),
        None => {
            let parts = rest.split('.').map(|digits| range(digits, digits));
            parts.collect::<Option<_>>().map(Pattern::sequence)
        }
    }
}

/// The text, with each ASCII letter in either case.
pub(super) fn without_case(text: &str) -> Pattern {
    let either = |c: char| {
        let cases = [c.to_ascii_lowercase(), c.to_ascii_uppercase()];
        Pattern::Set(CharSet::of(cases.map(|c| (c.into(), c.into()))))
    };
    Pattern::sequence(text.chars().map(either).collect())
}
