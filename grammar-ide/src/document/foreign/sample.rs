//! The top of a file, with what is quoted or commented blanked out, so that no sign is seen there.

use std::cell::RefCell;

use memchr::memmem;
use rustc_hash::FxHashMap;

/// Room for a licence, a prologue and the first rules.
pub(super) const SAMPLE_BYTES: usize = 16 << 10;
/// Longer lines are data, and are not matched.
const LINE_BYTES: usize = 400;
/// Stands for each byte between quotes.
const QUOTED: u8 = 0;

pub(crate) struct Sample {
    verbatim: String,
    /// ASCII, and byte for byte as long: comments are spaces, and other letters are `x`.
    blanked: String,
    /// By pattern, since formats share signs: the first line that has it.
    pub(super) found: RefCell<FxHashMap<&'static str, Option<u32>>>,
}

impl Sample {
    pub(crate) fn of<'a>(chunks: impl IntoIterator<Item = &'a str>) -> Self {
        let mut verbatim = String::new();
        for chunk in chunks {
            let room = SAMPLE_BYTES - verbatim.len();
            verbatim += &chunk[..chunk.floor_char_boundary(room)];
            if chunk.len() > room {
                // Half a line may have half a quote.
                verbatim.truncate(verbatim.rfind(is_line_end).unwrap_or(0));
                break;
            }
        }
        if verbatim.starts_with('\u{FEFF}') {
            verbatim.replace_range(..3, "   ");
        }
        let blanked = blank(&verbatim);
        Self {
            verbatim,
            blanked,
            found: RefCell::default(),
        }
    }

    /// Those that are not empty once blanked, each with the offset of its text and whether it is indented.
    pub(super) fn lines(&self) -> impl Iterator<Item = (u32, &str, bool)> {
        let mut start = 0;
        self.blanked.split(is_line_end).filter_map(move |line| {
            let indent = line.len() - line.trim_start().len();
            let offset = (start + indent) as u32;
            start += line.len() + 1;
            (indent < line.len()).then(|| (offset, line.trim(), indent > 0))
        })
    }

    pub(super) fn first_line(&self) -> u32 {
        self.lines().next().map_or(0, |(offset, ..)| offset)
    }

    /// Each without the spaces around it, with its offset.
    pub(super) fn lines_with<'a>(
        &'a self,
        needle: &'a str,
        is_verbatim: bool,
    ) -> impl Iterator<Item = (u32, &'a str)> {
        let text = if is_verbatim {
            &self.verbatim
        } else {
            &self.blanked
        };
        let (bytes, finder, mut end) = (text.as_bytes(), memmem::Finder::new(needle), 0);
        let lines = std::iter::from_fn(move || {
            let at = end + finder.find(&bytes[end..])?;
            let start = memchr::memrchr2(b'\n', b'\r', &bytes[..at]).map_or(0, |it| it + 1);
            end = line_end(bytes, at);
            let line = text[start..end].trim_start();
            Some(((end - line.len()) as u32, line.trim_end()))
        });
        lines.filter(|(_, line)| line.len() <= LINE_BYTES)
    }
}

fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |it| at + it)
}

fn blank(text: &str) -> String {
    let (bytes, mut blanked) = (text.as_bytes(), Vec::with_capacity(text.len()));
    while blanked.len() < bytes.len() {
        let start = blanked.len();
        // As in NLTK, a backslash escapes nothing, unless that leaves a quote open.
        if !blank_line(bytes, &mut blanked, false) {
            blanked.truncate(start);
            blank_line(bytes, &mut blanked, true);
        }
        blanked.extend(bytes.get(blanked.len()));
    }
    String::from_utf8(blanked).unwrap_or_default()
}

/// Goes on to the end of a line. Gives whether every quote was closed.
fn blank_line(bytes: &[u8], blanked: &mut Vec<u8>, escapes: bool) -> bool {
    let (start, mut is_closed) = (blanked.len(), true);
    let indent = bytes[start..].iter().take_while(|it| b" \t".contains(it));
    let first = start + indent.count();
    loop {
        let at = blanked.len();
        let is_apart = at == start || bytes[at - 1].is_ascii_whitespace();
        let until = |closer: &[u8]| Some(at + 4 + memmem::find(&bytes[at + 2..], closer)?);
        let comment_end = match bytes[at..] {
            [] | [b'\n' | b'\r', ..] => return is_closed,
            _ if !is_apart => None,
            [b'#', b'"' | b'\'', ..] if at > first => None,
            [b'#', ..] | [b'/', b'/', ..] => Some(line_end(bytes, at)),
            [b';', b' ' | b';' | b'\t', ..] | [b'-', b'-', ..] if at == first => {
                Some(line_end(bytes, at))
            }
            [b'/', b'*', ..] => until(b"*/").or((at == first).then_some(bytes.len())),
            [b'(', b'*', ..] => until(b"*)").or((at == first).then_some(bytes.len())),
            _ => None,
        };
        if let Some(end) = comment_end {
            let space = |&byte| {
                if is_line_end(byte as char) {
                    byte
                } else {
                    b' '
                }
            };
            blanked.extend(bytes[at..end].iter().map(space));
            continue;
        }
        let byte = bytes[at];
        blanked.push(if byte.is_ascii() { byte } else { b'x' });
        if byte == b'"' || byte == b'\'' {
            match closing_quote(bytes, at, escapes) {
                Some(end) => {
                    blanked.resize(end, QUOTED);
                    blanked.push(byte);
                }
                None => is_closed = false,
            }
        }
    }
}

fn closing_quote(bytes: &[u8], opening: usize, escapes: bool) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += match bytes[at..] {
            [] | [b'\n' | b'\r', ..] => return None,
            [b'\\', b'\\' | b'"' | b'\'', ..] if escapes => 2,
            [byte, ..] if byte == bytes[opening] => return Some(at),
            _ => 1,
        };
    }
}
