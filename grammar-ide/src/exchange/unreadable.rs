//! The one error of the importers.

use std::fmt::{self, Display};

use crate::wording::line_after;

/// What is wrong with another tool's file, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreadable {
    /// The file beside the imported one, if the fault is there.
    pub file: Option<String>,
    /// Counted from 1. None for a fault of the whole file.
    pub line: Option<usize>,
    pub reason: String,
}

impl Unreadable {
    pub fn new(reason: impl Display) -> Self {
        Self {
            file: None,
            line: None,
            reason: reason.to_string(),
        }
    }

    /// Points at the line of `text` that holds `offset`.
    pub(super) fn at(self, text: &str, offset: usize) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        Self {
            line: Some(line_after(before)),
            ..self
        }
    }

    pub(super) fn in_file(self, name: &str) -> Self {
        Self {
            file: Some(name.into()),
            ..self
        }
    }
}

impl Display for Unreadable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(formatter, "{file}: ")?;
        }
        if let Some(line) = self.line {
            write!(formatter, "line {line}: ")?;
        }
        formatter.write_str(&self.reason)
    }
}

impl std::error::Error for Unreadable {}
