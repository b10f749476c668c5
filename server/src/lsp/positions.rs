//! Byte offsets to lines and columns, and back.

use grammar_syntax::Span;
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Columns {
    Utf8,
    #[default]
    Utf16,
}

impl Columns {
    pub(super) fn range(self, text: &Rope, span: Span) -> Range {
        let (chunk, chunk_start, _, chunk_line) = text.chunk_at_byte(span.start as usize);
        let (start, end) = (
            span.start as usize - chunk_start,
            span.end as usize - chunk_start,
        );
        // Most spans lie on one line within one chunk, and need no second walk down the rope.
        if let Some(inside) = chunk
            .get(start..end)
            .filter(|inside| !inside.contains(['\n', '\r']))
            && let Some(line_break) = memchr::memrchr2(b'\n', b'\r', &chunk.as_bytes()[..start])
        {
            let line = (chunk_line + ropey::str_utils::byte_to_line_idx(chunk, start)) as u32;
            let column = self.width(&chunk[line_break + 1..start]);
            return Range::new(
                Position::new(line, column),
                Position::new(line, column + self.width(inside)),
            );
        }
        Range::new(
            self.position(text, span.start),
            self.position(text, span.end),
        )
    }

    pub(super) fn position(self, text: &Rope, offset: u32) -> Position {
        let line = text.byte_to_line(offset as usize);
        let column = match self {
            Self::Utf8 => offset as usize - text.line_to_byte(line),
            Self::Utf16 => {
                text.char_to_utf16_cu(text.byte_to_char(offset as usize))
                    - text.char_to_utf16_cu(text.line_to_char(line))
            }
        };
        Position::new(line as u32, column as u32)
    }

    /// A position past the end of its line or of the text means that end; one inside a character, its start.
    pub(super) fn offset(self, text: &Rope, position: Position) -> u32 {
        let Some(line) = text.get_line(position.line as usize) else {
            return text.len_bytes() as u32;
        };
        let breaks = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|c| matches!(c, '\n' | '\r'))
            .count();
        let line = line.slice(..line.len_chars() - breaks);
        let column = position.character as usize;
        let chars = match self {
            Self::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Self::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        (text.line_to_byte(position.line as usize) + line.char_to_byte(chars)) as u32
    }

    /// A reversed range is put in order.
    pub(super) fn span(self, text: &Rope, range: Range) -> Span {
        let (start, end) = (self.offset(text, range.start), self.offset(text, range.end));
        Span {
            start: start.min(end),
            end: start.max(end),
        }
    }

    pub(super) fn width(self, text: &str) -> u32 {
        match self {
            Self::Utf16 if !text.is_ascii() => text.encode_utf16().count() as u32,
            _ => text.len() as u32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_bytes_or_utf16_units() {
        let text = Rope::from_str("a\r\n😀é x\u{2028}y\rz");
        let y = Span::new(14, 15);
        for (columns, column) in [(Columns::Utf8, 11), (Columns::Utf16, 6)] {
            let range = Range::new(Position::new(1, column), Position::new(1, column + 1));
            assert_eq!(columns.range(&text, y), range);
            assert_eq!(columns.position(&text, y.start), range.start);
            assert_eq!(columns.span(&text, range), y);
        }
    }

    #[test]
    fn a_position_out_of_range_is_clamped() {
        let text = Rope::from_str("😀\r\nb");
        for columns in [Columns::Utf8, Columns::Utf16] {
            assert_eq!(columns.offset(&text, Position::new(0, 1)), 0);
            assert_eq!(columns.offset(&text, Position::new(0, 99)), 4);
            assert_eq!(columns.offset(&text, Position::new(9, 0)), 7);
        }
    }
}
