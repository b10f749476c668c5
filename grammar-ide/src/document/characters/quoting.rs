//! Text on one line. What could not be seen there is written `$'a\n'`, as in a shell.

use std::borrow::Cow;

const EMPTY: &str = "ε";

/// The text itself where that reads back.
pub fn show(text: &str) -> Cow<'_, str> {
    let is_clear = text.chars().all(|c| c == ' ' || is_visible(c))
        && text.trim() == text
        && text != EMPTY
        && !text.starts_with("$'");
    match text {
        "" => EMPTY.into(),
        _ if is_clear => text.into(),
        _ => format!("$'{}'", escaped(text, "'")).into(),
    }
}

/// The inverse of [`show`].
pub fn read(line: &str) -> Cow<'_, str> {
    match quoted_at(line) {
        Some((text, length)) if length == line.len() => text.into(),
        _ if line == EMPTY => "".into(),
        _ => line.into(),
    }
}

/// The text of the `$'…'` that `line` starts with, and the length of that.
pub(super) fn quoted_at(line: &str) -> Option<(String, usize)> {
    let (mut text, mut chars) = (String::new(), line.strip_prefix("$'")?.chars());
    let code = |chars: &mut std::str::Chars<'_>, length| {
        let (digits, rest) = chars.as_str().split_at_checked(length)?;
        *chars = rest.chars();
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    loop {
        text.push(match chars.next()? {
            '\'' => return Some((text, line.len() - chars.as_str().len())),
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'x' => code(&mut chars, 2)?,
                'u' => code(&mut chars, 4)?,
                'U' => code(&mut chars, 8)?,
                other @ ('\\' | '\'' | '"') => other,
                _ => return None,
            },
            other => other,
        });
    }
}

/// With an escape for what cannot be seen, for a backslash, and for each of `marks`.
pub fn escaped(text: &str, marks: &str) -> String {
    let escape = |c: char| match (c, u32::from(c)) {
        ('\n' | '\r' | '\t' | '\\', _) => c.escape_default().to_string(),
        _ if marks.contains(c) => format!("\\{c}"),
        _ if c == ' ' || is_visible(c) => c.into(),
        (_, code @ ..0x80) => format!("\\x{code:02X}"),
        (_, code @ ..0x10000) => format!("\\u{code:04X}"),
        (_, code) => format!("\\U{code:08X}"),
    };
    text.chars().map(escape).collect()
}

/// It is no space, control, combining mark or unassigned code point.
pub fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || !c.is_whitespace() && c.escape_debug().len() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_shown_reads_back() {
        let cases = [
            ("", "ε"),
            ("ε", "$'ε'"),
            (r#""a\n" b"#, r#""a\n" b"#),
            (" a", "$' a'"),
            ("it's\\\r\n", r"$'it\'s\\\r\n'"),
            ("$'a'", r"$'$\'a\''"),
            ("\0\u{A0}\u{10FFFF}", r"$'\x00\u00A0\U0010FFFF'"),
        ];
        for (text, shown) in cases {
            assert_eq!(show(text), shown);
            assert_eq!(read(shown), text);
        }
    }
}
