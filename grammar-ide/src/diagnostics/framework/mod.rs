//! What runs the checks: definitions, severities, the sink for findings, and background work.

mod background;
mod definition;
mod severity;
mod sink;

pub use background::Pending;
pub(super) use background::{Background, Cached};
pub(super) use definition::{Definition, codes};
pub use severity::{Severities, Severity};
pub(super) use sink::{Finding, Sink};
