//! The former names of renamed items, so that code written for an earlier release still compiles.
//!
//! Each module here is re-exported by the public module of the same name.

use crate::Grammar;
use crate::witness::Shortest;

pub(crate) mod parse {
    // A type alias would warn its users, but would break `use Count::Finite`.
    /// The former name of [`TreeCount`](crate::parse::TreeCount).
    #[deprecated(note = "renamed to `TreeCount`")]
    pub use crate::parse::TreeCount as Count;
}

pub(crate) mod rewrite {
    /// The former name of [`TraceStep`](crate::rewrite::TraceStep).
    #[deprecated(note = "renamed to `TraceStep`")]
    pub type Step = crate::rewrite::TraceStep;
}

pub(crate) mod witness {
    /// The former name of [`Magnitude`](crate::witness::Magnitude).
    #[deprecated(note = "renamed to `Magnitude`")]
    pub type Count = crate::witness::Magnitude;

    /// The former name of [`DerivationStep`](crate::witness::DerivationStep).
    #[deprecated(note = "renamed to `DerivationStep`")]
    pub type Step = crate::witness::DerivationStep;
}

impl Shortest {
    /// The former name of [`Shortest::epsilon_derivations`].
    #[deprecated(note = "renamed to `epsilon_derivations`")]
    pub fn erasures(grammar: &Grammar) -> Self {
        Self::epsilon_derivations(grammar)
    }
}
