//! An encoding that a file was read in, and text turned back into its bytes.

use std::fmt;
use std::str::FromStr;

use encoding_rs::{EUC_KR, UTF_8, UTF_16BE, UTF_16LE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub(super) charset: &'static encoding_rs::Encoding,
    pub(super) has_bom: bool,
}

impl Encoding {
    pub const UTF_8: Self = Self::without_bom(UTF_8);

    /// Whether `character` would be read back as itself.
    pub fn can_encode(self, character: char) -> bool {
        let mut buffer = [0; 4];
        self.is_unicode()
            || character.is_ascii()
            || self
                .encode_legacy(character.encode_utf8(&mut buffer))
                .is_some()
    }

    pub fn is_unicode(self) -> bool {
        self.charset == UTF_8 || self.is_utf16()
    }

    /// The whole file's bytes, or the offset of the first character that has none.
    pub(super) fn encode(self, text: &str) -> Result<Vec<u8>, usize> {
        let bom = if self.has_bom { "\u{feff}" } else { "" };
        let units = || bom.encode_utf16().chain(text.encode_utf16());
        if self.charset == UTF_8 {
            Ok([bom, text].concat().into_bytes())
        } else if self.charset == UTF_16LE {
            Ok(units().flat_map(u16::to_le_bytes).collect())
        } else if self.charset == UTF_16BE {
            Ok(units().flat_map(u16::to_be_bytes).collect())
        } else {
            self.encode_legacy(text)
                .ok_or_else(|| text.find(|c| !self.can_encode(c)).unwrap_or(0))
        }
    }

    pub(super) const fn without_bom(charset: &'static encoding_rs::Encoding) -> Self {
        Self {
            charset,
            has_bom: false,
        }
    }

    pub(super) fn is_utf16(self) -> bool {
        self.charset == UTF_16LE || self.charset == UTF_16BE
    }

    /// Reads the bytes back, because encoders substitute silently: Shift_JIS writes `¥` as `\`.
    fn encode_legacy(self, text: &str) -> Option<Vec<u8>> {
        let (bytes, ..) = self.charset.encode(text);
        let (read_back, _) = self.charset.decode_without_bom_handling(&bytes);
        (read_back == text).then(|| bytes.to_vec())
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.charset == EUC_KR {
            f.write_str("CP949 (EUC-KR)")
        } else {
            f.write_str(self.charset.name())
        }
    }
}

/// The labels of the WHATWG Encoding Standard, and the `cpNNN` names that Windows users know.
impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        let lowercase = label.to_ascii_lowercase();
        let standard = match lowercase.as_str() {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(standard.as_bytes())
            .map(Self::without_bom)
            .filter(|encoding| encoding.charset.is_ascii_compatible() || encoding.is_utf16())
            .ok_or_else(|| "use a name such as utf-8, utf-16le, latin1, cp1251 or cp949".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_page_can_encode_only_what_reads_back() {
        let can = |label: &str, c| label.parse::<Encoding>().unwrap().can_encode(c);
        assert!(can("latin1", 'ö') && !can("latin1", 'ε'));
        assert!(can("cp949", 'ε') && can("cp949", '→'));
        assert!(!can("shift_jis", '¥') && !can("shift_jis", '−'));
        assert!(can("utf-16be", '𝔸'));
    }

    #[test]
    fn stateful_and_unknown_encodings_are_refused() {
        assert!("iso-2022-jp".parse::<Encoding>().is_err());
        assert!("ebcdic".parse::<Encoding>().is_err());
    }
}
