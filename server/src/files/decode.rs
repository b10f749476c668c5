//! From bytes to text: a byte-order mark decides, then UTF-16's zeros, then UTF-8, then a guess.

use std::ops::Range;

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::{Encoding, ReadError, TextFile, guess};
use grammar_ide::wording::line_after;

pub(super) fn decode(mut bytes: Vec<u8>, stated: Option<Encoding>) -> Result<TextFile, ReadError> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(ReadError::Utf32);
    }
    let marked = encoding_rs::Encoding::for_bom(&bytes).map(|(charset, length)| {
        bytes.drain(..length);
        Encoding {
            charset,
            has_bom: true,
        }
    });
    let file = if let Some(encoding) = marked.or(stated) {
        decode_as(bytes, encoding)?
    } else if let Some(encoding) = guess::utf16(&bytes) {
        decode_as(bytes, encoding).map_err(|_| ReadError::Binary)?
    } else {
        match String::from_utf8(bytes) {
            Ok(text) => certain(text, Encoding::UTF_8),
            Err(error) => decode_unknown(error.into_bytes())?,
        }
    };
    if is_binary(file.text.as_bytes()) {
        return Err(ReadError::Binary);
    }
    Ok(file)
}

fn certain(text: String, encoding: Encoding) -> TextFile {
    TextFile {
        text,
        encoding,
        remark: None,
    }
}

fn decode_as(bytes: Vec<u8>, encoding: Encoding) -> Result<TextFile, ReadError> {
    let (text, malformed) = encoding.charset.decode_without_bom_handling(&bytes);
    if !malformed {
        Ok(certain(text.into_owned(), encoding))
    } else if encoding.charset == UTF_8 {
        Ok(decode_damaged_utf8(&bytes, encoding))
    } else {
        let before = text.split(char::REPLACEMENT_CHARACTER).next();
        let line = line_after(before.unwrap_or_default().as_bytes());
        Err(ReadError::Malformed { encoding, line })
    }
}

/// Converts in place, and only the part that is not ASCII: often one name in a comment.
fn decode_unknown(mut bytes: Vec<u8>) -> Result<TextFile, ReadError> {
    if is_binary(&bytes) {
        return Err(ReadError::Binary);
    }
    let span = non_ascii_span(&bytes);
    let foreign = &bytes[span.clone()];
    if guess::is_mostly_utf8(foreign) {
        return Ok(decode_damaged_utf8(&bytes, Encoding::UTF_8));
    }
    let line = line_after(&bytes[..span.start]);
    let (encoding, converted) = [guess::code_page(foreign), WINDOWS_1252]
        .into_iter()
        .find_map(|charset| {
            let text = charset.decode_without_bom_handling_and_without_replacement(foreign)?;
            Some((Encoding::without_bom(charset), text.into_owned()))
        })
        .ok_or(ReadError::Binary)?;
    let example = converted.chars().find(|c| !c.is_ascii()).unwrap_or('?');
    let remark = format!(
        "is not UTF-8; assumed {encoding}, in which line {line} has `{}`; --encoding states another",
        example.escape_debug()
    );
    bytes.splice(span, converted.into_bytes());
    Ok(TextFile {
        text: String::from_utf8(bytes).map_err(|_| ReadError::Binary)?,
        encoding,
        remark: Some(remark),
    })
}

/// Stray bytes are read as windows-1252, which keeps different names different.
fn decode_damaged_utf8(bytes: &[u8], encoding: Encoding) -> TextFile {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    let line = line_after(&bytes[..encoding_rs::Encoding::utf8_valid_up_to(bytes)]);
    TextFile {
        text,
        encoding,
        remark: Some(format!(
            "mixes UTF-8 with other bytes, first on line {line}; assumed windows-1252 for those"
        )),
    }
}

/// From the first word that is not ASCII to the last. No code page has a space inside a character.
fn non_ascii_span(bytes: &[u8]) -> Range<usize> {
    const BLOCK: usize = 256;
    let first = encoding_rs::Encoding::ascii_valid_up_to(bytes);
    let blocks = bytes[first..].rchunks(BLOCK);
    let ascii_tail: usize = blocks.take_while(|b| b.is_ascii()).map(<[u8]>::len).sum();
    let last = bytes.len() - ascii_tail;
    let start = bytes[..first].iter().rposition(u8::is_ascii_whitespace);
    let end = bytes[last..].iter().position(u8::is_ascii_whitespace);
    start.map_or(0, |space| space + 1)..end.map_or(bytes.len(), |space| last + space)
}

fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(4096)];
    let is_control = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let controls = head.iter().filter(is_control).count();
    controls > 4 + head.len() / 20 || memchr::memchr(0, bytes).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Writes `text` in an encoding, reads it without being told which, and writes it again.
    #[track_caller]
    fn round_trip(label: &str, has_bom: bool, text: &str) -> TextFile {
        let mut encoding: Encoding = label.parse().unwrap();
        encoding.has_bom = has_bom;
        let bytes = encoding.encode(text).unwrap();
        let file = decode(bytes.clone(), None).unwrap();
        assert_eq!(file.text, text, "{label} read as {}", file.encoding);
        assert_eq!(file.encoding.encode(text), Ok(bytes));
        file
    }

    #[test]
    fn unicode_needs_no_remark_and_keeps_its_line_ends() {
        for label in ["utf-8", "utf-16le", "utf-16be"] {
            for has_bom in [false, true] {
                for text in ["S → a𝔸 | ε\r\nA -> b\rB -> c\n", "문장 -> 주어 동사", ""]
                {
                    assert_eq!(round_trip(label, has_bom, text).remark, None);
                }
            }
        }
    }

    #[test]
    fn a_lone_epsilon_or_arrow_reveals_the_code_page() {
        for label in ["cp949", "gbk", "shift_jis", "big5", "euc-jp"] {
            round_trip(label, false, "S -> aSb | ε\n");
            round_trip(label, false, "S→aSb|λ");
            round_trip(label, false, "S → a\n");
        }
        round_trip("cp949", false, "S -> a | ε # 빈\n");
        round_trip("cp1253", false, "S -> aSb | ε\n");
    }

    #[test]
    fn words_reveal_the_code_page() {
        round_trip("latin1", false, "N -> 'niño' | 'canción' | '¡único!'\n");
        round_trip("latin1", false, "N -> 'å' | 'ö'\n");
        round_trip("latin1", false, "N -> 'café'");
        round_trip("cp1252", false, "S\u{a0}->\u{a0}a\u{a0}B\n");
        round_trip("cp1252", false, "S -> ‘a’ “b”\n");
        round_trip("cp1251", false, "Фраза -> 'собака' 'бежит'\n");
        round_trip("cp1250", false, "N -> 'příliš' | 'žluťoučký' | 'kůň'\n");
        round_trip("cp949", false, "문장 -> 주어 동사\n");
        round_trip("shift_jis", false, "文 -> '私' 'は' '表示する'\n");
    }

    #[test]
    fn the_remark_names_the_code_page_and_a_line() {
        let text = format!("S -> a\r\n# by Björn\r\n{}", "S -> b\r\n".repeat(200));
        assert_eq!(
            round_trip("latin1", false, &text).remark.unwrap(),
            "is not UTF-8; assumed windows-1252, in which line 2 has `ö`; --encoding states another"
        );
    }

    #[test]
    fn one_stray_byte_does_not_garble_a_utf8_file() {
        let file = decode(["S → ε\n# caf".as_bytes(), b"\xe9"].concat(), None).unwrap();
        assert_eq!(file.text, "S → ε\n# café");
        assert!(file.remark.unwrap().contains("line 2"));
    }

    #[test]
    fn a_stated_encoding_overrides_the_guess() {
        let file = decode(b"S -> \xe5".to_vec(), "cp1251".parse().ok()).unwrap();
        assert_eq!((file.text.as_str(), file.remark), ("S -> е", None));
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let reason = |bytes: &[u8]| decode(bytes.to_vec(), None).unwrap_err().to_string();
        let binary = "is a binary file, not text";
        assert_eq!(reason(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), binary);
        assert_eq!(reason(b"S -> a\0"), binary);
        assert_eq!(reason(&[0; 64]), binary);
        assert!(reason(b"\xff\xfe\0\0S\0\0\0").contains("UTF-32"));
        assert_eq!(reason(b"\xff\xfeS\0\n\0a"), "line 2 is not valid UTF-16LE");
    }
}
