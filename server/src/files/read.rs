//! Reading a file or standard input, up to the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::{error, fmt};

use super::decode::decode;
use super::{Encoding, TextFile};
use grammar_ide::document::MAX_FILE_BYTES;

/// Displays as a clause to follow the file's name.
#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    Directory,
    TooLarge,
    Binary,
    Utf32,
    Malformed { encoding: Encoding, line: usize },
}

/// Reads `path`, or standard input for `-`, and works out its encoding.
pub fn read(path: &Path) -> Result<TextFile, ReadError> {
    read_as(path, None)
}

/// Like `read`, but a file without a byte-order mark is taken to be in `encoding`, if given.
pub fn read_as(path: &Path, encoding: Option<Encoding>) -> Result<TextFile, ReadError> {
    decode(read_bytes(path)?, encoding)
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    if is_stdin(path) {
        return read_limited(io::stdin().lock(), 0);
    }
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        Err(ReadError::Directory)
    } else if metadata.len() > MAX_FILE_BYTES as u64 {
        Err(ReadError::TooLarge)
    } else {
        read_limited(File::open(path)?, metadata.len() as usize)
    }
}

/// A pipe or a device has no size to check beforehand, and may never end.
fn read_limited(source: impl Read, expected: usize) -> Result<Vec<u8>, ReadError> {
    // Lets a few legacy characters grow into UTF-8 without moving the buffer.
    const SPARE: usize = 4096;
    let mut bytes = Vec::with_capacity(expected + SPARE);
    let mut source = source.take(MAX_FILE_BYTES as u64 + 1);
    if source.read_to_end(&mut bytes)? > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(bytes)
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                f.write_str("no such file")
            }
            Self::Io(error) => write!(f, "cannot be read: {error}"),
            Self::Directory => f.write_str("is a folder, not a file"),
            Self::TooLarge => write!(f, "is over the limit of {} MiB", MAX_FILE_BYTES >> 20),
            Self::Binary => f.write_str("is a binary file, not text"),
            Self::Utf32 => f.write_str("is in UTF-32, which is not read; save it as UTF-8"),
            Self::Malformed { encoding, line } => write!(f, "line {line} is not valid {encoding}"),
        }
    }
}

impl error::Error for ReadError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_stops_at_the_limit() {
        let result = read_limited(io::repeat(b'a'), 0);
        assert!(matches!(result, Err(ReadError::TooLarge)));
    }

    #[test]
    fn what_cannot_be_read_says_why() {
        let folder = tempfile::tempdir().unwrap();
        let reason = |path: &Path| read(path).unwrap_err().to_string();
        let path = folder.path().join("g.cfg");
        assert_eq!(reason(folder.path()), "is a folder, not a file");
        assert_eq!(reason(&path), "no such file");
        let file = File::create(&path).unwrap();
        file.set_len(MAX_FILE_BYTES as u64 + 1).unwrap();
        assert_eq!(reason(&path), "is over the limit of 32 MiB");
    }
}
