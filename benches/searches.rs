//! Searches that find neither a witness nor a proof, and so must cover every word up to length 12.

use std::path::Path;

use crate::timing::{header, median, shown, time};
use crate::verdicts::{UNDECIDED, command};

pub fn report(scratch: &Path) {
    header(&["No proof, and every word up to length 12", "Whole process"]);
    for (question, grammars) in UNDECIDED {
        let mut search = command(question, grammars, scratch);
        search.args(["--max-length", "12"]);
        let taken = median(5, || {
            time(|| assert!(search.output().unwrap().status.success()))
        });
        println!("| `{question}` over two terminals | {} |", shown(taken));
    }
}
