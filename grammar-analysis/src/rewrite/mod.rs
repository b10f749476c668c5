//! Rewrites: pure functions from a grammar to a grammar with exactly the same language.
//!
//! Symbols keep their indices, and each fresh nonterminal has an [`Origin`](crate::Origin).
//! A grammar that is already in a form comes back with the same productions. No rewrite
//! leaves a use of a symbol whose last rule it removed.
//!
//! If the grammar has weights, so has the result, and every word keeps the sum of its trees. Where
//! that sum diverges, the result has an infinite weight, and
//! [`divergent_cycle`](crate::weights::divergent_cycle) says why. Heads that summed to 1 do so again,
//! unless derivations that gave no word were deleted: see [`normalize`](crate::weights::normalize).

mod arithmetic;
mod balance;
mod builder;
mod chomsky;
mod cycles;
mod epsilon;
mod factor;
mod fixes;
mod greibach;
mod left_corner;
mod left_recursion;
mod ll1;
mod merge;
mod patch;
mod pipelines;
mod precedence;
mod refactor;
mod run;
mod substitution;
mod trace;
mod unions;
mod units;
mod useless;

use std::fmt;

pub use crate::compat::rewrite::*;
pub use arithmetic::{Arithmetic, WeightSum};
pub use fixes::{remove_cycle, remove_epsilon_of, remove_symbol, replace_unit};
pub use precedence::{Precedence, can_layer, layer_by_precedence};
pub use refactor::{
    can_inline_everywhere, can_left_factor, extract_alternatives, extract_symbols,
    inline_everywhere, inline_occurrence, left_factor_rule, remove_left_recursion_of,
};
pub use trace::{Pass, Trace, TraceStep};

use crate::Grammar;
use run::Run;

/// Rewrites the whole grammar into `form`.
pub fn apply(form: Form, grammar: &Grammar, options: &Options) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(|grammar, run| pipelines::run(form, grammar, run))
}

/// Like [`apply`], with what each pass found and made.
pub fn trace(form: Form, grammar: &Grammar, options: &Options) -> Result<Trace, Refusal> {
    trace_with_arithmetic(form, grammar, options).map(|(trace, _)| trace)
}

/// Like [`trace()`], with how the weights were worked out.
pub fn trace_with_arithmetic(
    form: Form,
    grammar: &Grammar,
    options: &Options,
) -> Result<(Trace, Arithmetic), Refusal> {
    Run::new(grammar, options).trace(|grammar, run| pipelines::run(form, grammar, run))
}

/// Tries to make the grammar LL(1): removes left recursion, then factors, and substitutes where a common
/// prefix hides behind a nonterminal. Useless productions may stay, since no table holds them.
///
/// Not every language is LL(1), and the work is limited. So the result, which always has the same
/// language, may be only the attempt with the fewest conflicts.
/// [`Tables::is_ll1`](crate::tables::Tables::is_ll1) tells.
pub fn towards_ll1(grammar: &Grammar, options: &Options) -> Result<Grammar, Refusal> {
    Run::new(grammar, options).perform(ll1::towards_ll1)
}

/// Like [`towards_ll1`], with what each pass found and made, and how the weights were worked out.
pub fn trace_towards_ll1(
    grammar: &Grammar,
    options: &Options,
) -> Result<(Trace, Arithmetic), Refusal> {
    Run::new(grammar, options).trace(ll1::towards_ll1)
}

/// A rewrite of a whole grammar, for [`apply`] and [`trace()`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Deletes the nonterminals that derive no word, and the productions that use them.
    RemoveNonGenerating,
    /// Deletes the productions of the nonterminals that the start symbol does not reach.
    RemoveUnreachable,
    /// Deletes the non-generating nonterminals, then the unreachable ones, so that all that remain
    /// are useful.
    Reduce,
    /// Removes ε-productions. If the language holds ε, a start symbol that is in no body keeps one.
    RemoveEpsilon,
    /// Removes unit productions `A -> B`.
    RemoveUnits,
    /// Removes ε-productions, then unit productions, then useless symbols.
    Simplify,
    /// Chomsky normal form: `A -> B C` or `A -> a`, and ε only on a start symbol that is in no
    /// body.
    Cnf,
    /// Greibach normal form: `A -> a B C ...`, and ε only on a start symbol that is in no body.
    Gnf,
    /// Removes left recursion: direct, indirect, or hidden behind nullable symbols.
    RemoveLeftRecursion,
    /// Factors out common prefixes, until no two alternatives of a head start with the same symbol.
    LeftFactor,
    /// Merges nonterminals that have the same rules.
    MergeEquivalent,
}

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[
        Self::RemoveNonGenerating,
        Self::RemoveUnreachable,
        Self::Reduce,
        Self::RemoveEpsilon,
        Self::RemoveUnits,
        Self::Simplify,
        Self::Cnf,
        Self::Gnf,
        Self::RemoveLeftRecursion,
        Self::LeftFactor,
        Self::MergeEquivalent,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::RemoveNonGenerating => "remove-non-generating",
            Self::RemoveUnreachable => "remove-unreachable",
            Self::Reduce => "reduce",
            Self::RemoveEpsilon => "remove-epsilon",
            Self::RemoveUnits => "remove-units",
            Self::Simplify => "simplify",
            Self::Cnf => "cnf",
            Self::Gnf => "gnf",
            Self::RemoveLeftRecursion => "remove-left-recursion",
            Self::LeftFactor => "left-factor",
            Self::MergeEquivalent => "merge-equivalent",
        }
    }

    /// The form with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|form| form.name() == name)
    }
}

/// Which algorithm a rewrite uses, where there is a choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    /// Orders the passes so that the result stays small.
    #[default]
    Compact,
    /// Follows the order of a lecture course, whatever it costs.
    Textbook,
}

impl Method {
    /// Both methods.
    pub const ALL: [Self; 2] = [Self::Compact, Self::Textbook];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Compact => "compact",
            Self::Textbook => "textbook",
        }
    }

    /// The method with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.name() == name)
    }
}

/// How a rewrite works, and how large its result may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// Which algorithm to use.
    pub method: Method,
    /// The most productions that a changed grammar may have; a million by default. The limits on
    /// body symbols and on work grow with it.
    pub max_productions: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            max_productions: 1_000_000,
        }
    }
}

/// Why a rewrite gave no grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The start symbol derives no word.
    EmptyLanguage,
    /// The result would have too many productions.
    TooLarge {
        /// How many it would have. The number saturates, and is a lower bound where the rewrite had
        /// to stop counting.
        estimate: u64,
        /// [`Options::max_productions`].
        limit: u64,
    },
    /// Too many symbols in all bodies together.
    TooLong {
        /// How many there would be, or a lower bound.
        estimate: u64,
        /// How many are allowed.
        limit: u64,
    },
    /// Too much work, though the result may be small.
    TooCostly,
    /// The fix or refactoring does not apply to the place it was given.
    NotApplicable,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::EmptyLanguage => {
                f.write_str("the language is empty: the start symbol derives no word")
            }
            Self::TooLarge { estimate, limit } => {
                let (estimate, limit) = (Thousands(estimate), Thousands(limit));
                write!(
                    f,
                    "it would take {estimate} productions or more, and the limit is {limit}"
                )
            }
            Self::TooLong { estimate, limit } => {
                let (estimate, limit) = (Thousands(estimate), Thousands(limit));
                write!(
                    f,
                    "it would take {estimate} body symbols or more, and the limit is {limit}"
                )
            }
            Self::TooCostly => f.write_str("it would take more work than the limit allows"),
            Self::NotApplicable => f.write_str("it does not apply here"),
        }
    }
}

impl std::error::Error for Refusal {}

/// A number with its thousands separated.
struct Thousands(u64);

impl fmt::Display for Thousands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..1000 => write!(f, "{}", self.0),
            large => write!(f, "{},{:03}", Self(large / 1000), large % 1000),
        }
    }
}
