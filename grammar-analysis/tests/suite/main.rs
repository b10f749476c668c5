//! The crate's tests, in one binary so that they share fixtures and the oracle.

mod compat;
mod facts;
mod fixture;
mod ll1;
mod lr_tables;
mod oracle;
mod parse;
mod proof_checker;
mod proof_soundness;
mod proofs;
mod random;
mod rewrite_cases;
mod rewrite_checks;
mod rewrite_limits;
mod rewrite_properties;
mod search;
mod tables;
mod tree_counts;
mod weight;
mod weight_oracle;
mod weighted;
mod witness;
