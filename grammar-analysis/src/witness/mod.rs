//! Why a fact holds: a shortest derivation that shows it, or what stands in its way.
//!
//! | Fact | Witness |
//! | --- | --- |
//! | generating | [`Shortest::words`], then [`Shortest::derivation`] |
//! | nullable | the same, or the cheaper [`Shortest::epsilon_derivations`] |
//! | reachable | [`reaching`] |
//! | useful | [`Contexts::derivation`] |
//! | unit pair | [`UnitChains::derivation`] |
//! | cycle | [`Cycles::derivation`], or [`Cycles::outline`] for many |
//! | in FIRST, in FOLLOW | [`beginning`], [`following`] |
//! | non-generating | [`blocks`] |
//! | unreachable, useless | [`approaches`] |
//!
//! Every table must be used with the grammar that it was made from.

mod contexts;
mod corners;
pub(crate) mod cycles;
mod derivation;
pub(crate) mod first_follow;
mod frontier;
mod magnitude;
mod negative;
mod outline;
mod paths;
mod shortest;

pub use crate::compat::witness::*;
pub use contexts::Contexts;
pub use corners::{beginning, following};
pub use cycles::Cycles;
pub use derivation::{Derivation, DerivationStep};
pub use first_follow::{FirstFollow, Follow, first_of, follow_of};
pub use magnitude::Magnitude;
pub use negative::{Approach, Block, approaches, blocks};
pub use outline::{Elision, Part, Stage};
pub use paths::{UnitChains, reaching};
pub use shortest::Shortest;
