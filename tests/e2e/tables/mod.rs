//! Parser tables, their runs, and the rewrite to LL(1).

mod classes;
mod ll1;
mod printing;
mod traces;

const SUMS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";
/// LR(1), but not LALR(1).
const MERGED: &str = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n";
const DANGLING_ELSE: &str = "S -> if S | if S else S | x\n";
