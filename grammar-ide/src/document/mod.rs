//! The text, tree, grammar and facts of one version of a file.

pub mod alphabet;
pub mod characters;
pub(crate) mod foreign;
mod locate;
mod memo;
pub mod model;
pub mod occurrences;
mod show;
mod size;
mod snapshot;
mod tally;
pub(crate) mod unread;
mod version;
pub(crate) mod weights;
mod working;

pub use snapshot::{Analysis, MAX_FILE_BYTES, Snapshot};
pub(crate) use tally::Tally;
pub(crate) use version::Parsed;
pub use version::{Document, Draft};
pub(crate) use working::WorkingCopy;
