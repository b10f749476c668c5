//! Searches that find nothing, and so must cover every word up to length 12.

use std::fs;
use std::path::Path;

use crate::timing::{header, median, process, shown};

const PALINDROMES: &str = "S -> aSa | bSb | a | b | ε";
const BALANCED: &str = "S -> aB | bA | ε\nA -> aS | bAA\nB -> bS | aBB";
const BALANCED_TOO: &str = "S -> aSbS | bSaS | ε";

pub fn report(scratch: &Path) {
    header(&["Every word up to length 12", "Whole process"]);
    let file = |name: &str, text: &str| {
        fs::write(scratch.join(name), text).unwrap();
        scratch.join(name)
    };
    let (palindromes, first, second) = (
        file("p.cfg", PALINDROMES),
        file("a.cfg", BALANCED),
        file("b.cfg", BALANCED_TOO),
    );
    let ambiguity = median(5, || {
        process(&[&"ambiguity", &palindromes, &"--max-length", &"12"])
    });
    println!(
        "| `ambiguity` of palindromes over two terminals | {} |",
        shown(ambiguity)
    );
    let compare = median(5, || {
        process(&[&"compare", &first, &second, &"--max-length", &"12"])
    });
    println!(
        "| `compare` of two grammars for as many a's as b's | {} |",
        shown(compare)
    );
}
