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
fn answers_say_that_a_character_class_is_one_terminal() {
    for command in [
        &["ambiguity", "g.cfg"][..],
        &["explain", "g.cfg"],
        &["parse", "g.cfg", "2 x"],
        &["compare", "g.cfg", "g.cfg"],
    ] {
        let answer = run_on("S -> [0-9] 'x' | '1' 'x'\n", command).stdout;
        assert!(answer.contains("character class"), "{answer}");
    }
}

#[test]
fn a_rewrite_refuses_a_file_with_a_syntax_error() {
    let grammar = "S -> A 'x'\nA -> ( B | 'y'\nB -> 'b'\nU -> 'u'";
    let refusal = run_on(grammar, &["rewrite", "reduce", "g.cfg"]).refusal();
    assert!(refusal.contains("line 2 has a syntax error"), "{refusal}");
}
