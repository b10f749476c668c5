//! `import`, `export` and "Convert notation".

use std::collections::BTreeSet;

use serde_json::json;

use crate::support::{Client, Rules, Sandbox, run_on};

const URI: &str = "file:///g.cfg";

/// Names that each format must escape or change.
pub const AWKWARD: &str = r#"# cfg: notation=bnf escapes=yes
<the start> ::= <E'> "<&>" | <error> "error" <문장> | <missing> "%%" | ε
<E'> ::= "'" "\"" "\\" | "both ' and \"" | "a b" "é" "{" "$^_~#" | "E'"
<error> ::= "while" <E'> "λ" | "X" "x" "1" "/*"
<문장> ::= "가" | <the start> "|"
"#;

#[test]
fn importing_an_export_gives_the_same_grammar() {
    for grammar in [
        AWKWARD,
        "S -> aSb | A\nA -> ε | <\n",
        "%start T\nS -> 'a'\nT -> (S | 'bb')+\n",
    ] {
        for format in ["bison", "jflap"] {
            let exported = run_on(grammar, &["export", "g.cfg", "--to", format]).expect_code(0);
            let imported = Sandbox::default()
                .run_with_stdin(&["import", "-"], &exported.stdout)
                .expect_code(0);
            let expected = Rules::read(grammar)
                .renamed(&exported.stderr)
                .renamed(&imported.stderr);
            assert_eq!(
                Rules::read(&imported.stdout),
                expected,
                "{}",
                exported.stdout
            );
        }
    }
}

#[test]
fn an_import_says_what_it_dropped_and_takes_a_notation() {
    let sandbox = Sandbox::with(
        "g.y",
        "%token NUM\n%left '+'\n%%\nsum: sum '+' sum { add(); } | NUM;\n",
    );
    let output = sandbox.run(&["import", "g.y"]);
    assert!(
        output
            .stderr
            .starts_with("g.y: precedence and associativity were dropped")
    );
    assert_eq!(output.success(), "sum -> sum '+' sum | 'NUM'\n");
    let bnf = sandbox
        .run(&["import", "g.y", "--notation", "bnf"])
        .success();
    assert_eq!(bnf, "<sum> ::= <sum> + <sum> | NUM\n");
}

#[test]
fn an_automaton_with_a_dead_state_keeps_its_language() {
    let automaton = r#"<structure><type>fa</type><automaton>
        <state id="0" name="q0"><initial/><final/></state><state id="1" name="1"/><state id="2" name="trap"/>
        <transition><from>0</from><to>1</to><read>1</read></transition>
        <transition><from>1</from><to>0</to><read>0</read></transition>
        <transition><from>0</from><to>2</to><read>0</read></transition>
        </automaton></structure>"#;
    let grammar = Sandbox::with("a.jff", automaton)
        .run(&["import", "a.jff"])
        .success();
    let words: Vec<_> = Rules::read(grammar)
        .words(5, 100)
        .iter()
        .map(|word| word.concat())
        .collect();
    assert_eq!(words, ["", "10", "1010"]);
}

#[test]
fn the_pushdown_automaton_accepts_exactly_the_language() {
    for grammar in [
        "S -> aSbS | ε",
        "E -> E+Z | Z\nZ -> Z*F | F\nF -> (E) | x",
        "S -> SA | b\nA -> a | ε | C",
    ] {
        let automaton = run_on(grammar, &["export", "g.cfg", "--to", "pda"]).success();
        let words = Rules::read(grammar)
            .words(6, 1000)
            .iter()
            .map(|word| word.concat())
            .collect();
        assert_eq!(accepted_words(&automaton, 6), words, "{automaton}");
    }
}

/// Runs the automaton as JFLAP does: from state 0 with `Z` on the stack, to the final state 2.
fn accepted_words(automaton: &str, max_length: usize) -> BTreeSet<String> {
    assert!(automaton.contains("<type>pda</type>") && automaton.contains("<final/>"));
    let transitions = automaton.split("<transition>").skip(1).map(|transition| {
        ["from", "to", "read", "pop", "push"].map(|tag| {
            let inside = transition.split_once(&format!("<{tag}>"));
            inside.map_or("", |(_, rest)| rest.split('<').next().unwrap())
        })
    });
    let transitions: Vec<_> = transitions.collect();
    let (mut accepted, mut pending) = (BTreeSet::new(), vec![("0", String::new(), "Z".to_owned())]);
    while let Some((state, word, stack)) = pending.pop() {
        for &[from, to, read, pop, push] in &transitions {
            if let Some(below) = stack
                .strip_prefix(pop)
                .filter(|_| from == state && word.len() + read.len() <= max_length)
            {
                pending.push((to, word.clone() + read, [push, below].concat()));
            }
        }
        accepted.extend((state == "2").then_some(word));
    }
    accepted
}

#[test]
fn what_an_export_leaves_out_is_reported() {
    let remarks = |grammar, format| {
        run_on(grammar, &["export", "g.cfg", "--to", format])
            .expect_code(0)
            .stderr
    };
    assert_eq!(remarks("S -> 'a' [0.5] | 'b' [0.5]", "nltk"), "");
    assert_eq!(
        remarks("S -> 'a' [0.5] | 'b' [0.5]", "bison"),
        "g.cfg: the weights were dropped\n"
    );
    assert!(remarks("S -> 'a'*", "latex").contains("EBNF was expanded"));
    assert!(remarks("S -> 'a' [0-9]", "nltk").contains("a rule that lists them"));
    assert!(remarks("S -> 'a' [^0-9]", "nltk").contains("`[^0-9]` became one terminal"));
}

#[test]
fn a_file_that_was_not_read_whole_is_not_exported() {
    for format in [
        "json", "nltk", "bison", "jflap", "latex", "pda", "bnf", "quoted",
    ] {
        let output = run_on(
            "S -> 'a' T\nT -> 'b\n",
            &["export", "g.cfg", "--to", format],
        );
        assert_eq!(output.stdout, "");
        assert!(output.refusal().contains("line 2"));
    }
}

#[test]
fn an_editor_exports_and_converts() {
    let mut client = Client::with_actions();
    let text = "# 😀\nE -> x E'\nE' -> + E | ε  # tail\n";
    client.open(URI, text);

    let exported = client.request_on(URI, "cfg-lsp/export", json!({"to": "nltk"}));
    assert_eq!(exported["text"], "E -> 'x' E_prime\nE_prime -> '+' E |\n");
    assert_eq!(
        exported["remarks"],
        json!(["renamed the nonterminal `E'` to `E_prime`"])
    );
    let unknown = client.try_request(
        "cfg-lsp/export",
        json!({"textDocument": {"uri": URI}, "to": "pdf"}),
    );
    assert_eq!(unknown.unwrap_err()["code"], -32602);

    let actions = client.actions_at(URI, "E", &["refactor.rewrite"]);
    let action = actions
        .iter()
        .find(|it| it["title"] == "Convert notation to bnf");
    client.apply(URI, &action.unwrap()["edit"]);
    assert_eq!(
        client.text(URI),
        "# 😀\n<E> ::= x <E'>\n<E'> ::= + <E> | ε  # tail\n"
    );
}
