use grammar_syntax::Hints;

use crate::exchange::{Exported, ImportError, import};

fn read(text: &str) -> Result<Exported, ImportError> {
    import(text, &Hints::default().for_file("g.lark"), &|_| Ok(None))
}

/// Without the lines that pin the reading.
fn rules(text: &str) -> Vec<String> {
    let text = read(text).unwrap().text;
    text.lines()
        .filter(|it| !it.starts_with("# cfg:"))
        .map(String::from)
        .collect()
}

#[test]
fn ebnf_stays_and_what_only_shapes_trees_goes() {
    let text = "?item.2: N -> number // one\n\n  # more\n  | \"(\" [item (_COMMA \\\n item)*] \")\"\n\
                !start: item+ \",\"?\n_COMMA: \",\"\n%import common (INT, WS)\n%import common.NUMBER -> N\n%ignore WS";
    assert_eq!(
        rules(text),
        [
            "start -> item+ ','?",
            "item -> 'N' | '(' ( item ( ',' item )* )? ')'"
        ]
    );
    assert_eq!(
        read(text).unwrap().remarks,
        [
            "dropped: the marks `?` and `!` that shape trees, priorities, aliases, the patterns of tokens, %ignore"
        ]
    );
}

#[test]
fn counts_and_ranges_are_written_out() {
    assert_eq!(
        rules("start: \"a\"~2 \"b\" ~ 1..3 (\"c\" | \"d\")~0"),
        ["start -> 'a' 'a' 'b' ( 'b' 'b'? )?"]
    );
    assert_eq!(
        rules("start: \"0\"..\"2\" | \"\\x41\" \"\\d\""),
        [r"start -> '0' | '1' | '2' | 'A' '\d'"]
    );
    assert_eq!(rules("start: \"a\"~0..1000").len(), 125);
}

#[test]
fn each_use_of_a_template_is_one_rule() {
    let text = "start: list{A, \",\"} list{A, \";\"} list{A, \",\"} twice{pair, A}\n\
                list{x, by}: x (by x)*\ntwice{f, x}: f{f{x}}\npair{x}: x x\n%declare A";
    assert_eq!(
        rules(text),
        [
            "start -> list_A list_A_2 list_A twice_pair_A",
            "list_A -> 'A' ( ',' 'A' )*",
            "list_A_2 -> 'A' ( ';' 'A' )*",
            "twice_pair_A -> pair_pair_A",
            "pair_A -> 'A' 'A'",
            "pair_pair_A -> pair_A pair_A",
        ]
    );
}

#[test]
fn extend_adds_and_override_replaces() {
    let text = "start: a B \"b\"\na: \"x\"\nB: \"b\"\n%extend start: \"y\"\n%override a: \"z\"\n%extend B: \"c\"";
    assert_eq!(rules(text), ["start -> a 'B' 'b' | 'y'", "a -> 'z'"]);
}

#[test]
fn what_the_grammar_lacks_is_said() {
    let remarks = read("%import .other.far\ntop: far typo TYPO /[a-z]\\/+/i")
        .unwrap()
        .remarks;
    let ends = [
        "`top`, is the start symbol",
        r"`/[a-z]\/+/i`",
        "`far`",
        "`typo`",
        "`TYPO`",
    ];
    assert_eq!(remarks.len(), ends.len());
    assert!(
        remarks
            .iter()
            .zip(ends)
            .all(|(remark, end)| remark.ends_with(end)),
        "{remarks:?}"
    );
}

#[test]
fn a_broken_or_endless_file_is_refused_with_its_line() {
    let deep = format!("\nstart: {}", "[(".repeat(100_000));
    let deep_template = format!("\nstart: {}", "t{".repeat(100_000));
    for (text, reason) in [
        ("start: a\na: (b", "expected `)`"),
        ("start: a\nstart: b", "`start` is defined a second time"),
        ("start: a\n%extend a: b", "`a` is changed before"),
        (
            "\nstart: 'a'",
            "expected the end of the line, and found `'`",
        ),
        (
            "\nstart: /a\nb: /c/",
            "this regular expression is never closed",
        ),
        ("\nstart: a~3..2", "the count 3..2"),
        ("\nstart: \"z\"..\"a\"", "a range goes"),
        (
            "t{x}: x\nstart: t{a, b}",
            "the template `t` takes 1 argument, not 2",
        ),
        (
            "start: t{a}\nt{x}: x | t{t{x}}",
            "the templates have more than",
        ),
        ("\nstart: \"a\"~1000000000", "written out"),
        ("\nstart: ((((a~99)+~99)+~99)+~99)", "expected `)`"),
        ("\nstart: (((((a~99)+)~99)+)~99)~99", "written out"),
        (&deep, "brackets are nested"),
        (&deep_template, "brackets are nested"),
    ] {
        let Err(ImportError::Unreadable(found)) = read(text) else {
            panic!("{text}")
        };
        assert_eq!(found.line, Some(2), "{found}");
        assert!(found.reason.starts_with(reason), "{found}");
    }
}
