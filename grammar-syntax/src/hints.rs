//! What the caller knows about a text, besides the text.

use crate::{Notation, Standard};

/// Choices of the user that override the file's own, and what its name suggests.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hints {
    /// Overrides detection and the file's settings.
    pub notation: Option<Notation>,
    /// Overrides detection, the file's settings and `notation`.
    pub standard: Option<Standard>,
    /// The start symbol, in place of the file's.
    pub start: Option<Box<str>>,
    /// The extension of the file's name, in lower case and without the dot.
    pub extension: Option<Box<str>>,
}

impl Hints {
    /// Only a notation, if any.
    pub fn of_notation(notation: Option<Notation>) -> Self {
        Self {
            notation,
            ..Self::default()
        }
    }

    /// Adds what the file's name or path suggests.
    pub fn for_file(self, name: &str) -> Self {
        let extension = name.rsplit_once('.').map(|(_, extension)| extension);
        let extension = extension.filter(|it| !it.contains(['/', '\\']));
        Self {
            extension: extension.map(|it| it.to_lowercase().into()),
            ..self
        }
    }
}
