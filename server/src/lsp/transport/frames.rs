//! `Content-Length` framing that finds its way back to the next message after a broken one.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};

use grammar_ide::document::MAX_FILE_BYTES;

/// Room for the largest file even if JSON escapes every character.
const MAX_BODY_BYTES: usize = 6 * MAX_FILE_BYTES;
/// Of a longer line only the end is kept, where a header may follow the rest of a broken body.
const MAX_LINE_BYTES: usize = 1024;
const LENGTH_HEADER: &str = "content-length:";

/// Yields each body, or what was wrong with its header.
pub(super) struct Frames<R> {
    unread: VecDeque<u8>,
    input: R,
}

impl<R: BufRead> Frames<R> {
    pub(super) fn new(input: R) -> Self {
        Self {
            unread: VecDeque::new(),
            input,
        }
    }

    /// Puts back a body that made no sense, to look for headers in it.
    pub(super) fn search_again(&mut self, body: Vec<u8>) {
        let mut bytes = VecDeque::from(body);
        bytes.append(&mut self.unread);
        self.unread = bytes;
    }

    fn up_to(&mut self, length: usize) -> impl BufRead {
        (&mut self.unread)
            .chain(&mut self.input)
            .take(length as u64)
    }

    fn line(&mut self) -> Option<String> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(MAX_LINE_BYTES));
            let mut piece = self.up_to(MAX_LINE_BYTES);
            if piece.read_until(b'\n', &mut line).ok()? == 0 {
                return None;
            }
        }
        Some(String::from_utf8_lossy(&line).trim().to_ascii_lowercase())
    }

    fn body_length(&mut self) -> Option<Result<usize, String>> {
        let mut length = None;
        loop {
            let line = self.line()?;
            if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
                length = Some(parse_length(value.trim()));
            } else if !line.is_empty() {
                length.get_or_insert_with(|| Err("the header has no Content-Length".to_owned()));
            } else if length.is_some() {
                return length;
            }
        }
    }
}

impl<R: BufRead> Iterator for Frames<R> {
    type Item = Result<Vec<u8>, String>;

    fn next(&mut self) -> Option<Self::Item> {
        let length = match self.body_length()? {
            Ok(length) => length,
            Err(reason) => return Some(Err(reason)),
        };
        let mut body = Vec::with_capacity(length.min(MAX_FILE_BYTES));
        let mut rest = self.up_to(length);
        (rest.read_to_end(&mut body).ok()? == length).then_some(Ok(body))
    }
}

pub(super) fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    output.write_all(&[header.as_bytes(), body].concat())?;
    output.flush()
}

fn parse_length(value: &str) -> Result<usize, String> {
    let length = value.parse().ok().filter(|&n| n <= MAX_BODY_BYTES);
    length
        .ok_or_else(|| format!("Content-Length is `{value}`, not a number up to {MAX_BODY_BYTES}"))
}
