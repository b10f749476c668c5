//! The server reads what the editor plugins claim. Their own tests run the same cases and rows.

use serde_json::Value;

use crate::corpus::rows;
use crate::foreign::everyday;
use crate::support::Sandbox;

fn is_grammar(text: impl AsRef<[u8]>) -> bool {
    let output = Sandbox::with("a.cfg", text).run(&["export", "a.cfg", "--to", "json"]);
    output.code == Some(0) || output.stderr.contains("has a syntax error")
}

/// The cases under `unclaimed` are left out: the server reads them if it is asked to.
#[test]
fn the_shared_cases_are_grammars_or_not_as_for_the_plugins() {
    let cases: Value = serde_json::from_str(include_str!("../editors/detection.json")).unwrap();
    let mut wrong = Vec::new();
    for (kind, expected) in [("grammars", true), ("abnf", true), ("others", false)] {
        let cases = cases[kind].as_object().unwrap().iter();
        wrong.extend(cases.filter(|(_, text)| is_grammar(text.as_str().unwrap()) != expected));
    }
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn real_files_are_grammars_or_not_as_for_the_plugins() {
    let listed = |expect| rows(expect).into_iter().map(|row| row.path);
    let grammars = listed("read").chain(everyday("read").into_iter().map(|(path, _)| path));
    let all = grammars
        .map(|it| (it, true))
        .chain(listed("not-a-grammar").map(|it| (it, false)));
    let wrong: Vec<_> = all
        .filter(|(path, expected)| is_grammar(std::fs::read(path).unwrap()) != *expected)
        .collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}
