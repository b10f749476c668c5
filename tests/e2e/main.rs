//! End-to-end tests: the real binary, on the command line and over standard input and output.

pub mod support;
