//! `parse`, `generate`, `ambiguity`, `compare`, and what `check` and `export` add to them.

use serde_json::Value;

use crate::support::{Output, Sandbox, corpus, run_on};

const SUMS: &str = "E -> E + E | E * E | ( E ) | id\n";
const ANBN: &str = "S -> aSb | ε\n";
const PALINDROMES: &str = "S -> aSa | bSb | a | b | ε\n";

fn parse(grammar: &str, word: &str) -> Output {
    run_on(grammar, &["parse", "g.cfg", word])
}

fn compare(a: &str, b: &str, options: &[&str]) -> Output {
    let sandbox = Sandbox::with("a.cfg", a);
    sandbox
        .write("b.cfg", b)
        .run(&[&["compare", "a.cfg", "b.cfg"], options].concat())
}

/// The line and message of each diagnostic with this code.
fn reported(grammar: &str, code: &str) -> Vec<(u64, String)> {
    let all = run_on(grammar, &["check", "g.cfg", "--format", "json"]).json();
    let found = all
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["code"] == code);
    let entry = |it: &Value| {
        (
            it["start"]["line"].as_u64().unwrap(),
            it["message"].as_str().unwrap().to_owned(),
        )
    };
    found.map(entry).collect()
}

fn doubling(levels: usize, bottom: &str) -> String {
    let rules = (0..levels).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1));
    format!("{}A{levels} -> {bottom}\n", String::from_iter(rules))
}

#[test]
fn a_tree_is_drawn_with_its_derivation() {
    let expected = "Accepted, with 1 tree.\n\nS\n├─ A\n│  └─ a\n└─ B\n   └─ ε\n\nRightmost derivation\nS ⇒ AB ⇒ A ⇒ a\n";
    let output = run_on(
        "S -> AB\nA -> a\nB -> ε\n",
        &["parse", "g.cfg", "a", "--rightmost"],
    );
    assert_eq!(output.success(), expected);
    let output = run_on(
        SUMS,
        &["parse", "g.cfg", "id + id + id + id", "--trees", "3"],
    )
    .success();
    assert!(output.starts_with("Accepted, with 5 trees. The 3 smallest are shown.\n"));
    assert_eq!(output.matches("Leftmost derivation").count(), 3);
}

#[test]
fn a_rejection_says_where_and_what_could_have_come() {
    for (grammar, word, reason) in [
        (
            SUMS,
            "id + * id",
            "`*` cannot come after `id +`; expected `(` or `id`",
        ),
        (
            SUMS,
            "( id",
            "the word cannot end after `( id`; expected `)`, `*` or `+`",
        ),
        (SUMS, "", "the word cannot be empty; expected `(` or `id`"),
        (
            SUMS,
            "- id",
            "`-`, at the start, is no terminal of the grammar; expected `(` or `id`",
        ),
        (
            SUMS,
            "id+*id",
            "`*` cannot come after `id+`; expected `(` or `id`",
        ),
        (
            ANBN,
            "aSb",
            "`S`, after `a`, is no terminal of the grammar (it is a nonterminal); expected `a` or `b`",
        ),
        (
            ANBN,
            "abb",
            "`b` cannot come after `ab`; expected the end of the word",
        ),
        ("S -> Sa\n", "a", "the grammar derives no word at all"),
    ] {
        assert_eq!(
            parse(grammar, word).expect_code(1).stdout,
            format!("Rejected, with 0 trees: {reason}.\n")
        );
    }
}

#[test]
fn a_list_gets_one_count_a_line() {
    let sandbox = Sandbox::with("g.cfg", "S -> AAAA | E\nA -> a | ε\nE -> EE | 1\nE -> E\n");
    let output = sandbox.run_with_stdin(
        &["parse", "g.cfg", "--words", "-", "--count"],
        "a\r\n\r\na a\n1\nz\n",
    );
    assert_eq!(output.expect_code(1).stdout, "4\n1\n6\ninfinite\n0\n");
    assert_eq!(
        sandbox.run(&["parse", "g.cfg", "aaa", "--count"]).success(),
        "4\n"
    );
    assert!(
        sandbox
            .run(&["parse", "-", "--words", "-"])
            .refusal()
            .contains("standard input")
    );
}

#[test]
fn generated_words_read_back_however_awkward_their_terminals() {
    for grammar in [
        ANBN,
        "S -> A A\nA -> 'new york' | 'new' | 'york' | \"'s\" | ' ' | '\"' | '<b>x</b>'\n",
        "# cfg: notation=compact\nS -> AA\nA -> a | b | 'ab' | ' ' | 'c d'\n",
        "<s> ::= <s> é | 한 | ε\n",
    ] {
        let sandbox = Sandbox::with("g.cfg", grammar);
        let words = sandbox
            .run(&["generate", "g.cfg", "--max-length", "4"])
            .success();
        let distinct = std::collections::BTreeSet::from_iter(words.lines()).len();
        let counts = sandbox.run_with_stdin(&["parse", "g.cfg", "--words", "-", "--count"], &words);
        assert_eq!(counts.success(), "1\n".repeat(distinct), "{words}");
    }
}

#[test]
fn generating_says_why_it_stopped() {
    let generate = |grammar, options: &[&str]| {
        let output = run_on(grammar, &[&["generate", "g.cfg"], options].concat()).expect_code(0);
        (
            output.stdout.replace('\n', " "),
            output.stderr.trim().to_owned(),
        )
    };
    let expect = |words: &str, remark: &str| (words.to_owned(), remark.to_owned());
    assert_eq!(
        generate("S -> bS | aS | ε\n", &["--limit", "5"]),
        expect("ε a b aa ab ", "Stopped at the limit of 5 words.")
    );
    assert_eq!(
        generate(ANBN, &["--max-length", "5"]),
        expect("ε ab aabb ", "That is every word up to length 5: 3 words.")
    );
    assert_eq!(
        generate("S -> AA\nA -> a | ε\n", &[]),
        expect("ε a aa ", "That is the whole language: 3 words.")
    );
    assert_eq!(
        generate("S -> Sa\n", &[]),
        expect("", "The language is empty.")
    );
    assert_eq!(generate(PALINDROMES, &[]).0.split_whitespace().count(), 20);
    let refusal = run_on(&doubling(200, "'a'"), &["generate", "g.cfg"]).refusal();
    assert!(
        refusal.contains("the shortest word has about 1.6×10^60 terminals"),
        "{refusal}"
    );
}

#[test]
fn ambiguity_gives_a_witness_a_proof_or_its_reach() {
    let search = |grammar| run_on(grammar, &["ambiguity", "g.cfg", "--max-length", "12"]);
    let found = search(SUMS).expect_code(1).stdout;
    assert!(
        found.starts_with(
            "Ambiguous: `id + id + id` has more than one parse tree.\nNo shorter word"
        )
    );
    assert!(found.contains("E ⇒ E + E ⇒ E + E + E ⇒") && found.contains("E ⇒ E + E ⇒ id + E ⇒"));
    assert_eq!(
        search(ANBN).success(),
        "Unambiguous: the grammar is LL(1), which proves it.\n"
    );
    assert_eq!(
        search("S -> T | Taa\nT -> aTa | bTb | ab\n").success(),
        "Undecided: no ambiguous word up to length 12.\n"
    );
}

#[test]
fn comparing_matches_terminals_by_name_across_notations() {
    let equal = compare(ANBN, "<t> ::= ε | \"a\" <t> \"b\"\n", &[]).success();
    assert!(
        equal.starts_with("Equal: the useful rules are the same"),
        "{equal}"
    );
    let different = compare("T -> 'b' | 'a' T 'b' |\n", ANBN, &[])
        .expect_code(1)
        .stdout;
    let lines = "Different: a.cfg derives `b`, and b.cfg does not.\nThey agree on all shorter words.\nIn b.cfg, `b` cannot come at the start";
    assert!(
        different.starts_with(lines) && different.ends_with("T ⇒ 'b'\n"),
        "{different}"
    );
    let undecided = compare(
        "S -> a | aS | bSS | SbS | SSb | Sa\n",
        "S -> aT | bSS\nT -> aTbT | bTaT | aT | ε\n",
        &["--max-length", "12"],
    );
    assert_eq!(
        undecided.success(),
        "Undecided: no difference up to length 12.\n"
    );
}

#[test]
fn no_question_is_answered_about_half_a_file() {
    let sandbox = Sandbox::with("g.cfg", "S -> 'a' | A\nA -> 'b\n");
    for command in [
        &["parse", "g.cfg", "a"][..],
        &["generate", "g.cfg"],
        &["ambiguity", "g.cfg"],
        &["compare", "g.cfg", "g.cfg"],
    ] {
        assert!(
            sandbox
                .run(command)
                .refusal()
                .contains("line 2 has a syntax error")
        );
    }
    let broken = "# cfg: expect=ll1,lalr1\n# cfg: accept b\nS -> A | B | 'a'\nA -> 'b\nB -> 'c\n";
    for code in ["test-failed", "ambiguous", "ll1-conflict", "lalr1-conflict"] {
        assert_eq!(reported(broken, code), []);
    }
}

#[test]
fn check_runs_the_tests_in_the_file() {
    let long = "a".repeat(40_000);
    let passing = format!("# cfg: accept a a b b\n# cfg: accept\n# cfg: reject {long}\n{ANBN}");
    run_on(&passing, &["check", "g.cfg"]).expect_code(0);
    let failing = format!("{passing}# cfg: reject ab\n# cfg: accept aab\n");
    run_on(&failing, &["check", "g.cfg"]).expect_code(1);
    assert_eq!(
        reported(&failing, "test-failed"),
        [
            (
                5,
                "`ab` should be rejected, but it has 1 tree: S ⇒ aSb ⇒ ab".into()
            ),
            (
                6,
                "`aab` should be accepted, but the word cannot end after `aab`; expected `b`"
                    .into()
            ),
        ]
    );
}

#[test]
fn the_dangling_else_is_reported_at_its_rule() {
    let grammar = "P -> begin S end\nS -> if c then S | if c then S else S | x\n";
    let [(2, message)] = &reported(grammar, "ambiguous")[..] else {
        panic!()
    };
    assert!(
        message
            .starts_with("`begin if c then if c then x else x end` has more than one parse tree")
    );
    assert_eq!(message.matches("P ⇒ begin S end ⇒").count(), 2);
    assert_eq!(
        reported(
            &grammar.replace("| x", "| x  # cfg: allow=ambiguous"),
            "ambiguous"
        ),
        []
    );
    assert_eq!(reported(grammar, "lalr1-conflict"), []);

    let expecting = format!("{grammar}# cfg: expect=ll1,lalr1\n");
    let ll1 = "LL(1) conflict: after `begin`, with `if` next, the parser can expand `S -> if c then S` or expand `S -> if c then S else S`";
    assert_eq!(reported(&expecting, "ll1-conflict"), [(2, ll1.into())]);
    let lalr1 = "LALR(1) shift/reduce conflict: after `begin if c then if c then x`, with `else` next, \
        the parser can reduce by `S -> if c then S` or shift in `S -> if c then S • else S`";
    assert_eq!(reported(&expecting, "lalr1-conflict"), [(2, lalr1.into())]);
}

#[test]
fn ebnf_is_answered_in_the_terms_it_was_written_in() {
    let grammar = "# cfg: expect=ll1\nL -> I ( ',' I )* ','?\nI -> 'x'\n";
    let tree = "L\n├─ I\n│  └─ 'x'\n├─ ','\n└─ I\n   └─ 'x'\n\nLeftmost derivation\nL ⇒ I ',' I ⇒ 'x' ',' I ⇒ 'x' ',' 'x'\n";
    assert_eq!(
        parse(grammar, "x , x").success(),
        format!("Accepted, with 1 tree.\n\n{tree}")
    );
    let conflict = "LL(1) conflict: after `x`, with `,` next, the parser can take `',' I` in `( ',' I )*` or leave `( ',' I )*`";
    assert_eq!(reported(grammar, "ll1-conflict"), [(2, conflict.into())]);
    assert!(
        parse("S -> 'x'* 'x'?\n", "x")
            .success()
            .contains("It looks like tree 1")
    );
}

#[test]
fn the_graph_marks_its_parts_and_escapes_its_names() {
    let grammar = "<s> ::= <a\"\\&> | <d> x\n<a\"\\&> ::= ε\n";
    let dot = run_on(grammar, &["export", "g.cfg", "--to", "dot"]).success();
    let body = r#"
  n0 [label="s", peripheries=2, style=rounded];
  n1 [label="a\"\\&amp;", style=rounded];
  n2 [label="d", color=red, fontcolor=red];
  n0 -> n1 [style=dashed];
  n0 -> n2 [color=gray];
}
"#;
    assert!(dot.ends_with(body), "{dot}");
}

#[test]
fn huge_trees_are_cut_short() {
    let chain =
        String::from_iter((0..20_000).map(|n| format!("A{n} -> A{}\n", n + 1))) + "A20000 -> 'a'\n";
    let deep = parse(&chain, "a").success();
    assert!(deep.contains("… and 18,002 more nodes\n") && deep.ends_with("⇒ A20000\n⇒ 'a'\n"));
    let vast = parse(&doubling(200, "'a' | B |\nB ->"), "").success();
    assert!(
        vast.starts_with("Accepted, with at least 2^1048576 trees.")
            && vast.contains("… and at least")
    );
}

#[test]
fn the_corpus_sentences_have_their_published_counts() {
    let Some(corpus) = corpus() else { return };
    for (name, sentences) in [("atis", 98), ("commandtalk", 162)] {
        let list = std::fs::read(corpus.join(format!("nltk/{name}_sentences.txt"))).unwrap();
        let list = String::from_utf8_lossy(&list);
        let lines = list.lines().filter(|line| !line.starts_with('#'));
        let (counts, words): (Vec<_>, Vec<_>) =
            lines.filter_map(|line| line.split_once(" : ")).unzip();
        let grammar = corpus.join(format!("nltk/{name}.cfg"));
        let command = [
            "parse",
            grammar.to_str().unwrap(),
            "--words",
            "-",
            "--count",
        ];
        let output = Sandbox::default().run_with_stdin(&command, words.join("\n"));
        assert_eq!(
            (Vec::from_iter(output.stdout.lines()), words.len()),
            (counts, sentences)
        );
    }
}
