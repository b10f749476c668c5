//! End-to-end tests: the real binary, on the command line and over standard input and output.

mod characters;
mod check;
mod clients;
mod corpus;
mod detection;
mod doubts;
mod everyday;
mod exchange;
mod files;
mod foreign;
mod json_answers;
mod language;
mod lark_peer;
mod limits;
mod live_questions;
mod manual;
mod menu;
mod peers;
mod project;
mod questions;
mod rewrites;
mod robustness;
mod server;
mod standards;
pub mod support;
mod terminal;
mod weights;
