//! Guessing the encoding of a file that does not state it.

use chardetng::EncodingDetector;
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1253,
};

use super::Encoding;

type Charset = &'static encoding_rs::Encoding;

const SAMPLE_BYTES: usize = 8192;

/// Arrows and spaces are ASCII in any language, and UTF-16 puts a zero on one side of each.
pub(super) fn utf16(bytes: &[u8]) -> Option<Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let is_ascii_text = |unit: u16| matches!(unit, 0x09..=0x0d | 0x20..=0x7e);
    let count =
        |read: fn([u8; 2]) -> u16| units.iter().filter(|&&u| is_ascii_text(read(u))).count();
    let (little, big) = (count(u16::from_le_bytes), count(u16::from_be_bytes));
    let charset = if little > big { UTF_16LE } else { UTF_16BE };
    (little.max(big) > units.len() / 8).then_some(Encoding::without_bom(charset))
}

/// Text in a code page forms valid UTF-8 sequences by chance, but far fewer than invalid ones.
pub(super) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|b| !b.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid >= 2 * invalid
}

/// Letter statistics decide, unless the file is English with a few symbols: those are too few for
/// statistics, but we know which symbols a grammar is likely to hold.
pub(super) fn code_page(bytes: &[u8]) -> Charset {
    let sample = non_ascii_words(bytes);
    let mut detector = EncodingDetector::new();
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    let statistical = detector.guess(None, false);

    let read = |charset: Charset| {
        let text = charset.decode_without_bom_handling_and_without_replacement(&sample);
        text.unwrap_or_default()
    };
    let double_byte = [EUC_KR, GBK, SHIFT_JIS, BIG5, EUC_JP];
    let likely = Some(statistical).filter(|charset| !charset.is_single_byte());
    let candidates = || likely.into_iter().chain(double_byte);
    let only_symbols = candidates().find(|&charset| is_ascii_but_for(&read(charset), "ελ→"));
    let some_epsilon = || candidates().find(|&charset| pieces(&read(charset)).any(is_epsilon));
    if let Some(charset) = only_symbols.or_else(some_epsilon) {
        charset
    } else if is_ascii_but_for(&read(WINDOWS_1252), "\u{a0}‘’“”–—…") {
        WINDOWS_1252
    } else if is_ascii_but_for_epsilons(&read(WINDOWS_1253)) {
        WINDOWS_1253
    } else if likely.is_none() && is_rich_in_hiragana(&read(SHIFT_JIS)) {
        SHIFT_JIS
    } else {
        statistical
    }
}

fn non_ascii_words(bytes: &[u8]) -> Vec<u8> {
    let words = bytes.split(u8::is_ascii_whitespace);
    let spaced = words
        .filter(|word| !word.is_ascii())
        .flat_map(|word| word.iter().chain(b" "));
    spaced.copied().take(SAMPLE_BYTES).collect()
}

/// The detector expects running Japanese, not a lexicon's short words.
fn is_rich_in_hiragana(text: &str) -> bool {
    let hiragana = text.chars().filter(|c| ('ぁ'..='ん').contains(c)).count();
    hiragana > text.chars().filter(|c| !c.is_ascii()).count() / 4
}

fn is_ascii_but_for(text: &str, symbols: &str) -> bool {
    !text.is_ascii() && text.chars().all(|c| c.is_ascii() || symbols.contains(c))
}

/// One byte is weak evidence (Greek `ε` is Swedish `å`), so each must be a whole alternative.
fn is_ascii_but_for_epsilons(text: &str) -> bool {
    !text.is_ascii() && pieces(text).all(|piece| piece.is_ascii() || is_epsilon(piece))
}

fn pieces(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '|', '>', '=', ';', '→'])
}

fn is_epsilon(piece: &str) -> bool {
    matches!(piece, "ε" | "λ")
}
