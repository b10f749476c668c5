use grammar_syntax::{Hints, Notation};

use crate::exchange::{Exported, ImportError, import};

fn with_files(text: &str, files: &[(&str, &str)]) -> Result<Exported, ImportError> {
    let beside = |name: &str| {
        Ok(files
            .iter()
            .find(|it| it.0 == name)
            .map(|it| it.1.to_owned()))
    };
    import(text, &Hints::default().for_file("G.g4"), &beside)
}

fn imported(rules: &str) -> Exported {
    with_files(&format!("grammar G; {rules}"), &[]).unwrap()
}

/// Without the lines that pin the reading.
fn rules(exported: &Exported) -> Vec<&str> {
    exported
        .text
        .lines()
        .filter(|it| !it.starts_with("# cfg:"))
        .collect()
}

fn refusal(text: &str) -> String {
    match with_files(text, &[("Bad.g4", "lexer grammar Bad;\nA : 'a ;")]) {
        Err(ImportError::Unreadable(error)) => error.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn ebnf_stays_and_a_token_is_one_terminal_with_its_literal() {
    let result = imported(
        r"list : '[' (N (COMMA N)* ','?)? ']' NL+ | ; COMMA : ',' ; NL : '\n' ; N : [\]0-9;]+ ;",
    );
    assert_eq!(
        rules(&result),
        [r#"list -> '[' ( 'N' ( ',' 'N' )* ','? )? ']' 'NL'+ | """#]
    );
}

#[test]
fn what_is_dropped_is_listed() {
    let result = imported(
        "options { caseInsensitive = true; } @parser::members { s = '}'; }
         e[int p] returns [int[] v] locals [int i] @init { a(); }
           : <assoc=right> l=e op+=('^'|'**') e[1] # Power | {ok()}?<fail={'no'}> N*? { b(\"}\"); } # Atom ;
           catch [E e] { } finally { }
         fragment D : [0-9] ; N : D+ -> pushMode(M) ; mode M ; W : ' ' -> skip ;",
    );
    assert_eq!(rules(&result), ["e -> e ( '^' | '**' ) e | 'N'*"]);
    for what in [
        "case-ins",
        "actions",
        "arguments",
        "associativity",
        "labels",
        "predicates",
        "non-greedy",
        "lexer rules",
        "lexer modes",
        "precedence",
    ] {
        assert!(
            result.remarks[0].contains(what),
            "{what}: {:?}",
            result.remarks
        );
    }
}

#[test]
fn eof_chooses_the_start_and_goes_only_where_nothing_can_follow() {
    let result = imported("item : 'a' ; file : item+ end ; end : ';' | EOF ;");
    assert_eq!(
        rules(&result),
        ["file -> item+ end", "item -> 'a'", "end -> ';' | \"\""]
    );
    let result = imported("file : line+ ; line : 'a' (';' | EOF) ;");
    assert_eq!(
        rules(&result),
        ["file -> line+", "line -> 'a' ( ';' | 'EOF' )"]
    );
    assert!(result.remarks[0].contains("more can follow the EOF in `line`"));
}

#[test]
fn a_wildcard_ranges_over_the_tokens_that_reach_the_parser() {
    let result = imported(
        "s : ~(A | 'b') | 'c' . ; A : 'a' ; N : [0-9] ; fragment F : 'f' ; W : ' ' -> skip ;",
    );
    assert_eq!(
        rules(&result),
        ["s -> 'c' | 'N' | 'c' ( 'a' | 'b' | 'c' | 'N' )"]
    );
}

#[test]
fn the_lexer_and_imports_are_read_from_beside_the_file() {
    let files = [
        ("SumLexer.g4", "lexer grammar SumLexer; PLUS : '+' ;"),
        ("Words.g4", "lexer grammar Words; PLUS : 'plus' ;"),
        (
            "Atoms.g4",
            "parser grammar Atoms; import SumParser; sum : X ; atom : N ;",
        ),
    ];
    let read = |options| {
        with_files(
            &format!("parser grammar SumParser; {options} sum : atom PLUS '+' ;"),
            &files,
        )
        .unwrap()
    };
    assert_eq!(
        rules(&read("import Atoms;")),
        ["sum -> atom '+' '+'", "atom -> 'N'"]
    );
    assert_eq!(
        rules(&read("options { tokenVocab = Words; }")),
        ["sum -> atom 'plus' '+'"]
    );
    assert!(
        read("options { tokenVocab = Gone; }")
            .remarks
            .last()
            .unwrap()
            .ends_with("`Gone.g4`")
    );
}

#[test]
fn every_notation_can_be_asked_for() {
    let text = "grammar G; list : 'a' (',' 'a')* EOF ;";
    for notation in Notation::ALL {
        let result = import(text, &Hints::of_notation(Some(notation)), &|_| Ok(None)).unwrap();
        let snapshot = crate::document::Snapshot::new(&result.text, None);
        assert_eq!(
            (
                snapshot.tree.notation(),
                snapshot.grammar().production_count()
            ),
            (notation, 3)
        );
    }
}

#[test]
fn a_broken_file_is_refused_with_its_line() {
    let deep = format!("grammar G;\ns : {} ;", "(".repeat(100_000));
    for (text, reason) in [
        (
            "grammar G;\ns : a\nt : b ;",
            "line 3: expected `;` after the rule `s`, and found `:`",
        ),
        ("grammar G;\ns : (a\n;", "line 2: this `(` is never closed"),
        (
            "grammar G;\ns : a ;\ns : b ;",
            "line 3: `s` is defined a second time",
        ),
        (
            "grammar G;\ns : 'a'..'z' ;",
            "line 2: a range of characters",
        ),
        (
            "parser grammar P;\ns : A\n . ;",
            "line 3: `.` and `~` range over all tokens, and `PLexer.g4`",
        ),
        ("grammar G;\ns : ~'a' ;", "line 2: no token is left"),
        (
            "parser grammar P; options { tokenVocab=Bad; } s : A ;",
            "Bad.g4: line 2: this quote",
        ),
        ("grammar G; A : 'a' ;", "it has no parser rule"),
        (&deep, "line 2: brackets are nested"),
    ] {
        assert!(refusal(text).starts_with(reason), "{}", refusal(text));
    }
}
