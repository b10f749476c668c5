//! The crate's tests, in one binary.

mod detection;
mod format;
mod incremental;
mod problems;
mod rules;
mod show;
mod style;
