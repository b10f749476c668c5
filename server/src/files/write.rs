//! Replacing a file: all of it or none, in the encoding that it had.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;
use std::{error, fmt};

use grammar_ide::wording::line_after;

use super::decode::decode;
use super::read::read_bytes;
use super::{Encoding, TextFile, is_stdin};

/// Displays as a clause to follow the file's name. In every case the file is as it was.
#[derive(Debug)]
pub enum WriteError {
    Io(io::Error),
    NotAFile,
    ReadOnly,
    ChangedMeanwhile,
    WouldNotRoundTrip(Encoding),
    Unencodable {
        encoding: Encoding,
        character: char,
        line: usize,
    },
}

impl TextFile {
    /// Puts `new_text` in the file at `path`, from which `self` was read.
    ///
    /// Keeps the encoding, the mode and a symbolic link. Does nothing if the text is the same.
    pub fn replace(&self, path: &Path, new_text: &str) -> Result<(), WriteError> {
        if is_stdin(path) {
            return Err(WriteError::NotAFile);
        }
        if new_text == self.text {
            return Ok(());
        }
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            return Err(WriteError::NotAFile);
        }
        if metadata.permissions().readonly() {
            return Err(WriteError::ReadOnly);
        }
        let encoding = self.encoding;
        let bytes = encoding
            .encode(new_text)
            .map_err(|offset| WriteError::Unencodable {
                encoding,
                character: new_text[offset..].chars().next().unwrap_or_default(),
                line: line_after(&new_text.as_bytes()[..offset]),
            })?;
        self.check_is_whole_content_of(path)?;
        Ok(swap_in(&fs::canonicalize(path)?, &bytes, &metadata)?)
    }

    /// Whatever `self.text` does not account for would be lost by writing.
    fn check_is_whole_content_of(&self, path: &Path) -> Result<(), WriteError> {
        let on_disk = read_bytes(path).map_err(|_| WriteError::ChangedMeanwhile)?;
        if self.encoding.encode(&self.text).as_ref() == Ok(&on_disk) {
            return Ok(());
        }
        match decode(on_disk, Some(self.encoding)) {
            Ok(now) if now.text == self.text => Err(WriteError::WouldNotRoundTrip(self.encoding)),
            _ => Err(WriteError::ChangedMeanwhile),
        }
    }
}

/// Renaming within one folder is atomic, so a crash leaves the old file or the new.
fn swap_in(target: &Path, bytes: &[u8], original: &Metadata) -> io::Result<()> {
    let folder = target.parent().unwrap_or(target);
    let mut file = tempfile::Builder::new()
        .prefix(".cfg-lsp-")
        .suffix(".tmp")
        .tempfile_in(folder)?;
    file.as_file_mut().write_all(bytes)?;
    copy_owner(file.as_file(), original);
    file.as_file().set_permissions(original.permissions())?;
    file.as_file().sync_all()?;
    file.persist(target)?;
    Ok(())
}

/// As far as we may: only root can give a file away, but any member can keep its group.
#[cfg(unix)]
fn copy_owner(file: &File, original: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(original.gid()));
    let _ = fchown(file, Some(original.uid()), None);
}

#[cfg(not(unix))]
fn copy_owner(_: &File, _: &Metadata) {}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("was not changed: ")?;
        match self {
            Self::Io(error) => write!(f, "{error}"),
            Self::NotAFile => f.write_str("only a regular file can be written in place"),
            Self::ReadOnly => f.write_str("it is read-only"),
            Self::ChangedMeanwhile => f.write_str("another program wrote to it meanwhile"),
            Self::WouldNotRoundTrip(encoding) => write!(
                f,
                "some of its bytes would not survive as {encoding}; save it as UTF-8 first"
            ),
            Self::Unencodable {
                encoding,
                character,
                line,
            } => write!(
                f,
                "line {line} of the result has `{character}`, which {encoding} lacks; \
                 save it as UTF-8 first"
            ),
        }
    }
}

impl error::Error for WriteError {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::read;

    /// The outcome, and the bytes afterwards.
    fn replace(before: &[u8], new_text: &str) -> (Result<(), String>, Vec<u8>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("g.cfg");
        fs::write(&path, before).unwrap();
        let result = read(&path).unwrap().replace(&path, new_text);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        (result.map_err(|e| e.to_string()), fs::read(path).unwrap())
    }

    #[test]
    fn keeps_the_encoding_and_its_mark() {
        assert_eq!(replace(b"\xff\xfeS\0", "ε").1, b"\xff\xfe\xb5\x03");
        assert_eq!(replace(b"\xef\xbb\xbfS", "T").1, b"\xef\xbb\xbfT");
        assert_eq!(replace(b"S -> caf\xe9", "T -> café").1, b"T -> caf\xe9");
    }

    #[test]
    fn refuses_a_character_that_the_encoding_lacks() {
        let (result, after) = replace(b"S -> caf\xe9", "S -> café\nS -> ε");
        let reason = "line 2 of the result has `ε`, which windows-1252 lacks";
        assert!(result.unwrap_err().contains(reason));
        assert_eq!(after, b"S -> caf\xe9");
    }

    #[test]
    fn refuses_a_file_whose_bytes_would_not_come_back() {
        let mixed = ["S → ε # caf".as_bytes(), b"\xe9"].concat();
        let (result, after) = replace(&mixed, "S → a # café");
        assert!(result.unwrap_err().contains("would not survive"));
        assert_eq!(after, mixed);
    }

    #[test]
    fn refuses_to_overwrite_a_newer_text() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let old = read(file.path()).unwrap();
        fs::write(file.path(), "S -> new").unwrap();
        let result = old.replace(file.path(), "S -> a");
        assert!(matches!(result, Err(WriteError::ChangedMeanwhile)));
        assert_eq!(fs::read(file.path()).unwrap(), b"S -> new");
    }

    #[cfg(unix)]
    #[test]
    fn keeps_a_link_and_the_mode_and_respects_read_only() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (target, link) = (folder.path().join("g.cfg"), folder.path().join("link.cfg"));
        fs::write(&target, "S -> a").unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o654)).unwrap();
        symlink("g.cfg", &link).unwrap();

        read(&link).unwrap().replace(&link, "S -> b").unwrap();
        assert!(link.is_symlink());
        assert_eq!(
            target.metadata().unwrap().permissions().mode() & 0o777,
            0o654
        );

        fs::set_permissions(&target, fs::Permissions::from_mode(0o444)).unwrap();
        let result = read(&link).unwrap().replace(&link, "S -> c");
        assert!(matches!(result, Err(WriteError::ReadOnly)));
        assert_eq!(fs::read(&target).unwrap(), b"S -> b");
    }
}
