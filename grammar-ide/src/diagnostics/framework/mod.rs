//! What runs the checks: definitions, severities, the sink for findings, background work, and what
//! is kept from one version to the next.

mod background;
mod checker;
mod definition;
mod run;
mod severity;
mod sink;

pub use background::Pending;
pub(super) use background::{Background, Cached};
pub(super) use checker::Tracked;
pub use checker::{Checker, Work};
pub(super) use definition::{Definition, Route, codes};
pub(super) use run::{Each, run};
pub use severity::{Severities, Severity};
pub(super) use sink::{Finding, Sink};
