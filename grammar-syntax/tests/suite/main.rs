//! The crate's tests, in one binary.

mod bodies;
mod detection;
mod dialects;
mod format;
mod fuzzing;
mod incremental;
mod invariants;
mod layouts;
mod problems;
mod rules;
mod samples;
mod show;
mod style;
