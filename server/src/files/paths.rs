//! One spelling for the many that a path has.

use std::path::{Component, Path, PathBuf};

/// From the root, without `.` or `..`. Symbolic links stay, unless a `..` makes them matter.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut plain = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir {
            plain = plain.canonicalize().unwrap_or(plain);
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    plain
}

/// The way down from `folder` to `path`, if it is inside.
pub fn relative_to(path: &Path, folder: &Path) -> Option<PathBuf> {
    let below = |path: PathBuf, folder: PathBuf| Some(path.strip_prefix(folder).ok()?.to_owned());
    below(absolute(path), absolute(folder))
        .or_else(|| below(path.canonicalize().ok()?, folder.canonicalize().ok()?))
}
