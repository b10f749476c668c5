//! The standard streams. All that the command line prints passes here, so no message can carry a
//! grammar's control characters to a terminal or into a log.
//!
//! `println!` would do that, and also panics when the reader has gone, as `head` does early.

use std::borrow::Cow;
use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use anstyle::Style;

/// Standard output. What is written to it has its control characters escaped.
pub struct Output {
    stream: BufWriter<StdoutLock<'static>>,
    has_colours: bool,
}

impl Output {
    /// Writes `text` in `style`, if that goes to a terminal with colours.
    pub fn paint(&mut self, style: Style, text: &str) -> io::Result<()> {
        if !self.has_colours {
            return self.write_all(text.as_bytes());
        }
        style.write_to(&mut self.stream)?;
        self.write_all(text.as_bytes())?;
        style.write_reset_to(&mut self.stream)
    }
}

impl Write for Output {
    /// Takes whole characters.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write_all(&escaped(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Writes `text` to standard output. A closed pipe is no error; a full disk is.
pub fn print(text: &str) -> io::Result<()> {
    print_with(|out| out.write_all(text.as_bytes()))
}

/// Like `print`, for output made piece by piece: `?` in `write` stops the work when the pipe closes.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    print_painted(|out| write(out))
}

/// Like `print`, for the content of a file: only a terminal gets it changed.
pub fn print_content(text: &str) -> io::Result<()> {
    print_painted(|out| match io::stdout().is_terminal() {
        true => out.write_all(text.as_bytes()),
        false => out.stream.write_all(text.as_bytes()),
    })
}

/// Like `print_with`, for output with colours.
pub fn print_painted(write: impl FnOnce(&mut Output) -> io::Result<()>) -> io::Result<()> {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    let mut out = Output {
        stream: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
        has_colours: io::stdout().is_terminal()
            && variable("NO_COLOR").is_empty()
            && variable("TERM") != "dumb",
    };
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn remark(line: impl Display) {
    let _ = io::stderr().write_all(&escaped(format!("{line}\n").as_bytes()));
}

/// With `\u001b` for each control character but tabs and line ends. In JSON that means the same.
fn escaped(bytes: &[u8]) -> Cow<'_, [u8]> {
    // Without an early exit the loop is vectorised. The controls past ASCII start with 0xC2.
    let is_suspect = |byte: u8| ((byte < b' ') & (byte != b'\n')) | (byte == 0x7F) | (byte == 0xC2);
    if !bytes.iter().fold(false, |any, &it| any | is_suspect(it)) {
        return bytes.into();
    }
    let (text, mut safe) = (String::from_utf8_lossy(bytes), String::new());
    for (at, c) in text.char_indices() {
        if c.is_control() && !matches!(c, '\t' | '\n') && !text[at..].starts_with("\r\n") {
            let _ = write!(safe, "\\u{:04x}", u32::from(c));
        } else {
            safe.push(c);
        }
    }
    safe.into_bytes().into()
}

#[cfg(test)]
mod tests {
    use super::escaped;

    #[test]
    fn only_tabs_and_line_ends_act() {
        let safe = escaped("a\t«ε»\r\n\u{1b}[2J\r\u{7f}\u{9b}\n".as_bytes());
        let expected = "a\t«ε»\r\n\\u001b[2J\\u000d\\u007f\\u009b\n";
        assert_eq!(String::from_utf8_lossy(&safe), expected);
    }
}
