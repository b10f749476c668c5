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
pub(super) use background::Searches;
pub use code::{Code, Severities, Severity};
pub use sink::{Finding, Sink};
pub(super) use syntax::first_unread;

use super::Snapshot;
use super::actions::Action;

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
    if snapshot.is_too_large() || !snapshot.model.is_grammar {
        syntax::whole_file(snapshot, &mut sink);
    } else {
        CHECKS.iter().for_each(|check| check(snapshot, &mut sink));
    }
    sink.finish()
}
