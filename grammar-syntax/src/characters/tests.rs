use super::*;
use crate::Notation;

fn dialect(standard: Option<Standard>) -> Dialect {
    Dialect {
        standard,
        words_are_text: standard.is_some(),
        ..Dialect::plain(Notation::Quoted)
    }
}

fn shown(meaning: &Meaning) -> String {
    fn write(pattern: &Pattern) -> String {
        match pattern {
            Pattern::Set(set) if set.contains(char::MAX) => {
                format!("^{}", write(&Pattern::Set(set.complement())))
            }
            Pattern::Set(set) => {
                let range = |&(low, high): &(char, char)| match low == high {
                    true => low.to_string(),
                    false => format!("{low}-{high}"),
                };
                format!("[{}]", String::from_iter(set.ranges().iter().map(range)))
            }
            Pattern::Sequence(parts) => parts.iter().map(write).collect(),
            Pattern::Choice(parts) => Vec::from_iter(parts.iter().map(write)).join("|"),
            Pattern::Repeat { pattern, min, max } => {
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                format!("({}){{{min},{max}}}", write(pattern))
            }
        }
    }
    match meaning {
        Meaning::Token => "token".into(),
        Meaning::Opaque => "opaque".into(),
        Meaning::Pattern(pattern) => write(pattern),
    }
}

#[track_caller]
fn expect(standard: Option<Standard>, cases: &[(&str, &str)]) {
    for &(name, expected) in cases {
        let meaning = Meaning::of(name, true, &dialect(standard));
        assert_eq!(shown(&meaning), expected, "{name}");
    }
}

#[test]
fn classes() {
    let cases = [
        ("[eE]", "[Ee]"),
        (r"[ \t]", "[\t ]"),
        (r#"[^"\\]"#, r#"^["\]"#),
        ("[a-cb-e]", "[a-e]"),
        ("[+-]", "[+-]"),
        ("[-+]", "[+-]"),
        (r"[\d_]", "[0-9_]"),
        ("[[:digit:]x]", "[0-9x]"),
        ("[]a]", "[]a]"),
        ("[#x20-#x7E]", "[ -~]"),
        ("[^#xA]", "^[\n]"),
        (r#"[^"\]"#, r#"^["\]"#),
        (r"[^'\#xA]", "^[\n'\\]"),
        ("#x20", "[ ]"),
    ];
    expect(None, &cases);
}

#[test]
fn ranges() {
    let letters = [
        r#""a".."z""#,
        r#""a" .. "z""#,
        r#""a" ... "z""#,
        "'a'…'z'",
        "'a'-'z'",
        "'a'–'z'",
        "‘a’ - ‘z’",
        "a-z",
        "a .. z",
        r"'\x61'..'\u007A'",
    ];
    expect(None, &letters.map(|name| (name, "[a-z]")));
    expect(None, &[("0..9", "[0-9]"), (r"'A'..'\'", r"[A-\]")]);
}

#[test]
fn regular_expressions() {
    let cases = [
        ("/[a-z]+/", "([a-z]){1,}"),
        ("/ab|c*/", "[a][b]|([c]){0,}"),
        ("/a[^b]/i", "[Aa]^[Bb]"),
        (r"/\d{2,3}\//", "([0-9]){2,3}[/]"),
        ("/[[&&/]/", "[&/[]"),
        ("/./", "^[\n]"),
        ("/./s", "^[]"),
        ("/a{1000000000}/", "([a]){1000000000,1000000000}"),
    ];
    expect(None, &cases);
}

#[test]
fn abnf() {
    let cases = [
        ("%x20", "[ ]"),
        ("%x30-39", "[0-9]"),
        ("%d13.10", "[\r][\n]"),
        ("%b1", "[\x01]"),
        (r#"%s"Ab""#, "[A][b]"),
        (r#"%i"a1""#, "[Aa][1]"),
        ("%xD7FF-E000", "[\u{D7FF}\u{E000}]"),
        ("alpha", "[A-Za-z]"),
        ("HEXDIG", "[0-9A-Fa-f]"),
        ("CRLF", "[\r][\n]"),
        ("LWSP", "(([\r][\n]){0,1}[\t ]){0,}"),
        ("<prose>", "opaque"),
        ("%x39-30", "opaque"),
        ("%xD800", "opaque"),
    ];
    expect(Some(Standard::Abnf), &cases);
}

#[test]
fn gbnf() {
    let cases = [
        (r"[\x41\u00e9\U0001F600\n\]]", "[\nA]é😀]"),
        ("[#x20]", "[#02x]"),
        (".", "^[]"),
        ("<think>", "opaque"),
        ("<[1000]>", "opaque"),
        ("!<think>", "opaque"),
    ];
    expect(Some(Standard::Gbnf), &cases);
}

#[test]
fn what_is_not_understood_whole_is_opaque() {
    let names = [
        "? any letter ?",
        "A - B",
        "A - 'b'",
        "Char - [<&]",
        "[a-z] - [aeiou]",
        r#"[^"\] - [a]"#,
        "/a/ - /b/",
        "'ab' - 'c'",
        "!x",
        "&x",
        "...",
        "0..255",
        "[z-a]",
        r"[\q]",
        r"/(a)\1/",
        "/a(?=b)/",
        "/^a/",
        "/a*?/",
        "/a*+a/",
        "/a b/x",
        "/(/",
    ];
    expect(None, &names.map(|name| (name, "opaque")));
}

#[test]
fn a_quoted_terminal_is_a_token_unless_words_are_text() {
    let of = |name, dialect| shown(&Meaning::of(name, false, &dialect));
    let text = || Dialect {
        words_are_text: true,
        ..dialect(None)
    };
    assert_eq!(of("[ab]", dialect(None)), "token");
    assert_eq!(of("a+", dialect(Some(Standard::Abnf))), "[Aa][+]");
    assert_eq!(of(r"a\n", dialect(Some(Standard::Gbnf))), r"[a][\][n]");
    assert_eq!(of(r"a\n\", text()), "[a][\n][\\]");
}
