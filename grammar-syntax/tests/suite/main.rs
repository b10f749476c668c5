//! The crate's tests, in one binary.

mod detection;
mod format;
mod fuzzing;
mod incremental;
mod invariants;
mod problems;
mod rules;
mod show;
mod style;
