//! What is wrong with a grammar, why, and how to mend it.
//!
//! A check is a function in [`CHECKS`]. It reports to a [`Sink`], which builds a
//! message only if it will be shown, and fixes only if they were asked for.

mod background;
mod code;
mod derivations;
mod doubts;
mod forms;
mod parsing;
mod policy;
mod repeats;
mod settings;
mod sink;
mod syntax;
mod undefined;
mod useless;

use grammar_syntax::Span;

pub use background::Pending;

pub use code::{Code, Severities, Severity};
pub use sink::{Finding, Sink};

use crate::assists::Action;
use crate::document::Snapshot;

const CHECKS: &[fn(&Snapshot, &mut Sink<'_>)] = &[
    syntax::check,
    doubts::check,
    settings::check,
    undefined::check,
    useless::check,
    derivations::check,
    repeats::check,
    parsing::check,
    forms::check,
];

pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// Without quotes or brackets.
    pub symbol: Option<String>,
    pub message: String,
    pub related: Vec<(Span, String)>,
    pub fixes: Vec<Action>,
    /// It only counts the diagnostics of its code that were left out.
    pub counts_the_rest: bool,
}

/// Which diagnostics are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    All,
    /// This many of each code, then one that counts the rest.
    AtMost(usize),
    /// Those that touch the span, with their fixes.
    FixesAt(Span),
}

/// In the order of the text.
pub fn diagnostics(snapshot: &Snapshot, severities: &Severities, scope: Scope) -> Vec<Diagnostic> {
    let mut sink = Sink::new(snapshot, severities, scope);
    if let Err(refusal) = snapshot.read_at_all() {
        syntax::whole_file(snapshot, &refusal, &mut sink);
    } else {
        CHECKS.iter().for_each(|check| check(snapshot, &mut sink));
    }
    sink.finish()
}
