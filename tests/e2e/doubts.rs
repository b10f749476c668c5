//! What the commands say and do when the file could be read another way.

use crate::support::run_on;

#[test]
fn a_rewrite_remarks_on_a_doubt() {
    let output = run_on("S -> aS | A\nA -> id\n", &["rewrite", "simplify", "g.cfg"]);
    assert!(
        output
            .stderr
            .contains("line 2: `id` is read as 2 terminals"),
        "{}",
        output.stderr
    );
}

#[test]
fn a_rewrite_refuses_a_file_with_a_syntax_error() {
    let grammar = "S -> A 'x'\nA -> ( B | 'y'\nB -> 'b'\nU -> 'u'";
    let refusal = run_on(grammar, &["rewrite", "reduce", "g.cfg"]).refusal();
    assert!(refusal.contains("line 2 has a syntax error"), "{refusal}");
}
