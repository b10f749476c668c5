//! The search for proofs. It may guess wrongly, since the checker has the last word.

mod agenda;
mod automata;
mod bounds;
mod claims;
mod counts;
mod induction;
mod overlap;
mod prover;
mod remainders;
mod replacements;
mod samples;
mod splits;

pub(super) use induction::inclusions;
pub(super) use overlap::no_overlap;
