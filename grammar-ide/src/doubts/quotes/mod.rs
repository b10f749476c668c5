//! Quotes and escapes, and what stands with or without them.

pub(super) mod backticks;
pub(super) mod escapes;
pub(super) mod quote_marks;
pub(super) mod quoted;
pub(super) mod slashes;
pub(super) mod unquoted;
