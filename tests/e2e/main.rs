//! End-to-end tests: the real binary, on the command line and over standard input and output.

mod check;
mod diagnostics;
mod server;
pub mod support;
