//! What is wrong with a grammar, why, and how to mend it.
//!
//! Each code has one file, which holds its [`Definition`], its check, its fixes and its tests.
//! That file's opening comment is the code's row in docs/diagnostics.md.

mod framework;
mod shared;

// rustfmt would not follow these if the macro below declared them.
mod ambiguous;
mod cycle;
mod doubtful_reading;
mod duplicate_production;
mod empty_language;
mod endless_derivations;
mod ignored_text;
mod lalr1_conflict;
mod left_recursion;
mod ll1_conflict;
mod non_generating;
mod non_standard;
mod not_a_grammar;
mod not_cnf;
mod not_equal;
mod not_gnf;
mod nullable;
mod nullable_repetition;
mod possible_epsilon;
mod syntax_error;
mod test_failed;
mod too_large;
mod undefined_symbol;
mod unit_production;
mod unknown_setting;
mod unreachable;
mod useless;
mod useless_production;
mod weight_sum;

use grammar_syntax::Span;

use framework::{Background, Definition, Each, Finding, Route, Sink, Tracked, codes};
pub use framework::{Checker, Pending, Severities, Severity, Work};

use crate::assists::Action;
use crate::document::Snapshot;

// Diagnostics that start at one place are listed in this order.
codes! {
    SyntaxError => syntax_error,
    NotAGrammar => not_a_grammar,
    TooLarge => too_large,
    UndefinedSymbol => undefined_symbol,
    NonGenerating => non_generating,
    Unreachable => unreachable,
    Useless => useless,
    UselessProduction => useless_production,
    EmptyLanguage => empty_language,
    Nullable => nullable,
    UnitProduction => unit_production,
    Cycle => cycle,
    DuplicateProduction => duplicate_production,
    PossibleEpsilon => possible_epsilon,
    DoubtfulReading => doubtful_reading,
    IgnoredText => ignored_text,
    NonStandard => non_standard,
    UnknownSetting => unknown_setting,
    WeightSum => weight_sum,
    EndlessDerivations => endless_derivations,
    Ambiguous => ambiguous,
    TestFailed => test_failed,
    NotEqual => not_equal,
    LeftRecursion => left_recursion,
    NullableRepetition => nullable_repetition,
    Ll1Conflict => ll1_conflict,
    Lalr1Conflict => lalr1_conflict,
    NotCnf => not_cnf,
    NotGnf => not_gnf,
}

pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// The name of the symbol that it is about, without quotes or brackets.
    pub symbol: Option<String>,
    pub message: String,
    pub related: Vec<(Span, String)>,
    pub fixes: Vec<Action>,
    /// Editors fade its span.
    pub is_dead_code: bool,
    /// It is no finding, but says how many more of its code were left out.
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
    let is_grammar = snapshot.read_at_all().is_ok();
    let codes = Code::ALL.iter().copied();
    let codes = codes.filter(|code| code.needs_grammar() == is_grammar);
    let found = codes.flat_map(|code| framework::run(snapshot, code, severities, scope));
    in_order(found.collect())
}

fn in_order(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    found.sort_by_cached_key(|diagnostic| (diagnostic.span.start, diagnostic.code));
    found
}

#[cfg(test)]
mod tests;
