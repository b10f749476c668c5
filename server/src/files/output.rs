//! The standard streams. `println!` panics when the reader has gone, as `head` does early.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

/// Writes `text` to standard output. A closed pipe is no error; a full disk is.
pub fn print(text: &str) -> io::Result<()> {
    print_with(|out| out.write_all(text.as_bytes()))
}

/// Like `print`, for output made piece by piece: `?` in `write` stops the work when the pipe closes.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn remark(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
