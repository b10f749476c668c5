//! Which files of a folder may be grammars.

use std::path::Path;

const EXTENSIONS: [&str; 6] = ["cfg", "pcfg", "bnf", "ebnf", "abnf", "gbnf"];

pub fn has_grammar_extension(path: &Path) -> bool {
    let is_known = |extension: &std::ffi::OsStr| {
        EXTENSIONS
            .iter()
            .any(|it| extension.eq_ignore_ascii_case(it))
    };
    path.extension().is_some_and(is_known)
}
