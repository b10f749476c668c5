//! Fuzzes the lexer, the parser and incremental edits. docs/limits.md says how to run it.

#![no_main]

#[path = "../../grammar-syntax/tests/suite/invariants.rs"]
mod invariants;
#[expect(dead_code, reason = "the test suite uses the rest")]
#[path = "../../grammar-syntax/tests/suite/show.rs"]
mod show;

libfuzzer_sys::fuzz_target!(|script: &str| invariants::check_script(script));
