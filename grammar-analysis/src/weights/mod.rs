//! Sums over the infinitely many derivations of a weighted grammar.
//!
//! A nonterminal's *mass* is the total weight of its words. In a probabilistic grammar, whose
//! heads each sum to 1, that is the probability that a derivation from it ends.
//!
//! | Question | Where |
//! | --- | --- |
//! | What does a word weigh, and which are its likeliest trees? | [`Forest::weigh`](crate::parse::Forest::weigh) |
//! | What does each symbol's ε weigh, or the unit chains between two? | [`epsilon_weights`], [`Chains`] |
//! | Why is a weight infinite? | [`divergent_cycle`] |
//! | Do derivations end with probability 1? | [`endless_recursions`] |
//! | How do the heads sum to 1 again once dead alternatives are gone? | [`normalize`] |
//! | Which word is the likeliest? | [`Distribution`] |
//! | What is a random word? | [`Sampler`] |

mod chains;
mod distribution;
mod divergence;
pub(crate) mod equations;
mod linear;
pub(crate) mod masses;
mod sample;
mod sums;
mod termination;

pub use chains::Chains;
pub use distribution::{Distribution, LikeliestWord};
pub use divergence::divergent_cycle;
pub use masses::epsilon_weights;
pub use sample::Sampler;
pub use sums::{Normalized, SUM_TOLERANCE, head_sum, normalize, sums_to_one, with_unit_sums};
pub use termination::{EndlessRecursion, endless_recursions};
