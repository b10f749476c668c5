//! The inside of the `cfg-lsp` binary.
//!
//! The modules are public for the tests and benchmarks only: this is not an API.

#[doc(hidden)]
pub mod cli;

#[doc(hidden)]
pub mod files;

mod lock;
#[doc(hidden)]
pub mod lsp;
mod project;
