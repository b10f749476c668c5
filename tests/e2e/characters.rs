//! Classes as sets of characters, words as people type them, and a chosen start symbol.

use std::fs;
use std::path::Path;

use crate::support::{Output, Sandbox, corpus, run_on};

const SUMS: &str = "E -> E + T | T\nT -> id | ( E )\n";
const NUMBER: &str = "number ::= [0-9]+ (\".\" [0-9]+)?\n";
const LINES: &str = "# cfg: words=text\ntext ::= line*\nline ::= [a-z]+ (\" = \" [0-9])? \"\\n\"\n";

fn ask(grammar: &str, command: &str, arguments: &[&str]) -> Output {
    run_on(grammar, &[&[command, "g.cfg"], arguments].concat())
}

fn count(grammar: &str, word: &str) -> String {
    ask(grammar, "parse", &[word, "--count"])
        .stdout
        .trim()
        .into()
}

fn compare(one: &str, other: &str) -> Output {
    let sandbox = Sandbox::with("a.cfg", one);
    sandbox
        .write("b.cfg", other)
        .run(&["compare", "a.cfg", "b.cfg"])
}

/// A row of `explain`, without its label.
fn row(grammar: &str, symbol: &[&str], label: &str) -> String {
    let page = ask(grammar, "explain", symbol).success();
    let line = page
        .lines()
        .find_map(|line| line.trim().strip_prefix(label));
    line.unwrap_or_else(|| panic!("{page}")).trim().into()
}

#[track_caller]
fn assert_starts(text: &str, start: &str) {
    assert!(text.starts_with(start), "{text}");
}

#[test]
fn the_grammar_finds_the_terminals() {
    let digits = "<n> ::= <d> | <d> <n>\n<d> ::= 0 | 1 | 2\n";
    let greedy_fails = "S -> 'a' 'bc' | 'ab' 'd' | 'x' 'y' | 'xy' 'z'\n";
    let two_splits = "S -> 'a' 'bc' | 'ab' 'c'\n";
    let keyword = "S -> 'if' '!' | [a-z]+\n";
    for (grammar, word, trees) in [
        (SUMS, "id+(id)", "1"),
        (SUMS, "id + (id)", "1"),
        (SUMS, "i d", "0"),
        (digits, "120", "1"),
        (greedy_fails, "abc", "1"),
        (greedy_fails, "xy", "1"),
        (two_splits, "abc", "2"),
        (two_splits, "ab c", "1"),
        (NUMBER, "3.14", "1"),
        (NUMBER, "3 . 1 4", "1"),
        (NUMBER, "3.", "0"),
        (NUMBER, "[0-9] . [0-9]", "1"),
        (keyword, "if", "1"),
        (keyword, "iffy", "1"),
        ("S -> 'a' [^a-z] 'b'\n", "a b", "1"),
        ("S -> 'a' [^a-z] 'b'\n", "a $'\\n' b", "1"),
    ] {
        assert_eq!(count(grammar, word), trees, "{word} by {grammar}");
    }
}

#[test]
fn an_unknown_word_of_a_lexicon_is_not_spelled_out() {
    let grammar = |nouns: usize| {
        let nouns = (1..=nouns).map(|length| format!(" | 'n{}'", "o".repeat(length)));
        format!("S -> 'to' N\nN -> 'a' 'b'{}\n", String::from_iter(nouns))
    };
    assert_eq!(count(&grammar(10), "to ab"), "1");
    assert_eq!(count(&grammar(300), "to ab"), "0");
}

#[test]
fn a_tree_shows_the_class_and_what_it_matched() {
    let tree = ask(NUMBER, "parse", &["3.1"]).success();
    assert!(
        tree.contains("number\n├─ [0-9] → 3\n├─ \".\"\n└─ [0-9] → 1\n"),
        "{tree}"
    );
    assert_eq!(
        ask(NUMBER, "parse", &["31x"]).expect_code(1).stdout,
        "Rejected, with 0 trees: `x` cannot come after `31`; expected the end of the word, `.` or `[0-9]`.\n"
    );
}

#[test]
fn a_reject_line_that_holds_for_lack_of_spaces_still_holds_and_says_so() {
    let check = |line: &str| {
        ask(
            &format!("# cfg: allow-file=unit-production\n{line}\n{SUMS}"),
            "check",
            &[],
        )
    };
    assert_eq!(
        check("# cfg: accept id+id\n# cfg: reject id+").success(),
        ""
    );
    let doubt = check("# cfg: reject id+id").success();
    assert_starts(
        &doubt,
        "warning[doubtful-reading]: this word is rejected only for lack of spaces",
    );
    ask(&format!("# cfg: reject 42\n{NUMBER}"), "check", &[]).expect_code(1);
}

#[test]
fn in_text_spaces_count_and_line_ends_read_back() {
    for (word, trees) in [
        ("a = 1\n", "1"),
        (r"$'a\nb\n'", "1"),
        ("a=1\n", "0"),
        (" a\n", "0"),
        ("", "1"),
    ] {
        assert_eq!(count(LINES, word), trees, "{word:?}");
    }
    let listed = ask(LINES, "generate", &["--limit", "30"]).success();
    assert_starts(&listed, "ε\n$'a\\n'\n$'b\\n'\n");
    let sandbox = Sandbox::with("g.cfg", LINES);
    let counts = sandbox.run_with_stdin(&["parse", "g.cfg", "--words", "-", "--count"], listed);
    assert_eq!(counts.success(), "1\n".repeat(30));
    let tests = "# cfg: accept $'a = 1\\n'\n# cfg: reject $'a = 1 \\n'\n# cfg: reject a\n";
    ask(&[LINES, tests].concat(), "check", &[]).success();
    let doubled = "# cfg: words=text escapes=yes\nS -> \"\\\\n\" | \"\\t\"\n";
    assert_eq!(
        [r"\n", "\n", "\t"].map(|word| count(doubled, word)),
        ["1", "0", "1"]
    );
}

#[test]
fn a_file_is_one_word_and_its_rejection_has_a_place() {
    let parse = |grammar, text| {
        Sandbox::with("g.cfg", grammar).run_with_stdin(&["parse", "g.cfg", "--input", "-"], text)
    };
    assert_eq!(
        parse(LINES, "a\nb = 1\n").success(),
        "Accepted, with 1 tree.\n"
    );
    assert_eq!(
        parse(SUMS, "id +\n (id)\n").success(),
        "Accepted, with 1 tree.\n"
    );
    for (grammar, text, reason) in [
        (
            LINES,
            "a\nb = x\n",
            "line 2, column 5: `x` cannot come after",
        ),
        (LINES, "a\nb", "line 2, column 2: the word cannot end"),
        (
            SUMS,
            "\nid +\r\n  + id",
            "line 3, column 3: `+` cannot come",
        ),
        (SUMS, "\n id+\n(id))", "line 3, column 5: `)` cannot come"),
        (
            "S -> aSb | c",
            "aa\nbcb",
            "line 2, column 1: `b` cannot come",
        ),
    ] {
        let output = parse(grammar, text).expect_code(1).stdout;
        assert_starts(&output, &format!("Rejected, with 0 trees: {reason}"));
    }
}

#[test]
fn classes_overlap_in_every_verdict() {
    let overlap = "name ::= [a-z] \"!\" | \"a\" \"!\"\n";
    assert_starts(
        &ask(overlap, "ambiguity", &[]).expect_code(1).stdout,
        "Ambiguous: `a !` has",
    );
    assert_starts(
        &row(overlap, &[], "LL(1)"),
        "no: at the start, with `a` next",
    );
    let late = "S -> [a-b] 'x' 'y' | [a-c] 'x' 'z'\n";
    assert_eq!(row(late, &[], "LALR(1)"), "yes");
    assert_starts(
        &row(late, &[], "LL(1)"),
        "no: at the start, with `[a-b]` next",
    );
    assert_starts(
        &ask("S -> [a-cb-d]+\n", "ambiguity", &[]).success(),
        "Unambiguous",
    );
    let text = "# cfg: words=text\nS -> 'ab' | 'a' 'b'\n";
    assert_starts(
        &ask(text, "ambiguity", &[]).expect_code(1).stdout,
        "Ambiguous: `ab` has",
    );
}

#[test]
fn first_and_follow_hold_characters() {
    let grammar = "# cfg: words=text\nS -> A 'end'\nA -> 'true' | [0-9] | '5' 'x'\n";
    let sets = row(grammar, &["A"], "FIRST");
    assert_eq!(
        Vec::from_iter(sets.split_whitespace()).join(" "),
        "{[0-9], \"t\"} FOLLOW {\"e\"}"
    );
}

#[test]
fn the_shortest_word_has_the_fewest_characters() {
    let grammar = "# cfg: words=text\nS -> 'true' | [0-9] '!'\n";
    assert_eq!(row(grammar, &[], "Shortest word"), "S ⇒ [0-9] '!'");
}

#[test]
fn the_words_listed_are_words_of_characters() {
    let small = ask("S -> [a-c] '!'\n", "generate", &[]);
    assert_eq!(small.stdout, "a !\nb !\nc !\n");
    assert_eq!(small.stderr, "That is the whole language: 3 words.\n");
    let large = ask("S -> [^a] '!'\n", "generate", &[]);
    assert_starts(&large.stdout, "! !\nb !\nc !\n");
    assert!(
        large.stderr.contains("`[^a]` is shown by only a few"),
        "{large:?}"
    );
}

#[test]
fn a_comparison_splits_both_alphabets() {
    let listed = "x ::= \"a\" \"!\" | \"b\" \"!\"\n";
    assert_starts(&compare("x ::= [a-b] \"!\"\n", listed).success(), "Equal");
    let wider = compare("x ::= [a-c] \"!\"\n", listed).expect_code(1).stdout;
    assert_starts(
        &wider,
        "Different: a.cfg derives `c !`, and b.cfg does not.",
    );
    let mixed = compare(
        "# cfg: words=text\nS -> 'a' 'b' [0-1]\n",
        "S -> 'ab0' | 'ab' '1'\n",
    )
    .success();
    assert_starts(&mixed, "Equal");
    assert!(
        mixed.contains("The tokens of b.cfg are read as text"),
        "{mixed}"
    );
    let cnf = run_on(LINES, &["rewrite", "cnf", "g.cfg"]).success();
    assert_starts(&compare(LINES, &cnf).success(), "Equal");
}

#[test]
fn nothing_is_claimed_that_depends_on_an_opaque_terminal() {
    let grammar = "S -> [^\\q] 'x' | 'a' 'x'\n";
    let doubt = "it depends on `[^\\q]`, whose meaning is not modelled";
    assert_eq!(
        ask(grammar, "ambiguity", &[]).success(),
        format!("Undecided: {doubt}.\n")
    );
    for label in ["Language", "LL(1)", "SLR(1)", "LALR(1)", "Unambiguous"] {
        assert_starts(&row(grammar, &[], label), "undecided: it depends on");
    }
    let expecting = ask(&format!("# cfg: expect=ll1\n{grammar}"), "check", &[]).stdout;
    assert!(expecting.contains(doubt), "{expecting}");
    for other in [grammar, "S -> 'a' 'x' | 'b' 'x'\n"] {
        assert_eq!(
            compare(grammar, other).success(),
            format!("Undecided: in a.cfg, {doubt}.\n")
        );
    }
    compare(grammar, "S -> 'a' 'x' | 'y'\n").expect_code(1);
    ask(&format!("{grammar}S -> [a-b] 'x'\n"), "ambiguity", &[]).expect_code(1);
    assert_eq!(count(grammar, "[^\\q] x"), "1");
}

#[test]
fn every_command_takes_a_start_symbol() {
    let grammar = "S -> A b\nA -> a A | c\n";
    ask(grammar, "parse", &["a c", "--start", "A"]).success();
    assert_starts(
        &ask(grammar, "generate", &["--start", "A"]).success(),
        "c\n",
    );
    let unreachable = ask(grammar, "check", &["--start", "A"]).stdout;
    assert!(unreachable.contains("`S` is unreachable"), "{unreachable}");
    for command in ["check", "fmt", "explain", "generate", "ambiguity"] {
        let refusal = ask(grammar, command, &["--start", "Z"]).refusal();
        assert_starts(
            &refusal,
            "cfg-lsp: g.cfg: --start names `Z`, which has no rule\n",
        );
    }
}

#[test]
fn a_file_that_is_written_states_the_chosen_start_symbol() {
    for setting in ["", "# cfg: start=S\n"] {
        let sandbox = Sandbox::with("g.cfg", format!("{setting}S -> A b\nA -> a A | c\n"));
        let exported = sandbox.run(&["export", "g.cfg", "--to", "bnf", "--start", "A"]);
        assert_starts(&exported.success(), "# cfg: start=<A>\n");
        sandbox
            .run(&["rewrite", "left-factor", "g.cfg", "--start", "A", "--write"])
            .success();
        assert_eq!(
            sandbox.read("g.cfg"),
            "# cfg: start=A\nS -> A b\nA -> a A | c\n"
        );
    }
}

#[test]
fn an_export_says_what_became_of_classes_and_text() {
    let export = |format| ask(LINES, "export", &["--to", format]).expect_code(0);
    for format in ["nltk", "bison", "jflap", "pda"] {
        let remarks = export(format).stderr;
        assert!(remarks.contains("each class a rule"), "{remarks}");
        assert!(remarks.contains("words are no longer text"), "{remarks}");
    }
    assert!(!export("latex").stderr.contains("class"));
    let json = export("json").json();
    assert_eq!(json["classes"], serde_json::json!(["[a-z]", "[0-9]"]));
    assert_eq!(json["words"], "text");
}

#[test]
fn choosing_the_first_head_settles_a_doubt_about_the_start_symbol() {
    let sandbox = Sandbox::with("g.cfg", "A -> a\nB -> A b\nC -> B c\nS -> C C\n");
    sandbox
        .run(&["rewrite", "reduce", "g.cfg", "--start", "A", "--write"])
        .success();
    assert_eq!(sandbox.read("g.cfg"), "# cfg: start=A\nA -> a\n");
}

#[test]
fn a_regular_expression_adds_no_trees_and_may_count_high() {
    let text = |regex: &str| format!("# cfg: words=text\nS ::= {regex} \"!\"\n");
    for (regex, word, trees) in [
        ("/[a]*a*/", "aaa!", "1"),
        ("/([a]|ab)(c|bc)/", "abc!", "1"),
        ("/[a-z]+/i", "aB!", "1"),
        ("/[a]{1000000000}/", "aaa!", "0"),
        ("/[a]{2,1000000000}/", "aaaaaaa!", "1"),
        ("/[a]{2,1000000000}/", "a!", "0"),
    ] {
        assert_eq!(count(&text(regex), word), trees, "{regex}");
    }
    let exact = text("/([a]b){700,702}/");
    let counts = [699, 700, 701, 702, 703].map(|it| count(&exact, &("ab".repeat(it) + "!")));
    assert_eq!(counts, ["0", "1", "1", "1", "0"]);
    assert_eq!(
        row(&text("/[a]+/"), &[], "Language"),
        "infinite: /[a]+/ can repeat"
    );
    assert_eq!(row(&text("/[a]*a*/"), &[], "LL(1)"), "yes");
    let expecting = format!("# cfg: expect=ll1\n{}", text("/[a]+/ \"a\""));
    let clash = ask(&expecting, "check", &[]).stdout;
    assert!(
        clash.contains("read on in `/[a]+/` or leave `/[a]+/`"),
        "{clash}"
    );
}

#[test]
fn the_standards_accept_our_own_files_and_reject_broken_ones() {
    let Some(corpus) = corpus() else { return };
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for (grammar, file, (old, new)) in [
        ("toml.abnf", "Cargo.toml", ("resolver = ", "resolver ")),
        (
            "json.abnf",
            "editors/vscode/package.json",
            ("\"version\":", "\"version\" "),
        ),
    ] {
        let grammar = corpus.join("standards/abnf").join(grammar);
        let parse = |text: &str| {
            let arguments = ["parse", grammar.to_str().unwrap(), "--input", "-"];
            Sandbox::default().run_with_stdin(&arguments, text)
        };
        let text = fs::read_to_string(repository.join(file)).unwrap();
        assert_starts(&parse(&text).success(), "Accepted");
        let line = 1 + text.lines().position(|line| line.contains(old)).unwrap();
        let rejection = parse(&text.replacen(old, new, 1)).expect_code(1).stdout;
        assert_starts(
            &rejection,
            &format!("Rejected, with 0 trees: line {line}, column "),
        );
    }
}
