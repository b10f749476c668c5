//! The crate's tests, in one binary.

mod detection;
mod incremental;
mod problems;
mod rules;
mod show;
mod style;
