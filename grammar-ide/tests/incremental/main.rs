//! Whatever edits led to a text, its diagnostics are a fresh snapshot's, and cost what changed.

mod cases;
mod histories;
#[allow(dead_code)]
#[path = "../../../grammar-syntax/tests/suite/samples.rs"]
mod samples;
mod session;
mod work;
