//! Files that a grammar names by a path from its own folder.

use std::path::{Path, PathBuf};

use ropey::Rope;

/// Where `path` leads from the folder of the file `from`, without links or `..` if it exists.
pub fn beside(from: &Path, path: &str) -> Result<PathBuf, String> {
    // On Windows, even to look at such a path is to log in to the host that it names.
    if path.len() > 1 && path.bytes().take(2).all(|it| matches!(it, b'/' | b'\\')) {
        return Err("a network path is not followed".into());
    }
    Ok(resolved(from.parent().unwrap_or(from).join(path)))
}

pub fn resolved(path: PathBuf) -> PathBuf {
    path.canonicalize().unwrap_or(path)
}

/// Only a regular file is read, since a pipe or a device may never end.
pub fn read_named(path: &Path) -> Result<Rope, String> {
    match path.metadata() {
        Ok(metadata) if metadata.is_file() => super::read(path)
            .map(|it| it.text.into())
            .map_err(|it| it.to_string()),
        Ok(_) => Err("it is not a regular file".into()),
        Err(error) => Err(super::ReadError::from(error).to_string()),
    }
}
